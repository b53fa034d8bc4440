"""Run every check on a chart."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from oxidd.util import DDMemoryError

from twin.chart.load import chart_from_data
from twin.chart.model import Chart
from twin.chart.settings import ChipSettings, Overrides, canonical_name
from twin.errors import SimulationError
from twin.names import require
from twin.prove import checks
from twin.prove.invariants import read_invariants
from twin.prove.microstep import Microstep
from twin.prove.paths import PathFinder
from twin.prove.results import Proof
from twin.prove.space import StateSpace
from twin.prove.traps import TrapSearch
from twin.prove.variables import StateVariables
from twin.sim.supply_parts import chart_parts


class _Constraints(NamedTuple):
    """What the caller has fixed. `known` holds the values of the params and of those parts."""

    known: Mapping[str, float]
    corner: str
    readings: Mapping[str, str]
    all_channels: int


def prove(
    chart: Chart,
    *,
    corner: str = "typ",
    params: Overrides = None,
    parts: Overrides = None,
    readings: Overrides = None,
    channels: int | None = None,
    note_paths: bool = False,
    progress: Callable[[str], None] = lambda stage: None,
) -> Proof:
    """Search a chart's whole discrete state space for defects.

    `corner` (min, typ or max) and `params` fix the datasheet values. Every part value and reading
    is covered, except those fixed in `parts` and `readings`. `channels` searches a copy with fewer
    channels. With `note_paths`, notes get a counterexample as defects do. `progress` is called with
    the name of each stage. Raises `SimulationError` if the state space is too large.
    """
    any_board, parts = dict.fromkeys(chart.parts, 1.0), chart_parts(chart, parts or {})
    settings = ChipSettings(chart, corner, params, {**any_board, **parts}, readings)
    fitted = (canonical_name(name, chart.parts, "part") for name in parts)
    known = settings.params | {name: settings.parts[name] for name in fitted}
    named = (require(name, chart.readings, "reading") for name in readings or {})
    chosen = {name: settings.readings[name] for name in named}
    searched = chart
    if channels and channels < chart.channels:
        searched = chart_from_data({**chart.data, "channels": channels}, chart.path)
    constraints = _Constraints(known, settings.corner, chosen, chart.channels)
    try:
        return _search(searched, constraints, note_paths, progress)
    except (DDMemoryError, RecursionError):
        message = f"the state space of the {chart.name} is too large to search; nothing is proved"
        raise SimulationError(f"{message}. Try --channels 2, or fix a --reading.") from None


def _search(
    chart: Chart, constraints: _Constraints, note_paths: bool, progress: Callable[[str], None]
) -> Proof:
    invariants = read_invariants(chart)
    persistent = (e for i in invariants if i.kind == "stays" for e in (i.claim, i.until) if e)
    read = (e for i in invariants for e in (i.claim, i.when, i.until) if e)
    variables = StateVariables(chart, constraints.known, persistent, read)
    step = Microstep(variables)
    claims = [(each, checks.encode_invariant(each, variables)) for each in invariants]
    progress("reachable states")
    paths = PathFinder(StateSpace(step, constraints.readings))
    count, depth = variables.bdd.count(paths.reachable), len(paths.layers) - 1
    abstractions = list(_abstractions(variables, constraints))
    proof = Proof(chart.name, chart.channels, count, depth, abstractions)

    # With channels cut, or a reading or a part fixed, some states are rightly out of reach.
    has_parts = len(constraints.known) > len(chart.params)
    is_cut = chart.channels < constraints.all_channels
    is_narrowed = is_cut or has_parts or bool(constraints.readings)
    unreachable = list(checks.unreachable_states(paths))
    (proof.notes if is_narrowed else proof.defects).extend(unreachable)
    if is_narrowed and unreachable:
        proof.skipped["unreachable"] = "the options rule some out; see --notes"
    progress("deadlocks")
    traps = TrapSearch(paths)
    proof.defects += traps.deadlocks()
    progress("endless loops")
    proof.defects += checks.endless_loops(paths)
    progress("conflicts")
    for region in chart.regions.values():
        for finding, is_defect in checks.priority_conflicts(paths, region, note_paths):
            (proof.defects if is_defect and not is_narrowed else proof.notes).append(finding)
    proof.defects += checks.counter_races(paths)
    progress("resets")
    if variables.layout.supplies:
        proof.defects += traps.unresettable()
    else:
        proof.skipped["reset"] = "the chart has no supply pin"
    progress("invariants")
    for invariant, on_channels in claims:
        violation = checks.check_invariant(paths, invariant, on_channels)
        if violation and not violation.witness and is_narrowed:
            proof.notes.append(violation)
        else:
            proof.invariants[invariant.name] = violation is None
            proof.defects += [violation] if violation else []
    if not claims:
        proof.skipped["invariant"] = "the chart states none"
    return proof


def _abstractions(variables: StateVariables, constraints: _Constraints) -> Iterator[str]:
    chart = variables.chart
    known, corner, readings, all_channels = constraints
    if chart.channels < all_channels:
        yield f"Cut to {chart.channels} of {all_channels} channels: what needs more is missed."
    yield (
        "There is no circuit: each comparison on a sense is free at every microstep, and each pin "
        "is free whenever the chart has settled."
    )
    yield (
        "There is no clock: timers, filters and delays may run out in any order, at the start of "
        "any instant."
    )
    if variables.layout.clocks:
        yield "An elapsed time is 0 in the instant that starts it, and free in each later one."
    yield f"Params are at {corner}, which only orders the thresholds on one quantity or state."
    if unknown := [name for name in chart.parts if name not in known]:
        yield f"{len(unknown)} of {len(chart.parts)} parts may have any value."
    if readings:
        yield "Only these readings: " + ", ".join(f"{n} == {c}" for n, c in readings.items()) + "."
    if free := [name for name in chart.readings if name not in readings]:
        yield f"Every choice of {', '.join(free)} is covered."
    if long := [
        name for name, counter in chart.counters.items() if not variables.is_tracked(counter)
    ]:
        yield f"Too long to follow, so free: the counter {', '.join(long)}."
