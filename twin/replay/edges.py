"""The slow edges of an open-drain output, which are the pull-up's and not the chip's."""

import numpy as np

from twin.captures.model import Channel, Floats

MAX_RISE_SECONDS = 200e-6  # the time constant of 100 kΩ and 2 nF
_MAX_FALL_SECONDS = 20e-3  # with the rail that it is pulled up to
_LEFT_RAIL = 0.1  # of the swing


def rails(channel: Channel, levels: Channel) -> tuple[float, float] | None:
    """The usual voltage when low and when high, if the channel is ever high."""
    held = levels.values[np.maximum(np.searchsorted(levels.times, channel.times, "right") - 1, 0)]
    low, high = (channel.values[held == level] for level in (0, 1))
    if not len(high):
        return None
    return float(np.median(low)) if len(low) else 0.0, float(np.percentile(high, 75))


def with_slow_edges_unknown(channel: Channel, levels: Channel) -> Channel:
    """`levels`, but unknown from when the voltage leaves a rail until it passes the threshold."""
    if not (ends := rails(channel, levels)) or len(levels.times) < 2:
        return levels
    share = (channel.values - ends[0]) / (ends[1] - ends[0])
    times, values = levels.times.tolist(), levels.values.tolist()
    for rises, longest in ((True, 2 * MAX_RISE_SECONDS), (False, _MAX_FALL_SECONDS)):
        at_rail = np.flatnonzero(share <= _LEFT_RAIL if rises else share >= 1 - _LEFT_RAIL)
        changes = np.flatnonzero(np.diff(levels.values) == (1 if rises else -1))
        before = np.searchsorted(at_rail, np.searchsorted(channel.times, levels.times[changes + 1]))
        changes, before = changes[before > 0], before[before > 0]
        left = channel.times[at_rail[before - 1] + 1]
        took = levels.times[changes + 1] - left
        slow = left[(took > 0) & (took <= longest) & (left > levels.times[changes])]
        times, values = [*times, *slow], [*values, *[np.nan] * len(slow)]
    order = np.argsort(times, kind="stable")
    return Channel.digital(levels.name, np.array(times)[order], np.array(values)[order])


def rise_time_constant(channel: Channel, levels: Channel) -> float | None:
    """The RC of the rising edges in seconds, if the samples resolve it."""
    if not (ends := rails(channel, levels)):
        return None
    rest = 1 - (channel.values - ends[0]) / (ends[1] - ends[0])
    rises = levels.times[1:][np.diff(levels.values) == 1]
    found = [_decay(channel.times, rest, at) for at in np.searchsorted(channel.times, rises[:50])]
    known = [each for each in found if each]
    return float(np.median(known)) if known else None


def _decay(times: Floats, rest: Floats, at: int) -> float | None:
    """What is left of the swing falls as an exponential, so its logarithm is a line."""
    first, stop = at, at
    while first > 0 and rest[first] < rest[first - 1] + 0.03 < 1 - _LEFT_RAIL:
        first -= 1
    while stop < len(rest) and 0.06 < rest[stop] < 1 - _LEFT_RAIL:
        stop += 1
    points = first + np.flatnonzero(rest[first:stop] > 0)
    if len(points) < 2 or times[points[-1]] == times[first]:
        return None
    slope = np.polyfit(times[points] - times[first], np.log(rest[points]), 1)[0]
    return float(-1 / slope) if slope < 0 else None
