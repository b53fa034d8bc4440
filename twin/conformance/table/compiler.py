"""A table's expressions, compiled for one board and one set of shown signals."""

from __future__ import annotations

import ast
from collections.abc import Collection
from dataclasses import replace
from functools import reduce

from twin.conformance.table import functions
from twin.conformance.table.code import (
    FALSE,
    TRUE,
    VARIABLE,
    Code,
    Number,
    Truth,
    Value,
    common_dimension,
    constant,
    needs_of,
)
from twin.conformance.table.model import FaultRow, Figure, Table, Term
from twin.conformance.table.names import Outside, Place, dimension_of
from twin.conformance.table.syntax import QUANTITY, parse
from twin.conformance.table.wiring import Wiring
from twin.documents import Text, locate
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, SECONDS
from twin.names import match, require, suggest

# A part exactly at a limit is legal, so rounding must not put it outside.
ROUNDING = 1e-5
OVER_CHANNELS = ("any", "all", "total", "lowest", "highest")
SPECIAL = (*OVER_CHANNELS, "board", "before", "says", "buildup")
STAGES = ("boost", "sepic", "pump")


class Compiler:
    """Turns expression text into values whose code accumulates in `code`."""

    def __init__(self, table: Table, wiring: Wiring, shown: Collection[str]) -> None:
        self.table, self.wiring = table, wiring
        self.code = Code()
        self.outside = Outside(table, wiring, shown, self.code, self.value)
        self.carried: dict[tuple[str, Place], str] = {}
        self._named: dict[tuple[str, Place], Value | None] = {}

    def value(self, text: Text, place: Place) -> Value:
        """Compile an expression."""
        try:
            return self._node(parse(str(text)), place)
        except InputError as error:
            raise error.at(getattr(text, "location", None)) from None

    def truth(self, text: Text | None, place: Place, absent: Truth = TRUE) -> Truth:
        """Compile an expression that must be a condition."""
        value = absent if text is None else self.value(text, place)
        if not isinstance(value, Truth):
            raise InputError(f"'{text}' is a number, not a condition", locate(text))
        return value

    def fixed(self, text: Text, place: Place) -> Number:
        """Compile an expression that must be a constant number."""
        value = self.value(text, place)
        if not isinstance(value, Number) or value.fixed is None:
            raise InputError(f"'{text}' must be a constant number", text.location)
        return value

    def holds(self, text: Text | None, place: Place) -> bool:
        """Decide an `applies`, which must be a constant condition."""
        verdict = self.truth(text, place).fixed
        if verdict is None:
            raise InputError(f"'{text}' must be a constant condition", locate(text))
        return verdict == TRUE.fixed

    def places(self, each: str | None, place: Place) -> list[Place]:
        """The places of a row: this chip, or each of its channels."""
        channels = range(1, self.wiring.channels + 1) if each else [0]
        return [Place(place.chip, channel) for channel in channels]

    def named(self, name: str, place: Place) -> Value:
        """The value of a figure, term, fault row, or anything outside the chip."""
        key, table = Text(name), self.table
        entry = table.figures.get(key) or table.terms.get(key) or table.faults.get(key)
        if entry is None:
            value = self.outside.lookup(name, place)
            if value is None:
                known = [*table.figures, *table.terms, *table.faults, *self.outside.names()]
                raise InputError(f"unknown name '{name}'", hint=suggest(name, known))
            return value
        place = self._own_place(name, entry, place)
        if (name, place) not in self._named:
            self._named[name, place] = None
            try:
                self._named[name, place] = self._define(entry, place)
            except InputError:
                del self._named[name, place]
                raise
        value = self._named[name, place]
        if value is None:
            raise InputError(f"{name} depends on itself", hint="break the loop with before()")
        return value

    def _own_place(self, name: str, entry: object, place: Place) -> Place:
        if not getattr(entry, "each", None):
            return Place(place.chip)
        if not place.channel:
            hint = f"add `each: channel`, or write any({name}) or all({name})"
            raise InputError(f"{name} belongs to a channel", hint=hint)
        return Place(place.chip, place.channel)

    def _define(self, entry: Figure | Term | Text | FaultRow, place: Place) -> Value:
        if isinstance(entry, Figure):
            return self._figure(entry, place)
        if not isinstance(entry, FaultRow):
            return self.value(entry if isinstance(entry, Text) else entry.is_, place)
        if not self.holds(entry.applies, place):
            return FALSE
        code = self.code
        cause = code.join("and", (self.truth(text, place) for text in (entry.cause, entry.armed)))
        ends = [self.truth(text, place) for text in (*entry.cleared_by, entry.until) if text]
        if not ends:
            return cause
        ruled_out = self.truth(entry.ruled_out_by, place, FALSE)
        return functions.latch(code, cause, code.join("or", ends), ruled_out)

    def _figure(self, figure: Figure, place: Place) -> Number:
        low, typical, high, margin = (
            self.fixed(text, place) if text else None
            for text in (figure.min, figure.typ, figure.max, figure.margin)
        )
        if typical and margin:
            if margin.dimension == PLAIN:
                margin = self.code.multiply(margin, typical)
            low = low or self.code.add(typical, self.code.minus(margin))
            high = high or self.code.add(typical, margin)
        if not (low and low.fixed and high and high.fixed and low.fixed[0] <= high.fixed[1]):
            written = figure.min or figure.typ or figure.max
            hint = "give min and max in order, or typ and a margin for the missing limit"
            raise InputError("this figure has no range", locate(written), hint)
        ends = (
            low.fixed[0] - abs(low.fixed[0]) * ROUNDING,
            high.fixed[1] + abs(high.fixed[1]) * ROUNDING,
        )
        return constant(*ends, common_dimension(low, high))

    def _node(self, node: ast.expr, place: Place) -> Value:
        code = self.code
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return constant(min(number, 1e30), min(number, 1e30), PLAIN if number else None)
            case ast.Name(id="true" | "false" as word):
                return TRUE if word == "true" else FALSE
            case ast.Name(id=name):
                return self.named(name, place)
            case ast.Attribute(value=owner, attr=facet):
                return self._facet(owner, facet, place)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call(name, arguments, place)
            case ast.BoolOp(op=operator, values=operands):
                return self._join(isinstance(operator, ast.And), operands, place)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return code.negate(self._truth(operand, place))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return code.minus(self._number(operand, place))
            case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div() as arithmetic):
                a, b = self._number(node.left, place), self._number(node.right, place)
                if isinstance(arithmetic, ast.Add | ast.Sub):
                    return code.add(a, b if isinstance(arithmetic, ast.Add) else code.minus(b))
                return code.multiply(a, b if isinstance(arithmetic, ast.Mult) else code.invert(b))
            case ast.Compare(left=left, ops=operators, comparators=rights):
                links = zip([left, *rights], operators, rights, strict=False)
                return code.join("and", [self._compare(*link, place) for link in links])
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                condition = self._truth(test, place)
                if condition.fixed in (TRUE.fixed, FALSE.fixed):
                    return self._node(body if condition.fixed else otherwise, place)
                a, b = self._number(body, place), self._number(otherwise, place)
                return code.choose(condition, a, b)
        raise InputError(f"a table cannot use '{ast.unparse(node)}'")

    def _join(self, conjunction: bool, operands: list[ast.expr], place: Place) -> Truth:
        truths = [self._truth(operand, place) for operand in operands]
        return self.code.join("and" if conjunction else "or", truths)

    def _truth(self, node: ast.expr, place: Place) -> Truth:
        value = self._node(node, place)
        if not isinstance(value, Truth):
            raise InputError("a number stands where a condition is needed", hint="compare it")
        return value

    def _number(self, node: ast.expr, place: Place) -> Number:
        value = self._node(node, place)
        if not isinstance(value, Number):
            raise InputError(f"'{ast.unparse(node)}' is a condition, where a number is needed")
        return value

    def _facet(self, owner: ast.expr, facet: str, place: Place) -> Value:
        if facet in ("min", "max"):
            number = self._number(owner, place)
            end = number.low if facet == "min" else number.high
            return self.code.number(end, end, number.dimension, number)
        if isinstance(owner, ast.Name):
            figure = self.table.figures.get(Text(owner.id))
            if facet == "typ" and figure and figure.typ:
                return self.fixed(figure.typ, Place(place.chip))
            if value := self.outside.facet(owner.id, facet, place):
                return value
        raise InputError(f"{ast.unparse(owner)} has no .{facet}")

    def _compare(self, left: ast.expr, operator: ast.cmpop, right: ast.expr, place: Place) -> Truth:
        code = self.code
        if isinstance(operator, ast.Eq | ast.NotEq):
            equal = self._equal(left, right, place)
            return equal if isinstance(operator, ast.Eq) else code.negate(equal)
        a, b = self._number(left, place), self._number(right, place)
        if isinstance(operator, ast.In):
            low, high = (code.number(end, end, b.dimension, b) for end in (b.low, b.high))
            return code.negate(code.join("or", [code.exceeds(low, a), code.exceeds(a, high)]))
        if not isinstance(operator, ast.Gt | ast.Lt | ast.GtE | ast.LtE):
            raise InputError("compare with <, <=, >, >=, ==, != or in")
        strict = code.exceeds(*((a, b) if isinstance(operator, ast.Gt | ast.LtE) else (b, a)))
        return strict if isinstance(operator, ast.Gt | ast.Lt) else code.negate(strict)

    def _equal(self, left: ast.expr, right: ast.expr, place: Place) -> Truth:
        name, word = ast.unparse(left), ast.unparse(right)
        if name == "stage":
            return TRUE if require(word, STAGES, "stage") == self.wiring.stage else FALSE
        if choices := self.table.readings.get(Text(name)):
            given = self.wiring.readings
            chosen = given.get(match(name, given) or "", choices[0])
            chosen = require(chosen, choices, f"choice of {name} in the fault table")
            return TRUE if require(word, choices, f"choice of {name}") == chosen else FALSE
        a, b = self._number(left, place), self._number(right, place)
        differs = self.code.join("or", [self.code.exceeds(a, b), self.code.exceeds(b, a)])
        return self.code.negate(differs)

    def _call(self, name: str, arguments: list[ast.expr], place: Place) -> Value:
        match name, arguments:
            case _, [ast.Constant(value=float() as number), ast.Constant(value=str() as unit)]:
                if name == QUANTITY:
                    return constant(number, number, dimension_of(unit))
            case "board", [body]:
                return self._node(body, place._replace(whole_board=True))
            case "before", [ast.Name(id=term)]:
                entry = self.table.terms.get(Text(term)) or self.table.faults.get(Text(term))
                key = (term, self._own_place(term, entry, place))
                return Truth(self.carried.get(key) or self._carry(key))
            case "says", [ast.Name(id=column), ast.Name(id=cell)]:
                return self._says(column, cell, place)
            case "buildup", [rate, stock]:
                return self._buildup(self._number(rate, place), self._number(stock, place))
            case _, [body] if name in OVER_CHANNELS:
                return self._over_channels(name, body, place)
        if name in SPECIAL:
            raise InputError(f"wrong arguments for {name}()")
        if name not in functions.FUNCTIONS:
            hint = suggest(name, [*functions.FUNCTIONS, *SPECIAL])
            raise InputError(f"unknown function '{name}'", hint=hint)
        return functions.call(self.code, name, [self._node(each, place) for each in arguments])

    def _carry(self, key: tuple[str, Place]) -> str:
        self.carried[key] = self.code.variable()
        return self.carried[key]

    def _over_channels(self, name: str, body: ast.expr, place: Place) -> Value:
        chips = self.wiring.chips if place.whole_board else [place.chip]
        places = [each for chip in chips for each in self.places("channel", Place(chip))]
        if name in ("any", "all"):
            truths = [self._truth(body, each) for each in places]
            return self.code.join("or" if name == "any" else "and", truths)
        numbers = [self._number(body, each) for each in places]
        if name == "total":
            return reduce(self.code.add, numbers)
        return self.code.extreme("min" if name == "lowest" else "max", numbers)

    def _says(self, column: str, cell: str, place: Place) -> Truth:
        cells = self.table.columns[Text(require(column, self.table.columns, "column"))]
        require(cell, cells, f"entry of the column {column}")
        rows = [
            self.truth(name, each)
            for name, row in self.table.faults.items()
            if row.response.get(Text(column)) == cell
            for each in self.places(row.each, place)
        ]
        return self.code.join("or", rows)

    def _buildup(self, rate: Number, stock: Number) -> Number:
        gained = self.code.multiply(rate, constant(1, 1, SECONDS))
        dimension = common_dimension(gained, stock)
        if needs := needs_of((rate, stock)):
            return replace(constant(0, 1e30, dimension), needs=needs)
        used = " ".join([rate.low, stock.low, *self.code.lines_for(f"{rate.low} {stock.low}")])
        if not self.code.flowing.keys() >= set(VARIABLE.findall(used)):
            raise InputError("buildup() takes only signals, pins and constants")
        read = self.outside.slots.buildup(rate.low, stock.low)
        return Number(read, read, dimension, flowing=True)
