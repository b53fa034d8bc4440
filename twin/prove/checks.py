"""Unreachable states, endless loops, conflicts and breaches of the invariants."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from twin.chart.model import Element, Region
from twin.prove.invariants import Invariant
from twin.prove.logic import Set
from twin.prove.microstep import Choice, Write
from twin.prove.paths import Paths
from twin.prove.results import Finding
from twin.prove.translate import View
from twin.prove.variables import Variables, is_tracked


def unreachable_states(paths: Paths) -> Iterator[Finding]:
    """States that no channel ever enters; the outermost of each group."""
    variables = paths.variables
    for region in variables.chart.regions.values():
        channels, missed = variables.layout.channels(region.per_channel), set[str]()
        for name, state in region.by_name.items():
            active = paths.logic.any(variables.active(region.name, name, n) for n in channels)
            if missed.isdisjoint(state.path) and not (active & paths.reachable).satisfiable():
                missed.add(name)
                message = f"the state '{region.name}.{name}' can never be reached"
                yield Finding("unreachable", message, state.location)


def endless_loops(paths: Paths) -> Iterator[Finding]:
    """Cycles that the chart runs round with no time passing and no input changing."""
    space, logic = paths.space, paths.logic
    counters = space.variables.chart.counters
    # A long counter's value is not followed, so a step that changes it may be progress.
    progress = logic.any(
        w.where for w in space.step.writes if not is_tracked(counters[w.assignment.counter])
    )

    def on_cycles(states: Set) -> Set:
        while (fewer := space.unprompted(states & ~progress) & states) != states:
            states = fewer
        return states

    restless = ~space.step.tick & ~space.settled.exists(logic.all(logic.wires))
    cycles = on_cycles(paths.reachable & restless)
    named: set[str] = set()
    while cycles.satisfiable():
        witness = paths.around(cycles)
        taken = dict.fromkeys(move.transition for step in witness.cycle for move in step.moves)
        transitions = [space.variables.chart.transitions[each] for each in taken]
        culprits: dict[str, Element] = {f"{t.region}.{t.state}": t for t in transitions}
        culprits = culprits or _restless_outputs(paths, cycles)
        what = ", ".join(f"'{name}'" for name in culprits)
        location = next((each.location for each in culprits.values()), None)
        yield Finding("loop", f"an endless loop with no time passing: {what}", location, witness)
        if not taken:
            return
        named.update(taken)
        told = logic.any(c.taken for c in space.step.choices if c.transition.id in named)
        takes_told = space.relation.apply(cycles & told, [*space.next, *logic.wires])
        cycles = on_cycles(cycles & ~takes_told)


def _restless_outputs(paths: Paths, cycles: Set) -> dict[str, Element]:
    variables = paths.variables
    return {
        name: variables.chart.outputs[name]
        for (kind, name, _), bit in variables.flags.items()
        if kind == "output"
        if paths.space.steps_from(cycles & (bit.now ^ bit.next), ()).satisfiable()
    }


def priorities(paths: Paths, region: Region, with_paths: bool) -> Iterator[tuple[Finding, bool]]:
    """What the order of a region's transitions decides, and whether each is a defect."""
    space = paths.space
    copies: dict[str, list[Choice]] = {}
    for choice in space.step.choices:
        if choice.instance.region is region:
            copies.setdefault(choice.instance.name, []).append(choice)
    possible = [space.steps_from(paths.reachable, (c.enabled for c in v)) for v in copies.values()]

    def find(winner: int, loser: int) -> Set | None:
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
        said = f"'{loser.id}' ({loser.label})"
        if not fires and not rivals:
            yield Finding("unreachable", f"{said} can never be taken", loser.location), False
        elif not fires:
            winners = ", ".join(f"'{region.transitions[n].id}'" for n in rivals)
            message = f"{said} is never taken: whenever it could be, {winners} goes first"
            witness = paths.through(paths.logic.any(rivals.values()))
            yield Finding("conflict", message, loser.location, witness), True
        for n, both in rivals.items() if fires else ():
            if (winner := region.transitions[n]).to != loser.to:
                message = (
                    f"'{region.name}.{loser.state}' can have cause for both '{winner.to}' and "
                    f"'{loser.to}' at once; the first is written first, and wins"
                )
                path = paths.through(both) if with_paths else None
                yield Finding("conflict", message, loser.location, path), False


def counter_races(paths: Paths) -> Iterator[Finding]:
    """Two regions that give one counter different values in one microstep."""
    named = set()
    for first, second in combinations(paths.space.step.writes, 2):
        names = first.choice.transition.id, second.choice.transition.id
        if names not in named and _race(first, second):
            both = first.where & second.where
            if (paths.space.able_to(both) & paths.reachable).satisfiable():
                named.add(names)
                message = (
                    f"'{names[0]}' does '{first.assignment}' while '{names[1]}' does "
                    f"'{second.assignment}', so the order of the regions decides the result"
                )
                location = second.choice.transition.location
                yield Finding("conflict", message, location, paths.through(both))


def _race(first: Write, second: Write) -> bool:
    if (first.assignment.counter, first.channel) != (second.assignment.counter, second.channel):
        return False
    node = first.assignment.expression.node
    same = node == second.assignment.expression.node and not node.per_channel
    return first.choice.instance is not second.choice.instance and not same


class Claim(NamedTuple):
    """An invariant on one channel, as sets. `condition` is its `when` or its `until`."""

    claim: Set
    condition: Set


def translate(invariant: Invariant, variables: Variables) -> list[Claim]:
    """The invariant on each of its channels."""
    view = View(variables, is_settled=invariant.kind != "stays")
    condition = invariant.when or invariant.until
    absent = variables.logic.constant(invariant.kind != "stays")
    return [
        Claim(
            view.holds(invariant.claim.node, n),
            view.holds(condition.node, n) if condition else absent,
        )
        for n in variables.layout.channels(invariant.per_channel)
    ]


def breach(paths: Paths, invariant: Invariant, claims: list[Claim]) -> Finding | None:
    """A shortest breach of an invariant. One that never applies proves nothing, and so fails."""
    space, logic, witness = paths.space, paths.logic, None
    if invariant.kind == "stays":
        applies = logic.any(claim & ~until for claim, until in claims)
        ends = logic.any(c & ~until & space.as_next(~c & ~until) for c, until in claims)
        if space.steps_from(paths.reachable & ends, ()).satisfiable():
            witness = paths.through(ends)
    else:
        still = space.settled if invariant.kind == "holds" else space.at_rest
        applies = (still & logic.any(when for _, when in claims)).exists(space.inputs)
        wrong = (still & logic.any(when & ~claim for claim, when in claims)).exists(space.inputs)
        if (wrong & paths.reachable).satisfiable():
            witness = paths.to(wrong)
    if witness:
        message = f"the invariant '{invariant.name}' is broken: {invariant.wording}"
    elif not (applies & paths.reachable).satisfiable():
        message = f"the invariant '{invariant.name}' never applies: {invariant.wording}"
    else:
        return None
    return Finding("invariant", message, invariant.location, witness)
