"""One run of a conformance check, directed or random."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.sim.steps import Action


@dataclass(frozen=True)
class Experiment:
    """Steps in time order. `options` vary the board or corner; `shows` names rows it exercises."""

    name: str
    stimuli: tuple[Action, ...]
    end_ns: int
    options: Mapping[str, Any] = field(default_factory=dict)
    shows: tuple[str, ...] = ()
    # Given a failing random run and a test for that failure, has Hypothesis shrink it.
    shrinker: "Callable[[Experiment, Callable[[Experiment], bool]], Experiment] | None" = field(
        default=None, repr=False, compare=False
    )
