"""Put a chart's known numbers and readings into an expression, and work out what they settle."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from twin.chart.model import Chart
from twin.expr.dimensions import unit_of
from twin.expr.tree import Node

_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "neg": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "not": operator.not_,
    "min": min,
    "max": max,
    "abs": abs,
    "sqrt": math.sqrt,
    "floor": math.floor,
    "clamp": lambda value, low, high: min(max(value, low), high),
}


@dataclass(frozen=True)
class Subject:
    """A chart with its numbers chosen. A part that is not in `parts` is drawn by its name."""

    chart: Chart
    params: Mapping[str, float]
    readings: Mapping[str, str]
    parts: Mapping[str, float] = field(default_factory=dict)
    basis: str = "typical values"


def is_known(node: Node) -> bool:
    """Whether the node is a literal."""
    return node.op in ("number", "bool")


def truth(node: Node) -> bool | None:
    """A settled condition's value, or None."""
    return bool(node.number) if node.op == "bool" else None


def negated(node: Node) -> Node:
    """The opposite condition."""
    opposites = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
    if node.op == "not":
        return node.args[0]
    if node.op in opposites:
        return node._replace(op=opposites[node.op])
    return Node("not", (node,))


def fold(node: Node, subject: Subject) -> Node:
    """The expression with all that is settled replaced by literals."""
    match node.op:
        case "param":
            param = subject.chart.params[node.name]
            value = param.at(node.member) if node.member else subject.params[node.name]
            return _literal(node, value)._replace(name="%" if param.percent else "")
        case "part" if node.name in subject.parts:
            return _literal(node, subject.parts[node.name])
        case "reading":
            return _literal(node, subject.readings[node.name] == node.member)
    args = tuple(fold(arg, subject) for arg in node.args)
    node = node._replace(args=args)
    if node.op in ("and", "or"):
        return _junction(node)
    if node.op == "if" and is_known(args[0]):
        return args[1] if args[0].number else args[2]
    if args and all(map(is_known, args)):
        return _computed(node, subject)
    if node.op in ("*", "/") and _is(args[1], 1):
        return args[0]
    if node.op in ("+", "-") and _is(args[1], 0):
        return args[0]
    if node.op == "*" and _is(args[0], 1):
        return args[1]
    return _gathered(node) if node.op in ("*", "/") else node


def _literal(node: Node, value: float) -> Node:
    op = "bool" if node.dimension is None else "number"
    return Node(op, number=float(value), dimension=node.dimension)


def _is(node: Node, number: float) -> bool:
    plain = number == 0 or not any(node.dimension or ())
    return node.op == "number" and node.number == number and plain


def _junction(node: Node) -> Node:
    decisive = node.op == "or"
    if any(truth(arg) is decisive for arg in node.args):
        return _literal(node, decisive)
    left = tuple(arg for arg in node.args if not is_known(arg))
    if not left:
        return _literal(node, not decisive)
    return left[0] if len(left) == 1 else node._replace(args=left)


def _computed(node: Node, subject: Subject) -> Node:
    numbers = [arg.number for arg in node.args]
    if node.op in ("value", "at", "any", "all", "lowest", "highest"):
        return node.args[0]
    if node.op == "table":
        exact = dict(subject.chart.tables[node.name].rows).get(numbers[0])
        return node if exact is None else _literal(node, exact)
    # The factors of a product whose unit has no name say more than the product would.
    is_readable = node.dimension is None or not {"·", "^"} & set(unit_of(node.dimension))
    if node.op in _OPERATIONS and is_readable:
        with suppress(ArithmeticError, ValueError):
            return _literal(node, _OPERATIONS[node.op](*numbers))
    return node


def _gathered(node: Node) -> Node:
    """`x * a / a` is how a chart scales by a corner; at typ it is just x."""
    inner, last = node.args
    cancels = node.op == "/" and inner.op == "*" and is_known(last) and inner.args[1] == last
    return inner.args[0] if cancels and last.number else node
