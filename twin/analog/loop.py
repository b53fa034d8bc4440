"""The voltage loop: its target for VOUT, and the peak current that it commands.

The loop is ideal, in that it neither overshoots nor rings. It makes up an error in a fixed
response time, as far as the stage and the slew rate of COMP allow.
"""

import math

from twin.analog import comp
from twin.analog.network import Network, SourceValues
from twin.analog.sources import Sources

ON_TARGET = 2e-5
# The command aims this far past the target, so that VOUT gets there and does not only approach it.
_AIM_PAST = 1e-3


def _bump(network: Network, vout: float, inputs: SourceValues) -> float:
    """How far the inductor lifts VOUT as a pulse ends. The next pre-emptive boost starts there."""
    load, parts = network.load.set_current(inputs.levels), network.parts
    lit = network.stage.for_output(vout, inputs.feed, load)
    if lit is None or lit.inductor <= load:
        return 0.0
    falling_volts = max(inputs.feed.volts * (lit.inductor / load - 1), 1.0)
    return parts.inductance * lit.inductor**2 / (2 * falling_volts * parts.output_capacitance)


class Target:
    """Where the loop wants VOUT, from one instant on: the setpoint, or a ramp on its way there."""

    def __init__(self, network: Network, sources: Sources, now: int, inputs: SourceValues) -> None:
        self._network, self._sources, self._now = network, sources, now
        self._is_dimming = sources.is_dimming_after(now)
        self._setpoint = network.setpoint(inputs.levels)
        self._allowance = 0.0
        if network.drive.pre_boost and self._setpoint < math.inf:
            self._allowance = _bump(network, self._setpoint, inputs)
            self._setpoint += self._allowance
        self.is_ramping = network.stage.running and inputs.ramp < self._setpoint - ON_TARGET
        self._response_times: tuple[float, float] | None = None
        self.ramps_for = math.inf
        if self.is_ramping:
            self.ramps_for = (self._setpoint - inputs.ramp) / network.drive.ramp_rate

    def volts(self, inputs: SourceValues) -> float:
        if self._is_dimming:
            return min(inputs.ramp, self._network.setpoint(inputs.levels) + self._allowance)
        return inputs.ramp if inputs.ramp < self._setpoint else self._setpoint

    def response_times(self, ns: int, inputs: SourceValues) -> tuple[float, float]:
        """The seconds in which the loop makes up an error from below, and one from above."""
        if self._response_times is None:
            network, volts = self._network, self.volts(inputs)
            rises = network.stage.response_time(volts, inputs.feed, self.demand(ns, inputs, volts))
            unwinds = comp.quarter_period(network.parts, inputs.feed.volts, volts)
            self._response_times = rises, max(rises, unwinds)
        return self._response_times

    def demand(self, ns: int, inputs: SourceValues, vout: float) -> float:
        """The current that feeds the load and moves the capacitor along with the target."""
        network, slope = self._network, 0.0
        if self.is_ramping:
            slope = network.drive.ramp_rate
        elif self._is_dimming and self._setpoint < math.inf:
            later = max(ns, self._now + 1)
            setpoints = [network.setpoint(self._sources.levels(t)) for t in (later - 1, later)]
            slope = (setpoints[1] - setpoints[0]) * 1e9
        return network.load.current(vout, inputs.levels) + network.parts.output_capacitance * slope


class LoopCommand:
    """The peak current that the loop asks for while VOUT is off its target.

    Under the target, COMP must first rise to the ideal current. Over it the loop cuts back at
    once, unless COMP is wound up: it has risen towards a target that the stage could not reach.
    """

    def __init__(
        self,
        network: Network,
        target: Target,
        now: int,
        inputs: SourceValues,
        *,
        error: float,
        is_rising: bool,
        charge: float,
        wound_up: bool,
    ) -> None:
        self._network, self._target, self._now, self._inputs = network, target, now, inputs
        parts, drive, stage = network.parts, network.drive, network.stage
        # A pre-emptive boost runs on the held COMP, with no load to regulate yet.
        is_open_loop = drive.pre_boost > 0 if is_rising else wound_up
        self._aims = stage.running and error < math.inf and not is_open_loop
        self.response_time = self._correction = 0.0
        if self._aims:
            self.response_time = target.response_times(now, inputs)[not is_rising]
            aim = error + (_AIM_PAST if is_rising else -_AIM_PAST)
            self._correction = parts.output_capacitance * aim / self.response_time
        self._first_ideal = ideal = self._ideal(now, inputs)
        direction = int(stage.running) if is_rising else -int(wound_up)
        self.slew = comp.slew(parts, drive, charge, direction)
        self.is_ideal = ideal <= self.slew.after(0.0)[2] if is_rising else not drive.comp_reset
        self.is_ideal &= ideal < math.inf
        if self.is_ideal and direction:
            self.slew = comp.slew(parts, drive, charge, 0)
        winds_up = self.slew.rate > 0 and ideal == math.inf
        self.wound_up = not self.is_ideal and (wound_up or winds_up)

    def at(self, ns: int, inputs: SourceValues) -> tuple[float, float, float]:
        """The voltages of COMP's capacitor and pin, and the command."""
        charge, pin, command = self.slew.after((ns - self._now) * 1e-9)
        is_known = ns == self._now or inputs is self._inputs
        ideal = self._first_ideal if is_known else self._ideal(ns, inputs)
        if self.is_ideal:
            command = min(max(command, 2 * self._first_ideal), self.slew.limit)
        return charge, pin, ideal if ideal < command else command

    def _ideal(self, ns: int, inputs: SourceValues) -> float:
        """What brings VOUT to the target in the response time; infinite if nothing can."""
        if not self._aims:
            return math.inf
        stage, volts = self._network.stage, self._target.volts(inputs)
        output = self._target.demand(ns, inputs, volts) + self._correction
        if output <= stage.min_output(volts, inputs.feed):
            return 0.0
        currents = stage.for_output(volts, inputs.feed, output)
        return currents.peak if currents else math.inf
