"""Constant folding: put known values into an expression and simplify it for a reader."""

from collections.abc import Callable

from twin.expr.arithmetic import HUGE, OPERATIONS
from twin.expr.dimensions import unit_of
from twin.expr.tree import Node

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def is_known(node: Node) -> bool:
    """Whether the node is a literal."""
    return node.op in ("number", "bool")


def truth(node: Node) -> bool | None:
    """The value of a literal condition, or None for any other node."""
    return bool(node.number) if node.op == "bool" else None


def negated(node: Node) -> Node:
    """The opposite condition."""
    if node.op == "not":
        return node.args[0]
    return node._replace(op=_OPPOSITES[node.op]) if node.op in _OPPOSITES else Node("not", (node,))


def fold(node: Node, value_of: Callable[[Node], float | None]) -> Node:
    """The expression with each constant part replaced by a literal.

    `value_of` sees every node, with its arguments folded, and gives its value or None.
    """
    args = tuple(fold(arg, value_of) for arg in node.args)
    node = node._replace(args=args)
    if (value := value_of(node)) is not None:
        return _literal(node, value)._replace(name="%" if node.percent else "")
    if node.op in ("and", "or"):
        return _fold_logic(node)
    if node.op == "if" and is_known(args[0]):
        return args[1] if args[0].number else args[2]
    if args and all(map(is_known, args)):
        return _evaluate(node)
    if (node.op in ("*", "/") and _is(args[1], 1)) or (node.op in ("+", "-") and _is(args[1], 0)):
        return args[0]
    if node.op == "*" and _is(args[0], 1):
        return args[1]
    if node.op == "/" and args[0].op == "*" and args[0].args[1] == args[1]:  # x * a / a
        return args[0].args[0] if is_known(args[1]) and args[1].number else node
    return node


def _literal(node: Node, value: float) -> Node:
    op = "bool" if node.dimension is None else "number"
    return Node(op, number=float(value), dimension=node.dimension)


def _is(node: Node, number: float) -> bool:
    plain = number == 0 or not any(node.dimension or ())
    return node.op == "number" and node.number == number and plain


def _fold_logic(node: Node) -> Node:
    dominant = node.op == "or"
    if any(truth(arg) is dominant for arg in node.args):
        return _literal(node, dominant)
    left = tuple(arg for arg in node.args if not is_known(arg))
    if not left:
        return _literal(node, not dominant)
    return left[0] if len(left) == 1 else node._replace(args=left)


def _evaluate(node: Node) -> Node:
    if node.op in ("value", "at", "any", "all", "lowest", "highest"):
        return node.args[0]
    # The operands say more than a result whose unit has no name, or one that stands for infinity.
    unnamed = node.dimension is not None and {"·", "^"} & set(unit_of(node.dimension))
    if node.op not in OPERATIONS or unnamed or (node.op == "/" and not node.args[1].number):
        return node
    value = OPERATIONS[node.op](*(arg.number for arg in node.args))
    return node if value == HUGE else _literal(node, value)
