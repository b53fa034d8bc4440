"""The inputs and faults of a run, worked out from its steps so that no device need echo them."""

import math
from collections import deque
from collections.abc import Iterator, Mapping
from copy import copy
from itertools import tee
from typing import Any

from twin.conformance.table.model import Pin
from twin.conformance.table.program import Program
from twin.conformance.table.slots import FAULT_SIZES, FAULTS, Slot
from twin.documents import Text
from twin.names import match
from twin.sim.ports import Port
from twin.sim.steps import Action
from twin.sim.stimuli import HIGH_VOLTS, Clock, Level, Ramp, Stimulus, read_stimulus
from twin.units import NEVER, parse_quantity

NAN = math.nan
# A clock this fast is known by its frequency and duty, and its level is not followed.
_FAST_CLOCK_HERTZ = 10e3
_ALL_LEDS = 1e3  # more than any string has
Segment = tuple[int, float, float]  # its start in ns, its first value, and its slope per second


class InputWaveform:
    """One input as straight segments, from the last time that it was set. NaN is unknown."""

    def __init__(self, name: str, pin: Pin) -> None:
        self.pin = pin
        # The device refuses what the board cannot take, so this port takes everything.
        kind: Any = "logic" if pin.high else "analog"
        self._port = Port(name, "input", kind, pin.unit, may_float=True, forceable=True)
        self.since, self.start, self.slope = 0, NAN, NAN
        self.frequency = self.duty = self.open = NAN
        self.set_at = 0.0
        self._upcoming: Iterator[Segment] = iter(())
        self.next: Segment | None = None

    def copy(self) -> "InputWaveform":
        """The same waveform, which goes on by itself."""
        other = copy(self)
        self._upcoming, other._upcoming = tee(self._upcoming)
        return other

    def value_at(self, now: int) -> float:
        """The value at a time before the next segment."""
        return self.start + self.slope * (now - self.since) * 1e-9 if self.slope else self.start

    def set(self, now: int, written: Any) -> None:
        """Take a value as a scenario's `set` gives it, or a clock with no duty as a square wave."""
        if isinstance(written, Mapping) and match("frequency", written) and len(written) == 1:
            written = {**written, "duty": 0.5}
        stimulus = read_stimulus(self._port, written, is_pin=True)
        self.reach(now)
        self.set_at, self.open = now * 1e-9, float(stimulus == Level(None))
        self.frequency = self.duty = 0.0
        if isinstance(stimulus, Clock):
            self.frequency, self.duty = stimulus.frequency, stimulus.duty
        self._upcoming = self._segments(now, stimulus)
        self.next = next(self._upcoming)
        self.reach(now)

    def reach(self, now: int) -> None:
        """Go to the segment that holds a time."""
        while self.next and self.next[0] <= now:
            self.since, self.start, self.slope = self.next
            self.next = next(self._upcoming, None)

    def _segments(self, now: int, stimulus: Stimulus) -> Iterator[Segment]:
        if isinstance(stimulus, Level):
            yield now, NAN if stimulus.value is None else stimulus.value, 0.0
        elif isinstance(stimulus, Ramp):
            start = self.value_at(now)
            yield now, start, (stimulus.to - start) / stimulus.over_ns * 1e9
            yield now + stimulus.over_ns, stimulus.to, 0.0
        elif self.pin.clockable and self.frequency >= _FAST_CLOCK_HERTZ:
            yield now, NAN, 0.0
        else:
            yield from ((now + offset, high * HIGH_VOLTS, 0.0) for offset, high in stimulus.edges())


