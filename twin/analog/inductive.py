"""Boost and SEPIC stages: the converter, the paths around it, and how each part fails."""

from twin.analog.converter import Converter
from twin.analog.faults import Faults, output_shunt
from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import StageCurrents, StageFeed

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
        self._supply_cut = self._input_shorted or "inductor_open" in broken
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
        self._min_duty = min(parts.min_on_time * drive.FSW, 1.0)
        self.running = drive.BOOST and drive.FSW >= _MIN_HERTZ
        self.max_output = parts.breakdown_voltage - parts.diode_drop
        self._converter = None
        cannot_convert = self._supply_cut or self._node_shorted or self._diode_shorted
        if self.running and not cannot_convert and not self._inductor_shorted:
            self._converter = Converter(
                parts.inductance,
                drive.FSW,
                self._series,
                parts.switch_resistance,
                parts.switching_time,
                parts.min_off_time,
            )

    def at_command(
        self, vout: float, feed: StageFeed, command: float, inductor: float, seconds: float
    ) -> StageCurrents:
        supply = feed.volts * feed.closed
        if self._converter is None:
            currents = self._unconverted(vout, feed, inductor, seconds)
        else:
            off_voltage = self._off_voltage(vout, supply)
            switched, diode, peak = self._converter.at_peak(supply, off_voltage, command)
            currents = self._converted(self._converter, supply, off_voltage, switched, diode, peak)
            if not self._is_sepic and not self._diode_open:
                direct = self._dc_path_current(
                    supply - self._drop - vout, self._series, inductor, seconds
                )
                if direct > diode:
                    total = max(direct, switched)
                    currents = StageCurrents(direct, total, total, total, peak, currents.heat)
        if self._is_sepic and (precharge := self._precharge(vout, feed)):
            return currents._replace(output=currents.output + precharge, from_vdd=precharge)
        return currents

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        supply = feed.volts * feed.closed
        if self._is_sepic:
            least = self._precharge(vout, feed)
        else:
            least = max(supply - self._drop - vout, 0.0) / self._series
        # The margin lets a ramp start from where the DC path has left VOUT.
        if self._converter is None or self._diode_open or output < least - 1e-6:
            return None
        off_voltage, output = self._off_voltage(vout, supply), max(output, 0.0)
        currents = self._converter.for_output(supply, off_voltage, output)
        if currents is None or currents[1] > self._limit:
            return None
        return self._converted(
            self._converter, supply, off_voltage, currents[0], output, currents[1]
        )

    def _off_voltage(self, vout: float, supply: float) -> float:
        if self._diode_open:
            return self._parts.breakdown_voltage
        return vout + self._drop + (supply if self._is_sepic else 0.0)

    def _converted(
        self,
        converter: Converter,
        supply: float,
        off_voltage: float,
        inductor: float,
        diode: float,
        peak: float,
    ) -> StageCurrents:
        drawn = inductor - diode if self._is_sepic else inductor
        heat = 0.0
        if self._parts.switch_on_die:
            heat = converter.switch_loss(supply, off_voltage, inductor, diode)
            # With no diode, the switch breaks down and takes the inductor's energy.
            heat += off_voltage * diode if self._diode_open else 0.0
        return StageCurrents(0.0 if self._diode_open else diode, drawn, drawn, inductor, peak, heat)

    def _unconverted(
        self, vout: float, feed: StageFeed, inductor: float, seconds: float
    ) -> StageCurrents:
        """The currents when the switch rests, or when a fault keeps it from converting."""
        supply = feed.volts * feed.closed
        output = drawn = direct = 0.0
        if self._input_shorted:
            drawn = supply / (self._parts.disconnect_resistance + SHORT_OHMS)
        elif self._supply_cut:
            pass
        elif self._node_shorted:
            drawn = direct = self._dc_path_current(
                supply, self._series + SHORT_OHMS, inductor, seconds
            )
        elif self._diode_shorted and not self._is_sepic and vout > feed.volts:
            # The output drains back into the supply, by the input switch's body diode if need be.
            direct = -self._dc_path_current(vout - feed.volts, self._series, -inductor, seconds)
            output = drawn = direct
        elif not self._is_sepic and not self._diode_open:
            direct = self._dc_path_current(
                supply - self._drop - vout, self._series, inductor, seconds
            )
            output = drawn = direct
        if self._diode_shorted and self._node_shorted:
            output -= vout / (2 * SHORT_OHMS)
        if not self.running or self._node_shorted:
            return StageCurrents(output, drawn, drawn, direct)
        # Nothing slows the current, so the switch closes on it for its minimum on-time.
        switch = self._parts.switch_resistance
        from_output = from_input = 0.0
        if self._diode_shorted:
            from_output = vout / (switch + SHORT_OHMS)
        if self._inductor_shorted and not self._supply_cut:
            from_input = supply / (switch + self._series)
        peak = max(from_output, from_input)
        if self._diode_shorted and self._is_sepic:
            peak += supply / (switch + SHORT_OHMS)
        heat = peak * peak * switch * self._min_duty if self._parts.switch_on_die else 0.0
        drawn += from_input * self._min_duty
        return StageCurrents(
            output - from_output * self._min_duty, drawn, drawn, direct, peak, heat
        )

    def _dc_path_current(self, volts: float, ohms: float, inductor: float, seconds: float) -> float:
        """The inductor's current on a one-way DC path. It never overshoots, so nothing rings."""
        if volts <= 0:
            return 0.0
        rate = seconds / self._inductance
        return min((max(inductor, 0.0) + rate * volts) / (1 + rate * ohms), volts / ohms)

    def _precharge(self, vout: float, feed: StageFeed) -> float:
        volts = feed.vdd - self._parts.diode_drop - vout
        return min(volts / _PRECHARGE_OHMS, self._precharge_limit) if volts > 0 else 0.0
