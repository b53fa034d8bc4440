"""Running each of a chart's mutants against its fault table."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, replace
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any

from twin.chart import Chart, load_chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import Row
from twin.conformance.table.model import Table
from twin.digests import code_digest, digest
from twin.errors import InputError, quoted
from twin.files import PathLike
from twin.library import builtin
from twin.mutate.fixture import MutantUnderTest, MutationFixture, RandomFixture
from twin.mutate.mutant import GROUPS, OPERATORS, Mutant
from twin.mutate.operators import mutants_of
from twin.mutate.parameters import unbounded
from twin.mutate.score import Outcome, Score
from twin.pool import Journal, Pool
from twin.pool.scheduling import Progress
from twin.sim.board import Board, load_board

_NO_CHANGE = "no trial makes it do anything else"
_NO_EFFECT = "the chart's outputs change, but no pin by 2 % for any time"
_MAX_REPEATS = 8  # for each further fixture, of the trials that a mutant has already passed

_Passed = tuple[MutationFixture, Experiment, list[Row]]


class Mutation:
    """A chip's mutants, against its table's trials on each board and under each reading.

    `chip` is a built-in name, a path or a `Chart`. `boards` default to the built-in ones with this
    chip, and `table` to the chip's own. `only` holds patterns of mutant ids or operators, or
    the groups `tuned` and `unseen`. Of those mutants, `sample` are drawn at random from `seed`.
    With an earlier score as `previous`, the trial that caught each mutant then is tried first.
    With `random_runs`, that many from `seed` on the first board take the place of all the trials.
    """

    def __init__(
        self,
        chip: PathLike | Chart,
        *,
        boards: Sequence[PathLike | Board] = (),
        table: Table | PathLike | None = None,
        only: Sequence[str] = (),
        previous: Score | None = None,
        sample: int | None = None,
        seed: int = 0,
        random_runs: int = 0,
    ) -> None:
        self._random = (random_runs, seed) if random_runs else None
        self.chart = chip if isinstance(chip, Chart) else load_chart(chip)
        self.boards = _boards(self.chart, boards)
        self.table = Bench(self.boards[0], table).table
        self.mutants = _select(mutants_of(self.chart), only)
        self._drawn_from = len(self.mutants) if (sample or 0) in range(1, len(self.mutants)) else 0
        if self._drawn_from:  # a larger sample holds every smaller one, so it can resume it
            drawn = sorted(self.mutants, key=lambda each: digest(seed, each.id))[:sample]
            self.mutants = [each for each in self.mutants if each in drawn]
        if previous and previous.chip != self.chart.name:
            raise InputError(
                f"the earlier report is of the {previous.chip}, not the {self.chart.name}"
            )
        earlier = previous.outcomes if previous else ()
        self._hints = {each.id: (each.board, each.trial) for each in earlier}

    def __getstate__(self) -> dict[str, Any]:
        return {name: item for name, item in vars(self).items() if name != "_fixtures"}

    def run(
        self,
        pool: Pool | None = None,
        journal: Journal | None = None,
        progress: Progress | None = None,
    ) -> Score:
        """Test the mutants that `journal` lacks, on `pool` or else in this process.

        `progress(done, total)` is called with counts of mutants.
        """
        from twin.mutate.equivalence import prove_equivalent

        pool, journal = pool or Pool(1), journal or Journal()
        tasks = [(f"{self.fingerprint} {each.id}", each) for each in self.mutants]
        pool.fill(journal, self._test_mutant, lambda: tasks, progress=progress)
        results = [journal[key] for key, _ in tasks]
        outcomes = [Outcome(**each["outcome"]) for each in results]
        no_effect = {each.id for each in outcomes if each.detail in (_NO_CHANGE, _NO_EFFECT)}
        proofs = prove_equivalent(self.chart, [m for m in self.mutants if m.id in no_effect])
        for n, each in enumerate(outcomes):
            if each.id in proofs:
                outcomes[n] = replace(each, status="equivalent", detail=proofs[each.id])
        unsound = sorted({name for each in results for name in each["unsound"]})
        return Score(self.chart.name, outcomes, unbounded(self.chart), unsound, self._drawn_from)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything that a mutant's outcome depends on, besides its id."""
        names = [each.name for each in fields(Board) if each.name not in ("chart", "path")]
        boards = [[getattr(board, name) for name in names] for board in self.boards]
        return digest(code_digest(), self.chart.data, boards, self.table, self._random)

    @cached_property
    def _fixtures(self) -> dict[str, MutationFixture]:
        if self._random:
            return {self.boards[0].name: RandomFixture(self.boards[0], self.table, *self._random)}
        variants: list[dict[str, Any]] = [{"corner": "min"}, {"corner": "max"}]
        for name, reading in self.chart.readings.items():
            variants += [{"readings": {name: choice}} for choice in reading.choices[1:]]
        fixtures = [MutationFixture(board, self.table) for board in self.boards]
        fixtures += [MutationFixture(self.boards[0], self.table, **each) for each in variants]
        return {each.name: each for each in fixtures}

    def _test_mutant(self, mutant: Mutant) -> dict[str, Any]:
        about = (mutant.id, mutant.operator, mutant.change, mutant.where)
        passed: list[_Passed] = []
        unsound: list[str] = []
        for under_test, trial in self._candidate_trials(mutant):
            fixture = under_test.fixture
            violation, rows = under_test.run_trial(trial)
            if not violation:
                passed.append((fixture, trial, rows))
            elif fixture.reference_passes(trial):
                outcome = Outcome(*about, "caught", violation, fixture.name, trial.name)
                break
            else:
                unsound.append(f"{fixture.name}: {trial.name}")
        else:
            outcome = Outcome(*about, "survived", *_survivor_detail(passed))
        return {"outcome": asdict(outcome), "unsound": unsound}

    def _candidate_trials(self, mutant: Mutant) -> Iterator[tuple[MutantUnderTest, Experiment]]:
        """The trials in which a mutant differs from the chart, the likeliest to catch it first."""
        chart = mutant.applied_to(self.chart)
        board, name = self._hints.get(mutant.id, ("", ""))
        if (fixture := self._fixtures.get(board)) and name in fixture.trials:
            yield MutantUnderTest(fixture, chart, mutant.params), fixture.trials[name]
        tried: set[str] = set()
        for fixture in self._fixtures.values():
            # Only param mutants need corners: at typ, the others' margins may hide the change.
            if "corner" in fixture.options and not mutant.params:
                continue
            under_test, repeats = MutantUnderTest(fixture, chart, mutant.params), 0
            for trial in fixture.likeliest_first(mutant):
                is_repeat = trial.name in tried
                if not (is_repeat and repeats >= _MAX_REPEATS) and under_test.differs_in(trial):
                    repeats += is_repeat
                    tried.add(trial.name)
                    yield under_test, trial


