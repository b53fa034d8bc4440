"""Rows as scenarios that `twin run` replays, and that fail if the outcome changes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import yaml

from twin.campaign.cases import FaultCase
from twin.campaign.dut import DARK_SHARE, BoardUnderTest, play
from twin.campaign.recovery import TOLERANCE
from twin.campaign.run import FaultRun
from twin.chart.model import CORNERS
from twin.errors import SimulationError
from twin.files import PathLike, write_text
from twin.sim.board import Board
from twin.sim.scenarios import Expect, Scenario, Step, dump_scenario
from twin.sim.scenarios.writer import board_reference
from twin.units import format_quantity

_SLACK_NS = 1000
_MARGIN = 0.01


def _scenario(dut: BoardUnderTest, case: FaultCase, watch_ns: int, shortcut: bool) -> Scenario:
    """The case's stimuli and first recovery action, with its results as expectations."""
    scenario = Scenario(case.id, dut.board, dut.options)
    try:
        run = FaultRun(dut, case, watch_ns, shortcut)
    except SimulationError as error:
        phase = dut.phase(case.phase)
        steps, end_ns = [*phase.before, *case.stimuli(phase)], phase.at_ns + watch_ns
        return replace(scenario, duration_ns=end_ns, steps=steps, about=str(error))
    row = run.row()
    about = "; ".join([f"{row.verdict.replace('_', ' ')}, ending in {row.end_state}", *row.dangers])
    return replace(
        scenario, steps=[*run.phase.before, *run.stimuli, *_expected_outcome(run)], about=about
    )


def save_scenarios(
    path: PathLike, runs: Iterable[tuple[BoardUnderTest, FaultCase]], watch_ns: int, shortcut: bool
) -> None:
    """Write every case to one file, and beside it a board file for each sample."""
    path, texts, boards = Path(path), [], {}
    for dut, case in runs:
        scenario = _scenario(dut, case, watch_ns, shortcut)
        if case.corner not in CORNERS:  # a scenario cannot hold a sample's per-string LED values
            board_path = path.with_name(f"{path.stem}-{case.corner}.board.yaml")
            boards[board_path] = _board_text(dut.board, board_path)
            scenario = replace(scenario, board=board_path)
        texts.append(dump_scenario(scenario, path.parent))
    for file, text in {**boards, path: "---\n".join(texts)}.items():
        write_text(file, text)


def _expected_outcome(run: FaultRun) -> Iterator[Step]:
    dut, row, start_ns, end_ns = run.dut, run.row(), run.phase.at_ns, run.twin.now_ns
    if row.latency is not None:
        fall_ns = start_ns + round(row.latency * 1e9)
        if fall_ns - start_ns > _SLACK_NS:
            yield Expect(start_ns, {"FAULT": 1}, fall_ns - _SLACK_NS)
        yield Expect(max(fall_ns - _SLACK_NS, start_ns), {"min(FAULT)": 0}, fall_ns + _SLACK_NS)
    elif row.fault_line == "high":
        yield Expect(start_ns, {"FAULT": 1}, end_ns)
    # A row's peak includes the instant before the fault, which a span leaves out.
    peak = {"max(VOUT)": _near(row.peak_vout or 0, "V", 0.01)}
    yield Expect(max(start_ns - 1, 0), peak, end_ns)
    yield Expect(end_ns, {"TJ": _near(run.twin["TJ"], "°C", 0.5)})
    floor = DARK_SHARE * max(dut.baseline.currents)
    yield Expect(end_ns - run.last_window.length_ns, _mean_currents(run, floor), end_ns)
    for action in run.recoveries[:1]:
        yield from action.stimuli
        twin = dut.build()
        twin.restore(run.twin.snapshot())
        play(twin, action.stimuli, action.healthy_ns)
        signals = [name for names in dut.strings.values() for name in names]
        recovered = {name: _near(twin[name], "A", TOLERANCE * twin[name]) for name in signals}
        yield Expect(
            action.healthy_ns, {"FAULT": 1, **recovered} if dut.has_fault_pin else recovered
        )


def _mean_currents(run: FaultRun, floor: float) -> dict[str, str]:
    strings = zip(run.dut.strings.values(), run.last_window.mean, strict=True)
    return {f"mean({pins[0]})": _near(amps, "A", floor) for pins, amps in strings if len(pins) == 1}


def _near(value: float, unit: str, min_margin: float) -> str:
    margin = max(_MARGIN * abs(value), min_margin)
    shown = value if abs(value) > margin / 100 else 0
    return f"{format_quantity(shown, unit)} ± {format_quantity(margin, unit, 2)}"


def _board_text(board: Board, path: Path) -> str:
    strings = [{**each._asdict(), "pins": list(each.pins)} for each in board.strings]
    data = {"version": 1, "extends": board_reference(board, path.parent), "strings": strings}
    return yaml.safe_dump(data, default_flow_style=None, sort_keys=False, allow_unicode=True)
