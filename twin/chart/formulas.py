"""Expressions that other sections evaluate in a chart's scope: limits and design rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from twin.chart.changes import fill_in
from twin.chart.entries import check_context, split_text
from twin.chart.model import Chart
from twin.chart.python.program import CompiledChart, RunningChart
from twin.documents import locate
from twin.errors import Location
from twin.expr.checker import ANY_TYPE
from twin.expr.tree import Expression, Variation

BoundFormula = Callable[..., Any]
"""Called as `f(channel=None, senses=None, extra=None)`.

`channel` counts from 1; without it, a per-channel expression gives a tuple. `senses` defaults to
those last given to `step`. `extra` maps the extra names to their values.
"""


@dataclass(frozen=True)
class Formula:
    """A checked expression that any runner of its chart can evaluate."""

    expression: Expression

    @property
    def unit(self) -> str | None:
        """Its unit, or None for a condition."""
        return self.expression.unit

    @property
    def per_channel(self) -> bool:
        """Whether it differs by channel."""
        return self.expression.node.per_channel

    def bind(self, runner: RunningChart) -> BoundFormula:
        """A fast function that reads the runner as it is at each call."""
        return CompiledChart.of(runner.chart).bind_expression(self.expression, runner)


@dataclass(frozen=True)
class TextFormula:
    """A checked text with {expressions} in it."""

    parts: tuple[str | Expression, ...]

    def bind(self, runner: RunningChart) -> BoundFormula:
        """A function that gives the text with the runner's present values."""
        shown = [Formula(part).bind(runner) for part in self.parts if isinstance(part, Expression)]

        def text(*args: Any, **named: Any) -> str:
            return fill_in(self.parts, [value(*args, **named) for value in shown])

        return text


def compile_expression(
    chart: Chart,
    text: str,
    unit: str | None = ANY_TYPE,
    *,
    location: Location | None = None,
    per_channel: bool = False,
    extra: Mapping[str, str | None] | None = None,
    up_to: Variation = Variation.CONTINUOUS,
) -> Formula:
    """Check an expression over `chart`'s names. `.bind(runner)` on the result gives a function.

    `unit` is the SI unit required, or None for a condition; by default either will do. Errors point
    at `location`. With `per_channel` it may differ by channel. `extra` gives the units of further
    names, whose values the caller supplies. `up_to` limits how it may vary in time.
    """
    scope = CompiledChart.of(chart).scope.with_extra(extra or {})
    expression = scope.check(text, unit, location or locate(text))
    check_context(expression, up_to, per_channel)
    return Formula(expression)


def compile_text(
    chart: Chart,
    text: str,
    *,
    location: Location | None = None,
    per_channel: bool = False,
    extra: Mapping[str, str | None] | None = None,
) -> TextFormula:
    """Check a text with {expressions} in it. The arguments are as for `compile_expression`."""
    where = location or locate(text)
    check = partial(compile_expression, chart, location=where, per_channel=per_channel, extra=extra)
    pieces = enumerate(split_text(text))
    return TextFormula(
        tuple(check(piece).expression if n % 2 else str(piece) for n, piece in pieces)
    )
