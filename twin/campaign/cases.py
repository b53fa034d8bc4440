"""Which runs a campaign makes."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import combinations
from typing import Any, NamedTuple

from twin.campaign.faults import Fault
from twin.campaign.rig import Phase, Stimulus
from twin.campaign.row import NO_FAULT
from twin.sim.scenarios.model import Inject

_HEALTHY_SAMPLE_PHASES = ("before_start", "dimming")  # the first passes through the other two


class Case(NamedTuple):
    """Faults that strike together. `corner` is min, typ, max, or a sample such as `sample7`."""

    faults: tuple[Fault, ...]
    phase: str
    corner: str

    @property
    def name(self) -> str:
        return "+".join(each.name for each in self.faults) or NO_FAULT

    @property
    def id(self) -> str:
        return f"{self.name}.{self.phase}.{self.corner}"

    def stimuli(self, phase: Phase) -> list[Stimulus]:
        """What is done at the moment of the phase."""
        return [*(Inject(phase.at_ns, each.kind, each.args) for each in self.faults), *phase.after]

    @property
    def labels(self) -> dict[str, Any]:
        """The fields of a row that say which it is."""
        places = [each.place for each in self.faults]
        return {
            "id": self.id,
            "fault": "+".join(each.family for each in self.faults) or NO_FAULT,
            "place": "+".join(filter(None, places)),
            "phase": self.phase,
            "corner": self.corner,
        }


def combinations_of(faults: Sequence[Fault], pairs: bool) -> list[tuple[Fault, ...]]:
    """Each fault alone, and with `pairs` each two that can be there together."""
    doubles = (
        [two for two in combinations(faults, 2) if not two[0].excludes(two[1])] if pairs else []
    )
    return [*((each,) for each in faults), *doubles]


def grid(
    sets: Sequence[tuple[Fault, ...]], phases: Sequence[str], corners: Sequence[str]
) -> Iterator[Case]:
    """Every set of faults, and none, in every phase at every corner."""
    for corner in corners:
        for phase in phases:
            yield from (Case(faults, phase, corner) for faults in ((), *sets))


def sampled(
    sets: Sequence[tuple[Fault, ...]], phases: Sequence[str], samples: int, seed: int
) -> Iterator[Case]:
    """For each board: no fault, and each family of fault once, at a random place and phase."""
    families: dict[str, list[tuple[Fault, ...]]] = {}
    for faults in sets:
        families.setdefault("+".join(each.family for each in faults), []).append(faults)
    healthy_phases = [phase for phase in phases if phase in _HEALTHY_SAMPLE_PHASES] or phases
    for number in range(1, samples + 1):
        corner = f"sample{number}"
        yield from (Case((), phase, corner) for phase in healthy_phases)
        for family, members in families.items():
            # Only random() is promised to give the same numbers in every Python.
            dice = random.Random(f"{seed} {corner} {family}")
            faults = members[int(dice.random() * len(members))]
            yield Case(faults, phases[int(dice.random() * len(phases))], corner)


def matches(text: str, pattern: str) -> bool:
    """Whether a name is the pattern, or starts with it up to a `-` or a `.`. Case is ignored."""
    text, pattern = text.lower(), pattern.lower()
    return any(fnmatchcase(text, pattern + rest) for rest in ("", "[-.]*"))
