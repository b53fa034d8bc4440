"""All that a set of parts does with an output, and where the capture lies outside it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from twin.captures.model import Floats
from twin.replay.conditioning import SIGMAS
from twin.replay.observed import Observed

_GRID = 1000
_FEWEST_SAMPLES = 3
_MEAN_OF = 100
_LAGS, _LAG_NS = 5, 20_000


class Wave(NamedTuple):
    """A simulated signal, with straight lines between its points."""

    times: Floats
    values: Floats

    def around(self, times: Floats, slack: float | Floats) -> tuple[Floats, Floats]:
        """The lowest and the highest value within `slack` of each time."""
        ends = [np.interp(times + shift, self.times, self.values) for shift in (-slack, slack)]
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

    def nearest(self, time: float, least: float, most: float) -> float | None:
        """The time nearest to `time` at which the wave is between two values."""
        start, end = self.values[:-1], self.values[1:]
        hits = np.flatnonzero((np.maximum(start, end) >= least) & (np.minimum(start, end) <= most))
        if not len(hits):
            return None
        rise = np.where(start[hits] == end[hits], np.nan, end[hits] - start[hits])
        shares = np.clip([(bound - start[hits]) / rise for bound in (least, most)], 0, 1)
        first, last = np.nan_to_num(shares.min(0), nan=0), np.nan_to_num(shares.max(0), nan=1)
        begins, lengths = self.times[hits], self.times[hits + 1] - self.times[hits]
        closest = np.clip(time, begins + first * lengths, begins + last * lengths)
        return float(closest[np.argmin(np.abs(closest - time))])


class Waves(dict[str, Wave]):
    """One run's outputs. `moments` has the time of each transition, under a key that the same
    transition has in the run of another part."""

    moments: Mapping[object, int]


class Stray(NamedTuple):
    """A stretch in which an output is outside its band: positions in that band's `times`."""

    time_ns: float
    signal: str
    first: int
    last: int


class Band:
    """One output's lowest and highest value over some parts, from `since_ns` to `until_ns`."""

    def __init__(self, observed: Observed, waves: list[Wave], since_ns: float, until_ns: float):
        self.observed = observed
        points, slack = observed.points, observed.slack_ns
        times = points.times
        if not points.step:
            # The verdict can change only beside a corner of the capture or of a band.
            corners = [np.unique(wave.times) for wave in waves]
            beside = [each + shift for each in corners for shift in (-slack - 1, slack + 1)]
            grid = np.linspace(since_ns, until_ns, _GRID).round()
            times = np.unique(np.concatenate([times - 0.25, times + 0.25, grid, *beside]))
        inside = (times >= max(since_ns, points.times[0])) & (
            times < min(until_ns, points.times[-1])
        )
        self.times = times[inside]
        self.least, self.most = observed.range_at(self.times)
        self.low, self.high = np.full(len(self.times), np.inf), np.full(len(self.times), -np.inf)
        for wave in waves:
            self.add(wave)

    def add(self, wave: Wave, until_ns: float = np.inf) -> None:
        span = slice(int(np.searchsorted(self.times, until_ns)))
        low, high = wave.around(self.times[span], self.observed.slack_ns)
        self.low[span] = np.minimum(self.low[span], low)
        self.high[span] = np.maximum(self.high[span], high)

    def blur(self, waves: list[Wave], starts: Floats, ends: Floats) -> None:
        """While a transition may come at any moment, so may whatever it does to the output."""
        slack = self.observed.slack_ns
        wide = ends - starts > 2 * slack
        starts, ends = starts[wide], ends[wide]
        if not self.observed.is_logic:
            # The circuit's answer comes as much earlier or later as the transition does.
            lags = np.outer(np.arange(_LAGS + 1), np.minimum((ends - starts) / 2, _LAG_NS))
            starts, ends = (starts + lags).ravel(), (ends + lags).ravel()
        ranges = np.array([wave.around((starts + ends) / 2, (ends - starts) / 2) for wave in waves])
        firsts, stops = (np.searchsorted(self.times, each) for each in (starts, ends))
        for first, stop, low, high in zip(
            firsts, stops, ranges[:, 0].min(axis=0), ranges[:, 1].max(axis=0), strict=True
        ):
            self.low[first:stop] = np.minimum(self.low[first:stop], low)
            self.high[first:stop] = np.maximum(self.high[first:stop], high)

    def outside(self) -> NDArray[np.bool_]:
        """Where the capture is outside the band by more than its noise explains."""
        points = self.observed.points
        reach = SIGMAS * points.noise
        outside = np.zeros(len(self.times), dtype=bool)
        for excess in (self.least - self.high, self.low - self.most):
            outside |= _lasting(excess > reach, _FEWEST_SAMPLES if points.step else 1)
            if points.step and reach and len(excess) > _MEAN_OF:
                # An offset smaller than the noise still shows in the mean.
                sums = np.cumsum(np.clip(excess, -reach, reach))
                means = (sums[_MEAN_OF:] - sums[:-_MEAN_OF]) / _MEAN_OF
                outside[_MEAN_OF // 2 : -_MEAN_OF // 2] |= means > reach / _MEAN_OF**0.5
        return outside

    def first_stray(self) -> Stray | None:
        outside = self.outside()
        if not outside.any():
            return None
        first = int(np.argmax(outside))
        last = first + int(np.argmin(np.append(outside[first:], False))) - 1
        return Stray(float(self.times[first]), self.observed.signal, first, last)


class Envelope:
    """The band of each captured output."""

    def __init__(
        self, observed: Iterable[Observed], runs: list[Waves], since_ns: float, until_ns: float
    ) -> None:
        self.bands = {
            each.signal: Band(each, [run[each.signal] for run in runs], since_ns, until_ns)
            for each in observed
        }
        spreads: dict[object, list[int]] = {}
        for run in runs:
            for key, time in run.moments.items():
                spreads.setdefault(key, []).append(time)
        spans = {(min(times), max(times)) for times in spreads.values()}
        starts, ends = np.array(sorted(spans), dtype=np.float64).reshape(-1, 2).T
        for signal, band in self.bands.items():
            band.blur([run[signal] for run in runs], starts, ends)

    def strays(self) -> list[Stray]:
        """Each output's first stray stretch, the earliest first."""
        return sorted(filter(None, (band.first_stray() for band in self.bands.values())))

    def holds_until(self) -> float:
        """The time of the first stray, or infinity."""
        return next((stray.time_ns for stray in self.strays()), np.inf)


def _lasting(flags: NDArray[np.bool_], count: int) -> NDArray[np.bool_]:
    """The flags that are among at least `count` in a row."""
    if count == 1 or not flags.any():
        return flags
    starts = np.convolve(flags, np.ones(count, dtype=int), "full")[count - 1 :] == count
    return np.convolve(starts, np.ones(count, dtype=int))[: len(flags)] > 0
