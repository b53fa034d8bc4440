"""Elapsed time in expressions: `time_in(region.state)` and `since(signal.edge)`.

It runs on between steps. So wherever the chart must notice it pass, it may only be compared, and
linearly: the time at which the comparison changes can then be worked out and scheduled.
"""

from enum import Enum, auto
from typing import NamedTuple

from twin.errors import InputError
from twin.expr.dimensions import PLAIN
from twin.expr.tree import COMPARISONS, Node, Variation

CLOCKS = ("time_in", "since")

_ZERO, _ONE = (Node("number", number=n, dimension=PLAIN) for n in (0.0, 1.0))
_HOLD_IT = "assign it to a counter with 'unit: s', and read that"


class TimeUse(Enum):
    """What a place in the chart may do with elapsed time."""

    NONE = auto()
    COMPARED = auto()  # the place is watched all the time
    SAMPLED = auto()  # it is read at one instant, so anything goes


class Excess(NamedTuple):
    """A comparison as `margin > 0`, or as its opposite. `margin` grows by `rate` each second."""

    margin: Node
    rate: Node
    negated: bool


def reads_time(node: Node) -> bool:
    """Whether elapsed time is anywhere in the expression."""
    return any(each.op in CLOCKS for each in node.walk())


def runs(node: Node) -> bool:
    """Whether it is a quantity that changes as time passes, and not only in steps."""
    return node.op in CLOCKS or (node.dimension is not None and any(map(runs, node.args)))


def as_excess(node: Node) -> Excess | None:
    """An inequality that is linear in elapsed time, or None for any other node."""
    if node.op not in ("<", "<=", ">", ">=") or not any(map(runs, node.args)):
        return None
    sides = node.args if node.op in (">", "<=") else node.args[::-1]
    margin = node._replace(op="-", args=sides, dimension=sides[0].dimension)
    rate = _rate(margin)
    return None if rate is None else Excess(margin, rate, negated=node.op in ("<=", ">="))


def _rate(node: Node) -> Node | None:
    """The derivative by time, or None if that is not constant between steps."""
    op, args = node.op, node.args
    if not runs(node):
        return _ZERO
    if op in CLOCKS:
        return _ONE if op == "since" else node._replace(op="if", args=(args[0], _ONE, _ZERO))
    if op in ("*", "/"):
        if runs(args[1]) and (op == "/" or runs(args[0])):
            return None
        rates = [_rate(arg) if runs(arg) else arg for arg in args]
    elif op in ("+", "-", "neg", "if", "value", "at", "sum"):
        rates = [arg if arg.dimension is None else _rate(arg) for arg in args]
    else:
        return None
    return None if None in rates else node._replace(args=tuple(filter(None, rates)))


def check_time_use(node: Node, allowed: TimeUse) -> None:
    """Refuse elapsed time where its passing would go unnoticed."""
    if allowed is TimeUse.SAMPLED or not reads_time(node):
        return
    if allowed is TimeUse.NONE:
        hint = f"compare it in a comparator, or {_HOLD_IT}"
        raise InputError("elapsed time cannot be read here", hint=hint)
    if runs(node):
        message = "this would change all the time, but a chart acts only in steps"
        raise InputError(message, hint=f"compare the elapsed time, or {_HOLD_IT}")
    for each in node.walk():
        if each.op not in COMPARISONS or not reads_time(each):
            continue
        if each.variation == Variation.CONTINUOUS:
            message = "one comparison cannot read both elapsed time and a continuous sense"
            raise InputError(message, hint="compare each by itself, and join them with 'and'")
        if any(map(runs, each.args)) and not as_excess(each):
            if each.op in ("==", "!="):
                raise InputError(f"'{each.op}' cannot judge elapsed time", hint="use >= or <")
            hint = "add times and scale them by other quantities, or give the transition an 'on'"
            raise InputError("this comparison is not linear in elapsed time", hint=hint)
