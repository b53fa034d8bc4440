"""The worst case of a design, over its parts' tolerances and its chip's limits.

Each part and parameter is moved alone to find which way it pushes a quantity, and then all are
moved that way together. That is exact for a quantity that each of them pushes one way only.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

from twin.design.calculation import ChipCalculation, RuleResult
from twin.design.operating_points import OperatingPoint, operating_point
from twin.design.operating_range import OperatingRange, powered_twin
from twin.design.procedure import DesignRule, DesignTerm, Procedure
from twin.design.tolerances import (
    DEFAULT_TOLERANCES,
    Corner,
    Extreme,
    Tolerance,
    at_corner,
    spreads,
)
from twin.sim.supply_parts import SUPPLY_PARTS
from twin.sim.twin import Twin

Measure = Callable[[ChipCalculation], float | None]
"""A quantity of one chip's calculation, or None where it does not apply."""

_ROUNDING_ERROR = 1e-9
_PIN_RESISTANCES = ("iset_resistance", "fset_resistance")


@dataclass(frozen=True)
class Spread:
    """The lowest and highest value of a figure."""

    term: DesignTerm
    low: float
    high: float

    def as_json(self) -> dict[str, Any]:
        named = {"name": self.term.name, "about": self.term.about, "unit": self.term.unit}
        return named | {"min": self.low, "max": self.high}


@dataclass(frozen=True)
class WorstRule:
    """A rule at its least margin. `corner` has what brings it there, the most telling first."""

    result: RuleResult
    corner: Corner

    def as_json(self) -> dict[str, Any]:
        return self.result.as_json() | {"corner": list(map(str, self.corner))}


@dataclass(frozen=True)
class FailedPoint:
    """An operating point that works with typical parts, but not at `corner`."""

    point: OperatingPoint
    corner: Corner

    def as_json(self) -> dict[str, Any]:
        return asdict(self.point) | {"corner": list(map(str, self.corner))}


@dataclass(frozen=True)
class WorstCase:
    """Unless it `counts`, the worst case fails no design.

    `typical_only` names the parameters that the formulas read but that have no published limits.
    `rules` has those that a tolerance moves, and `simulated` is the number of runs.
    `not_simulated` names the operating points that fail with typical parts, and so get no runs.
    """

    counts: bool
    typical_passed: bool
    typical_only: tuple[str, ...]
    tolerances: Mapping[str, Tolerance]
    spreads: tuple[Spread, ...]
    rules: tuple[WorstRule, ...]
    failed_points: tuple[FailedPoint, ...]
    simulated: int
    not_simulated: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        broken = any(each.result.status == "fail" for each in self.rules)
        return self.typical_passed and not broken and not self.failed_points

    def as_json(self) -> dict[str, Any]:
        return {
            "counts": self.counts,
            "passed": self.passed,
            "tolerances": {name: list(ends) for name, ends in self.tolerances.items()},
            "typical_only": list(self.typical_only),
            "spreads": [each.as_json() for each in self.spreads],
            "rules": [each.as_json() for each in self.rules],
            "failed_points": [each.as_json() for each in self.failed_points],
            "simulated": self.simulated,
        }


def find_worst_case(
    operating_range: OperatingRange,
    twin: Twin,
    overrides: Mapping[str, Any],
    points: Sequence[OperatingPoint],
    typical_passed: bool,
) -> WorstCase:
    """The worst case around `twin`, which `overrides` built and which gave the typical `points`."""
    procedure, given = operating_range.procedure, operating_range.required.tolerances
    tolerances = {**DEFAULT_TOLERANCES, **(given or {})}
    search = _CornerSearch(operating_range, twin, overrides, tolerances)
    figure_spreads = tuple(_spreads(search, procedure)) if procedure else ()
    rules = tuple(_worst_rules(search, procedure)) if procedure else ()

    # The rules miss what happens on the way up, so the twin starts at their corners too.
    tightest = sorted(rules, key=lambda each: _relative_margin(each.result))
    corners = dict.fromkeys((*(each.corner for each in tightest), *search.chip_limits))
    failed, simulated = [], 0
    for typical in points[1:] or points:
        for corner in () if typical.trouble else corners:
            moved = at_corner(twin, overrides, corner)
            point = operating_point(operating_range.board, typical.conditions, moved)
            simulated += 1
            if point.trouble:
                failed.append(FailedPoint(point, corner))
                break
    return WorstCase(
        counts=given is not None,
        typical_passed=typical_passed,
        typical_only=search.typical_only,
        tolerances=tolerances,
        spreads=figure_spreads,
        rules=rules,
        failed_points=tuple(failed),
        simulated=simulated,
        not_simulated=tuple(each.name for each in points[1:] or points if each.trouble),
    )


