"""The checks for unreachable states, endless loops, conflicts and violated invariants."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from twin.chart.model import Element, Region
from twin.prove.bdd import Bdd
from twin.prove.encoding import Encoder
from twin.prove.invariants import Invariant
from twin.prove.microstep import CounterWrite, EncodedTransition
from twin.prove.paths import PathFinder
from twin.prove.results import ProofFinding
from twin.prove.variables import StateVariables


def unreachable_states(paths: PathFinder) -> Iterator[ProofFinding]:
    """States that no channel ever enters. The substates of one are not listed again."""
    variables = paths.variables
    for region in variables.chart.regions.values():
        channels, missed = variables.layout.channels(region.per_channel), set[str]()
        for name, state in region.by_name.items():
            active = paths.bdd.any(variables.active(region.name, name, n) for n in channels)
            if missed.isdisjoint(state.path) and not (active & paths.reachable).satisfiable():
                missed.add(name)
                message = f"the state '{region.name}.{name}' can never be reached"
                yield ProofFinding("unreachable", message, state.location)


def endless_loops(paths: PathFinder) -> Iterator[ProofFinding]:
    """Cycles of microsteps that repeat with no time passing and no input changing."""
    space, bdd = paths.space, paths.bdd
    variables = space.variables
    free = {n for n, each in variables.chart.counters.items() if not variables.is_tracked(each)}
    # A wide counter's value is not tracked, so a step that writes it may be making progress.
    progress = bdd.any(
        w.where for w in space.step.writes if w.assignment.counter in free - variables.unread
    )

    def on_cycles(states: Bdd) -> Bdd:
        while (fewer := space.image_holding_inputs(states & ~progress) & states) != states:
            states = fewer
        return states

    unsettled = ~space.step.tick & ~space.settled.exists(bdd.all(bdd.wires))
    cycles = on_cycles(paths.reachable & unsettled)
    named: set[str] = set()
    while cycles.satisfiable():
        witness = paths.around(cycles)
        taken = dict.fromkeys(move.transition for step in witness.cycle for move in step.moves)
        transitions = [space.variables.chart.transitions[each] for each in taken]
        culprits: dict[str, Element] = {f"{t.region}.{t.state}": t for t in transitions}
        culprits = culprits or _oscillating_outputs(paths, cycles)
        what = ", ".join(f"'{name}'" for name in culprits)
        location = next((each.location for each in culprits.values()), None)
        message = f"an endless loop with no time passing: {what}"
        yield ProofFinding("loop", message, location, witness)
        if not taken:
            return
        named.update(taken)
        reported = bdd.any(c.taken for c in space.step.choices if c.transition.id in named)
        takes_reported = space.relation.apply(cycles & reported, [*space.next, *bdd.wires])
        cycles = on_cycles(cycles & ~takes_reported)


def _oscillating_outputs(paths: PathFinder, cycles: Bdd) -> dict[str, Element]:
    variables = paths.variables
    return {
        name: variables.chart.outputs[name]
        for (kind, name, _), bit in variables.flags.items()
        if kind == "output"
        if paths.space.steps_from(cycles & (bit.now ^ bit.next), ()).satisfiable()
    }


def priority_conflicts(
    paths: PathFinder, region: Region, with_paths: bool
) -> Iterator[tuple[ProofFinding, bool]]:
    """Transitions that are never taken or that race, each with whether it is a defect."""
    space = paths.space
    copies: dict[str, list[EncodedTransition]] = {}
    for choice in space.step.choices:
        if choice.instance.region is region:
            copies.setdefault(choice.instance.name, []).append(choice)
    possible = [space.steps_from(paths.reachable, (c.enabled for c in v)) for v in copies.values()]

    def find(winner: int, loser: int) -> Bdd | None:
        for steps, choices in zip(possible, copies.values(), strict=True):
            if (steps & (both := choices[winner].taken & choices[loser].enabled)).satisfiable():
                return both
        return None

    for number, loser in enumerate(region.transitions):
        fires = find(number, number) is not None
        rivals = {
            winner: both
            for winner in range(number)
            if not fires or (region.transitions[winner].state == loser.state)
            if (both := find(winner, number)) is not None
        }
        subject = f"'{loser.id}' ({loser.label})"
        if not fires and not rivals:
            message = f"{subject} can never be taken"
            yield ProofFinding("unreachable", message, loser.location), False
        elif not fires:
            winners = ", ".join(f"'{region.transitions[n].id}'" for n in rivals)
            message = f"{subject} is never taken: whenever it could be, {winners} goes first"
            witness = paths.through(paths.bdd.any(rivals.values()))
            yield ProofFinding("conflict", message, loser.location, witness), True
        for n, both in rivals.items() if fires else ():
            if (winner := region.transitions[n]).to != loser.to:
                message = (
                    f"'{region.name}.{loser.state}' can have cause for both '{winner.to}' and "
                    f"'{loser.to}' at once; the first is written first, and wins"
                )
                path = paths.through(both) if with_paths else None
                yield ProofFinding("conflict", message, loser.location, path), False


def counter_races(paths: PathFinder) -> Iterator[ProofFinding]:
    """Two regions that give one counter different values in one microstep."""
    named = set()
    for first, second in combinations(paths.space.step.writes, 2):
        names = first.choice.transition.id, second.choice.transition.id
        if names not in named and _is_race(first, second):
            both = first.where & second.where
            if (paths.space.sources_of(both) & paths.reachable).satisfiable():
                named.add(names)
                message = (
                    f"'{names[0]}' does '{first.assignment}' while '{names[1]}' does "
                    f"'{second.assignment}', so the order of the regions decides the result"
                )
                location = second.choice.transition.location
                yield ProofFinding("conflict", message, location, paths.through(both))


def _is_race(first: CounterWrite, second: CounterWrite) -> bool:
    if (first.assignment.counter, first.channel) != (second.assignment.counter, second.channel):
        return False
    node = first.assignment.expression.node
    same = node == second.assignment.expression.node and not node.per_channel
    return first.choice.instance is not second.choice.instance and not same


class EncodedInvariant(NamedTuple):
    """An invariant on one channel. `condition` is its `when` or its `until`."""

    claim: Bdd
    condition: Bdd


def encode_invariant(invariant: Invariant, variables: StateVariables) -> list[EncodedInvariant]:
    encoder = Encoder(variables, is_settled=invariant.kind != "stays")
    condition = invariant.when or invariant.until
    absent = variables.bdd.constant(invariant.kind != "stays")
    return [
        EncodedInvariant(
            encoder.holds(invariant.claim.node, n),
            encoder.holds(condition.node, n) if condition else absent,
        )
        for n in variables.layout.channels(invariant.per_channel)
    ]


def check_invariant(
    paths: PathFinder, invariant: Invariant, claims: list[EncodedInvariant]
) -> ProofFinding | None:
    """A shortest violation, if there is one. An invariant that holds vacuously fails too."""
    space, bdd, witness = paths.space, paths.bdd, None
    if invariant.kind == "stays":
        applies = bdd.any(claim & ~until for claim, until in claims)
        ends = bdd.any(c & ~until & space.as_next(~c & ~until) for c, until in claims)
        if space.steps_from(paths.reachable & ends, ()).satisfiable():
            witness = paths.through(ends)
    else:
        stable = space.settled if invariant.kind == "holds" else space.at_rest
        applies = (stable & bdd.any(when for _, when in claims)).exists(space.inputs)
        violated = (stable & bdd.any(when & ~claim for claim, when in claims)).exists(space.inputs)
        if (violated & paths.reachable).satisfiable():
            witness = paths.to(violated)
    if witness:
        message = f"the invariant '{invariant.name}' is broken: {invariant.wording}"
    elif not (applies & paths.reachable).satisfiable():
        message = f"the invariant '{invariant.name}' never applies: {invariant.wording}"
    else:
        return None
    return ProofFinding("invariant", message, invariant.location, witness)
