"""The outcome of each mutant, and the mutation score."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Self

from twin.errors import InputError, Location
from twin.files import PathLike, read_text

VERSION = 1
STATUSES = ("caught", "survived", "equivalent")
SAME_ONCE_SETTLED = "the output differs only between microsteps, so for no time"
_Z_95 = 1.96


@dataclass(frozen=True)
class Outcome:
    """One mutant's result. `change` describes the mutant, and `where` is its file and line.

    `status` is caught, survived or equivalent, and `detail` is then the rule that it broke, its
    effect at the pins, or the proof. `board` and `trial` say where that was seen.
    """

    id: str
    operator: str
    change: str
    where: str
    status: str
    detail: str = ""
    board: str = ""
    trial: str = ""


@dataclass(frozen=True)
class Score:
    """The `outcomes` of a `Mutation`, one for each mutant.

    `unbounded` names the assumed params, which have no limits to exceed and so no mutants.
    `unsound` names the trials that the unchanged chart was seen to fail; they caught nothing.
    `drawn_from` is the number of mutants of which these are a random sample, or else 0.
    """

    chip: str
    outcomes: Sequence[Outcome]
    unbounded: Sequence[str] = ()
    unsound: Sequence[str] = ()
    drawn_from: int = 0

    def counts(self, operator: str | None = None) -> Counter[str]:
        """The number of each status, for one operator or for all."""
        return Counter(each.status for each in self.outcomes if operator in (None, each.operator))

    @property
    def share(self) -> float | None:
        """The fraction caught, from 0 to 1, of the mutants not proved equivalent; None if none."""
        counts = self.counts()
        counted = counts["caught"] + counts["survived"]
        return counts["caught"] / counted if counted else None

    def strictly(self, operators: Sequence[str]) -> tuple[int, int]:
        """How many of these operators' mutants were caught, and of how many.

        Those that rest on the weakest proof of equivalence count as survivors here.
        """
        counted = [
            each.status == "caught"
            for each in self.outcomes
            if each.operator in operators
            if each.status != "equivalent" or each.detail == SAME_ONCE_SETTLED
        ]
        return sum(counted), len(counted)

    def as_json(self) -> dict[str, Any]:
        """What `twin mutate --json` prints."""
        counts = self.counts()
        return {
            "version": VERSION,
            "chip": self.chip,
            "score": self.share,
            **{status: counts[status] for status in STATUSES},
            "drawn_from": self.drawn_from,
            "unbounded": list(self.unbounded),
            "unsound": list(self.unsound),
            "mutants": [asdict(each) for each in self.outcomes],
        }

    @classmethod
    def read(cls, path: PathLike) -> Self:
        """Read the file at `path`, which holds the output of `twin mutate --json`."""
        where, hint = Location(str(path)), "save one with: twin mutate CHIP --json > F"
        try:
            data = json.loads(read_text(path))
            if (version := data.get("version", 1)) != VERSION:
                message = (
                    f"this led-twin reads version {VERSION} of mutation reports, not {version}"
                )
                raise InputError(message, where, "upgrade led-twin")
            names = Outcome.__dataclass_fields__
            outcomes = [Outcome(**{n: str(each[n]) for n in names}) for each in data["mutants"]]
            rest = data["unbounded"], data["unsound"], data.get("drawn_from", 0)
            return cls(str(data["chip"]), outcomes, *rest)
        except (json.JSONDecodeError, AttributeError, KeyError, TypeError, RecursionError):
            raise InputError("this is not a mutation report", where, hint) from None


def wilson_interval(caught: int, counted: int) -> tuple[float, float]:
    """The 95 % confidence interval of the share caught, from a random sample."""
    middle = caught + _Z_95**2 / 2
    half = _Z_95 * math.sqrt(caught * (counted - caught) / counted + _Z_95**2 / 4)
    return (middle - half) / (counted + _Z_95**2), (middle + half) / (counted + _Z_95**2)
