"""Boost and SEPIC stages: the converter, the paths around it, and how each part fails."""

from twin.analog.converter import Converter
from twin.analog.faults import Faults, output_shunt
from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import Feed, Flow

_MIN_OHMS = 1e-3
_MIN_HERTZ = 1.0
_SHORTED_INDUCTANCE = 10e-9
# A SEPIC has no DC path, so VDD charges its output through a diode. No figures are published:
# these fill the capacitor before undervoltage is judged, and fold back into a short.
_PRECHARGE_OHMS = 1.0
_PRECHARGE_LIMIT = 0.6
_PRECHARGE_FOLDBACK = 4e-3
_PRECHARGE_FOLDS_UNDER_OHMS = 100.0


class InductiveStage:
    def __init__(self, parts: Components, drive: Drive, faults: Faults, is_sepic: bool) -> None:
        broken = {site.kind for site in faults}
        self._parts, self._is_sepic, self._limit = parts, is_sepic, drive.switch_limit
        self._input_shorted = "input_switch_short" in broken
        self._starved = self._input_shorted or "inductor_open" in broken
        self._node_shorted = "switch_short" in broken
        self._diode_open = "diode_open" in broken
        self._diode_shorted = "diode_short" in broken and not self._diode_open
        self._inductor_shorted = "inductor_short" in broken
        self._drop = 0.0 if self._diode_shorted else parts.diode_drop
        self._inductance = _SHORTED_INDUCTANCE if self._inductor_shorted else parts.inductance
        winding = SHORT_OHMS if self._inductor_shorted else parts.inductor_resistance
        self._series = max(parts.disconnect_resistance + winding, _MIN_OHMS)
        folds_back = output_shunt(faults) > 1 / _PRECHARGE_FOLDS_UNDER_OHMS
        self._precharge_limit = _PRECHARGE_FOLDBACK if folds_back else _PRECHARGE_LIMIT
        self._least_duty = min(parts.min_on_time * drive.FSW, 1.0)
        self.running = drive.BOOST and drive.FSW >= _MIN_HERTZ
        self.highest_output = parts.breakdown_voltage - parts.diode_drop
        self._converter = None
        spoiled = self._starved or self._node_shorted or self._diode_shorted
        if self.running and not spoiled and not self._inductor_shorted:
            self._converter = Converter(
                parts.inductance,
                drive.FSW,
                self._series,
                parts.switch_resistance,
                parts.switching_time,
                parts.min_off_time,
            )

    def free(
        self, vout: float, feed: Feed, command: float, inductor: float, seconds: float
    ) -> Flow:
        supply = feed.volts * feed.closed
        if self._converter is None:
            flow = self._unconverted(vout, feed, inductor, seconds)
        else:
            swing = self._swing(vout, supply)
            switched, diode, peak = self._converter.at_peak(supply, swing, command)
            flow = self._converted(self._converter, supply, swing, switched, diode, peak)
            if not self._is_sepic and not self._diode_open:
                direct = self._through(supply - self._drop - vout, self._series, inductor, seconds)
                if direct > diode:
                    total = max(direct, switched)
                    flow = Flow(direct, total, total, total, peak, flow.heat)
        if self._is_sepic and (precharge := self._precharge(vout, feed)):
            return flow._replace(output=flow.output + precharge, from_bias=precharge)
        return flow

    def held(self, vout: float, feed: Feed, output: float) -> Flow | None:
        supply = feed.volts * feed.closed
        if self._is_sepic:
            least = self._precharge(vout, feed)
        else:
            least = max(supply - self._drop - vout, 0.0) / self._series
        # The slack lets a ramp start from where the DC path has left VOUT.
        if self._converter is None or self._diode_open or output < least - 1e-6:
            return None
        swing, output = self._swing(vout, supply), max(output, 0.0)
        currents = self._converter.for_output(supply, swing, output)
        if currents is None or currents[1] > self._limit:
            return None
        return self._converted(self._converter, supply, swing, currents[0], output, currents[1])

    def _swing(self, vout: float, supply: float) -> float:
        if self._diode_open:
            return self._parts.breakdown_voltage
        return vout + self._drop + (supply if self._is_sepic else 0.0)

    def _converted(
        self,
        converter: Converter,
        supply: float,
        swing: float,
        inductor: float,
        diode: float,
        peak: float,
    ) -> Flow:
        drawn = inductor - diode if self._is_sepic else inductor
        heat = 0.0
        if self._parts.switch_on_die:
            heat = converter.switch_loss(supply, swing, inductor, diode)
            # With no diode, the switch breaks down and takes the inductor's energy.
            heat += swing * diode if self._diode_open else 0.0
        return Flow(0.0 if self._diode_open else diode, drawn, drawn, inductor, peak, heat)

    def _unconverted(self, vout: float, feed: Feed, inductor: float, seconds: float) -> Flow:
        """The flow when the switch rests, or when a fault keeps it from converting."""
        supply = feed.volts * feed.closed
        output = drawn = direct = 0.0
        if self._input_shorted:
            drawn = supply / (self._parts.disconnect_resistance + SHORT_OHMS)
        elif self._starved:
            pass
        elif self._node_shorted:
            drawn = direct = self._through(supply, self._series + SHORT_OHMS, inductor, seconds)
        elif self._diode_shorted and not self._is_sepic and vout > feed.volts:
            # The output drains back into the supply, by the input switch's body diode if need be.
            direct = -self._through(vout - feed.volts, self._series, -inductor, seconds)
            output = drawn = direct
        elif not self._is_sepic and not self._diode_open:
            direct = self._through(supply - self._drop - vout, self._series, inductor, seconds)
            output = drawn = direct
        if self._diode_shorted and self._node_shorted:
            output -= vout / (2 * SHORT_OHMS)
        if not self.running or self._node_shorted:
            return Flow(output, drawn, drawn, direct)
        # Nothing slows the current, so the switch closes on it for its minimum on-time.
        switch = self._parts.switch_resistance
        from_output = from_input = 0.0
        if self._diode_shorted:
            from_output = vout / (switch + SHORT_OHMS)
        if self._inductor_shorted and not self._starved:
            from_input = supply / (switch + self._series)
        peak = max(from_output, from_input)
        if self._diode_shorted and self._is_sepic:
            peak += supply / (switch + SHORT_OHMS)
        heat = peak * peak * switch * self._least_duty if self._parts.switch_on_die else 0.0
        drawn += from_input * self._least_duty
        return Flow(output - from_output * self._least_duty, drawn, drawn, direct, peak, heat)

    def _through(self, volts: float, ohms: float, inductor: float, seconds: float) -> float:
        """The inductor's current on a one-way DC path. It never overshoots, so nothing rings."""
        if volts <= 0:
            return 0.0
        rate = seconds / self._inductance
        return min((max(inductor, 0.0) + rate * volts) / (1 + rate * ohms), volts / ohms)

    def _precharge(self, vout: float, feed: Feed) -> float:
        volts = feed.bias - self._parts.diode_drop - vout
        return min(volts / _PRECHARGE_OHMS, self._precharge_limit) if volts > 0 else 0.0
