"""Choose the numbers with which a chart is drawn."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twin.chart import Chart
from twin.chart.settings import Settings, canonical_name, show_param
from twin.draw.diagram.folding import Subject
from twin.errors import InputError
from twin.library import builtin
from twin.names import fold
from twin.units import format_quantity

if TYPE_CHECKING:
    from twin.sim.board import Board
    from twin.sim.twin import Twin


def subject_of(
    chart: Chart,
    overrides: Mapping[str, Any] | None = None,
    notices: list[str] | None = None,
) -> Subject:
    """A chip on no board, so only the parts in `overrides` have values."""
    overrides = overrides or {}
    given = {
        canonical_name(name, chart.parts, "part"): value
        for name, value in overrides.get("parts", {}).items()
    }
    # Settings wants every part, but those that were not given are never read back.
    parts = dict.fromkeys(chart.parts, 1.0) | given
    corner = overrides.get("corner", "typ")
    settings = Settings(chart, corner, overrides.get("params"), parts, overrides.get("readings"))
    if notices is not None:
        notices += settings.notices
    fitted = {name: settings.parts[name] for name in given}
    named = [f"{name} = {format_quantity(v, chart.parts[name].unit)}" for name, v in fitted.items()]
    basis = ", ".join([_corner(chart, settings.params), *named])
    return Subject(chart, settings.params, settings.readings, fitted, basis)


def subject_on_board(twin: Twin) -> Subject:
    """A chip as it runs on a board; of several, the first."""
    label, runner = next(iter(twin.runners.items()))
    board = f"{label} on {twin.board.name}" if label else twin.board.name
    basis = f"{_corner(runner.chart, runner.params)} and the parts of {board}"
    return Subject(runner.chart, runner.params, runner.readings, runner.parts, basis)


def twin_with(chart: Chart, board: str, overrides: Mapping[str, Any]) -> Twin:
    """A twin of the named board, with this chart for its chip."""
    from twin.sim.board import load_board
    from twin.sim.twin import Twin

    return Twin(board_for(chart, load_board(board)), **overrides)


def board_for(chart: Chart, board: Board) -> Board:
    """The board with this chart fitted, which must be of its chip or of a variant of it."""
    if not set(names_of(chart)).intersection(names_of(board.chart)):
        hint = "`twin list` shows each board's chip"
        raise InputError(
            f"{board.name} is a board for the {board.chart.name}, not the {chart.name}", hint=hint
        )
    return replace(board, chart=chart)


def reference_board(chart: Chart) -> Board | None:
    """The first built-in board of a chip, or of the chip that it extends."""
    from twin.sim.board import load_board

    boards = [load_board(name) for name in sorted(builtin("board"))]
    suitable = (
        each for name in names_of(chart) for each in boards if fold(each.chart.name) == name
    )
    return next((board_for(chart, each) for each in suitable), None)


def names_of(chart: Chart) -> list[str]:
    """The chart's own name and that of the chip it extends, folded."""
    return [fold(Path(name).stem) for name in (chart.name, chart.extends) if name]


def _corner(chart: Chart, params: Mapping[str, float]) -> str:
    """The nearest corner, and the parameters that differ from it."""
    apart = {
        word: [
            f"{name} = {show_param(param, params[name])}"
            for name, param in chart.params.items()
            if params[name] != param.at(corner)
        ]
        for corner, word in (("typ", "typical"), ("min", "minimum"), ("max", "maximum"))
    }
    word = min(apart, key=lambda each: len(apart[each]))
    return ", ".join([f"{word} values", *apart[word]])
