"""States that cannot be left: at all, or by removing power."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from twin.chart.layout import Instance
from twin.chart.model import State
from twin.conformance.prove.logic import Set
from twin.conformance.prove.paths import Paths
from twin.conformance.prove.results import Finding


class _Leaf(NamedTuple):
    instance: Instance
    state: State
    active: Set
    lineage: tuple[State, ...]

    @property
    def is_final(self) -> bool:
        return any(state.final for state in self.lineage)

    @property
    def is_initial(self) -> bool:
        return self.state is self.instance.region.leaves[0]

    @property
    def name(self) -> str:
        return f"{self.instance.region.name}.{self.state.name}"


class Traps:
    """Both searches first try to show, in one pass, that all states lead home."""

    def __init__(self, paths: Paths) -> None:
        self.paths, self.space, self.logic = paths, paths.space, paths.logic
        self.leaves = [
            _Leaf(each, leaf, active, each.region.lineage(leaf.name))
            for each in paths.variables.layout.instances
            for leaf in each.region.leaves
            for active in [paths.variables.active(each.region.name, leaf.name, each.channel)]
        ]
        self.never_powered = self.logic.any(
            self.space.rings(self.space.initial, self.space.unpowered)
        )

    def deadlocks(self) -> Iterator[Finding]:
        """Leaves that, in some reachable state, no input or timer can ever leave."""
        space, reachable = self.space, self.paths.reachable
        state_bits = self.logic.all(space.now)
        home = self._one_for_each_setup(self.never_powered & space.settled.exists(space.inputs))
        strays = reachable & ~space.leading_to(home, reachable)
        from_home = self.logic.any(space.rings(home, self.logic.true))
        ended = self.logic.any(leaf.active for leaf in self.leaves if leaf.is_final)
        found = []
        for leaf in (leaf for leaf in self.leaves if not leaf.is_final):
            # A region may have nothing to do under some reading, or once another one has ended.
            has_work = self.logic.true
            if leaf.is_initial:
                has_work = (reachable & ~leaf.active).exists(state_bits) & ~ended
            stuck_at_home = from_home & ~(from_home & ~leaf.active).exists(state_bits)
            if (has_work & (stuck_at_home | self._stuck(leaf, strays))).satisfiable():
                found.append((leaf, has_work & self._stuck(leaf, reachable)))
        message = "deadlock: once here, nothing can ever leave '{}'"
        return self._first_causes("deadlock", message, found)

    def survivors(self) -> Iterator[Finding]:
        """Leaves that cannot be left while every pin is at 0, and latches that need not be."""
        space, logic = self.space, self.logic
        unpowered = self.paths.reachable & space.unpowered
        suspects = [
            leaf
            for leaf in self.leaves
            if not leaf.is_final and not (leaf.active & self.never_powered).satisfiable()
        ]
        strays = unpowered & ~space.leading_to(~logic.any(x.active for x in suspects), unpowered)
        resting = unpowered & space.at_rest.exists(space.inputs)
        found = []
        for leaf in suspects:
            stuck = logic.false
            if (strays & leaf.active).satisfiable():
                stuck = self._stuck(leaf, unpowered)
            if any(state.kind == "latched" for state in leaf.lineage):
                stuck |= resting & leaf.active
            if stuck.satisfiable():
                found.append((leaf, stuck))
        message = "no reset leaves '{}': it outlasts the loss of every supply and pin"
        return self._first_causes("reset", message, found)

    def _stuck(self, leaf: _Leaf, within: Set) -> Set:
        return within & ~self.space.leading_to(~leaf.active, within)

    def _one_for_each_setup(self, states: Set) -> Set:
        """One of `states` for each choice of readings and board."""
        state_bits = self.logic.all(self.space.now)
        for bit in self.space.now:
            states &= ~bit | ~(states & ~bit).exists(state_bits)
        return states

    def _first_causes(
        self, check: str, message: str, found: list[tuple[_Leaf, Set]]
    ) -> Iterator[Finding]:
        """One finding a state, less those that arise only once another region is stuck."""
        found.sort(key=lambda pair: (self.paths.distance(pair[1]), pair[0].is_initial))
        explained, named = self.logic.false, set()
        for leaf, stuck in found:
            if leaf.name not in named and (stuck & ~explained).satisfiable():
                named.add(leaf.name)
                witness = self.paths.to(stuck & ~explained)
                yield Finding(check, message.format(leaf.name), leaf.state.location, witness)
            explained |= stuck
