"""One chip on a board: its running chart, its pins, and its commands to the circuit."""

from collections.abc import Mapping
from typing import Any

from twin.analog import hardware, slots
from twin.analog.hardware import Components, Drive, LedString
from twin.chart import Chart, Runner
from twin.errors import InputError
from twin.sim.connections import PER_CHANNEL
from twin.sim.pins import InputPin
from twin.sim.supply_pins import rails

_MAX_DRIVES_CACHED = 256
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
        self.label, self.prefix = label, f"{label}." if label else ""
        self.slots = slots.chip_slots(index, chart.channels)
        senses = self.slots | {pin: self.slots[rail] for pin, rail in rails(chart).items()}
        self.runner = runner = Runner(chart, sense_slots=senses, label=label, **settings)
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
        self._fixed: dict[str, Any] = {"sink_on": False, "sink_current": 0.0}
        self._fixed |= {n: v for n, v in runner.circuit.items() if n in Drive._fields}
        self._has_fixed_ramp = "ramp_rate" in self._fixed and "ramp_rate" not in chart.outputs
        self._fixed.setdefault("ramps_unloaded", not self._has_fixed_ramp)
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
            commands.setdefault("steers", commands["sink_on"])
            for name in PER_CHANNEL:
                if not isinstance(value := commands[name], tuple):
                    value = value if name == "sink_current" else bool(value)
                    commands[name] = (value,) * self.hardware.channels
            if self._has_fixed_ramp and not (commands.get("BOOST") or commands.get("PUMP")):
                commands["ramp_rate"] = 0.0  # so that the ramp begins anew at each start
            drive = self._drives[outputs] = Drive(**commands)
        return drive

    def output(self, name: str) -> Any:
        return self.runner.outputs[self.runner.output_names.index(name)]
