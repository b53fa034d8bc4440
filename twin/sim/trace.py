"""A recorded run."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from twin.chart import Change
from twin.errors import InputError
from twin.names import require
from twin.units import format_time


class Trace:
    """Rows of values at times in nanoseconds, and the transitions taken.

    A straight line joins each row to the next, so a step is two rows with one time.
    """

    def __init__(self, columns: Sequence[str]) -> None:
        self.columns = tuple(columns)
        self.times: list[int] = []
        self.rows: list[Sequence[Any]] = []
        self.changes: list[Change] = []

    def add(self, time_ns: int, row: Sequence[Any]) -> None:
        self.times.append(time_ns)
        self.rows.append(row)

    def column(self, name: str) -> list[Any]:
        """One signal's value in each row."""
        index = self._index(name)
        return [row[index] for row in self.rows]

    def at(self, name: str, time_ns: int) -> Any:
        """One signal's value at a time, after any step there."""
        if not self.times or not self.times[0] <= time_ns <= self.times[-1]:
            raise InputError(f"the trace does not reach {format_time(time_ns)}")
        index, after = self._index(name), bisect_right(self.times, time_ns)
        first = self.rows[after - 1][index]
        if after == len(self.times):
            return first
        second = self.rows[after][index]
        if not isinstance(first, float) or not isinstance(second, float):
            return first
        start, end = self.times[after - 1], self.times[after]
        return first + (second - first) * (time_ns - start) / (end - start)

    def copy(self) -> Trace:
        trace = Trace(self.columns)
        trace.times, trace.rows, trace.changes = self.times[:], self.rows[:], self.changes[:]
        return trace

    def rewind(self, time_ns: int) -> None:
        """Forget what came after a time."""
        kept = bisect_right(self.times, time_ns)
        if 0 < kept < len(self.times) and self.times[kept - 1] < time_ns:
            row = tuple(self.at(name, time_ns) for name in self.columns)
            self.times[kept], self.rows[kept] = time_ns, row
            kept += 1
        del self.times[kept:], self.rows[kept:]
        del self.changes[bisect_right(self.changes, time_ns, key=lambda each: each.time_ns) :]

    def _index(self, name: str) -> int:
        return self.columns.index(require(name, self.columns, "signal"))
