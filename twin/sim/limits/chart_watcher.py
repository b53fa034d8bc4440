"""The limits of one chart, for a host that has a circuit of its own."""

import math
from collections.abc import Sequence

from twin.chart import Runner
from twin.sim.limits.checkers import Context
from twin.sim.limits.chip_checkers import ChipCheckers
from twin.sim.limits.findings import Finding, merge_into
from twin.sim.limits.model import board_facts, limits_of


class ChartWatcher:
    """Call `sample` after each step of `runner`. A sense that the host lacks is NaN."""

    def __init__(self, runner: Runner) -> None:
        self._runner, self._now_ns = runner, 0
        self._senses: Sequence[float] = runner.memory.senses
        self._found: dict[tuple[str, str], Finding] = {}
        facts = dict.fromkeys(board_facts(runner.chart), 0.0) | {"chips": 1.0, "dead_short": 0.0}
        self._checkers = ChipCheckers(Context(runner, facts, self._report))
        for checkers in self._checkers.pin_checkers.values():
            for checker in checkers:
                checker.given_in_volts = True

    def sample(self, now_ns: int) -> None:
        senses = self._runner.memory.senses
        self._checkers.sample(now_ns, senses, self._now_ns, self._senses)
        self._checkers.detect_edges(now_ns)
        self._now_ns, self._senses = now_ns, senses

    def close(self) -> list[Finding]:
        """Each limit that was broken, in order of time, but for those on what the host lacks."""
        for finding in self._checkers.pending(self._now_ns, self._senses):
            self._report(finding)
        slots = self._runner.sense_slots.items()
        lacking = {name for name, slot in slots if math.isnan(self._senses[slot])}
        for limit in limits_of(self._runner.chart):
            trees = (formula.expression.node.walk() for formula in limit.formulas.values())
            if any(node.name in lacking for tree in trees for node in tree):
                self._found.pop((self._runner.label, limit.name), None)
        return sorted(self._found.values(), key=lambda finding: finding.first_ns)

    def _report(self, finding: Finding) -> None:
        merge_into(self._found, finding)
