"""Thresholds and timers, moved to where no part that meets the datasheet has them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from twin.chart.model import Chart, Comparator, Param, Transition
from twin.chart.settings import show_param
from twin.expr.tree import Expression
from twin.mutate.mutant import Mutant
from twin.mutate.reach import behind, place

PAST_A_LIMIT = 0.1
PAST_TYPICAL = 0.3

_SIGNS = {"low": -1, "high": 1}
_LIMITING = ("switch_limit", "output_clamp", "regulation_voltage")  # thresholds in the circuit
_LITERAL = re.compile(r"(?<![\w.])\d[\d.]*(?:e-?\d+)? ?[pnuµmkM]?(?:V|A|s|Hz|Ω|°C)(?!\w)")


def figure_mutants(chart: Chart) -> Iterator[Mutant]:
    """Each threshold and timer, too low and too high, on the sides that the datasheet bounds."""
    readers = {each.id: behind(chart, each) for each in chart.transitions.values()}

    def reading(name: str) -> frozenset[str]:
        return frozenset(each for each, names in readers.items() if name in names)

    for name, operator in _roles(chart).items():
        param = chart.params[name]
        for side, value in _out_of_range(chart, param).items():
            change = f"{name} is {show_param(param, value)}, {_against(param, side)}"
            element, params = f"{name}.{side}", {name: value}
            yield Mutant(operator, element, change, place(param), (), None, params, reading(name))
    for comparator in chart.comparators.values():
        yield from _literals(comparator, comparator.name, reading(comparator.name))
    for transition in chart.transitions.values():
        yield from _literals(transition, transition.id, frozenset([transition.id]))


def unbounded(chart: Chart) -> list[str]:
    """The thresholds and timers that are wholly assumed, so that no value of them is a bug."""
    return [name for name in _roles(chart) if not _out_of_range(chart, chart.params[name])]


def _roles(chart: Chart) -> dict[str, str]:
    """Which params are thresholds and which are timers, in the chart's order."""
    roles: dict[str, str] = {}
    for operator, expression in _deciding(chart):
        for node in expression.node.walk():
            if node.op == "param" and not node.member:
                roles[node.name] = (
                    "timer" if operator == "timer" else roles.get(node.name, operator)
                )
    return {name: roles[name] for name in chart.params if name in roles}


def _deciding(chart: Chart) -> Iterator[tuple[str, Expression]]:
    elements: list[Comparator | Transition] = [*chart.comparators.values()]
    for element in (*elements, *chart.transitions.values()):
        yield from ((operator, each) for _, operator, each in _fields(element))
    for pin in chart.pins.values():
        yield from (("threshold", each) for each in (pin.low, pin.high) if each)
        yield from [("timer", pin.clock_timeout)] if pin.clock_timeout else []
    states = [state for region in chart.regions.values() for state in region.by_name.values()]
    for name in _LIMITING:
        yield from [("threshold", chart.circuit[name].expression)] if name in chart.circuit else []
        yield from [("threshold", chart.outputs[name].default)] if name in chart.outputs else []
        yield from (("threshold", each.outputs[name]) for each in states if name in each.outputs)


def _fields(element: Comparator | Transition) -> Iterator[tuple[str, str, Expression]]:
    """Each expression with its key in the chart, and the operator that moves its figures."""
    if isinstance(element, Transition):
        levels, times = {"if": element.guard}, {"after": element.after}
    else:
        levels = {"sets": element.sets, "clears": element.clears}
        times = {"for": element.sets_for, "clears_for": element.clears_for, "delay": element.delay}
    for operator, given in (("threshold", levels), ("timer", times)):
        yield from ((key, operator, each) for key, each in given.items() if each)


def _out_of_range(chart: Chart, param: Param) -> dict[str, float]:
    values = {}
    for side, limit in (("low", param.min), ("high", param.max)):
        if limit is not None:
            values[side] = limit + _SIGNS[side] * PAST_A_LIMIT * abs(limit or param.typ)
        elif not param.assumed:
            values[side] = param.typ + _SIGNS[side] * PAST_TYPICAL * abs(param.typ)
    # VIL and VIH are each a promise one way: a real threshold lies anywhere between them.
    for pin in chart.pins.values():
        for level, allowed_side in ((pin.low, "high"), (pin.high, "low")):
            if level and (level.node.op, level.node.name) == ("param", param.name):
                values.pop(allowed_side, None)
    return {
        side: float(f"{value:.6g}")
        for side, value in values.items()
        if value != param.typ and (value >= 0 or param.at("min") < 0)
    }


def _against(param: Param, side: str) -> str:
    limit, word = (param.min, "minimum") if side == "low" else (param.max, "maximum")
    if limit is None:
        limit, word = param.typ, "typical"
    return f"{'under' if side == 'low' else 'over'} its {word} {show_param(param, limit)}"


def _literals(
    element: Comparator | Transition, name: str, transitions: frozenset[str]
) -> Iterator[Mutant]:
    """Figures that are written in place, which count as typical values."""
    for key, operator, expression in () if element.assumed else _fields(element):
        text = expression.text
        literals = [each for each in _LITERAL.finditer(text) if re.search("[1-9]", each[0])]
        for number, literal in enumerate(literals, 1):
            for side, sign in _SIGNS.items():
                moved = f"({1 + sign * PAST_TYPICAL:g} * {literal[0]})"
                value = text[: literal.start()] + moved + text[literal.end() :]
                yield Mutant(
                    operator,
                    f"{name}.{key}.{number}.{side}",
                    f"in {name}, `{key}` is {value}",
                    place(element),
                    (*element.data_path, key),
                    value,
                    transitions=transitions,
                )
