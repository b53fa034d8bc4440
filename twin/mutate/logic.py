"""Mutants that slip in a chart's logic: its conditions, priorities and triggers."""

import ast
import re
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import pairwise
from operator import getitem
from typing import Any

from twin.chart.model import Chart, DataPath, Element, State, Transition
from twin.expr.syntax import Syntax, parse
from twin.expr.tree import Expression
from twin.mutate.dependencies import dependencies_of, location_of
from twin.mutate.mutant import Mutant

_OTHER_QUANTIFIER = {"any": "all", "all": "any"}
_Site = tuple[str, Element, DataPath, Expression, frozenset[str]]


def logic_mutants(chart: Chart) -> Iterator[Mutant]:
    """Each operator, wherever it can be applied."""
    for name, element, path, expression, transitions in _expressions(chart):
        numbers: dict[str, int] = {}
        for operator, text in _slips(chart, expression):
            numbers[operator] = number = numbers.get(operator, 0) + 1
            change = f"{name} is `{text}`, not `{expression}`"
            where = location_of(element)
            yield Mutant(operator, f"{name}.{number}", change, where, path, text, {}, transitions)
    for region in chart.regions.values():
        for state in region.by_name.values():
            yield from _swapped_priorities(chart, state)
    for transition in chart.transitions.values():
        yield from _edges_and_levels(chart, transition)


def _expressions(chart: Chart) -> Iterator[_Site]:
    """Every comparator, guard and output, and the values that they read."""
    readers = {each.id: dependencies_of(chart, each) for each in chart.transitions.values()}
    sites: list[_Site] = []

    def add(name: str, at: Element, keys: DataPath, text: Expression | None, ids: Any) -> None:
        if text:
            sites.append((name, at, (*at.data_path, *keys), text, frozenset(ids)))

    for name, comparator in chart.comparators.items():
        reading = [each for each, names in readers.items() if name in names]
        add(f"{name}.sets", comparator, ("sets",), comparator.sets, reading)
        add(f"{name}.clears", comparator, ("clears",), comparator.clears, reading)
    for name, output in chart.outputs.items():
        add(f"default.{name}", output, ("default",), output.default, ())
    for region in chart.regions.values():
        for state in region.by_name.values():
            incoming = [each.id for each in region.transitions if each.to == state.name]
            for name, text in state.outputs.items():
                add(f"{region.name}.{state.name}.{name}", state, ("outputs", name), text, incoming)
        for each in region.transitions:
            add(f"{each.id}.if", each, ("if",), each.guard, [each.id])
    read = {name for site in sites for name in site[3].names("value")}
    for name, value in chart.values.items():
        if name in read:
            keys = ("is",) if isinstance(_written(chart, value), Mapping) else ()
            add(name, value, keys, value.expression, ())
    return iter(sites)


def _slips(chart: Chart, expression: Expression) -> Iterator[tuple[str, str]]:
    """Each operator that applies within an expression, and the text that it gives."""
    syntax = parse(expression.text)
    by_channel = {
        node.name.lower() for node in expression.node.walk() if node.per_channel and node.name
    }
    inner = (ast.Attribute, ast.Subscript)
    parts = {node.value for node in ast.walk(syntax.tree) if isinstance(node, inner)}
    for node in ast.walk(syntax.tree):
        if isinstance(node, ast.BoolOp):
            is_and = isinstance(node.op, ast.And)
            for omitted in node.values if is_and else ():
                yield "conjunct", _text(syntax, node, _without(node, omitted))
            other = ast.BoolOp(ast.Or() if is_and else ast.And(), node.values)
            yield "connective", _text(syntax, node, other)
        elif isinstance(node, ast.Call):
            if word := _OTHER_QUANTIFIER.get(_word(syntax, node.func).lower()):
                yield "quantifier", _text(syntax, node.func, ast.Name(word))
        elif isinstance(node, ast.Name | ast.Attribute) and node not in parts:
            name = node.value if isinstance(node, ast.Attribute) else node
            if chart.channels > 1 and _word(syntax, name).lower() in by_channel:
                first: ast.expr = ast.Subscript(name, ast.Constant(1))
                first = (
                    ast.Attribute(first, node.attr) if isinstance(node, ast.Attribute) else first
                )
                is_second = ast.Compare(ast.Name("channel"), [ast.Eq()], [ast.Constant(2)])
                yield "channel", _text(syntax, node, ast.IfExp(is_second, first, node))


