"""Faults that are in the circuit while FAULT stays high."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

from twin.sim.limits.checkers import Context, LimitChecker, Senses
from twin.sim.limits.findings import Finding
from twin.sim.limits.model import Limit
from twin.units import format_quantity


@dataclass
class _FaultRecord:
    FIXED: ClassVar[tuple[str, ...]] = ("flagged",)
    MOVING: ClassVar[tuple[str, ...]] = ("unflagged_ns",)

    injected_ns: int
    unflagged_ns: int = 0
    highest: float = -math.inf
    flagged: bool = False


class UndetectedFaultChecker(LimitChecker):
    """Measures, for each fault, how long `while` held before FAULT first fell."""

    def __init__(self, limit: Limit, context: Context) -> None:
        super().__init__(limit, context)
        self.faults: dict[str, _FaultRecord] = {}

    def set_faults(self, now_ns: int, faults: Iterable[str]) -> None:
        """Say which faults are in the circuit from now on."""
        before = self.faults
        self.faults = {name: before.pop(name, _FaultRecord(now_ns)) for name in faults}
        for name, cleared in before.items():
            if cleared.unflagged_ns and not cleared.flagged:
                self.report(self._finding(name, cleared, "until it was cleared"))

    @property
    def is_active(self) -> bool:
        return bool(self.faults) and any(not fault.flagged for fault in self.faults.values())

    def sample(self, elapsed_ns: int, senses: Senses, flagged: bool) -> None:
        running = self.get("while", True, senses)
        for name, fault in self.faults.items():
            if fault.flagged:
                continue
            if running:
                fault.unflagged_ns += elapsed_ns
                fault.highest = max(fault.highest, self.get("subject", 0, senses))
            fault.flagged = flagged
            if flagged and fault.unflagged_ns > self.get("for", 0) * 1e9:
                self.report(self._finding(name, fault, "before FAULT fell"))

    def pending(self, senses: Senses) -> Iterator[Finding]:
        for name, fault in self.faults.items():
            if fault.unflagged_ns and not fault.flagged:
                yield self._finding(name, fault, "so far", senses)

    def _finding(self, name: str, fault: _FaultRecord, end: str, senses: Senses = None) -> Finding:
        duration = format_quantity(fault.unflagged_ns / 1e9, "s")
        highest = format_quantity(fault.highest, self.limit.unit)
        statement = (
            f"{name} is an undetected fault, with FAULT high for {duration} of running {end}; "
            f"{self.get('about', '', senses)} reached {highest}"
        )
        found = self.finding(fault.injected_ns, statement, fault.unflagged_ns, senses)
        return replace(found, limit=f"{found.limit}.{name}")
