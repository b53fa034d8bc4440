"""Choose the numbers with which a chart is drawn."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from twin.chart import Chart, Runner
from twin.chart.settings import Settings, canonical_name, show_param
from twin.draw.folding import Subject
from twin.units import format_quantity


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


def subject_on_board(runner: Runner, board: str) -> Subject:
    """A chip as it runs on a board."""
    basis = f"{_corner(runner.chart, runner.params)} and the parts of {board}"
    return Subject(runner.chart, runner.params, runner.readings, runner.parts, basis)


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
