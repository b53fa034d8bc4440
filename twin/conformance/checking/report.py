"""The result of checking a board: row by row, with the coverage and any failure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.experiment import Experiment
from twin.conformance.monitor.verdict import Verdict, Violation
from twin.documents import Text
from twin.library import builtin
from twin.sim.scenarios import dump_scenario
from twin.sim.scenarios.model import Expect, Scenario, Step

VERIFIED, FAILED, NEVER_EXERCISED = "verified", "failed", "never exercised"
NOT_JUDGED, NOT_REACHED, NOT_APPLICABLE = "not judged", "not reached", "does not apply"


@dataclass(frozen=True)
class RowResult:
    """One row of the table. `rules` gives (triggered, verified) for each of its rules."""

    id: str
    title: str
    source: str
    status: str
    triggered: int = 0
    verified: int = 0
    rules: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    note: str = ""

    @property
    def fails(self) -> bool:
        """Whether it keeps the check from passing."""
        return self.status in (FAILED, NEVER_EXERCISED)


@dataclass(frozen=True)
class Failure:
    """A violation, a shrunk scenario with `stimuli` steps, and the name of the original run."""

    violation: Violation
    scenario: Scenario
    stimuli: int
    found_by: str


@dataclass(frozen=True)
class Report:
    """What `check` found. `trials` and `examples` count the directed and the random runs.

    `states` counts the visits to each "region.outer.inner", and `transitions` counts by id.
    Both list those never reached too, and both are empty for a device that is not the twin.
    """

    board: str
    chip: str
    seed: int
    trials: int
    examples: int
    rows: tuple[RowResult, ...]
    failures: tuple[Failure, ...] = ()
    states: Mapping[str, int] = field(default_factory=dict)
    transitions: Mapping[str, int] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether no rule was broken, no row went unexercised, and something was verified."""
        return any(r.status == VERIFIED for r in self.rows) and not any(r.fails for r in self.rows)

    def as_json(self) -> dict[str, Any]:
        """Plain data, with times in seconds."""

        def row_json(row: RowResult) -> dict[str, Any]:
            rules = {rule: {"triggered": t, "verified": v} for rule, (t, v) in row.rules.items()}
            return {**vars(row), "rules": rules}

        def failure_json(failure: Failure) -> dict[str, Any]:
            found = dict(vars(failure.violation))
            times = {"time": found.pop("time_ns") / 1e9, "since": found.pop("since_ns") / 1e9}
            return {
                **found,
                **times,
                **vars(failure),
                "violation": str(failure.violation),
                "scenario": dump_scenario(failure.scenario),
            }

        return {
            "version": 1,
            "passed": self.passed,
            **vars(self),
            "rows": [row_json(row) for row in self.rows],
            "failures": [failure_json(failure) for failure in self.failures],
        }


def scenario_of(
    bench: Bench,
    experiment: Experiment,
    violation: Violation | None = None,
    expected: Mapping[str, str] | None = None,
) -> Scenario:
    """A scenario that replays an experiment, with what is `expected` at a violation's time."""
    steps: list[Step] = list(experiment.stimuli)
    if violation and expected:
        steps.append(Expect(violation.time_ns, expected))
    path = bench.board.path
    is_builtin = path and builtin("board").get(path.stem) == path
    return Scenario(
        name=f"{violation.title}: {violation.row}" if violation else experiment.name,
        board=(path.stem if is_builtin else path.resolve()) if path else bench.board,
        options=bench.merged(experiment.options),
        duration_ns=experiment.end_ns,
        steps=steps,
        about=str(violation or ""),
    )


def row_results(
    bench: Bench, shown: list[str], total: Verdict, unsupported: list[str], complete: bool
) -> tuple[RowResult, ...]:
    """Sum up each row. `unsupported` names the inputs and faults that the device does not take."""
    possible: dict[str, dict[str, set[str]]] = {}
    for obligation in bench.program().obligations:
        possible.setdefault(obligation.row, {})[obligation.rule] = set()
    for obligation in bench.program(shown).obligations:
        needs = possible.setdefault(obligation.row, {}).setdefault(obligation.rule, set())
        needs |= obligation.expect.needs or obligation.when.needs
    failed = {violation.row for violation in total.violations}
    results = []
    for name, row in bench.table.rows.items():
        rules = possible.get(Text(name), {})
        counts = {rule: (total.triggered[name, rule], total.verified[name, rule]) for rule in rules}
        unverified = [rule for rule, (_, verified) in counts.items() if not verified]
        missing = sorted(set().union(*(rules[rule] for rule in unverified)))
        status, note = VERIFIED, ""
        if name in failed:
            status = FAILED
        elif not rules:
            status = NOT_APPLICABLE
        elif unverified and not complete:
            status = NOT_REACHED
        elif unverified and total.unfit and bench.table.unfit:
            status, note = NOT_JUDGED, bench.table.unfit.because
        elif unverified and bench.program().out_of_reach(row):
            status, note = NOT_JUDGED, "no stimulus brings it about on this board"
        elif unverified:
            partial_device = missing or unsupported or not bench.wiring.outputs <= set(shown)
            status = NOT_JUDGED if partial_device else NEVER_EXERCISED
            note = _note(unverified if len(unverified) < len(counts) else [], missing, unsupported)
        triggered, verified = map(max, zip((0, 0), *counts.values(), strict=True))
        results.append(
            RowResult(str(name), row.title, row.source, status, triggered, verified, counts, note)
        )
    return tuple(results)


def _note(unverified: list[str], missing: list[str], unsupported: list[str]) -> str:
    notes = [f"verified but for: {', '.join(unverified)}"] if unverified else []
    if missing:
        kinds = dict.fromkeys(name.rpartition(".")[2].rstrip("0123456789") for name in missing)
        notes.append(f"not shown: {', '.join(kinds)}")
    elif unsupported:
        notes.append("needs an input or fault that the device does not take")
    return "; ".join(notes)
