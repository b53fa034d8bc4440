"""The event loop that couples a board's charts to its circuit."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, Protocol

from twin.chart import Change
from twin.errors import SimulationError
from twin.sim.assembly import Assembly
from twin.sim.pins import NEVER
from twin.sim.stimuli import HIGH, LOW, OPEN, Clock, Stimulus
from twin.units import format_time

_MAX_ROUNDS = 200
# A loop this fast is under any switching period, so the averaged model says nothing true of it.
_BURST_EVENTS = 5000
_BURST_NS = _BURST_EVENTS * 200
_CHANGES_NAMED = 24


class Listener(Protocol):
    def before_change(self) -> None:
        """Something is about to happen at this time."""

    def settled(self, changes: list[Change]) -> None:
        """It has happened, and the board is stable."""

    def leave_instant(self) -> None:
        """Time is about to move."""


class Engine:
    """At one time, what the board does by itself comes first, and a stimulus's edge second.

    An edge that is due just where a run stops is left waiting, so that a `set` at that time can
    replace the stimulus without a pulse of no width.
    """

    def __init__(self, assembly: Assembly, listener: Listener) -> None:
        self.chips, self.circuit, self._wires, self._fault_input = assembly
        self.now = 0
        self._listener = listener
        self._named_pins = assembly.pins
        self._pins = list(self._named_pins.values())
        self._runners = [chip.runner for chip in self.chips]
        self._own_due: int | None = None
        self._edge_due = NEVER
        self._recent: deque[Change] = deque(maxlen=_CHANGES_NAMED)
        self._burst_start = self._burst_events = 0

    def start(self) -> None:
        """Settle the board as it is before anything is set."""
        self._carry_wires()
        self.settle()

    @property
    def edge_waits(self) -> bool:
        return self._edge_due == self.now

    def next_event(self) -> int | None:
        due = min(self._next_own_event(), self._edge_due)
        return None if due == NEVER else due

    def advance(self, to: int, stop: Callable[[], object] | None = None) -> None:
        """Run until `to`, or until `stop` is true after an event."""
        while True:
            own, edge = self._next_own_event(), self._edge_due
            if own <= to and own <= edge:
                self._move(own)
                self._own_event()
            elif edge < to:
                self._move(edge)
                self.play_edges()
            else:
                self._move(to)
                return
            if stop is not None and stop():
                return

    def play_edges(self) -> None:
        """Play the edges that are due now."""
        if self.edge_waits:
            self._listener.before_change()
            for pin in self._pins:
                if pin.next_edge_ns == self.now:
                    pin.play_edge(self.now)
            self.settle()

    def settle(self, by_itself: bool = False) -> None:
        """Step the charts and solve the circuit in turn, until neither changes."""
        now, circuit, changes = self.now, self.circuit, []
        if not by_itself:
            self._burst_start, self._burst_events = now, 0
        for _ in range(_MAX_ROUNDS):
            circuit.pull_fault_line(not self._fault_input.high)
            moved = False
            for runner in self._runners:
                moved |= runner.step(now, circuit.values)
                if runner.changes:
                    changes += runner.changes
                    runner.changes.clear()
            if not moved:
                break
            circuit.command(tuple([chip.drive() for chip in self.chips]))
            if self._wires:
                self._carry_wires()
        else:
            self._recent += changes
            raise self._chatter("with no time passing")
        self._recent += changes
        self._forget_times()
        self._listener.settled(changes)

    def snapshot(self) -> dict[str, Any]:
        return {
            "time_ns": self.now,
            "charts": [runner.snapshot() for runner in self._runners],
            "pins": {name: pin.snapshot() for name, pin in self._named_pins.items()},
            "circuit": self.circuit.snapshot(),
        }

    def restore(self, data: Mapping[str, Any]) -> None:
        self.now = int(data["time_ns"])
        for runner, saved in zip(self._runners, data["charts"], strict=True):
            runner.restore(saved)
        for name, pin in self._named_pins.items():
            pin.restore(data["pins"][name])
        self.circuit.restore(data["circuit"], self.now, tuple(c.drive() for c in self.chips))
        self._burst_start, self._burst_events = self.now, 0
        self._forget_times()

    def _forget_times(self) -> None:
        self._own_due = None
        self._edge_due = min([pin.next_edge_ns for pin in self._pins])

    def _next_own_event(self) -> int:
        if self._own_due is None:
            segment = self.circuit.segment
            end = segment.end_ns
            due = min(end or NEVER, *[pin.timeout_ns for pin in self._pins])
            for runner in self._runners:
                crossing = end and runner.first_crossing(self.now, end, segment.at)
                due = min(due, runner.next_deadline() or NEVER, crossing or NEVER)
            self._own_due = due
        return self._own_due

    def _move(self, ns: int) -> None:
        if ns != self.now:
            self._listener.leave_instant()
            self.circuit.move_to(ns)
            self.now = ns

    def _own_event(self) -> None:
        self._burst_events += 1
        if self._burst_events >= _BURST_EVENTS:
            elapsed = self.now - self._burst_start
            self._burst_start, self._burst_events = self.now, 0
            if elapsed < _BURST_NS:
                raise self._chatter(f"with {_BURST_EVENTS} events in {format_time(elapsed)}")
        self._listener.before_change()
        self.circuit.turn_corner()
        for pin in self._pins:
            if pin.timeout_ns <= self.now:
                pin.time_out()
        self.settle(by_itself=True)

    def _carry_wires(self) -> None:
        for source, output, pin in self._wires:
            value = source.output(output)
            stimulus: Stimulus = HIGH if value else LOW
            if source.runner.chart.outputs[output].unit == "Hz":
                stimulus = Clock(min(value, 1e8), 0.5) if value >= 1 else OPEN
            if stimulus != pin.stimulus:
                pin.set(self.now, stimulus)

    def _chatter(self, how: str) -> SimulationError:
        self._forget_times()
        recent = (change for change in self._recent if self.now - change.time_ns <= _BURST_NS)
        moves = dict.fromkeys(
            f"{each.chip} {each.instance}: {each.source} -> {each.target}".strip()
            for each in recent
        )
        states = "; ".join(moves) or ", ".join(
            f"{region}: {leaf}" for each in self._runners for region, leaf in each.states.items()
        )
        return SimulationError(
            f"the chart and the circuit chatter at {format_time(self.now)}, {how}: {states}. "
            "Check the parts' values, or give the loop a delay, a filter or hysteresis."
        )
