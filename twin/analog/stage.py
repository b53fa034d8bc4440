"""What every power stage offers, averaged over its switching cycle."""

from typing import NamedTuple, Protocol


class Feed(NamedTuple):
    """The stage's supply, how far its input switch has closed (0 to 1), and the chip's VDD."""

    volts: float
    closed: float
    bias: float


class Flow(NamedTuple):
    """The currents in a stage."""

    output: float = 0.0
    input: float = 0.0
    sensed: float = 0.0
    inductor: float = 0.0
    peak: float = 0.0
    """The peak in the switch, as the chip's sense input sees it."""
    heat: float = 0.0
    """Watts lost on the die."""
    from_bias: float = 0.0
    """The part of the output that the chip's own supply gives."""


class Stage(Protocol):
    """A stage under one set of commands and faults."""

    running: bool
    highest_output: float

    def free(
        self, vout: float, feed: Feed, command: float, inductor: float, seconds: float
    ) -> Flow:
        """The flow when the loop commands a current, `seconds` after the inductor had one."""

    def held(self, vout: float, feed: Feed, output: float) -> Flow | None:
        """The flow that gives `output`, or None if the stage cannot give so much or so little."""
