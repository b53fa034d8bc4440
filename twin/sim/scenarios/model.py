"""A scenario as data: a board, its options, and timed steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from twin.errors import Location
from twin.sim.board import Board
from twin.sim.steps import Action

OPTIONS = ("parts", "leds", "unused", "corner", "params", "readings")


@dataclass(frozen=True)
class Expect:
    """Check signals at `at_ns`, or from then until `to_ns`. Both are in nanoseconds.

    `checks` reads as in a file: `{"FAULT": 0, "max(VOUT)": "25 V .. 28 V"}`.
    """

    at_ns: int
    checks: Mapping[str, Any]
    to_ns: int | None = None
    location: Location | None = field(default=None, compare=False, repr=False)


Step = Action | Expect


@dataclass(frozen=True)
class Scenario:
    """What to do to a board and what to expect of it.

    `board` is a built-in name, a path or a `Board`, and `duration_ns` is in nanoseconds.
    `options` are keywords of `Twin`: parts, leds, unused, corner, params and readings.
    Steps may come in any order; those with equal times apply in the order given.
    `warns` and `never_warns` are regular expressions that some warning must match, and that none
    may. Each is sought in "KIND: TEXT", whatever its case. `warns=["none"]` allows only notes.
    """

    name: str
    board: str | Path | Board
    options: Mapping[str, Any] = field(default_factory=dict)
    duration_ns: int | None = None
    steps: Sequence[Step] = ()
    about: str = ""
    location: Location | None = field(default=None, compare=False, repr=False)
    warns: Sequence[str] = ()
    never_warns: Sequence[str] = ()

    @property
    def end_ns(self) -> int:
        """The end, in nanoseconds: the duration, or else the last time that a step names."""
        if self.duration_ns is not None:
            return self.duration_ns
        return max(map(last_time_ns, self.steps), default=0)


def last_time_ns(step: Step) -> int:
    """The latest time that a step names."""
    if isinstance(step, Expect) and step.to_ns is not None:
        return step.to_ns
    return step.at_ns
