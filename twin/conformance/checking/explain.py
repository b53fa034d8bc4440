"""A row of a fault table in plain sentences, with a board's numbers.

The sentences are made from the expressions that are judged, and from the table's `words`.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from twin.conformance.checking.bench import Bench
from twin.conformance.monitor.verdict import Violation
from twin.conformance.table import legacy
from twin.conformance.table.compiler import Compiler
from twin.conformance.table.model import FaultRow, Rule
from twin.conformance.table.program import Program
from twin.conformance.table.references import rests_on
from twin.conformance.table.scope import Place
from twin.conformance.table.slots import FAULTS
from twin.conformance.table.temporal import NO, YES
from twin.documents import Text
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, unit_of
from twin.expr.syntax import parse
from twin.names import match, require
from twin.units import format_quantity

_WIDTH = 100
_COMPARISONS: dict[type[ast.cmpop], str] = {
    ast.Gt: "is above",
    ast.GtE: "is at least",
    ast.Lt: "is below",
    ast.LtE: "is at most",
    ast.Eq: "is",
    ast.NotEq: "is not",
    ast.In: "is within",
}
_SIGNS: dict[type[ast.operator], str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "×", ast.Div: "/"}
_CALLS = {
    "held": "{0} for {1}",
    "recently": "{0} at some time in the last {1}",
    "any": "on some channel {0}",
    "all": "on every channel {0}",
    "board": "{0}",
    "between": "{0} to {1}",
    "rose": "it becomes so that {0}",
    "fell": "it ceases to be so that {0}",
}
_OPPOSITES = {" is high": " is low", " is off": " is on", " is on": " is off"}


def explain(bench: Bench, name: str) -> str:
    """The row with this id or title, as `twin check --explain` prints it."""
    rows = bench.table.rows
    titles = {row.title: key for key, row in reversed(rows.items())}
    title = None if match(name, rows) else match(name, titles)
    key = titles[title] if title else Text(require(name, rows, "row"))
    row, speaker = rows[key], _Speaker(bench)
    basis = f"Ours, not the datasheet's: {row.assumed}" if row.assumed else "The datasheet's"
    sentences = [f"{basis} [{row.source}].", row.about]
    if not any(each.row == key for each in bench.program().obligations):
        sentences.append("It does not apply to this board under these readings.")
    if row.each:
        sentences.append("It holds for each channel.")
    sentences += speaker.fault(row) if isinstance(row, FaultRow) else speaker.rule(row)
    if because := bench.table.allowance(key).because:
        sentences.append(f"Allowance: {because}.")
    figures = [each for each in rests_on(bench.table, key) if each in speaker.figures]
    lines = [f"{row.title} ({key}), on {bench.board.name}", ""]
    lines += [_wrapped(each[0].upper() + each[1:], "") for each in sentences if each]
    lines += ["", "Figures:"] * bool(figures) + [_wrapped(speaker.figure(f), "  ") for f in figures]
    return "\n".join(lines)


def in_words(bench: Bench, violation: Violation) -> Violation:
    """A violation that gives its rule as a sentence, and not as the table's expression."""
    row = bench.table.rows[Text(violation.row)]
    if isinstance(row, Rule):
        return replace(violation, demand=f'"{_Speaker(bench).say(violation.rule)}"')
    return replace(violation, demand=violation.rule.replace("_", " "))


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=f"{indent}  ")


@lru_cache(maxsize=2)
def _spare_compiler(program: Program) -> Compiler:
    """One that sentences share. The program's own must not grow once it is built."""
    return Compiler(program.table, program.wiring, program.wiring.outputs)


