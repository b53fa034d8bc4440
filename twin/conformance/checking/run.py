"""Checking a board: the table's directed trials, then the Hypothesis state machine."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.contrast import good_ranges
from twin.conformance.checking.report import Failure, Report, row_results, scenario_of
from twin.conformance.checking.shrink import shrink
from twin.conformance.checking.subject import Subject
from twin.conformance.devices.device import Device
from twin.conformance.devices.experiment import Experiment
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.conformance.table.model import Table
from twin.files import PathLike
from twin.sim.board import Board

DEFAULT_EXAMPLES = 40
STEPS_AN_EXAMPLE = 10
Progress = Callable[[int, int, str], object]


class _Found(Exception):
    """Ends a search at its first violation."""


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
    """Hold a device, by default the twin, to the fault table of a board's chip.

    The check ends at the first violation, which is shrunk. `examples` counts the random runs.
    `progress(done, total, what)` is called before each run. `options` are the keywords of `Twin`.
    """
    bench = Bench(board, table, **options)
    subject = Subject(bench, device)
    trials = [each for each in bench.trials() if subject.can_run(each)]
    total, failing, names = Verdict(), list[Experiment](), list[str]()

    def judged(experiment: Experiment, verdict: Verdict) -> None:
        if failing:  # Hypothesis repeats a failing run, to see that it fails again
            raise _Found
        names.append(experiment.name)
        total.triggered.update(verdict.triggered)
        total.verified.update(verdict.verified)
        total.unfit |= verdict.unfit and "corner" not in experiment.options
        if progress:
            progress(len(names), len(trials) + examples, experiment.name)
        if verdict.violations:
            total.violations.append(verdict.violations[0])
            failing.append(experiment)
            raise _Found

    with suppress(_Found):
        for trial in trials:
            judged(trial, subject.run(trial))
        _explore(subject, judged, examples, seed)
    states, transitions = _coverage(subject)
    failures = []
    for experiment in failing:
        if progress:
            progress(len(names), len(names), "shrinking")
        short, violation = shrink(experiment, total.violations[0], subject.run)
        expected = violation.expected or good_ranges(subject, short, violation.time_ns)
        scenario = scenario_of(bench, short, violation, expected)
        failures.append(Failure(violation, scenario, len(short.stimuli), experiment.name))
    tested = subject.device({})
    lacks = [
        name
        for name in (*bench.wiring.inputs, *bench.wiring.faults, "TJ")
        if not tested.accepts(name)
    ]
    return Report(
        board=bench.board.name,
        chip=bench.table.table,
        seed=seed,
        trials=min(len(names), len(trials)),
        examples=max(len(names) - len(trials), 0),
        rows=row_results(bench, list(tested.signals), total, lacks, complete=not failures),
        failures=tuple(failures),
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
    subject = Subject(Bench(board, table, **options))
    found: list[tuple[Experiment, Violation]] = []

    def judged(experiment: Experiment, verdict: Verdict) -> None:
        if verdict.violations:
            found.append((experiment, verdict.violations[0]))
            raise _Found

    with suppress(_Found):
        for trial in subject.bench.trials() if trials is None else trials:
            if subject.can_run(trial):
                judged(trial, subject.run(trial, stop_early=True))
        _explore(subject, judged, examples, seed)
    return found[0] if found else None


def _explore(
    subject: Subject, judged: Callable[[Experiment, Verdict], None], examples: int, seed: int
) -> None:
    if not examples:
        return
    import hypothesis
    from hypothesis.stateful import run_state_machine_as_test

    from twin.conformance.checking.machine import machine_for

    settings = hypothesis.settings(
        max_examples=examples,
        stateful_step_count=STEPS_AN_EXAMPLE,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    machine = hypothesis.seed(seed)(machine_for(subject, judged))
    run_state_machine_as_test(machine, settings=settings)


def _coverage(subject: Subject) -> tuple[dict[str, int], dict[str, int]]:
    twins = subject.twins()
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
