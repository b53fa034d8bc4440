"""Checking a board: the table's directed trials, then the Hypothesis state machine."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.failures import failure_of
from twin.conformance.checking.fairness import Reviewer
from twin.conformance.checking.report import Report
from twin.conformance.checking.tally import Tally
from twin.conformance.devices.device import Device
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.conformance.table.leniency import Leniency
from twin.conformance.table.model import Table
from twin.files import PathLike
from twin.sim.board import Board

DEFAULT_EXAMPLES = 40
_STEPS_PER_EXAMPLE = 10
Progress = Callable[[int, int, str], object]
OnRun = Callable[[Experiment, Verdict], None]


class _Found(Exception):
    """Stops Hypothesis at the first violation."""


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
    **options: Any,
) -> Report:
    """Test a device, by default the twin, against `table`, by default that of the board's chip.

    The directed trials run first, then `examples` random runs from `seed`. The check ends at the
    first violation, which is shrunk, unless it is to `keep_going`. `progress(done, total, what)`
    is called after each run. An analog output may be off by the share `tolerance`, and an event
    by the time `slack`, in seconds or with a unit. Our own assumptions bind the twin, but a device
    or a twin with other `params` only if `strict`. `options` are the keywords of `Twin`.
    """
    bench = Bench(board, table, **options).forgiving(Leniency.of(tolerance, slack))
    dut = DeviceUnderTest(bench, device)
    reviewer, tally = Reviewer(dut, strict), Tally(dut)
    trials = dut.trials()
    found: dict[str, tuple[Experiment, Verdict, Violation]] = {}

    def on_run(experiment: Experiment, verdict: Verdict) -> None:
        if keep_going or not found:  # Hypothesis repeats a failing run, to see that it fails again
            experiment, verdict = reviewer.review(experiment, verdict)
            tally.add(experiment, verdict)
            for violation in verdict.violations[: None if keep_going else 1]:
                found.setdefault(violation.row, (experiment, verdict, violation))
            if progress:
                progress(tally.runs, len(trials) + examples, experiment.name)
        if found and not keep_going:
            raise _Found

    if not dut.bench.ignored_parts:
        _search(dut, trials, examples, seed, on_run)
    states, transitions = _coverage(dut)
    if found and progress:
        progress(tally.runs, tally.runs, "shrinking")
    rows = tally.rows(found, reviewer.differences, complete=keep_going or not found)
    return Report(
        board=bench.board.name,
        chip=bench.table.table,
        seed=seed,
        trials=min(tally.runs, len(trials)),
        examples=max(tally.runs - len(trials), 0),
        rows=rows,
        failures=tuple(failure_of(reviewer, *each) for each in found.values()),
        states=states,
        transitions=transitions,
        differences=tuple(reviewer.differences),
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
    runnable = filter(dut.can_run, dut.bench.trials() if trials is None else trials)
    found: list[tuple[Experiment, Violation]] = []

    def on_run(experiment: Experiment, verdict: Verdict) -> None:
        found.extend((experiment, first) for first in verdict.violations[:1])
        if found:
            raise _Found

    _search(dut, runnable, examples, seed, on_run, stop_early=True)
    return found[0] if found else None


def _search(
    dut: DeviceUnderTest,
    trials: Iterable[Experiment],
    examples: int,
    seed: int,
    on_run: OnRun,
    stop_early: bool = False,
) -> None:
    """Run the trials and then the random runs, until `on_run` raises `_Found`."""
    with suppress(_Found):
        for trial in trials:
            on_run(trial, dut.run(trial, stop_early=stop_early))
        if examples:
            _run_random(dut, on_run, examples, seed)


def _run_random(dut: DeviceUnderTest, on_run: OnRun, examples: int, seed: int) -> None:
    import hypothesis
    from hypothesis.stateful import run_state_machine_as_test

    from twin.conformance.checking.stateful import machine_for

    settings = hypothesis.settings(
        max_examples=examples,
        stateful_step_count=_STEPS_PER_EXAMPLE,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    machine = hypothesis.seed(seed)(machine_for(dut, on_run))
    run_state_machine_as_test(machine, settings=settings)


def _coverage(dut: DeviceUnderTest) -> tuple[dict[str, int], dict[str, int]]:
    twins = dut.twins()
    if not twins:
        return {}, {}
    chart = twins[0].twin.board.chart
    taken = sum((each.transitions for each in twins), Counter[str]())
    entered = sum((each.leaves for each in twins), Counter[tuple[str, str]]())
    states = {
        ".".join((region.name, *state.path)): sum(
            entered[region.name, s.name] for s in state.walk()
        )
        for region in chart.regions.values()
        for state in region.by_name.values()
    }
    return states, {name: taken[name] for name in chart.transitions}
