"""Boost and SEPIC stages: the converter, the paths around it, and how each part fails."""

import math

from twin.analog.converter import Converter, Cycle, slope_ramp
from twin.analog.faults import Faults, output_shunt
from twin.analog.hardware import SHORT_OHMS, Components, Drive
from twin.analog.stage import RESPONSE_TIME, InductorState, StageCurrents, StageFeed

_MIN_OHMS = 1e-3
_MIN_HERTZ = 1.0
_MIN_VOLTS = 1e-3
SHORTED_INDUCTANCE = 10e-9
_AVALANCHE_KNEE = 0.005  # the share of the breakdown voltage over which the switch takes over
_NEGLIGIBLE_CYCLES = 0.25
_NEGLIGIBLE_AMPS = 1e-6
# Raising the current first starves the output, so a stable loop is slower than the inductor.
_RESPONSE_RISE_TIMES = 4
_MAX_RESPONSE_TIME = 1e-3
_MIN_RESPONSE_CYCLES = 10
# A SEPIC has no DC path, so VDD charges its output through a diode. No figures are published:
# these fill the capacitor before undervoltage is judged, and fold back into a short.
PRECHARGE_OHMS = 1.0
_PRECHARGE_LIMIT = 0.6
_PRECHARGE_FOLDBACK = 4e-3
_PRECHARGE_FOLDS_UNDER_OHMS = 100.0


def precharge_limit(faults: Faults) -> float:
    """The most amperes that VDD gives to a SEPIC's output."""
    folds_back = output_shunt(faults) > 1 / _PRECHARGE_FOLDS_UNDER_OHMS
    return _PRECHARGE_FOLDBACK if folds_back else _PRECHARGE_LIMIT


