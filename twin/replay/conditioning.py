"""From noisy samples to what they stand for: levels, or a waveform and its noise.

Times here are nanoseconds from the start of the capture, held in floats.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twin.captures.model import Capture, Channel, Floats

# The twin is cycle-averaged, so nothing finer than a switching period is compared.
_FINEST_NS = 1000.0
_MAX_SAMPLES = 200_000
_STAIR = 0.021  # of the largest value: a smaller change of a held channel is part of a ramp
SIGMAS = 5.5  # so many that no sample of a large capture is expected beyond it


@dataclass(frozen=True)
class Samples:
    """An analog channel. `step` is its sample period, or 0 if its points are corners."""

    times: Floats
    values: Floats
    step: float = 0.0
    noise: float = 0.0


def nanoseconds(times: Floats, capture: Capture) -> Floats:
    return np.rint((times - capture.start) * 1e9)


def levels(channel: Channel, low: float, high: float) -> Channel:
    """The channel as logic. Between the thresholds it keeps its level, so noise makes no edges."""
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
    steps = np.diff(channel.times[:_MAX_SAMPLES]) * 1e9
    if len(steps) < 8 or not (steps.min() > 0.4 * step and steps.max() < 1.6 * step):
        return Samples(times, values, 0.0, _noise(values, is_even=False))
    size = max(int(_FINEST_NS / max(step, 1e-3)), -(-len(times) // _MAX_SAMPLES))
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
    with np.errstate(all="ignore"):
        rises = np.abs(np.diff(values))
        is_stair = (rises > 0) & (rises <= _STAIR * largest)
        slopes = np.where(is_stair, rises / gaps, np.inf)
        # A ramp's first stair follows a flat stretch, and is as steep as the stair after it.
        beside = np.minimum(np.append(np.inf, slopes[:-1]), np.append(slopes[1:], np.inf))
        climbing = np.where(is_stair, np.rint(rises / beside), 0)
    climbing = np.where(climbing > gaps / 2, gaps, climbing)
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
