"""Check an expression's names, types and units, and turn it into a tree of Nodes."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence

from twin.errors import InputError, Problem
from twin.expr.dimensions import PLAIN, describe, dimension_of, multiply, raised, unit_of
from twin.expr.syntax import Syntax
from twin.expr.tree import BITWISE, COMPARISONS, OVER_CHANNELS, Dimension, Node, Variation
from twin.names import as_declared, suggest
from twin.units import OPEN_OHMS

ANY_TYPE = "any type"
"""In place of a unit: take a condition or a quantity, whichever the expression is."""

CONSTANTS = {
    **dict.fromkeys(("true", "on"), Node("bool", number=1)),
    **dict.fromkeys(("false", "off"), Node("bool")),
    "open": Node("number", name="open", number=OPEN_OHMS, dimension=dimension_of("Ω")),
}
_SIGNS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.In: "in", ast.And: "and", ast.Or: "or",
    ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&", ast.BitOr: "|",
}  # fmt: skip
_ARITIES = {"abs": 1, "sqrt": 1, "floor": 1, "mod": 2, "clamp": 3, "xor": 2, "bit": 2, "bits": 3}
_ARITIES |= dict.fromkeys(("any", "all", "count", "sum"), 1)
FUNCTIONS = ("min", "max", *_ARITIES)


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


def is_zero(node: Node) -> bool:
    """Whether the node is a bare 0, which needs no unit."""
    return node.op == "number" and node.number == 0 and node.dimension == PLAIN


def require_arity(name: str, args: Sequence[Node], wanted: int) -> None:
    """Refuse a call with the wrong number of arguments."""
    if len(args) != wanted:
        raise InputError(f"{name}() takes {wanted} argument(s), not {len(args)}")


def require_conditions(op: str, args: Sequence[Node]) -> None:
    """Refuse a quantity where `op` takes a condition."""
    for arg in args:
        if arg.dimension is not None:
            what = f"'{arg.name}'" if arg.name and arg.op != "number" else "this"
            message = f"'{op}' takes a condition, but {what} is {describe(arg.dimension)}"
            raise InputError(message, hint="compare it with something")


class Checker(ABC):
    """The operators, functions and unit rules. A subclass supplies names and further functions."""

    # Both keep generated code within what Python compiles, and compiles quickly.
    max_depth: float = 48
    max_size: float = 4000

    def __init__(self, syntax: Syntax, channels: int) -> None:
        self.syntax, self.channels = syntax, channels
        self.words, self.quantities = syntax.words, syntax.quantities

    @abstractmethod
    def lookup(self, name: str) -> Node:
        """The node for a bare name."""

    @abstractmethod
    def member(self, owner: ast.expr, member: str) -> Node | None:
        """The node for `owner.member`, or None if `owner` cannot have members."""

    @abstractmethod
    def choice(self, left: ast.expr, right: ast.expr) -> Node | None:
        """The node for `left == right` if `left` names a reading, or else None."""

    def on_channels(self, tree: ast.expr, channel: int | None = None) -> list[Node]:
        """An operand as read on one channel or on all. By default one node serves for all."""
        return [self.check(tree)]

    def fits_any_unit(self, node: Node) -> bool:
        """Whether a quantity is exempt from the unit rules."""
        return is_zero(node)

    def check_as(self, unit: str | None, text: str) -> Node:
        """The whole expression, as a quantity in `unit`, or as a condition if that is None."""
        try:
            node = self.check(self.syntax.tree)
        except RecursionError:
            raise InputError("this expression is nested too deeply") from None
        if unit == ANY_TYPE:
            return node
        return self.fit(node, None if unit is None else dimension_of(unit), text)

    def check(self, tree: ast.expr) -> Node:
        """The node for a part of the expression."""
        if isinstance(tree, ast.Name):  # the commonest by far, and a pattern is slow to match
            if tree.id in self.words:
                return self.lookup(self.words[tree.id])
            number, unit, _ = self.quantities[tree.id]
            return Node("number", name=unit, number=number, dimension=dimension_of(unit))
        match tree:
            case ast.Call(function, operands, []) if self.word(function):
                return self.call(self.word(function), operands)
            case ast.UnaryOp(sign, operand):
                return self._unary(sign, self.check(operand))
            case ast.BoolOp(sign, operands):
                args = self.each(operands)
                require_conditions(_SIGNS[type(sign)], args)
                return self.node(_SIGNS[type(sign)], args, None)
            case ast.BinOp(left, sign, right) if type(sign) in _SIGNS:
                return self.arithmetic(_SIGNS[type(sign)], self.each((left, right)))
            case ast.Compare(left, signs, others) if all(type(sign) in _SIGNS for sign in signs):
                links = zip((left, *others), signs, others, strict=False)
                args = [self.compare(a, _SIGNS[type(sign)], b) for a, sign, b in links]
                return args[0] if len(args) == 1 else self.node("and", args, None)
            case ast.IfExp(test, then, otherwise):
                return self.conditional(test, then, otherwise)
            case ast.Attribute(ast.Subscript(owner, index), token):
                return self._subscript(ast.Attribute(owner, token), index)
            case ast.Attribute(owner, token) if token in self.words:
                if node := self.member(owner, self.words[token]):
                    return node
            case ast.Subscript(owner, index):
                return self._subscript(owner, index)
        hint = "use names, quantities, operators and functions; write a decimal point, not a comma"
        raise InputError("this is not an expression of the chart language", hint=hint)

    def word(self, tree: ast.expr) -> str:
        """The name that a tree consists of, or "" if it is anything else."""
        return self.words.get(tree.id, "") if isinstance(tree, ast.Name) else ""

    def each(self, trees: Iterable[ast.expr]) -> list[Node]:
        """Check all, so that one mistake does not hide the next."""
        nodes: list[Node] = []
        problems: list[Problem] = []
        for tree in trees:
            try:
                nodes.append(self.check(tree))
            except InputError as error:
                problems.extend(error.problems)
        if problems:
            raise InputError.of(problems)
        return nodes

    def node(self, op: str, args: Sequence[Node], dimension: Dimension | None) -> Node:
        """An operation on arguments whose types have been checked."""
        size, depth, variation, per_channel = 1, 0, Variation.CONSTANT, False
        for arg in args:
            size += arg.size
            if arg.depth > depth:
                depth = arg.depth
            if arg.variation > variation:
                variation = arg.variation
            per_channel |= arg.per_channel
        if op in OVER_CHANNELS:
            size, per_channel = size * self.channels, False
        if size > self.max_size or depth >= self.max_depth:
            hint = "values count as if written out; a comparator counts as one name"
            raise InputError("this expression is too large or nested too deeply", hint=hint)
        return Node(op, tuple(args), "", "", 0, dimension, variation, per_channel, size, depth + 1)

    def fit(self, node: Node, wanted: Dimension | None, text: str) -> Node:
        """The node as a quantity of a dimension, or as a condition if that is None."""
        if node.dimension == wanted:
            return node
        hint = None
        if wanted is None:
            if node.op == "number" and not node.name and node.number in (0, 1):
                return Node("bool", number=node.number)
            hint = "compare it with something"
        elif self.fits_any_unit(node):
            return node._replace(dimension=wanted)
        elif node.op == "number" and node.dimension == PLAIN:
            hint = f"give the number a unit, such as {unit_of(wanted)}"
        message = f"'{text}' is {describe(node.dimension)}, but must be {describe(wanted)}"
        raise InputError(message, hint=hint)

    def common_type(self, op: str, args: Sequence[Node]) -> Dimension | None:
        """The one dimension of things that are added, compared or chosen between."""
        if len({arg.dimension for arg in args}) == 1:
            return args[0].dimension
        binding = [arg for arg in args if not self.fits_any_unit(arg)]
        binding = binding or [arg for arg in args if not is_zero(arg)][:1]
        found = list(dict.fromkeys(arg.dimension for arg in binding))
        if found == [None]:
            found.append(next(arg.dimension for arg in args if arg.dimension))
        if len(found) > 1:
            bare = any(arg.op == "number" and arg.dimension == PLAIN for arg in args)
            hint = "a number other than 0 needs its unit" if bare and None not in found else None
            sides = f"one side is {describe(found[0])} and another is {describe(found[1])}"
            raise InputError(f"units do not match at '{op}': {sides}", hint=hint)
        return found[0]

    def common_unit(self, op: str, args: Sequence[Node]) -> Dimension:
        """As `common_type`, where conditions are not allowed."""
        dimension = self.common_type(op, args)
        if dimension is None:
            raise InputError(f"'{op}' takes quantities, not conditions")
        return dimension

    def as_number(self, node: Node) -> Node:
        """A condition counts as 0 or 1 in arithmetic, so that pins can spell a number."""
        if node.dimension is not None:
            return node
        one, zero = (Node("number", number=n, dimension=PLAIN) for n in (1.0, 0.0))
        return self.node("if", (node, one, zero), PLAIN)

    def arithmetic(self, op: str, args: Sequence[Node]) -> Node:
        """What an operator between two numbers gives."""
        if op in BITWISE:
            return self._bitwise(op, args)
        left, right = args = [self.as_number(arg) for arg in args]
        if op in "+-":
            return self.node(op, args, self.common_type(op, args))
        first, second = left.dimension or PLAIN, right.dimension or PLAIN
        if op != "**":
            return self.node(op, args, multiply(first, second if op == "*" else raised(second, -1)))
        if second != PLAIN or (first != PLAIN and (right.op != "number" or abs(right.number) > 8)):
            raise InputError("an exponent must be a plain number; on a unit, a literal up to 8")
        return self.node(op, args, raised(first, right.number if first != PLAIN else 0))

    def compare(self, left: ast.expr, op: str, right: ast.expr) -> Node:
        """One link of a chain of comparisons."""
        equality = op in ("==", "!=")
        if equality and (node := self.choice(left, right)):
            return node if op == "==" else self.node("not", [node], None)
        args = self.each((left, right))
        (self.common_type if equality else self.common_unit)(op, args)
        return self.node(op, args, None)

    def conditional(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> Node:
        """`then if test else otherwise`."""
        args = self.each((test, then, otherwise))
        require_conditions("if", args[:1])
        return self.node("if", args, self.common_type("else", args[1:]))

    def call(self, name: str, operands: list[ast.expr], others: Collection[str] = ()) -> Node:
        """A call of one of FUNCTIONS. `others` are the subclass's, to suggest for a wrong name."""
        name = as_declared(name, FUNCTIONS)
        if name not in FUNCTIONS:
            hint = suggest(name, [*FUNCTIONS, *others])
            raise InputError(f"unknown function or table '{name}'", hint=hint)
        op = {"min": "lowest", "max": "highest"}.get(name, name) if len(operands) == 1 else name
        gathers = op in OVER_CHANNELS and len(operands) == 1
        args = self.on_channels(operands[0]) if gathers else self.each(operands)
        if name in ("min", "max"):
            if len(operands) < 2 and not (gathers and args[0].per_channel):
                raise InputError(f"{name}() takes two or more values, or one for each channel")
        elif not gathers:
            require_arity(name, args, _ARITIES[name])
        elif not args[0].per_channel:
            raise InputError(f"{name}() runs over channels, but nothing in it differs by channel")
        return self.function(op, args)

    def function(self, op: str, args: list[Node]) -> Node:
        """The node for a function that has the right number of arguments."""
        if op in BITWISE:
            return self._bitwise(op, args)
        if op in ("any", "all", "count"):
            require_conditions(op, args)
            return self.node(op, args, PLAIN if op == "count" else None)
        dimension = self.common_unit(op, args)
        if op == "floor" and dimension != PLAIN:
            raise InputError("floor() takes a plain number", hint="divide by the step first")
        return self.node(op, args, raised(dimension, 0.5) if op == "sqrt" else dimension)

    def _bitwise(self, op: str, args: Sequence[Node]) -> Node:
        if op in ("&", "|") and all(arg.dimension is None for arg in args):
            hint = f"write '{'and' if op == '&' else 'or'}'"
            raise InputError(f"'{op}' works on the bits of numbers, not on conditions", hint=hint)
        numbers = [self.as_number(arg) for arg in args]
        for arg in numbers:
            if arg.dimension != PLAIN:
                message = f"'{op}' takes plain numbers, but one is {describe(arg.dimension)}"
                mend = "write 'and' or 'or' between comparisons" if op in ("&", "|") else None
                raise InputError(message, hint=mend)
        return self.node(op, numbers, None if op == "bit" else PLAIN)

    def _unary(self, sign: ast.unaryop, arg: Node) -> Node:
        if isinstance(sign, ast.Not):
            require_conditions("not", [arg])
            return self.node("not", [arg], None)
        dimension = self.common_unit("-", [arg])
        if isinstance(sign, ast.UAdd):
            return arg
        if arg.op == "number":
            return arg._replace(number=-arg.number)
        return self.node("neg", [arg], dimension)

    def _subscript(self, owner: ast.expr, index: ast.expr) -> Node:
        which = self.check(index)
        exists = which.op == "number" and which.number in range(1, self.channels + 1)
        (node,) = self.on_channels(owner, int(which.number) if exists else 1)
        if not node.per_channel:
            raise InputError("only something that each channel has can take [channel]")
        if not exists:
            raise InputError(f"a channel is a literal number from 1 to {self.channels}")
        chosen = self.node("at", [node], node.dimension)
        return chosen._replace(number=which.number, per_channel=False)
