"""Where each signal that a chart reads comes from: a vector of the circuit, or a constant."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from twin.chart import Runner
from twin.errors import InputError
from twin.names import require
from twin.sim.stimuli import Level, read_stimulus
from twin.sim.twin import Twin
from twin.units import parse_level, parse_quantity

_VECTOR = re.compile(r"\s*([vi])\(\s*([^\s(),]+)\s*\)\s*", re.IGNORECASE)
_DEFAULT_TEMPERATURES = {"TJ": 25.0, "TA": 25.0}


class ChartInput(NamedTuple):
    """`slot` is its index among the senses. A pin, or a signal that is only traced, has none."""

    name: str
    unit: str | None
    slot: int | None = None
    required: bool = False


class SignalMap:
    """`given` maps signals to `v(node)`, `i(Vsource)` or a constant. The rest match by name."""

    def __init__(self, twin: Twin, runner: Runner, given: Mapping[str, Any]) -> None:
        self._twin, self._runner = twin, runner
        self.signals = {each.name: each for each in self._signals()}
        self._given: dict[str, str | float | Level] = {}
        for spelling, value in given.items():
            name = require(spelling, self.signals, "signal")
            self._given[name] = self._source(self.signals[name], value)

    def resolve(self, vectors: Collection[str]) -> dict[str, str | float | Level]:
        """Each signal's vector or constant. One that is only traced, and absent, is left out."""
        found: dict[str, str | float | Level] = {}
        for name, signal in self.signals.items():
            source = self._given.get(name)
            if isinstance(source, str) and source not in vectors:
                hint = "check its name; a .save line must list it too"
                raise InputError(f"{name} is mapped to {source}, which ngspice lacks", hint=hint)
            if source is None:
                source = self._by_name(signal, vectors)
            if source is not None:
                found[name] = source
        if "VOVP" in self.signals and "VOUT" in found:
            found.setdefault("VOVP", found["VOUT"])
        if missing := [n for n, each in self.signals.items() if each.required and n not in found]:
            missing = list(dict.fromkeys("VOUT" if name == "VOVP" else name for name in missing))
            hint = f"name a node {missing[0].lower()}, or map one as in {missing[0]}=v(out)"
            raise InputError(
                f"the chart reads {', '.join(missing)}; the netlist has none", hint=hint
            )
        return found

    def _signals(self) -> Iterator[ChartInput]:
        runner, chart = self._runner, self._runner.chart
        compared = {
            node.name
            for comparator in chart.comparators.values()
            for expression in comparator.expressions
            for node in expression.node.walk()
        }
        for name, port in self._twin.ports.items():
            is_pin = name in chart.pins and name not in runner.sense_slots
            if is_pin or port.unit == "A":
                yield ChartInput(name, port.unit)
        for name, slot in runner.sense_slots.items():
            sense = chart.senses.get(name)
            required = name in compared or bool(sense and sense.stepped)
            if sense and sense.per_channel:
                for index in range(chart.channels):
                    yield ChartInput(f"{name}{index + 1}", sense.unit, slot + index, required)
            else:
                yield ChartInput(name, sense.unit if sense else "V", slot, required)

    def _source(self, signal: ChartInput, value: Any) -> str | float | Level:
        if isinstance(value, str) and (match := _VECTOR.fullmatch(value)):
            return f"{match[1]}({match[2]})".lower()
        try:
            if signal.slot is None and signal.name in self._runner.chart.pins:
                level = read_stimulus(self._twin.ports[signal.name], value, is_pin=True)
                if not isinstance(level, Level):
                    raise InputError("a waveform belongs in the netlist")
                return level
            if signal.unit is None and (high := parse_level(value)) is not None:
                return float(high)
            return parse_quantity(value, signal.unit or "")
        except InputError as error:
            hint = "give v(node), i(Vsource) or a constant"
            raise InputError(f"{signal.name}: {error.message}", hint=hint) from None

    def _by_name(self, signal: ChartInput, vectors: Collection[str]) -> str | float | Level | None:
        name, circuit = signal.name, self._runner.circuit
        own = [f"v({name})", *([f"i(v{name})"] if signal.unit == "A" else [])]
        if vector := next((each for each in map(str.lower, own) if each in vectors), None):
            return vector
        if signal.slot is None and name in self._runner.chart.pins:
            port, tied = self._twin.ports[name], self._twin[name]
            level = read_stimulus(port, "open" if tied is None else tied, is_pin=True)
            return level if isinstance(level, Level) else None
        resistor = re.fullmatch(r"R_(\w+)_PIN", name)
        if resistor and (ohms := circuit.get(f"{resistor[1].lower()}_resistance", math.nan)) >= 0:
            return ohms
        return _DEFAULT_TEMPERATURES.get(name)
