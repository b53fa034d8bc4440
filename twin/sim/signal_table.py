"""A board's signals by name: setting the inputs, and reading every column of the trace."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from operator import itemgetter
from typing import Any

from twin.analog import slots
from twin.analog import waveforms as waveforms
from twin.chart.formulas import BoundFormula, compile_expression
from twin.documents import locate
from twin.errors import InputError
from twin.names import match, require
from twin.sim.assembly import Assembly
from twin.sim.chip import Chip
from twin.sim.pins import InputPin
from twin.sim.ports import Port
from twin.sim.stimuli import HIGH, Clock, Level, Ramp, Stimulus, read_stimulus
from twin.sim.supply_pins import rails

_SHARED_PROBES = ("ISENSE", "ISWITCH", "VCOMP", "IL")


class SignalTable:
    """`readers` gives each column's value now, and also that of a few inner nodes."""

    def __init__(self, assembly: Assembly) -> None:
        self._chips, self._circuit = assembly.chips, assembly.circuit
        self.ports: dict[str, Port] = {}
        self.readers: dict[str, Callable[[], Any]] = {}
        self._pins: dict[str, list[InputPin]] = {}
        self._rails = rails(self._chips[0].runner.chart)
        self._dies: dict[str, list[int]] = {"TJ": list(range(len(self._chips)))}
        self._slot_of: dict[Callable[[], Any], int] = {}
        self._add_inputs(assembly)
        self._add_outputs()
        self._other_readers = [read for read in self.readers.values() if read not in self._slot_of]
        for chip in self._chips:
            for index, region in enumerate(chip.runner.region_names):
                self.readers[f"state.{chip.prefix}{region}"] = partial(_leaf, chip, index)
        self.columns = tuple(self.readers)
        # A row is picked in one step from the circuit's values, followed by all the others.
        others = count(len(self._circuit.values))
        self._pick = itemgetter(
            *(
                self._slot_of[r] if r in self._slot_of else next(others)
                for r in self.readers.values()
            )
        )
        self.die_columns = [
            (self.columns.index(name), dies[0]) for name, dies in self._dies.items()
        ]
        for name in _SHARED_PROBES:
            self.readers[name] = self._slot_reader(self._chips[0].slots[name])

    def values(self) -> tuple[Any, ...]:
        everything = self._circuit.values + [read() for read in self._other_readers]
        for chip in self._chips:
            everything += chip.runner.leaves
        row: tuple[Any, ...] = self._pick(everything)
        return row

    def parse(self, written: Mapping[str, Any]) -> dict[str, Stimulus]:
        """Check a `set`, and give each input's stimulus under its own name."""
        stimuli = {}
        for spelling, value in written.items():
            port = self._input(spelling)
            if port.name in stimuli:
                raise InputError(f"{port.name} is set twice at once", locate(spelling))
            try:
                stimuli[port.name] = read_stimulus(port, value, port.name in self._pins)
            except InputError as error:
                raise error.at(locate(spelling)) from None
        return stimuli

    def apply(self, name: str, stimulus: Stimulus) -> None:
        circuit = self._circuit
        if name in self._pins:
            for pin in self._pins[name]:
                pin.set(circuit.now, stimulus)
        elif name in self._dies:
            for index in self._dies[name]:
                present = circuit.values[self._chips[index].slots["TJ"]]
                circuit.force_temperature(index, _waveform(circuit.now, present, stimulus))
        elif waveform := _waveform(circuit.now, self.readers[name](), stimulus):
            circuit.set_input(self._rails.get(name, name), waveform)

    def tie(self, straps: Mapping[str, Any]) -> None:
        """Give the pins their defaults, and then the board's straps."""
        for chip in self._chips:
            for name, pin in chip.pins.items():
                default = chip.runner.pin_settings[name].default
                if default is not None and name in self.ports:
                    pin.tie(read_stimulus(self.ports[name], default, is_pin=True))
        for name, stimulus in self.parse(straps).items():
            if name not in self._pins:
                self.apply(name, stimulus)
            for pin in self._pins.get(name, ()):
                pin.tie(stimulus)

    def _input(self, spelling: str) -> Port:
        port = self.ports.get(spelling) or self.ports.get(match(str(spelling), self.ports) or "")
        if port and (port.direction == "input" or port.forceable):
            return port
        inputs = [name for name, p in self.ports.items() if p.direction == "input" or p.forceable]
        pins = self._chips[0].runner.chart.pins
        if port:
            message = f"{port.name} is an output, so it cannot be set"
            raise InputError(message, locate(spelling), f"the inputs are {', '.join(inputs)}")
        if (name := match(str(spelling), pins)) and pins[name].needs:
            message = f"{name} is connected to nothing on this board"
            raise InputError(message, locate(spelling), f"give {pins[name].needs} under parts")
        return self.ports[require(spelling, inputs, "input")]

    def _add(self, port: Port, read: Callable[[], Any]) -> None:
        self.ports[port.name], self.readers[port.name] = port, read

    def _slot_reader(self, slot: int) -> Callable[[], float]:
        circuit = self._circuit

        def read() -> float:
            return circuit.values[slot]

        self._slot_of[read] = slot
        return read

    def _add_inputs(self, assembly: Assembly) -> None:
        first, wired = self._chips[0], [wire.pin for wire in assembly.wires]
        for name, settings in first.runner.pin_settings.items():
            if settings.kind == "supply":
                feeds_stage = self._rails[name] == self._circuit.hardware.rail
                slot = slots.SOURCE if feeds_stage else slots.VIN
                self._add(Port(name, "input", "analog", "V"), self._slot_reader(slot))
            elif pins := [
                c.pins[name] for c in self._chips if c.pins.get(name) not in (None, *wired)
            ]:
                port = Port(name, "input", "logic", "", bool(settings.clock_timeout))
                if settings.kind != "logic":
                    port = port._replace(kind="analog", unit="V")
                self._add_pin(port._replace(may_float=settings.may_float), pins)
        assembly.fault_input.tie(HIGH)
        if "flag" in first.runner.output_names:
            self._add_pin(Port("FAULT_EXT", "input", "logic"), [assembly.fault_input])
        self._add(Port("TA", "input", "analog", "°C"), self._slot_reader(slots.TA))

    def _add_pin(self, port: Port, pins: list[InputPin]) -> None:
        circuit, pin = self._circuit, pins[0]
        self._pins[port.name] = pins
        self._add(port, lambda: pin.shown(circuit.now))
        if port.clockable:
            for part in ("frequency", "duty"):
                self.readers[f"{port.name}.{part}"] = partial(_of_clock, pin, part)

    def _add_outputs(self) -> None:
        circuit, first = self._circuit, self._chips[0]
        self._add(Port("VOUT", "output", "analog", "V"), self._slot_reader(slots.VOUT))
        self._add(Port("IIN", "output", "analog", "A"), self._slot_reader(slots.IIN))
        if "flag" in first.runner.output_names:
            line = Port("FAULT", "output", "logic", stepped=True)
            self._add(line, lambda: int(circuit.values[slots.FAULT]))
        if first.label:
            self._add_chip_outputs(first, "")
        for index, chip in enumerate(self._chips):
            prefix = chip.prefix
            for kind, unit in (("ILED", "A"), ("VLED", "V")):
                for offset in range(chip.hardware.channels):
                    port = Port(f"{prefix}{kind}{offset + 1}", "output", "analog", unit)
                    self._add(port, self._slot_reader(chip.slots[kind] + offset))
            self._add_chip_outputs(chip, prefix)
            self._dies.setdefault(f"{prefix}TJ", [index])
        self._add(Port("VSUPPLIED", "output", "analog", "V"), self._slot_reader(slots.VSUPPLIED))

    def _add_chip_outputs(self, chip: Chip, prefix: str) -> None:
        die = Port(f"{prefix}TJ", "output", "analog", "°C", forceable=True)
        self._add(die, self._slot_reader(chip.slots["TJ"]))
        chart = chip.runner.chart
        for index, (name, output) in enumerate(chart.outputs.items()):
            if name == "VDD":
                port = Port(prefix + name, "output", "analog", output.unit or "")
                self._add(port, self._slot_reader(chip.slots[name]))
            elif output.traced and output.per_channel:
                self._add_traced(chip, prefix, name)
            elif output.traced:  # read directly, as most chips have some in every row
                kind = int if output.unit is None else float
                self._add(_stepped(prefix + name, output.unit), partial(_output, kind, chip, index))
        for name in (name for name, counter in chart.counters.items() if counter.traced):
            self._add_traced(chip, prefix, name)
        for pin in (pin for pin in chart.pins.values() if pin.pulled_low_by):
            self._add_traced(chip, prefix, pin.line)

    def _add_traced(self, chip: Chip, prefix: str, name: str) -> None:
        """A name of the chart as a signal, or as one for each channel."""
        formula = compile_expression(chip.runner.chart, name, per_channel=True)
        read, kind = formula.bind(chip.runner), int if formula.unit is None else float
        for channel in range(1, chip.hardware.channels + 1) if formula.per_channel else [None]:
            port = _stepped(f"{prefix}{name}{channel or ''}", formula.unit)
            self._add(port, partial(_on_channel, kind, read, channel))


def _stepped(name: str, unit: str | None) -> Port:
    return Port(name, "output", "logic" if unit is None else "analog", unit or "", stepped=True)


def _on_channel(kind: Callable[[Any], float], read: BoundFormula, channel: int | None) -> float:
    return kind(read(channel))


def _leaf(chip: Chip, index: int) -> str:
    return chip.runner.leaves[index]


def _output(kind: Callable[[Any], float], chip: Chip, index: int) -> float:
    return kind(chip.runner.outputs[index])


def _of_clock(pin: InputPin, part: str) -> float:
    return float(getattr(pin.stimulus, part)) if isinstance(pin.stimulus, Clock) else 0.0


def _waveform(now: int, present: float, stimulus: Stimulus) -> waveforms.Waveform | None:
    if isinstance(stimulus, Ramp):
        return waveforms.Waveform(now, present, now + stimulus.over_ns, stimulus.to)
    if isinstance(stimulus, Level) and stimulus.value is not None:
        return waveforms.constant(stimulus.value)
    return None
