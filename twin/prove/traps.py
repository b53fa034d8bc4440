"""States that cannot be left: deadlocks, and states that a loss of power does not reset.

A backward search from every leaf would take minutes. But a stuck state stays stuck, so it is enough
to power every reachable state off, and search forward from the few "off states" that result.
"""

from collections.abc import Iterator
from typing import NamedTuple

from twin.chart.layout import RegionInstance
from twin.chart.model import State
from twin.prove.bdd import Bdd, prefer
from twin.prove.paths import PathFinder
from twin.prove.results import ProofFinding
from twin.prove.terms import Origin
from twin.prove.variables import NEXT

_MAX_CHEAP_TAGS = 8


class _Leaf(NamedTuple):
    instance: RegionInstance
    state: State
    active: Bdd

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


class TrapSearch:
    """The deadlock and reset checks, which both start from the off states."""

    def __init__(self, paths: PathFinder) -> None:
        self.paths, self.space, self.bdd = paths, paths.space, paths.bdd
        self.leaves = [
            _Leaf(each, leaf, paths.variables.active(each.region.name, leaf.name, each.channel))
            for each in paths.variables.layout.instances
            for leaf in each.region.leaves
        ]
        self.state_bits = self.bdd.all(self.space.now)
        self.off_states = self._power_off()
        # Tag bits hold a copy of each off state, so that one search tracks the futures of them all.
        varying = [bit for bit in self.space.now if self._varies(bit)]
        tags = [self.bdd.tag_of(bit) for bit in varying]
        self.tagged = self.bdd.all([self.off_states, *map(Bdd.equiv, varying, tags)])
        self.tags = self.bdd.all(tags)
        self.has_few_tags = len(tags) <= _MAX_CHEAP_TAGS

    def _power_off(self) -> Bdd:
        """Where the reachable states end up with pins at 0, senses constant and timers expiring."""
        space, comparisons = self.space, self.paths.variables.comparisons
        senses = {bit.now for bit in comparisons.bits.values()}
        inputs = (~x if x in senses else x for x in self.bdd.inputs if x != space.step.tick)
        held = prefer(self.bdd.all(comparisons.consistency(NEXT, Origin.CIRCUIT)), inputs)
        ticking = space.step.tick.ite(space.as_next(space.unpowered), ~space.may_tick)
        states = self.paths.reachable
        while (fewer := space.image(states & held & ticking)) != states:
            states = fewer
        return states & space.unpowered  # the rest are in an endless loop, which is a defect too

    def _one_for_each_setup(self) -> Bdd:
        """One off state for each choice of readings and board, with as many bits set as can be."""
        states = self.off_states
        for bit in self.space.now:
            states &= bit | ~(states & bit).exists(self.state_bits)
        return states

    def _varies(self, bit: Bdd) -> bool:
        high, low = ((self.off_states & each).exists(self.state_bits) for each in (bit, ~bit))
        return (high & low).satisfiable()

    def _never_leaving(self, leaf: _Leaf, origins: Bdd, futures: Bdd) -> Bdd:
        """The origins in whose futures the leaf is always active."""
        leavers = (futures & ~leaf.active).exists(self.state_bits)
        return (origins & ~leavers).exists(self.tags)

    def _futures(self, origins: Bdd) -> Bdd:
        """What the origins lead to, or enough of it to show that each leaves all its leaves."""
        held = [(leaf, origins & leaf.active) for leaf in self.leaves if not leaf.is_final]
        seen = fresh = origins
        while held := [
            (leaf, stuck)
            for leaf, states in held
            if (stuck := states & ~(fresh & ~leaf.active).exists(self.state_bits)).satisfiable()
            if (self.paths.reachable & ~leaf.active).satisfiable()
        ]:
            if not (fresh := self.space.image(fresh) & ~seen).satisfiable():
                break
            seen |= fresh
        return seen

    def deadlocks(self) -> Iterator[ProofFinding]:
        """Leaves that, in some reachable state, no input or timer can ever leave."""
        # With many tags the full search is slow, and a sample of states usually finds a deadlock.
        if self.has_few_tags or not (found := list(self._deadlocks(self._one_for_each_setup()))):
            return self._deadlocks(self.tagged)
        return iter(found)

    def _deadlocks(self, origins: Bdd) -> Iterator[ProofFinding]:
        bdd, reachable = self.bdd, self.paths.reachable
        futures = self._futures(origins)
        ended = bdd.any(leaf.active for leaf in self.leaves if leaf.is_final)
        found = []
        for leaf in (leaf for leaf in self.leaves if not leaf.is_final):
            stuck = self._never_leaving(leaf, origins, futures)
            if leaf.is_initial:
                # A region may have nothing to do under some reading, or once another has ended.
                stuck &= (reachable & ~leaf.active).exists(self.state_bits) & ~ended
            found.append((leaf, stuck))
        for leaf, stuck in self._root_causes(found):
            setups = stuck.exists(self.state_bits) & (~ended if leaf.is_initial else bdd.true)
            witness = self.paths.to(self._stuck(leaf, reachable) & setups)
            message = f"deadlock: once here, nothing can ever leave '{leaf.name}'"
            yield ProofFinding("deadlock", message, leaf.state.location, witness)

    def unresettable(self) -> Iterator[ProofFinding]:
        """Leaves that cannot be left with every pin at 0, and latches that may stay set then."""
        space, bdd = self.space, self.bdd
        unpowered = self.paths.reachable & space.unpowered
        never_powered = bdd.any(space.layers(space.initial, space.unpowered))
        futures = bdd.any(space.layers(self.tagged, space.unpowered))
        resting = unpowered & space.at_rest.exists(space.inputs)
        found = []
        for leaf in self.leaves:
            if not leaf.is_final and not (leaf.active & never_powered).satisfiable():
                stuck = self._never_leaving(leaf, self.tagged, futures)
                if any(state.kind == "latched" for state in leaf.lineage):
                    stuck |= resting & leaf.active
                found.append((leaf, stuck))
        for leaf, stuck in self._root_causes(found):
            witness = self.paths.to(bdd.any(space.layers(stuck, unpowered & leaf.active)))
            message = f"no reset leaves '{leaf.name}': it outlasts the loss of every supply and pin"
            yield ProofFinding("reset", message, leaf.state.location, witness)

    def _stuck(self, leaf: _Leaf, reachable: Bdd) -> Bdd:
        """Every state from which the leaf cannot be left."""
        stuck = reachable & leaf.active
        while (leavers := self.space.preimage(reachable & ~stuck) & stuck).satisfiable():
            stuck &= ~leavers
        return stuck

    def _root_causes(self, found: list[tuple[_Leaf, Bdd]]) -> Iterator[tuple[_Leaf, Bdd]]:
        """One finding for each state, but none that follows from another region being stuck."""
        found = [(leaf, stuck) for leaf, stuck in found if stuck.satisfiable()]
        found.sort(key=lambda pair: (pair[0].is_initial, self.paths.distance(pair[1])))
        explained, named = self.bdd.false, set()
        for leaf, stuck in found:
            if leaf.name not in named and (stuck & ~explained).satisfiable():
                named.add(leaf.name)
                yield leaf, stuck
            explained |= stuck
