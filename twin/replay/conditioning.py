"""Signal conditioning: a channel's noisy samples as logic levels, or as a series and its noise.

A channel's times are in seconds. A series counts nanoseconds from the capture's first sample.
"""

import numpy as np

from twin.captures.model import FLOATING, Capture, Channel, Floats
from twin.series import Series

# The twin is cycle-averaged, so nothing finer than a switching period is compared.
_FINEST_NS = 1000.0
_MAX_SAMPLES = 200_000
_MAX_STAIR = 0.021  # of the largest value: a smaller change of a held channel is part of a ramp
NOISE_SIGMAS = 5.5  # so many that no sample of a large capture is expected beyond it


def nanoseconds(times: Floats, capture: Capture) -> Floats:
    return np.rint((times - capture.start) * 1e9)


def digitize(channel: Channel, low: float, high: float) -> Channel:
    """The channel as logic. Between the thresholds it keeps its level, so noise makes no edges."""
    if channel.kind == "digital":
        return channel
    values = channel.values
    if _is_zero_to_one(channel):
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


def _is_zero_to_one(channel: Channel) -> bool:
    """Whether a channel with no unit is logic that was resampled, or given noise."""
    _, highest = channel.extremes
    return not channel.unit and highest is not None and 0.7 < highest < 1.45


def digital_series(channel: Channel, capture: Capture) -> Series:
    """A digital channel as steps. An open-drain output that floats is pulled up."""
    times = np.repeat(nanoseconds(channel.times, capture), 2)[1:]
    values = np.where(channel.values == FLOATING, 1.0, channel.values)
    return Series(np.append(times, capture.duration_ns), np.repeat(values, 2))


def analog_series(channel: Channel, capture: Capture) -> Series:
    """An analog channel with its noise measured. Dense samples are averaged in blocks."""
    times, values = nanoseconds(channel.times, capture), channel.values
    if channel.held:
        times, values = _held_corners(times, values, capture.duration_ns)
        return Series(times, values, noise=_noise(channel.values, is_even=False))
    step = (times[-1] - times[0]) / max(len(times) - 1, 1)
    steps = np.diff(channel.times[:_MAX_SAMPLES]) * 1e9
    if len(steps) < 8 or not (steps.min() > 0.4 * step and steps.max() < 1.6 * step):
        return Series(times, values, noise=_noise(values, is_even=False))
    size = max(int(_FINEST_NS / max(step, 1e-3)), -(-len(times) // _MAX_SAMPLES))
    size = max(min(size, len(times) // 8), 1)
    count = len(times) // size * size
    with np.errstate(invalid="ignore"):
        times, values = (each[:count].reshape(-1, size).mean(axis=1) for each in (times, values))
    return Series(np.rint(times), values, period=step * size, noise=_noise(values, is_even=True))


def _held_corners(times: Floats, values: Floats, end_ns: int) -> tuple[Floats, Floats]:
    """A held channel as corners: a large change is a step, and small ones join into a ramp."""
    times, values = np.append(times, end_ns), np.append(values, values[-1])
    gaps = np.diff(times)
    largest = np.abs(values[np.isfinite(values)]).max(initial=0)
    with np.errstate(all="ignore"):
        rises = np.abs(np.diff(values))
        is_stair = (rises > 0) & (rises <= _MAX_STAIR * largest)
        slopes = np.where(is_stair, rises / gaps, np.inf)
        # A ramp's first stair follows a flat stretch, and is as steep as the stair after it.
        beside = np.minimum(np.append(np.inf, slopes[:-1]), np.append(slopes[1:], np.inf))
        climbing = np.where(is_stair, np.rint(rises / beside), 0)
    climbing = np.where(climbing > gaps / 2, gaps, climbing)
    corners = np.column_stack([times[:-1], times[1:] - climbing]).ravel()
    return np.append(corners, end_ns), np.append(np.repeat(values[:-1], 2), values[-1])


def _noise(values: Floats, is_even: bool) -> float:
    """The standard deviation of the noise, estimated from second differences."""
    values = values[np.isfinite(values)]
    if len(values) < 50:
        return 0.0
    slopes = np.diff(values)
    # Unevenly spaced points are a simulator's, unless they go up and down at random.
    if not is_even and np.mean(slopes[1:] * slopes[:-1] < 0) < 0.55:
        return 0.0
    # Of normal noise, the median size is 0.6745 sigma; a second difference has 6x the variance.
    deviation = float(np.median(np.abs(np.diff(slopes)))) / 0.6745 / 6**0.5
    # A quiet scope flickers by one ADC code, which a median does not see.
    flickers = np.abs(slopes[1:][(slopes[1:] == -slopes[:-1]) & (slopes[1:] != 0)])
    code = float(np.median(flickers)) if len(flickers) > len(values) / 100 else 0.0
    is_code = code < 0.05 * np.abs(values).max()
    return max(deviation, code / 3 if is_code else 0.0)
