"""A campaign's totals, and its rows grouped by fault and outcome."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

from twin.campaign.campaign import Results
from twin.campaign.rates import Rates
from twin.campaign.row import NO_FAULT, VERDICTS, Row

_PLACE = re.compile(r"\b\w+\.(?=\w+\.)|(?<=[a-z])\d+(?=\.)")
_PEAKS = ("peak_vout", "peak_iled", "peak_iin", "peak_tj")


@dataclass
class RowGroup:
    """The rows of one fault that share a verdict and an end state. `ranges` are (min, max)."""

    worst: Row
    end_state: str
    rows: int = 0
    places: dict[str, None] = field(default_factory=dict)
    phases: dict[str, None] = field(default_factory=dict)
    corners: dict[str, None] = field(default_factory=dict)
    recoveries: dict[str, None] = field(default_factory=dict)
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)

    def add(self, row: Row) -> None:
        self.rows += 1
        self.worst = max(self.worst, row, key=_severity)
        self.places[row.place] = self.phases[row.phase] = None
        self.recoveries[" or ".join(row.recovery)] = None
        if not row.corner.startswith("sample"):
            self.corners[row.corner] = None
        measures = {name: getattr(row, name) for name in ("latency", "light", *_PEAKS)}
        for name, value in (measures | {"lit": len(row.lit)}).items():
            if value is not None:
                low, high = self.ranges.get(name, (value, value))
                self.ranges[name] = min(low, value), max(high, value)


class Summary:
    """The totals of a campaign's `results`.

    `counts` has the number of rows for each verdict, and `findings` the groups of like rows, worst
    first. For a sampled campaign, `rates` has the false-trip and missed-fault rates.
    """

    def __init__(self, results: Results) -> None:
        self.campaign = results.campaign
        self.counts = dict.fromkeys(VERDICTS, 0)
        self.faulty = self.missed = self.dangerous_and_missed = 0
        self.rates = Rates()
        self.places: dict[str, set[str]] = {}
        self._gate_counts = Counter[str]()
        found: dict[tuple[object, ...], RowGroup] = {}
        for row in results:
            self._count(row)
            end_state = _without_places(row.end_state)
            key = (row.fault, row.verdict, row.fault_line, end_state)
            found.setdefault(key, RowGroup(row, end_state)).add(row)
        order = {fault: number for number, fault in enumerate(self.places)}
        self.findings = sorted(
            found.values(),
            key=lambda f: (VERDICTS.index(f.worst.verdict), f.worst.detected, order[f.worst.fault]),
        )

    def fails(self, gates: Iterable[str]) -> bool:
        """Whether any row is of a kind in `gates`: dangerous, undetected or false_trip.

        A run that ended in an error fails every gate.
        """
        return any(self._gate_counts[gate] or self.counts["error"] for gate in gates)

    def as_json(self) -> dict[str, Any]:
        """The `summary` object of `twin campaign --json`."""
        data: dict[str, Any] = {
            "rows": sum(self.counts.values()),
            "verdicts": self.counts,
            "faults": self.faulty,
            "missed": self.missed,
            "dangerous_and_missed": self.dangerous_and_missed,
        }
        if self.campaign.samples:
            overall = {"false_trips": self.rates.false_trips, "missed": self.rates.missed}
            data["rates"] = {name: rate and asdict(rate) for name, rate in overall.items()}
            data["rates"]["missed_by_fault"] = [asdict(each) for each in self.rates.missed_by_fault]
        return data

    def _count(self, row: Row) -> None:
        self.counts[row.verdict] += 1
        self.places.setdefault(row.fault, set()).add(row.place)
        self.rates.add(row)
        if row.verdict == "error":
            return
        missed = row.missed and row.verdict != "false_trip"
        self.faulty += row.fault != NO_FAULT
        self.missed += missed
        self.dangerous_and_missed += missed and bool(row.dangers)
        self._gate_counts.update(
            dangerous=bool(row.dangers), undetected=missed, false_trip=row.verdict == "false_trip"
        )


def _severity(row: Row) -> tuple[object, ...]:
    return len(row.dangers), row.latency or 0, row.peak_tj or 0, row.peak_vout or 0


def _without_places(end_state: str) -> str:
    """`U2.string3.open` as `string.open`, with a count where several are alike."""
    states = Counter(_PLACE.sub("", end_state).split(", "))
    return ", ".join(f"{n} × {state}" if n > 1 else state for state, n in sorted(states.items()))
