"""The path that the circuit takes from one instant, until a command, input or fault changes.

It is *regulating* while the loop has its way: VOUT is on its target, or on a straight line to it.
Otherwise it is *slewing*: the inductor follows the loop's command as fast as it can, and the
output capacitor takes the difference from the load.
"""

import math

from twin.analog import comp
from twin.analog.integrate import step_voltage
from twin.analog.linear import Linear
from twin.analog.loop import ON_TARGET, LoopCommand, Target
from twin.analog.network import Network, SourceValues
from twin.analog.slots import COMP_CHARGE, IIN, INDUCTOR, VOUT, VSUPPLIED
from twin.analog.sources import Sources
from twin.analog.stage import StageCurrents

_AT_REST_AMPS = _AT_REST_VOLTS = 1e-6
_SHORT_WAY = 0.04  # of VOUT; a current that goes as its square then strays 0.04 % from a line
_FAR_FUTURE_NS = 10**13
_AT_ONCE = 1e9  # volts per ampere: a capacitor so small that it settles in any step


_Point = tuple[float, StageCurrents, float, float]
"""At one instant: VOUT, the stage's currents, and the voltages of COMP's capacitor and pin."""


class _RegulationLostError(Exception):
    pass


class Trajectory:
    """`start` has the values now. No current depends on a die's temperature, which is left at 0."""

    def __init__(
        self,
        network: Network,
        sources: Sources,
        now: int,
        before: list[float],
        comp_wound_up: bool,
    ) -> None:
        self.network, self.now, self._sources = network, now, sources
        self._vout, self._charge = before[VOUT], before[COMP_CHARGE]
        self._supplied = before[VSUPPLIED]
        self.comp_wound_up = comp_wound_up and not network.drive.comp_reset
        self.breakpoint_ns = sources.next_breakpoint(now)
        self._inputs = inputs = sources.at(now, network.drive)
        if network.supply:
            inputs = network.at_supplied(inputs, self._supplied)
        if inputs is not network.target_inputs:
            network.target_inputs, network.target = inputs, Target(network, sources, now, inputs)
        self._target: Target = network.target
        self.sources_are_steady = self.breakpoint_ns is None and not self._target.is_ramping
        self.vout_error = self._target.volts(inputs) - self._vout
        self.is_rising = self.vout_error >= -ON_TARGET
        self.is_regulating = self.inductor_slews = False
        self._recovery_ns = 0  # how long a regulating trajectory takes to reach the target
        self._recovered: list[float] | None = None  # the values then, if the stage gets there
        if network.stage.running and abs(self.vout_error) <= ON_TARGET:
            self._start_on_target(inputs, before[INDUCTOR])
        if not self.is_regulating:
            self._start_off_target(inputs, before[INDUCTOR])

    @property
    def is_settled(self) -> bool:
        """Whether nothing will change."""
        if not self.sources_are_steady or abs(self._input_net_current) > _AT_REST_AMPS:
            return False
        if self.is_regulating:
            if self._recovery_ns or not self.network.supply:
                return not self._recovery_ns
        elif self._loop.slew.rate or self.inductor_slews or abs(self.net_current) > _AT_REST_AMPS:
            return False
        later = self.at(self.now + _FAR_FUTURE_NS)
        return later is not None and all(
            abs(later[slot] - self.start[slot]) < _AT_REST_VOLTS
            for slot in (INDUCTOR, VOUT, VSUPPLIED)
        )

    def is_nearly_straight(self, end: list[float]) -> bool:
        """Whether it is known, with no look at the middle, to follow a line to these values.

        That holds if it regulates along a short way: VOUT is straight, and the rest follow it.
        """
        return end is self._recovered and abs(self.vout_error) < _SHORT_WAY * self._vout

    @property
    def seeks_target(self) -> bool:
        """Whether the trajectory ends where VOUT meets its target."""
        if self.is_regulating or self.inductor_slews:
            return False
        return self.network.stage.running or self._loop.slew.rate < 0

    def linear_for(self) -> float:
        """The seconds until the next known change of slope, the sources' breakpoints apart."""
        seconds = self._target.ramps_for
        if not self.is_regulating:
            seconds = min(seconds, self._loop.slew.linear_for(), self._inductor.slews_for)
        elif self._recovery_ns:
            seconds = min(seconds, (self._recovery_ns - 0.5) * 1e-9)
        return seconds

    def load_knees(self) -> list[float]:
        return self.network.load_knees(self._inputs.levels)

    def vout_error_at(self, ns: int, vout: float) -> float:
        """How far `vout` is under the target."""
        return self._target.volts(self._inputs_at(ns)) - vout

    def at(self, ns: int, vout: float | None = None) -> list[float] | None:
        """The values at a later time, or None if VOUT cannot be regulated there."""
        if self._recovered and ns == self.now + self._recovery_ns:
            return self._recovered
        inputs = self._inputs_at(ns)
        try:
            if self.network.supply:
                inputs = self._sagged(ns, inputs, vout)
            vout, currents, charge, pin = self._point(ns, inputs, vout)
        except _RegulationLostError:
            return None
        if self.is_regulating and not self.network.stage.can_follow(
            vout, inputs.feed, self.start[INDUCTOR], currents.inductor, self._since(ns)
        ):
            return None
        return self.network.values(inputs, vout, currents, charge, pin)

    def _point(self, ns: int, inputs: SourceValues, vout: float | None) -> _Point:
        return (
            self._regulated(ns, inputs) if self.is_regulating else self._slewing(ns, inputs, vout)
        )

    def _since(self, ns: int) -> float:
        return (ns - self.now) * 1e-9

    def _inputs_at(self, ns: int) -> SourceValues:
        return self._inputs if self.sources_are_steady else self._sources.at(ns, self.network.drive)

    def _set_start(self, inputs: SourceValues, point: _Point) -> None:
        vout, currents, charge, pin = point
        self.start = self.network.values(inputs, vout, currents, charge, pin)
        self._input_net_current = 0.0
        if self.network.supply:
            self._input_net_current = self.start[IIN] - self.network.drawn(inputs, currents)

    def _sagged(self, ns: int, inputs: SourceValues, vout: float | None) -> SourceValues:
        """The inputs with the voltage that the input capacitor has by then."""
        network, supply = self.network, self.network.hardware.supply

        def net_current(volts: float) -> float:
            sagged = network.at_supplied(inputs, volts)
            _, currents, _, _ = self._point(ns, sagged, vout)
            return supply.current(inputs.source, volts) - network.drawn(sagged, currents)

        volts_per_amp = self._since(ns) / supply.capacitance
        volts = step_voltage(self._supplied, self._input_net_current, net_current, volts_per_amp)
        return network.at_supplied(inputs, volts)

    def _start_on_target(self, inputs: SourceValues, inductor: float) -> None:
        """Regulate if the stage can. If not, find which way VOUT leaves the target."""
        point = self._try_regulating(inputs, inductor)
        if point is None:
            later = self._inputs_at(self.now + 1)
            feed = inputs.feed if self.network.supply else later.feed
            demand = self._target.demand(self.now + 1, later, self._vout)
            self.is_rising = demand > self.network.stage.min_output(self._vout, feed)
            return
        # The ideal loop sets COMP at once, even if the inductor has yet to follow.
        _, currents, self._charge, _ = point
        self.comp_wound_up, self.is_rising = False, inductor <= currents.inductor

    def _start_off_target(self, inputs: SourceValues, inductor: float) -> None:
        network, stage, vout = self.network, self.network.stage, self._vout
        self._loop = loop = LoopCommand(
            network,
            self._target,
            self.now,
            inputs,
            error=self.vout_error,
            is_rising=self.is_rising,
            charge=self._charge,
            wound_up=self.comp_wound_up,
        )
        self.comp_wound_up = loop.wound_up
        if loop.is_ideal and abs(self.vout_error) > ON_TARGET:
            self._recovery_ns = math.ceil(loop.response_time * 1e9)
            self._try_regulating(inputs, inductor)
            if self.is_regulating:
                return
        charge, pin, command = loop.at(self.now, inputs)
        self._inductor = stage.inductor_state(vout, inputs.feed, command, inductor)
        self.inductor_slews = self._inductor.slews_for < math.inf
        self.share_of_full_rise = self._inductor.share_of_full_rise
        currents = stage.at_command(vout, inputs.feed, command, self._inductor, 0.0)
        self.net_current = currents.output - network.load.current(vout, inputs.levels)
        self._set_start(inputs, (vout, currents, charge, pin))

    def _try_regulating(self, inputs: SourceValues, inductor: float) -> _Point | None:
        """Regulate if the inductor can follow. The result is None if the stage never could."""
        try:
            point = self._regulated(self.now, inputs)
        except _RegulationLostError:
            return None
        needed = point[1].inductor
        if self.network.stage.can_follow(self._vout, inputs.feed, inductor, needed, 0.0):
            self._set_start(inputs, point)
            self.is_regulating = True
            if self._recovery_ns and self.sources_are_steady and not self.network.supply:
                self._recovered = self.at(self.now + self._recovery_ns)
                if self._recovered:
                    return point
            moves = self.network.supply or not self.sources_are_steady or self._recovery_ns
            if moves and self.at(self.now + 1) is None:
                self.is_regulating = False
                return None
        return point

    def _regulated(self, ns: int, inputs: SourceValues) -> _Point:
        network, vout, correction = self.network, self._target.volts(inputs), 0.0
        if self._recovery_ns:
            vout -= self.vout_error * (1 - (ns - self.now) / self._recovery_ns)
            slope = self.vout_error / (self._recovery_ns * 1e-9)
            correction = network.parts.output_capacitance * slope
        output = self._target.demand(ns, inputs, vout) + correction
        currents = network.stage.for_output(vout, inputs.feed, output)
        if currents is None:
            raise _RegulationLostError
        charge = self._charge
        if network.drive.comp_reset:
            charge = 0.0
        elif network.drive.comp_runs and not self._recovery_ns:
            charge = comp.pin_for(network.parts, currents.peak)
        return vout, currents, charge, charge

    def _slewing(self, ns: int, inputs: SourceValues, vout: float | None) -> _Point:
        network, seconds = self.network, self._since(ns)
        charge, pin, command = self._loop.at(ns, inputs)
        output_at, load, start = network.stage.output_at, network.load.current, self._inductor
        feed, levels = inputs.feed, inputs.levels

        def net_current(volts: float) -> float:
            return output_at(volts, feed, command, start, seconds) - load(volts, levels)

        if vout is None:
            volts_per_amp = seconds / network.parts.output_capacitance
            vout = step_voltage(self._vout, self.net_current, net_current, volts_per_amp)
        return vout, network.stage.at_command(vout, feed, command, start, seconds), charge, pin


class LinearTrajectory(Trajectory):
    """With no converter and no output capacitor, VOUT is always where the supply puts it."""

    def _start_off_target(self, inputs: SourceValues, inductor: float) -> None:
        self.is_regulating = True
        self._set_start(inputs, self._regulated(self.now, inputs))

    def _regulated(self, ns: int, inputs: SourceValues) -> _Point:
        stage, load = self.network.stage, self.network.load.current
        assert isinstance(stage, Linear)
        vout = unloaded = stage.unloaded(inputs.feed)

        def net_current(volts: float) -> float:
            return (unloaded - volts) / stage.resistance - load(volts, inputs.levels)

        if stage.resistance > 0:
            vout = step_voltage(unloaded, 0.0, net_current, _AT_ONCE)
        amps = load(vout, inputs.levels)
        return vout, StageCurrents(amps, amps, amps), 0.0, 0.0
