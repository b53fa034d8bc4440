"""The checks that every board gets, whatever its chart declares."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import ClassVar

from twin.analog.circuit import Circuit
from twin.chart import Change
from twin.sim.limits.checkers import Context
from twin.sim.limits.findings import Finding
from twin.sim.limits.skipping import Stateful
from twin.sim.limits.starvation import StarvationChecker
from twin.sim.limits.stress import Point, StressChecker, bypass_checker, stage_checkers
from twin.sim.limits.trips import TripChecker


class CircuitCheckers:
    """They take whole segments, so it changes nothing when a host stops in one to look."""

    FIXED: ClassVar[tuple[str, ...]] = ("_was_stressed",)
    MOVING: ClassVar[tuple[str, ...]] = ("_start_ns",)

    def __init__(self, circuit: Circuit, chips: Sequence[Context], switch_limit: float) -> None:
        self._circuit, self._chips, self._report = circuit, chips, chips[0].report
        self._trips = {chip.runner.label: TripChecker(circuit, chip) for chip in chips}
        self._lights = [
            StarvationChecker(circuit, index, chip, self._trips[chip.runner.label])
            for index, chip in enumerate(chips)
        ]
        self._stage, self._is_stressed = stage_checkers(circuit, switch_limit, self._report)
        self._bypassed: list[StressChecker] = []
        self._was_stressed = False
        self._network = circuit.network
        self._start = self._end = Point(circuit.now, circuit.values, circuit.faults)
        self._first = self._last = [each.read() for each in self._lights]
        self._find_grounded_pins()

    @property
    def _start_ns(self) -> int:
        return self._start.ns

    @_start_ns.setter
    def _start_ns(self, ns: int) -> None:
        self._start = self._start._replace(ns=ns)
        self._first = [each and each._replace(ns=ns) for each in self._first]

    def parts(self) -> Iterator[Stateful]:
        """All that holds state."""
        yield self
        for each in (self._lights, self._trips.values(), self._stage, self._bypassed):
            yield from each

    def before_event(self) -> None:
        circuit = self._circuit
        if circuit.now != self._end.ns:
            self._end = Point(circuit.now, circuit.values, circuit.faults)
            self._last = [each.read() for each in self._lights]

    def take(self, change: Change) -> None:
        self._trips[change.chip].take(change, self._network)

    def after_event(self) -> None:
        circuit, start, end = self._circuit, self._start, self._end
        lights = [each.read() for each in self._lights]
        if circuit.values is end.values and lights == self._last:
            return  # the segment goes on
        for checker, first, last in zip(self._lights, self._first, self._last, strict=True):
            checker.advance(first, last)
        if end.ns > start.ns:
            stressed = self._is_stressed(start.values) or self._is_stressed(end.values)
            if stressed or self._was_stressed or self._bypassed:
                for each in (*self._stage, *self._bypassed):
                    each.advance(start, end)
            self._was_stressed = stressed
        if circuit.faults is not start.faults:
            self._change_faults()
        self._network = circuit.network
        self._start = self._end = Point(circuit.now, circuit.values, circuit.faults)
        self._first = self._last = lights

    def pending(self) -> list[Finding]:
        """What would be reported if the run ended now. Call `before_event` first."""
        found: list[Finding] = []
        for checker, first, last in zip(self._lights, self._first, self._last, strict=True):
            ahead = copy(checker)
            ahead.report = found.append
            ahead.advance(first, last)
            ahead.close(at_end=True)
        for each in map(copy, (*self._stage, *self._bypassed)):
            each.report = found.append
            if self._end.ns > self._start.ns:
                each.advance(self._start, self._end)
            each.close()
        return found

    def _change_faults(self) -> None:
        """What follows has another cause."""
        for checker in self._lights:
            checker.close()
        for each in self._bypassed:
            each.close()
        for trips in self._trips.values():
            trips.last_fault_ns = self._circuit.now
        self._find_grounded_pins()

    def _find_grounded_pins(self) -> None:
        self._bypassed = [
            bypass_checker(self._circuit, chip, self._chips[chip].runner.label, pin, self._report)
            for kind, chip, pin in self._circuit.faults
            if kind == "pin_to_ground"
        ]
