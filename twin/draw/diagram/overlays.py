"""Highlight on a diagram the path of a scenario, or the coverage of a check."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from twin.chart import Change, Chart
from twin.digests import digest
from twin.draw.diagram.config import ChartConfig, board_for, chip_names, config_of_twin
from twin.draw.diagram.model import Arrow, Diagram, Highlight, StateView, state_key
from twin.errors import InputError, Location
from twin.files import read_text
from twin.names import fold
from twin.sim.board import Board, load_board
from twin.sim.repetition import Repetition, SkipHandler
from twin.sim.scenarios import load_scenarios
from twin.sim.scenarios.running import ScenarioRun
from twin.units import format_quantity


@dataclass(frozen=True)
class Overlay:
    """A note for each state and transition that was reached, by key."""

    caption: str
    notes: Mapping[str, str]
    reached: Highlight
    other: Highlight

    def apply(self, diagram: Diagram) -> Diagram:
        """The diagram with every state and transition highlighted as reached or not."""
        regions = tuple(
            replace(
                region,
                states=tuple(map(self._state, region.states)),
                arrows=tuple(map(self._arrow, region.arrows)),
            )
            for region in diagram.regions
        )
        return replace(diagram, subtitle=f"{self.caption} {diagram.subtitle}", regions=regions)

    def _highlight(self, key: str) -> Highlight:
        return self.reached if key in self.notes else self.other

    def _state(self, state: StateView) -> StateView:
        inner = tuple(map(self._state, state.states))
        note = self.notes.get(state.key, "")
        return replace(state, states=inner, highlight=self._highlight(state.key), note=note)

    def _arrow(self, arrow: Arrow) -> Arrow:
        return replace(
            arrow, highlight=self._highlight(arrow.key), note=self.notes.get(arrow.key, "")
        )


class _Path(SkipHandler):
    """When each transition was first taken and how often, and where each region ends."""

    def __init__(self) -> None:
        self.first: dict[str, int] = {}
        self.counts = Counter[str]()
        self.visited: set[tuple[str, str]] = set()
        self.ends: dict[tuple[str, str, int | None], str] = {}

    def add(self, change: Change) -> None:
        self.first.setdefault(change.transition.id, change.time_ns)
        self.counts[change.transition.id] += 1
        self.visited.add((change.region, change.target))
        self.ends[change.chip, change.region, change.channel] = change.target

    def skip(self, repetition: Repetition) -> None:
        for each in repetition.tape:
            if isinstance(each, Change):
                self.counts[each.transition.id] += repetition.count


def scenario_overlay(
    chart: Chart, name: str, overrides: Mapping[str, Any], progress: Callable[[int, int], object]
) -> tuple[ChartConfig, Overlay]:
    """Run the file's first scenario for this chip, and return its configuration and path.

    `progress(now_ns, end_ns)` is called as it runs.
    """
    runs = [
        (each, each.board if isinstance(each.board, Board) else load_board(each.board))
        for each in load_scenarios(name)
    ]
    for wanted in chip_names(chart):
        for scenario, board in runs:
            if fold(board.chart.name) == wanted:
                fitted = replace(scenario, board=board_for(chart, board))
                run = ScenarioRun(fitted, overrides, record=False)
                path = _follow(run, progress)
                return config_of_twin(run.twin), _path_overlay(chart, path, scenario.name)
    chips = ", ".join(dict.fromkeys(board.chart.name for _, board in runs))
    raise InputError(f"{name} has no scenario for the {chart.name}", hint=f"it is for the {chips}")


def read_coverage(chart: Chart, file: Path) -> Overlay:
    """The coverage in what `twin check --json` wrote."""
    where, hint = Location(str(file)), "write it with `twin check BOARD --json > FILE`"
    try:
        report = json.loads(read_text(file))
        version, board = int(report.get("version", 1)), str(report["board"])
        counts = {key: int(count) for key, count in report["transitions"].items()}
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError("this is not the JSON report of a check", where, hint) from None
    if version > 1:
        raise InputError(f"this report has version {version}", where, "upgrade led-twin")
    if not counts:
        raise InputError("the check of an outside device has no chart coverage", where, hint)
    is_edited = report.get("chart_digest", "") not in ("", digest(chart.data))
    if is_edited or set(counts) != set(chart.transitions):
        message = f"this check of {board} ran another chart than the {chart.name} as it is now"
        raise InputError(message, where, hint)
    return _coverage_overlay(chart, counts, f"a check of {board}")


def _follow(run: ScenarioRun, progress: Callable[[int, int], object]) -> _Path:
    path, end_ns = _Path(), run.scenario.end_ns
    run.twin.observe(change=path.add, settled=lambda now_ns: progress(now_ns, end_ns), skip=path)
    run.finish()
    return path


def _path_overlay(chart: Chart, path: _Path, name: str) -> Overlay:
    visited = path.visited | {(each.name, each.leaves[0].name) for each in chart.regions.values()}
    notes = dict.fromkeys(_with_ancestors(chart, visited), "")
    last = {(region, leaf) for (_, region, _), leaf in path.ends.items()}
    unchanged = {place for place in visited if place[0] not in dict(last)}
    notes |= {state_key(*place): "at the end" for place in last | unchanged}
    for key, time in path.first.items():
        again = f", {path.counts[key]:,}×" if path.counts[key] > 1 else ""
        notes[key] = f"at {format_quantity(time / 1e9, 's', 5)}{again}"
    caption = f"The path of “{name}”: when each transition was first taken, and how often."
    return Overlay(caption, notes, Highlight.TAKEN, Highlight.IDLE)


def _coverage_overlay(chart: Chart, counts: Mapping[str, int], what: str) -> Overlay:
    """How often each transition was taken, from counts by transition id."""
    taken = [chart.transitions[key] for key, count in counts.items() if count]
    visited = {(region.name, region.leaves[0].name) for region in chart.regions.values()}
    visited |= {
        (each.region, chart.regions[each.region].by_name[each.to].initial_leaf.name)
        for each in taken
        if each.to
    }
    notes = dict.fromkeys(_with_ancestors(chart, visited), "")
    notes |= {each.id: f"{counts[each.id]:,}×" for each in taken}
    caption = f"The coverage of {what}: how often each transition was taken."
    return Overlay(caption, notes, Highlight.COVERED, Highlight.MISSED)


def _with_ancestors(chart: Chart, leaves: Iterable[tuple[str, str]]) -> set[str]:
    return {
        state_key(region, name)
        for region, leaf in leaves
        for name in chart.regions[region].by_name[leaf].path
    }
