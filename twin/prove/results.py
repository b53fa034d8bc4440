"""What a proof found."""

from __future__ import annotations

from dataclasses import dataclass, field

from twin.errors import Location

CHECKS = {
    "unreachable": "every state can be reached",
    "deadlock": "no region can get stuck",
    "loop": "the chart always settles",
    "conflict": "no transition is always outranked, and no two write one counter at once",
    "reset": "removing power leaves every state",
    "invariant": "the invariants hold",
}


@dataclass(frozen=True)
class Move:
    """A transition taken, from one leaf to another."""

    region: str
    source: str
    target: str
    transition: str  # its id
    condition: str


@dataclass(frozen=True)
class Step:
    """One microstep of a path: what the world did, and what the chart did about it."""

    causes: tuple[str, ...]
    moves: tuple[Move, ...]
    counters: tuple[str, ...] = ()


@dataclass(frozen=True)
class Witness:
    """A shortest way from power-on. If `cycle` is given, the chart then repeats it for ever."""

    given: tuple[str, ...]  # readings other than the default, and facts about the board
    steps: tuple[Step, ...]
    ends_in: dict[str, str]  # the regions that are not at their initial leaf
    cycle: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Finding:
    """A defect, or a note. `check` is a key of CHECKS."""

    check: str
    message: str
    location: Location | None = None
    witness: Witness | None = None


@dataclass
class Proof:
    """The outcome of a search. `skipped` says why a check did not apply."""

    chip: str
    channels: int
    states: int
    depth: int
    abstractions: list[str]
    invariants: dict[str, bool] = field(default_factory=dict)
    defects: list[Finding] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether no defect was found."""
        return not self.defects
