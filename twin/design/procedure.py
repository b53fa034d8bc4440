"""A chart's `design` section, checked and compiled: inputs, figures and rules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from pydantic import Field

from twin.chart import Chart, compile_expression, compile_text
from twin.chart.formulas import Formula, TextFormula
from twin.documents import Text
from twin.errors import InputError, map_collecting
from twin.expr.checker import ANY_TYPE
from twin.expr.dimensions import tidy_unit
from twin.schema import Schema, validate

BOARD_VARIABLES: Mapping[str, str | None] = {
    "source_min": "V",
    "source_resistance": "Ω",
    "source_limit": "A",
    "source_limited": None,
    "source_current": "A",
    "input_capacitance": "F",
    "supply_min": "V",
    "supply_nom": "V",
    "supply_max": "V",
    "ambient": "°C",
    "foldback": "",
    "I_LED": "A",
    "I_OUT": "A",
    "string_min": "V",
    "string_nom": "V",
    "string_max": "V",
    "mismatch": "V",
    "sinks": "",
    "last_pin": "",
    "pin_mask": "",
    "chips": "",
    "sepic": None,
    "targeted": None,
}
"""The variables that the board gives to the formulas, with their units. None marks a boolean."""

DISPLAY_UNITS = {"%": ("", 0.01), "A/µs": ("A/s", 1e6)}
"""For each choice of `show`: the base unit that the value must have, and the scale factor."""


class _Documented(Schema):
    about: str = ""
    source: str = ""
    assumed: str = ""

    @property
    def citation(self) -> str:
        return self.source or (self.assumed and f"assumed: {self.assumed}")


class _Displayed(_Documented):
    when: Text = Text("true")
    show: Literal["%", "A/µs"] | None = None


class _InputSchema(_Documented):
    default: Text


class _FigureSchema(_Displayed):
    formula: Text = Field(alias="is")
    spread: bool = False


class _RuleSchema(_Displayed):
    value: Text
    min: Text | None = None
    max: Text | None = None
    advice: bool = False
    typical: bool = False
    otherwise: Text = Text("")


class _DesignSchema(Schema):
    sink_current: Text
    input_current: Text = Text("0")
    inputs: dict[Text, _InputSchema] = Field(default_factory=dict)
    figures: dict[Text, dict[Text, _FigureSchema]] = Field(default_factory=dict)
    rules: dict[Text, _RuleSchema] = Field(default_factory=dict)


@dataclass(frozen=True)
class DesignTerm:
    """A named formula for an input, a figure or a rule's value. It applies only `when` true."""

    name: str
    about: str
    source: str
    formula: Formula
    when: Formula
    show: str | None
    spread: bool = False

    @property
    def unit(self) -> str:
        return self.formula.unit or ""


@dataclass(frozen=True)
class DesignRule:
    """Bounds on a term. Breaking one that is only `advice` warns and does not fail.

    A `typical` one already allows for tolerances, so the worst case leaves it out.
    """

    term: DesignTerm
    min: Formula | None
    max: Formula | None
    advice: bool
    otherwise: TextFormula
    typical: bool = False


@dataclass(frozen=True)
class Procedure:
    """Each figure may use the inputs and the figures before it; the rules may use them all."""

    sink_current: Formula
    inputs: Mapping[str, DesignTerm]
    figures: Mapping[str, tuple[DesignTerm, ...]]  # by heading
    rules: tuple[DesignRule, ...]
    input_current: Formula

    @property
    def all_figures(self) -> tuple[DesignTerm, ...]:
        return tuple(term for group in self.figures.values() for term in group)

    @property
    def worst_case_formulas(self) -> Iterator[Formula]:
        rules = [rule for rule in self.rules if not rule.typical]
        yield from (self.sink_current, self.input_current)
        for term in (*self.inputs.values(), *self.all_figures, *(rule.term for rule in rules)):
            yield from (term.formula, term.when)
        yield from (bound for rule in rules for bound in (rule.min, rule.max) if bound)


@lru_cache(maxsize=16)
def procedure_of(chart: Chart) -> Procedure | None:
    """Compile `chart`'s `design` section, or raise InputError. None if it has no such section."""
    if chart.design is None:
        return None
    return _ProcedureCompiler(chart).compile_procedure(validate(_DesignSchema, chart.design))


class _ProcedureCompiler:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.units = dict(BOARD_VARIABLES)

    def compile_procedure(self, design: _DesignSchema) -> Procedure:
        sink_current = compile_expression(self.chart, design.sink_current, "A")
        inputs = {
            str(name): self.define(name, item.default, item) for name, item in design.inputs.items()
        }
        figures = {
            str(heading): tuple(self.define(name, it.formula, it) for name, it in group.items())
            for heading, group in design.figures.items()
        }
        rules = map_collecting(lambda entry: self.compile_rule(*entry), design.rules.items())
        input_current = self.formula(design.input_current, "A")
        return Procedure(sink_current, inputs, figures, tuple(rules), input_current)

    def define(self, name: Text, text: Text, item: _Documented) -> DesignTerm:
        if name in self.units:
            raise InputError(f"the design already has a '{name}'", name.location, "rename this one")
        term = self.compile_term(name, text, item)
        self.units[str(name)] = term.unit
        return term

    def compile_term(self, name: Text, text: Text, item: _Documented) -> DesignTerm:
        displayed = item if isinstance(item, _Displayed) else _Displayed()
        unit = DISPLAY_UNITS[displayed.show][0] if displayed.show else ANY_TYPE
        formula = self.formula(text, unit)
        if formula.unit is None:
            raise InputError(f"'{name}' is a condition, but must be a quantity", text.location)
        try:
            tidy_unit(formula.unit)
        except InputError:
            message = f"'{name}' is in {formula.unit}, which is no known unit"
            raise InputError(message, text.location, "is a factor missing?") from None
        about = item.about or str(name)
        show = displayed.show or ("%" if text.endswith("%") and not formula.unit else None)
        when = self.formula(displayed.when, None)
        spread = isinstance(item, _FigureSchema) and item.spread
        return DesignTerm(str(name), about, item.citation, formula, when, show, spread)

    def compile_rule(self, name: Text, item: _RuleSchema) -> DesignRule:
        if item.min is None and item.max is None:
            raise InputError(f"the rule '{name}' has no bound", name.location, "give min or max")
        term = self.compile_term(name, item.value, item)
        low, high = (self.formula(t, term.unit) if t else None for t in (item.min, item.max))
        otherwise = compile_text(self.chart, item.otherwise, extra=self.units)
        return DesignRule(term, low, high, item.advice, otherwise, item.typical)

    def formula(self, text: Text, unit: str | None) -> Formula:
        return compile_expression(self.chart, text, unit, extra=self.units)
