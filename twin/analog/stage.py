"""What every power stage offers, averaged over its switching cycle."""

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


class Stage(Protocol):
    """A stage under one set of commands and faults."""

    running: bool
    max_output: float

    def at_command(
        self, vout: float, feed: StageFeed, command: float, inductor: float, seconds: float
    ) -> StageCurrents:
        """The currents when the loop commands a current, `seconds` after the inductor had one."""

    def for_output(self, vout: float, feed: StageFeed, output: float) -> StageCurrents | None:
        """The currents that give `output`, or None if that is too much or too little."""
