"""From noisy samples to what they stand for: levels, and straight lines.

Times here are nanoseconds from the start of the capture, held in floats.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from twin.captures.model import Capture, Channel, Floats

# The twin is cycle-averaged, so nothing finer than a switching period is compared.
_FINEST_NS = 1000.0
_MOST_SAMPLES = 200_000
_STAIR = 0.021  # of the largest value: a smaller change of a held channel is part of a ramp
_MOST_LINES = 5000
SIGMAS = 5.5  # so many that no sample of a large capture is expected beyond it


@dataclass(frozen=True)
class Samples:
    """An analog channel. `step` is its sample period, or 0 if its points are corners."""

    times: Floats
    values: Floats
    step: float = 0.0
    noise: float = 0.0


class Line(NamedTuple):
    start_ns: int
    start: float
    end_ns: int
    end: float


def nanoseconds(times: Floats, capture: Capture) -> Floats:
    return np.rint((times - capture.start) * 1e9)


def levels(channel: Channel, low: float, high: float) -> Channel:
    """The channel as logic. Between `low` and `high` it keeps its level, so noise makes no edges."""
    if channel.kind == "digital":
        return channel
    values = channel.values
    if is_zero_to_one(channel):
        low, high = 0.3, 0.7
    decided = (values <= low) | (values >= high) | np.isnan(values)
    times, values = channel.times[decided], values[decided]
    if not len(times):
        return Channel.digital(channel.name, channel.times[:1], np.array([np.nan]))
    result = Channel.digital(
        channel.name, times, np.where(np.isnan(values), np.nan, values >= high)
    )
    result.times[0] = channel.times[0]
    return result


def is_zero_to_one(channel: Channel) -> bool:
    """Whether a channel with no unit is logic that was resampled, or given noise."""
    _, highest = channel.extremes
    return not channel.unit and highest is not None and 0.7 < highest < 1.45


def samples(channel: Channel, capture: Capture) -> Samples:
    """The channel with straight lines between its points, and with its noise measured."""
    times, values = nanoseconds(channel.times, capture), channel.values
    if channel.held:
        times, values = _joined(times, values, round((capture.end - capture.start) * 1e9))
        return Samples(times, values, 0.0, _noise(channel.values, is_even=False))
    step = (times[-1] - times[0]) / max(len(times) - 1, 1)
    steps = np.diff(channel.times[:_MOST_SAMPLES]) * 1e9
    if len(steps) < 8 or not (steps.min() > 0.4 * step and steps.max() < 1.6 * step):
        return Samples(times, values, 0.0, _noise(values, is_even=False))
    size = max(int(_FINEST_NS / max(step, 1e-3)), -(-len(times) // _MOST_SAMPLES))
    size = max(min(size, len(times) // 8), 1)
    count = len(times) // size * size
    with np.errstate(invalid="ignore"):
        times, values = (each[:count].reshape(-1, size).mean(axis=1) for each in (times, values))
    return Samples(np.rint(times), values, step * size, _noise(values, is_even=True))


def _joined(times: Floats, values: Floats, end_ns: int) -> tuple[Floats, Floats]:
    """A held channel as corners: a large change is a step, and small ones join into a ramp."""
    times, values = np.append(times, end_ns), np.append(values, values[-1])
    gaps = np.diff(times)
    largest = np.abs(values[np.isfinite(values)]).max(initial=0)
    with np.errstate(invalid="ignore"):
        is_stair = np.abs(np.diff(values)) <= _STAIR * largest
    # A ramp's first stair follows a long flat stretch, and is as long as the next stair.
    climbing = np.where(is_stair, np.minimum(gaps, np.append(gaps[1:], 0)), 0)
    corners = np.column_stack([times[:-1], times[1:] - climbing]).ravel()
    return np.append(corners, end_ns), np.append(np.repeat(values[:-1], 2), values[-1])


def _noise(values: Floats, is_even: bool) -> float:
    """The standard deviation of the noise, from what a straight line leaves over."""
    values = values[np.isfinite(values)]
    if len(values) < 50:
        return 0.0
    slopes = np.diff(values)
    # Unevenly spaced points are a simulator's, unless they go up and down at random.
    if not is_even and np.mean(slopes[1:] * slopes[:-1] < 0) < 0.55:
        return 0.0
    rough = np.abs(np.diff(slopes))
    deviation = float(np.median(rough)) / 0.6745 / 6**0.5
    # A quiet scope flickers by one code, which a median does not see.
    flickers = np.abs(slopes[1:][(slopes[1:] == -slopes[:-1]) & (slopes[1:] != 0)])
    code = float(np.median(flickers)) if len(flickers) > len(values) / 100 else 0.0
    is_code = code < 0.05 * np.abs(values).max()
    return max(deviation, code / 3 if is_code else 0.0)


def straight_lines(piece: Samples) -> list[Line]:
    """Few lines that stay within the noise of the samples, which must all be known."""
    tolerance = 2e-4 * float(np.abs(piece.values).max())
    while (lines := _fit(piece, tolerance)) is None:
        tolerance = 3 * max(tolerance, piece.noise, 1e-9)
    for index in range(len(lines) - 1):
        this, following = lines[index : index + 2]
        # A step, however small, would send a spike of current into the output capacitor.
        if abs(following.start - this.end) <= tolerance + piece.noise:
            is_flat = this.start == this.end
            joint = this.end if is_flat else following.start
            if not is_flat or following.start != following.end:
                lines[index] = this._replace(end_ns=following.start_ns, end=joint)
                lines[index + 1] = following._replace(start=joint)
    return lines


def _fit(piece: Samples, tolerance: float) -> list[Line] | None:
    lines: list[Line] = []
    waiting = [(0, len(piece.times))]
    while waiting:
        first, stop = waiting.pop()
        part = replace(piece, times=piece.times[first:stop], values=piece.values[first:stop])
        if line := _line_through(part, tolerance):
            lines.append(line)
            if len(lines) > _MOST_LINES:
                return None
        else:
            corner = first + _corner(part)
            waiting += [(corner, stop), (first, corner)]
    return lines


def _line_through(part: Samples, tolerance: float) -> Line | None:
    times, values, count = part.times, part.values, len(part.times)
    offsets, mean = times - times.mean(), float(values.mean())
    spread = float(offsets @ offsets)
    slope = float(offsets @ values) / spread if spread else 0.0
    if abs(slope) * (times[-1] - times[0]) <= 12 * part.noise / count**0.5 + 1e-12:
        slope = 0.0
    left = values - mean - slope * offsets
    drift = np.abs(np.cumsum(left)).max() / count
    if count > 1 and np.abs(left).max() > tolerance + SIGMAS * part.noise:
        return None
    if count > 2 and drift > tolerance + 2.5 * part.noise / count**0.5:
        return None
    ends = (mean + slope * float(offsets[index]) for index in (0, -1))
    return Line(int(times[0]), next(ends), int(times[-1]), next(ends))


def _corner(part: Samples) -> int:
    """Where to split: where two lines leave the least over."""
    times = (part.times - part.times[0]) / max(part.times[-1] - part.times[0], 1)
    values = part.values - part.values.mean()

    def left_over(x: Floats, y: Floats) -> Floats:
        n, sx, sy = np.arange(1, len(x) + 1), np.cumsum(x), np.cumsum(y)
        xx, xy = np.cumsum(x * x) - sx * sx / n, np.cumsum(x * y) - sx * sy / n
        explained = np.divide(xy * xy, xx, out=np.zeros_like(xx), where=xx > 1e-18)
        return np.asarray(np.cumsum(y * y) - sy * sy / n - explained)

    cost = left_over(times, values)[:-1] + left_over(1 - times[::-1], values[::-1])[::-1][1:]
    # In a long train every split costs about the same; peeling its ends would take quadratic time.
    margin = len(cost) // 16 if len(cost) > 64 and cost.min() > 0.8 * cost.max() else 0
    return margin + int(np.argmin(cost[margin : len(cost) - margin])) + 1
