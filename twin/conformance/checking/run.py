"""Checking a board: the table's directed trials, then a random search by Hypothesis."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any

from twin.chart import Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest, Run
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.failures import failure_of
from twin.conformance.checking.fairness import Reviewer
from twin.conformance.checking.parallel import OnRun, share_trials
from twin.conformance.checking.report import Report
from twin.conformance.checking.tally import Tally
from twin.conformance.devices.device import Device
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.conformance.table.leniency import Leniency
from twin.conformance.table.model import Table
from twin.digests import digest
from twin.errors import InputError
from twin.files import PathLike
from twin.pool.executors import ProcessWorkers
from twin.sim.board import Board

DEFAULT_EXAMPLES = 40
_MIN_TRIALS_PER_WORKER = 20  # fewer take less time than its start
Progress = Callable[[int, int, str], object]


class _Found(Exception):
    """Ends the check at the first violation."""


def check(
    board: PathLike | Board,
    device: Device | None = None,
    *,
    table: Table | PathLike | None = None,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
    tolerance: float | str = 0,
    slack: float | str = 0,
    keep_going: bool = False,
    strict: bool = False,
    trials: bool = True,
    jobs: int = 1,
    **options: Any,
) -> Report:
    """Test a device, by default the twin, against `table`, by default that of the board's chip.

    The directed `trials` run first, then `examples` random runs from `seed`. The check ends at the
    first violation, which is shrunk, unless it is to `keep_going`. `progress(done, total, what)`
    is called after each run. An analog output may be off by the share `tolerance`, and an event
    by the time `slack`, in seconds or with a unit. Our own assumptions bind the twin, but a device
    or a twin with other `params` only if `strict`. Up to `jobs` processes share the twin's
    trials, with the same result. `options` are the keywords of `Twin`.
    """
    if jobs < 1:
        raise InputError(f"there must be at least one job, not {jobs}")
    bench = Bench(board, table, **options).forgiving(Leniency.of(tolerance, slack))
    dut = DeviceUnderTest(bench, device)
    reviewer, tally = Reviewer(dut, strict), Tally(dut, trials)
    directed = dut.trials() if trials else []
    taken, entered = Counter[str](), Counter[tuple[str, str]]()
    found: dict[str, tuple[Experiment, Verdict, Violation]] = {}

    def on_run(run: Run) -> None:
        taken.update(run.transitions)
        entered.update(run.leaves)
        experiment, verdict = reviewer.review(run.experiment, run.verdict)
        tally.add(experiment, verdict)
        for violation in verdict.violations[: None if keep_going else 1]:
            found.setdefault(violation.row, (experiment, verdict, violation))
        if progress:
            progress(tally.runs, len(directed) + examples, experiment.name)
        if found and not keep_going:
            raise _Found

    if not dut.bench.ignored_parts:
        # A device is one process, and what a review waives changes how later runs are judged.
        jobs = jobs if reviewer.strict and not device else 1
        with suppress(_Found):
            _run_all(dut, directed, partial(_search, dut, examples, seed), on_run, jobs)
    states, transitions = _coverage(dut.chart, taken, entered)
    if found and progress:
        progress(tally.runs, tally.runs, "shrinking")
    rows = tally.rows(found, reviewer.differences, complete=keep_going or not found)
    return Report(
        board=bench.board.name,
        chip=bench.table.table,
        seed=seed,
        trials=min(tally.runs, len(directed)),
        examples=max(tally.runs - len(directed), 0),
        rows=rows,
        failures=tuple(failure_of(reviewer, *each) for each in found.values()),
        fingerprint="" if device else bench.fingerprint(),
        chart_digest="" if device else digest(bench.board.chart.data),
        tolerance=bench.leniency.tolerance,
        slack=bench.leniency.slack_ns / 1e9,
        states=states,
        transitions=transitions,
        differences=reviewer.differences_besides(each for *_, each in found.values()),
        lacking=() if found else tally.lacking(rows),
        notes=tuple(
            f"{name}{'' if device else ', so it was taken off the board'}: {part.because}"
            for name, part in bench.ignored_parts.items()
        ),
    )


def first_violation(
    board: PathLike | Board,
    *,
    trials: Iterable[Experiment] | None = None,
    examples: int = 0,
    seed: int = 0,
    table: Table | PathLike | None = None,
    **options: Any,
) -> tuple[Experiment, Violation] | None:
    """The first rule that a board's twin breaks, with no shrinking and no report.

    `trials` are run in the order given; by default they are `Bench.trials()`.
    """
    dut = DeviceUnderTest(Bench(board, table, **options))
    for trial in filter(dut.can_run, dut.bench.trials() if trials is None else trials):
        if violations := dut.run(trial, stop_early=True).violations:
            return trial, violations[0]
    found: list[tuple[Experiment, Violation]] = []

    def on_run(run: Run) -> None:
        if run.verdict.violations:
            found.append((run.experiment, run.verdict.violations[0]))
            raise _Found

    with suppress(_Found):
        _search(dut, examples, seed, on_run)
    return found[0] if found else None


def _run_all(
    dut: DeviceUnderTest,
    trials: Sequence[Experiment],
    search: Callable[[OnRun], None],
    on_run: OnRun,
    jobs: int,
) -> None:
    """Run the trials and then the search, until `on_run` raises `_Found`."""
    if (helpers := min(jobs - 1, len(trials) // _MIN_TRIALS_PER_WORKER)) > 0:
        with closing(ProcessWorkers(helpers, [share_trials.__module__])) as workers:
            share_trials(dut, trials, search, on_run, workers)
    else:
        for trial in trials:
            on_run(dut.observe(trial))
        search(on_run)


def _search(dut: DeviceUnderTest, examples: int, seed: int, on_run: OnRun) -> None:
    if examples:  # Hypothesis is slow to import
        from twin.conformance.checking.search import search

        search(dut, examples, seed, on_run)


def _coverage(
    chart: Chart | None, taken: Counter[str], entered: Counter[tuple[str, str]]
) -> tuple[dict[str, int], dict[str, int]]:
    if chart is None:
        return {}, {}
    states = {
        ".".join((region.name, *state.path)): sum(
            entered[region.name, s.name] for s in state.walk()
        )
        for region in chart.regions.values()
        for state in region.by_name.values()
    }
    return states, {name: taken[name] for name in chart.transitions}
