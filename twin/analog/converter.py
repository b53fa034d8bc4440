"""The switching cycle of a boost or SEPIC, averaged.

`swing` is the switch node's voltage while the switch is off, and `inductor` the mean current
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
        self._least_off = min(min_off_time * frequency, 1.0)

    def at_peak(self, supply: float, swing: float, peak: float) -> tuple[float, float, float]:
        """The inductor, diode and peak currents when the switch opens at `peak`, if it can."""
        ripple, useful = self._ripple(supply, swing), self._useful(supply, swing)
        inductor = peak - ripple / 2 if peak >= ripple else peak * peak / (2 * ripple)
        most = self._most(supply, swing, ripple, useful)
        if inductor > most:
            inductor, peak = most, _peak(most, ripple)
        delivered = inductor * (useful - self._loop * inductor)
        divisor = swing - self._switch * inductor
        diode = delivered / divisor if delivered < inductor * divisor else inductor
        return inductor, diode, peak

    def for_output(self, supply: float, swing: float, diode: float) -> tuple[float, float] | None:
        """The inductor and peak currents that give `diode`; None if losses or duty forbid it."""
        ripple, useful = self._ripple(supply, swing), self._useful(supply, swing)
        drive = useful + self._switch * diode
        discriminant = drive * drive - 4 * self._loop * swing * diode
        if discriminant < 0 or drive <= 0:
            return None
        inductor = max(2 * swing * diode / (drive + math.sqrt(discriminant)), diode)
        if inductor > self._most(supply, swing, ripple, useful):
            return None
        return inductor, _peak(inductor, ripple)

    def switch_loss(self, supply: float, swing: float, inductor: float, diode: float) -> float:
        switching = (supply - self._useful(supply, swing)) * inductor
        return switching + self._switch * inductor * (inductor - diode)

    def _ripple(self, supply: float, swing: float) -> float:
        """Peak to peak, in continuous conduction."""
        return supply * (1 - supply / swing) * self._amps_per_volt if swing > supply else 0.0

    def _useful(self, supply: float, swing: float) -> float:
        """The supply, less what switching loses for each ampere."""
        return max(supply - self._switching_share * swing, _MIN_EFFICIENCY * supply)

    def _most(self, supply: float, swing: float, ripple: float, useful: float) -> float:
        """The inductor current at the duty limit, or at the most power if that comes first."""
        off = self._least_off
        continuous = (supply - off * swing) / max(self._loop - off * self._switch, _MIN_OHMS)
        peak = min(supply * (1 - off) * self._amps_per_volt, ripple)
        discontinuous = peak * peak / (2 * ripple) if ripple else 0.0
        return min(max(continuous, discontinuous), useful / (2 * self._loop))


def _peak(inductor: float, ripple: float) -> float:
    return inductor + ripple / 2 if 2 * inductor >= ripple else math.sqrt(2 * inductor * ripple)
