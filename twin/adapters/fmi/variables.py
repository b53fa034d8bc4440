"""The variables of a board's FMU, and what each stands for."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from twin.analog.faults import KINDS
from twin.chart.settings import canonical_name
from twin.sim.ports import Port
from twin.sim.twin import Twin

Value = bool | int | float | str
Role = Literal["pin", "fault", "signal", "mean", "state", "parts", "params", "readings", "option"]

_CAUSALITIES = {"pin": "input", "fault": "input", "signal": "output", "mean": "output"}
_TYPES = {bool: "Boolean", int: "Integer", float: "Real", str: "String"}
_OVERLOAD_OHMS = 100.0


class Variable(NamedTuple):
    """`start` also gives the type. `target` is the pin, signal or setting, or a `FaultLocation`."""

    name: str
    role: Role
    target: Any
    start: Value
    about: str
    unit: str = ""

    @property
    def causality(self) -> str:
        return "local" if self.role == "state" else _CAUSALITIES.get(self.role, "parameter")

    @property
    def type(self) -> str:
        return _TYPES[type(self.start)]


class FaultLocation(NamedTuple):
    """A fault in one place. `name` is that of the variable that turns it on."""

    name: str
    fault: str
    where: tuple[tuple[str, Any], ...]


def variables_of(twin: Twin, options: Mapping[str, Any]) -> list[Variable]:
    """The variables of a twin that is still at time 0, and was built with `options`."""
    ports = twin.ports.values()
    found = [each for port in ports for each in _inputs(twin, port)]
    found += _faults(twin)
    found += [each for port in ports if port.direction == "output" for each in _outputs(twin, port)]
    found += [
        Variable(name, "state", name, "", "the active state")
        for name in twin.columns
        if name.startswith("state.")
    ]
    return [*found, *_parts(twin), *_settings(twin, options)]


def _inputs(twin: Twin, port: Port) -> Iterator[Variable]:
    name, value = port.name, twin[port.name]

    def pin(suffix: str, start: Value, about: str, unit: str = "") -> Variable:
        return Variable(name + suffix, "pin", name, start, about, unit)

    if port.forceable:
        yield pin(".forced", False, f"hold {name} at {name}.value")
        yield pin(".value", float(value), f"{name} while it is forced", port.unit)
    if port.direction != "input":
        return
    if port.kind == "logic":
        yield pin("", bool(value), "the level, while there is no clock")
    else:
        yield pin("", float(value or 0), "the value, held through each step", port.unit)
    if port.may_float:
        yield pin(".open", value is None, "leave the pin open, while there is no clock")
    if (port.kind == "logic" or port.clockable) and name in twin.board.chart.pins:
        hertz, duty = (twin[f"{name}.{p}"] if port.clockable else 0 for p in ("frequency", "duty"))
        yield pin(".frequency", float(hertz), "above 0, a clock drives the pin", "Hz")
        yield pin(".duty", float(duty or 0.5), "the clock's high share, from 0 to 1", "1")


def _faults(twin: Twin) -> Iterator[Variable]:
    for fault, arguments in twin.faults.items():
        about = KINDS[fault].about
        channels = range(1, twin.board.chart.channels + 1) if "channel" in arguments else [0]
        for chip in twin.board.chips if KINDS[fault].per_chip else [""]:
            for channel in channels:
                name = f"fault.{chip and chip + '.'}{fault}{channel or ''}"
                where = {"chip": chip, "channel": channel}
                given = tuple(item for item in where.items() if item[1])
                location = FaultLocation(name, fault, given)
                if "count" in arguments:
                    yield Variable(name, "fault", location, 0, f"how many {about}")
                else:
                    yield Variable(name, "fault", location, False, about)
                if "resistance" in arguments:
                    ohms = f"{name}.resistance"
                    yield Variable(ohms, "fault", location, _OVERLOAD_OHMS, about, "Ω")


def _outputs(twin: Twin, port: Port) -> Iterator[Variable]:
    name, about = port.name, "the value at the end of the step"
    yield Variable(name, "signal", name, False if port.kind == "logic" else 0.0, about, port.unit)
    if port.unit == "A":
        yield Variable(f"{name}.mean", "mean", name, 0.0, "the mean over the last step", "A")


def _parts(twin: Twin) -> Iterator[Variable]:
    """A part that differs between a board's chips is a parameter of each."""
    for name, part in twin.board.chart.parts.items():
        values = {f"{chip}.{name}": each.parts[name] for chip, each in twin.runners.items()}
        if len(set(values.values())) == 1:
            values = {name: twin.parts[name]}
        for own, value in values.items():
            shown = f"part.{own}" if own in twin.ports else own
            about = str(part.about or "")
            yield Variable(shown, "parts", own, float(value), about, part.unit or "")


def _settings(twin: Twin, options: Mapping[str, Any]) -> Iterator[Variable]:
    chart = twin.board.chart
    corner = str(options.get("corner") or "typ")
    yield Variable("corner", "option", "corner", corner, "min, typ or max")
    about = "a new duty always waits for the clock's period to end"
    yield Variable("buffered_pwm", "option", "buffered_pwm", False, about)
    given = {
        canonical_name(name, chart.params, "parameter"): str(value)
        for name, value in (options.get("params") or {}).items()
        if "." not in name
    }
    for name in chart.params:
        about = "min, typ, max or a value; if empty, as the corner"
        yield Variable(f"param.{name}", "params", name, given.get(name, ""), about)
    for name, reading in chart.readings.items():
        about = " or ".join(reading.choices)
        yield Variable(f"reading.{name}", "readings", name, str(twin.readings[name]), about)
