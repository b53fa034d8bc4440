"""The variables of an FMU, and what each stands for."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from twin.analog.faults import KINDS
from twin.chart import Runner
from twin.chart.settings import canonical_name
from twin.sim.board import overlaid
from twin.sim.ports import Port
from twin.sim.supply_parts import SUPPLY_PARTS, supply_of
from twin.sim.twin import Twin

Value = bool | int | float | str
Role = Literal[
    "pin", "fault", "signal", "mean", "state", "constant", "parts", "params", "readings", "option"
]
NO_CURRENT_LIMIT = 1e6
"""As ISUPPLY, since a start value cannot be infinite."""

_CAUSALITIES = {"pin": "input", "fault": "input", "signal": "output", "mean": "output"}
_CAUSALITIES |= {"state": "local", "constant": "calculatedParameter"}
_SUPPLY_NOTES = {
    "RSUPPLY": "the resistance of the supply and its leads",
    "ISUPPLY": "the supply's current limit; 1e6 for none",
    "CIN": "the capacitor at the board's input",
}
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
        return _CAUSALITIES.get(self.role, "parameter")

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
    settings = setting_variables(next(iter(twin.runners.values())), options)
    return [*found, *_parts(twin), *settings, *_supply(twin, options)]


def _inputs(twin: Twin, port: Port) -> Iterator[Variable]:
    name, value = port.name, twin[port.name]
    if port.forceable:
        yield Variable(f"{name}.forced", "pin", name, False, f"hold {name} at {name}.value")
        about = f"{name} while it is forced"
        yield Variable(f"{name}.value", "pin", name, float(value), about, port.unit)
    if port.direction == "input":
        clock = None
        if port.clockable:
            clock = twin[f"{name}.frequency"], twin[f"{name}.duty"]
        elif port.kind == "logic" and name in twin.board.chart.pins:
            clock = 0.0, 0.0
        unit = None if port.kind == "logic" else port.unit
        yield from pin_variables(name, unit, value, port.may_float, clock)


def pin_variables(
    name: str,
    unit: str | None,
    level: Value | None,
    may_float: bool,
    clock: tuple[float, float] | None,
) -> Iterator[Variable]:
    """An input's variables. `unit` is None for a logic one, and `level` is None while it is open.

    `clock` is the frequency and the duty at the start, for an input that can take one.
    """

    def pin(suffix: str, start: Value, about: str, unit: str = "") -> Variable:
        return Variable(name + suffix, "pin", name, start, about, unit)

    if unit is None:
        yield pin("", bool(level), "the level, while there is no clock")
    else:
        yield pin("", float(level or 0), "the value, held through each step", unit)
    if may_float:
        yield pin(".open", level is None, "leave the pin open, while there is no clock")
    if clock:
        yield pin(".frequency", float(clock[0]), "above 0, a clock drives the pin", "Hz")
        yield pin(".duty", float(clock[1] or 0.5), "the clock's high share, from 0 to 1", "1")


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


def _supply(twin: Twin, options: Mapping[str, Any]) -> Iterator[Variable]:
    supply = supply_of(overlaid(twin.board.parts, options.get("parts") or {}), twin.parts)
    for (name, unit), value in zip(SUPPLY_PARTS.items(), supply, strict=True):
        if name not in twin.board.chart.parts:
            start = min(value, NO_CURRENT_LIMIT) if name == "ISUPPLY" else value
            yield Variable(name, "parts", name, float(start), _SUPPLY_NOTES[name], unit)


def setting_variables(runner: Runner, options: Mapping[str, Any]) -> Iterator[Variable]:
    """The corner, the params and the readings of a chip that was built with `options`."""
    chart = runner.chart
    yield Variable("corner", "option", "corner", str(runner.corner), "min, typ or max")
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
        yield Variable(f"reading.{name}", "readings", name, str(runner.readings[name]), about)
