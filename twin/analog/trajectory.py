"""The path that the circuit takes from one instant, until a command, input or fault changes.

It is *regulating* while an ideal loop can keep VOUT on its target within the stage's limits.
Otherwise it is *slewing*: COMP sets the current, and the output capacitor takes the difference.
"""

import math

from twin.analog import comp, heat
from twin.analog.integrate import step_voltage
from twin.analog.network import Network, SourceValues
from twin.analog.slots import COMP_CHARGE, INDUCTOR, TJ, TJ_FINAL, VOUT
from twin.analog.sources import Sources
from twin.analog.stage import StageCurrents

ON_TARGET = 2e-5


class Trajectory:
    """`start` has the values now. COMP is wound up if it has risen since VOUT last regulated."""

    def __init__(
        self, network: Network, sources: Sources, now: int, before: list[float], comp_wound_up: bool
    ) -> None:
        self.network, self.now = network, now
        self._sources = sources
        self._vout, self._charge = before[VOUT], before[COMP_CHARGE]
        self.breakpoint_ns = sources.next_breakpoint(now)
        self._is_dimming = self.breakpoint_ns is not None and sources.is_dimming_after(now)
        self._inputs = inputs = sources.at(now, network.drive)
        self._setpoint = network.setpoint(inputs.levels)
        self.is_ramping = network.stage.running and inputs.ramp < self._setpoint - ON_TARGET
        self.vout_error = min(inputs.ramp, self._setpoint) - self._vout
        start, is_rising = None, self.vout_error >= -ON_TARGET
        if network.stage.running and abs(self.vout_error) <= ON_TARGET:
            start = self._regulated(now, inputs)
            if (
                start is not None
                and not self.sources_are_steady
                and self._regulated_at(now + 1) is None
            ):
                start = None
            if start is None:
                idle = network.stage.at_command(self._vout, inputs.feed, 0.0, before[INDUCTOR], 0.0)
                is_rising = self._demand(now, inputs, self._vout) > idle.output
        self.is_regulating, self.is_rising = start is not None, is_rising
        self.comp_wound_up = (
            comp_wound_up and not self.is_regulating and not network.drive.comp_reset
        )
        self.start = start or self._start_slewing(before[INDUCTOR])
        for first, forced in zip(network.tj_slots, sources.forced, strict=True):
            self.start[first + TJ] = forced.at(now) if forced else before[first + TJ]

    @property
    def sources_are_steady(self) -> bool:
        """Whether nothing that drives the circuit is moving."""
        return self.breakpoint_ns is None and not self.is_ramping

    @property
    def is_settled(self) -> bool:
        """Whether nothing but the die temperature will change."""
        if self.is_regulating or not self.sources_are_steady:
            return self.sources_are_steady
        if self._slew.rate or abs(self.net_current) > 1e-6:
            return False
        later = self._slewing_at(self.now + 10**13)
        steady = abs(later[INDUCTOR] - self.start[INDUCTOR]) < 1e-6
        return steady and abs(later[VOUT] - self._vout) < 1e-6

    @property
    def seeks_target(self) -> bool:
        """Whether the trajectory ends where VOUT meets its target."""
        return not self.is_regulating and (self.network.stage.running or self._slew.rate < 0)

    def linear_for(self) -> float:
        """The seconds until the next known change of slope, the sources' breakpoints apart."""
        seconds = math.inf if self.is_regulating else self._slew.linear_for()
        if self.is_ramping:
            seconds = min(
                seconds, (self._setpoint - self._inputs.ramp) / self.network.drive.ramp_rate
            )
        for first, forced in zip(self.network.tj_slots, self._sources.forced, strict=True):
            if not forced:
                warming = heat.linear_for(self.start[first + TJ], self.start[first + TJ_FINAL])
                seconds = min(seconds, warming)
        return seconds

    def load_knees(self) -> list[float]:
        return list(self.network.load.load_knees(self._inputs.levels))

    def vout_error_at(self, ns: int, vout: float) -> float:
        """How far `vout` is under the target."""
        if self.sources_are_steady:
            return min(self._inputs.ramp, self._setpoint) - vout
        return self._target(self._inputs_at(ns)) - vout

    def at(self, ns: int, vout: float | None = None) -> list[float] | None:
        """The values at a later time, or None if VOUT cannot be regulated there."""
        values = self._regulated_at(ns) if self.is_regulating else self._slewing_at(ns, vout)
        return values and self.with_temperatures(values, ns)

    def with_temperatures(self, values: list[float], ns: int) -> list[float]:
        """Fill in the die temperatures."""
        start, seconds = self.start, (ns - self.now) * 1e-9
        for first, forced in zip(self.network.tj_slots, self._sources.forced, strict=True):
            finals = start[first + TJ_FINAL], values[first + TJ_FINAL]
            natural = heat.temperature_after(start[first + TJ], *finals, seconds)
            values[first + TJ] = forced.at(ns) if forced else natural
        return values

    def _inputs_at(self, ns: int) -> SourceValues:
        return self._inputs if self.sources_are_steady else self._sources.at(ns, self.network.drive)

    def _target(self, inputs: SourceValues) -> float:
        return min(
            inputs.ramp,
            self.network.setpoint(inputs.levels) if self._is_dimming else self._setpoint,
        )

    def _demand(self, ns: int, inputs: SourceValues, vout: float) -> float:
        """The current that feeds the load and moves the capacitor along with the target."""
        network, slope = self.network, 0.0
        if self.is_ramping:
            slope = network.drive.ramp_rate
        elif self._is_dimming:
            later = max(ns, self.now + 1)
            setpoints = [network.setpoint(self._sources.levels(t)) for t in (later - 1, later)]
            slope = (setpoints[1] - setpoints[0]) * 1e9
        return network.load.current(vout, inputs.levels) + network.parts.output_capacitance * slope

    def _regulated_at(self, ns: int) -> list[float] | None:
        return self._regulated(ns, self._inputs_at(ns))

    def _regulated(self, ns: int, inputs: SourceValues) -> list[float] | None:
        network, vout = self.network, self._target(inputs)
        currents = network.stage.for_output(vout, inputs.feed, self._demand(ns, inputs, vout))
        if currents is None:
            return None
        charge = self._charge
        if network.drive.comp_reset:
            charge = 0.0
        elif network.drive.comp_runs:
            charge = comp.pin_for(network.parts, currents.peak)
        return network.values(inputs, vout, currents, charge, charge)

    def _start_slewing(self, inductor: float) -> list[float]:
        network, inputs = self.network, self._inputs
        direction = int(network.stage.running) if self.is_rising else -int(self.comp_wound_up)
        # Above the target the converter stops at once, unless COMP first has to slew down.
        sets_current = self.is_rising or self.comp_wound_up
        self._slew = comp.slew(network.parts, network.drive, self._charge, direction, sets_current)
        self.comp_wound_up = self.comp_wound_up or self._slew.rate > 0
        charge, pin, command = self._slew.after(0.0)
        currents = network.stage.at_command(self._vout, inputs.feed, command, inductor, 0.0)
        self.net_current = currents.output - network.load.current(self._vout, inputs.levels)
        self._inductor = currents.inductor
        return network.values(inputs, self._vout, currents, charge, pin)

    def _slewing_at(self, ns: int, vout: float | None = None) -> list[float]:
        network, inputs, seconds = (self.network, self._inputs_at(ns), (ns - self.now) * 1e-9)
        charge, pin, command = self._slew.after(seconds)

        def currents(volts: float) -> StageCurrents:
            return network.stage.at_command(volts, inputs.feed, command, self._inductor, seconds)

        def net_current(volts: float) -> float:
            return currents(volts).output - network.load.current(volts, inputs.levels)

        if vout is None:
            volts_per_amp = seconds / network.parts.output_capacitance
            vout = step_voltage(self._vout, self.net_current, net_current, volts_per_amp)
        return network.values(inputs, vout, currents(vout), charge, pin)
