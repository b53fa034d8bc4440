"""Putting each of a chart's mutants through its fault table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, replace
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any

from twin.chart import Chart, load_chart
from twin.conformance.checking.bench import Bench
from twin.conformance.devices.device import Row
from twin.conformance.devices.experiment import Experiment
from twin.conformance.table.model import Table
from twin.errors import InputError, quoted
from twin.files import PathLike
from twin.library import builtin
from twin.mutate.arena import Arena, Entrant
from twin.mutate.figures import unbounded
from twin.mutate.mutant import OPERATORS, Mutant
from twin.mutate.operators import mutants_of
from twin.mutate.score import Outcome, Score
from twin.pool import Journal, Pool
from twin.pool.digests import code_digest, digest
from twin.pool.scheduling import Progress
from twin.sim.board import Board, load_board

_NO_CHANGE = "no trial makes it do anything else"
_NO_EFFECT = "the chart's outputs change, but no pin by 2 % for any time"
_MAX_REPEATS = 8  # on each further board and reading, of trials that it changed and yet passed


class Mutation:
    """A chip's mutants, against its table's trials on each board and under each reading.

    `boards` are by default the built-in ones with this chip. `only` holds patterns of ids.
    With `previous`, the trial that caught each mutant then is tried first.
    """

    def __init__(
        self,
        chip: PathLike | Chart,
        *,
        boards: Sequence[PathLike | Board] = (),
        table: Table | PathLike | None = None,
        only: Sequence[str] = (),
        previous: Score | None = None,
    ) -> None:
        self.chart = chip if isinstance(chip, Chart) else load_chart(chip)
        self.boards = _boards(self.chart, boards)
        self.table = Bench(self.boards[0], table).table
        self.mutants = _chosen(mutants_of(self.chart), only)
        if previous and previous.chip != self.chart.name:
            raise InputError(
                f"the earlier report is of the {previous.chip}, not the {self.chart.name}"
            )
        self._hints = (
            {each.id: (each.board, each.trial) for each in previous.outcomes} if previous else {}
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: item for name, item in vars(self).items() if name != "_arenas"}

    def run(
        self,
        pool: Pool | None = None,
        journal: Journal | None = None,
        progress: Progress | None = None,
    ) -> Score:
        """Try the mutants that the journal lacks. With no pool, that happens in this process."""
        from twin.mutate.equivalence import shown_equivalent

        journal = Journal() if journal is None else journal
        tasks = [(f"{self.fingerprint} {each.id}", each) for each in self.mutants]
        (pool or Pool(1)).fill(journal, self._try, lambda: tasks, progress=progress)
        results = [journal[key] for key, _ in tasks]
        outcomes = [Outcome(**each["outcome"]) for each in results]
        quiet = {each.id for each in outcomes if each.detail in (_NO_CHANGE, _NO_EFFECT)}
        proofs = shown_equivalent(self.chart, [each for each in self.mutants if each.id in quiet])
        outcomes = [
            replace(each, status="equivalent", detail=proofs[each.id])
            if each.id in proofs
            else each
            for each in outcomes
        ]
        unsound = sorted({name for each in results for name in each["unsound"]})
        return Score(self.chart.name, outcomes, unbounded(self.chart), unsound)

    @cached_property
    def fingerprint(self) -> str:
        """Stands for all that a mutant's fate depends on."""
        names = [each.name for each in fields(Board) if each.name not in ("chart", "path")]
        boards = [[getattr(board, name) for name in names] for board in self.boards]
        return digest(code_digest(), self.chart.data, boards, self.table)

    @cached_property
    def _arenas(self) -> dict[str, Arena]:
        arenas = [Arena(board, self.table) for board in self.boards]
        arenas += [Arena(self.boards[0], self.table, corner=each) for each in ("min", "max")]
        for name, reading in self.chart.readings.items():
            arenas += [
                Arena(self.boards[0], self.table, readings={name: c}) for c in reading.choices[1:]
            ]
        return {each.name: each for each in arenas}

    def _try(self, mutant: Mutant) -> dict[str, Any]:
        about = (mutant.id, mutant.operator, mutant.change, mutant.where)
        passed: list[tuple[Arena, Experiment, list[Row]]] = []
        unsound: list[str] = []
        for arena, entrant, trial in self._promising(mutant):
            broken, rows = entrant.judge(trial)
            if not broken:
                passed.append((arena, trial, rows))
            elif arena.is_sound(trial):
                outcome = Outcome(*about, "caught", broken, arena.name, trial.name)
                break
            else:
                unsound.append(f"{arena.name}: {trial.name}")
        else:
            outcome = Outcome(*about, "survived", *_plainest_effect(passed))
        return {"outcome": asdict(outcome), "unsound": unsound}

    def _promising(self, mutant: Mutant) -> Iterator[tuple[Arena, Entrant, Experiment]]:
        """The trials in which a mutant does something else than the chart, the likeliest first."""
        chart = mutant.planted_in(self.chart)
        board, name = self._hints.get(mutant.id, ("", ""))
        if (arena := self._arenas.get(board)) and name in arena.trials:
            yield arena, Entrant(arena, chart, mutant.params), arena.trials[name]
        tried: set[str] = set()
        for arena in self._arenas.values():
            # A figure that is out of range may hide in the others' slack, until they have none.
            if "corner" in arena.options and not mutant.params:
                continue
            entrant, repeats = Entrant(arena, chart, mutant.params), 0
            for trial in arena.likeliest_first(mutant):
                is_repeat = trial.name in tried
                if not (is_repeat and repeats >= _MAX_REPEATS) and entrant.changes(trial):
                    repeats += is_repeat
                    tried.add(trial.name)
                    yield arena, entrant, trial


def _plainest_effect(passed: Sequence[tuple[Arena, Experiment, list[Row]]]) -> tuple[str, str, str]:
    from twin.mutate.effects import effect

    effects = []
    for arena, trial, rows in passed:
        if (tape := arena.tape(trial)) and (found := effect(tape.signals, tape.rows, rows)):
            effects.append((found, arena.name, trial.name))
    if effects:
        found, board, name = max(effects)
        return found.text, board, name
    if passed:
        arena, trial, _ = passed[0]
        return _NO_EFFECT, arena.name, trial.name
    return _NO_CHANGE, "", ""


def _boards(chart: Chart, given: Sequence[PathLike | Board]) -> list[Board]:
    """Each board, with this chart in place of its own: it may be an edited copy."""
    boards = [each if isinstance(each, Board) else load_board(each) for each in given]
    for board in boards:
        if board.chart.name != chart.name:
            raise InputError(f"{board.name} has the {board.chart.name}, not the {chart.name}")
    if not boards:
        boards = [
            each for each in map(load_board, builtin("board")) if each.chart.name == chart.name
        ]
    if not boards:
        raise InputError(f"no built-in board has the {chart.name}", hint="name one with --board")
    return [replace(board, chart=chart) for board in boards]


def _chosen(mutants: list[Mutant], patterns: Sequence[str]) -> list[Mutant]:
    def matches(mutant: Mutant, pattern: str) -> bool:
        return any(fnmatchcase(name, pattern) for name in (mutant.id, mutant.operator))

    for pattern in patterns:
        if not any(matches(each, pattern) for each in mutants):
            hint = f"give one of {', '.join(OPERATORS)}, or an id from --list"
            raise InputError(f"no mutant matches {quoted(pattern)}", hint=hint)
    return [each for each in mutants if not patterns or any(matches(each, p) for p in patterns)]