class InductiveStage:
    """A `Stage` with an inductor, whose current can change only as its voltage allows."""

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
        self._inductance = SHORTED_INDUCTANCE if self._inductor_shorted else parts.inductance
        winding = SHORT_OHMS if self._inductor_shorted else parts.inductor_resistance
        self._series = max(parts.disconnect_resistance + winding, _MIN_OHMS)
        self._precharge_limit = precharge_limit(faults)
        self._min_duty = min(parts.min_on_time * drive.FSW, 1.0)
        self.running = drive.BOOST and drive.FSW >= _MIN_HERTZ
        self.max_output = math.inf
        self._clamp = parts.breakdown_voltage * (1 + _AVALANCHE_KNEE)
        self._converter = None
        self._last_cycle: Cycle | None = None
        cannot_convert = self._supply_cut or self._node_shorted or self._diode_shorted
        if self.running and not cannot_convert and not self._inductor_shorted:
            self._converter = Converter(parts, drive.FSW, self._series)
        self._has_diode_path = not (self._supply_cut or self._node_shorted or self._diode_open)

    def inductor_state(
        self, vout: float, feed: StageFeed, command: float, current: float
    ) -> InductorState:
        forces_diode = current > 0 and self._rest_voltage(vout, feed) < 0
        if self._converter is None:
            if not forces_diode or not self._has_diode_path or self._diode_shorted:
                return InductorState(current)
            volts = self._rest_voltage(vout, feed) - self._series * current
            return InductorState(current, volts, -self._inductance * current / volts, True)
        cycle = self._cycle(self._converter, vout, feed)
        wanted = cycle.mean_at(command)
        if current <= cycle.discontinuous < wanted and cycle.rise_voltage(cycle.discontinuous) <= 0:
            wanted = cycle.discontinuous  # at the duty limit, each cycle still ends at zero
        current = max(current, min(wanted, cycle.discontinuous))
        if wanted < current and not forces_diode:
            return InductorState(current)
        seconds = self._slew_time(cycle, current, wanted)
        cycles = seconds / self._converter.period
        if cycles <= (1 if current / 2 < wanted < current else _NEGLIGIBLE_CYCLES):
            return InductorState(wanted, forces_diode=self._rest_voltage(vout, feed) < 0)
        share = self._share_of_full_rise(cycle, wanted) if wanted > current else 1.0
        volts = self._slew_voltage(cycle, current, wanted) * share
        forces_diode = self._rest_voltage(vout, feed) < 0
        return InductorState(current, volts, seconds / share, forces_diode, share)

    def at_command(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> StageCurrents:
        if self._converter is None:
            currents = self._unconverted(vout, feed, start, seconds)
        else:
            cycle = self._cycle(self._converter, vout, feed)
            inductor, diode = self._conduction(cycle, command, start, seconds)
            # Under any command the switch closes, on whatever the inductor carries by then.
            peak = cycle.peak_at(inductor) if command > 0 else 0.0
            currents = self._currents(cycle, inductor, diode, peak)
            if not feed.closed:
                currents = currents._replace(input=0.0, sensed=0.0)
        if self._is_sepic and (precharge := self._precharge(vout, feed)):
            return currents._replace(output=currents.output + precharge, from_vdd=precharge)
        return currents

    def output_at(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> float:
        if self._converter and not self._is_sepic:
            cycle = self._cycle(self._converter, vout, feed)
            if cycle.off_voltage <= self._parts.breakdown_voltage:
                return self._conduction(cycle, command, start, seconds)[1]
        return self.at_command(vout, feed, command, start, seconds).output

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        # The margin lets a ramp start from where the DC path has left VOUT.
        if self._converter is None or output < self.min_output(vout, feed) - _NEGLIGIBLE_AMPS:
            return None
        cycle, output = self._cycle(self._converter, vout, feed), max(output, 0.0)
        inductor = cycle.mean_for(output)
        if inductor is None or cycle.off_voltage >= self._parts.breakdown_voltage:
            return None
        peak = cycle.peak_at(inductor)
        return self._currents(cycle, inductor, output, peak) if peak <= self._limit else None

    def min_output(self, vout: float, feed: StageFeed) -> float:
        if self._is_sepic:
            return self._precharge(vout, feed)
        volts = self._rest_voltage(vout, feed)
        return volts / self._series if volts > 0 and self._has_diode_path else 0.0

    def can_follow(
        self, vout: float, feed: StageFeed, before: float, after: float, seconds: float
    ) -> bool:
        if abs(after - before) < _NEGLIGIBLE_AMPS or self._converter is None:
            return True
        cycle = self._cycle(self._converter, vout, feed)
        if after < before and cycle.off_voltage <= cycle.supply + self._series * before:
            return True
        if not seconds:
            cycles = 1 if before / 2 < after < before * 2 else _NEGLIGIBLE_CYCLES
            seconds = cycles * self._converter.period
        return self._slew_time(cycle, before, after) <= seconds

    def response_time(self, vout: float, feed: StageFeed, output: float) -> float:
        if self._converter is None:
            return RESPONSE_TIME
        cycle = self._cycle(self._converter, vout, feed)
        rise_time = self._slew_time(cycle, 0.0, cycle.mean_for(max(output, 0.0)) or 0.0)
        slowed = min(_RESPONSE_RISE_TIMES * rise_time, _MAX_RESPONSE_TIME)
        return max(RESPONSE_TIME, _MIN_RESPONSE_CYCLES * self._converter.period, slowed)

    def bottleneck(self, vout: float, feed: StageFeed, output: float) -> str | None:
        if output <= self.min_output(vout, feed) or self.for_output(vout, feed, output):
            return None
        if self._converter is None or self._diode_open:
            return "broken_stage"
        cycle = self._cycle(self._converter, vout, feed)
        if cycle.off_voltage >= self._parts.breakdown_voltage:
            return "breakdown"
        at_limit = cycle.mean_at(self._limit)
        if at_limit > cycle.discontinuous and cycle.rise_voltage(at_limit) < 0:
            return "duty_limit"
        return "switch_limit" if at_limit < cycle.mean_at(math.inf) else "losses"

    def _rest_voltage(self, vout: float, feed: StageFeed) -> float:
        """What drives the inductor through the diode while the switch rests."""
        return (0.0 if self._is_sepic else feed.volts * feed.closed) - self._drop - vout

    def _cycle(self, converter: Converter, vout: float, feed: StageFeed) -> Cycle:
        supply = feed.volts * feed.closed
        off_voltage = vout + self._drop + (supply if self._is_sepic else 0.0)
        if self._diode_open or off_voltage > self._clamp:
            off_voltage = self._clamp
        cycle = self._last_cycle
        if cycle is None or cycle.off_voltage != off_voltage or cycle.supply != supply:
            cycle = self._last_cycle = Cycle(converter, supply, off_voltage)
        return cycle

    def _slew_voltage(self, cycle: Cycle, current: float, wanted: float) -> float:
        """The voltage across the inductance: at the highest duty going up, and at none down."""
        if wanted > current:
            return cycle.rise_voltage(current)
        return cycle.supply - cycle.off_voltage - self._series * current

    def _share_of_full_rise(self, cycle: Cycle, wanted: float) -> float:
        """How much of its rate at the highest duty the current keeps under slope compensation.

        The ramp ends each on-time early, so the current nears its command on an exponential. The
        straight line at this rate, from zero, falls short by the same charge.
        """
        off_voltage = max(cycle.off_voltage, _MIN_VOLTS)  # 0 at the start, with an ideal diode
        lag = slope_ramp(self._parts, cycle.supply) * self._inductance / off_voltage
        fastest = self._slew_time(cycle, 0.0, wanted) if lag else 0.0
        if not 0 < fastest < math.inf:
            return 1.0
        return 1 / (1 + (lag / fastest) ** 2) if fastest > lag else fastest / (2 * lag)

    def _slew_time(self, cycle: Cycle, before: float, after: float) -> float:
        """The least time for a change in the inductor's current; infinite if it cannot be made."""
        floor = cycle.discontinuous
        before, after = before if before > floor else floor, after if after > floor else floor
        if before == after:
            return 0.0
        if after > before and cycle.rise_voltage(after) <= 0:
            return math.inf
        volts = self._slew_voltage(cycle, (before + after) / 2, after)
        seconds = self._inductance * (after - before) / volts if volts else math.inf
        return seconds if seconds > 0 else math.inf

    def _conduction(
        self, cycle: Cycle, command: float, start: InductorState, seconds: float
    ) -> tuple[float, float]:
        """The inductor's current and the diode's, while the stage converts."""
        rate = seconds / self._inductance
        before, floor = start.current, cycle.discontinuous
        rise, headroom = rate * start.share_of_full_rise, cycle.rise_voltage(before)
        highest = before + rise * headroom / (1 + rise * cycle.converter.rise_resistance)
        # This runs many times at each PWM edge, where `min` and `max` would double its cost.
        inductor, reachable = cycle.mean_at(command), highest if highest > floor else floor
        if inductor > reachable:
            inductor = reachable
        rest_volts, at_rest = cycle.supply - cycle.off_voltage, 0.0
        if rest_volts > 0 or (start.forces_diode and before + rate * rest_volts > inductor):
            at_rest = self._one_way_current(rest_volts, self._series, start, seconds)
        if at_rest > inductor and (at_rest > floor or not start.forces_diode):
            inductor = at_rest
        volts = start.voltage
        if seconds:
            volts = (inductor if inductor > floor else floor) - (
                before if before > floor else floor
            )
            volts /= rate
        diode = cycle.diode(inductor, volts)
        if at_rest > diode and not start.forces_diode:
            diode = at_rest
        return inductor, diode

    def _currents(self, cycle: Cycle, inductor: float, diode: float, peak: float) -> StageCurrents:
        parts, avalanche, heat = self._parts, 0.0, 0.0
        drawn = inductor - diode if self._is_sepic else inductor
        # Losses are taken at the steady duty, or they would jump as the current starts to move.
        if cycle.off_voltage > parts.breakdown_voltage:
            diverted = self._diverted(cycle.off_voltage)
            avalanche = diverted * cycle.diode(inductor, 0.0) * cycle.off_voltage
            diode *= 1 - diverted
        if parts.switch_on_die:
            # Past its limit the switch opens again at once, so an overload passes it by.
            heat = cycle.switch_loss(min(inductor, self._limit)) + avalanche
        return StageCurrents(diode, drawn, drawn, inductor, peak, heat, 0.0, avalanche)

    def _diverted(self, off_voltage: float) -> float:
        """The share of the diode's current that the switch takes instead, in avalanche."""
        excess = off_voltage / self._parts.breakdown_voltage - 1
        return min(max(excess / _AVALANCHE_KNEE, 0.0), 1.0)

    def _unconverted(
        self, vout: float, feed: StageFeed, start: InductorState, seconds: float
    ) -> StageCurrents:
        """The currents when the switch rests, or when a fault keeps it from converting."""
        supply = feed.volts * feed.closed
        output = drawn = direct = 0.0
        if self._input_shorted:
            drawn = supply / (self._parts.disconnect_resistance + SHORT_OHMS)
        elif self._supply_cut:
            pass
        elif self._node_shorted:
            ohms = self._series + SHORT_OHMS
            drawn = direct = self._one_way_current(supply, ohms, start, seconds)
        elif self._diode_shorted and not self._is_sepic and vout > feed.volts:
            # The output drains back into the supply, by the input switch's body diode if need be.
            reverse = InductorState(-start.current)
            direct = -self._one_way_current(vout - feed.volts, self._series, reverse, seconds)
            output = drawn = direct
        elif not self._diode_open:
            volts = self._rest_voltage(vout, feed)
            output = direct = self._one_way_current(volts, self._series, start, seconds)
            # Behind an open input switch the inductor freewheels from ground.
            drawn = direct if feed.closed and not self._is_sepic else 0.0
        if self._diode_shorted and self._node_shorted:
            output -= vout / (2 * SHORT_OHMS)
        if start.forces_diode and output > 0 and (share := self._diverted(vout + self._drop)):
            # What the inductor holds breaks the resting switch down, too.
            watts = share * output * (vout + self._drop)
            heat = watts if self._parts.switch_on_die else 0.0
            return StageCurrents(output * (1 - share), drawn, drawn, direct, 0.0, heat, 0.0, watts)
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

    def _one_way_current(
        self, volts: float, ohms: float, start: InductorState, seconds: float
    ) -> float:
        """The inductor's current through the diode, with the switch at rest.

        Stored energy runs out as it should. An inrush never overshoots, so that nothing rings.
        """
        rate = seconds / self._inductance
        stored = start.current if start.current > 0 else 0.0
        current = (stored + rate * volts) / (1 + rate * ohms)
        if not start.forces_diode and current > volts / ohms:
            current = volts / ohms
        return current if current > 0 else 0.0

    def _precharge(self, vout: float, feed: StageFeed) -> float:
        volts = feed.vdd - self._parts.diode_drop - vout
        return min(volts / PRECHARGE_OHMS, self._precharge_limit) if volts > 0 else 0.0
