"""The outcome of each mutant, and the mutation score."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Self

from twin.errors import InputError, Location
from twin.files import PathLike, read_text

VERSION = 1
STATUSES = ("caught", "survived", "equivalent")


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
    """

    chip: str
    outcomes: Sequence[Outcome]
    unbounded: Sequence[str] = ()
    unsound: Sequence[str] = ()

    def counts(self, operator: str | None = None) -> Counter[str]:
        """The number of each status, for one operator or for all."""
        return Counter(each.status for each in self.outcomes if operator in (None, each.operator))

    @property
    def share(self) -> float | None:
        """The fraction caught, from 0 to 1, of the mutants not proved equivalent; None if none."""
        counts = self.counts()
        counted = counts["caught"] + counts["survived"]
        return counts["caught"] / counted if counted else None

    def as_json(self) -> dict[str, Any]:
        """What `twin mutate --json` prints."""
        counts = self.counts()
        return {
            "version": VERSION,
            "chip": self.chip,
            "score": self.share,
            **{status: counts[status] for status in STATUSES},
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
            return cls(str(data["chip"]), outcomes, data["unbounded"], data["unsound"])
        except (json.JSONDecodeError, AttributeError, KeyError, TypeError, RecursionError):
            raise InputError("this is not a mutation report", where, hint) from None