class _Speaker:
    """Puts a table's expressions into words, and notes the `figures` that they name."""

    def __init__(self, bench: Bench) -> None:
        self.table, wiring = bench.table, bench.wiring
        self.figures: set[str] = set()
        self._tokens: dict[str, str] = {}
        self._compiler = _spare_compiler(bench.program())
        self._place = Place(*next(iter(wiring.strings)))

    def rule(self, row: Rule) -> Iterator[str]:
        when = "at all times" if row.when == "true" else f"while {self.say(row.when)}"
        yield f"{when}: {self.say(row.expect)}."
        if row.within:
            yield f"That must be so within {self._deadline(row.within)}."

    def fault(self, row: FaultRow) -> Iterator[str]:
        armed = f", while {self.say(row.armed)}" if row.armed else ""
        yield f"Cause: {self.say(row.cause)}{armed}."
        for column, entry in row.response.items():
            cell = self.table.columns[column][entry]
            always = cell.when is None or self._decided(cell.when)
            when = "" if always else f", while {self.say(cell.when or '')}"
            heading = f"{column} {entry}".replace("_", " ")
            deadline = self._deadline(row.within, cell.within)
            yield f"Response, {heading}: within {deadline} {self.say(cell.expect)}{when}."
        if row.type == "latched":
            resets = "; or ".join(map(self.say, row.cleared_by))
            yield f"Reset: it is latched, also when the cause is gone, until {resets}."
        elif row.type == "auto_restart":
            end = self.say(row.until) if row.until else "the cause is gone"
            yield f"Reset: none is needed. It ends once {end}."

    def figure(self, name: str) -> str:
        figure, ours = self.table.figures[Text(name)], self.table.assumptions.get(name)
        notes = [figure.source, ours and f"ours{'' if all(figure.ours) else ' in part'}: {ours}"]
        return f"{name} = {self._value(name)} [{'; '.join(filter(None, notes))}]"

    def say(self, text: str) -> str:
        syntax = parse(legacy.respell(text))
        self._tokens = syntax.words | {key: each.text for key, each in syntax.quantities.items()}
        return self._words(syntax.tree)

    def _deadline(self, *times: Text | None) -> str:
        self._note_figures(" ".join(filter(None, times)))
        ns = sum(self._compiler.duration(each, self._place)[1] for each in times)
        return format_quantity(ns * 1e-9, "s", 3)

    def _note_figures(self, text: str) -> None:
        self.figures |= self.table.figures.keys() & re.findall(r"\w+", text)

    def _value(self, text: str) -> str | None:
        """A constant's range, or None for anything else."""
        try:
            node = self._compiler.compile(Text(text), self._place)
            ends = self._compiler.bounds(node, None)
            unit = unit_of(node.dimension or PLAIN)
        except InputError:
            return None
        self._note_figures(text)
        shown = (format_quantity(end, unit, 3) if unit else f"{end:.3g}" for end in ends)
        return " to ".join(dict.fromkeys(shown))

    def _words(self, tree: ast.expr, nested: bool = False) -> str:
        source = self._source(tree)
        if (value := self._value(source)) is not None:
            return value
        match tree:
            case ast.BoolOp(op, values):
                is_and = isinstance(op, ast.And)
                values = [
                    v for v in values if self._decided(self._source(v)) is not is_and
                ] or values
                text = (" and " if is_and else ", or ").join(self._words(v, True) for v in values)
                return f"({text})" if nested and not is_and and len(values) > 1 else text
            case ast.UnaryOp(ast.Not(), operand) if Text(source) not in self.table.words:
                return _negated(self._words(operand, True), isinstance(operand, ast.Name))
            case ast.Compare(left, [op], [right]) if type(op) in _COMPARISONS:
                return f"{self._words(left)} {_COMPARISONS[type(op)]} {self._words(right)}"
            case ast.BinOp(left, op, right) if type(op) in _SIGNS:
                text = f"{self._words(left, True)} {_SIGNS[type(op)]} {self._words(right, True)}"
                text = text.replace("+ -", "+ a margin of -")
                return f"({text})" if nested else text
            case ast.Call(ast.Name(token), args) if self._tokens[token] in _CALLS:
                return _CALLS[self._tokens[token]].format(*(self._words(a, True) for a in args))
            case ast.Attribute(owner, token) if self._tokens.get(token) in ("min", "max"):
                return f"the {self._tokens[token]}imum of {self._words(owner)}"
        return self._name(Text(source))

    def _source(self, tree: ast.expr) -> str:
        return re.sub(r"\b_\d+", lambda found: self._tokens[found[0]], ast.unparse(tree))

    def _decided(self, text: str) -> bool | None:
        """A condition's value, if this board alone decides it."""
        fixed = self._compiler.condition(Text(text), self._place).fixed
        return {YES: True, NO: False}.get(-1 if fixed is None else fixed)

    def _name(self, name: Text) -> str:
        table = self.table
        if name in table.words:
            return re.sub(r"{(\w+)}", lambda m: self._value(m[1]) or m[1], table.words[name])
        if name in table.faults:
            return f"'{table.faults[name].title}' is active"
        if name in FAULTS:
            return f"the fault {name} is present"
        is_level = (name in table.pins and table.pins[name].high) or (
            name in table.signals and table.signals[name].unit is None
        )
        return f"{name} is high" if is_level else name


def _negated(sentence: str, is_simple: bool) -> str:
    if is_simple and sentence.count(" is ") == 1:
        for ending, opposite in _OPPOSITES.items():
            if sentence.endswith(ending):
                return sentence.removesuffix(ending) + opposite
        return sentence.replace(" is ", " is not ")
    return f"it is not so that {sentence}"
