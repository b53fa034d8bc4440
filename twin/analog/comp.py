"""The error amplifier and its COMP network, while VOUT is away from its target.

The amplifier is taken as saturated there, so COMP moves in a straight line.
"""

import math
from typing import NamedTuple

from twin.analog.hardware import Components, Drive


class CompSlew(NamedTuple):
    """COMP from one instant on. `step` is the drop across the series resistor."""

    parts: Components
    limit: float
    charge: float
    rate: float
    step: float

    def after(self, seconds: float) -> tuple[float, float, float]:
        """The capacitor's voltage, the pin's, and the peak current that the pin commands."""
        parts = self.parts
        if parts.comp_capacitance <= 0:
            return 0.0, 0.0, self.limit
        charge = _within(self.charge + self.rate * seconds, parts.comp_ceiling)
        pin = _within(charge + self.step, parts.comp_ceiling)
        return charge, pin, _within((pin - parts.comp_offset) * parts.comp_gain, self.limit)

    def linear_for(self) -> float:
        """The seconds until the pin, the command or the capacitor meets a bound."""
        if not self.rate:
            return math.inf
        parts = self.parts
        at_limit = pin_for(parts, self.limit)
        bends = [
            level - self.step for level in (0, parts.comp_offset, at_limit, parts.comp_ceiling)
        ]
        times = [(level - self.charge) / self.rate for level in (*bends, 0, parts.comp_ceiling)]
        return min((time for time in times if time > 1e-12), default=math.inf)


def _within(value: float, ceiling: float) -> float:
    """From 0 to `ceiling`. On a PWM edge's path, `min` and `max` cost several times as much."""
    return 0.0 if value < 0 else value if value < ceiling else ceiling


def slew(parts: Components, drive: Drive, charge: float, direction: int) -> CompSlew:
    """How COMP moves: up (1), down (-1) or not at all."""
    if not drive.comp_runs:
        direction = 0
    limit = drive.switch_limit
    if drive.comp_reset or parts.comp_capacitance <= 0:
        return CompSlew(parts, limit, 0.0, 0.0, 0.0)
    current = parts.comp_source if direction > 0 else parts.comp_sink * direction
    at_end = charge >= parts.comp_ceiling - 1e-9 if direction > 0 else charge <= 1e-9
    rate = 0.0 if at_end else current / parts.comp_capacitance
    return CompSlew(parts, limit, charge, rate, current * parts.comp_resistance)


def pin_for(parts: Components, peak: float) -> float:
    """The COMP voltage that commands a peak current."""
    if parts.comp_gain <= 0:
        return 0.0
    return min(parts.comp_offset + peak / parts.comp_gain, parts.comp_ceiling)


def quarter_period(parts: Components, supply: float, vout: float) -> float:
    """The seconds in which the two capacitors, COMP's and the output's, work off a small error.

    It is 0 if the chart gives no gain for its amplifier.
    """
    gain = parts.comp_transconductance * parts.comp_gain
    if gain <= 0 or not 0 < supply < vout:
        return 0.0
    farads_squared = parts.comp_capacitance * parts.output_capacitance
    return math.pi / 2 * math.sqrt(farads_squared * vout / (gain * supply))
