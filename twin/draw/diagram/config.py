"""The parameter values, readings and parts with which a chart is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from twin.chart import Chart
from twin.chart.settings import ChipSettings, canonical_name, show_param
from twin.errors import InputError
from twin.expr import folding
from twin.expr.tree import Expression, Node
from twin.library import builtin
from twin.names import fold, match
from twin.sim.board import Board, load_board
from twin.sim.supply_parts import chart_parts
from twin.sim.twin import Twin
from twin.units import format_quantity


@dataclass(frozen=True)
class ChartConfig:
    """A chart with chosen values. A part that is not in `parts` is drawn by its name."""

    chart: Chart
    params: Mapping[str, float]
    readings: Mapping[str, str]
    parts: Mapping[str, float] = field(default_factory=dict)
    conditions: str = "typical values"  # the same in words, for a subtitle
    notices: Sequence[str] = ()  # warnings about the chosen values

    def value_of(self, node: Node) -> float | None:
        """The value of a param, part, reading or table row, or None if it is not known."""
        match node.op:
            case "param" if node.member:
                return self.chart.params[node.name].at(node.member)
            case "param":
                return self.params[node.name]
            case "part":
                return self.parts.get(node.name)
            case "reading":
                return self.readings[node.name] == node.member
            case "table" if folding.is_known(node.args[0]):
                return dict(self.chart.tables[node.name].rows).get(node.args[0].number)
        return None

    def fold(self, expression: Expression) -> Node:
        """The expression's tree, with every constant part replaced by a literal."""
        return folding.fold(expression.node, self.value_of)


def configure(
    chart: Chart, overrides: Mapping[str, Any] | None = None, board: str | None = None
) -> ChartConfig:
    """A chart on the named board. With no board, only the parts in `overrides` have values."""
    overrides = overrides or {}
    if board is not None:
        twin = Twin(board_for(chart, load_board(board)), **overrides)
        return replace(config_of_twin(twin), notices=twin.notices)
    parts = chart_parts(chart, overrides.get("parts", {}))
    given = {canonical_name(name, chart.parts, "part"): value for name, value in parts.items()}
    # Settings wants every part, but those that were not given are never read back.
    parts = dict.fromkeys(chart.parts, 1.0) | given
    corner = overrides.get("corner", "typ")
    settings = ChipSettings(
        chart, corner, overrides.get("params"), parts, overrides.get("readings")
    )
    fitted = {name: settings.parts[name] for name in given}
    named = [f"{name} = {format_quantity(v, chart.parts[name].unit)}" for name, v in fitted.items()]
    conditions = ", ".join([_describe_corner(chart, settings.params), *named])
    return ChartConfig(
        chart, settings.params, settings.readings, fitted, conditions, settings.notices
    )


def config_of_twin(twin: Twin) -> ChartConfig:
    """The configuration of a twin's first chip."""
    label, runner = next(iter(twin.runners.items()))
    board = f"{label} on {twin.board.name}" if label else twin.board.name
    conditions = f"{_describe_corner(runner.chart, runner.params)} and the parts of {board}"
    return ChartConfig(runner.chart, runner.params, runner.readings, runner.parts, conditions)


def board_for(chart: Chart, board: Board) -> Board:
    """The board with this chart fitted, which must be of its chip or of a variant of it."""
    if not set(chip_names(chart)).intersection(chip_names(board.chart)):
        hint = "`twin list` shows each board's chip"
        raise InputError(
            f"{board.name} is a board for the {board.chart.name}, not the {chart.name}", hint=hint
        )
    return replace(board, chart=chart)


def reference_board(chart: Chart) -> Board | None:
    """The first built-in board of a chip, or of the chip that it extends, with this chart."""
    boards = [load_board(name) for name in sorted(builtin("board"))]
    suitable = (
        each for name in chip_names(chart) for each in boards if fold(each.chart.name) == name
    )
    return next((board_for(chart, each) for each in suitable), None)


def has_table(chart: Chart) -> bool:
    """Whether a fault table lies beside the chart, or is built in for its chip."""
    beside = chart.path and chart.path.with_name(f"{chart.path.stem}.table.yaml").is_file()
    return bool(beside or match(chart.name, builtin("table")))


def chip_names(chart: Chart) -> list[str]:
    """The chart's name and that of the chip it extends, normalised for matching."""
    return [fold(Path(name).stem) for name in (chart.name, chart.extends) if name]


def _describe_corner(chart: Chart, params: Mapping[str, float]) -> str:
    """The nearest corner, and the parameters that differ from it."""
    differing = {
        word: [
            f"{name} = {show_param(param, params[name])}"
            for name, param in chart.params.items()
            if params[name] != param.at(corner)
        ]
        for corner, word in (("typ", "typical"), ("min", "minimum"), ("max", "maximum"))
    }
    word = min(differing, key=lambda each: len(differing[each]))
    return ", ".join([f"{word} values", *differing[word]])
