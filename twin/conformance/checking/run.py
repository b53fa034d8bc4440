"""Checking a board: the table's directed trials, then the Hypothesis state machine."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.reference import reference_ranges
from twin.conformance.checking.report import Failure, Report, row_results, scenario_of
from twin.conformance.checking.shrink import shrink
from twin.conformance.devices.device import Device
from twin.conformance.monitor.verdict import Verdict, Violation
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
    **options: Any,
) -> Report:
    """Test a device, by default the twin, against `table`, by default that of the board's chip.

    The directed trials run first, then `examples` random runs from `seed`. The check ends at the
    first violation, which is shrunk. `progress(done, total, what)` is called after each run.
    `options` are the keywords of `Twin`.
    """
    bench = Bench(board, table, **options)
    dut = DeviceUnderTest(bench, device)
    trials = [each for each in bench.trials() if dut.can_run(each)]
    total, runs = Verdict(), 0

    def tally(experiment: Experiment, verdict: Verdict) -> None:
        nonlocal runs
        runs += 1
        total.triggered.update(verdict.triggered)
        total.verified.update(verdict.verified)
        total.violations += verdict.violations[:1]
        total.unfit |= verdict.unfit and "corner" not in experiment.options
        if progress:
            progress(runs, len(trials) + examples, experiment.name)

    found = _search(dut, trials, examples, seed, tally)
    states, transitions = _coverage(dut)
    if found and progress:
        progress(runs, runs, "shrinking")
    failures = (_shrunk_failure(dut, *found),) if found else ()
    tested = dut.device({})
    names = (*bench.wiring.inputs, *bench.wiring.faults, "TJ")
    unsupported = [name for name in names if not tested.accepts(name)]
    return Report(
        board=bench.board.name,
        chip=bench.table.table,
        seed=seed,
        trials=min(runs, len(trials)),
        examples=max(runs - len(trials), 0),
        rows=row_results(bench, list(tested.signals), total, unsupported, complete=not failures),
        failures=failures,
        states=states,
        transitions=transitions,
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
    return _search(dut, runnable, examples, seed)


def _search(
    dut: DeviceUnderTest,
    trials: Iterable[Experiment],
    examples: int,
    seed: int,
    tally: OnRun | None = None,
) -> tuple[Experiment, Violation] | None:
    """Run until the first violation. Without a `tally`, no trial needs to run on past it."""
    found: list[tuple[Experiment, Violation]] = []

    def on_run(experiment: Experiment, verdict: Verdict) -> None:
        if not found:  # Hypothesis repeats a failing run, to see that it fails again
            if tally:
                tally(experiment, verdict)
            found.extend((experiment, first) for first in verdict.violations[:1])
        if found:
            raise _Found

    with suppress(_Found):
        for trial in trials:
            on_run(trial, dut.run(trial, stop_early=tally is None))
        if examples:
            _run_random(dut, on_run, examples, seed)
    return found[0] if found else None


def _shrunk_failure(dut: DeviceUnderTest, experiment: Experiment, violation: Violation) -> Failure:
    short, violation = shrink(experiment, violation, dut.run)
    expected = violation.expected or reference_ranges(dut, short, violation.time_ns)
    scenario = scenario_of(dut.bench, short, violation, expected)
    return Failure(violation, scenario, len(short.stimuli), experiment.name)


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
