"""Every change of mode that a chart can make, and its causes, from the exhaustive search.

The chart is followed microstep by microstep, so a mode counts even if it lasts no time. Only two
things are passed over, and only while the chart is still settling: being in no named mode, and a
fault that shows for one microstep because a reset cleared a graver one first.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from oxidd.util import BooleanOperator, DDMemoryError

from twin.chart.model import Chart, Transition
from twin.errors import SimulationError
from twin.expr.tree import Expression
from twin.prove.bdd import Bdd
from twin.prove.encoding import Encoder
from twin.prove.microstep import Microstep
from twin.prove.modes import (
    Mode,
    main_region,
    other_mode,
    read_modes,
    state_mode,
    states_named,
    unnamed_faults,
)
from twin.prove.space import StateSpace
from twin.prove.variables import StateVariables

_NOT_STATES = ("pin", "comparator", "sense", "output", "counter", "since", "time_in")

Change = tuple[str, str]
"""The names of the mode that is left and of the one that is entered."""


@dataclass(frozen=True)
class ReachedMode:
    """A mode that the chip can be in. `kind` is that of its fault states, if it has any.

    `outputs` holds the on/off outputs that are fixed in it while no other fault is present, and
    `facts` the comparators and states (as `region.state`) that are always true in it, or never.
    """

    mode: Mode
    kind: str | None
    outputs: Mapping[str, bool]
    facts: Mapping[str, bool]


@dataclass(frozen=True)
class ModeGraph:
    """The modes in their order of priority, and every change with the transitions that cause it.

    A change to an earlier mode is caused by what makes that mode's condition true, and one to a
    later mode by what ends the present one's. It has no cause if no one transition does so.
    `restarts` are the changes that can come next after a fault strikes in the last normal mode.
    """

    modes: Mapping[str, ReachedMode]
    changes: Mapping[Change, tuple[Transition, ...]]
    restarts: frozenset[Change]


def mode_graph(chart: Chart, known: Mapping[str, float], readings: Mapping[str, str]) -> ModeGraph:
    """Search a chart under some `readings`. `known` has every param, and any parts, in SI units.

    Raises `SimulationError` if the state space is too large.
    """
    key = f"mode graph {sorted(known.items())} {sorted(readings.items())}"
    if key not in chart.derived:
        try:
            chart.derived[key] = _ModeSearch(chart, known, readings).graph()
        except (DDMemoryError, RecursionError):
            message = f"the state space of the {chart.name} is too large to search for its modes"
            raise SimulationError(f"{message}. Draw it without --summary.") from None
    graph: ModeGraph = chart.derived[key]
    return graph


def _reads_more_than_states(guard: Expression) -> bool:
    return any(node.op in _NOT_STATES for node in guard.node.walk())


class _ModeSearch:
    """All source modes are searched at once: each state carries its source's number in a tag."""

    def __init__(self, chart: Chart, known: Mapping[str, float], readings: Mapping[str, str]):
        named = read_modes(chart)
        self.chart = chart
        read = [mode.when for mode in named]
        self.variables = StateVariables(chart, known, read, read, checks_counters=False)
        self.bdd, self.step = self.variables.bdd, Microstep(self.variables)
        self.encoder = Encoder(self.variables, is_settled=True)
        # Encoding allocates variables, so it comes before the state space.
        for mode in named:
            self.encoder.holds(mode.when.node)
        self.outputs = {
            name: [self.encoder.output_holds(name, n) for n in self._channels(each.per_channel)]
            for name, each in chart.outputs.items()
            if each.unit is None
        }
        self.space = StateSpace(self.step, readings)
        self.reachable = self.bdd.any(self.space.layers(self.space.initial, self.bdd.true))
        self.stable = self.reachable & self.space.settled.exists(self.space.inputs)

        self.modes = self._with_defaults(named)
        self.kinds = [self._kind(mode) for mode in self.modes]
        self.conditions = [self.encoder.holds(mode.when.node) for mode in self.modes]
        self.within = [
            condition & ~self.bdd.any(self.conditions[:n])
            for n, condition in enumerate(self.conditions)
        ]
        self.untagged = self.bdd.all(reversed([*self.space.now, *self.bdd.fixed]))
        digits = [self.bdd.new_fixed().now for _ in range(len(self.modes).bit_length())]
        self.any_tag = self.bdd.all(digits)
        self.tags = [self.bdd.encodes(digits, n) for n in range(len(self.modes))]
        self.starts, self.ends = self._starts_and_ends()

    def _starts_and_ends(self) -> tuple[Bdd, Bdd]:
        """The tagged states at which a change may begin, and those at which it is complete."""
        bdd, tags = self.bdd, self.tags
        normal = bdd.any(w for w, k in zip(self.within[:-1], self.kinds, strict=False) if not k)
        faulty = ~normal & ~self.within[-1]
        own = bdd.any(tag & within for tag, within in zip(tags, self.within, strict=True))
        earlier = bdd.any(tag & bdd.any(self.conditions[:n]) for n, tag in enumerate(tags))
        tripped = (self.space.image(self.reachable & own) & earlier).exists(self.any_tag)
        goes_on = self.space.preimage(own) & own
        counts = self.stable | normal | (goes_on.exists(self.any_tag) & faulty)
        return own & self.reachable & (counts | tripped), self.stable | earlier | (counts & ~own)

    def graph(self) -> ModeGraph:
        passed = self._run(self.space.image(self.starts))
        under_way = self.starts | (passed & ~self.ends)
        causes: dict[tuple[int, int], dict[str, Transition]] = {
            pair: {} for pair in self._changes(passed, permutations(range(len(self.modes)), 2))
        }
        for number, condition in enumerate(self.conditions):
            entered = {(s, t) for s, t in causes if t == number < s}
            left = {(s, t) for s, t in causes if s == number < t}
            for pairs, becomes_true in ((entered, condition), (left, ~condition)):
                sources = under_way & self.bdd.any(self.tags[s] for s, _ in pairs)
                for transition, steps in self._root_causes([becomes_true], ()) if pairs else ():
                    after = self._run(self.space.image(sources & steps))
                    for pair in self._changes(after, pairs):
                        causes[pair][transition.id] = transition
        reached = {n for pair in causes for n in pair}
        reached |= {n for n, w in enumerate(self.within) if (w & self.stable).satisfiable()}
        return ModeGraph(
            {self.modes[n].name: self._describe(n) for n in sorted(reached)},
            {
                (self.modes[s].name, self.modes[t].name): tuple(found.values())
                for (s, t), found in causes.items()
            },
            frozenset(
                (self.modes[s].name, self.modes[t].name) for s, t in self._restarts(causes, reached)
            ),
        )

    def _restarts(
        self, changes: Iterable[tuple[int, int]], reached: set[int]
    ) -> Iterator[tuple[int, int]]:
        running = max((n for n in reached if not self.kinds[n]), default=0)
        struck = self.space.image(self.stable & self.within[running]) & ~self.within[running]
        own = self.bdd.any(t & w for t, w in zip(self.tags, self.within, strict=True))
        settled = self._run(struck & own) & self.stable & own
        return self._changes(self._run(self.space.image(settled)), changes)

    def _channels(self, per_channel: bool) -> Sequence[int | None]:
        return list(self.variables.layout.channels(per_channel))

    def _active(self, region: str, state: str) -> list[Bdd]:
        channels = self._channels(self.chart.regions[region].per_channel)
        return [self.variables.active(region, state, n) for n in channels]

    def _with_defaults(self, named: list[Mode]) -> list[Mode]:
        """The named modes, or else the sequence's states, with every fault and the remainder."""
        if named:
            last_fault = max((n for n, m in enumerate(named, 1) if self._kind(m)), default=0)
            first, last = named[:last_fault], named[last_fault:]
        else:
            first, last = self._sequence()
        return [*first, *unnamed_faults(self.chart, named), *last, other_mode(self.chart)]

    def _sequence(self) -> tuple[list[Mode], list[Mode]]:
        """The states that keep the main region from starting, and that region's own."""
        main = main_region(self.chart)
        idle = self.bdd.all(self._active(main.name, main.leaves[0].name))
        regions = list(self.chart.regions.values())
        off = [
            state_mode(self.chart, region, leaf)
            for region in regions[: regions.index(main)]
            for leaf in region.leaves
            if not region.is_fault(leaf.name) and not region.per_channel
            if not (self._active(region.name, leaf.name)[0] & self.stable & ~idle).satisfiable()
        ]
        own = [state_mode(self.chart, main, s) for s in main.leaves if not main.is_fault(s.name)]
        return off, own

    def _kind(self, mode: Mode) -> str | None:
        kinds = {
            next((s.kind for s in reversed(region.lineage(state)) if s.kind), None)
            for name, state in states_named(mode)
            if (region := self.chart.regions[name])
            if (self.bdd.any(self._active(name, state)) & self.reachable).satisfiable()
        }
        return next((kind for kind in ("latched", "auto_restart") if kind in kinds), None)

    def _run(self, states: Bdd) -> Bdd:
        """`states`, and all that follow until each path ends."""
        seen = fresh = states
        while (fresh := fresh & ~self.ends).satisfiable():
            fresh = self.space.image(fresh) & ~seen
            seen |= fresh
        return seen

    def _changes(self, states: Bdd, among: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """Those pairs of a source and a target that some of the tagged `states` complete."""
        ended, sources = states & self.ends, {}
        for s, t in among:
            if t not in sources:
                sources[t] = ended.apply_exists(BooleanOperator.AND, self.within[t], self.untagged)
            if (sources[t] & self.tags[s]).satisfiable():
                yield s, t

    def _root_causes(
        self, conditions: Sequence[Bdd], traced: tuple[str, ...]
    ) -> Iterator[tuple[Transition, Bdd]]:
        """Each transition that makes a condition true, with the microsteps in which it does.

        One that only follows other regions' states gives way to the transitions that move those.
        """
        for transition in self.chart.transitions.values():
            if transition.id in traced:
                continue
            steps = self.bdd.any(self._makes_true(transition, each) for each in conditions)
            if not steps.satisfiable():
                continue
            guard = transition.guard
            if not guard or transition.on or transition.after or _reads_more_than_states(guard):
                yield transition, steps
            else:
                channels = self._channels(self.chart.regions[transition.region].per_channel)
                guards = [self.encoder.holds(guard.node, n) for n in channels]
                yield from self._root_causes(guards, (*traced, transition.id))

    def _makes_true(self, transition: Transition, condition: Bdd) -> Bdd:
        if transition.to is None:
            return self.bdd.false
        region = self.chart.regions[transition.region]
        leaf = region.by_name[transition.to].initial_leaf.name
        copies = [each for each in self.step.choices if each.transition is transition]
        afterwards = condition
        # All channels may take it together, as they do at a reset.
        for choice in copies:
            digits = self.variables.digits("region", region.name, choice.instance.channel)
            there = self.variables.active(region.name, leaf, choice.instance.channel)
            moved = (afterwards & there).exists(self.bdd.all(bit.now for bit in digits))
            if moved != afterwards:
                afterwards = choice.taken.ite(moved, afterwards)
        return afterwards & ~condition

    def _describe(self, number: int) -> ReachedMode:
        states = self.within[number] & self.stable
        faults = (c for n, c in enumerate(self.conditions) if n != number and self.kinds[n])
        alone = states & ~self.bdd.any(faults)
        settled = (alone if alone.satisfiable() else states) & self.space.settled
        outputs = {name: self._fixed(settled, copies) for name, copies in self.outputs.items()}
        active = {
            f"{region.name}.{state}": self._fixed(states, self._active(region.name, state))
            for region in self.chart.regions.values()
            for state in region.by_name
        }
        for (kind, name, channel), bit in self.variables.flags.items():
            if kind == "comparator" and not channel:
                active[name] = self._fixed(states, [bit.now])
        return ReachedMode(
            self.modes[number],
            self.kinds[number],
            {name: value for name, value in outputs.items() if value is not None},
            {name: value for name, value in active.items() if value is not None},
        )

    def _fixed(self, states: Bdd, copies: Sequence[Bdd]) -> bool | None:
        """The value that every copy has in all of `states`, if there is one."""
        can_be_on = (states & self.bdd.any(copies)).satisfiable()
        can_be_off = (states & ~self.bdd.all(copies)).satisfiable()
        return None if can_be_on == can_be_off else can_be_on
