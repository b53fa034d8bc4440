"""Run a chip against its fault table, for counts, examples and what serves which row."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from twin.chart import Change
from twin.conformance.bench import Bench
from twin.conformance.checking import check
from twin.conformance.experiment import Experiment
from twin.conformance.report import Report, scenario_of
from twin.conformance.subject import Subject
from twin.conformance.table import Table
from twin.sim.scenarios import Scenario, Set, run_scenario
from twin.sim.twin import Twin

_POWER_UP_NS = 100_000
_START_UP_NS = 200_000_000
_SHORTEST_CLOSE_UP_NS = 2_000


@dataclass(frozen=True)
class Example:
    """A run that shows a fault row. `cause_ns` is the stimulus, and `effect_ns` the response."""

    trial: Experiment
    twin: Twin
    reading: str  # the other reading that the row needs, if any
    cause_ns: int
    effect_ns: int

    @property
    def close_up(self) -> tuple[int, int]:
        """A stretch of time in which both can be seen."""
        span = max(self.effect_ns - self.cause_ns, _SHORTEST_CLOSE_UP_NS)
        start, end = self.cause_ns - span // 4, self.cause_ns + 2 * span
        return max(start, 0), min(end, self.trial.end_ns)


@dataclass(frozen=True)
class Evidence:
    """`served` gives the rows in whose trials each transition is taken."""

    table: Table
    report: Report
    examples: Mapping[str, Example]
    served: Mapping[str, list[str]]


def gather(
    bench: Bench, progress: Callable[[int, int, str], object] | None = None, **effort: int
) -> Evidence:
    """Check the board, and replay each row's trials. `effort` is the check's examples and seed."""
    options: dict[str, Any] = {**bench.options, **effort}
    report = check(bench.board, table=bench.table, progress=progress, **options)
    examples: dict[str, Example] = {}
    served: dict[str, list[str]] = {}
    done: set[str] = set()
    for reading, variant in _under_each_reading(bench):
        rows = {str(duty.row) for duty in variant.program().duties} - done
        done |= rows
        for trial, twin, taken in _trials(variant, rows):
            for row in (row for row in trial.shows if row in rows):
                for key in taken:
                    served[key] = list(dict.fromkeys([*served.get(key, ()), row]))
                if row in bench.table.faults and row not in examples:
                    examples[row] = Example(
                        trial, twin, reading, *_moments(variant, trial, twin, row)
                    )
    return Evidence(bench.table, report, examples, served)


def _under_each_reading(bench: Bench) -> Iterator[tuple[str, Bench]]:
    yield "", bench
    for name, reading in bench.board.chart.readings.items():
        for choice in reading.choices:
            if choice != bench.twin.readings[name]:
                yield f"{name} = {choice}", bench.variant({"readings": {name: choice}})


def _trials(bench: Bench, rows: set[str]) -> Iterator[tuple[Experiment, Twin, list[str]]]:
    """Each trial of the rows, with the transitions that set it apart from a healthy start."""
    if not rows:
        return
    healthy = Scenario(
        "start", bench.board, bench.options, _START_UP_NS, [Set(0, bench.board.nominal)]
    )
    usual = {change.transition.id for change in run_scenario(healthy).twin.trace.changes}
    subject = Subject(bench)
    for trial in bench.trials():
        if rows.intersection(trial.shows) and subject.can_run(trial):
            scenario = scenario_of(bench, trial)
            twin = run_scenario(replace(scenario, board=bench.board)).twin
            taken = list(dict.fromkeys(change.transition.id for change in twin.trace.changes))
            is_fault = any(row in bench.table.faults for row in trial.shows)
            yield (
                trial,
                twin,
                [key for key in taken if key not in usual] or ([] if is_fault else taken),
            )


def _moments(bench: Bench, trial: Experiment, twin: Twin, row: str) -> tuple[int, int]:
    """The stimulus that led to a row's first demand, and the chip's first answer to it."""
    monitor = bench.variant(trial.options).monitor(twin.trace.columns)
    for stimulus in trial.stimuli:
        monitor.apply(stimulus)
    times = sorted({each.at_ns for each in trial.stimuli})
    # Some rows hold at the very start, as UVLO does; a later demand shows more.
    demanded, seen = times[-1], 0
    for time, values in zip(twin.trace.times, twin.trace.rows, strict=True):
        monitor.feed([(time, values)])
        count = sum(n for (name, _), n in monitor.verdict.triggered.items() if name == row)
        if count > seen and time > _POWER_UP_NS:
            demanded = time
            break
        seen = count
    cause = max((time for time in times if time < demanded), default=0)
    until = min((time for time in times if time > cause), default=trial.end_ns)
    answers = [change for change in twin.trace.changes if cause <= change.time_ns < until]
    faults = [change for change in answers if is_fault(twin, change)]
    return cause, (faults or answers)[0].time_ns if answers else demanded


def is_fault(twin: Twin, change: Change) -> bool:
    """Whether a change ends in a latched or auto-restart state."""
    region = twin.board.chart.regions[change.region]
    return any(state.kind for state in region.lineage(change.target))