class Inputs:
    """The pins and faults of one run, as its steps have left them."""

    def __init__(
        self, program: Program, slots: Mapping[Slot, int], known_start: bool, faults_known: bool
    ) -> None:
        self.wiring = wiring = program.wiring
        self.waiting: deque[Action] = deque()
        self.faults: dict[tuple[str, str, int], float] = {}
        self.no_fault = 0.0 if faults_known else NAN
        self.pin_slots = [(index, slot) for slot, index in slots.items() if slot.kind == "pin"]
        self.fault_slots = [(index, slot) for slot, index in slots.items() if slot.kind == "fault"]
        self.waves = {
            slot.name: InputWaveform(
                slot.name, program.table.pins[Text(slot.name.rpartition(".")[2])]
            )
            for _, slot in self.pin_slots
        }
        self.ramps: list[tuple[int, InputWaveform]] = []
        self.next_change = self._step_ns = 0
        for name, wave in self.waves.items():
            strap = match(name, wiring.straps) or match(name.rpartition(".")[2], wiring.straps)
            if strap or known_start or wave.pin.default != "0":
                wave.set(0, wiring.straps[strap] if strap else wave.pin.default)

    def copy(self) -> "Inputs":
        """The same inputs, which go on by themselves."""
        other = copy(self)
        other.waiting, other.faults = self.waiting.copy(), self.faults.copy()
        copies = {wave: wave.copy() for wave in self.waves.values()}
        other.waves = {name: copies[wave] for name, wave in self.waves.items()}
        other.ramps = [(index, copies[wave]) for index, wave in self.ramps]
        return other

    def add(self, step: Action) -> None:
        """Queue a step. They must come in the order of their times."""
        self.waiting.append(step)
        self.next_change = min(self.next_change, step.at_ns)

    def follow_ramps(self, now: int, values: list[float]) -> None:
        """Write the values that change within a segment."""
        for index, wave in self.ramps:
            values[index] = wave.value_at(now)

    def reach(self, now: int, values: list[float]) -> None:
        """Apply the next step if it is due by a time, and write every value.

        Those of one time come one by one, as the device meets them in that order.
        """
        if self.waiting and self.waiting[0].at_ns <= now:
            self._step_ns = self.waiting[0].at_ns
            self.waiting.popleft().apply(self)
        self.next_change = self.waiting[0].at_ns if self.waiting else NEVER
        for wave in self.waves.values():
            wave.reach(now)
            if wave.next:
                self.next_change = min(self.next_change, wave.next[0])
        self.ramps = []
        for index, slot in self.pin_slots:
            wave = self.waves[slot.name]
            is_value = slot.member == "value"
            values[index] = wave.value_at(now) if is_value else getattr(wave, slot.member)
            if is_value and abs(wave.slope) > 0:
                self.ramps.append((index, wave))
        for index, slot in self.fault_slots:
            size = self.faults.get((slot.name, slot.chip, slot.channel))
            present = size if slot.member == "size" else 1.0
            values[index] = self.no_fault if size is None or present is None else present

    def set(self, pins: Mapping[str, Any]) -> None:
        """Drive inputs. A bare name stands for that pin of every chip."""
        for written, value in pins.items():
            name = match(written, self.waves)
            for net in [name] if name else [n for n in self.waves if n.endswith(f".{written}")]:
                self.waves[net].set(self._step_ns, value)

    def inject(self, fault: str, args: Mapping[str, Any]) -> None:
        """Note a fault, with its size if it has one."""
        site, size = self._site(fault, args), 1.0
        if site[0] in FAULT_SIZES:
            argument, unit = FAULT_SIZES[site[0]]
            given = args.get(argument, "all")
            size = _ALL_LEDS if given == "all" else parse_quantity(given, unit)
        self.faults[site] = size

    def clear(self, fault: str, args: Mapping[str, Any]) -> None:
        """Forget a fault."""
        self.faults.pop(self._site(fault, args), None)

    def _site(self, fault: str, args: Mapping[str, Any]) -> tuple[str, str, int]:
        fault = match(fault, FAULTS) or fault
        chip = "" if FAULTS.get(fault) == "board" else args.get("chip", self.wiring.chips[0])
        channel = int(args.get("channel", 0))
        string = self.wiring.strings.get((chip, channel))
        return fault, chip, string.number if string else channel