class _CornerSearch:
    def __init__(
        self,
        operating_range: OperatingRange,
        twin: Twin,
        overrides: Mapping[str, Any],
        tolerances: Mapping[str, Tolerance],
    ) -> None:
        self._range, self._twin, self._overrides = operating_range, twin, overrides
        self._calculated: dict[frozenset[Extreme], list[ChipCalculation]] = {}
        ends = list(spreads(twin, tolerances, overrides))
        params = [pair for pair in ends if pair[0].deviation is None]
        self.chip_limits: list[Corner] = list(zip(*params, strict=True))
        read = _names_read(operating_range.procedure, twin)
        self._ends = [end for pair in ends for end in pair if end.name in read]
        self.typical_only = tuple(
            name
            for name, param in twin.board.chart.params.items()
            if name in read and param.min is None and param.max is None and not param.assumed
        )

    def lowest(self, measure: Measure) -> tuple[ChipCalculation, Corner] | None:
        """The calculation in which `measure` is lowest, and its corner, if it ever applies."""
        found = self._values(measure, ((), *((end,) for end in self._ends)))
        if not found:
            return None
        typical = found[()][0] if () in found else math.inf
        pushes: dict[str, Extreme] = {}
        for corner in sorted(found, key=lambda each: found[each][0]):
            if corner and not (found[corner][0] >= typical or _same(found[corner][0], typical)):
                pushes.setdefault(corner[0].name, corner[0])
        found |= self._values(measure, [tuple(pushes.values())])
        corner = min(found, key=lambda each: found[each][0])
        return found[corner][1], corner

    def _values(
        self, measure: Measure, corners: Iterable[Corner]
    ) -> dict[Corner, tuple[float, ChipCalculation]]:
        """At each corner where it applies, the lowest value of any chip, and that chip's sheet."""
        found = {}
        for corner in corners:
            if (key := frozenset(corner)) not in self._calculated:
                moved = at_corner(self._twin, self._overrides, corner)
                twin = powered_twin(self._range.board, moved)
                self._calculated[key] = self._range.calculations(twin)
            sheets = self._calculated[key]
            if values := [(v, sheet) for sheet in sheets if (v := measure(sheet)) is not None]:
                found[corner] = min(values, key=lambda each: each[0])
        return found


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_ROUNDING_ERROR)


def _names_read(procedure: Procedure | None, twin: Twin) -> set[str]:
    """The parameters and parts that the formulas read, also through a pin's resistance."""
    circuit = twin.board.chart.circuit
    expressions = [circuit[name].expression for name in _PIN_RESISTANCES if name in circuit]
    expressions += [each.expression for each in procedure.worst_case_formulas] if procedure else []
    names = {name for each in expressions for op in ("param", "part") for name in each.names(op)}
    return names | set(SUPPLY_PARTS)


def _spreads(search: _CornerSearch, procedure: Procedure) -> Iterator[Spread]:
    for term in procedure.all_figures:
        if term.spread:
            ends = (search.lowest(partial(_figure, term, sign)) for sign in (1, -1))
            values = [v for end in ends if end and (v := _figure(term, 1, end[0])) is not None]
            if values and not _same(*values):
                yield Spread(term, *values)


def _figure(term: DesignTerm, sign: int, calculation: ChipCalculation) -> float | None:
    value = next((each.fitted for each in calculation.figures if each.term is term), None)
    return None if value is None else sign * value


def _worst_rules(search: _CornerSearch, procedure: Procedure) -> Iterator[WorstRule]:
    """Each rule that a tolerance moves, at whichever of its bounds it comes nearer to."""
    for rule in procedure.rules:
        sides = [] if rule.typical else [n for n, bound in enumerate((rule.min, rule.max)) if bound]
        worst = [
            WorstRule(result, found[1])
            for side in sides
            if (found := search.lowest(partial(_margin, rule, side))) and found[1]
            if (result := _result(rule, found[0]))
        ]
        if worst:
            yield min(worst, key=lambda each: _relative_margin(each.result))


def _result(rule: DesignRule, calculation: ChipCalculation) -> RuleResult | None:
    return next((each for each in calculation.findings if each.name == rule.term.name), None)


def _margin(rule: DesignRule, side: int, calculation: ChipCalculation) -> float | None:
    result = _result(rule, calculation)
    return None if result is None else result.margins[side]


def _relative_margin(result: RuleResult) -> float:
    return min(result.margins) / (abs(result.value) or 1)
