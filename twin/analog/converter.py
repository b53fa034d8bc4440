"""The switching cycle of a boost or SEPIC, averaged.

`off_voltage` is the switch node's voltage while the switch is off, and `inductor` the mean current
that the switch and the diode take in turn (in a SEPIC, that of both windings).
"""

import math

_MIN_EFFICIENCY = 0.3
_MIN_OHMS = 1e-6


class Converter:
    def __init__(
        self,
        inductance: float,
        frequency: float,
        series_resistance: float,
        switch_resistance: float,
        switching_time: float,
        min_off_time: float,
    ) -> None:
        self._amps_per_volt = 1 / (inductance * frequency)
        self._switch = switch_resistance
        self._loop = max(series_resistance + switch_resistance, _MIN_OHMS)
        self._switching_share = switching_time * frequency
        self._min_off_share = min(min_off_time * frequency, 1.0)

    def at_peak(self, supply: float, off_voltage: float, peak: float) -> tuple[float, float, float]:
        """The inductor, diode and peak currents when the switch opens at `peak`, if it can."""
        ripple, net_supply = (
            self._ripple(supply, off_voltage),
            self._net_supply(supply, off_voltage),
        )
        inductor = peak - ripple / 2 if peak >= ripple else peak * peak / (2 * ripple)
        max_current = self._max_current(supply, off_voltage, ripple, net_supply)
        if inductor > max_current:
            inductor, peak = max_current, _peak(max_current, ripple)
        delivered = inductor * (net_supply - self._loop * inductor)
        divisor = off_voltage - self._switch * inductor
        diode = delivered / divisor if delivered < inductor * divisor else inductor
        return inductor, diode, peak

    def for_output(
        self, supply: float, off_voltage: float, diode: float
    ) -> tuple[float, float] | None:
        """The inductor and peak currents that give `diode`; None if losses or duty forbid it."""
        ripple, net_supply = (
            self._ripple(supply, off_voltage),
            self._net_supply(supply, off_voltage),
        )
        driving_volts = net_supply + self._switch * diode
        discriminant = driving_volts * driving_volts - 4 * self._loop * off_voltage * diode
        if discriminant < 0 or driving_volts <= 0:
            return None
        inductor = max(2 * off_voltage * diode / (driving_volts + math.sqrt(discriminant)), diode)
        if inductor > self._max_current(supply, off_voltage, ripple, net_supply):
            return None
        return inductor, _peak(inductor, ripple)

    def switch_loss(
        self, supply: float, off_voltage: float, inductor: float, diode: float
    ) -> float:
        switching = (supply - self._net_supply(supply, off_voltage)) * inductor
        return switching + self._switch * inductor * (inductor - diode)

    def _ripple(self, supply: float, off_voltage: float) -> float:
        """Peak to peak, in continuous conduction."""
        return (
            supply * (1 - supply / off_voltage) * self._amps_per_volt
            if off_voltage > supply
            else 0.0
        )

    def _net_supply(self, supply: float, off_voltage: float) -> float:
        """The supply, less what switching loses for each ampere."""
        return max(supply - self._switching_share * off_voltage, _MIN_EFFICIENCY * supply)

    def _max_current(
        self, supply: float, off_voltage: float, ripple: float, net_supply: float
    ) -> float:
        """The inductor current at the duty limit, or at the most power if that comes first."""
        off = self._min_off_share
        continuous = (supply - off * off_voltage) / max(self._loop - off * self._switch, _MIN_OHMS)
        peak = min(supply * (1 - off) * self._amps_per_volt, ripple)
        discontinuous = peak * peak / (2 * ripple) if ripple else 0.0
        return min(max(continuous, discontinuous), net_supply / (2 * self._loop))


def _peak(inductor: float, ripple: float) -> float:
    return inductor + ripple / 2 if 2 * inductor >= ripple else math.sqrt(2 * inductor * ripple)
