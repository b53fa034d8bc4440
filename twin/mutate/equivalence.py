"""Proofs that a mutant cannot differ from its chart. Surviving the trials is never one."""

from collections.abc import Sequence
from copy import copy

from oxidd.util import DDMemoryError

from twin.chart.layout import SlotLayout
from twin.chart.model import Chart, Output, Region, State, behaviour_expressions
from twin.errors import InputError
from twin.mutate.mutant import Mutant
from twin.mutate.score import SAME_ONCE_SETTLED
from twin.prove.bdd import Bdd
from twin.prove.encoding import Encoder
from twin.prove.microstep import Microstep
from twin.prove.space import StateSpace
from twin.prove.variables import NEXT, NOW, StateVariables

SAME_STATE = "the two states are alike in everything but their names"
SAME_OUTPUT = "the output is the same in every reachable state"


def prove_equivalent(chart: Chart, mutants: Sequence[Mutant]) -> dict[str, str]:
    """The reason, by id, for each mutant that is proved to behave as the chart does."""
    proofs = {each.id: SAME_STATE for each in mutants if _swaps_equivalent_states(chart, each)}
    flips = [each for each in mutants if each.operator == "flip"]
    try:
        return proofs | (_masked_flips(chart, flips) if flips else {})
    except (DDMemoryError, InputError):  # too large to search, so no flip is proved equivalent
        return proofs


def _swaps_equivalent_states(chart: Chart, mutant: Mutant) -> bool:
    """Whether the mutant only changes which of some equivalent states a region is in."""
    if mutant.operator not in ("drop", "retarget"):
        return False
    transition = chart.transitions[mutant.element]
    region = chart.regions[transition.region]
    instead = transition.state if mutant.operator == "drop" else mutant.value
    return transition.to is not None and _are_equivalent(chart, region, {transition.to, instead})


def _are_equivalent(chart: Chart, region: Region, names: set[str]) -> bool:
    """Sibling leaves with equal outputs, that lead only to each other and that nothing reads.

    Their parents' transitions outrank their own, so the way out is the same from each.
    """
    expressions = (each for _, own in behaviour_expressions(chart) for each in own if each)
    nodes = (node for each in expressions for node in each.node.walk())
    read = {node.member for node in nodes if (node.op, node.name) == ("state", region.name)}
    first, *others = states = [region.by_name[name] for name in sorted(names)]

    def outputs(state: State) -> dict[str, object]:
        return {name: expression.node for name, expression in state.outputs.items()}

    return (
        read.isdisjoint(names)
        and not any(state.states or state.entry or state.exit for state in states)
        and all(t.to in names and not (t.do or t.raises) for s in states for t in s.transitions)
        and all((s.path[:-1], outputs(s)) == (first.path[:-1], outputs(first)) for s in others)
    )


def _masked_flips(chart: Chart, flips: Sequence[Mutant]) -> dict[str, str]:
    """The flips that change no output in any reachable microstep, or in any settled state.

    The search is that of `twin prove`: every board and reading, a free circuit and free timers.
    Two charts that commit the same outputs at every such step never diverge. Agreement in settled
    states is a weaker proof, since an event at that very instant could still see the difference.
    """
    variables = StateVariables(chart, {name: param.typ for name, param in chart.params.items()})
    step, differing = Microstep(variables), {}
    for mutant in flips:
        flipped, output = mutant.applied_to(chart), chart.outputs[mutant.element.split(".")[-1]]
        differing[mutant.id] = [_differs(variables, flipped, output, at) for at in (NOW, NEXT)]
    space = StateSpace(step, {})
    reachable = space.bdd.any(space.layers(space.initial, space.bdd.true))
    proofs = {}
    for name, (differs_now, differs_next) in differing.items():
        visible = space.initial & differs_now | space.sources_of(differs_next) & reachable
        if not visible.satisfiable():
            proofs[name] = SAME_OUTPUT
        elif not (reachable & space.settled & differs_now).satisfiable():
            proofs[name] = SAME_ONCE_SETTLED
    return proofs


def _differs(variables: StateVariables, flipped: Chart, output: Output, moment: int) -> Bdd:
    mutated = copy(variables)  # the same bits, read through the other chart
    mutated.chart, mutated.layout = flipped, SlotLayout(flipped)
    expected, actual = (Encoder(each, moment, moment) for each in (variables, mutated))
    bdd, places = variables.bdd, []
    for channel in variables.layout.channels(output.per_channel):
        if output.unit is None:
            one, other = (each.output_holds(output.name, channel) for each in (expected, actual))
            places.append(one ^ other)
        else:
            these, those = (each.output_number(output.name, channel) for each in (expected, actual))
            places.append(~bdd.any(these[term] & those[term] for term in these if term in those))
    return bdd.any(places)
