"""A relation kept as many small rules, since as one diagram it would be far too large."""

from __future__ import annotations

from collections.abc import Sequence

from oxidd.util import BooleanOperator

from twin.prove.logic import Logic, Set, depends_on

_CLUSTER_NODES = 1500


class Relation:
    """Applies its rules one group at a time, dropping each variable as soon as none needs it."""

    def __init__(self, logic: Logic, rules: Sequence[Set]) -> None:
        self.logic = logic
        self.groups = [logic.true]
        for rule in rules:
            joined = self.groups[-1] & rule
            if joined.node_count() <= _CLUSTER_NODES:
                self.groups[-1] = joined
            else:
                self.groups.append(rule)
        self._plans: dict[Set, list[Set]] = {}

    def apply(self, start: Set, hidden: Sequence[Set]) -> Set:
        """`start` and all the rules, for some value of the `hidden` variables."""
        key = self.logic.all(reversed(hidden))
        if key not in self._plans:
            self._plans[key] = self._plan(hidden)
        for group, finished in zip(self.groups, self._plans[key], strict=True):
            start = start.apply_exists(BooleanOperator.AND, group, finished)
        return start

    def _plan(self, hidden: Sequence[Set]) -> list[Set]:
        plan = [self.logic.true for _ in self.groups]
        for variable in hidden:
            places = range(len(self.groups) - 1, 0, -1)
            plan[next((n for n in places if depends_on(self.groups[n], variable)), 0)] &= variable
        return plan
