"""A violation worked up into a failure: shrunk, with a scenario and with what would forgive it."""

from collections.abc import Iterator
from dataclasses import replace

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.explain import in_words
from twin.conformance.checking.fairness import Reviewer, as_ours, explanations, prolonged
from twin.conformance.checking.reference import reference_ranges
from twin.conformance.checking.report import Failure, scenario_of
from twin.conformance.checking.shrink import shrink
from twin.conformance.monitor.verdict import Recording, Verdict, Violation
from twin.names import match
from twin.sim.scenarios import run_scenario
from twin.sim.scenarios.model import Scenario

_SMALL_PERCENTS = (1, 2, 5)
_SMALL_MICROSECONDS = (2, 10, 50)
_DEVICE_NOTE = (
    "`twin run` passes this scenario, because it drives the twin and not your device. "
    "It shows what the twin does with the same stimuli."
)
_HISTORY_NOTE = (
    "`twin run` passes this scenario, because the rule is about a history that no `expect` "
    "can state. Its trace shows the violation."
)


def failure_of(
    reviewer: Reviewer, experiment: Experiment, verdict: Verdict, violation: Violation
) -> Failure:
    """The failure to report for one of the violations in an experiment's verdict."""
    dut, recording = reviewer.dut, verdict.recording
    assert recording
    bench = dut.bench_for(experiment)
    # If it can, the shrunk run must show the violation without any assumption of ours.
    published = bench.datasheet_only()
    if not reviewer.strict and violation in published.judge_recording(recording).violations:
        bench = published

    def run(candidate: Experiment) -> Verdict:
        judge = dut.bench_for(candidate).forgiving(bench.leniency)
        return judge.run(dut.device(candidate.options), candidate)

    # An allowance may only put a demand off until the run is over, which forgives nothing.
    waited = run(prolonged(experiment, violation)).recording
    assert waited
    short, violation = shrink(experiment, violation, run)
    shown, on_its_board = run(short).recording, dut.bench_for(short)
    assumptions = explanations(on_its_board, shown, violation) if reviewer.strict and shown else []
    violation = in_words(on_its_board, violation)
    if assumptions:
        violation = as_ours(bench, violation, assumptions)
    scenario, note = scenario_of(dut.bench, short, violation, violation.expected), ""
    if not violation.expected or not (dut.external or _fails(scenario)):
        expected = reference_ranges(dut, short, violation.time_ns) or violation.expected
        scenario = scenario_of(dut.bench, short, violation, expected)
    if not _fails(scenario):
        note = _DEVICE_NOTE if dut.external else _HISTORY_NOTE
        scenario = replace(scenario, about=f"{scenario.about} {note}")
    remedies = [*_other_readings(bench, recording)] if dut.external else []
    remedies += _small_allowances(bench, recording, waited, violation.row)
    return Failure(violation, scenario, len(short.stimuli), experiment.name, (*remedies,), note)


def _fails(scenario: Scenario) -> bool:
    return not run_scenario(scenario).passed


def _other_readings(bench: Bench, recording: Recording) -> Iterator[str]:
    for written, choices in bench.table.readings.items():
        if name := match(written, bench.twin.readings):
            for choice in (each for each in choices if each != bench.twin.readings[name]):
                if bench.variant({"readings": {name: choice}}).judge_recording(recording).passed:
                    yield f"--reading {name}={choice}"


def _small_allowances(bench: Bench, recording: Recording, waited: Recording, row: str) -> list[str]:
    """The least tolerance and the least slack that would do alone, or else the least pair."""
    given = bench.leniency

    def passes(percent: int, microseconds: int) -> bool:
        tolerance = max(given.tolerance, percent / 100)
        slack_ns = max(given.slack_ns, microseconds * 1000)
        judge = bench.forgiving(
            replace(given, tolerance=tolerance, slack_ns=slack_ns)
        ).judge_recording
        return judge(recording).passed and all(v.row != row for v in judge(waited).violations)

    pairs = list(zip(_SMALL_PERCENTS, _SMALL_MICROSECONDS, strict=True))
    if not passes(*pairs[-1]):
        return []
    tolerances = (f"--tolerance {share}%" for share, _ in pairs if passes(share, 0))
    slacks = (f"--slack {time}us" for _, time in pairs if passes(0, time))
    both = (
        f"--tolerance {share}% --slack {time}us" for share, time in pairs if passes(share, time)
    )
    return [*filter(None, (next(tolerances, ""), next(slacks, "")))] or [next(both)]
