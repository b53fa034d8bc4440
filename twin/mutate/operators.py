"""The mutation operators for a chart's states, transitions and outputs."""

from collections.abc import Iterator
from functools import reduce
from operator import getitem
from typing import Any

from twin.chart.model import Chart, Output, Region, State, Transition
from twin.expr.tree import Expression
from twin.mutate.dependencies import location_of
from twin.mutate.logic import logic_mutants
from twin.mutate.mutant import OPERATORS, Mutant
from twin.mutate.parameters import parameter_mutants

_RETRY_AFTER = "1 ms"


def mutants_of(chart: Chart) -> list[Mutant]:
    """All of a chart's mutants, by operator and then in the chart's order."""
    mutants = [*parameter_mutants(chart), *logic_mutants(chart)]
    for region in chart.regions.values():
        for transition in region.transitions:
            mutants += _of_transition(region, transition)
        mutants += _retries(chart, region)
        for state in region.by_name.values():
            mutants += _flips_in(chart, region, state)
    for output in chart.outputs.values():
        if (flipped := _flipped(output, output.default)) is not None:
            change = f"{output.name} is by default {flipped}, not {output.default}"
            path = (*output.data_path, "default")
            element = f"default.{output.name}"
            mutants.append(Mutant("flip", element, change, location_of(output), path, flipped))
    return sorted(mutants, key=lambda each: OPERATORS.index(each.operator))


def _of_transition(region: Region, transition: Transition) -> Iterator[Mutant]:
    arrow = f"{transition.state} -> {transition.to or 'itself'} ({transition.label})"

    def mutant(operator: str, change: str, key: str, value: str) -> Mutant:
        path, own = (*transition.data_path, key), frozenset([transition.id])
        where = location_of(transition)
        return Mutant(operator, transition.id, f"{arrow} {change}", where, path, value, {}, own)

    # Left in but never taken, so that the events that it raises are still declared.
    yield mutant("drop", "is never taken", "if", "false")
    if target := _other_target(region, transition):
        yield mutant("retarget", f"goes to {target}", "to", target)
    if transition.guard:
        yield mutant("negate", "has its guard negated", "if", f"not ({transition.guard})")


def _other_target(region: Region, transition: Transition) -> str | None:
    """The next leaf after the true target, in written order, that makes a distinct mutant.

    The source state would only duplicate `drop`, and a leaf that leads to the target only delays.
    """
    if transition.to is None:
        return None
    target = region.by_name[transition.to].initial_leaf
    number = region.leaves.index(target)
    for leaf in region.leaves[number + 1 :] + region.leaves[:number]:
        onward = (region.by_name[each.to].initial_leaf for each in leaf.transitions if each.to)
        if transition.state not in leaf.path and target not in onward:
            return leaf.name
    return None


def _retries(chart: Chart, region: Region) -> Iterator[Mutant]:
    """Mutants in which a latched leaf retries, going back to the state that it came from."""
    data: Any = chart.data

    def is_latched(name: str) -> bool:
        return any(state.kind == "latched" for state in region.lineage(name))

    for leaf in (each for each in region.leaves if is_latched(each.name)):
        incoming = [
            t for t in region.transitions if t.to and region.by_name[t.to].initial_leaf is leaf
        ]
        if back := next((t.state for t in incoming if not is_latched(t.state)), None):
            written = (reduce(getitem, leaf.data_path, data) or {}).get("transitions") or []
            yield Mutant(
                "retry",
                f"{region.name}.{leaf.name}",
                f"{leaf.name} is not latched, but goes back to {back} after {_RETRY_AFTER}",
                location_of(leaf),
                (*leaf.data_path, "transitions"),
                [*written, {"to": back, "after": _RETRY_AFTER}],
                transitions=frozenset(each.id for each in incoming),
            )


def _flips_in(chart: Chart, region: Region, state: State) -> Iterator[Mutant]:
    inside = {each.name for each in state.walk()}
    incoming = frozenset(each.id for each in region.transitions if each.to in inside)
    for name, expression in state.outputs.items():
        if (flipped := _flipped(chart.outputs[name], expression)) is not None:
            yield Mutant(
                "flip",
                f"{region.name}.{state.name}.{name}",
                f"in {state.name}, {name} is {flipped}, not {expression}",
                location_of(state),
                (*state.data_path, "outputs", name),
                flipped,
                transitions=incoming,
            )


def _flipped(output: Output, expression: Expression) -> str | None:
    """The opposite of a condition, or 0 for a quantity that is not 0 already."""
    node = expression.node
    if output.unit is not None:
        return None if node.op == "number" and node.number == 0 else "0"
    if node.op == "bool":
        return "false" if node.number else "true"
    return f"not ({expression})"
