"""One step of the fit: the fewest and smallest changes that would close the gaps.

Signals are compared by their means over bins of time. A misplaced edge lies whole in one bin, so
the gap there grows in proportion to the error, as a wrong level's does.
"""

from collections.abc import Mapping

import numpy as np

from twin.captures.model import Floats, Mask
from twin.replay.envelope import Envelope, OutputBand
from twin.series import Series

_BINS = 60
_MAX_EXCURSIONS = 200
_EDGE_SHARE = 0.15  # of a signal's size: a larger gap is an edge out of place
_POWERS = (1.0,) * 10 + (1.5,) * 14  # over 1, the larger of two like causes takes all
_NEGLIGIBLE = 0.2


class Bins:
    """The gap between the capture and one run, and the weight of each bin."""

    def __init__(self, envelope: Envelope, outputs: Mapping[str, Series]) -> None:
        self._bins = [
            _SignalBins(band, outputs[name])
            for name, band in envelope.bands.items()
            if len(band.times) > 1
        ]
        self.weights = np.concatenate([each.weights for each in self._bins])
        self._means = self._means_of(outputs)
        wanted = np.concatenate([each.captured for each in self._bins])
        self.gaps = (wanted - self._means) * self.weights

    def change(self, outputs: Mapping[str, Series]) -> Floats:
        """How much of the gaps another run closes."""
        return (self._means_of(outputs) - self._means) * self.weights

    def _means_of(self, outputs: Mapping[str, Series]) -> Floats:
        return np.concatenate([each.means(outputs[each.signal]) for each in self._bins])


class _SignalBins:
    def __init__(self, band: OutputBand, simulated: Series) -> None:
        captured, times = band.captured, band.times
        self.signal, self._bounds = captured.signal, captured.logic_bounds
        self.edges = edges = _edges(band)
        lengths, own = np.diff(edges), self._as_probed(simulated)
        values = captured.series.resample(times)
        seen = Series(times, np.where(np.isfinite(values), values, own.resample(times)))
        self.captured = _means(seen, edges)
        means = self.means(simulated)
        gaps = np.abs(self.captured - means)

        def share(flags: Mask) -> Floats:
            return _means(Series(times, flags.astype(np.float64)), edges)

        travel = np.append(0, np.cumsum(np.abs(np.diff(own.values))))
        moved = np.diff(np.interp(edges, own.times, travel))
        error = (captured.floor + captured.tolerance * np.abs(means)) / 3
        error += captured.series.noise * np.sqrt(captured.series.period / lengths)
        error += (moved + 1e-3 * own.values.max()) * captured.slack_ns / 2 / lengths + 1e-9
        low, high = band.outer
        is_free = share(high - low > 1.5 * (band.high - band.low) + 2 * captured.floor) > 0.5
        # Where only our model's shape is at odds with the capture, no figure should bend to it.
        is_demanded = share(band.outside()) > 0
        lenient = np.maximum(error * np.where(is_free, 3, 1), gaps / np.where(is_free, 2, 5))
        self.weights = 1 / np.where(is_demanded, np.maximum(error, gaps / 12), lenient)

    def means(self, series: Series) -> Floats:
        return _means(self._as_probed(series), self.edges)

    def _as_probed(self, series: Series) -> Series:
        if not self._bounds:
            return series
        return Series(series.times, (series.values > np.mean(self._bounds)).astype(np.float64))


def _edges(band: OutputBand) -> Floats:
    """Even bins, and one around each excursion."""
    times, excess = band.times, band.excess(inner=True) / band.captured.size
    even = np.linspace(times[0], times[-1], _BINS + 1)
    found = band.excursions(inner=True)[:_MAX_EXCURSIONS]
    starts, ends = (times[[each[end] for each in found]] for end in (2, 3))
    margins = 2 * band.captured.slack_ns + 0.3 * (ends - starts)
    between = (ends[:-1] + starts[1:]) / 2
    starts = np.maximum(starts - margins, np.append(times[0], between)[: len(found)])
    ends = np.minimum(ends + margins, np.append(between, times[-1])[: len(found)])
    for each, start, end in zip(found, starts, ends, strict=True):
        if excess[each.first : each.last + 1].max() > _EDGE_SHARE:
            even = even[(even <= start) | (even >= end)]
    return np.unique(np.concatenate([even, starts, ends]).round())


def _means(series: Series, edges: Floats) -> Floats:
    times, values = series.times, series.values
    areas = np.append(0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))
    last = np.clip(np.searchsorted(times, edges, "right") - 1, 0, len(times) - 1)
    rest = (edges - times[last]) * (values[last] + series.resample(edges)) / 2
    return np.asarray(np.diff(areas[last] + rest) / np.diff(edges))


def solve(
    slopes: Floats, gaps: Floats, start: Floats, bounds: tuple[Floats, Floats], prices: Floats
) -> tuple[Floats, float]:
    """The x within `bounds` that minimises |slopes (x - start) - gaps|² / 2 + prices·|x|.

    Also that minimum. The price leaves most of x at 0, so that few causes are named.
    """
    live = np.flatnonzero(np.abs(slopes).max(axis=0, initial=0) > 1e-6)
    used, x = slopes[:, live], start.copy()
    gram, pull = used.T @ used, used.T @ (gaps + used @ start[live])
    low, high, found = bounds[0][live], bounds[1][live], np.ones(len(live))
    for power in _POWERS:
        # A price on |x| is a price on x² that is divided by the last |x|.
        ridge = np.diag(prices[live] / (np.abs(found) ** power + 1e-6))
        found = _bounded(gram + ridge, pull, low, high)
    is_negligible = np.abs(found) * (1 + np.sqrt(np.diag(gram))) < _NEGLIGIBLE
    x[live] = np.where(is_negligible & (low <= 0) & (high >= 0), 0, found)
    rest = slopes @ (x - start) - gaps
    return x, float(rest @ rest / 2 + prices @ np.abs(x))


def _bounded(matrix: Floats, pull: Floats, low: Floats, high: Floats) -> Floats:
    """Solve, and hold the x that is furthest out at its bound, until none is out."""
    x, free = np.zeros(len(pull)), np.ones(len(pull), dtype=bool)
    while free.any():
        rest = pull[free] - matrix[np.ix_(free, ~free)] @ x[~free]
        x[free] = np.linalg.solve(matrix[np.ix_(free, free)], rest)
        out = np.where(free, np.maximum(low - x, x - high), 0)
        if not out.max() > 0:
            break
        worst = int(np.argmax(out))
        x[worst], free[worst] = min(max(x[worst], low[worst]), high[worst]), False
    return x
