"""Finds stretches of a stream that repeat, as they arrive, and keeps one period of each."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

MIN_PERIODS = 4
MAX_PERIOD_ITEMS = 96


class Timed(Protocol):
    """Items with equal keys are the same thing happening again."""

    @property
    def time_ns(self) -> int: ...

    @property
    def key(self) -> Hashable: ...


T = TypeVar("T", bound=Timed)


@dataclass
class Repetition(Generic[T]):
    """Periods that followed one another: the first, the last, and how far apart they began."""

    first: Sequence[T]
    last: Sequence[T]
    periods: int = 1
    shortest_ns: int | None = None
    longest_ns: int = 0

    def extend(self, period: Sequence[T]) -> None:
        gap = period[0].time_ns - self.last[0].time_ns
        self.shortest_ns = gap if self.shortest_ns is None else min(gap, self.shortest_ns)
        self.longest_ns = max(gap, self.longest_ns)
        self.last = period
        self.periods += 1


class RepeatCompressor(Generic[T]):
    """Passes items on in order: singly to `emit`, or grouped to `emit_repetition`."""

    def __init__(
        self, emit: Callable[[T], None], emit_repetition: Callable[[Repetition[T]], None]
    ) -> None:
        self._emit = emit
        self._emit_repetition = emit_repetition
        self._waiting: list[T] = []
        self._keys: list[Hashable] = []
        self._repetition: Repetition[T] | None = None

    def add(self, item: T) -> None:
        if self._repetition and item.key != self._repetition.first[len(self._waiting)].key:
            self._end_repetition()
        self._waiting.append(item)
        self._keys.append(item.key)
        if not self._repetition:
            self._find_repetition()
        elif len(self._waiting) == len(self._repetition.first):
            self._repetition.extend(self._waiting)
            self._waiting, self._keys = [], []

    def close(self) -> None:
        """Pass on all that is still held."""
        self._end_repetition()
        self._release(len(self._waiting))

    def _end_repetition(self) -> None:
        if self._repetition:
            self._emit_repetition(self._repetition)
        self._repetition = None

    def _release(self, count: int) -> None:
        for item in self._waiting[:count]:
            self._emit(item)
        del self._waiting[:count], self._keys[:count]

    def _find_repetition(self) -> None:
        keys = self._keys
        for length in range(1, len(keys) // MIN_PERIODS + 1):
            span = length * MIN_PERIODS
            if keys[-1] == keys[-1 - length] and keys[-span:-length] == keys[length - span :]:
                self._release(len(keys) - span)
                first, *rest = (self._waiting[i : i + length] for i in range(0, span, length))
                self._repetition = Repetition(first, first)
                for period in rest:
                    self._repetition.extend(period)
                self._waiting, self._keys = [], []
                return
        if len(keys) >= MIN_PERIODS * MAX_PERIOD_ITEMS:
            self._release(1)
