"""The result of a proof. The field names are the keys of `twin prove --json`."""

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
class PathMove:
    """A transition taken, from one leaf to another."""

    region: str
    source: str
    target: str
    transition: str  # its id
    condition: str


@dataclass(frozen=True)
class PathStep:
    """One microstep: the inputs that changed, the transitions taken and the counters written."""

    causes: tuple[str, ...]
    moves: tuple[PathMove, ...]
    counters: tuple[str, ...] = ()


@dataclass(frozen=True)
class Counterexample:
    """A shortest path from power-on. If there is a `cycle`, the chart then repeats it for ever."""

    given: tuple[str, ...]  # readings other than the default, and facts about the board
    steps: tuple[PathStep, ...]
    ends_in: dict[str, str]  # the regions that are not at their initial leaf
    cycle: tuple[PathStep, ...] = ()


@dataclass(frozen=True)
class ProofFinding:
    """A defect, or a note. `check` is a key of CHECKS."""

    check: str
    message: str
    location: Location | None = None
    witness: Counterexample | None = None


@dataclass
class Proof:
    """The result of `prove`.

    `states` counts the reachable states, and `depth` the microsteps to the farthest one.
    `abstractions` says what the search left free. `invariants` tells, by name, whether each holds.
    `defects` fail the proof and `notes` do not. `skipped` says why a check did not apply.
    """

    chip: str
    channels: int
    states: int
    depth: int
    abstractions: list[str]
    invariants: dict[str, bool] = field(default_factory=dict)
    defects: list[ProofFinding] = field(default_factory=list)
    notes: list[ProofFinding] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether no defect was found."""
        return not self.defects
