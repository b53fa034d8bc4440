"""A recorded run."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any

from twin.chart import Change
from twin.errors import InputError
from twin.names import require
from twin.series import Series
from twin.units import format_time


class Trace:
    """A table of signal values over time, and the transitions taken.

    `rows[n]` has a value for each of `columns` at `times[n]`, in nanoseconds. A straight line joins
    each row to the next, so a step is two rows with one time. `changes` lists the transitions.
    """

    def __init__(self, columns: Sequence[str]) -> None:
        self.columns = tuple(columns)
        self.times: list[int] = []
        self.rows: list[Sequence[Any]] = []
        self.changes: list[Change] = []

    def add(self, time_ns: int, row: Sequence[Any]) -> None:
        """Append a row, which must not be earlier than the last."""
        self.times.append(time_ns)
        self.rows.append(row)

    def column(self, name: str) -> list[Any]:
        """The value of the signal `name` in each row, in base units."""
        index = self._index(name)
        return [row[index] for row in self.rows]

    def series(self, name: str) -> Series:
        """The signal `name` with its times."""
        return Series(self.times, self.column(name), name)

    def at(self, name: str, time_ns: int) -> Any:
        """The value of the signal `name` at a time within the trace, after any step there."""
        if not self.times or not self.times[0] <= time_ns <= self.times[-1]:
            raise InputError(f"the trace does not reach {format_time(time_ns)}")
        index, after = self._index(name), bisect_right(self.times, time_ns)
        pair = slice(after - 1, after + 1)
        return Series(self.times[pair], [row[index] for row in self.rows[pair]]).at(time_ns)

    def copy(self) -> "Trace":
        """A trace that can grow or rewind without changing this one."""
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
