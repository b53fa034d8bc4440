"""One signal over time, whether it was simulated or captured."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    Floats = NDArray[float64]


@dataclass(frozen=True, eq=False)
class Series:
    """Points joined by straight lines, at times in nanoseconds. A step is two points at one time.

    `times` and `values` are both lists or both numpy arrays, and are never copied. None or NaN is
    an unknown value. A measured signal also has its `period` in nanoseconds, which is 0 unless it
    was sampled evenly, and the standard deviation of its `noise`.

    Only the methods that work on arrays import numpy, since a plain run must start without it.
    """

    times: Any
    values: Any
    name: str = ""
    period: float = 0.0
    noise: float = 0.0

    def __getitem__(self, points: slice) -> Series:
        return replace(self, times=self.times[points], values=self.values[points])

    @property
    def moves(self) -> bool:
        """Whether it changes after the first instant."""
        return len(set(self.values[bisect_right(self.times, self.times[0]) :])) > 1

    @property
    def extent(self) -> tuple[float, float]:
        """Its lowest and highest value, or zeros if every value is None."""
        known = [value for value in self.values if value is not None]
        return min(known, default=0.0), max(known, default=0.0)

    def at(self, time: float) -> Any:
        """The value after any step at a time. Only floats are interpolated: the rest hold."""
        after = max(bisect_right(self.times, time), 1)
        first, second = self.values[after - 1], self.values[min(after, len(self.times) - 1)]
        start = self.times[after - 1]
        is_ramp = isinstance(first, float) and isinstance(second, float)
        if not is_ramp or after == len(self.times) or time < start:
            return first
        return first + (second - first) * (time - start) / (self.times[after] - start)

    def window(self, start: float, end: float) -> Series:
        """The points from `start` to `end`, and the nearest one outside on either side."""
        return self[max(bisect_left(self.times, start) - 1, 0) : bisect_right(self.times, end) + 1]

    def corners(self) -> Series:
        """Without the points inside flat stretches, as lists of floats with None for unknown."""
        levels = [None if each is None or each != each else float(each) for each in self.values]
        last = len(levels) - 1
        kept = [
            index
            for index, level in enumerate(levels)
            if index in (0, last) or level != levels[index - 1] or level != levels[index + 1]
        ]
        return Series([self.times[n] for n in kept], [levels[n] for n in kept], self.name)

    def resample(self, times: Floats) -> Floats:
        """The value at each time. Beyond either end it holds."""
        import numpy as np

        return np.asarray(np.interp(times, self.times, self.values))

    def range_around(self, times: Floats, slack: float | Floats) -> tuple[Floats, Floats]:
        """The lowest and the highest value within `slack` of each time. It needs arrays."""
        import numpy as np

        ends = self.resample(times - slack), self.resample(times + slack)
        low, high = np.minimum(*ends), np.maximum(*ends)
        first = np.searchsorted(self.times, times - slack)
        stop = np.searchsorted(self.times, times + slack, "right")
        inside = np.flatnonzero(stop > first)
        if len(inside):
            spans = np.column_stack([first[inside], stop[inside]]).ravel()
            padded = np.append(self.values, 0.0)
            low[inside] = np.minimum(low[inside], np.minimum.reduceat(padded, spans)[::2])
            high[inside] = np.maximum(high[inside], np.maximum.reduceat(padded, spans)[::2])
        return low, high

    def nearest_time(self, time: float, low: float, high: float) -> float | None:
        """The time nearest to `time` with a value from `low` to `high`, if any. It needs arrays."""
        import numpy as np

        start, end = self.values[:-1], self.values[1:]
        hits = np.flatnonzero((np.maximum(start, end) >= low) & (np.minimum(start, end) <= high))
        if not len(hits):
            return None
        rise = np.where(start[hits] == end[hits], np.nan, end[hits] - start[hits])
        shares = np.clip([(bound - start[hits]) / rise for bound in (low, high)], 0, 1)
        first, last = np.nan_to_num(shares.min(0), nan=0), np.nan_to_num(shares.max(0), nan=1)
        begins, lengths = self.times[hits], self.times[hits + 1] - self.times[hits]
        closest = np.clip(time, begins + first * lengths, begins + last * lengths)
        return float(closest[np.argmin(np.abs(closest - time))])
