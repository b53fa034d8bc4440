"""What every power stage offers, averaged over its switching cycle."""

import math
from typing import NamedTuple, Protocol


class StageFeed(NamedTuple):
    """The stage's supply, how far its input switch has closed (0 to 1), and the chip's VDD."""

    volts: float
    closed: float
    vdd: float


class StageCurrents(NamedTuple):
    """The currents in a stage."""

    output: float = 0.0
    input: float = 0.0
    sensed: float = 0.0
    inductor: float = 0.0
    peak: float = 0.0
    """The peak in the switch, as the chip's sense input sees it."""
    heat: float = 0.0
    """Watts lost on the die."""
    from_vdd: float = 0.0
    """The part of the output that the chip's own supply gives."""
    avalanche: float = 0.0
    """Watts that the switch takes in breakdown."""


class InductorState(NamedTuple):
    """The inductor at the start of a trajectory."""

    current: float = 0.0
    voltage: float = 0.0
    """Across the inductance; 0 while the current is what the loop commands."""
    slews_for: float = math.inf
    """The seconds until it reaches the commanded current, if it is on its way there."""
    forces_diode: bool = False
    """Only its stored energy keeps the diode conducting, as VOUT is above the DC path's."""
    share_of_full_rise: float = 1.0
    """Its rate of rise, as a share of that at the highest duty."""


class Stage(Protocol):
    """A stage under one set of commands and faults. A `command` is a peak current."""

    running: bool
    max_output: float

    def inductor_state(
        self, vout: float, feed: StageFeed, command: float, current: float
    ) -> InductorState:
        """How an inductor that carries `current` responds to a command."""

    def at_command(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> StageCurrents:
        """The currents under a command, `seconds` after the start."""

    def output_at(
        self, vout: float, feed: StageFeed, command: float, start: InductorState, seconds: float
    ) -> float:
        """The output alone of `at_command`. Solving one step asks for it several times."""

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        """The steady currents that give `output`, or None if that is too much or too little."""

    def min_output(self, vout: float, feed: StageFeed) -> float:
        """The steady output with the switch at rest."""

    def can_follow(
        self, vout: float, feed: StageFeed, before: float, after: float, seconds: float
    ) -> bool:
        """Whether the inductor's current can change so in that time; at 0, within a cycle."""

    def response_time(self, vout: float, feed: StageFeed, output: float) -> float:
        """The seconds in which a well-compensated loop makes up an error, at this output."""

    def bottleneck(self, vout: float, feed: StageFeed, output: float) -> str | None:
        """What keeps the stage from giving `output` steadily, if anything does."""


RESPONSE_TIME = 20e-6
"""Assumed, in seconds. The A80604's design example takes about this long in ngspice."""
