"""Faults that are in the circuit while FAULT stays high."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from twin.chart import Runner
from twin.sim.limits.findings import Finding
from twin.sim.limits.gauges import Gauge, Report, Senses
from twin.sim.limits.model import Limit
from twin.units import format_quantity


@dataclass
class _Exposure:
    injected_ns: int
    unflagged_ns: int = 0
    highest: float = -math.inf
    flagged: bool = False


class UnflaggedGauge(Gauge):
    """Counts, for each fault, the time for which `while` held before FAULT first fell."""

    def __init__(self, limit: Limit, runner: Runner, report: Report) -> None:
        super().__init__(limit, runner, report)
        self._faults: dict[str, _Exposure] = {}

    def present(self, now_ns: int, faults: Iterable[str]) -> None:
        """Say which faults are in the circuit from now on."""
        before = self._faults
        self._faults = {name: before.pop(name, _Exposure(now_ns)) for name in faults}
        for name, gone in before.items():
            if gone.unflagged_ns and not gone.flagged:
                self.report(self._finding(name, gone, "until it was cleared"))

    @property
    def is_open(self) -> bool:
        return bool(self._faults) and not all(each.flagged for each in self._faults.values())

    def sample(self, elapsed_ns: int, senses: Senses, flagged: bool) -> None:
        counts = self.get("while", True, senses)
        for name, each in self._faults.items():
            if each.flagged:
                continue
            if counts:
                each.unflagged_ns += elapsed_ns
                each.highest = max(each.highest, self.get("subject", 0, senses))
            each.flagged = flagged
            if flagged and each.unflagged_ns > self.get("for", 0) * 1e9:
                self.report(self._finding(name, each, "before FAULT fell"))

    def pending(self, senses: Senses) -> Iterator[Finding]:
        for name, each in self._faults.items():
            if each.unflagged_ns and not each.flagged:
                yield self._finding(name, each, "so far", senses)

    def _finding(self, name: str, each: _Exposure, end: str, senses: Senses = None) -> Finding:
        length = format_quantity(each.unflagged_ns / 1e9, "s")
        highest = format_quantity(each.highest, self.limit.unit)
        statement = (
            f"{name} is an undetected fault, with FAULT high for {length} of running {end}; "
            f"{self.get('about', '', senses)} reached {highest}"
        )
        found = self.finding(each.injected_ns, statement, each.unflagged_ns, senses)
        return replace(found, limit=f"{found.limit}.{name}")