def _survivor_detail(passed: Sequence[_Passed]) -> tuple[str, str, str]:
    from twin.mutate.difference import largest_difference

    differences = []
    for fixture, trial, rows in passed:
        reference = fixture.recording(trial)
        if reference and (found := largest_difference(reference.signals, reference.rows, rows)):
            differences.append((found, fixture.name, trial.name))
    if differences:
        found, board, name = max(differences)
        return found.text, board, name
    if passed:
        fixture, trial, _ = passed[0]
        return _NO_EFFECT, fixture.name, trial.name
    return _NO_CHANGE, "", ""


def _boards(chart: Chart, given: Sequence[PathLike | Board]) -> list[Board]:
    """Each board, with this chart in place of its own: it may be an edited copy."""
    boards = [each if isinstance(each, Board) else load_board(each) for each in given]
    for board in boards:
        if board.chart.name != chart.name:
            raise InputError(f"{board.name} has the {board.chart.name}, not the {chart.name}")
    if not boards:
        built_in = map(load_board, builtin("board"))
        boards = [board for board in built_in if board.chart.name == chart.name]
    if not boards:
        raise InputError(f"no built-in board has the {chart.name}", hint="name one with --board")
    return [replace(board, chart=chart) for board in boards]


def _select(mutants: list[Mutant], patterns: Sequence[str]) -> list[Mutant]:
    def matches(mutant: Mutant, pattern: str) -> bool:
        return any(
            fnmatchcase(name, pattern) for name in (mutant.id, mutant.operator, mutant.group)
        )

    for pattern in patterns:
        if not any(matches(each, pattern) for each in mutants):
            hint = f"give one of {', '.join([*OPERATORS, *GROUPS])}, or an id from --list"
            raise InputError(f"no mutant matches {quoted(pattern)}", hint=hint)
    return [each for each in mutants if not patterns or any(matches(each, p) for p in patterns)]
