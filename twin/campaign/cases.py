"""Which runs a campaign makes."""

import random
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import combinations
from typing import Any, NamedTuple

from twin.campaign.dut import InjectionPhase
from twin.campaign.faults import Fault
from twin.campaign.row import NO_FAULT
from twin.sim.steps import Action, Inject

_FAULT_FREE_PHASES = ("before_start", "dimming")  # the first covers soft_start and running too


class FaultCase(NamedTuple):
    """Faults injected together. `corner` is min, typ, max, or a sample such as `sample7`."""

    faults: tuple[Fault, ...]
    phase: str
    corner: str

    @property
    def name(self) -> str:
        return "+".join(each.name for each in self.faults) or NO_FAULT

    @property
    def id(self) -> str:
        return f"{self.name}.{self.phase}.{self.corner}"

    def stimuli(self, phase: InjectionPhase) -> list[Action]:
        """The injections, and whatever else the phase does at that time."""
        return [*(Inject(phase.at_ns, each.kind, each.args) for each in self.faults), *phase.after]

    @property
    def labels(self) -> dict[str, Any]:
        """The fields that identify this case's row."""
        places = [each.place for each in self.faults]
        return {
            "id": self.id,
            "fault": "+".join(each.family for each in self.faults) or NO_FAULT,
            "place": "+".join(filter(None, places)),
            "phase": self.phase,
            "corner": self.corner,
        }


def combinations_of(faults: Sequence[Fault], pairs: bool) -> list[tuple[Fault, ...]]:
    """Each single fault, and with `pairs` every two that can be present together."""
    doubles = (
        [two for two in combinations(faults, 2) if not two[0].excludes(two[1])] if pairs else []
    )
    return [*((each,) for each in faults), *doubles]


def grid(
    sets: Sequence[tuple[Fault, ...]], phases: Sequence[str], corners: Sequence[str]
) -> Iterator[FaultCase]:
    """Every set of faults, and none, in every phase at every corner."""
    for corner in corners:
        for phase in phases:
            yield from (FaultCase(faults, phase, corner) for faults in ((), *sets))


def sampled(
    sets: Sequence[tuple[Fault, ...]], phases: Sequence[str], samples: int, seed: int
) -> Iterator[FaultCase]:
    """For each board: no fault, and each family of fault once, at a random place and phase."""
    families: dict[str, list[tuple[Fault, ...]]] = {}
    for faults in sets:
        families.setdefault("+".join(each.family for each in faults), []).append(faults)
    fault_free_phases = [phase for phase in phases if phase in _FAULT_FREE_PHASES] or phases
    for number in range(1, samples + 1):
        corner = f"sample{number}"
        yield from (FaultCase((), phase, corner) for phase in fault_free_phases)
        for family, members in families.items():
            # Only random() is promised to give the same numbers in every Python.
            rng = random.Random(f"{seed} {corner} {family}")
            faults = members[int(rng.random() * len(members))]
            yield FaultCase(faults, phases[int(rng.random() * len(phases))], corner)


def matches(text: str, pattern: str) -> bool:
    """Whether a name is the pattern, or starts with it up to a `-` or a `.`. Case is ignored."""
    text, pattern = text.lower(), pattern.lower()
    return any(fnmatchcase(text, pattern + rest) for rest in ("", "[-.]*"))
