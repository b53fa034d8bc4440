"""Which parameters decide a scenario's outcome, found by running it with each at its limits."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from twin.chart.settings import show_param
from twin.sim.board import overlaid
from twin.sim.limits import Finding
from twin.sim.scenarios.entries import TimelineEntry, TimelineItem
from twin.sim.scenarios.running import Result, ScenarioRun

_MAX_NAMED = 3


def sweep(
    result: Result,
    overrides: Mapping[str, Any],
    progress: Callable[[int, int], object] | None = None,
) -> list[Finding]:
    """One finding for each parameter and limit at which `result` would have been different.

    The outcome is the verdicts, the fault states entered, and the fault states at the end.
    Parameters move one at a time, from wherever `result` had them. `progress(done, total)` is
    called with the nanoseconds of all the runs together.
    """
    moves = [
        (param, corner, value)
        for param in result.twin.board.chart.params.values()
        for corner, value in (("min", param.min), ("max", param.max))
        if value is not None and value != result.twin.params[param.name]
    ]
    findings, end_ns, done_ns = [], result.scenario.end_ns, 0

    def report(now_ns: int) -> None:
        if progress:
            progress(done_ns + now_ns, len(moves) * end_ns)

    for param, corner, value in moves:
        params = overlaid(overrides.get("params") or {}, {param.name: corner})
        run = ScenarioRun(result.scenario, {**overrides, "params": params}, record=False)
        run.twin.observe(settled=report, skip=True)
        if changes := list(_differences(result, run.finish())):
            more = f"; and {len(changes) - _MAX_NAMED} more" * (len(changes) > _MAX_NAMED)
            message = (
                f"the outcome depends on the part: with {param.name} at its {corner} of "
                f"{show_param(param, value)}, {'; '.join(changes[:_MAX_NAMED])}{more}"
            )
            findings.append(Finding("sweep", f"{param.name}.{corner}", message, param.source))
        done_ns += end_ns
    return findings


def _differences(base: Result, other: Result) -> Iterator[str]:
    before, after = _fault_states(base.timeline), _fault_states(other.timeline)
    yield from (f"{state} is entered" for state in after if state not in before)
    yield from (f"{state} is never entered" for state in before if state not in after)
    for region, leaf in other.twin.states.items():
        if leaf != (was := base.twin.states[region]) and {leaf, was} & _leaves(before | after):
            yield f"{region} ends as {leaf}, not {was}"
    for old, new in zip(base.verdicts, other.verdicts, strict=True):
        if old.passed != new.passed:
            verdict = "holds" if new.passed else f"fails with {new.seen}"
            yield f"{new.key} {new.expected} ({new.when}) {verdict}"


def _fault_states(items: Sequence[TimelineItem]) -> dict[str, None]:
    found: dict[str, None] = {}
    for item in items:
        if not isinstance(item, TimelineEntry):
            found |= _fault_states(item.first)
        elif item.kind == "fault":
            found[f"{item.subject}: {item.change.rpartition(' ')[2]}"] = None
    return found


def _leaves(states: Mapping[str, None]) -> set[str]:
    return {state.rpartition(" ")[2] for state in states}
