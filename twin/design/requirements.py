"""A board's `design` section: the ranges that it must work over, and its targets."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from twin.design.procedure import Procedure, Term
from twin.documents import locate
from twin.errors import InputError, Problem, collecting, quoted
from twin.names import match, require
from twin.sim.scenarios.checks import parse_bounds
from twin.units import parse_quantity

Span = tuple[float, float]

_KEYS = ("supply", "vf", "ambient", "targets")
_ABSOLUTE_ZERO = -273.15


@dataclass(frozen=True)
class Requirements:
    """A range that is not given is None, and means the board's nominal value alone."""

    supply: Span | None
    vf: Span | None
    ambient: float
    inputs: Mapping[str, float]
    targets: Mapping[str, float]


def requirements_of(
    design: object, procedure: Procedure | None, changes: Mapping[str, object] | None = None
) -> Requirements:
    """Read a board's section; `changes` replace its keys."""
    inputs = procedure.inputs if procedure else {}
    figures = {term.name: term for term in procedure.all_figures} if procedure else {}
    known = (*_KEYS, *inputs)
    read: dict[str, Any] = {}
    problems: list[Problem] = []
    for key, value in (*_mapping(design, "design").items(), *(changes or {}).items()):
        with collecting(problems, locate(value) or locate(key)):
            name = require(key, known, "design key", locate(key))
            if name == "targets":
                read[name] = _targets(value, figures)
            elif name in ("supply", "vf"):
                read[name] = _span(name, value)
            elif name == "ambient":
                read[name] = _above(name, value, "°C", _ABSOLUTE_ZERO)
            else:
                read[name] = _for_term(inputs[name], value)
    if problems:
        raise InputError.of(problems)
    return Requirements(
        supply=read.get("supply"),
        vf=read.get("vf"),
        ambient=read.get("ambient", 25.0),
        inputs={name: value for name, value in read.items() if not match(name, _KEYS)},
        targets=read.get("targets", {}),
    )


def _mapping(value: object, what: str) -> Mapping[str, object]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{what}: expected a mapping (key: value)", locate(value))
    return value or {}


def _targets(value: object, figures: Mapping[str, Term]) -> dict[str, float]:
    targets = {}
    for key, wanted in _mapping(value, "targets").items():
        name = require(key, ["I_LED", *figures], "figure", locate(key))
        try:
            term = figures.get(name)
            targets[name] = _for_term(term, wanted) if term else _above(name, wanted, "A", 0)
        except InputError as error:
            raise error.at(locate(wanted)) from None
    return targets


def _for_term(term: Term, value: object) -> float:
    number = _above(term.name, value, term.unit, 0)
    if term.show == "%" and number > 1:
        raise InputError(f"{term.name} is a share, so it cannot be {quoted(value)}", hint="add a %")
    return number


def _span(name: str, value: object) -> Span:
    bounds = parse_bounds(value, "V")
    if bounds.low <= 0 or math.isinf(bounds.high):
        message = f"{name}: {quoted(value)} needs two ends above 0 V"
        raise InputError(message, hint="write it like 3 V .. 3.4 V, or 12 V ± 10 %")
    return bounds.low, bounds.high


def _above(name: str, value: object, unit: str, least: float) -> float:
    number = parse_quantity(value, unit)
    if number <= least:
        raise InputError(f"{name} must be above {least:g}, but is {quoted(value)}")
    return number
