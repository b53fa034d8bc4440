"""The die's temperature: a first-order lag behind `TA + RθJA × P`."""

import math

TIME_CONSTANT = 0.2
ROOM = 25.0  # °C
ALWAYS_STRAIGHT_NS = 100_000  # for this long, even a swing of 400 °C stays near its chord
_CHORD_ERROR = 0.03


def temperature_after(
    temperature: float, final: float, later_final: float, seconds: float
) -> float:
    """The temperature after `seconds`, in which its final value moves linearly to `later_final`."""
    if seconds <= 0:
        return temperature
    elapsed = seconds / TIME_CONSTANT
    share = -math.expm1(-elapsed)
    result = temperature + (final - temperature) * share
    return result + (later_final - final) * (1 - share / elapsed)


def linear_for(temperature: float, final: float, slope: float) -> float:
    """For how many seconds a straight line is close enough, while `final` moves at `slope`."""
    gap = abs(final - temperature - slope * TIME_CONSTANT)
    if gap < 1e-9:
        return math.inf
    return TIME_CONSTANT * min(math.sqrt(8 * _CHORD_ERROR / gap), 10)
