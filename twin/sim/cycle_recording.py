"""Two cycles of a clocked board, watched closely enough to say how long they will go on."""

import math
from bisect import bisect_left
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

from twin.analog.circuit import Circuit
from twin.analog.heat import TIME_CONSTANT
from twin.analog.slots import TA
from twin.chart import Change, Runner
from twin.sim.observers import Observers
from twin.sim.repetition import Repetition, Row, decay
from twin.units import NEVER

_NO_DRIFT = 1e-10  # °C; what is left is rounding
_COOLED_NS = round(40 * TIME_CONSTANT * 1e9)  # by then no drift is left
_SAME_VALUE = 1e-12


class Timed(Protocol):
    """A part of the board that holds times, which move on with the cycles or stand still."""

    def times(self) -> list[int]:
        """Every time that it holds, and every count of edges."""

    def set_times(self, times: Sequence[int]) -> None: ...


class _Mark(NamedTuple):
    times: list[list[int]]
    temperatures: list[float]
    events: list[Hashable]
    measured: list[float]  # what the transitions report, which rounding may move
    deadlines: list[int]


class CycleRecording:
    """Starts now. Call `mark` after each cycle; after the second, `repeats` says what was found.

    The state must be the same at all three marks, which the caller checks. If the circuit
    `is_coasting`, it stays on one straight segment throughout.
    """

    def __init__(
        self,
        circuit: Circuit,
        runners: Sequence[Runner],
        timed: Sequence[Timed],
        observers: Observers,
        period_ns: int,
        is_coasting: bool,
    ) -> None:
        self._circuit, self._runners, self._observers = circuit, runners, observers
        self._timed, self.period_ns = timed, period_ns
        self._marks: list[_Mark] = []
        self._tape: list[Row | Change] = []
        self._drift: list[float] = []
        self._first_ns = circuit.now
        self._steps: list[list[int]] = []
        self._creep: list[tuple[int, float]] = []
        self._row: tuple[Any, ...] = ()
        self._is_coasting = is_coasting and circuit.next_bend() < NEVER
        ambient_rate, self.horizon_ns = circuit.ambient_ramp()
        if self._is_coasting:
            self.horizon_ns = circuit.next_bend()
        # In each cycle a ramp warms the air by this much, and with it each die that is not forced.
        self._air_step = step = ambient_rate * period_ns
        self._die_steps = [step * circuit.follows_ambient(n) for n in range(len(circuit.tj_slots))]
        self.mark()

    @property
    def is_complete(self) -> bool:
        return len(self._marks) == 3

    def mark(self) -> None:
        circuit = self._circuit
        temperatures = [circuit.values[slot] for slot in circuit.tj_slots]
        self._marks.append(_Mark([each.times() for each in self._timed], temperatures, [], [], []))
        for runner in self._runners:
            runner.memory.deadlines_seen = None if self.is_complete else self._marks[-1].deadlines
        for handler in self._observers.skip_handlers:
            handler.mark()
        if not self.is_complete:
            self._start_ns, self._tape = circuit.now, []
        self._note_creep()
        if len(self._marks) == 2:
            self._find_drift(self._marks[0].temperatures, temperatures)

    def stop(self) -> None:
        for runner in self._runners:
            runner.memory.deadlines_seen = None

    def row(self, time_ns: int, values: tuple[object, ...]) -> None:
        self._tape.append(Row(time_ns - self._start_ns, values))

    def event(self, changes: Sequence[Change] = ()) -> None:
        """Note the start or the end of an event."""
        elapsed = self._circuit.now - self._start_ns
        timed = [change._replace(time_ns=elapsed) for change in changes]
        self._tape += timed
        taken = [(each.transition.id, each.channel, each.chip) for each in timed]
        self._marks[-1].events.append((elapsed, tuple(taken)))
        self._marks[-1].measured.extend(value for each in timed for value in each.values)
        if self._is_coasting:
            self._limit_coast()
        elif any(self._drift) or (self._drift and self._air_step):
            self._limit_warming(decay(elapsed))

    def repeats(self) -> bool:
        """Whether the second cycle was the first again. If so, `horizon_ns` says until when."""
        first, second, last = self._marks
        if first.events != second.events or not self._circuit.sources_repeat_since(self._first_ns):
            return False
        if not are_same(first.measured, second.measured):
            return False
        parts = list(zip(first.times, second.times, last.times, strict=True))
        self._steps = [_steps(before, after) for _, before, after in parts]
        if self._steps != [_steps(before, after) for before, after, _ in parts]:
            return False
        moves = _steps(first.deadlines, second.deadlines)
        if not set(moves) <= {0, self.period_ns} or NEVER in (
            s for part in self._steps for s in part
        ):
            return False
        standing = (ns for ns, move in zip(second.deadlines, moves, strict=True) if not move)
        self.horizon_ns = min([self.horizon_ns, *standing])
        return True

    def repetition(self, count: int) -> Repetition:
        """The next `count` cycles."""
        now, warming = self._circuit.now, self._observers.temperature_columns
        left = decay(now - self._start_ns)
        period, age = self.period_ns, (now - self._start_ns) // self.period_ns
        return Repetition(
            now, period, count, self._tape, self._drift, left, warming, self._creep, age
        )

    def jump(self, repetition: Repetition) -> None:
        """Put the board where it is after those cycles."""
        share = repetition.left * (1 - decay(repetition.end_ns - repetition.start_ns))
        for part, steps in zip(self._timed, self._steps, strict=True):
            moved = zip(part.times(), steps, strict=True)
            part.set_times([time + repetition.count * step for time, step in moved])
        self._circuit.jump(repetition.end_ns, [share * each for each in self._drift])

    def _find_drift(self, before: Sequence[float], after: Sequence[float]) -> None:
        """How far each die has yet to go, besides following the ambient."""
        kept = decay(self.period_ns)
        for old, new, step in zip(before, after, self._die_steps, strict=True):
            drift = (new - old - step) * kept / (1 - kept)
            self._drift.append(drift if abs(drift) > _NO_DRIFT else 0.0)
            # Within a jump every value must go one way, so it ends where a die would turn round.
            if step and (against := -drift * (1 - kept) / step) > 1:
                turn_ns = self._start_ns + int(TIME_CONSTANT * math.log(against) * 1e9)
                self.horizon_ns = min(self.horizon_ns, turn_ns)

    def _note_creep(self) -> None:
        """How far each column moves along a straight line in a cycle."""
        observers = self._observers
        steps = {column: self._die_steps[die] for column, die in observers.temperature_columns}
        steps[observers.ambient_column] = self._air_step
        if self._is_coasting:
            before, self._row = self._row, observers.values()
            for column, (old, new) in enumerate(zip(before, self._row, strict=False)):
                if isinstance(old, float) and isinstance(new, float):
                    steps.setdefault(column, new - old)
        self._creep = [(column, step) for column, step in steps.items() if step]

    def _limit_coast(self) -> None:
        """End the jump before the segment takes a comparison of this moment to its other side."""
        circuit = self._circuit
        present = self._comparisons(circuit.values)

        def differs(ns: int) -> bool:
            return self._comparisons(circuit.at(ns)) != present

        if circuit.now < self.horizon_ns and differs(self.horizon_ns):
            self.horizon_ns = bisect_left(range(self.horizon_ns), True, circuit.now, key=differs)

    def _limit_warming(self, reach: float) -> None:
        """Each temperature goes one way, so what holds at both ends of a span holds within it.

        `reach` is the share of the drift that is left at this moment of the cycle.
        """
        span_ns = self.horizon_ns - self._start_ns
        if not self._air_step:
            span_ns = min(span_ns, _COOLED_NS + self.period_ns)
        last = span_ns // self.period_ns
        present = self._conditions(0, reach)

        def differs(cycles: int) -> bool:
            return self._conditions(cycles, reach) != present

        if last > 0 and differs(last):
            cycles = bisect_left(range(last), True, key=differs)
            self.horizon_ns = min(self.horizon_ns, self._start_ns + cycles * self.period_ns)

    def _conditions(self, cycles: int, reach: float) -> list[Hashable]:
        """How everything that reads a temperature comes out at this moment, some cycles later."""
        circuit, share = self._circuit, reach * (1 - decay(cycles * self.period_ns))
        rises, senses = [share * each for each in self._drift], list(circuit.values)
        senses[TA] += cycles * self._air_step
        for slot, rise, step in zip(circuit.tj_slots, rises, self._die_steps, strict=True):
            senses[slot] += rise + cycles * step
        return [circuit.last_bend_if_warmer(rises), *self._comparisons(senses)]

    def _comparisons(self, senses: Sequence[float]) -> list[Hashable]:
        return [
            *(runner.conditions(senses) for runner in self._runners),
            *(handler.conditions(senses) for handler in self._observers.skip_handlers),
        ]


def are_same(these: Sequence[float], those: Sequence[float]) -> bool:
    """Whether two lists of values differ only by rounding."""
    pairs = zip(these, those, strict=True)
    return all(a == b or abs(a - b) <= _SAME_VALUE * (1 + abs(a)) for a, b in pairs)


def _steps(before: Sequence[int], after: Sequence[int]) -> list[int]:
    """How far each time moved; NEVER if they do not pair up."""
    if len(before) != len(after):
        return [NEVER]
    return [late - early for early, late in zip(before, after, strict=True)]
