"""The envelope of the outputs of a set of parts, and where the capture lies outside it.

Each output has two bands. The inner one is what the twin does. The outer one adds the latitude that
the datasheet leaves, and only an excursion from that one counts against the chip.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from twin.captures.model import Floats, Mask
from twin.replay.conditioning import NOISE_SIGMAS
from twin.replay.latitude import Latitude, cover
from twin.replay.outputs import CapturedOutput
from twin.replay.simulator import Response
from twin.series import Series

_GRID_POINTS = 1000
_MIN_SAMPLES = 3
_MEAN_SAMPLES = 100
_LEAST_MISFIT = 0.005
_LAGS, _LAG_NS = 5, 20_000


class Excursion(NamedTuple):
    """A stretch in which an output is outside its band. `first` and `last` index its `times`."""

    time_ns: float
    signal: str
    first: int
    last: int


class OutputBand:
    """One output's lowest and highest value over some parts, from `since_ns` to `until_ns`."""

    def __init__(
        self, captured: CapturedOutput, simulated: list[Series], since_ns: float, until_ns: float
    ):
        self.captured = captured
        series, slack = captured.series, captured.slack_ns
        times = series.times
        if not series.period:
            # The verdict can change only beside a corner of the capture or of a band.
            corners = [np.unique(each.times) for each in simulated]
            beside = [each + shift for each in corners for shift in (-slack - 1, slack + 1)]
            grid = np.linspace(since_ns, until_ns, _GRID_POINTS).round()
            times = np.unique(np.concatenate([times - 0.25, times + 0.25, grid, *beside]))
        start, end = max(since_ns, series.times[0]), min(until_ns, series.times[-1])
        self.times = times[(times >= start) & (times < end)]
        self.captured_low, self.captured_high = captured.range_at(self.times)
        self.low, self.high = np.full(len(self.times), np.inf), np.full(len(self.times), -np.inf)
        self.latitude = Latitude(self.times, captured)
        for each in simulated:
            self.add(each)

    @property
    def outer(self) -> tuple[Floats, Floats]:
        """The band with the datasheet's latitude."""
        return self.latitude.around(self.low, self.high, self.captured_high)

    def add(self, series: Series, until_ns: float = np.inf) -> None:
        span = slice(int(np.searchsorted(self.times, until_ns)))
        low, high = series.range_around(self.times[span], self.captured.slack_ns)
        self.low[span] = np.minimum(self.low[span], low)
        self.high[span] = np.maximum(self.high[span], high)

    def cover_transitions(self, simulated: list[Series], starts: Floats, ends: Floats) -> None:
        """A transition may take effect anywhere between its earliest and its latest time."""
        slack = self.captured.slack_ns
        wide = ends - starts > 2 * slack
        starts, ends = starts[wide], ends[wide]
        if not self.captured.is_logic:
            # The circuit's response comes as much earlier or later as the transition does.
            lags = np.outer(np.arange(_LAGS + 1), np.minimum((ends - starts) / 2, _LAG_NS))
            starts, ends = (starts + lags).ravel(), (ends + lags).ravel()
        middles, radii = (starts + ends) / 2, (ends - starts) / 2
        ranges = np.array([each.range_around(middles, radii) for each in simulated])
        lows, highs = ranges[:, 0].min(axis=0), ranges[:, 1].max(axis=0)
        cover(self.times, (self.low, self.high), (starts, ends), (lows, highs))

    def excess(self, inner: bool = False) -> Floats:
        """How far the capture is outside the band at each time; negative inside."""
        low, high = (self.low, self.high) if inner else self.outer
        return np.asarray(np.maximum(self.captured_low - high, low - self.captured_high))

    def outside(self, inner: bool = False) -> Mask:
        """Where the capture is outside the band by more than its noise explains."""
        series = self.captured.series
        low, high = (self.low, self.high) if inner else self.outer
        margin = NOISE_SIGMAS * series.noise
        outside = np.zeros(len(self.times), dtype=bool)
        for excess in (self.captured_low - high, low - self.captured_high):
            plain = _lasting(excess > margin, _MIN_SAMPLES if series.period else 1)
            outside |= plain
            if series.period and margin and len(excess) > _MEAN_SAMPLES:
                # An offset smaller than the noise still shows in the mean.
                sums = np.cumsum(np.where(plain, 0, np.clip(excess, -margin, margin)))
                means = (sums[_MEAN_SAMPLES:] - sums[:-_MEAN_SAMPLES]) / _MEAN_SAMPLES
                outside[_MEAN_SAMPLES // 2 : -_MEAN_SAMPLES // 2] |= (
                    means > margin / _MEAN_SAMPLES**0.5
                )
        return outside

    def excursions(self, inner: bool = False) -> list[Excursion]:
        """The stretches outside the band, in order."""
        edges = np.flatnonzero(np.diff(self.outside(inner), prepend=False, append=False))
        return [
            Excursion(float(self.times[first]), self.captured.signal, first, stop - 1)
            for first, stop in edges.reshape(-1, 2).tolist()
        ]

    @property
    def durations(self) -> Floats:
        """How long each of `times` stands for, in nanoseconds."""
        return np.gradient(self.times) if len(self.times) > 1 else np.ones(len(self.times))

    def misfit(self, inner: bool = False) -> float:
        """The area outside the band, in nanoseconds at the signal's full size."""
        excess = np.clip(self.excess(inner) / self.captured.size, 0, 1) + _LEAST_MISFIT
        return float((excess * self.durations)[self.outside(inner)].sum())


class Envelope:
    """The band of each captured output, between two times in nanoseconds."""

    def __init__(
        self, captured: Iterable[CapturedOutput], runs: list[Response], since: float, until: float
    ) -> None:
        spreads: dict[object, list[int]] = {}
        for run in runs:
            for key, time in run.transition_times.items():
                spreads.setdefault(key, []).append(time)
        spans = {(min(times), max(times)) for times in spreads.values()}
        starts, ends = np.array(sorted(spans), dtype=np.float64).reshape(-1, 2).T
        self.bands: dict[str, OutputBand] = {}
        for each in captured:
            simulated = [run.outputs[each.signal] for run in runs]
            band = self.bands[each.signal] = OutputBand(each, simulated, since, until)
            band.cover_transitions(simulated, starts, ends)
            for run in runs:
                band.latitude.add(run.outputs, run.reactions, run.regulation_volts)

    def excursions(self, inner: bool = False) -> list[Excursion]:
        """Each output's first excursion, the earliest first."""
        return sorted(each for band in self.bands.values() for each in band.excursions(inner)[:1])

    def misfit(self, inner: bool = False) -> float:
        """The area outside all bands."""
        return sum(band.misfit(inner) for band in self.bands.values())

    def fits_until(self) -> float:
        """The time of the first excursion, or infinity."""
        return next((excursion.time_ns for excursion in self.excursions()), np.inf)


def _lasting(flags: Mask, count: int) -> Mask:
    """The flags that are among at least `count` in a row."""
    if count == 1 or not flags.any():
        return flags
    starts = np.convolve(flags, np.ones(count, dtype=int), "full")[count - 1 :] == count
    return np.convolve(starts, np.ones(count, dtype=int))[: len(flags)] > 0
