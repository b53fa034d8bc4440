"""Rewrite a condition for a reader: without what is known, and with its comparators' levels."""

from collections.abc import Callable, Iterator

from twin.chart.model import Comparator
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.terms import terms_of
from twin.draw.diagram.wording import Wording, opposite
from twin.expr.folding import fold, is_known
from twin.expr.tree import COMPARISONS, Expression, Node

Facts = Callable[[Node], bool | None]
"""The value of a state or a comparator, where the reader knows it already."""

_SHARE_WITH_A_TERM = 0.6  # of `max_inline`: a comparator that has a term gives way to it sooner


class Conditions:
    """A condition is spelt out while it stays within `max_inline` characters."""

    def __init__(self, config: ChartConfig, max_inline: int, facts: Facts | None) -> None:
        self.config, self._chart = config, config.chart
        self._max_inline, self.facts = max_inline, facts
        self._terms = terms_of(config.chart) if max_inline else {}

    def simplified(self, expression: Expression) -> Node:
        """The folded expression, without what `facts` settle, unless that would leave nothing."""
        node = self.config.fold(expression)
        shorter = fold(node, self.facts) if self.facts else node
        return node if is_known(shorter) else shorter

    def of_comparator(self, comparator: Comparator, rising: bool) -> Node:
        """The condition that sets a comparator or, if not `rising`, clears it."""
        written = comparator.sets if rising else comparator.clears
        node = self.simplified(written) if written else opposite(self.simplified(comparator.sets))
        held = comparator.sets_for if rising else comparator.clears_for
        return Node("for", (node, self.config.fold(held))) if held else node

    def spelt_out(self, node: Node, waits: bool, room: float = 1) -> Node:
        """The condition with comparators spelt out, one at a time, for as long as it fits.

        It `waits` if something else, such as a timer, decides when it is read.
        """
        if not self._max_inline:
            return node
        scratch = Wording(self._chart, is_spoken=True)
        options = self._inlinings(node, is_awaited=not waits, is_whole=not waits)
        has_term = (node.args[0] if node.op == "not" else node).name in self._terms
        limit = self._max_inline * (_SHARE_WITH_A_TERM if has_term else room)
        longer = next((each for each in options if len(scratch.text(each)) <= limit), None)
        return node if longer is None else self.spelt_out(longer, waits or node.op != "or", room)

    def _inlinings(self, node: Node, is_awaited: bool, is_whole: bool) -> Iterator[Node]:
        """Each way to replace one comparator by a condition that has a number and means the same.

        Hysteresis, and the filter of one that is false, can be told only by the edge that a guard
        or one of its alternatives awaits. In a part of a guard, one with a term reads better by it.
        """
        rising = node.op != "not"
        operand = node if rising else node.args[0]
        if operand.op == "comparator":
            comparator = self._chart.comparators[operand.name]
            has_memory = comparator.clears or comparator.clears_for
            is_exact = is_awaited or not (has_memory or (comparator.sets_for and not rising))
            condition = self.of_comparator(comparator, rising)
            ops = {each.op for each in condition.walk(into_values=False)}
            is_named = operand.name in self._terms and not is_whole
            if is_exact and ops & {"number", *COMPARISONS} and not (comparator.delay or is_named):
                yield condition
        elif node.op != "value":
            for n, arg in enumerate(node.args):
                for other in self._inlinings(arg, is_awaited and node.op == "or", is_whole=False):
                    yield node._replace(args=(*node.args[:n], other, *node.args[n + 1 :]))
