"""Carrying a watcher's checkers over the cycles that the twin jumps.

Each checker names its state. What is `FIXED` must be equal at the start of every cycle. What is
`MOVING`, a time, a count or a sum, must grow by the same step in each, which may be 0.
"""

import math
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import ClassVar, NamedTuple, Protocol

from twin.sim.repetition import Repetition, SkipHandler

_SAME_STEP = 1e-6  # relative; a step is the difference of two large sums of floats


class Stateful(Protocol):
    FIXED: ClassVar[tuple[str, ...]]
    MOVING: ClassVar[tuple[str, ...]]


class _Mark(NamedTuple):
    ns: int
    fixed: list[object]
    moving: list[float]


class WatcherSkipper(SkipHandler):
    """`parts` gives all that has state, and `conditions` what the checkers make of other
    senses. `resume` is called after each jump.
    """

    def __init__(
        self,
        now_ns: Callable[[], int],
        parts: Callable[[], Iterable[Stateful]],
        conditions: Callable[[Sequence[float]], Hashable],
        resume: Callable[[], None],
    ) -> None:
        self._now_ns, self._parts = now_ns, parts
        self._conditions, self._resume = conditions, resume
        self._marks: deque[_Mark] = deque(maxlen=3)

    def mark(self) -> None:
        fixed: list[object] = []
        moving: list[float] = []
        for part in self._parts():
            fixed += [getattr(part, name) for name in part.FIXED]
            values = [getattr(part, name) for name in part.MOVING]
            fixed.append([value is None for value in values])
            moving += [value for value in values if value is not None]
        if self._marks and self._marks[-1].ns == self._now_ns():
            self._marks.pop()
        self._marks.append(_Mark(self._now_ns(), fixed, moving))

    def conditions(self, senses: Sequence[float]) -> Hashable:
        return self._conditions(senses)

    def cycles_allowed(self, repetition: Repetition) -> int:
        # A checker may settle later than the board does, so every cycle is looked at anew.
        self.mark()
        if len(self._marks) < 3:
            return 0
        first, second, last = self._marks
        if not last.ns - second.ns == second.ns - first.ns == repetition.period_ns:
            return 0
        if not first.fixed == second.fixed == last.fixed:
            return 0
        for early, late in zip(_steps(first, second), _steps(second, last), strict=True):
            is_sum = isinstance(late, float)
            if early != late and not (is_sum and math.isclose(early, late, rel_tol=_SAME_STEP)):
                return 0
        # A worst value may grow as a die warms or VOUT leaks, so the last cycle really runs.
        return repetition.count - any([*repetition.drift, *repetition.creep])

    def skip(self, repetition: Repetition) -> None:
        _, second, last = self._marks
        steps = _steps(second, last)
        self._marks.clear()
        for cycles in range(repetition.count - 2, repetition.count + 1):
            moved = [value + cycles * step for value, step in zip(last.moving, steps, strict=True)]
            self._marks.append(_Mark(last.ns + cycles * repetition.period_ns, last.fixed, moved))
        values = iter(self._marks[-1].moving)
        for part in list(self._parts()):
            for name in part.MOVING:
                if getattr(part, name) is not None:
                    setattr(part, name, next(values))
        self._resume()


def _steps(before: _Mark, after: _Mark) -> list[float]:
    return [late - early for early, late in zip(before.moving, after.moving, strict=True)]
