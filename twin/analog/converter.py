"""The switching cycle of a boost or SEPIC, averaged.

`off_voltage` is the switch node's voltage while the switch is off, and `inductor` the mean current
that the switch and the diode take in turn (in a SEPIC, that of both windings).
"""

import math

from twin.analog.hardware import Components

_MAX_LOSS = 0.7
_MIN_OHMS = 1e-6


def slope_ramp(parts: Components, supply: float) -> float:
    """The amperes that slope compensation takes from the command in a whole cycle."""
    return max(parts.slope_floor, min(parts.slope_ceiling, parts.slope_per_volt * supply))


class Cycle:
    """One cycle between two voltages. `ripple` is peak to peak, in continuous conduction."""

    __slots__ = ("converter", "discontinuous", "net_supply", "off_voltage", "ripple", "supply")

    def __init__(self, converter: "Converter", supply: float, off_voltage: float) -> None:
        self.converter, self.supply, self.off_voltage = converter, supply, off_voltage
        # What switching loses for each ampere counts as a drop in the supply.
        lost = converter.switching_share * off_voltage
        self.net_supply = supply - lost if lost < _MAX_LOSS * supply else (1 - _MAX_LOSS) * supply
        self.ripple = self.discontinuous = 0.0
        if off_voltage > supply > 0:
            rise = supply * converter.amps_per_volt
            self.ripple = ripple = rise * (1 - supply / off_voltage)
            peak = rise * (1 - converter.min_off_share)
            # Up to this mean current each cycle starts from zero, so the inductor has no memory.
            self.discontinuous = peak * peak / (2 * ripple) if peak < ripple else ripple / 2

    def mean_at(self, peak: float) -> float:
        """The inductor's current if the switch opens at `peak`, up to that of the most power."""
        ripple = self.ripple
        mean = peak - ripple / 2 if peak >= ripple else peak * peak / (2 * ripple)
        most = self.net_supply / (2 * self.converter.loop_resistance)
        return mean if mean < most else most

    def peak_at(self, inductor: float) -> float:
        ripple = self.ripple
        return inductor + ripple / 2 if 2 * inductor >= ripple else math.sqrt(2 * inductor * ripple)

    def rise_voltage(self, inductor: float) -> float:
        """The mean voltage across the inductance at the highest duty."""
        converter = self.converter
        unloaded = self.supply - converter.min_off_share * self.off_voltage
        return unloaded - converter.rise_resistance * inductor

    def diode(self, inductor: float, inductor_voltage: float) -> float:
        """The diode's current, from the power that is neither lost nor stored in the inductor."""
        converter = self.converter
        volts = self.net_supply - converter.loop_resistance * inductor - inductor_voltage
        divisor = self.off_voltage - converter.switch_resistance * inductor
        return inductor if volts >= divisor else inductor * volts / divisor if volts > 0 else 0.0

    def mean_for(self, diode: float) -> float | None:
        """The steady inductor current that gives `diode`; None if losses or duty forbid it."""
        converter, off_voltage = self.converter, self.off_voltage
        volts = self.net_supply + converter.switch_resistance * diode
        discriminant = volts * volts - 4 * converter.loop_resistance * off_voltage * diode
        if discriminant < 0 or volts <= 0:
            return None
        inductor = max(2 * off_voltage * diode / (volts + math.sqrt(discriminant)), diode)
        past_duty_limit = inductor > self.discontinuous and self.rise_voltage(inductor) < 0
        return None if past_duty_limit or inductor > self.mean_at(math.inf) else inductor

    def switch_loss(self, inductor: float) -> float:
        diode = self.diode(inductor, 0.0)
        switching = (self.supply - self.net_supply) * inductor
        return switching + self.converter.switch_resistance * inductor * (inductor - diode)


class Converter:
    """What all cycles at one frequency have in common."""

    def __init__(self, parts: Components, frequency: float, series_resistance: float) -> None:
        self.period = 1 / frequency
        self.amps_per_volt = self.period / parts.inductance
        self.switching_share = parts.switching_time * frequency
        self.min_off_share = min(parts.min_off_time * frequency, 1.0)
        self.switch_resistance = switch = parts.switch_resistance
        self.loop_resistance = max(series_resistance + switch, _MIN_OHMS)
        self.rise_resistance = max(self.loop_resistance - self.min_off_share * switch, _MIN_OHMS)
