"""One chip on a board: its running chart, its pins, and its commands to the circuit."""

from collections.abc import Mapping
from typing import Any

from twin.analog import hardware, slots
from twin.analog.hardware import Components, Drive, LedString
from twin.chart import Chart, Runner
from twin.errors import InputError, Problem, quoted
from twin.names import suggest
from twin.sim.pins import InputPin

_MAX_DRIVES_CACHED = 256
_PER_CHANNEL = ("sink_on", "steers")
_MAY_BE_NEGATIVE = ("comp_offset", "sink_current", "dim_level")


class Chip:
    def __init__(
        self,
        chart: Chart,
        label: str,
        index: int,
        strings: tuple[LedString, ...],
        settings: Mapping[str, Any],
    ) -> None:
        check_names(chart)
        self.label, self.prefix = label, f"{label}." if label else ""
        self.slots = slots.chip_slots(index, chart.channels)
        self.runner = runner = Runner(chart, sense_slots=self.slots, label=label, **settings)
        self.pins = {
            name: InputPin(name, pin, runner.pins, runner.pin_slots)
            for name, pin in runner.pin_settings.items()
            if pin.kind != "supply" and pin.fitted
        }
        for name, value in runner.circuit.items():
            if value < 0 and name not in _MAY_BE_NEGATIVE:
                written = chart.circuit[name]
                raise InputError(f"{name} ({written.expression}) is negative", written.location)
        constants = {n: v for n, v in runner.circuit.items() if n in Components._fields}
        self.hardware = hardware.ChipHardware(Components(**constants), chart.channels, strings)
        self._fixed: dict[str, Any] = dict.fromkeys(_PER_CHANNEL, False)
        self._fixed |= {n: v for n, v in runner.circuit.items() if n in Drive._fields}
        self._commands = [(n, i) for i, n in enumerate(runner.output_names) if n in Drive._fields]
        self._drives: dict[Any, Drive] = {}

    def drive(self) -> Drive:
        """The commands that the chart's outputs give now."""
        outputs = self.runner.outputs
        drive = self._drives.get(outputs)
        if drive is None:
            if len(self._drives) >= _MAX_DRIVES_CACHED:
                self._drives.clear()
            commands = self._fixed | {name: outputs[index] for name, index in self._commands}
            for name in _PER_CHANNEL:
                if not isinstance(commands[name], tuple):
                    commands[name] = (bool(commands[name]),) * self.hardware.channels
            drive = self._drives[outputs] = Drive(**commands)
        return drive

    def output(self, name: str) -> Any:
        return self.runner.outputs[self.runner.output_names.index(name)]


def check_names(chart: Chart) -> None:
    """Refuse constants and outputs that the circuit lacks, which would silently do nothing."""
    problems = []
    known = (*Components._fields, *Drive._fields)
    for name, value in chart.circuit.items():
        if name not in known:
            message = f"the circuit has no {quoted(name)}"
            problems.append(Problem(message, value.location, suggest(name, known)))
    for name, output in chart.outputs.items():
        if name not in Drive._fields and not output.traced:
            message = f"the output {quoted(name)} drives nothing in the circuit and is not traced"
            problems.append(Problem(message, output.location, suggest(name, Drive._fields)))
        elif output.per_channel and name not in _PER_CHANNEL:
            message = f"only {' and '.join(_PER_CHANNEL)} can differ by channel, not {name}"
            problems.append(Problem(message, output.location))
    if problems:
        raise InputError.of(problems)
