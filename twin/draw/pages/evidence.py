"""The review page's verification results: the check, an example of each fault, and traceability."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from twin.chart import Change, Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.report import Report, scenario_of
from twin.conformance.checking.run import check
from twin.conformance.table.model import Table
from twin.draw.diagram.config import board_for, has_table, reference_board
from twin.draw.plots.timing import FaultExample, is_fault
from twin.errors import InputError
from twin.sim.board import load_board
from twin.sim.scenarios import Inject, Scenario, Set, run_scenario
from twin.sim.twin import Twin

_ANALOG_RESPONSE_NS = 50_000
_START_UP_NS = 200_000_000


@dataclass(frozen=True)
class Evidence:
    """A check's results. `served` maps each transition to the rows whose trials take it."""

    table: Table
    report: Report
    examples: Mapping[str, FaultExample]
    served: Mapping[str, list[str]]


def choose_bench(
    chart: Chart, board: str | None, table: str | None, overrides: Mapping[str, Any]
) -> tuple[Bench | None, str]:
    """The board and table to verify a chart with, or the reason why there are none."""
    found = board_for(chart, load_board(board)) if board else reference_board(chart)
    if found is None:
        if table:
            raise InputError("--table needs a board to run on", hint="add --board")
        return None, f"No built-in board has the {chart.name}; give one with --board to verify it."
    if table is None and not has_table(chart):
        return None, f"The {chart.name} has no fault table; give one with --table to verify it."
    return Bench(found, table, **overrides), ""


def gather_evidence(bench: Bench, **effort: int) -> Evidence:
    """Check the board, and replay each row's trials. `effort` is the check's examples and seed."""
    options: dict[str, Any] = {**bench.options, **effort}
    report = check(bench.board, table=bench.table, **options)
    examples: dict[str, FaultExample] = {}
    served: dict[str, dict[str, None]] = {}
    done: set[str] = set()
    for reading, variant in _under_each_reading(bench):
        rows = {str(obligation.row) for obligation in variant.program().obligations} - done
        done |= rows
        usual = _start_up_transitions(variant) if rows else set()
        for trial, twin in _run_trials(variant, rows):
            changes = twin.trace.changes
            unusual = [each for each in changes if each.transition.id not in usual]
            for row in trial.shows:
                is_fault_row = row in bench.table.faults
                for change in unusual if unusual or is_fault_row else changes:
                    served.setdefault(change.transition.id, {})[row] = None
                if is_fault_row and row not in examples:
                    examples[row] = FaultExample(
                        trial, twin, reading, *_cause_and_effect(trial, twin, unusual)
                    )
    return Evidence(bench.table, report, examples, {key: [*rows] for key, rows in served.items()})


def _under_each_reading(bench: Bench) -> Iterator[tuple[str, Bench]]:
    yield "", bench
    for name, reading in bench.board.chart.readings.items():
        for choice in reading.choices:
            if choice != bench.twin.readings[name]:
                yield f"{name} = {choice}", bench.variant({"readings": {name: choice}})


def _start_up_transitions(bench: Bench) -> set[str]:
    """The transitions of a fault-free start-up. Every trial takes them, whatever its row."""
    steps = [Set(0, bench.board.nominal)]
    twin = run_scenario(Scenario("start", bench.board, bench.options, _START_UP_NS, steps)).twin
    return {change.transition.id for change in twin.trace.changes}


def _run_trials(bench: Bench, rows: set[str]) -> Iterator[tuple[Experiment, Twin]]:
    """The rows' trials, each showing only the rows that it did trigger.

    The variants of a trial share one list of rows, though each is aimed at only some of them.
    A fault row that has no trial borrows the first that triggers it.
    """
    subject = DeviceUnderTest(bench)
    trials = [trial for trial in bench.trials() if subject.can_run(trial)]
    lacking = rows.intersection(bench.table.faults).difference(*(each.shows for each in trials))
    for trial in trials:
        if wanted := [row for row in (*trial.shows, *sorted(lacking)) if row in rows]:
            twin = run_scenario(replace(scenario_of(bench, trial), board=bench.board)).twin
            verdict = bench.variant(trial.options).judge(twin.trace, trial.stimuli)
            triggered = {row for row, _ in verdict.triggered}
            lacking -= triggered
            yield replace(trial, shows=tuple(row for row in wanted if row in triggered)), twin


def _cause_and_effect(trial: Experiment, twin: Twin, unusual: list[Change]) -> tuple[int, int]:
    """The times of the chip's first response beyond start-up, and of the stimulus before it."""
    times = sorted({0, *(each.at_ns for each in trial.stimuli)})
    if responses := [change for change in unusual if is_fault(twin, change)] or unusual:
        effect = responses[0].time_ns
        return max(time for time in times if time <= effect), effect
    # No state changes, as under a current limit: show the analog response to the first fault.
    faults = [each.at_ns for each in trial.stimuli if isinstance(each, Inject)]
    cause = (faults or times[1:] or times)[0]
    return cause, cause + _ANALOG_RESPONSE_NS
