"""One chip's design procedure, evaluated for one board."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from twin.chart import Runner
from twin.chart.formulas import Formula
from twin.design.procedure import DesignRule, DesignTerm, Procedure
from twin.design.requirements import Requirements

BoardVariables = Callable[[float], dict[str, float]]
"""Gives the board's variables, from the current in each sink in amperes."""

_ROUNDING_ERROR = 1e-9  # relative; a value this close to its bound passes
_MAX_SAG_ROUNDS = 200
_SAG_RESOLUTION = 1e-5  # volts


@dataclass(frozen=True)
class TermResult:
    """A figure's value with the fitted parts, and with the targets. None if it does not apply."""

    heading: str
    term: DesignTerm
    fitted: float | None
    targeted: float | None

    def as_json(self) -> dict[str, Any]:
        term = self.term
        named = {"name": term.name, "about": term.about, "source": term.source, "unit": term.unit}
        return named | {"fitted": self.fitted, "targeted": self.targeted}


@dataclass(frozen=True)
class RuleResult:
    """A design rule's value and bounds, in `unit`. `status` is pass, warn or fail."""

    name: str
    about: str
    source: str
    unit: str
    show: str | None
    value: float
    min: float | None
    max: float | None
    status: str
    message: str

    @property
    def margins(self) -> tuple[float, float]:
        """How far the value is above `min` and under `max`; infinite where there is no bound."""
        above = math.inf if self.min is None else self.value - self.min
        return above, math.inf if self.max is None else self.max - self.value

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "show"}


@dataclass(frozen=True)
class ChipCalculation:
    """The figures and the rule results that the chips labelled in `chips` have in common."""

    chips: tuple[str, ...]
    figures: tuple[TermResult, ...]
    findings: tuple[RuleResult, ...]


def sink_current(procedure: Procedure, runner: Runner) -> float:
    """The full current of one sink in amperes, with the chip's pins and senses as they are."""
    return float(procedure.sink_current.bind(runner)())


def calculate(
    procedure: Procedure, runner: Runner, variables_at: BoardVariables, required: Requirements
) -> ChipCalculation:
    """Evaluate the figures, and check the rules against the fitted parts."""
    fitted = _Evaluator(procedure, runner, variables_at, required.inputs, {})
    ideal = None
    if required.targets:
        ideal = _Evaluator(procedure, runner, variables_at, required.inputs, required.targets)
    figures = [
        TermResult(heading, term, fitted.result(term), ideal.result(term) if ideal else None)
        for heading, group in procedure.figures.items()
        for term in group
    ]
    return ChipCalculation(
        chips=(runner.label,),
        figures=tuple(f for f in figures if f.fitted is not None or f.targeted is not None),
        findings=tuple(fitted.check(rule) for rule in procedure.rules if fitted.applies(rule.term)),
    )


class _Evaluator:
    """Evaluates the terms in order. A target replaces the formula of its figure."""

    def __init__(
        self,
        procedure: Procedure,
        runner: Runner,
        variables_at: BoardVariables,
        inputs: Mapping[str, float],
        targets: Mapping[str, float],
    ) -> None:
        self.runner = runner
        current = targets.get("I_LED", sink_current(procedure, runner))
        self.variables: dict[str, Any] = {**variables_at(current), "source_current": 0.0}
        self.variables |= {"I_LED": current, "targeted": bool(targets)}
        given = {**inputs, **targets}
        # Each sag of the supply asks for more current, which sags it further.
        for _ in range(_MAX_SAG_ROUNDS):
            for term in (*procedure.inputs.values(), *procedure.all_figures):
                self.variables[term.name] = given.get(term.name, self.value(term.formula))
            if not self._sag(self.value(procedure.input_current)):
                break

    def _sag(self, current: float) -> bool:
        """Lower `supply_min` by the source's drop, and say whether it moved.

        It stops at half the source's voltage, under which a source gives less power, not more.
        """
        known = self.variables
        source, before = known["source_min"], known["supply_min"]
        known["source_current"] = current
        known["supply_min"] = max(source - known["source_resistance"] * current, source / 2)
        return bool(abs(known["supply_min"] - before) > _SAG_RESOLUTION)

    def value(self, formula: Formula) -> float:
        return float(formula.bind(self.runner)(extra=self.variables))

    def applies(self, term: DesignTerm) -> bool:
        return bool(self.value(term.when))

    def result(self, term: DesignTerm) -> float | None:
        return self.variables[term.name] if self.applies(term) else None

    def check(self, rule: DesignRule) -> RuleResult:
        term, value = rule.term, self.value(rule.term.formula)
        low, high = (None if bound is None else self.value(bound) for bound in (rule.min, rule.max))
        slack = _ROUNDING_ERROR * abs(value)
        passed = (low is None or value >= low - slack) and (high is None or value <= high + slack)
        status = "pass" if passed else "warn" if rule.advice else "fail"
        message = "" if passed else rule.otherwise.bind(self.runner)(extra=self.variables)
        description = (term.name, term.about, term.source, term.unit, term.show)
        return RuleResult(*description, value, low, high, status, message)
