"""One implicit step of a capacitor whose net current never rises with its voltage."""

from collections.abc import Callable

_MAX_VOLTS = 1e4
_PROBE_VOLTS = 1e-6
_VOLTS_TOLERANCE = 1e-10
_GENTLE_SHARE = 0.05
_MAX_TRIES = 200


def step_voltage(
    volts: float,
    net_current: float,
    net_current_at_end: Callable[[float], float],
    volts_per_amp: float,
) -> float:
    """The voltage after a step, given the current now and that at the end for any voltage.

    It is the trapezoidal rule on a gentle slope. On a steep one the weight moves to the end of
    the step, just so far that a linear circuit lands on its final value and does not ring.
    """
    net_at_start_volts = net_current_at_end(volts)
    # Most steps are gentle enough for one secant step from the explicit answer.
    move = volts_per_amp * (net_current + net_at_start_volts) / 2
    if abs(move) < _GENTLE_SHARE * volts:
        change = volts_per_amp * (net_current_at_end(volts + move) - net_at_start_volts) / 2
        if abs(change) <= _GENTLE_SHARE * abs(move):
            return volts + move * move / (move - change) if move else volts
    rises = net_current + net_at_start_volts > 0 or volts < _PROBE_VOLTS
    probe = _PROBE_VOLTS if rises else -_PROBE_VOLTS
    conductance = (net_at_start_volts - net_current_at_end(volts + probe)) / probe
    stiffness = max(conductance, 0.0) * volts_per_amp
    weight = 1 - 1 / stiffness if stiffness > 2 else 0.5
    explicit_part = volts + volts_per_amp * (1 - weight) * net_current

    def residual(guess: float, current: float) -> float:
        return guess - explicit_part - volts_per_amp * weight * current

    last, last_residual = volts, residual(volts, net_at_start_volts)
    low, high = sorted((volts, min(max(volts - last_residual, 0.0), _MAX_VOLTS)))
    slope = 1 + weight * stiffness
    for attempt in range(_MAX_TRIES):
        guess = last - last_residual / slope
        if (abs(guess - last) < _VOLTS_TOLERANCE and attempt) or high - low < _VOLTS_TOLERANCE:
            return min(max(guess, low), high)
        # The secant method is slow across a kink, so every third late try halves the bracket.
        if not low <= guess <= high or (attempt > 3 and attempt % 3 == 0):
            guess = (low + high) / 2
        guess_residual = residual(guess, net_current_at_end(guess))
        if guess_residual > 0:
            high = guess
        else:
            low = guess
        if guess != last:
            slope = max((guess_residual - last_residual) / (guess - last), 1.0)
        last, last_residual = guess, guess_residual
    return last
