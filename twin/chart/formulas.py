"""Further expressions in a chart's scope, for limits, design rules and invariants."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from twin.chart.changes import fill_in
from twin.chart.emit import Emitter, tuple_of
from twin.chart.entries import check_context, split_text
from twin.chart.model import Chart
from twin.chart.program import Program, define
from twin.documents import locate
from twin.errors import Location
from twin.expr.checker import ANY_TYPE, check_expression
from twin.expr.tree import Expression, Variation

if TYPE_CHECKING:
    from twin.chart.runner import Runner

Bound = Callable[..., Any]
"""Called as `f(channel=None, senses=None, extra=None)`.

`channel` counts from 1; without it, a per-channel expression gives a tuple. `senses` defaults to
those last given to `step`. `extra` maps the extra names to their values.
"""

_TEMPLATE = """\
def bind(fixed, memory, names):
    leaf, level, count, pin = memory.leaf, memory.level, memory.count, memory.pin
    def formula(channel=None, senses=None, extra=None):
        sense, out = senses or memory.senses, memory.outputs
        if names: extra = [extra[name] for name in names]
        {body}
    return formula
"""


@dataclass(frozen=True)
class Formula:
    """A checked expression that any runner of its chart can work out."""

    expression: Expression

    @property
    def unit(self) -> str | None:
        """Its unit, or None for a condition."""
        return self.expression.unit

    @property
    def per_channel(self) -> bool:
        """Whether it differs by channel."""
        return self.expression.node.per_channel

    def bind(self, runner: Runner) -> Bound:
        """A fast function that reads the runner as it is at each call."""
        program, names = Program.of(runner.chart), self.expression.names("extra")
        key = self.expression.node, tuple(runner.sense_slots.values())
        if key not in program.functions:
            emit = Emitter(program.layout, runner.sense_slots, extra=names)
            channels = program.layout.channels(self.per_channel)
            copies = [emit(self.expression.node, channel) for channel in channels]
            body = f"return {copies[0]}"
            if self.per_channel:
                body = f"each = {tuple_of(copies)}; return each[channel - 1] if channel else each"
            program.functions[key] = define(_TEMPLATE.format(body=body), "bind", runner.chart)
        bound: Bound = program.functions[key](runner.fixed, runner.memory, names)
        return bound


@dataclass(frozen=True)
class Wording:
    """A checked text with {expressions} in it."""

    parts: tuple[str | Expression, ...]

    def bind(self, runner: Runner) -> Bound:
        """A function that gives the text with the values of the moment."""
        shown = [Formula(part).bind(runner) for part in self.parts if isinstance(part, Expression)]

        def wording(*args: Any, **named: Any) -> str:
            return fill_in(self.parts, [value(*args, **named) for value in shown])

        return wording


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
    """Check `text` as a quantity in `unit`, as a condition (None), or as whichever it is.

    `extra` gives the units of further names, whose values the caller supplies.
    """
    scope = Program.of(chart).scope.with_extra(extra or {})
    expression = check_expression(text, scope, unit, location or locate(text))
    check_context(expression, up_to, per_channel)
    return Formula(expression)


def compile_text(
    chart: Chart,
    text: str,
    *,
    location: Location | None = None,
    per_channel: bool = False,
    extra: Mapping[str, str | None] | None = None,
) -> Wording:
    """Check a text in the style of a transition's `why`."""
    where = location or locate(text)

    def checked(piece: str) -> Expression:
        formula = compile_expression(
            chart, piece, location=where, per_channel=per_channel, extra=extra
        )
        return formula.expression

    pieces = enumerate(split_text(text))
    return Wording(tuple(checked(piece) if n % 2 else str(piece) for n, piece in pieces))
