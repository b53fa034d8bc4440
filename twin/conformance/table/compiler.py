"""A table's expressions, compiled for one board and one set of shown signals."""

import ast
import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import replace

from twin.conformance.table import legacy
from twin.conformance.table.code import FALSE, TRUE, Condition, Interval, Operand, constant
from twin.conformance.table.intervals import Bounds
from twin.conformance.table.leniency import STRICT, Leniency, far_limits
from twin.conformance.table.model import FaultRow, Figure, Table, Term
from twin.conformance.table.operations import latch, wraps_a_count
from twin.conformance.table.scope import BUILT_IN, BoardScope, Place
from twin.conformance.table.temporal import MAYBE
from twin.conformance.table.wiring import Wiring
from twin.documents import Text, locate
from twin.errors import InputError
from twin.expr.checker import ANY_TYPE, CONSTANTS, Checker, require_conditions
from twin.expr.dimensions import PLAIN, SECONDS, unit_of
from twin.expr.syntax import KEYWORDS, Syntax, is_reserved, parse
from twin.expr.tree import Node
from twin.names import as_declared, match, require, suggest

STAGES = ("boost", "sepic", "pump", "linear")
# A part exactly at a limit is legal, so rounding must not put it outside.
_ROUNDING = 1e-5
_SECOND = Node("number", number=1.0, dimension=SECONDS)

# The functions that only tables have. An argument in brackets is optional.
_SIGNATURES = {
    **dict.fromkeys(("held", "recently", "delayed"), ("condition", "number")),
    **dict.fromkeys(("rose", "fell", "surely", "possibly", "maybe"), ("condition",)),
    **dict.fromkeys(("doubted", "count_rises"), ("condition", "condition")),
    **dict.fromkeys(("between", "buildup"), ("number", "number")),
    "latch": ("condition", "condition", "[condition]"),
    "changes": ("number",),
    "sample": ("number", "condition", "[number]"),
}
_SPECIAL_FORMS = ("board", "before", "says")


