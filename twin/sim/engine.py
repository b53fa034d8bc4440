"""The event loop that couples a board's charts to its circuit."""

from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

from twin.chart import Change
from twin.errors import SimulationError
from twin.sim.assembly import Assembly
from twin.sim.observers import Observers
from twin.sim.skipping import PeriodSkipper
from twin.sim.stimuli import HIGH, LOW, OPEN, Clock, Stimulus
from twin.units import NEVER, format_time

_MAX_ROUNDS = 200
# A loop this fast is under any switching period, so the averaged model says nothing true of it.
_BURST_EVENTS = 5000
_BURST_NS = _BURST_EVENTS * 200
_CHANGES_NAMED = 24


class Engine:
    """At one time, the board's internal events come first, and a stimulus's edge second.

    An edge that is due just where a run stops is left waiting, so that a `set` at that time can
    replace the stimulus without a pulse of no width.
    """

    def __init__(self, assembly: Assembly, listener: Observers) -> None:
        self.chips, self.circuit, self._wires, self._fault_input = assembly
        self.now = 0
        self._listener = listener
        self._named_pins = assembly.pins
        self._pins = list(self._named_pins.values())
        self._runners = [chip.runner for chip in self.chips]
        self.skipper = PeriodSkipper(self.circuit, self._runners, self._pins, listener)
        self._internal_due: int | None = None
        self._edge_due = self._timeout_due = NEVER
        self._recent: deque[Change] = deque(maxlen=_CHANGES_NAMED)
        self._burst_start = self._burst_events = 0

    def start(self) -> None:
        """Settle the board as it is before anything is set."""
        self._propagate_wires()
        self._initial_pins = {name: pin.snapshot() for name, pin in self._named_pins.items()}
        self.settle()

    @property
    def edge_waits(self) -> bool:
        return self._edge_due == self.now

    def next_event(self) -> int | None:
        due = min(self._next_internal_event(), self._edge_due)
        return None if due == NEVER else due

    def advance(self, to: int, stop: Callable[[], object] | None = None) -> None:
        """Run until `to`, or until `stop` is true after an event."""
        # `stop` must have seen a cycle for it to be known that it is false throughout one.
        watched_from = self.now if stop else -NEVER
        while True:
            own, edge = self._internal_due or self._next_internal_event(), self._edge_due
            if own <= to and own <= edge:
                self._move(own)
                self._internal_event()
            elif edge < to:
                self._move(edge)
                self.play_edges(watched_from, to)
            else:
                self._move(to)
                return
            if stop is not None and stop():
                return

    def play_edges(self, watched_from: int = NEVER, to: int = 0) -> None:
        """Play the edges that are due now, or jump over cycles on the way to `to` instead."""
        if not self.edge_waits:
            return
        self._listener.before_change()
        if self.now >= self.skipper.next_start_ns and self.skipper.arrive(watched_from, to):
            self.now = self.circuit.now
            self._step_until_stable()
            return
        for pin in self._pins:
            if pin.next_edge_ns == self.now:
                pin.play_edge(self.now)
        self._burst_start, self._burst_events = self.now, 0
        self._listener.settled(self._step_until_stable())

    def settle(self) -> None:
        """After a stimulus, step the charts and solve the circuit in turn until neither changes."""
        self._burst_start, self._burst_events = self.now, 0
        changes = self._step_until_stable()
        self.skipper.reset()
        self._listener.settled(changes)

    def _step_until_stable(self) -> list[Change]:
        now, circuit, changes = self.now, self.circuit, []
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
                self._propagate_wires()
        else:
            self._recent += changes
            raise self._chatter_error("with no time passing")
        self._recent += changes
        self._invalidate_due_times()
        return changes

    def snapshot(self) -> dict[str, Any]:
        charts = [runner.snapshot() for runner in self._runners]
        for chart in charts:
            del chart["last_step"]  # `restore` takes a step of its own
        return {
            "time_ns": self.now,
            "charts": charts,
            "pins": {name: pin.snapshot() for name, pin in self._named_pins.items()},
            "circuit": self.circuit.snapshot(),
        }

    def restore(self, data: Mapping[str, Any]) -> None:
        """Go to a snapshot. A pin that it lacks goes back to its default."""
        self.now = int(data["time_ns"])
        for runner, saved in zip(self._runners, data["charts"], strict=True):
            runner.restore(saved)
        for name, pin in self._named_pins.items():
            pin.restore(data["pins"].get(name) or self._initial_pins[name])
        drives = tuple(chip.drive() for chip in self.chips)
        self.circuit.restore(data["circuit"], self.now, drives, not self._fault_input.high)
        self._burst_start, self._burst_events = self.now, 0
        # This changes nothing, unless the chart or the physics differs from the snapshot's.
        self._step_until_stable()
        self.skipper.reset()

    def _invalidate_due_times(self) -> None:
        self._internal_due = None
        self._edge_due = self._timeout_due = NEVER
        for pin in self._pins:
            if pin.next_edge_ns < self._edge_due:
                self._edge_due = pin.next_edge_ns
            if pin.timeout_ns < self._timeout_due:
                self._timeout_due = pin.timeout_ns

    def _next_internal_event(self) -> int:
        if self._internal_due is None:
            due = self.circuit.next_bend()
            if self._timeout_due < due:
                due = self._timeout_due
            for runner in self._runners:
                # What lies past the next timer is found after it, on the same line.
                if runner.memory.next_deadline < due:
                    due = runner.memory.next_deadline
                if due < NEVER:
                    due = runner.first_crossing(self.now, due, self.circuit.at) or due
            self._internal_due = due
        return self._internal_due

    def _move(self, ns: int) -> None:
        if ns != self.now:
            self._listener.leave_instant()
            self.circuit.move_to(ns)
            self.now = ns

    def _internal_event(self) -> None:
        self._burst_events += 1
        if self._burst_events >= _BURST_EVENTS:
            elapsed = self.now - self._burst_start
            self._burst_start, self._burst_events = self.now, 0
            if elapsed < _BURST_NS:
                raise self._chatter_error(f"with {_BURST_EVENTS} events in {format_time(elapsed)}")
        self._listener.before_change()
        circuit, now = self.circuit, self.now
        circuit.pass_bend()
        if self._timeout_due <= now:
            for pin in self._pins:
                if pin.timeout_ns <= now:
                    pin.time_out()
        elif self._charts_rest():
            self._internal_due = None
            self._listener.settled([])
            return
        self._listener.settled(self._step_until_stable())

    def _charts_rest(self) -> bool:
        now, senses = self.now, self.circuit.values
        for runner in self._runners:  # noqa: SIM110 (a generator costs more than `rests`)
            if not runner.rests(now, senses):
                return False
        return True

    def _propagate_wires(self) -> None:
        for source, output, pin in self._wires:
            value = source.output(output)
            stimulus: Stimulus = HIGH if value else LOW
            if source.runner.chart.outputs[output].unit == "Hz":
                stimulus = Clock(min(value, 1e8), 0.5) if value >= 1 else OPEN
            if stimulus != pin.stimulus:
                pin.set(self.now, stimulus)

    def _chatter_error(self, how: str) -> SimulationError:
        self._invalidate_due_times()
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
