"""A board's `design` section: the ranges that it must work over, and its targets."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.design.procedure import DesignTerm, procedure_of
from twin.design.tolerances import Tolerance, parse_tolerances
from twin.documents import locate
from twin.errors import InputError, Problem, collecting, quoted
from twin.names import match, require
from twin.sim.board import Board
from twin.sim.scenarios.bounds import parse_bounds
from twin.units import parse_quantity

VoltageRange = tuple[float, float]

_KEYS = ("supply", "vf", "ambient", "targets", "tolerances")
_ABSOLUTE_ZERO = -273.15


@dataclass(frozen=True)
class Requirements:
    """In base SI units and °C. A range of None means the board's nominal value alone.

    `tolerances` is None unless they were given, which asks for the worst case to count.
    """

    inputs: Mapping[str, float]
    supply: VoltageRange | None = None
    vf: VoltageRange | None = None
    ambient: float = 25.0
    targets: Mapping[str, float] = field(default_factory=dict)
    tolerances: Mapping[str, Tolerance] | None = None


def requirements_of(board: Board, overrides: Mapping[str, object] | None = None) -> Requirements:
    """Parse a board's `design` section. `overrides` replace its keys, and add to its tolerances."""
    procedure = procedure_of(board.chart)
    inputs = procedure.inputs if procedure else {}
    figures = {term.name: term for term in procedure.all_figures} if procedure else {}
    known = (*_KEYS, *inputs)
    parsed: dict[str, Any] = {}
    problems: list[Problem] = []
    for key, value in (*board.design.items(), *(overrides or {}).items()):
        with collecting(problems, locate(value) or locate(key)):
            name = require(key, known, "design key", locate(key))
            if name == "targets":
                parsed[name] = _parse_targets(value, figures)
            elif name == "tolerances":
                tolerances = parse_tolerances(_as_mapping(value, name), board.chart)
                parsed[name] = parsed.get(name, {}) | tolerances
            elif name in ("supply", "vf"):
                parsed[name] = _parse_range(name, value)
            elif name == "ambient":
                parsed[name] = _parse_above(name, value, "°C", _ABSOLUTE_ZERO)
            else:
                parsed[name] = _parse_term(inputs[name], value)
    if problems:
        raise InputError.of(problems)
    given = {name: value for name, value in parsed.items() if not match(name, _KEYS)}
    return Requirements(given, **{key: parsed[key] for key in _KEYS if key in parsed})


def _as_mapping(value: object, what: str) -> Mapping[str, object]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{what}: expected a mapping (key: value)", locate(value))
    return value or {}


def _parse_targets(value: object, figures: Mapping[str, DesignTerm]) -> dict[str, float]:
    targets = {}
    for key, given in _as_mapping(value, "targets").items():
        name = require(key, ["I_LED", *figures], "figure", locate(key))
        term = figures.get(name)
        try:
            targets[name] = _parse_term(term, given) if term else _parse_above(name, given, "A", 0)
        except InputError as error:
            raise error.at(locate(given)) from None
    return targets


def _parse_term(term: DesignTerm, value: object) -> float:
    number = _parse_above(term.name, value, term.unit, 0)
    if term.show == "%" and number > 1:
        raise InputError(f"{term.name} is a share, so it cannot be {quoted(value)}", hint="add a %")
    return number


def _parse_range(name: str, value: object) -> VoltageRange:
    bounds = parse_bounds(value, "V")
    if bounds.low <= 0 or math.isinf(bounds.high):
        message = f"{name}: {quoted(value)} needs two ends above 0 V"
        raise InputError(message, hint="write it like 3 V .. 3.4 V, or 12 V ± 10 %")
    return bounds.low, bounds.high


def _parse_above(name: str, value: object, unit: str, floor: float) -> float:
    number = parse_quantity(value, unit)
    if number <= floor:
        raise InputError(f"{name} must be above {floor:g}, but is {quoted(value)}")
    return number