class Compiler:
    """Turns expression text into operands, whose code accumulates in `code`."""

    def __init__(
        self, table: Table, wiring: Wiring, shown: Collection[str], leniency: Leniency = STRICT
    ) -> None:
        self.table, self.wiring, self.waived = table, wiring, leniency.waived
        self.board = BoardScope(table, wiring, shown, leniency.tolerance)
        self.code = self.board.code
        self.carried: dict[tuple[str, Place], str] = {}  # the variable for each before(name)
        self._entries: dict[Text, Figure | Term | Text | FaultRow]
        self._entries = {**table.faults, **table.terms, **table.figures}
        self.names = dict.fromkeys((*self._entries, *table.signals, *table.pins, *table.parts))
        words = [*self.names]
        for key, entries in (*table.readings.items(), *table.columns.items()):
            words += [key, *entries]
        self._reserved = frozenset(filter(is_reserved, words)) - KEYWORDS
        self._resolved: dict[tuple[str, Place], Node | InputError] = {}
        self._compiled: dict[tuple[str, Place, str | None], Node] = {}

    def compile(self, text: Text, place: Place, unit: str | None = ANY_TYPE) -> Node:
        """The leaf for an expression in `unit`, or for a condition if that is None."""
        if (key := (text, place, unit)) not in self._compiled:
            try:
                node = self._checker(text, place).check_as(unit, text)
                self._compiled[key] = self._leaf(self.board.emit(node), node)
            except InputError as error:
                raise error.at(locate(text)) from None
        return self._compiled[key]

    def condition(self, text: Text | None, place: Place, absent: Condition = TRUE) -> Condition:
        """Compile a condition, which is `absent` if there is no text."""
        operand = absent if text is None else self.board.emit(self.compile(text, place, None))
        assert isinstance(operand, Condition)
        return operand

    def cause(self, name: Text, row: FaultRow, place: Place) -> Condition:
        """A fault row's cause, with the others that its allowance adds."""
        texts = (row.cause, self.table.allowance(name).also)
        return self.code.join("or", [self.condition(text, place, FALSE) for text in texts])

    def holds(self, text: Text | None, place: Place) -> bool:
        """Decide an `applies`, which must be a constant condition."""
        value = self.condition(text, place).fixed
        if value is None:
            raise InputError(f"'{text}' must be a constant condition", locate(text))
        return value == TRUE.fixed

    def bounds(self, node: Node, text: Text | None) -> Bounds:
        """The two ends of a number, which must be a constant."""
        ends = self.board.emit(node).fixed
        if not isinstance(ends, tuple):
            raise InputError(f"'{text}' must be a constant number", locate(text))
        return ends

    def duration(self, text: Text | None, place: Place) -> tuple[int, int]:
        """The two ends of a constant time in ns, which are 0 if there is no text."""
        low, high = (0, 0) if text is None else self.bounds(self.compile(text, place, "s"), text)
        return round(low * 1e9), round(high * 1e9)

    def places(self, each: str | None, place: Place) -> list[Place]:
        """The places of a row: this chip, or each of its channels."""
        channels = range(1, self.wiring.channels + 1) if each else [0]
        return [Place(place.chip, channel) for channel in channels]

    def declared(self, name: str) -> Text:
        """A name as the table spells it, or else in lower case if it is built in."""
        if name not in self.names and name not in BUILT_IN:
            name = as_declared(unicodedata.normalize("NFKC", name), self.names)
        built_in = name not in self.names and name.lower() in BUILT_IN
        return Text(name.lower() if built_in else name)

    def lookup(self, written: str, place: Place) -> Node:
        """The leaf for any name. Each is compiled once for each place."""
        found = self._resolved.get((written, place))
        if found is None:
            found = self._resolved[written, place] = self._resolve(self.declared(written), place)
        if isinstance(found, InputError):
            raise found
        return found

    def own_place(self, name: Text, place: Place) -> Place:
        """Where a figure, term or row that is named at a place is worked out."""
        each = getattr(self._entries.get(name), "each", None)
        return Place(place.chip, place.require_channel(name) if each else 0)

    def _checker(self, text: str, place: Place) -> "_TableChecker":
        return _TableChecker(parse(legacy.respell(text), self._reserved), self, place)

    def _leaf(self, operand: Operand, like: Node) -> Node:
        member = legacy.ANY_UNIT if legacy.fits_any_unit(like) else ""
        return self.board.leaf(operand, like.dimension, member)

    def _resolve(self, name: Text, place: Place) -> Node | InputError:
        if name not in self.names and name not in BUILT_IN:
            hint = suggest(name, [*self.names, *BUILT_IN])
            return CONSTANTS.get(name.lower()) or InputError(f"unknown name '{name}'", hint=hint)
        key = (name, self.own_place(name, place) if name in self._entries else place)
        if key not in self._resolved:
            hint = "break the loop with before()"
            self._resolved[key] = InputError(f"{name} depends on itself", hint=hint)
            try:
                self._resolved[key] = self._define(*key)._replace(name=name)
            except InputError as error:
                self._resolved[key] = error
        return self._resolved[key]

    def _define(self, name: Text, place: Place) -> Node:
        match entry := self._entries.get(name):
            case None:
                return self._board_name(name, place)
            case Figure():
                node = self._figure(entry, place, name in self.waived)
            case FaultRow():
                node = self.board.leaf(self._is_active(name, entry, place))
            case _:
                node = self.compile(entry if isinstance(entry, Text) else entry.is_, place)
                value, words = self.board.emit(node), self.table.words.get(name)
                if words and isinstance(value, Interval) and not value.fixed and node.dimension:
                    unit = unit_of(node.dimension)
                    node = self._leaf(replace(value, term=words, unit=unit), node)
        if name in self.waived and isinstance(entry, Term | FaultRow) and entry.assumed:
            if not isinstance(operand := self.board.emit(node), Condition):
                raise InputError("only a condition can be `assumed`", name.location, "use a figure")
            node = self.board.leaf(self.code.recode(operand, MAYBE, MAYBE))
        # A term may stand in sum() either way: an including table can redefine it without `each`.
        return node._replace(per_channel=bool(place.channel) or name in self.table.terms)

    def _board_name(self, name: Text, place: Place) -> Node:
        signal = self.table.signals.get(name)
        if not signal or not signal.unseen or self.board.net(name, place) in self.board.shown:
            return self.board.lookup(name, place)
        node = self.compile(signal.unseen, place)
        bound = self.board.emit(node)
        bound = replace(bound, needs=bound.needs | {self.board.net(name, place)})
        return self._leaf(bound, node)._replace(per_channel=bool(signal.each))

    def _is_active(self, name: Text, row: FaultRow, place: Place) -> Condition:
        if not self.holds(row.applies, place):
            return FALSE
        code, allowance = self.code, self.table.allowance(name)
        armed = [self.condition(text, place) for text in (row.armed, allowance.only_if)]
        cause = code.join("and", (self.cause(name, row, place), *armed))
        endings = (*row.cleared_by, row.until, row.until and allowance.also_ends)
        ends = [self.condition(text, place) for text in endings if text]
        if not ends:
            return cause
        ruled_out = self.condition(row.ruled_out_by or allowance.ruled_out_by, place, FALSE)
        return latch(code, cause, code.join("or", ends), ruled_out)

    def _figure(self, figure: Figure, place: Place, waived: bool) -> Node:
        texts = (figure.min, figure.typ, figure.max, figure.margin)
        low, typical, high, margin = nodes = [self.compile(t, place) if t else None for t in texts]
        for node, text in zip(nodes, texts, strict=True):
            if node:
                self.bounds(node, text)
        checker = self._checker("0", place)  # for its unit rules alone
        if typical and margin:
            if margin.dimension == PLAIN:
                margin = checker.arithmetic("*", (margin, typical))
            low = low or checker.arithmetic("-", (typical, margin))
            high = high or checker.arithmetic("+", (typical, margin))
        if low and high:
            span = checker.node("between", (low, high), checker.common_unit("max", (low, high)))
            least, most = self.bounds(span, None)
            if waived and least <= most:
                far = far_limits(least, most, span.dimension)
                if figure.widest:
                    given = self.compile(figure.widest, place)
                    checker.common_unit("widest", (span, given))
                    far = self.bounds(given, figure.widest)
                least = min(least, far[0]) if figure.ours[0] else least
                most = max(most, far[1]) if figure.ours[1] else most
            if least <= most:
                widened = constant(least - abs(least) * _ROUNDING, most + abs(most) * _ROUNDING)
                return self._leaf(widened, span)
        hint = "give min and max in order, or typ and a margin for the missing limit"
        written = figure.min or figure.typ or figure.max
        raise InputError("this figure has no range", locate(written), hint)


