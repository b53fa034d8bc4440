"""Run a chip against its fault table, for counts, examples and what serves which row."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from twin.chart import Change
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.report import Report, scenario_of
from twin.conformance.checking.run import check
from twin.conformance.checking.subject import Subject
from twin.conformance.devices.experiment import Experiment
from twin.conformance.table.model import Table
from twin.draw.plots.timing import Example, is_fault
from twin.sim.scenarios import Inject, Scenario, Set, run_scenario
from twin.sim.twin import Twin

_CIRCUIT_NS = 50_000
_START_UP_NS = 200_000_000


@dataclass(frozen=True)
class Evidence:
    """`served` gives the rows in whose trials each transition is taken."""

    table: Table
    report: Report
    examples: Mapping[str, Example]
    served: Mapping[str, list[str]]


def gather(bench: Bench, **effort: int) -> Evidence:
    """Check the board, and replay each row's trials. `effort` is the check's examples and seed."""
    options: dict[str, Any] = {**bench.options, **effort}
    report = check(bench.board, table=bench.table, **options)
    examples: dict[str, Example] = {}
    served: dict[str, dict[str, None]] = {}
    done: set[str] = set()
    for reading, variant in _under_each_reading(bench):
        rows = {str(duty.row) for duty in variant.program().duties} - done
        done |= rows
        usual = _healthy_start(variant) if rows else set()
        for trial, twin in _trials(variant, rows):
            changes = twin.trace.changes
            unusual = [each for each in changes if each.transition.id not in usual]
            for row in trial.shows:
                is_fault_row = row in bench.table.faults
                for change in unusual if unusual or is_fault_row else changes:
                    served.setdefault(change.transition.id, {})[row] = None
                if is_fault_row and row not in examples:
                    examples[row] = Example(trial, twin, reading, *_moments(trial, twin, unusual))
    return Evidence(bench.table, report, examples, {key: [*rows] for key, rows in served.items()})


def _under_each_reading(bench: Bench) -> Iterator[tuple[str, Bench]]:
    yield "", bench
    for name, reading in bench.board.chart.readings.items():
        for choice in reading.choices:
            if choice != bench.twin.readings[name]:
                yield f"{name} = {choice}", bench.variant({"readings": {name: choice}})


def _healthy_start(bench: Bench) -> set[str]:
    """The transitions that every trial takes, and that so tell nothing of its row."""
    steps = [Set(0, bench.board.nominal)]
    twin = run_scenario(Scenario("start", bench.board, bench.options, _START_UP_NS, steps)).twin
    return {change.transition.id for change in twin.trace.changes}


def _trials(bench: Bench, rows: set[str]) -> Iterator[tuple[Experiment, Twin]]:
    """The rows' trials, each showing only the rows that it did trigger.

    The variants of a trial share one list of rows, though each is aimed at only some of them.
    A fault row that has no trial borrows the first that triggers it.
    """
    subject = Subject(bench)
    trials = [trial for trial in bench.trials() if subject.can_run(trial)]
    lacking = rows.intersection(bench.table.faults).difference(*(each.shows for each in trials))
    for trial in trials:
        if wanted := [row for row in (*trial.shows, *sorted(lacking)) if row in rows]:
            twin = run_scenario(replace(scenario_of(bench, trial), board=bench.board)).twin
            verdict = bench.variant(trial.options).judge(twin.trace, trial.stimuli)
            triggered = {row for row, _ in verdict.triggered}
            lacking -= triggered
            yield replace(trial, shows=tuple(row for row in wanted if row in triggered)), twin


def _moments(trial: Experiment, twin: Twin, unusual: list[Change]) -> tuple[int, int]:
    """The chip's first answer that a healthy start lacks, and the last stimulus before it."""
    times = sorted({0, *(each.at_ns for each in trial.stimuli)})
    if answers := [change for change in unusual if is_fault(twin, change)] or unusual:
        effect = answers[0].time_ns
        return max(time for time in times if time <= effect), effect
    # No state changes, as under a current limit: show the circuit's answer to the first fault.
    faults = [each.at_ns for each in trial.stimuli if isinstance(each, Inject)]
    cause = (faults or times[1:] or times)[0]
    return cause, cause + _CIRCUIT_NS
