"""A chip with the settings and the straps that a board gives it, compiled to C."""

from collections.abc import Mapping
from typing import Any

from twin.chart import Chart, Runner
from twin.chart.c.program import CProgram, Defaults
from twin.chart.c.text import number
from twin.chart.model import Pin
from twin.errors import InputError
from twin.files import PathLike
from twin.names import match
from twin.sim.board import Board
from twin.sim.ports import Port
from twin.sim.stimuli import HIGH, LOW, Clock, Level, Stimulus, read_stimulus
from twin.sim.twin import Twin

_ROOM_CELSIUS = 25.0
FITTED_SENSES = {"R_ISET_PIN": "iset_resistance", "R_FSET_PIN": "fset_resistance"}
"""The senses that, with no fault, are just one of the circuit's constants."""


class CChip:
    """`source` is a board, or a chart alone; `options` are keywords of `Twin`.

    `straps` are the inputs at time 0, and `nominal` those of normal running.
    """

    def __init__(
        self, source: PathLike | Board | Chart, prefix: str | None = None, **options: Any
    ) -> None:
        self.board: Board | None = None
        if isinstance(source, Chart):
            self.runners = [Runner(source, **options)]
            self.notices = list(self.runners[0].notices)
        else:
            twin = Twin(source, **options)
            self.board, self.runners = twin.board, list(twin.runners.values())
            self.notices = list(twin.notices)
        self.chart = chart = self.runners[0].chart
        self.name = self.board.name if self.board else chart.name
        self.program = CProgram(chart, prefix)
        defaults = {pin.name: pin.default for pin in self.program.pins if pin.default is not None}
        warm = {name: _ROOM_CELSIUS for name, each in chart.senses.items() if each.unit == "°C"}
        self.straps = self._stimuli(defaults | warm)
        self.straps |= self._stimuli(self.board.straps if self.board else {})
        self.nominal = self._stimuli(self.board.nominal if self.board else {})
        self.fitted_senses = {
            sense: constant
            for sense, constant in FITTED_SENSES.items()
            if sense in chart.senses and constant in chart.circuit
        }

    def files(self) -> dict[str, str]:
        """The chip's source files, by name."""
        defaults = [Defaults(r.params, r.parts, r.readings, r.label) for r in self.runners]
        field = self.program.emit.field
        fitted = {sense: field("circuit", name) for sense, name in self.fitted_senses.items()}
        origin = f"the board {self.board.name}" if self.board else ""
        return self.program.files(defaults, self.sources(self.straps) | fitted, origin)

    def sources(self, stimuli: Mapping[str, Level | Clock]) -> dict[str, str]:
        """The C expression for each input."""
        pins = {pin.name for pin in self.program.pins}
        return {
            name: number(each.value or 0.0)
            if isinstance(each, Level) and name not in pins
            else _drive(each)
            for name, each in stimuli.items()
        }

    def _stimuli(self, written: Mapping[str, Any]) -> dict[str, Level | Clock]:
        """Those of a board's inputs that reach the chip."""
        chart, stimuli = self.chart, {}
        for spelling, value in written.items():
            if name := match(spelling, [*chart.pins, *chart.senses]):
                stimulus = _read(name, chart, value)
                if not isinstance(stimulus, Level | Clock):
                    hint = "give it a level or a clock, and let the host move it"
                    raise InputError(f"C cannot start {name} with a ramp or pulses", hint=hint)
                stimuli[name] = stimulus
        return stimuli


def _read(name: str, chart: Chart, value: object) -> Stimulus:
    pin: Pin | None = chart.pins.get(name)
    if pin is None or pin.kind == "supply":
        unit = "V" if pin else chart.senses[name].unit or ""
        return read_stimulus(Port(name, "input", "analog", unit, forceable=True), value, False)
    port = Port(name, "input", "logic" if pin.kind == "logic" else "analog")
    return read_stimulus(port._replace(may_float=pin.may_float), value, is_pin=True)


def _drive(stimulus: Level | Clock) -> str:
    if isinstance(stimulus, Clock):
        return f"twin_clock({number(stimulus.frequency)}, {number(stimulus.duty)})"
    if stimulus.value is None:
        return "twin_open()"
    if stimulus in (LOW, HIGH):
        return f"twin_level({str(stimulus.high).lower()})"
    if stimulus.high:
        return f"(twin_drive){{TWIN_HIGH, {number(stimulus.value)}, 0.0, 0.0}}"
    return f"twin_volts({number(stimulus.value)})"
