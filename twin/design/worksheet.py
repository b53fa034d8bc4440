"""One chip's design procedure, worked out for one board."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from twin.chart import Runner
from twin.chart.formulas import Formula
from twin.design.procedure import SCALES, Procedure, Rule, Term
from twin.design.requirements import Requirements
from twin.units import format_quantity

Facts = Callable[[float], dict[str, float]]
"""What the board supplies, given the current in each sink."""

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Figure:
    """A result with the fitted parts and, if the board names targets, with those."""

    heading: str
    term: Term
    fitted: float | None
    targeted: float | None

    def as_json(self) -> dict[str, Any]:
        term = self.term
        named = {"name": term.name, "about": term.about, "source": term.source, "unit": term.unit}
        return named | {"fitted": self.fitted, "targeted": self.targeted}


@dataclass(frozen=True)
class Finding:
    """A rule's verdict: `status` is pass, warn or fail."""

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

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "show"}


@dataclass(frozen=True)
class Worksheet:
    """`chips` are the labels of the chips that it holds for."""

    chips: tuple[str, ...]
    figures: tuple[Figure, ...]
    findings: tuple[Finding, ...]


def shown(value: float, unit: str, show: str | None) -> str:
    """A figure as it is printed."""
    return f"{value / SCALES[show][1]:.4g} {show}" if show else format_quantity(value, unit)


def work_out(procedure: Procedure, runner: Runner, facts: Facts, needs: Requirements) -> Worksheet:
    """The figures, and the rules' verdicts on the fitted parts."""
    fitted = _Column(procedure, runner, facts, needs.inputs, {})
    aimed = _Column(procedure, runner, facts, needs.inputs, needs.targets)
    figures = [
        Figure(heading, term, fitted.result(term), aimed.result(term) if needs.targets else None)
        for heading, group in procedure.figures.items()
        for term in group
    ]
    return Worksheet(
        chips=(runner.label,),
        figures=tuple(f for f in figures if f.fitted is not None or f.targeted is not None),
        findings=tuple(fitted.judge(rule) for rule in procedure.rules if fitted.applies(rule.term)),
    )


class _Column:
    """Every name's value. A target stands in for the formula of its figure."""

    def __init__(
        self,
        procedure: Procedure,
        runner: Runner,
        facts: Facts,
        inputs: Mapping[str, float],
        targets: Mapping[str, float],
    ) -> None:
        self.runner = runner
        self.names: dict[str, Any] = {}
        current = targets.get("I_LED", self.value(procedure.sink_current))
        self.names = {**facts(current), "I_LED": current, "targeted": bool(targets)}
        given = {**inputs, **targets}
        for term in (*procedure.inputs.values(), *procedure.all_figures):
            self.names[term.name] = given.get(term.name, self.value(term.formula))

    def value(self, formula: Formula) -> float:
        return float(formula.bind(self.runner)(extra=self.names))

    def applies(self, term: Term) -> bool:
        return bool(self.value(term.when))

    def result(self, term: Term) -> float | None:
        return self.names[term.name] if self.applies(term) else None

    def judge(self, rule: Rule) -> Finding:
        term, value = rule.term, self.value(rule.term.formula)
        low, high = (None if bound is None else self.value(bound) for bound in (rule.min, rule.max))
        slack = _ROUNDING * abs(value)
        kept = (low is None or value >= low - slack) and (high is None or value <= high + slack)
        status = "pass" if kept else "warn" if rule.advice else "fail"
        message = "" if kept else rule.otherwise.bind(self.runner)(extra=self.names)
        return Finding(
            term.name,
            term.about,
            term.source,
            term.unit,
            term.show,
            value,
            low,
            high,
            status,
            message,
        )