def _swapped_priorities(chart: Chart, state: State) -> Iterator[Mutant]:
    """Neighbours that do the same thing are left alone, as their order cannot matter."""
    for index, (one, other) in enumerate(pairwise(state.transitions)):
        if (one.to, one.do, one.raises) != (other.to, other.do, other.raises):
            order = list(_written(chart, state)["transitions"])
            order[index : index + 2] = order[index + 1], order[index]
            change = f"in {state.name}, ({other.label}) outranks ({one.label})"
            path, both = (*state.data_path, "transitions"), frozenset([one.id, other.id])
            yield Mutant("priority", one.id, change, location_of(one), path, order, {}, both)


def _edges_and_levels(chart: Chart, transition: Transition) -> Iterator[Mutant]:
    written = _written(chart, transition)

    def mutant(element: str, change: str, value: Mapping[str, Any]) -> Mutant:
        arrow = f"{transition.state} -> {transition.to or 'itself'} ({transition.label})"
        where, path, own = location_of(transition), transition.data_path, frozenset([transition.id])
        return Mutant("edge", element, f"{arrow} {change}", where, path, value, {}, own)

    if (on := transition.on) and on.edge and transition.to not in (None, transition.state):
        level = on.name if on.edge == "rises" else f"not {on.name}"
        guard = f"{level} and ({transition.guard})" if transition.guard else level
        rest = {key: value for key, value in written.items() if key != "on"}
        yield mutant(transition.id, f"waits for the level `{level}`", rest | {"if": guard})
    if on or transition.after or not transition.guard:
        return
    syntax = parse(transition.guard.text)
    tree = syntax.tree
    terms = tree.values if isinstance(tree, ast.BoolOp) and isinstance(tree.op, ast.And) else [tree]
    with_edges = {*chart.comparators, *(n for n, pin in chart.pins.items() if pin.kind == "logic")}
    for term in terms:
        signal = term.operand if isinstance(term, ast.UnaryOp) else term
        if (name := _word(syntax, signal)) in with_edges:
            edge = f"{name}.{'rises' if signal is term else 'falls'}"
            value = written | {"on": edge, "if": _text(syntax, term, ast.Name("true"))}
            yield mutant(f"{transition.id}.{name}", f"waits for the edge `{edge}`", value)


def _written(chart: Chart, element: Element) -> Any:
    data: Any = chart.data
    return reduce(getitem, element.data_path, data)


def _word(syntax: Syntax, node: ast.expr) -> str:
    return syntax.words.get(node.id, "") if isinstance(node, ast.Name) else ""


def _without(conjunction: ast.BoolOp, omitted: ast.expr) -> ast.expr:
    rest = [each for each in conjunction.values if each is not omitted]
    return ast.BoolOp(ast.And(), rest) if len(rest) > 1 else rest[0]


def _text(syntax: Syntax, old: ast.expr, new: ast.expr) -> str:
    """The expression with one node replaced. The tree is cached, so it is copied."""

    def copied(item: Any) -> Any:
        if item is old:
            return new
        if isinstance(item, ast.AST):
            return type(item)(**{name: copied(each) for name, each in ast.iter_fields(item)})
        return [copied(each) for each in item] if isinstance(item, list) else item

    written = syntax.words | {token: each.text for token, each in syntax.quantities.items()}
    return re.sub(r"\b_\d+\b", lambda token: written[token[0]], ast.unparse(copied(syntax.tree)))
