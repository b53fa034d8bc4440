"""A campaign: its settings, its cases, and running them on a pool."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from functools import cached_property
from typing import Any

from twin.campaign import cases, sampling
from twin.campaign.cases import FaultCase, matches
from twin.campaign.dut import FREQUENCIES, MS, PHASES, BoardUnderTest, round_up
from twin.campaign.faults import Fault, catalogue
from twin.campaign.response import WINDOW_NS
from twin.campaign.row import NO_FAULT, Row
from twin.campaign.run import FaultRun
from twin.campaign.scenarios import save_scenarios
from twin.chart.model import CORNERS
from twin.digests import code_digest, digest
from twin.errors import InputError, SimulationError, quoted
from twin.files import PathLike
from twin.names import match, require, suggest
from twin.pool import Journal, Pool
from twin.pool.scheduling import Progress
from twin.sim.board import Board, load_board, overlaid
from twin.sim.twin import Twin
from twin.sim.values import duration

_BATCH = 4
_MAX_CACHED_DUTS = 4
_MIN_WATCH_NS = 40 * MS


class Campaign:
    """Every fault of a board, in every phase of operation, at every corner.

    `board` is a built-in name, a path or a `Board`. `faults`, `phases`, `corner` and `rows`
    (patterns of row ids) narrow the campaign, and `pairs` adds double faults. `samples` replaces
    the corners by so many random boards, drawn from `seed` within `tolerances` (`{"L": "5 %"}`).
    Each fault is simulated for `watch` (seconds, or a text such as "1 s"); with `shortcut`, only
    until the response repeats. `inputs` change the board's nominal pin values. `params`, `parts`
    and `readings` are as for `Twin`.
    """

    def __init__(
        self,
        board: PathLike | Board,
        *,
        faults: Sequence[str] = (),
        phases: Sequence[str] = (),
        corner: str | None = None,
        rows: Sequence[str] = (),
        pairs: bool = False,
        samples: int = 0,
        seed: int = 0,
        tolerances: Mapping[str, Any] | None = None,
        watch: float | str = "1 s",
        shortcut: bool = True,
        inputs: Mapping[str, Any] | None = None,
        params: Mapping[str, Any] | None = None,
        parts: Mapping[str, Any] | None = None,
        readings: Mapping[str, str] | None = None,
    ) -> None:
        if samples and corner:
            raise InputError("samples draw every parameter, so they take no corner")
        if samples < 0 or (tolerances and not samples):
            raise InputError("give a number of samples", hint="as in --samples 100")
        self.board = board if isinstance(board, Board) else load_board(board)
        self.pairs, self.samples, self.seed, self.shortcut = pairs, samples, seed, shortcut
        self.corners = [require(corner, CORNERS, "corner")] if corner else list(CORNERS)
        self.tolerances = sampling.read_tolerances(self.board, tolerances or {})
        self.watch_ns = round_up(duration(watch, "the watch", _MIN_WATCH_NS), WINDOW_NS)
        given = {"params": params, "parts": parts, "readings": readings}
        self.options = {key: dict(value) for key, value in given.items() if value}
        self._typical = _typical_dut(self.board, self.options, inputs or {})
        self.inputs, self.has_fault_pin = self._typical.inputs, self._typical.has_fault_pin
        self.notices = list(self._typical.notices)
        self.phases = self._select_phases(phases)
        self._fault_sets = self._select_faults(faults)
        self._duts: dict[str, BoardUnderTest] = {}
        self._patterns = list(rows)
        for pattern in rows:
            if not any(matches(case.id, pattern) for case in self._all_cases()):
                ids = (case.id for case in self._all_cases() if case.faults or not self._fault_sets)
                hint = f"ids read like {next(ids)}"
                raise InputError(f"no row matches {quoted(pattern)}", hint=hint)

    def run(
        self,
        pool: Pool | None = None,
        journal: Journal | None = None,
        progress: Progress | None = None,
    ) -> "Results":
        """Run the cases that `journal` lacks, on `pool` or else in this process.

        `progress(done, total)` is called with counts of cases.
        """
        pool, journal = pool or Pool(1), journal or Journal()
        pool.fill(journal, self._row_data, self._tasks, batch=_BATCH, progress=progress)
        return Results(self, journal)

    def save(self, path: PathLike, progress: Progress | None = None) -> None:
        """Write each row as a scenario, all to `path`. Each sample's board file goes beside it.

        That runs each case again, in this process. `progress(done, total)` counts them.
        """

        def runs() -> Iterator[tuple[BoardUnderTest, FaultCase]]:
            total = sum(1 for _ in self.cases())
            for done, case in enumerate(self.cases()):
                if progress:
                    progress(done, total)
                yield self.rig(case.corner), case

        save_scenarios(path, runs(), self.watch_ns, self.shortcut)

    def cases(self) -> Iterator[FaultCase]:
        """The runs, in the order of their rows."""
        for case in self._all_cases():
            if not self._patterns or any(matches(case.id, each) for each in self._patterns):
                yield case

    def simulate(self, case: FaultCase) -> FaultRun:
        """Run one case in this process. The result's `row()` gives its `Row`."""
        return FaultRun(self.rig(case.corner), case, self.watch_ns, self.shortcut)

    def rig(self, corner: str) -> BoardUnderTest:
        """The board at a corner (min, typ or max), or as a sample such as `sample7`."""
        if corner not in self._duts:
            if len(self._duts) >= _MAX_CACHED_DUTS:
                self._duts.clear()
            board, options = self.board, {**self.options, "corner": corner}
            if self.samples:
                seed = f"{self.seed} {corner}"
                board, options = sampling.draw(board, self.options, self.tolerances, seed)
            self._duts[corner] = BoardUnderTest(board, options, self.inputs, self._typical)
        return self._duts[corner]

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything that a row depends on, besides its id."""
        board = {each.name: getattr(self.board, each.name) for each in fields(self.board)}
        board |= {"chart": self.board.chart.data, "path": None}
        spread = (self.seed, self.tolerances) if self.samples else None
        watch = (self.watch_ns, self.shortcut)
        return digest(code_digest(), board, self.options, self.inputs, spread, watch)

    def _tasks(self) -> Iterator[tuple[str, FaultCase]]:
        return ((f"{self.fingerprint} {case.id}", case) for case in self.cases())

    def _row_data(self, case: FaultCase) -> dict[str, Any]:
        try:
            return asdict(self.simulate(case).row())
        except (SimulationError, InputError) as error:
            return asdict(Row(**case.labels, verdict="error", note=str(error)))

    def _all_cases(self) -> Iterator[FaultCase]:
        if self.samples:
            return cases.sampled(self._fault_sets, self.phases, self.samples, self.seed)
        return cases.grid(self._fault_sets, self.phases, self.corners)

    def _select_phases(self, asked: Iterable[str]) -> list[str]:
        wanted = [require(name, PHASES, "phase") for name in asked]
        phases = [name for name in PHASES if name in wanted or not wanted]
        if "dimming" in phases and self._typical.dimming is None:
            problem = f"no pin dims this board with a clock of {' or '.join(FREQUENCIES)}"
            if wanted:
                raise InputError(problem)
            self.notices.append(f"{problem}, so the dimming phase is left out")
            phases.remove("dimming")
        return phases

    def _select_faults(self, patterns: Sequence[str]) -> list[tuple[Fault, ...]]:
        faults = catalogue(self._typical)
        for pattern in patterns:
            if not any(matches(name, pattern) for name in (NO_FAULT, *(f.name for f in faults))):
                known = [*dict.fromkeys(each.kind for each in faults), NO_FAULT]
                hint = suggest(pattern, known)
                raise InputError(f"this board has no fault {quoted(pattern)}", hint=hint)
        return [
            each
            for each in cases.combinations_of(faults, self.pairs)
            if not patterns or any(matches(f.name, p) for f in each for p in patterns)
        ]


class Results:
    """A finished campaign's `Row`s. Each iteration reads them from `journal`: keep it open."""

    def __init__(self, campaign: Campaign, journal: Journal) -> None:
        self.campaign, self._journal = campaign, journal

    def __iter__(self) -> Iterator[Row]:
        return (Row(**self._journal[key]) for key, _ in self.campaign._tasks())


def _typical_dut(
    board: Board, options: Mapping[str, Any], given: Mapping[str, Any]
) -> BoardUnderTest:
    twin, inputs = Twin(board, **options), overlaid(board.nominal, given)
    twin.check_set(inputs)
    for name, value in inputs.items():
        if isinstance(value, Mapping):
            hint = f"give one with --set {name}=VALUE; the dimming phase brings its own clock"
            raise InputError(f"a campaign needs a steady level on {name}", hint=hint)
    by_port = {match(name, twin.ports) or name: value for name, value in inputs.items()}
    dut = BoardUnderTest(board, options, by_port)
    if not dut.strings or not dut.baseline.works:
        shown = ", ".join(f"{name} = {value}" for name, value in inputs.items()) or "no inputs"
        message = (
            f"even with no fault, {board.name} does not light every string steadily with {shown}"
        )
        hint = (
            "check the board's `nominal` inputs and its parts; `twin board` and `twin run` show why"
        )
        raise InputError(message, hint=hint)
    return dut
