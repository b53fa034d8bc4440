"""Check an expression's names, types and units, and turn it into a tree of Nodes."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, Protocol

from twin.errors import InputError, Location, Problem
from twin.expr.dimensions import PLAIN, describe, dimension_of, multiply, raised, unit_of
from twin.expr.syntax import Syntax, parse
from twin.expr.tree import COMPARISONS, OVER_CHANNELS, Dimension, Expression, Node, Variation
from twin.names import as_declared, suggest

ANY_TYPE = "any type"
"""In place of a unit: take a condition or a quantity, whichever the expression is."""

# Both keep the generated code within what Python compiles, and compiles quickly.
MAX_DEPTH = 48
MAX_SIZE = 4000

_SIGNS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.And: "and", ast.Or: "or",
}  # fmt: skip
_ARGUMENTS = {"abs": 1, "sqrt": 1, "floor": 1, "mod": 2, "clamp": 3}
_ARGUMENTS |= dict.fromkeys(("any", "all", "count", "sum"), 1)
FUNCTIONS = ("min", "max", *_ARGUMENTS)


class Scope(Protocol):
    """The names that an expression may use."""

    channels: int

    @property
    def nodes(self) -> Mapping[str, Node]: ...
    @property
    def readings(self) -> Mapping[str, Any]: ...
    @property
    def tables(self) -> Mapping[str, Any]: ...
    @property
    def broken(self) -> Collection[str]: ...
    def lookup(self, name: str) -> Node: ...
    def member(self, name: str, member: str) -> Node: ...


def check_expression(
    text: str, scope: Scope, unit: str | None = ANY_TYPE, location: Location | None = None
) -> Expression:
    """Check `text` as a quantity in `unit`, or as a condition if that is None."""
    try:
        syntax = parse(str(text))
        node = _Checker(syntax, scope).check(syntax.tree)
        if unit != ANY_TYPE:
            node = _fit(node, None if unit is None else dimension_of(unit), text)
    except InputError as error:
        located = [Problem(p.message, p.location or location, p.hint) for p in error.problems]
        raise InputError.of(located) from None
    except RecursionError:
        raise InputError("this expression is nested too deeply", location) from None
    found = None if node.dimension is None else unit_of(node.dimension)
    return Expression(str(text), node, found if unit == ANY_TYPE else unit, location)


def require_linear(node: Node) -> None:
    """Refuse a condition whose crossing times cannot be found along a straight line."""
    if node.variation < Variation.CONTINUOUS or node.op in ("sense", "pin"):
        return
    moving = [arg for arg in node.args if arg.variation == Variation.CONTINUOUS]
    if node.op in ("==", "!="):
        raise InputError(f"'{node.op}' cannot judge a continuous quantity", hint="use < or >")
    numeric = node.dimension is not None or node.op in COMPARISONS
    if numeric and (
        node.op not in {"+", "-", "*", "/", "neg", "if", "value", "at", "sum", *COMPARISONS}
        or any(arg.dimension is None for arg in moving)
        or (node.op == "*" and len(moving) > 1)
        or (node.op == "/" and node.args[1].variation == Variation.CONTINUOUS)
    ):
        raise InputError(
            f"'{node.name or node.op}' is not linear in a continuous sense",
            hint="add senses and scale them by other quantities; split the rest into comparators",
        )
    for arg in moving:
        require_linear(arg)


def _is_zero(node: Node) -> bool:
    return node.op == "number" and node.number == 0 and node.dimension == PLAIN


def _fit(node: Node, wanted: Dimension | None, text: str) -> Node:
    if node.dimension == wanted:
        return node
    if wanted is None and node.op == "number" and not node.name and node.number in (0, 1):
        return Node("bool", number=node.number)
    if _is_zero(node):
        return node._replace(dimension=wanted)
    hint = None
    if wanted is None:
        hint = "compare it with something"
    elif node.op == "number" and node.dimension == PLAIN:
        hint = f"give the number a unit, such as {unit_of(wanted)}"
    message = f"'{text}' is {describe(node.dimension)}, but must be {describe(wanted)}"
    raise InputError(message, hint=hint)


def _shared(op: str, args: Sequence[Node]) -> Dimension | None:
    """The one dimension of things that are added, compared or chosen between."""
    found = list(dict.fromkeys(arg.dimension for arg in args if not _is_zero(arg))) or [PLAIN]
    if found == [None] and any(map(_is_zero, args)):
        found.append(PLAIN)
    if len(found) > 1:
        bare = any(arg.op == "number" and arg.dimension == PLAIN for arg in args)
        hint = "a number other than 0 needs its unit" if bare and None not in found else None
        sides = f"one side is {describe(found[0])} and another is {describe(found[1])}"
        raise InputError(f"units do not match at '{op}': {sides}", hint=hint)
    return found[0]


def _quantity(op: str, args: Sequence[Node]) -> Dimension:
    dimension = _shared(op, args)
    if dimension is None:
        raise InputError(f"'{op}' takes quantities, not conditions")
    return dimension


def _conditions(op: str, args: Sequence[Node]) -> None:
    for arg in args:
        if arg.dimension is not None:
            what = f"'{arg.name}'" if arg.name and arg.op != "number" else "this"
            message = f"'{op}' takes a condition, but {what} is {describe(arg.dimension)}"
            raise InputError(message, hint="compare it with something")


class _Checker:
    def __init__(self, syntax: Syntax, scope: Scope) -> None:
        self.words, self.quantities, self.scope = syntax.words, syntax.quantities, scope

    def check(self, tree: ast.expr) -> Node:
        match tree:
            case ast.Name(token) if token in self.quantities:
                number, unit = self.quantities[token]
                return Node("number", name=unit, number=number, dimension=dimension_of(unit))
            case ast.Name(token):
                return self.scope.lookup(self.words[token])
            case ast.Attribute(owner, token) if self._word(owner) and token in self.words:
                return self.scope.member(self._word(owner), self.words[token])
            case ast.Attribute(ast.Subscript(owner, index), token):
                return self._on_channel(self.check(ast.Attribute(owner, token)), index)
            case ast.Subscript(owner, index):
                return self._on_channel(self.check(owner), index)
            case ast.UnaryOp(sign, operand):
                return self._unary(sign, self.check(operand))
            case ast.BoolOp(sign, operands):
                args = self._each(operands)
                _conditions(_SIGNS[type(sign)], args)
                return self._node(_SIGNS[type(sign)], args, None)
            case ast.BinOp(left, sign, right) if type(sign) in _SIGNS:
                return self._arithmetic(_SIGNS[type(sign)], self._each((left, right)))
            case ast.Compare(left, signs, others):
                links = zip((left, *others), signs, others, strict=False)
                args = [self._compare(a, _SIGNS[type(sign)], b) for a, sign, b in links]
                return args[0] if len(args) == 1 else self._node("and", args, None)
            case ast.IfExp(test, then, otherwise):
                args = self._each((test, then, otherwise))
                _conditions("if", args[:1])
                return self._node("if", args, _shared("else", args[1:]))
            case ast.Call(function, operands, []) if self._word(function):
                return self._call(self._word(function), operands)
        hint = "use names, quantities, operators and functions; write a decimal point, not a comma"
        raise InputError("this is not an expression of the chart language", hint=hint)

    def _word(self, tree: ast.expr) -> str:
        return self.words.get(tree.id, "") if isinstance(tree, ast.Name) else ""

    def _each(self, trees: Iterable[ast.expr]) -> list[Node]:
        """Check all, so that one mistake does not hide the next."""
        nodes, problems = [], list[Problem]()
        for tree in trees:
            try:
                nodes.append(self.check(tree))
            except InputError as error:
                problems.extend(error.problems)
        if problems:
            raise InputError.of(problems)
        return nodes

    def _node(self, op: str, args: Sequence[Node], dimension: Dimension | None) -> Node:
        size, depth, variation, per_channel = 1, 0, Variation.CONSTANT, False
        for arg in args:
            size += arg.size
            depth = max(depth, arg.depth)
            variation = max(variation, arg.variation)
            per_channel |= arg.per_channel
        if op in OVER_CHANNELS:
            size, per_channel = size * self.scope.channels, False
        if size > MAX_SIZE or depth >= MAX_DEPTH:
            hint = "values count as if written out; a comparator counts as one name"
            raise InputError("this expression is too large or nested too deeply", hint=hint)
        return Node(op, tuple(args), "", "", 0, dimension, variation, per_channel, size, depth + 1)

    def _as_number(self, node: Node) -> Node:
        """A condition counts as 0 or 1 in arithmetic, so that pins can spell a number."""
        if node.dimension is not None:
            return node
        one, zero = (Node("number", number=n, dimension=PLAIN) for n in (1.0, 0.0))
        return self._node("if", (node, one, zero), PLAIN)

    def _unary(self, sign: ast.unaryop, arg: Node) -> Node:
        if isinstance(sign, ast.Not):
            _conditions("not", [arg])
            return self._node("not", [arg], None)
        dimension = _quantity("-", [arg])
        if isinstance(sign, ast.UAdd):
            return arg
        if arg.op == "number":
            return arg._replace(number=-arg.number)
        return self._node("neg", [arg], dimension)

    def _arithmetic(self, op: str, args: list[Node]) -> Node:
        left, right = args = [self._as_number(arg) for arg in args]
        if op in "+-":
            return self._node(op, args, _shared(op, args))
        first, second = _quantity(op, [left]), _quantity(op, [right])
        if op != "**":
            return self._node(op, args, multiply(first, raised(second, 1 if op == "*" else -1)))
        if second != PLAIN or (first != PLAIN and (right.op != "number" or abs(right.number) > 8)):
            raise InputError("an exponent must be a plain number; on a unit, a literal up to 8")
        return self._node(op, args, raised(first, right.number if first != PLAIN else 0))

    def _compare(self, left: ast.expr, op: str, right: ast.expr) -> Node:
        name, readings = self._word(left), self.scope.readings
        reading = None if name in self.scope.nodes else readings.get(as_declared(name, readings))
        if reading and op in ("==", "!="):
            choice = as_declared(self._word(right), reading.choices)
            if isinstance(right, ast.Name) and right.id in self.quantities:
                choice = f"{self.quantities[right.id].number:g}"
            if choice not in reading.choices:
                message = f"the reading '{reading.name}' has no choice '{choice}'"
                raise InputError(message, hint=suggest(choice, reading.choices))
            node = Node("reading", name=reading.name, member=choice)
            return node if op == "==" else self._node("not", [node], None)
        args = self._each((left, right))
        (_shared if op in ("==", "!=") else _quantity)(op, args)
        return self._node(op, args, None)

    def _on_channel(self, node: Node, index: ast.expr) -> Node:
        which = self.check(index)
        if not node.per_channel:
            raise InputError("only something that each channel has can take [channel]")
        if which.op != "number" or which.number not in range(1, self.scope.channels + 1):
            raise InputError(f"a channel is a literal number from 1 to {self.scope.channels}")
        chosen = self._node("at", [node], node.dimension)
        return chosen._replace(number=which.number, per_channel=False)

    def _call(self, name: str, operands: list[ast.expr]) -> Node:
        name = as_declared(name, (*FUNCTIONS, *self.scope.tables))
        if name in self.scope.broken:
            return self.scope.lookup(name)
        if name not in FUNCTIONS and name not in self.scope.tables:
            hint = suggest(name, [*FUNCTIONS, *self.scope.tables])
            raise InputError(f"unknown function or table '{name}'", hint=hint)
        args = self._each(operands)
        if name in ("min", "max"):
            if len(args) == 1 and args[0].per_channel:
                name = "lowest" if name == "min" else "highest"
            elif len(args) < 2:
                raise InputError(f"{name}() takes two or more values, or one for each channel")
        elif len(args) != (wanted := _ARGUMENTS.get(name, 1)):
            raise InputError(f"{name}() takes {wanted} argument(s), not {len(args)}")
        if name in self.scope.tables:
            table = self.scope.tables[name]
            key = _fit(self._as_number(args[0]), dimension_of(table.key_unit), f"{name}'s key")
            return self._node("table", [key], dimension_of(table.unit))._replace(name=name)
        return self._function(name, args)

    def _function(self, name: str, args: list[Node]) -> Node:
        if name in OVER_CHANNELS and not args[0].per_channel:
            raise InputError(f"{name}() runs over channels, but nothing in it differs by channel")
        if name in ("any", "all", "count"):
            _conditions(name, args)
            return self._node(name, args, PLAIN if name == "count" else None)
        dimension = _quantity(name, args)
        if name == "floor" and dimension != PLAIN:
            raise InputError("floor() takes a plain number", hint="divide by the step first")
        return self._node(name, args, raised(dimension, 0.5) if name == "sqrt" else dimension)
