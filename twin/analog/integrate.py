"""One implicit step of a capacitor whose net current never rises with its voltage."""

from collections.abc import Callable

_HIGHEST = 1e4
_NUDGE = 1e-6
_CLOSE_ENOUGH = 1e-10
_MAX_TRIES = 200


def step_voltage(
    volts: float, net: float, later_net: Callable[[float], float], volts_per_amp: float
) -> float:
    """The voltage after a step. `net` is the current now; `later_net(v)` is that at the end.

    It is the trapezoidal rule on a gentle slope. On a steep one the weight moves to the end of
    the step, just so far that a linear circuit lands on its final value and does not ring.
    """
    unmoved = later_net(volts)
    nudge = _NUDGE if net + unmoved > 0 or volts < _NUDGE else -_NUDGE
    stiffness = max((unmoved - later_net(volts + nudge)) / nudge, 0.0) * volts_per_amp
    weight = 1 - 1 / stiffness if stiffness > 2 else 0.5
    coasted = volts + volts_per_amp * (1 - weight) * net

    def excess(guess: float, current: float) -> float:
        return guess - coasted - volts_per_amp * weight * current

    last, last_excess = volts, excess(volts, unmoved)
    low, high = sorted((volts, min(max(volts - last_excess, 0.0), _HIGHEST)))
    slope = 1 + weight * stiffness
    for attempt in range(_MAX_TRIES):
        guess = last - last_excess / slope
        if (abs(guess - last) < _CLOSE_ENOUGH and attempt) or high - low < _CLOSE_ENOUGH:
            return min(max(guess, low), high)
        # Secants can crawl along a bend, so every third late try halves the bracket.
        if not low <= guess <= high or (attempt > 3 and attempt % 3 == 0):
            guess = (low + high) / 2
        guess_excess = excess(guess, later_net(guess))
        if guess_excess > 0:
            high = guess
        else:
            low = guess
        if guess != last:
            slope = max((guess_excess - last_excess) / (guess - last), 1.0)
        last, last_excess = guess, guess_excess
    return last
