"""A piecewise-linear fit of an analog input: few segments, which stay within its noise."""

from typing import NamedTuple

import numpy as np

from twin.captures.model import Floats
from twin.replay.conditioning import NOISE_SIGMAS
from twin.series import Series

_MAX_SEGMENTS = 5000


class FitLine(NamedTuple):
    start_ns: int
    start: float
    end_ns: int
    end: float

    @property
    def slope(self) -> float:
        return (self.end - self.start) / max(self.end_ns - self.start_ns, 1)

    def at(self, time_ns: float) -> float:
        return self.start + self.slope * (time_ns - self.start_ns)


def fit_segments(samples: Series) -> list[FitLine]:
    """Fit samples that are all known. Between two segments that do not meet is a step."""
    tolerance = 2e-4 * float(np.abs(samples.values).max())
    while (segments := _fit(samples, tolerance)) is None:
        tolerance = 3 * max(tolerance, samples.noise, 1e-9)
    joined = segments[:1]
    for segment in segments[1:]:
        last = joined[-1]
        if not samples.period and segment.start_ns > last.end_ns:
            joined += [FitLine(last.end_ns, last.end, segment.start_ns, segment.start), segment]
        elif abs(segment.start - last.end) > tolerance + NOISE_SIGMAS * samples.noise:
            joined.append(segment)
        else:
            joined[-1:] = _join(last, segment)
    return _merge_collinear(joined, tolerance)


def _merge_collinear(segments: list[FitLine], tolerance: float) -> list[FitLine]:
    kept = segments[:1]
    for segment in segments[1:]:
        last = kept[-1]
        whole = last._replace(end_ns=segment.end_ns, end=segment.end)
        errors = (whole.at(last.end_ns) - last.end, whole.at(segment.start_ns) - segment.start)
        is_alike = abs(segment.slope - last.slope) <= 0.01 * abs(segment.slope)
        if is_alike and max(map(abs, errors)) <= tolerance / 10:
            kept[-1] = whole
        else:
            kept.append(segment)
    return kept


def _join(first: FitLine, second: FitLine) -> list[FitLine]:
    """A step, however small, would send a spike of current into the output capacitor."""
    if first.slope != second.slope:
        gap = second.at(first.end_ns) - first.end
        time = round(first.end_ns + gap / (first.slope - second.slope))
        if first.start_ns + first.end_ns < 2 * time < second.start_ns + second.end_ns:
            value = first.at(time) if second.slope else second.start
            return [first._replace(end_ns=time, end=value), FitLine(time, value, *second[2:])]
    if first.slope:
        return [first._replace(end_ns=second.start_ns, end=second.start), second]
    return [first, second._replace(start=first.end)]


def _fit(samples: Series, tolerance: float) -> list[FitLine] | None:
    """Split until every stretch fits one segment. None if that takes too many."""
    found: list[tuple[int, FitLine]] = []
    waiting = [(0, len(samples.times))]
    while waiting and len(found) <= _MAX_SEGMENTS:
        first, stop = waiting.pop()
        if not (segment := _fit_one(samples[first:stop], tolerance)):
            corner = first + _best_split(samples[first:stop])
            waiting += [(corner, stop), (first, corner)]
        elif found and (longer := _fit_one(samples[found[-1][0] : stop], tolerance)):
            found[-1] = (found[-1][0], longer)
        else:
            found.append((first, segment))
    return None if waiting else [segment for _, segment in found]


def _fit_one(samples: Series, tolerance: float) -> FitLine | None:
    times, values, count = samples.times, samples.values, len(samples.times)
    offsets, mean = times - times.mean(), float(values.mean())
    spread = float(offsets @ offsets)
    slope = float(offsets @ values) / spread if spread else 0.0
    if abs(slope) * (times[-1] - times[0]) <= 12 * samples.noise / count**0.5 + 1e-12:
        slope = 0.0
    residuals = values - mean - slope * offsets
    drift = np.abs(np.cumsum(residuals)).max() / count
    if count > 1 and np.abs(residuals).max() > tolerance + NOISE_SIGMAS * samples.noise:
        return None
    if count > 2 and drift > tolerance + 2.5 * samples.noise / count**0.5:
        return None
    ends = (mean + slope * float(offsets[index]) for index in (0, -1))
    return FitLine(int(times[0]), next(ends), int(times[-1]), next(ends))


def _best_split(samples: Series) -> int:
    """The index at which two least-squares lines leave the smallest error."""
    times = (samples.times - samples.times[0]) / max(samples.times[-1] - samples.times[0], 1)
    values = samples.values - samples.values.mean()

    def squared_error(x: Floats, y: Floats) -> Floats:
        n, sx, sy = np.arange(1, len(x) + 1), np.cumsum(x), np.cumsum(y)
        xx, xy = np.cumsum(x * x) - sx * sx / n, np.cumsum(x * y) - sx * sy / n
        explained = np.divide(xy * xy, xx, out=np.zeros_like(xx), where=xx > 1e-18)
        return np.asarray(np.cumsum(y * y) - sy * sy / n - explained)

    cost = (
        squared_error(times, values)[:-1] + squared_error(1 - times[::-1], values[::-1])[::-1][1:]
    )
    # In a pulse train all splits cost about the same, and those near an end take quadratic time.
    margin = len(cost) // 16 if len(cost) > 64 and cost.min() > 0.8 * cost.max() else 0
    return margin + int(np.argmin(cost[margin : len(cost) - margin])) + 1
