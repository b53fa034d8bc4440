"""The record of one transition taken."""

from collections.abc import Sequence
from typing import NamedTuple

from twin.chart.model import Transition
from twin.expr.tree import Expression
from twin.units import format_quantity


def fill_in(parts: Sequence[str | Expression], values: Sequence[float]) -> str:
    """A text with the value of each of its expressions, in order, written into it."""
    remaining = iter(values)
    return "".join(p if isinstance(p, str) else _show(p, next(remaining)) for p in parts)


def _show(expression: Expression, value: float) -> str:
    if expression.unit is None:
        return "true" if value else "false"
    node = expression.node
    if node.percent or (node.op, node.member) == ("pin", "duty"):
        return format_quantity(value * 100, "%")
    if not expression.unit and abs(value) < 1e15 and value == int(value):
        return str(int(value))
    return format_quantity(value, expression.unit)


class Change(NamedTuple):
    """At `time_ns`, a region went from the leaf state `source` to `target`, which may be the same.

    `channel` counts from 1, and is None for a region with one copy. `chip` is the chip's label.
    """

    time_ns: int
    region: str
    channel: int | None
    source: str
    target: str
    transition: Transition
    values: tuple[float, ...]  # of the expressions in the transition's why
    chip: str = ""

    @property
    def why(self) -> str:
        """The transition's `why` with its values filled in, or else its condition."""
        return fill_in(self.transition.why_parts, self.values) or self.transition.label

    @property
    def instance(self) -> str:
        """The region's key in `Runner.states`, such as `string2`."""
        return f"{self.region}{self.channel or ''}"
