"""Periods that were skipped, as observers get them."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

from twin.analog.heat import TIME_CONSTANT
from twin.chart import Change
from twin.units import NEVER

_MAX_EXPONENT = 50
_ITEMS_IN_SHORT_JUMP = 20_000


class Row(NamedTuple):
    time_ns: int
    values: tuple[Any, ...]


@dataclass(frozen=True)
class Repetition:
    """`count` cycles from `start_ns` on, which differ only by warming and by `creep`.

    `tape` has one cycle's rows and changes in order, timed from its start. Each die's `drift` is
    how far its temperature had yet to go at that start, and `left` is the share of that which
    remains at `start_ns`. `warming` has each column of the trace that shows a die, and that die.
    `creep` has each column that follows a straight line, with its change in a cycle; `age` counts
    the cycles from the tape's start to `start_ns`.
    """

    start_ns: int
    period_ns: int
    count: int
    tape: Sequence[Row | Change]
    drift: Sequence[float]
    left: float
    warming: Sequence[tuple[int, int]]
    creep: Sequence[tuple[int, float]]
    age: float

    @property
    def end_ns(self) -> int:
        return self.start_ns + self.count * self.period_ns

    def cycle(self, number: int) -> Iterator[Row | Change]:
        """The rows and changes of one cycle, counted from 0."""
        elapsed = number * self.period_ns
        return self._shifted(self.start_ns + elapsed, self.left * decay(elapsed), self.age + number)

    def rows(self, number: int) -> list[Row]:
        return [each for each in self.cycle(number) if isinstance(each, Row)]

    def part(self, first: int, count: int) -> "Repetition":
        """`count` of the cycles, from the one numbered `first`."""
        elapsed = first * self.period_ns
        left = self.left * decay(elapsed)
        return replace(
            self, start_ns=self.start_ns + elapsed, count=count, left=left, age=self.age + first
        )

    def area(self, column: int) -> float:
        """The integral of a column over all the cycles, with time in nanoseconds."""
        rate = self.period_ns * 1e-9 / TIME_CONSTANT
        mean = math.expm1(-rate * self.count) / math.expm1(-rate) / self.count
        # A cycle starts where the one before it ended.
        typical = replace(self, left=self.left * mean, age=self.age + (self.count - 1) / 2)
        points = [(ns, row[column]) for ns, row in (typical.rows(-1)[-1], *typical.rows(0))]
        return self.count * math.fsum((t - s) * (a + b) / 2 for (s, a), (t, b) in pairwise(points))

    def _shifted(self, start_ns: int, left: float, age: float) -> Iterator[Row | Change]:
        rises = [(column, self.drift[die] * (1 - left)) for column, die in self.warming]
        for each in self.tape:
            if isinstance(each, Change):
                yield Change(start_ns + each.time_ns, *each[1:])
                continue
            values, share = list(each.values), decay(each.time_ns)
            for column, rise in rises:
                values[column] += rise * share
            for column, change in self.creep:
                values[column] += change * age
            yield Row(start_ns + each.time_ns, tuple(values))


def decay(ns: int) -> float:
    """The share of a difference in a die's temperature that is left after a time."""
    return math.exp(min(-ns * 1e-9 / TIME_CONSTANT, _MAX_EXPONENT))


class SkipHandler:
    """An observer's part in skipping. Two cycles run for it to see, each after a `mark`."""

    def mark(self) -> None:
        """A cycle that is being recorded starts or ends now. A recording has three marks."""

    def conditions(self, senses: Sequence[float]) -> Hashable:
        """What it would make of these senses now. No cycle is skipped in which it differs."""
        return None

    def cycles_allowed(self, repetition: Repetition) -> int:
        """How many of these cycles can pass unseen."""
        return NEVER

    def skip(self, repetition: Repetition) -> None:
        """Take the cycles as having happened."""


class Replayer(SkipHandler):
    """Gives every row and change of the skipped cycles to callbacks."""

    def __init__(
        self,
        row: Callable[[int, Sequence[Any]], object] | None,
        change: Callable[[Change], object] | None,
    ) -> None:
        self._row, self._change = row, change

    def skip(self, repetition: Repetition) -> None:
        row, change = self._row, self._change
        for number in range(repetition.count if row or change else 0):
            for each in repetition.cycle(number):
                if isinstance(each, Row):
                    if row:
                        row(*each)
                elif change:
                    change(each)


class ShortJumps(SkipHandler):
    """Keeps jumps short, so that an observer hears of progress while their rows are written."""

    def cycles_allowed(self, repetition: Repetition) -> int:
        return max(_ITEMS_IN_SHORT_JUMP // max(len(repetition.tape), 1), 1)
