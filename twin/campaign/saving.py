"""Rows as scenarios that `twin run` replays, and that fail if the outcome changes."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from twin.campaign.campaign import Campaign
from twin.campaign.cases import Case
from twin.campaign.recovery import TOLERANCE
from twin.campaign.rig import DARK_SHARE, play
from twin.campaign.run import Run
from twin.errors import InputError, SimulationError
from twin.files import PathLike, write_text
from twin.library import builtin
from twin.sim.board import Board
from twin.sim.scenarios import Expect, Scenario, Step, dump_scenario
from twin.units import format_quantity

_SLACK_NS = 1000
_MARGIN = 0.01


def scenario_of(campaign: Campaign, case: Case) -> Scenario:
    """The case's stimuli and mildest remedy, with what it found as expectations."""
    rig = campaign.rig(case.corner)
    scenario = Scenario(case.id, rig.board, rig.options)
    try:
        run = campaign.simulate(case)
    except SimulationError as error:
        phase = rig.phase(case.phase)
        steps, end_ns = [*phase.before, *case.stimuli(phase)], phase.at_ns + campaign.watch_ns
        return replace(scenario, duration_ns=end_ns, steps=steps, about=str(error))
    row = run.row()
    about = "; ".join([f"{row.verdict.replace('_', ' ')}, ending in {row.end_state}", *row.dangers])
    return replace(scenario, steps=[*run.phase.before, *run.stimuli, *_outcome(run)], about=about)


def save_scenarios(campaign: Campaign, path: PathLike) -> None:
    """Write every case to one file, and beside it a board file for each sample."""
    path, texts, boards = Path(path), [], {}
    for case in campaign.cases():
        scenario = scenario_of(campaign, case)
        if campaign.samples:  # a scenario cannot give each string its own LEDs
            board_path = path.with_name(f"{path.stem}-{case.corner}.board.yaml")
            boards[board_path] = _board_text(campaign.rig(case.corner).board, board_path)
            scenario = replace(scenario, board=board_path)
        texts.append(dump_scenario(scenario, path.parent))
    for file, text in {**boards, path: "---\n".join(texts)}.items():
        write_text(file, text)


def _outcome(run: Run) -> Iterator[Step]:
    rig, row, start_ns, end_ns = run.rig, run.row(), run.phase.at_ns, run.twin.now_ns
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
    floor = DARK_SHARE * max(rig.healthy.currents)
    yield Expect(end_ns - run.last_stretch.length_ns, _mean_currents(run, floor), end_ns)
    for remedy in run.remedies[:1]:
        yield from remedy.stimuli
        twin = rig.build()
        twin.restore(run.twin.snapshot())
        play(twin, remedy.stimuli, remedy.healthy_ns)
        signals = [name for names in rig.strings.values() for name in names]
        back = {name: _near(twin[name], "A", TOLERANCE * twin[name]) for name in signals}
        yield Expect(remedy.healthy_ns, {"FAULT": 1, **back} if rig.has_fault_pin else back)


def _mean_currents(run: Run, floor: float) -> dict[str, str]:
    strings = zip(run.rig.strings.values(), run.last_stretch.mean, strict=True)
    return {f"mean({pins[0]})": _near(amps, "A", floor) for pins, amps in strings if len(pins) == 1}


def _near(value: float, unit: str, least: float) -> str:
    margin = max(_MARGIN * abs(value), least)
    shown = value if abs(value) > margin / 100 else 0
    return f"{format_quantity(shown, unit)} ± {format_quantity(margin, unit, 2)}"


def _board_text(board: Board, path: Path) -> str:
    if board.path is None:
        raise InputError("a scenario can only be saved with a board that is in a file")
    base = board.path.resolve()
    if builtin("board").get(base.stem) == base:
        extends = base.stem
    elif base.anchor == path.resolve().anchor:
        extends = Path(os.path.relpath(base, path.resolve().parent)).as_posix()
    else:
        extends = base.as_posix()
    strings: list[dict[str, Any]] = [
        {**each._asdict(), "pins": list(each.pins)} for each in board.strings
    ]
    data = {"version": 1, "extends": extends, "strings": strings}
    return yaml.safe_dump(data, default_flow_style=None, sort_keys=False, allow_unicode=True)
