"""The entries of a timeline, and the compression of those that repeat."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from twin.units import NEVER, format_range, format_time

MIN_PERIODS = 4
MAX_PERIOD_ITEMS = 96
_MEASUREMENT = re.compile(r"-?[0-9][0-9.e+-]* ?[pnµmkM]?(?:V|A|°C|W|Hz|s)\b")


@dataclass(frozen=True)
class TimelineEntry:
    """One line. `kind` is stimulus, state, fault (a fault state was entered) or pin."""

    time_ns: int
    kind: str
    subject: str
    change: str
    why: str = ""
    source: str = ""

    @cached_property
    def key(self) -> Hashable:
        # What the chip measures drifts from period to period; what it counts does not.
        return self.subject, self.change, _without_measurements(self.why)

    @property
    def text(self) -> str:
        head = f"{self.subject}{' ' if self.kind == 'stimulus' else ': '}{self.change}"
        return head + f", {self.why}" * bool(self.why) + f"; {self.source}" * bool(self.source)


@dataclass(frozen=True)
class Repeat:
    """Lines that happened `periods` times in a row: the first period and the last."""

    first: Sequence[TimelineItem]
    last: Sequence[TimelineItem]
    periods: int
    shortest_ns: int
    longest_ns: int

    def extended(self, period: Sequence[TimelineItem]) -> Repeat:
        """The same with one more period."""
        gap = period[0].time_ns - self.last[0].time_ns
        shortest, longest = min(gap, self.shortest_ns), max(gap, self.longest_ns)
        return Repeat(self.first, period, self.periods + 1, shortest, longest)

    @property
    def time_ns(self) -> int:
        return self.first[0].time_ns

    @property
    def end_ns(self) -> int:
        final = self.last[-1]
        return final.end_ns if isinstance(final, Repeat) else final.time_ns

    @cached_property
    def key(self) -> Hashable:
        return tuple(item.key for item in self.first)

    @property
    def text(self) -> str:
        interval = format_range((self.shortest_ns / 1e9, self.longest_ns / 1e9), "s")
        until = format_time(to_microseconds(self.end_ns))
        return f"{self.periods:,} times, every {interval}, until {until}"


TimelineItem = TimelineEntry | Repeat


class RepeatCompressor:
    """Passes items on to `emit`, with one `Repeat` for each stretch whose keys are periodic."""

    def __init__(self, emit: Callable[[TimelineItem], None]) -> None:
        self._emit = emit
        self._waiting: list[TimelineItem] = []
        self._keys: list[Hashable] = []
        self._repeat: Repeat | None = None
        self._since_new_key = 0

    def add(self, item: TimelineItem) -> None:
        if self._repeat and item.key != self._repeat.first[len(self._waiting)].key:
            self._end_repeat()
        self._waiting.append(item)
        is_new = not self._repeat and item.key not in self._keys
        self._since_new_key = 0 if is_new else self._since_new_key + 1
        self._keys.append(item.key)
        if not self._repeat:
            self._find_repeat()
        elif len(self._waiting) == len(self._repeat.first):
            self._repeat = self._repeat.extended(self._waiting)
            self._waiting, self._keys = [], []

    @property
    def progress(self) -> tuple[int, int, int] | None:
        """Which repeat is running, its periods so far, and the items since; None outside one."""
        repeat = self._repeat
        return (repeat.time_ns, repeat.periods, len(self._waiting)) if repeat else None

    def jump(self, periods: int, ns: int) -> None:
        """Take the running repeat, which is of plain entries, to have had more periods."""

        def later(items: Sequence[Any]) -> list[TimelineItem]:
            return [replace(item, time_ns=item.time_ns + ns) for item in items]

        if repeat := self._repeat:
            self._repeat = replace(
                repeat, last=later(repeat.last), periods=repeat.periods + periods
            )
            self._waiting = later(self._waiting)

    def close(self) -> None:
        """Pass on all that is still held."""
        self._end_repeat()
        self._release(len(self._waiting))

    def _end_repeat(self) -> None:
        if self._repeat:
            self._emit(self._repeat)
        self._repeat = None

    def _release(self, count: int) -> None:
        for item in self._waiting[:count]:
            self._emit(item)
        del self._waiting[:count], self._keys[:count]

    def _find_repeat(self) -> None:
        keys = self._keys
        # Only a repeat's first period can hold a key that had not been seen.
        longest = min(len(keys) // MIN_PERIODS, self._since_new_key // (MIN_PERIODS - 1))
        for length in range(1, longest + 1):
            span = length * MIN_PERIODS
            if keys[-1] == keys[-1 - length] and keys[-span:-length] == keys[length - span :]:
                self._release(len(keys) - span)
                first, *rest = (self._waiting[i : i + length] for i in range(0, span, length))
                self._repeat = Repeat(first, first, 1, NEVER, 0)
                for period in rest:
                    self._repeat = self._repeat.extended(period)
                self._waiting, self._keys = [], []
                return
        if len(keys) >= MIN_PERIODS * MAX_PERIOD_ITEMS:
            self._release(1)


def to_microseconds(ns: int) -> int:
    """A time rounded for display, from 1 ms on."""
    return round(ns, -3) if ns >= 10**6 else ns


@lru_cache(maxsize=1024)
def _without_measurements(why: str) -> str:
    return _MEASUREMENT.sub("#", why)
