"""Telling a broken demand of the datasheet from a difference from an assumption of ours.

A run is first judged by the whole table. If it breaks a rule, it is judged again with assumptions
waived. One that accounts for the violation is reported, and stays waived for the rest of the check.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.explain import in_words
from twin.conformance.checking.report import Difference
from twin.conformance.monitor.verdict import Recording, Verdict, Violation
from twin.conformance.table.references import rests_on
from twin.documents import Text

_MIN_PATIENCE_NS, _MAX_PATIENCE_NS = 100_000_000, 1_000_000_000
_PATIENCE_FACTOR = 9  # a waived time triples, and may be made of others that triple too
_NEAREST_FIGURES = 8


class Reviewer:
    """Reviews a device's verdicts. Only the twin as it is, or a `strict` check, gets no waivers."""

    def __init__(self, dut: DeviceUnderTest, strict: bool = False) -> None:
        self.dut = dut
        self.strict = strict or not (dut.external or dut.bench.options.get("params"))
        self.differences: list[Difference] = []

    def review(self, experiment: Experiment, verdict: Verdict) -> tuple[Experiment, Verdict]:
        """The verdict with only the violations that count, and the run that shows them."""
        while verdict.violations and verdict.recording and not self.strict:
            bench, first = self.dut.bench_for(experiment), verdict.violations[0]
            assumptions = explanations(bench, verdict.recording, first)
            if not assumptions:
                published = bench.datasheet_only().judge_recording(verdict.recording).violations
                others = {each.row for each in verdict.violations} - {first.row}
                same = [each for each in published if each.row == first.row] or [first]
                standing = same + [each for each in published if each.row in others]
                return experiment, replace(verdict, violations=standing)
            if overdue := self._wait_longer(experiment, first):
                return overdue
            ours = as_ours(bench, in_words(bench, first), assumptions)
            self.differences.append(Difference(assumptions[0], ours, experiment.name))
            self.dut.bench = self.dut.bench.forgiving(bench.leniency.waiving(assumptions[0]))
            verdict = self.dut.bench_for(experiment).judge_recording(verdict.recording)
        return experiment, verdict

    def differences_besides(self, failures: Iterable[Violation]) -> tuple[Difference, ...]:
        """The differences, less those in a demand that went on to fail: they were no excuse."""
        failed = {(each.row, each.rule) for each in failures}
        return tuple(
            each
            for each in self.differences
            if (each.violation.row, each.violation.rule) not in failed
        )

    def _wait_longer(
        self, experiment: Experiment, violation: Violation
    ) -> tuple[Experiment, Verdict] | None:
        longer = prolonged(experiment, violation)
        bench = self.dut.bench_for(longer).datasheet_only()
        verdict = bench.run(self.dut.device(longer.options), longer)
        verdict.violations = [each for each in verdict.violations if each.row == violation.row]
        return (longer, verdict) if verdict.violations else None


def prolonged(experiment: Experiment, violation: Violation) -> Experiment:
    """The run up to a violation, and then a long wait.

    A trial moves on after our deadline, too soon to tell a slow response from none.
    """
    kept = tuple(each for each in experiment.stimuli if each.at_ns < violation.time_ns)
    patience = min(max(_PATIENCE_FACTOR * violation.time_ns, _MIN_PATIENCE_NS), _MAX_PATIENCE_NS)
    return replace(experiment, stimuli=kept, end_ns=violation.time_ns + patience)


def explanations(bench: Bench, recording: Recording, violation: Violation) -> list[str]:
    """The assumptions that a violation may rest on; none if it stands without them all."""
    table = bench.table
    fault = table.faults.get(Text(violation.row))
    # A latch that has tripped in good time and then lets go can only differ in what resets it.
    let_go = fault is not None and fault.type == "latched" and violation.was_met
    row, *others = rests_on(table, violation.row, resets_only=let_go)
    open_to_doubt = table.assumptions.keys() - bench.leniency.waived
    suspects = [name for name in (row, *map(str, table.silences), *others) if name in open_to_doubt]

    def without(names: list[str]) -> Verdict:
        return bench.forgiving(bench.leniency.waiving(*names)).judge_recording(recording)

    def is_excused(verdict: Verdict) -> bool:
        return all((v.row, v.rule) != (violation.row, violation.rule) for v in verdict.violations)

    if not suspects or not is_excused(without(suspects)):
        return []
    figures = [name for name in suspects if name in table.figures]
    for name in (each for each in suspects if each not in figures):
        if is_excused(without([name])):
            return [name]
    # Delays add up, so several figures may explain it. The first is the one that hides the least.
    verdicts = {name: without([name]) for name in figures[:_NEAREST_FIGURES]}
    if alone := [name for name, verdict in verdicts.items() if is_excused(verdict)]:
        return sorted(alone, key=lambda name: -len(+verdicts[name].verified))
    counts = range(1, len(suspects))
    return [suspects[bisect_left(counts, True, key=lambda n: is_excused(without(suspects[:n])))]]


def as_ours(bench: Bench, violation: Violation, assumptions: list[str]) -> Violation:
    """A violation, marked as one of any of these assumptions."""
    table = bench.table
    reasons = (
        f"the range of {name} ({why})" if name in table.figures else why
        for name in assumptions
        for why in [table.assumptions[name]]
    )
    return replace(violation, assumed=", or ".join(reasons))
