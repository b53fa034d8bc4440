"""A campaign: its settings, its cases, and running them on a pool."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from functools import cached_property
from typing import Any

from twin.campaign import cases, sampling
from twin.campaign.cases import Case, matches
from twin.campaign.faults import Fault, catalogue
from twin.campaign.rig import MS, PHASES, Rig
from twin.campaign.row import NO_FAULT, Row
from twin.campaign.run import Run
from twin.campaign.watch import STRETCH_NS
from twin.chart.model import CORNERS
from twin.errors import InputError, SimulationError, quoted
from twin.files import PathLike
from twin.names import match, require, suggest
from twin.pool import Journal, Pool
from twin.pool.digests import code_digest, digest
from twin.pool.scheduling import Progress
from twin.sim.board import Board, load_board, overlaid
from twin.sim.twin import Twin
from twin.sim.values import duration

_BATCH = 4
_RIGS_KEPT = 4
_SHORTEST_WATCH_NS = 40 * MS


class Campaign:
    """Every fault of a board, in every phase, at every corner; or on `samples` random boards.

    `faults` and `rows` are patterns that narrow it. `inputs` change the board's nominal ones.
    The other keywords are the options of `twin campaign`.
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
        stretches = -(-duration(watch, "the watch", _SHORTEST_WATCH_NS) // STRETCH_NS)
        self.watch_ns = stretches * STRETCH_NS
        given = {"params": params, "parts": parts, "readings": readings}
        self.options = {key: dict(value) for key, value in given.items() if value}
        self._typical = _typical_rig(self.board, self.options, inputs or {})
        self.inputs, self.has_fault_pin = self._typical.inputs, self._typical.has_fault_pin
        self.notices = list(self._typical.notices)
        self.phases = self._phases(phases)
        self._sets = self._fault_sets(faults)
        self._rigs: dict[str, Rig] = {}
        self._patterns = list(rows)
        for pattern in rows:
            if not any(matches(case.id, pattern) for case in self._all_cases()):
                example = next(case for case in self._all_cases() if case.faults or not self._sets)
                raise InputError(
                    f"no row matches {quoted(pattern)}", hint=f"ids read like {example.id}"
                )

    def run(
        self,
        pool: Pool | None = None,
        journal: Journal | None = None,
        progress: Progress | None = None,
    ) -> Results:
        """Run what the journal lacks. With no pool, that happens in this process."""
        journal = Journal() if journal is None else journal
        (pool or Pool(1)).fill(
            journal, self._row_data, self._tasks, batch=_BATCH, progress=progress
        )
        return Results(self, journal)

    def save(self, path: PathLike) -> None:
        """Write each row as a scenario, all in one file. Each sample's board goes beside it."""
        from twin.campaign.saving import save_scenarios

        save_scenarios(self, path)

    def cases(self) -> Iterator[Case]:
        """The runs, in the order of their rows."""
        for case in self._all_cases():
            if not self._patterns or any(matches(case.id, each) for each in self._patterns):
                yield case

    def simulate(self, case: Case) -> Run:
        return Run(self.rig(case.corner), case, self.watch_ns, self.shortcut)

    def rig(self, corner: str) -> Rig:
        if corner not in self._rigs:
            if len(self._rigs) >= _RIGS_KEPT:
                self._rigs.clear()
            board, options = self.board, {**self.options, "corner": corner}
            if self.samples:
                seed = f"{self.seed} {corner}"
                board, options = sampling.draw(board, self.options, self.tolerances, seed)
            self._rigs[corner] = Rig(board, options, self.inputs, self._typical)
        return self._rigs[corner]

    @cached_property
    def fingerprint(self) -> str:
        """Stands for all that a row depends on besides its id."""
        board = {each.name: getattr(self.board, each.name) for each in fields(self.board)}
        board |= {"chart": self.board.chart.data, "path": None}
        drawing = (self.seed, self.tolerances) if self.samples else None
        watching = (self.watch_ns, self.shortcut)
        return digest(code_digest(), board, self.options, self.inputs, drawing, watching)

    def _tasks(self) -> Iterator[tuple[str, Case]]:
        return ((f"{self.fingerprint} {case.id}", case) for case in self.cases())

    def _row_data(self, case: Case) -> dict[str, Any]:
        try:
            return asdict(self.simulate(case).row())
        except (SimulationError, InputError) as error:
            return asdict(Row(**case.labels, verdict="error", note=str(error)))

    def _all_cases(self) -> Iterator[Case]:
        if self.samples:
            return cases.sampled(self._sets, self.phases, self.samples, self.seed)
        return cases.grid(self._sets, self.phases, self.corners)

    def _phases(self, asked: Iterable[str]) -> list[str]:
        wanted = [require(name, PHASES, "phase") for name in asked]
        phases = [name for name in PHASES if name in wanted or not wanted]
        if "dimming" in phases and self._typical.dimming is None:
            problem = "neither PWM nor the enable pins dim this board at 200 Hz"
            if wanted:
                raise InputError(problem)
            self.notices.append(f"{problem}, so the dimming phase is left out")
            phases.remove("dimming")
        return phases

    def _fault_sets(self, patterns: Sequence[str]) -> list[tuple[Fault, ...]]:
        faults = catalogue(self._typical)
        for pattern in patterns:
            if not any(matches(name, pattern) for name in (NO_FAULT, *(f.name for f in faults))):
                known = [*dict.fromkeys(each.kind for each in faults), NO_FAULT]
                raise InputError(
                    f"this board has no fault {quoted(pattern)}", hint=suggest(pattern, known)
                )
        return [
            each
            for each in cases.combinations_of(faults, self.pairs)
            if not patterns or any(matches(f.name, p) for f in each for p in patterns)
        ]


class Results:
    """The rows of a finished campaign, read from its journal each time that they are wanted."""

    def __init__(self, campaign: Campaign, journal: Journal) -> None:
        self.campaign, self._journal = campaign, journal

    def __iter__(self) -> Iterator[Row]:
        return (Row(**self._journal[key]) for key, _ in self.campaign._tasks())


def _typical_rig(board: Board, options: Mapping[str, Any], given: Mapping[str, Any]) -> Rig:

    twin, inputs = Twin(board, **options), overlaid(board.nominal, given)
    twin.check_set(inputs)
    for name, value in inputs.items():
        if isinstance(value, Mapping):
            raise InputError(f"a campaign needs a steady level on {name}")
    rig = Rig(board, options, {match(name, twin.ports) or name: v for name, v in inputs.items()})
    if not rig.strings or not rig.healthy.works:
        shown = ", ".join(f"{name} = {value}" for name, value in inputs.items()) or "no inputs"
        message = (
            f"even with no fault, {board.name} does not light every string steadily with {shown}"
        )
        hint = (
            "check the board's `nominal` inputs and its parts; `twin board` and `twin run` show why"
        )
        raise InputError(message, hint=hint)
    return rig