class _TableChecker(Checker):
    """Checks an expression at one place, with the forms and functions that only tables have."""

    max_depth = max_size = math.inf  # a table's code is flat, and shares its terms

    def __init__(self, syntax: Syntax, compiler: Compiler, place: Place) -> None:
        super().__init__(syntax, compiler.wiring.channels)
        self.compiler, self.place = compiler, place
        self.table, self.board = compiler.table, compiler.board

    def fits_any_unit(self, node: Node) -> bool:
        return legacy.fits_any_unit(node)

    def lookup(self, name: str) -> Node:
        if name in ("true", "false"):
            return CONSTANTS[name]
        return self.compiler.lookup(name, self.place)

    def member(self, owner: ast.expr, member: str) -> Node:
        name, lower = self.compiler.declared(self.word(owner)), member.lower()
        if lower in ("min", "max"):
            return self.function(f".{lower}", [self.check(owner)])
        figure = self.table.figures.get(name)
        if lower == "typ" and figure and figure.typ:
            node = self.compiler.compile(figure.typ, Place(self.place.chip))
            self.compiler.bounds(node, figure.typ)
            return node
        if found := self.board.member(name, lower, self.place):
            return found
        raise InputError(f"{self._source(owner)} has no .{member}")

    def choice(self, left: ast.expr, right: ast.expr) -> Node | None:
        readings, wiring = self.table.readings, self.compiler.wiring
        name, word = self._source(left), self._source(right)
        if name not in self.compiler.names:
            name = as_declared(name, ("stage", *readings))
        if name == "stage":
            return Node("bool", number=require(word, STAGES, "stage") == wiring.stage)
        if not (choices := readings.get(Text(name))):
            return None
        chosen = wiring.readings.get(match(name, wiring.readings) or "", choices[0])
        chosen = require(chosen, choices, f"choice of {name} in the fault table")
        return Node("bool", number=require(word, choices, f"choice of {name}") == chosen)

    def on_channels(self, tree: ast.expr, channel: int | None = None) -> list[Node]:
        compiler, place = self.compiler, self.place
        if channel:
            return [self._check_at(place._replace(channel=channel), tree)]
        chips = compiler.wiring.chips if place.whole_board else [place.chip]
        places = [each for chip in chips for each in compiler.places("channel", Place(chip))]
        nodes = [self._check_at(each, tree) for each in places]
        return [nodes[0]._replace(per_channel=True), *nodes[1:]] if place.whole_board else nodes

    def compare(self, left: ast.expr, op: str, right: ast.expr) -> Node:
        # As a conjunction of one, a comparison that is decided needs no missing signal.
        return self.node("and", [super().compare(left, op, right)], None)

    def conditional(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> Node:
        """A branch that is ruled out is not checked: it may name a part that the board lacks."""
        condition = self.check(test)
        require_conditions("if", [condition])
        decided = self.board.emit(condition).fixed
        if decided not in (TRUE.fixed, FALSE.fixed):
            branches = self.each((then, otherwise))
            return self.node("if", [condition, *branches], self.common_type("else", branches))
        node = self.check(then if decided else otherwise)
        return node._replace(per_channel=node.per_channel or bool(self.place.channel))

    def call(self, name: str, operands: list[ast.expr], others: Collection[str] = ()) -> Node:
        match name.lower(), operands:
            case "board", [body]:
                return self._check_at(self.place._replace(whole_board=True), body)
            case "before", [term] if self.word(term):
                return self._before(self.compiler.declared(self.word(term)))
            case "says", [column, entry] if self.word(column) and self.word(entry):
                return self._says(self.word(column), self.word(entry))
            case "count", [_, _]:  # as release 0.1.0 spelt it
                return self._table_function("count_rises", self.each(operands))
            case lower, [body] if lower in legacy.AGGREGATES:
                return self.function(legacy.AGGREGATES[lower], self.on_channels(body))
            case lower, _ if lower in _SIGNATURES:
                return self._table_function(lower, self.each(operands))
            case lower, _ if lower in _SPECIAL_FORMS:
                raise InputError(f"wrong arguments for {name}()")
        return super().call(name, operands, (*_SIGNATURES, *_SPECIAL_FORMS))

    def function(self, op: str, args: list[Node]) -> Node:
        units = {arg.dimension for arg in args}
        counts = op == "mod" and None not in units and wraps_a_count(self.board.emit(args[1]))
        if counts and units != {PLAIN}:  # a plain number in release 0.1.0
            node = self.node(op, args, units.pop() if len(units) == 1 else PLAIN)
            return node._replace(member=legacy.ANY_UNIT)
        return super().function(op, args)

    def _table_function(self, name: str, args: list[Node]) -> Node:
        kinds = _SIGNATURES[name]
        given = ["number" if arg.dimension else "condition" for arg in args]
        required = [kind for kind in kinds if "[" not in kind]
        if given not in (required, [kind.strip("[]") for kind in kinds]):
            raise InputError(f"write {name}({', '.join(kinds)})")
        numbers = [arg for arg in args if arg.dimension]
        if name in ("held", "recently", "delayed"):
            self.fit(numbers[0], SECONDS, f"{name}'s time")
        elif name == "buildup":
            numbers[0] = self.arithmetic("*", (numbers[0], _SECOND))
        if name in ("sample", "between", "buildup"):
            return self.node(name, args, self.common_unit(name, numbers))
        return self.node(name, args, PLAIN if name == "count_rises" else None)

    def _check_at(self, place: Place, tree: ast.expr) -> Node:
        return _TableChecker(self.syntax, self.compiler, place).check(tree)

    def _source(self, tree: ast.expr) -> str:
        texts = self.words | {token: each.text for token, each in self.quantities.items()}
        return re.sub(r"_\d+", lambda found: texts[found[0]], ast.unparse(tree))

    def _before(self, name: Text) -> Node:
        compiler, place = self.compiler, self.compiler.own_place(name, self.place)
        if (name, place) not in compiler.carried:
            compiler.carried[name, place] = compiler.code.variable()
        node = self.board.leaf(Condition(compiler.carried[name, place]))
        return node._replace(per_channel=bool(place.channel))

    def _says(self, column: str, entry: str) -> Node:
        compiler, columns = self.compiler, self.table.columns
        cells = columns[Text(require(column, columns, "column"))]
        require(entry, cells, f"entry of the column {column}")
        rows = [
            compiler.condition(name, each)
            for name, row in self.table.faults.items()
            if row.response.get(Text(column)) == entry
            for each in compiler.places(row.each, self.place)
        ]
        return self.board.leaf(compiler.code.join("or", rows))
