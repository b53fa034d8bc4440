"""Stimuli as waveforms, worked out here so that no device has to be trusted to echo them."""

from __future__ import annotations

import itertools
import math
from collections import deque
from collections.abc import Iterator, Mapping
from typing import Any

from twin.conformance.devices.device import Stimulus
from twin.conformance.table.memory import NEVER
from twin.conformance.table.model import Pin
from twin.conformance.table.program import Program
from twin.conformance.table.slots import FAULT_SIZES, FAULTS, Slot
from twin.documents import Text
from twin.names import match
from twin.sim.scenarios.model import Inject, Set
from twin.units import parse_level, parse_quantity, parse_time

LOGIC_HIGH = 3.3
# A clock this fast is known by its frequency and duty, and its level is not followed.
FAST_CLOCK = 10e3
NAN = math.nan
Corner = tuple[int, float, float]  # from this time: a value and its slope per second


class Wave:
    """One input, from the last time that it was set."""

    def __init__(self, pin: Pin) -> None:
        self.pin = pin
        self.since, self.start, self.slope = 0, NAN, NAN
        self.frequency = self.duty = self.open = NAN
        self.set_at = 0.0
        self.corners: Iterator[Corner] = iter(())
        self.next: Corner | None = None

    def value_at(self, now: int) -> float:
        """The value at a time before the next corner."""
        return self.start + self.slope * (now - self.since) * 1e-9 if self.slope else self.start

    def set(self, now: int, written: Any) -> None:
        """Take a value as a scenario's `set` gives it."""
        self.frequency = self.duty = self.open = 0.0
        self.set_at = now * 1e-9
        if isinstance(written, Mapping):
            self.corners = self._shape(now, {key.lower(): each for key, each in written.items()})
        elif str(written).strip().lower() in ("open", "auto"):
            self.open, self.corners = 1.0, iter([(now, NAN, 0.0)])
        else:
            self.corners = iter([(now, self._number(written), 0.0)])
        self.next = next(self.corners)
        self.reach(now)

    def reach(self, now: int) -> None:
        """Pass every corner up to a time."""
        while self.next and self.next[0] <= now:
            self.since, self.start, self.slope = self.next
            self.next = next(self.corners, None)

    def _number(self, written: Any) -> float:
        level = parse_level(written) if self.pin.high else None
        return parse_quantity(written, self.pin.unit) if level is None else level * LOGIC_HIGH

    def _shape(self, now: int, shape: Mapping[str, Any]) -> Iterator[Corner]:
        if "to" in shape:
            start, end, span = (
                self.value_at(now),
                self._number(shape["to"]),
                parse_time(shape["over"]),
            )
            return iter([(now, start, (end - start) / max(span, 1) * 1e9), (now + span, end, 0.0)])
        if "pulses" in shape:
            low, high = parse_time(shape["low"]), parse_time(shape["high"])
            edges = _edges(now, low + high, low, 0.0, LOGIC_HIGH)
            return itertools.islice(edges, 2 * max(int(shape["pulses"]), 1))
        self.frequency = parse_quantity(shape["frequency"], "Hz")
        self.duty = parse_quantity(shape.get("duty", 0.5), "")
        if not 0 < self.duty < 1:
            self.frequency = 0.0
            return iter([(now, LOGIC_HIGH * bool(self.duty), 0.0)])
        if self.pin.clockable and self.frequency >= FAST_CLOCK:
            return iter([(now, NAN, 0.0)])
        return _edges(now, 1e9 / self.frequency, 1e9 * self.duty / self.frequency, LOGIC_HIGH, 0.0)


def _edges(start: int, period: float, first_part: float, a: float, b: float) -> Iterator[Corner]:
    for cycle in itertools.count():
        yield start + round(cycle * period), a, 0.0
        yield start + round(cycle * period + first_part), b, 0.0


class Inputs:
    """The pins and faults of one run, as the stimuli have left them."""

    def __init__(
        self, program: Program, slots: Mapping[Slot, int], known_start: bool, faults_known: bool
    ) -> None:
        self.wiring = wiring = program.wiring
        self.waiting: deque[Stimulus] = deque()
        self.faults: dict[tuple[str, str, int], float] = {}
        self.no_fault = 0.0 if faults_known else NAN
        self.pin_slots = [(index, slot) for slot, index in slots.items() if slot.kind == "pin"]
        self.fault_slots = [(index, slot) for slot, index in slots.items() if slot.kind == "fault"]
        self.waves = {
            slot.name: Wave(program.table.pins[Text(slot.name.rpartition(".")[2])])
            for _, slot in self.pin_slots
        }
        self.ramps: list[tuple[int, Wave]] = []
        self.next_change = 0
        for name, wave in self.waves.items():
            strap = match(name, wiring.straps) or match(name.rpartition(".")[2], wiring.straps)
            if strap or known_start or wave.pin.default != "0":
                wave.set(0, wiring.straps[strap] if strap else wave.pin.default)

    def add(self, stimulus: Stimulus) -> None:
        """Queue a stimulus. They must come in the order of their times."""
        self.waiting.append(stimulus)
        self.next_change = min(self.next_change, stimulus.at_ns)

    def follow_ramps(self, now: int, values: list[float]) -> None:
        """Write the values that change between corners."""
        for index, wave in self.ramps:
            values[index] = wave.value_at(now)

    def reach(self, now: int, values: list[float]) -> None:
        """Apply the next stimulus if it is due by a time, and write every value.

        Those of one time come one by one, as the device meets them in that order.
        """
        if self.waiting and self.waiting[0].at_ns <= now:
            self._apply(self.waiting.popleft())
        self.next_change = self.waiting[0].at_ns if self.waiting else NEVER
        for wave in self.waves.values():
            wave.reach(now)
            if wave.next:
                self.next_change = min(self.next_change, wave.next[0])
        self.ramps = []
        for index, slot in self.pin_slots:
            wave = self.waves[slot.name]
            is_value = slot.facet == "value"
            values[index] = wave.value_at(now) if is_value else getattr(wave, slot.facet)
            if is_value and abs(wave.slope) > 0:
                self.ramps.append((index, wave))
        for index, slot in self.fault_slots:
            size = self.faults.get((slot.name, slot.chip, slot.channel))
            present = size if slot.facet == "size" else 1.0
            values[index] = self.no_fault if size is None or present is None else present

    def _apply(self, stimulus: Stimulus) -> None:
        if isinstance(stimulus, Set):
            for written, value in stimulus.pins.items():
                name = match(written, self.waves)
                own = [net for net in self.waves if net.endswith(f".{written}")]
                for net in [name] if name else own:
                    self.waves[net].reach(stimulus.at_ns)
                    self.waves[net].set(stimulus.at_ns, value)
            return
        fault, args = match(stimulus.fault, FAULTS) or stimulus.fault, stimulus.args
        chip = "" if FAULTS.get(fault) == "board" else args.get("chip", self.wiring.chips[0])
        channel = int(args.get("channel", 0))
        string = self.wiring.strings.get((chip, channel))
        key = (fault, chip, string.number if string else channel)
        if not isinstance(stimulus, Inject):
            self.faults.pop(key, None)
        elif fault not in FAULT_SIZES:
            self.faults[key] = 1.0
        else:
            argument, unit = FAULT_SIZES[fault]
            size = args.get(argument, "all")
            self.faults[key] = 1e3 if size == "all" else parse_quantity(size, unit)
