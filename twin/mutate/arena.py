"""A board and a reading of the datasheet, with the table's trials recorded on the sound chart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from twin.chart import Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.subject import Subject
from twin.conformance.devices.device import Row, TwinDevice, apply
from twin.conformance.devices.experiment import Experiment
from twin.conformance.table.model import Table
from twin.errors import SimulationError
from twin.mutate.mutant import Mutant
from twin.mutate.tape import Tape
from twin.sim.board import Board
from twin.sim.twin import Twin

CHATTER = "cannot be simulated: "

_ROWS_AT_A_TIME = 50
# A mutant that gives this many more rows than the sound chart is left, and has not been caught.
_TIMES_THE_ROWS, _SPARE_ROWS = 4, 20_000


class _Enough(Exception):
    """There is a violation, or the mutant has had its time."""


class Judgement(NamedTuple):
    """`broken` tells what rule was broken, or why the run could not go on; it is empty if none."""

    broken: str
    rows: list[Row]


class Arena:
    """Everything is worked out when it is first needed, and then serves every mutant."""

    def __init__(self, board: Board, table: Table, **options: Any) -> None:
        self.board, self.table, self.options = board, table, options
        flags = [f"--reading {k}={v}" for k, v in options.get("readings", {}).items()]
        flags += [f"--corner {options['corner']}"] if "corner" in options else []
        self.name = " ".join([board.name, *flags])
        self._benches: dict[str, Bench] = {}
        self._tapes: dict[str, Tape | None] = {}
        self._sound: dict[str, bool] = {}

    @cached_property
    def trials(self) -> dict[str, Experiment]:
        subject = Subject(Bench(self.board, self.table, **self.options))
        return {each.name: each for each in subject.bench.trials() if subject.can_run(each)}

    def bench(self, trial: Experiment) -> Bench:
        key = repr(trial.options)
        if key not in self._benches:
            plain = Bench(self.board, self.table, **self.options)
            self._benches[key] = plain.variant(trial.options)
        return self._benches[key]

    def tape(self, trial: Experiment) -> Tape | None:
        """None if the sound chart cannot be simulated through the trial."""
        if trial.name not in self._tapes:
            try:
                tape = Tape(TwinDevice(self.board, **self.bench(trial).options), trial)
            except SimulationError:
                tape = None
            self._tapes[trial.name] = tape
        return self._tapes[trial.name]

    def is_sound(self, trial: Experiment) -> bool:
        """Whether the unchanged chart passes. If not, a mutant that fails proves nothing."""
        if trial.name not in self._sound:
            self._sound[trial.name] = not Entrant(self, self.board.chart, {}).judge(trial).broken
        return self._sound[trial.name]

    def likeliest_first(self, mutant: Mutant) -> list[Experiment]:
        """First those that take the rarest transition that a mutant bears on, then short ones."""
        tapes = {name: tape for name, trial in self.trials.items() if (tape := self.tape(trial))}
        takers = Counter(
            each for tape in tapes.values() for each in tape.taken & mutant.transitions
        )

        def rank(name: str) -> tuple[int, int]:
            counts = (takers[each] for each in tapes[name].taken & mutant.transitions)
            return min(counts, default=len(tapes) + 1), len(tapes[name].rows)

        if mutant.operator in ("drop", "retarget", "retry"):  # these lie idle until they are taken
            tapes = {name: tape for name, tape in tapes.items() if tape.taken & mutant.transitions}
        return [self.trials[name] for name in sorted(tapes, key=rank)]


class Entrant:
    """A chart, with some params overridden, in an arena."""

    def __init__(self, arena: Arena, chart: Chart, params: Mapping[str, float]) -> None:
        self._arena, self._params = arena, params
        self.board = replace(arena.board, chart=chart)
        self._idle: dict[str, tuple[Twin, dict[str, Any]]] = {}

    def options(self, bench: Bench) -> dict[str, Any]:
        return bench.merged({"params": dict(self._params)})

    def changes(self, trial: Experiment) -> bool:
        """Whether it would do anything in a trial that the sound chart does not."""
        tape, key = self._arena.tape(trial), repr(trial.options)
        try:
            if key not in self._idle:
                twin = Twin(self.board, **self.options(self._arena.bench(trial)))
                self._idle[key] = twin, {n: each.snapshot() for n, each in twin.runners.items()}
            twin, snapshots = self._idle[key]
            for label, runner in twin.runners.items():
                runner.restore(snapshots[label])
                if tape and tape.changed_by(label, runner):
                    return True
        except SimulationError:
            return True
        return False

    def judge(self, trial: Experiment) -> Judgement:
        """Simulate a trial under the table's monitor, up to the first violation."""
        bench, tape = self._arena.bench(trial), self._arena.tape(trial)
        most_rows = _SPARE_ROWS + _TIMES_THE_ROWS * len(tape.rows if tape else ())
        try:
            return _Hearing(bench, TwinDevice(self.board, **self.options(bench)), most_rows).run(
                trial
            )
        except SimulationError as error:
            return Judgement(f"{CHATTER}{error}", [])


class _Hearing:
    """Judges rows as they come, since a mutant may oscillate for minutes within one wait."""

    def __init__(self, bench: Bench, device: TwinDevice, most_rows: int) -> None:
        self._device, self._monitor, self._most_rows = device, bench.watch(device), most_rows
        self._columns = [device.twin.columns.index(name) for name in device.signals]
        self._rows: list[Row] = []
        self._judged = 0

    def run(self, trial: Experiment) -> Judgement:
        device, monitor = self._device, self._monitor
        with suppress(_Enough):
            device.twin.observe(row=self._take)
            for stimulus in trial.stimuli:
                if stimulus.at_ns > device.twin.now_ns:
                    device.advance(stimulus.at_ns)
                    self._catch_up()
                monitor.apply(stimulus)
                apply(device, stimulus)
            device.advance(trial.end_ns)
            self._catch_up()
            monitor.finish()
        violations = monitor.verdict.violations
        return Judgement(str(violations[0]) if violations else "", self._rows)

    def _take(self, time_ns: int, values: Sequence[Any]) -> None:
        self._rows.append((time_ns, [values[column] for column in self._columns]))
        if len(self._rows) - self._judged >= _ROWS_AT_A_TIME:
            self._catch_up()

    def _catch_up(self) -> None:
        self._monitor.feed(self._rows[self._judged :])
        self._judged = len(self._rows)
        verdict = self._monitor.verdict
        if verdict.violations or verdict.unfit or self._judged > self._most_rows:
            raise _Enough
