"""Mutants that move a threshold or a timer outside its datasheet limits."""

import re
from collections.abc import Iterator

from twin.chart.elapsed import reads_time
from twin.chart.model import Chart, Comparator, Param, Transition
from twin.chart.settings import show_param
from twin.expr.dimensions import SECONDS
from twin.expr.tree import Expression
from twin.mutate.dependencies import dependencies_of, location_of
from twin.mutate.mutant import Mutant

_PAST_LIMIT = 0.1
_PAST_TYPICAL = 0.3  # on a side with no published limit
_SIGNS = {"low": -1, "high": 1}
_LIMITING = ("switch_limit", "output_clamp", "regulation_voltage")  # thresholds in the circuit
_LITERAL = re.compile(r"(?<![\w.])\d[\d.]*(?:e-?\d+)? ?[pnuµmkM]?(?:V|A|s|Hz|Ω|°C)(?!\w)")


def parameter_mutants(chart: Chart) -> Iterator[Mutant]:
    """Each threshold and timer, too low and too high, on the sides that the datasheet bounds."""
    readers = {each.id: dependencies_of(chart, each) for each in chart.transitions.values()}

    def affected_by(name: str) -> frozenset[str]:
        return frozenset(each for each, names in readers.items() if name in names)

    for name, operator in _roles(chart).items():
        param = chart.params[name]
        for side, value in _out_of_range(chart, param).items():
            change = f"{name} is {show_param(param, value)}, {_limit_text(param, side)}"
            element, params = f"{name}.{side}", {name: value}
            yield Mutant(
                operator, element, change, location_of(param), (), None, params, affected_by(name)
            )
    for comparator in chart.comparators.values():
        yield from _literal_mutants(comparator, comparator.name, affected_by(comparator.name))
    for transition in chart.transitions.values():
        yield from _literal_mutants(transition, transition.id, frozenset([transition.id]))


def unbounded(chart: Chart) -> list[str]:
    """The thresholds and timers that are wholly assumed, and so have no limit to exceed."""
    return [name for name in _roles(chart) if not _out_of_range(chart, chart.params[name])]


def _roles(chart: Chart) -> dict[str, str]:
    """Which params are thresholds and which are timers, in the chart's order."""
    roles: dict[str, str] = {}
    for operator, expression in _limit_expressions(chart):
        for node in expression.node.walk():
            if node.op == "param" and not node.member:
                is_timer = roles.get(node.name) == "timer"
                is_timer |= node.dimension == SECONDS and reads_time(expression.node)
                roles[node.name] = "timer" if is_timer else operator
    return {name: roles[name] for name in chart.params if name in roles}


def _limit_expressions(chart: Chart) -> Iterator[tuple[str, Expression]]:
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
    """Each expression, with its key in the chart and the operator that mutates it."""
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
            values[side] = limit + _SIGNS[side] * _PAST_LIMIT * abs(limit or param.typ)
        elif not param.assumed:
            values[side] = param.typ + _SIGNS[side] * _PAST_TYPICAL * abs(param.typ)
    # VIL and VIH are one-sided limits: a real threshold may lie anywhere between them.
    for pin in chart.pins.values():
        for level, allowed_side in ((pin.low, "high"), (pin.high, "low")):
            if level and (level.node.op, level.node.name) == ("param", param.name):
                values.pop(allowed_side, None)
    return {
        side: float(f"{value:.6g}")
        for side, value in values.items()
        if value != param.typ and (value >= 0 or param.at("min") < 0)
    }


def _limit_text(param: Param, side: str) -> str:
    limit, word = (param.min, "minimum") if side == "low" else (param.max, "maximum")
    if limit is None:
        limit, word = param.typ, "typical"
    return f"{'under' if side == 'low' else 'over'} its {word} {show_param(param, limit)}"


def _literal_mutants(
    element: Comparator | Transition, name: str, transitions: frozenset[str]
) -> Iterator[Mutant]:
    """Mutants of the quantities written inline in expressions, which count as typical values."""
    for key, operator, expression in () if element.assumed else _fields(element):
        text = expression.text
        literals = [each for each in _LITERAL.finditer(text) if re.search("[1-9]", each[0])]
        for number, literal in enumerate(literals, 1):
            for side, sign in _SIGNS.items():
                moved = f"({1 + sign * _PAST_TYPICAL:g} * {literal[0]})"
                value = text[: literal.start()] + moved + text[literal.end() :]
                yield Mutant(
                    operator,
                    f"{name}.{key}.{number}.{side}",
                    f"in {name}, `{key}` is {value}",
                    location_of(element),
                    (*element.data_path, key),
                    value,
                    transitions=transitions,
                )
