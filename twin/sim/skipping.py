"""Finding that a clocked board has become periodic, and jumping over whole cycles of it.

A cycle is the time after which every clock and train of pulses has the same edges again. The state
is compared at its starts, just before the edge. docs/reference/architecture.md has the reasoning.
"""

import math
from collections import deque
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from twin.analog.circuit import Circuit
from twin.chart import Runner
from twin.sim.cycle_recording import CycleRecording, Timed, are_same
from twin.sim.observers import Observers
from twin.sim.pins import InputPin
from twin.units import NEVER

# Rounding to nanoseconds can make the state come back only after several cycles.
_MAX_CYCLES_IN_ORBIT = 6
# Under very short pulses the loop hunts, and VOUT comes back only after dozens.
_MAX_CYCLES_IN_LONG_ORBIT = 200
# A pin that is slower than this, against the fastest, just ends a jump at each of its edges.
_MAX_CYCLE_RATIO = 256
_MAX_BACKOFF_CYCLES = 64


class _State(NamedTuple):
    discrete: Hashable
    analog: Sequence[float]

    def matches(self, other: "_State") -> bool:
        return are_same(self.analog, other.analog) and self.discrete == other.discrete


class PeriodSkipper:
    """Call `arrive` before the first edge from `next_start_ns` on; `reset` after any stimulus."""

    def __init__(
        self,
        circuit: Circuit,
        runners: Sequence[Runner],
        pins: Sequence[InputPin],
        observers: Observers,
    ) -> None:
        self._circuit, self._runners, self._pins = circuit, runners, pins
        self._observers = observers
        self._timed: list[Timed] = [*(each.memory for each in runners), *pins, circuit]
        self._recording: CycleRecording | None = None
        self._history: deque[_State] = deque(maxlen=_MAX_CYCLES_IN_ORBIT)
        self._landmark: _State | None = None  # one older state, which finds a long orbit cheaply
        self._cycle_ns = self._backoff = self._landmark_age = 0
        self._clocks: list[InputPin] = []
        self.next_start_ns = NEVER
        self.cycles_skipped = 0

    def reset(self) -> None:
        """Forget what was found, and look for the pins that now repeat."""
        self._forget()
        self._backoff, self.next_start_ns = 0, NEVER
        repeating = [pin for pin in self._pins if pin.next_edge_ns < NEVER and pin.cycle_ns]
        if not repeating or self._observers.sees_every_event:
            return
        fastest, *others = sorted(repeating, key=lambda pin: pin.cycle_ns)
        self._clocks, self._cycle_ns = [fastest], fastest.cycle_ns
        for pin in others:
            common = math.lcm(self._cycle_ns, pin.cycle_ns)
            if common <= _MAX_CYCLE_RATIO * fastest.cycle_ns:
                self._clocks.append(pin)
                self._cycle_ns = common
        # A host that sets the clock in every period should not pay for a look at it.
        self.next_start_ns = fastest.next_edge_ns + self._cycle_ns

    def arrive(self, from_ns: int, to_ns: int) -> bool:
        """Note the start of a cycle, and jump ahead if that is safe. True if time has moved.

        It goes no further than `to_ns`, and only if a whole cycle has run since `from_ns`.
        """
        now, recording = self._circuit.now, self._recording
        # A train of pulses ends, and a fast clock is known by its frequency after a few edges.
        if now > self.next_start_ns or any(pin.next_edge_ns == NEVER for pin in self._clocks):
            self.reset()
        elif recording is None:
            self._search()
        elif not self._state().matches(self._history[-1]) or not self._record(recording):
            self._give_up()
        elif recording.is_complete and from_ns <= now - recording.period_ns:
            self.next_start_ns = now + recording.period_ns
            return self._jump(recording, to_ns)
        else:
            self.next_start_ns = now + recording.period_ns
        return False

    def _is_coasting(self) -> bool:
        """Whether the edges leave the circuit alone, as on a dark board whose output leaks away."""
        return self._circuit.coasts_since(self._circuit.now - _MAX_CYCLES_IN_ORBIT * self._cycle_ns)

    def _state(self) -> _State:
        discrete, analog = self._circuit.state(is_coasting := self._is_coasting())
        charts = tuple(runner.memory.untimed_state() for runner in self._runners)
        return _State((discrete, charts, is_coasting), analog)

    def _search(self) -> None:
        circuit, state = self._circuit, self._state()
        ages = (n for n, old in enumerate(reversed(self._history), 1) if state.matches(old))
        cycles = next(ages, 0) or self._cycles_since_landmark(state)
        self._history.append(state)
        self.next_start_ns = circuit.now + (cycles or 1) * self._cycle_ns
        if cycles and not any(pin.is_ramping for pin in self._pins):
            period_ns, observers = cycles * self._cycle_ns, self._observers
            self._recording = observers.recording = CycleRecording(
                circuit, self._runners, self._timed, observers, period_ns, self._is_coasting()
            )

    def _cycles_since_landmark(self, state: _State) -> int:
        """How long ago the landmark was, if this state is the same; or else 0."""
        self._landmark_age += 1
        if self._landmark and state.matches(self._landmark):
            return self._landmark_age
        if not self._landmark or self._landmark_age >= _MAX_CYCLES_IN_LONG_ORBIT:
            self._landmark, self._landmark_age = state, 0
        return 0

    def _record(self, recording: CycleRecording) -> bool:
        """Whether the recording is still of use."""
        if recording.is_complete:
            return self._horizon(recording) >= self._circuit.now + recording.period_ns
        if self._observers.recording is None:
            return False
        recording.mark()
        if not recording.is_complete:
            return True
        self._observers.recording = None
        return recording.repeats()

    def _horizon(self, recording: CycleRecording) -> int:
        """When something comes that the recording does not show."""
        ends = (pin.repeats_until_ns(pin in self._clocks) for pin in self._pins)
        return min(recording.horizon_ns, self._circuit.repeats_until_ns(recording.period_ns), *ends)

    def _jump(self, recording: CycleRecording, to_ns: int) -> bool:
        period, handlers = recording.period_ns, self._observers.skip_handlers
        count = (min(to_ns, self._horizon(recording) - 1) - self._circuit.now) // period
        if count < 1:
            return False
        repetition = recording.repetition(count)
        allowed = min([count, *(handler.cycles_allowed(repetition) for handler in handlers)])
        if allowed < 1:
            return False
        repetition = recording.repetition(allowed)
        self._observers.skip(repetition, recording.jump)
        self.cycles_skipped += allowed * period // self._cycle_ns
        self.next_start_ns = repetition.end_ns + period
        self._backoff = 0
        return True

    def _give_up(self) -> None:
        """Recording costs time, so each failure doubles the wait before the next."""
        self._forget()
        self._backoff = min(2 * self._backoff or 1, _MAX_BACKOFF_CYCLES)
        self.next_start_ns = self._circuit.now + self._backoff * self._cycle_ns

    def _forget(self) -> None:
        if self._recording:
            self._recording.stop()
            self._recording = self._observers.recording = None
        self._history.clear()
        self._landmark = None
