"""Monte Carlo boards: chip parameters, parts and LEDs drawn from their tolerances."""

import random
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from twin.chart.settings import canonical_name
from twin.design.requirements import requirements_of
from twin.design.tolerances import Tolerance
from twin.names import match, require
from twin.sim.board import Board, overlaid
from twin.sim.twin import Twin
from twin.sim.values import bounded
from twin.units import OPEN_OHMS, format_quantity

TOLERANCES = {"resistors": 0.01, "capacitors": 0.1, "inductors": 0.2, "led_lot": 0.03, "led": 0.03}
"""Assumed. `led_lot` moves every LED's Vf together, and `led` each by itself."""

_CLASSES = {"Ω": "resistors", "F": "capacitors", "H": "inductors"}
_MAX_TOLERANCE = 0.9
_DIGITS = 6


def read_tolerances(board: Board, given: Mapping[str, Any]) -> dict[str, float | Tolerance]:
    """The default tolerances, then the board's own, then those given for a class or a part."""
    tolerances: dict[str, float | Tolerance] = dict(TOLERANCES)
    if match("tolerances", board.design):
        tolerances |= requirements_of(board).tolerances or {}
    parts = board.chart.parts
    aliases = [alias for part in parts.values() for alias in part.aliases]
    for spelling, value in given.items():
        name = require(spelling, [*TOLERANCES, *parts, *aliases], "part or class of parts")
        name = name if name in TOLERANCES else canonical_name(name, parts, "part")
        tolerances[name] = bounded(
            value, f"the tolerance of {name} (as in 5 %)", "", 0, _MAX_TOLERANCE
        )
    return tolerances


def draw(
    board: Board, options: Mapping[str, Any], tolerances: Mapping[str, float | Tolerance], seed: str
) -> tuple[Board, dict[str, Any]]:
    """One board and its options. Every value is uniform, and independent of the others."""

    def between(what: str, low: float, high: float) -> float:
        # One random stream for each value, so that fixing one does not change the others.
        return low + (high - low) * random.Random(f"{seed} {what}").random()

    def factor(what: str, tolerance: float | Tolerance) -> float:
        low, high = tolerance if isinstance(tolerance, tuple) else (-tolerance, tolerance)
        return between(what, 1 + low, 1 + high)

    chart, twin = board.chart, Twin(board, **options)
    fixed = {
        _canonical_param(name, board): value for name, value in options.get("params", {}).items()
    }
    params: dict[str, Any] = {}
    parts: dict[str, Any] = {}
    for label, runner in twin.runners.items():
        prefix = f"{label}." if label else ""
        for name, param in chart.params.items():
            low, high = param.at("min"), param.at("max")
            if low < high and not fixed.keys() & {name, prefix + name}:
                value = between(prefix + name, low, high)
                params[prefix + name] = format_quantity(value, param.unit, _DIGITS)
        for name, value in runner.parts.items():
            unit = chart.parts[name].unit
            tolerance = tolerances.get(name, tolerances.get(_CLASSES.get(unit, ""), 0))
            if tolerance and 0 < value < OPEN_OHMS:
                drawn = value * factor(f"part {prefix}{name}", tolerance)
                parts[prefix + name] = format_quantity(drawn, unit, _DIGITS)
    lot, strings = factor("LED lot", tolerances["led_lot"]), []
    for string in board.fitted_strings():
        leds = [factor(f"LED {string.pins} {n}", tolerances["led"]) for n in range(string.series)]
        strings.append(string._replace(vf=round(string.vf * lot * sum(leds) / len(leds), 5)))
    drawn_options = {"params": fixed | params, "parts": overlaid(options.get("parts", {}), parts)}
    return replace(board, strings=tuple(strings)), {**options, **drawn_options}


def _canonical_param(spelling: str, board: Board) -> str:
    label, dot, name = spelling.partition(".")
    chip = f"{match(label, board.chips)}." if dot and board.chips[0] else ""
    return chip + canonical_name(name if chip else spelling, board.chart.params, "parameter")
