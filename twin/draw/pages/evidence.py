"""The review page's verification results: the check, an example of each fault, and traceability."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from twin.campaign.dut import play
from twin.chart import Change, Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.draw.diagram.config import board_for, has_table, reference_board
from twin.draw.plots.timing import FaultExample, is_fault
from twin.errors import InputError, Location
from twin.files import read_text
from twin.sim.board import load_board
from twin.sim.scenarios import Inject, Set
from twin.sim.twin import Twin

_ANALOG_RESPONSE_NS = 50_000
_START_UP_NS = 200_000_000


class _RowResult(BaseModel):
    id: str
    title: str
    status: str
    triggered: int
    verified: int
    note: str = ""


class _Finding(BaseModel):
    violation: str


class CheckResult(BaseModel):
    """What the page shows of the JSON report of a check."""

    version: int = 1
    board: str
    passed: bool
    seed: int
    trials: int
    examples: int
    rows: list[_RowResult]
    failures: list[_Finding]
    states: dict[str, int]
    transitions: dict[str, int]
    verdict: str = ""
    differences: list[_Finding] = []
    lacking: list[str] = []
    notes: list[str] = []
    fingerprint: str = ""


@dataclass(frozen=True)
class Examples:
    """A run that shows each row and each transition, and the rows that a transition serves."""

    of_rows: dict[str, FaultExample]
    of_transitions: dict[str, FaultExample]
    served: dict[str, dict[str, None]]


def choose_bench(
    chart: Chart, board: str | None, table: str | None, overrides: Mapping[str, Any]
) -> tuple[Bench | None, str]:
    """The board and table to verify a chart with, or the reason why there are none."""
    found = board_for(chart, load_board(board)) if board else reference_board(chart)
    if found is None:
        if table:
            raise InputError("--table needs a board to run on", hint="add --board")
        return None, f"Verifying the {chart.name} needs a board to run on; name yours with --board."
    if table is None and not has_table(chart):
        return None, f"The {chart.name} has no fault table; give one with --table to verify it."
    return Bench(found, table, **overrides), ""


def read_check(bench: Bench, file: Path) -> CheckResult:
    """What `twin check --json` wrote, provided that it checked this very bench."""
    where = Location(str(file))
    hint = "write it with `twin check BOARD --json > FILE`, with the options of the review"
    try:
        result = CheckResult.model_validate(json.loads(read_text(file)))
    except InputError:
        raise
    except (ValidationError, ValueError, RecursionError):
        raise InputError("this is not the JSON report of a check", where, hint) from None
    if result.version > 1:
        raise InputError(f"this report has version {result.version}", where, "upgrade led-twin")
    if not result.transitions:
        raise InputError("this is the check of an outside device, not of the twin", where, hint)
    if result.board != bench.board.name:
        raise InputError(f"this checked {result.board}, not {bench.board.name}", where, hint)
    if (
        result.fingerprint not in ("", bench.fingerprint())
        or {row.id for row in result.rows} != {*bench.table.faults, *bench.table.rules}
        or set(result.transitions) != set(bench.board.chart.transitions)
    ):
        message = "this check had another chart, board, fault table, option or version of led-twin"
        raise InputError(message, where, hint)
    return result


def find_examples(bench: Bench) -> Examples:
    """Replay each row's trials, under another reading where the row needs one."""
    found = Examples({}, {}, {})
    done: set[str] = set()
    for reading, variant in _under_each_reading(bench):
        rows = {str(obligation.row) for obligation in variant.program().obligations} - done
        done |= rows
        if not rows:
            continue
        usual = _start_up_transitions(variant)
        for trial, twin in _run_trials(variant, rows, once_each=bool(reading)):
            changes = twin.trace.changes
            unusual = [each for each in changes if each.transition.id not in usual]
            for row in trial.shows:
                is_fault_row = row in bench.table.faults
                for change in unusual if unusual or is_fault_row else changes:
                    found.served.setdefault(change.transition.id, {})[row] = None
                if row not in found.of_rows:
                    times = _cause_and_effect(trial, twin, unusual)
                    found.of_rows[row] = FaultExample(trial, twin, reading, *times)
            for change in changes:
                if change.transition.id not in found.of_transitions:
                    times = _stimulus_before(trial, change.time_ns), change.time_ns
                    example = FaultExample(trial, twin, reading, *times)
                    found.of_transitions[change.transition.id] = example
    return found


def _stimulus_before(trial: Experiment, time_ns: int) -> int:
    return max((each.at_ns for each in trial.stimuli if each.at_ns <= time_ns), default=0)


def _under_each_reading(bench: Bench) -> Iterator[tuple[str, Bench]]:
    yield "", bench
    for name, reading in bench.board.chart.readings.items():
        for choice in reading.choices:
            if choice != bench.twin.readings[name]:
                yield f"{name} = {choice}", bench.variant({"readings": {name: choice}})


def _start_up_transitions(bench: Bench) -> set[str]:
    """The transitions of a fault-free start-up. Every trial takes them, whatever its row."""
    start_up = Experiment("start-up", (Set(0, bench.board.nominal),), _START_UP_NS)
    return {change.transition.id for change in _played(bench, start_up).trace.changes}


def _played(bench: Bench, trial: Experiment) -> Twin:
    twin = Twin(bench.board, record=True, **bench.merged(trial.options))
    play(twin, trial.stimuli, trial.end_ns)
    twin.flush()
    return twin


def _run_trials(
    bench: Bench, rows: set[str], *, once_each: bool = False
) -> Iterator[tuple[Experiment, Twin]]:
    """The rows' trials, each showing only the rows that it did trigger.

    The variants of a trial share one list of rows, though each is aimed at only some of them.
    Those that differ only in how they end their fault trigger the same, so one is judged.
    A fault row that has no trial borrows the first that triggers it.
    """
    subject, rows = DeviceUnderTest(bench), set(rows)
    trials = [trial for trial in bench.trials() if subject.can_run(trial)]
    lacking = rows.intersection(bench.table.faults).difference(*(each.shows for each in trials))
    judged: dict[str, set[str]] = {}
    for trial in trials:
        if wanted := [row for row in (*trial.shows, *sorted(lacking)) if row in rows]:
            twin = _played(bench, trial)
            faults = [n for n, each in enumerate(trial.stimuli, 1) if isinstance(each, Inject)]
            start = repr((trial.options, trial.stimuli[: max(faults, default=None)]))
            if not judged.get(start, set()).issuperset(wanted):
                verdict = bench.variant(trial.options).judge(twin.trace, trial.stimuli)
                judged[start] = {row for row, _ in verdict.triggered}
            lacking -= judged[start]
            yield replace(trial, shows=tuple(row for row in wanted if row in judged[start])), twin
            rows -= judged[start].intersection(wanted) if once_each else set()


def _cause_and_effect(trial: Experiment, twin: Twin, unusual: list[Change]) -> tuple[int, int]:
    """The times of the chip's first response beyond start-up, and of the stimulus before it."""
    times = sorted({0, *(each.at_ns for each in trial.stimuli)})
    if responses := [change for change in unusual if is_fault(twin, change)] or unusual:
        effect = responses[0].time_ns
        return _stimulus_before(trial, effect), effect
    # No state changes, as under a current limit: show the analog response to the first fault.
    faults = [each.at_ns for each in trial.stimuli if isinstance(each, Inject)]
    cause = (faults or times[1:] or times)[0]
    return cause, cause + _ANALOG_RESPONSE_NS
