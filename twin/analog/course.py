"""The course that the circuit takes from one moment, until something outside changes.

It is *held* while an ideal loop can keep VOUT on its target within the stage's limits.
Otherwise it is *free*: COMP sets the current, and the capacitor takes the difference.
"""

import math

from twin.analog import comp, heat
from twin.analog.integrate import step_voltage
from twin.analog.network import Moment, Network
from twin.analog.slots import COMP_CHARGE, INDUCTOR, TJ, TJ_GOAL, VOUT
from twin.analog.stage import Flow
from twin.analog.surroundings import Surroundings

ON_TARGET = 2e-5


class Course:
    """`start` has the values now. `wound` says that COMP has risen since VOUT was last held."""

    def __init__(
        self,
        network: Network,
        surroundings: Surroundings,
        now: int,
        before: list[float],
        wound: bool,
    ) -> None:
        self.network, self.now = network, now
        self._surroundings = surroundings
        self._vout, self._charge = before[VOUT], before[COMP_CHARGE]
        self.corner = surroundings.corner_after(now)
        self._dims = self.corner is not None and surroundings.dims_after(now)
        self._moment = moment = surroundings.at(now, network.drive)
        self._goal = network.goal(moment.levels)
        self.ramps = network.stage.running and moment.ramp < self._goal - ON_TARGET
        self.gap = min(moment.ramp, self._goal) - self._vout
        start, rises = None, self.gap >= -ON_TARGET
        if network.stage.running and abs(self.gap) <= ON_TARGET:
            start = self._held(now, moment)
            if start is not None and not self.is_still and self._held_at(now + 1) is None:
                start = None
            if start is None:
                idle = network.stage.free(self._vout, moment.feed, 0.0, before[INDUCTOR], 0.0)
                rises = self._demand(now, moment, self._vout) > idle.output
        self.is_held, self.rises = start is not None, rises
        self.wound = wound and not self.is_held and not network.drive.comp_reset
        self.start = start or self._set_free(before[INDUCTOR])
        for first, forced in zip(network.first_slots, surroundings.forced, strict=True):
            self.start[first + TJ] = forced.at(now) if forced else before[first + TJ]

    @property
    def is_still(self) -> bool:
        """Whether nothing that drives the circuit is moving."""
        return self.corner is None and not self.ramps

    @property
    def is_settled(self) -> bool:
        """Whether nothing but the die temperature will change."""
        if self.is_held or not self.is_still:
            return self.is_still
        if self._slew.rate or abs(self.net) > 1e-6:
            return False
        later = self._free(self.now + 10**13)
        steady = abs(later[INDUCTOR] - self.start[INDUCTOR]) < 1e-6
        return steady and abs(later[VOUT] - self._vout) < 1e-6

    @property
    def seeks_target(self) -> bool:
        """Whether the course ends where VOUT meets its target."""
        return not self.is_held and (self.network.stage.running or self._slew.rate < 0)

    def straight_for(self) -> float:
        """The seconds until the next bend that is known in advance, curves' corners apart."""
        seconds = math.inf if self.is_held else self._slew.straight_for()
        if self.ramps:
            seconds = min(seconds, (self._goal - self._moment.ramp) / self.network.drive.ramp_rate)
        for first, forced in zip(self.network.first_slots, self._surroundings.forced, strict=True):
            if not forced:
                warming = heat.straight_for(self.start[first + TJ], self.start[first + TJ_GOAL])
                seconds = min(seconds, warming)
        return seconds

    def knots(self) -> list[float]:
        return list(self.network.load.knots(self._moment.levels))

    def gap_at(self, ns: int, vout: float) -> float:
        """How far `vout` is under the target."""
        if self.is_still:
            return min(self._moment.ramp, self._goal) - vout
        return self._target(self._moment_at(ns)) - vout

    def at(self, ns: int, vout: float | None = None) -> list[float] | None:
        """The values at a later time, or None if VOUT cannot be held there."""
        values = self._held_at(ns) if self.is_held else self._free(ns, vout)
        return values and self.warmed(values, ns)

    def warmed(self, values: list[float], ns: int) -> list[float]:
        """Fill in the die temperatures."""
        start, seconds = self.start, (ns - self.now) * 1e-9
        for first, forced in zip(self.network.first_slots, self._surroundings.forced, strict=True):
            goals = start[first + TJ_GOAL], values[first + TJ_GOAL]
            free = heat.warmed(start[first + TJ], *goals, seconds)
            values[first + TJ] = forced.at(ns) if forced else free
        return values

    def _moment_at(self, ns: int) -> Moment:
        return self._moment if self.is_still else self._surroundings.at(ns, self.network.drive)

    def _target(self, moment: Moment) -> float:
        return min(moment.ramp, self.network.goal(moment.levels) if self._dims else self._goal)

    def _demand(self, ns: int, moment: Moment, vout: float) -> float:
        """The current that feeds the load and moves the capacitor along with the target."""
        network, slope = self.network, 0.0
        if self.ramps:
            slope = network.drive.ramp_rate
        elif self._dims:
            later = max(ns, self.now + 1)
            goals = [network.goal(self._surroundings.levels(t)) for t in (later - 1, later)]
            slope = (goals[1] - goals[0]) * 1e9
        return network.load.current(vout, moment.levels) + network.parts.output_capacitance * slope

    def _held_at(self, ns: int) -> list[float] | None:
        return self._held(ns, self._moment_at(ns))

    def _held(self, ns: int, moment: Moment) -> list[float] | None:
        network, vout = self.network, self._target(moment)
        flow = network.stage.held(vout, moment.feed, self._demand(ns, moment, vout))
        if flow is None:
            return None
        charge = self._charge
        if network.drive.comp_reset:
            charge = 0.0
        elif network.drive.comp_runs:
            charge = comp.pin_for(network.parts, flow.peak)
        return network.values(moment, vout, flow, charge, charge)

    def _set_free(self, inductor: float) -> list[float]:
        network, moment = self.network, self._moment
        direction = int(network.stage.running) if self.rises else -int(self.wound)
        # Above its target an unwound loop just rests: COMP would need only a small dip for that.
        drives = self.rises or self.wound
        self._slew = comp.slew(network.parts, network.drive, self._charge, direction, drives)
        self.wound = self.wound or self._slew.rate > 0
        charge, pin, command = self._slew.after(0.0)
        flow = network.stage.free(self._vout, moment.feed, command, inductor, 0.0)
        self.net = flow.output - network.load.current(self._vout, moment.levels)
        self._inductor = flow.inductor
        return network.values(moment, self._vout, flow, charge, pin)

    def _free(self, ns: int, vout: float | None = None) -> list[float]:
        network, moment, seconds = self.network, self._moment_at(ns), (ns - self.now) * 1e-9
        charge, pin, command = self._slew.after(seconds)

        def flow(volts: float) -> Flow:
            return network.stage.free(volts, moment.feed, command, self._inductor, seconds)

        def net(volts: float) -> float:
            return flow(volts).output - network.load.current(volts, moment.levels)

        if vout is None:
            volts_per_amp = seconds / network.parts.output_capacitance
            vout = step_voltage(self._vout, self.net, net, volts_per_amp)
        return network.values(moment, vout, flow(vout), charge, pin)
