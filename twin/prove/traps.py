"""States that cannot be left: at all, or by removing power.

Searching backwards from every leaf would take minutes. But whatever is stuck stays stuck, so it is
enough to switch every reachable state off, and search forwards from the few states that remain.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from twin.chart.layout import Instance
from twin.chart.model import State
from twin.prove.logic import Set, prefer
from twin.prove.paths import Paths
from twin.prove.results import Finding
from twin.prove.terms import Origin
from twin.prove.variables import NEXT

_FEW_TAGS = 8


class _Leaf(NamedTuple):
    instance: Instance
    state: State
    active: Set

    @property
    def lineage(self) -> tuple[State, ...]:
        return self.instance.region.lineage(self.state.name)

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
    """The two searches, and the remains that they start from."""

    def __init__(self, paths: Paths) -> None:
        self.paths, self.space, self.logic = paths, paths.space, paths.logic
        self.leaves = [
            _Leaf(each, leaf, paths.variables.active(each.region.name, leaf.name, each.channel))
            for each in paths.variables.layout.instances
            for leaf in each.region.leaves
        ]
        self.state_bits = self.logic.all(self.space.now)
        self.remains = self._switched_off()
        # Each remaining state carries a copy of itself along, to tell whose future is whose.
        varying = [bit for bit in self.space.now if self._varies(bit)]
        tags = [self.logic.new_tag(bit) for bit in varying]
        self.tagged = self.logic.all([self.remains, *map(Set.equiv, varying, tags)])
        self.tags = self.logic.all(tags)
        self.is_forgetful = len(tags) <= _FEW_TAGS

    def _switched_off(self) -> Set:
        """Where every reachable state ends up with pins at 0, senses held and timers let run."""
        space, comparisons = self.space, self.paths.variables.comparisons
        senses = {bit.now for bit in comparisons.bits.values()}
        inputs = (~x if x in senses else x for x in self.logic.inputs if x != space.step.tick)
        held = prefer(self.logic.all(comparisons.consistency(NEXT, Origin.CIRCUIT)), inputs)
        ticking = space.step.tick.ite(space.as_next(space.unpowered), ~space.may_tick)
        states = self.paths.reachable
        while (fewer := space.after(states & held & ticking)) != states:
            states = fewer
        return states & space.unpowered  # the rest are in an endless loop, which is a defect too

    def _one_for_each_setup(self) -> Set:
        """One remaining state for each choice of readings and board, far from the initial one."""
        states = self.remains
        for bit in self.space.now:
            states &= bit | ~(states & bit).exists(self.state_bits)
        return states

    def _varies(self, bit: Set) -> bool:
        high, low = ((self.remains & each).exists(self.state_bits) for each in (bit, ~bit))
        return (high & low).satisfiable()

    def _never_leaving(self, leaf: _Leaf, origins: Set, futures: Set) -> Set:
        """The origins in whose futures the leaf is always active."""
        leavers = (futures & ~leaf.active).exists(self.state_bits)
        return (origins & ~leavers).exists(self.tags)

    def deadlocks(self) -> Iterator[Finding]:
        """Leaves that, in some reachable state, no input or timer can ever leave."""
        # A chart that remembers much is costly to follow whole, and usually shows a defect at once.
        if self.is_forgetful or not (found := list(self._deadlocks(self._one_for_each_setup()))):
            return self._deadlocks(self.tagged)
        return iter(found)

    def _deadlocks(self, origins: Set) -> Iterator[Finding]:
        logic, reachable = self.logic, self.paths.reachable
        futures = logic.any(self.space.rings(origins, logic.true))
        ended = logic.any(leaf.active for leaf in self.leaves if leaf.is_final)
        found = []
        for leaf in (leaf for leaf in self.leaves if not leaf.is_final):
            stuck = self._never_leaving(leaf, origins, futures)
            if leaf.is_initial:
                # A region may have nothing to do under some reading, or once another has ended.
                stuck &= (reachable & ~leaf.active).exists(self.state_bits) & ~ended
            found.append((leaf, stuck))
        for leaf, stuck in self._first_causes(found):
            setups = stuck.exists(self.state_bits) & (~ended if leaf.is_initial else logic.true)
            witness = self.paths.to(self._stuck(leaf, reachable) & setups)
            message = f"deadlock: once here, nothing can ever leave '{leaf.name}'"
            yield Finding("deadlock", message, leaf.state.location, witness)

    def survivors(self) -> Iterator[Finding]:
        """Leaves that cannot be left while every pin is at 0, and latches that need not be."""
        space, logic = self.space, self.logic
        unpowered = self.paths.reachable & space.unpowered
        never_powered = logic.any(space.rings(space.initial, space.unpowered))
        futures = logic.any(space.rings(self.tagged, space.unpowered))
        resting = unpowered & space.at_rest.exists(space.inputs)
        found = []
        for leaf in self.leaves:
            if not leaf.is_final and not (leaf.active & never_powered).satisfiable():
                stuck = self._never_leaving(leaf, self.tagged, futures)
                if any(state.kind == "latched" for state in leaf.lineage):
                    stuck |= resting & leaf.active
                found.append((leaf, stuck))
        for leaf, stuck in self._first_causes(found):
            witness = self.paths.to(logic.any(space.rings(stuck, unpowered & leaf.active)))
            message = f"no reset leaves '{leaf.name}': it outlasts the loss of every supply and pin"
            yield Finding("reset", message, leaf.state.location, witness)

    def _stuck(self, leaf: _Leaf, reachable: Set) -> Set:
        """Every state from which the leaf cannot be left."""
        stuck = reachable & leaf.active
        while (leavers := self.space.before(reachable & ~stuck) & stuck).satisfiable():
            stuck &= ~leavers
        return stuck

    def _first_causes(self, found: list[tuple[_Leaf, Set]]) -> Iterator[tuple[_Leaf, Set]]:
        """One finding a state, less those that arise only once another region is stuck."""
        found = [(leaf, stuck) for leaf, stuck in found if stuck.satisfiable()]
        found.sort(key=lambda pair: (pair[0].is_initial, self.paths.distance(pair[1])))
        explained, named = self.logic.false, set()
        for leaf, stuck in found:
            if leaf.name not in named and (stuck & ~explained).satisfiable():
                named.add(leaf.name)
                yield leaf, stuck
            explained |= stuck
