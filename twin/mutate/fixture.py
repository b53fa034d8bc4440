"""Running trials on mutants. The "reference" is the chart without a mutation."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from twin.chart import Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest, Run
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import Row, TwinDevice
from twin.conformance.table.model import Table
from twin.errors import SimulationError
from twin.mutate.mutant import Mutant
from twin.mutate.recording import ReferenceRecording
from twin.sim.board import Board
from twin.sim.twin import Twin

CANNOT_SIMULATE = "cannot be simulated: "

_ROWS_PER_CHECK = 50
# A trial is abandoned, and catches nothing, once it has this many more rows than the reference.
_ROW_LIMIT_FACTOR, _SPARE_ROWS = 4, 20_000


class _StopTrial(Exception):
    """The trial's outcome is known, or the mutant has reached its row limit."""


class TrialOutcome(NamedTuple):
    """`violation` is the rule that was broken or why the simulation failed, or else empty."""

    violation: str
    rows: list[Row]


class MutationFixture:
    """A board, a table and `Twin` options. What it caches about the trials serves every mutant."""

    def __init__(self, board: Board, table: Table, **options: Any) -> None:
        self.board, self.table, self.options = board, table, options
        flags = [f"--reading {k}={v}" for k, v in options.get("readings", {}).items()]
        flags += [f"--corner {options['corner']}"] if "corner" in options else []
        self.name = " ".join([board.name, *flags])
        self._benches: dict[str, Bench] = {}
        self._recordings: dict[str, ReferenceRecording | None] = {}
        self._passes: dict[str, bool] = {}

    @cached_property
    def trials(self) -> dict[str, Experiment]:
        subject = DeviceUnderTest(Bench(self.board, self.table, **self.options))
        return {each.name: each for each in subject.bench.trials() if subject.can_run(each)}

    def bench(self, trial: Experiment) -> Bench:
        key = repr(trial.options)
        if key not in self._benches:
            plain = Bench(self.board, self.table, **self.options)
            self._benches[key] = plain.variant(trial.options)
        return self._benches[key]

    def recording(self, trial: Experiment) -> ReferenceRecording | None:
        """The reference's recording of a trial, or None if it cannot be simulated."""
        if trial.name not in self._recordings:
            try:
                device = TwinDevice(self.board, **self.bench(trial).options)
                self._recordings[trial.name] = ReferenceRecording(device, trial)
            except SimulationError:
                self._recordings[trial.name] = None
        return self._recordings[trial.name]

    def reference_passes(self, trial: Experiment) -> bool:
        """Whether the reference passes a trial. If not, a mutant's failure proves nothing."""
        if trial.name not in self._passes:
            reference = MutantUnderTest(self, self.board.chart, {})
            self._passes[trial.name] = not reference.run_trial(trial).violation
        return self._passes[trial.name]

    def likeliest_first(self, mutant: Mutant) -> list[Experiment]:
        """The trials, ordered by the rarest mutated transition that each takes, then by length."""
        recorded = {name: r for name, trial in self.trials.items() if (r := self.recording(trial))}
        taken = {name: each.taken & mutant.transitions for name, each in recorded.items()}
        trial_counts = Counter(each for transitions in taken.values() for each in transitions)

        def rank(name: str) -> tuple[float, int]:
            rarest = min((trial_counts[each] for each in taken[name]), default=math.inf)
            return rarest, len(recorded[name].rows)

        must_take = mutant.operator in ("drop", "retarget", "retry")  # or it can have no effect
        return [self.trials[n] for n in sorted(recorded, key=rank) if taken[n] or not must_take]


class RandomFixture(MutationFixture):
    """In place of trials, the random runs that `twin check --no-trials` makes on the reference."""

    def __init__(self, board: Board, table: Table, examples: int, seed: int) -> None:
        super().__init__(board, table)
        self._examples, self._seed = examples, seed

    @cached_property
    def trials(self) -> dict[str, Experiment]:
        from twin.conformance.checking.search import search

        runs: dict[str, Experiment] = {}

        def keep(run: Run) -> None:
            name = f"random run {len(runs) + 1}"
            runs[name], self._passes[name] = replace(run.experiment, name=name), run.verdict.passed

        search(DeviceUnderTest(Bench(self.board, self.table)), self._examples, self._seed, keep)
        return runs


class MutantUnderTest:
    """A mutated chart and its overridden params, on a fixture."""

    def __init__(self, fixture: MutationFixture, chart: Chart, params: Mapping[str, float]) -> None:
        self.fixture, self._options = fixture, {"params": dict(params)}
        self.board = replace(fixture.board, chart=chart)
        self._fresh_twins: dict[str, tuple[Twin, dict[str, Any]]] = {}

    def differs_in(self, trial: Experiment) -> bool:
        """Whether its outputs would ever differ from the reference's in a trial."""
        recording, key = self.fixture.recording(trial), repr(trial.options)
        try:
            if key not in self._fresh_twins:
                twin = Twin(self.board, **self.fixture.bench(trial).merged(self._options))
                snapshots = {label: runner.snapshot() for label, runner in twin.runners.items()}
                self._fresh_twins[key] = twin, snapshots
            twin, snapshots = self._fresh_twins[key]
            for label, runner in twin.runners.items():
                runner.restore(snapshots[label])
                if recording and recording.diverges(label, runner):
                    return True
        except SimulationError:
            return True
        return False

    def run_trial(self, trial: Experiment) -> TrialOutcome:
        """Simulate a trial under the table's monitor, up to the first violation."""
        bench, recording = self.fixture.bench(trial), self.fixture.recording(trial)
        max_rows = _SPARE_ROWS + _ROW_LIMIT_FACTOR * len(recording.rows if recording else ())
        try:
            device = TwinDevice(self.board, **bench.merged(self._options))
            return _StreamingCheck(bench, device, max_rows).run(trial)
        except SimulationError as error:
            return TrialOutcome(f"{CANNOT_SIMULATE}{error}", [])


class _StreamingCheck:
    """Checks rows as they are made, since a mutant may oscillate for minutes within one wait."""

    def __init__(self, bench: Bench, device: TwinDevice, max_rows: int) -> None:
        self._device, self._monitor, self._max_rows = device, bench.watch(device), max_rows
        self._columns = [device.twin.columns.index(name) for name in device.signals]
        self._rows: list[Row] = []
        self._checked = 0

    def run(self, trial: Experiment) -> TrialOutcome:
        device, monitor = self._device, self._monitor
        with suppress(_StopTrial):
            device.twin.observe(row=self._on_row)
            for stimulus in trial.stimuli:
                if stimulus.at_ns > device.twin.now_ns:
                    device.advance(stimulus.at_ns)
                    self._check_new_rows()
                monitor.apply(stimulus)
                stimulus.apply(device)
            device.advance(trial.end_ns)
            self._check_new_rows()
            monitor.finish()
        violations = monitor.verdict.violations
        return TrialOutcome(str(violations[0]) if violations else "", self._rows)

    def _on_row(self, time_ns: int, values: Sequence[Any]) -> None:
        self._rows.append((time_ns, [values[column] for column in self._columns]))
        if len(self._rows) - self._checked >= _ROWS_PER_CHECK:
            self._check_new_rows()

    def _check_new_rows(self) -> None:
        self._monitor.feed(self._rows[self._checked :])
        self._checked = len(self._rows)
        verdict = self._monitor.verdict
        if verdict.violations or verdict.unfit or self._checked > self._max_rows:
            raise _StopTrial
