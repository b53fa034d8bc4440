"""The result of checking a board: row by row, with the coverage and any failure."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.experiment import Experiment
from twin.conformance.monitor.verdict import Violation
from twin.library import builtin
from twin.sim.board import Board
from twin.sim.scenarios import dump_scenario
from twin.sim.scenarios.model import Expect, Scenario, Step

VERIFIED, FAILED, NEVER_EXERCISED = "verified", "failed", "never exercised"
NOT_JUDGED, NOT_REACHED, NOT_APPLICABLE = "not judged", "not reached", "does not apply"
DIFFERS = "differs"


@dataclass(frozen=True)
class RowResult:
    """One row of the table. `rules` gives (triggered, verified) for each of its rules.

    `assumed` gives the reason if the row is ours and not the datasheet's.
    """

    id: str
    title: str
    source: str
    status: str
    triggered: int = 0
    verified: int = 0
    rules: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    note: str = ""
    assumed: str = ""

    @property
    def fails(self) -> bool:
        """Whether it keeps the check from passing."""
        return self.status in (FAILED, NEVER_EXERCISED)


@dataclass(frozen=True)
class Failure:
    """A violation, a shrunk scenario with `stimuli` steps, and the name of the original run.

    The original run would pass with any one of the options in `would_pass_with`. If the scenario
    does not fail under `twin run`, `replay_note` says why.
    """

    violation: Violation
    scenario: Scenario
    stimuli: int
    found_by: str
    would_pass_with: tuple[str, ...] = ()
    replay_note: str = ""

    def _as_yaml(self) -> str:
        """The scenario for reading. A board that is in no file is only named."""
        scenario, board = self.scenario, self.scenario.board
        if isinstance(board, Board) and not board.path:
            scenario = replace(scenario, board=board.name)
        return dump_scenario(scenario)


@dataclass(frozen=True)
class Difference:
    """A departure from the table's `assumption` of that name, which no datasheet forbids."""

    assumption: str
    violation: Violation
    found_by: str


@dataclass(frozen=True)
class Report:
    """What `check` found. `trials` and `examples` count the directed and the random runs.

    `states` counts the visits to each "region.outer.inner", and `transitions` counts by id.
    Both list those never reached too, and both are empty for a device that is not the twin.
    `lacking` is empty unless too little was judged, and then says what would get further.
    `notes` say what was left out of the check. `fingerprint` is that of the `Bench`, if the twin
    itself was checked, and `chart_digest` then stands for its chart alone.
    `tolerance` (a share) and `slack` (seconds) are what was forgiven.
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
    differences: tuple[Difference, ...] = ()
    lacking: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    fingerprint: str = field(default="", compare=False)
    chart_digest: str = field(default="", compare=False)
    tolerance: float = 0.0
    slack: float = 0.0

    @property
    def verdict(self) -> str:
        """FAILED if a rule was broken, INCONCLUSIVE if too little was judged, and else PASSED."""
        if any(row.status == FAILED for row in self.rows):
            return "FAILED"
        unexercised = any(row.fails for row in self.rows)
        judged = any(row.verified for row in self.rows) and not self.lacking
        return "PASSED" if judged and not unexercised else "INCONCLUSIVE"

    @property
    def passed(self) -> bool:
        """Whether no rule was broken, no row went unexercised, and enough was verified."""
        return self.verdict == "PASSED"

    def as_json(self) -> dict[str, Any]:
        """Plain data, with times in seconds."""

        def row_json(row: RowResult) -> dict[str, Any]:
            rules = {rule: {"triggered": t, "verified": v} for rule, (t, v) in row.rules.items()}
            return {**vars(row), "rules": rules}

        def finding_json(finding: Failure | Difference) -> dict[str, Any]:
            found = dict(vars(finding.violation))
            times = {"time": found.pop("time_ns") / 1e9, "since": found.pop("since_ns") / 1e9}
            return {**found, **times, **vars(finding), "violation": str(finding.violation)}

        return {
            "version": 1,
            "passed": self.passed,
            "verdict": self.verdict,
            **vars(self),
            "rows": [row_json(row) for row in self.rows],
            "failures": [
                finding_json(each) | {"scenario": each._as_yaml()} for each in self.failures
            ],
            "differences": [finding_json(each) for each in self.differences],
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
