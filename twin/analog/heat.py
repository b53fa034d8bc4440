"""The die's temperature: one lag behind `TA + RθJA × P`."""

import math

TIME_CONSTANT = 0.2
_SETTLED = 1e-3
_CHORD_ERROR = 0.03


def warmed(temperature: float, goal: float, later_goal: float, seconds: float) -> float:
    """The temperature after `seconds`, in which the goal moves in a line to `later_goal`."""
    if seconds <= 0:
        return temperature
    elapsed = seconds / TIME_CONSTANT
    share = -math.expm1(-elapsed)
    result = temperature + (goal - temperature) * share
    result += (later_goal - goal) * (1 - share / elapsed)
    return later_goal if elapsed > 1 and abs(result - later_goal) < _SETTLED else result


def straight_for(temperature: float, goal: float) -> float:
    """For how many seconds a straight line can stand for the lag."""
    gap = abs(goal - temperature)
    if gap < 1e-9:
        return math.inf
    return TIME_CONSTANT * min(math.sqrt(8 * _CHORD_ERROR / gap), 10)
