"""A transition relation kept as a conjunction of clusters, since one BDD would be far too large."""

from collections.abc import Sequence

from oxidd.util import BooleanOperator

from twin.prove.bdd import Bdd, BddContext, depends_on

_CLUSTER_NODES = 1500


class PartitionedRelation:
    """Conjoins one cluster at a time, and quantifies each variable out after its last use."""

    def __init__(self, bdd: BddContext, rules: Sequence[Bdd]) -> None:
        self.bdd = bdd
        self.groups = [bdd.true]
        for rule in rules:
            joined = self.groups[-1] & rule
            if joined.node_count() <= _CLUSTER_NODES:
                self.groups[-1] = joined
            else:
                self.groups.append(rule)
        self._plans: dict[Bdd, list[Bdd]] = {}

    def apply(self, start: Bdd, hidden: Sequence[Bdd]) -> Bdd:
        """The conjunction of `start` and every rule, with `hidden` existentially quantified."""
        key = self.bdd.all(reversed(hidden))
        if key not in self._plans:
            self._plans[key] = self._plan(hidden)
        for group, finished in zip(self.groups, self._plans[key], strict=True):
            start = start.apply_exists(BooleanOperator.AND, group, finished)
        return start

    def _plan(self, hidden: Sequence[Bdd]) -> list[Bdd]:
        plan = [self.bdd.true for _ in self.groups]
        for variable in hidden:
            places = range(len(self.groups) - 1, 0, -1)
            plan[next((n for n in places if depends_on(self.groups[n], variable)), 0)] &= variable
        return plan
