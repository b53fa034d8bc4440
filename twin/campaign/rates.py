"""False-trip and missed-fault rates over sampled boards."""

import math
from collections import Counter
from dataclasses import dataclass
from statistics import NormalDist

from twin.campaign.row import NO_FAULT, Row

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


@dataclass(frozen=True)
class Rate:
    """`count` of `total`, with a confidence interval from `low` to `high`."""

    name: str
    count: int
    total: int
    rate: float
    low: float
    high: float


def wilson(share: float, trials: int) -> tuple[float, float]:
    """Wilson's score interval for a proportion, which stays valid at 0 and at 1."""
    weight = _Z**2 / trials
    half = math.sqrt(weight * share * (1 - share) + weight**2 / 4)
    low, high = ((share + weight / 2 + sign * half) / (1 + weight) for sign in (-1, 1))
    return 0.0 if share == 0 else low, 1.0 if share == 1 else high


class Rates:
    """Accumulates the rates. All the rows of one sampled board must be added consecutively."""

    def __init__(self) -> None:
        self._tripped_board = ""
        self._fault_free_board, self._faulted_board = "", ""
        self._boards = self._tripped = self._faulted_boards = 0
        self._runs, self._missed = Counter[str](), Counter[str]()

    def add(self, row: Row) -> None:
        if row.verdict == "error":
            return
        if row.fault == NO_FAULT:
            self._boards += row.corner != self._fault_free_board
            self._fault_free_board = row.corner
            if row.verdict == "false_trip" and row.corner != self._tripped_board:
                self._tripped, self._tripped_board = self._tripped + 1, row.corner
        elif row.corner != self._tripped_board:  # a board that trips anyway proves nothing
            self._faulted_boards += row.corner != self._faulted_board
            self._faulted_board = row.corner
            self._runs[row.fault] += 1
            self._missed[row.fault] += row.missed

    @property
    def false_trips(self) -> Rate | None:
        """The share of boards that flag, protect or lose a string with no fault."""
        return _rate("false trips", self._tripped, self._boards) if self._boards else None

    @property
    def missed(self) -> Rate | None:
        """The share of all faults. A board's faults are correlated, so the interval is by board."""
        if not self._runs:
            return None
        counts = self._missed.total(), self._runs.total()
        return _rate("missed faults", *counts, trials=self._faulted_boards)

    @property
    def missed_by_fault(self) -> list[Rate]:
        """A rate for each fault, highest first."""
        rates = [_rate(name, self._missed[name], runs) for name, runs in self._runs.items()]
        return sorted(rates, key=lambda each: -each.rate)


def _rate(name: str, count: int, total: int, trials: int = 0) -> Rate:
    return Rate(name, count, total, count / total, *wilson(count / total, trials or total))
