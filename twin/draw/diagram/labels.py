"""A chart's transitions and outputs as short labels."""

from collections.abc import Sequence

from twin.chart.model import Assignment, Comparator, Transition, Trigger
from twin.draw.diagram.conditions import Conditions, Facts
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.terms import condition_key
from twin.draw.diagram.wording import NBSP, ON_OFF, Wording, opposite
from twin.expr.folding import is_known, negated, truth
from twin.expr.tree import Expression, Node


class LabelFormatter:
    """Formats labels: in the chart's own names, or with `max_inline` in the datasheet's terms.

    Comparators then give way to their levels and times, while the condition stays within
    `max_inline` characters. What `facts` settle is left unsaid.
    """

    def __init__(
        self, config: ChartConfig, max_inline: int = 0, facts: Facts | None = None
    ) -> None:
        self.config, self.max_inline = config, max_inline
        self._chart = config.chart
        self.wording = Wording(config.chart, is_spoken=bool(max_inline))
        self._conditions = Conditions(config, max_inline, facts)

    def condition(self, expression: Expression, holds: bool = True) -> str:
        """A condition, or its opposite, as a label."""
        node = self._conditions.simplified(expression)
        return self._guard(node if holds else opposite(node), waits=False)

    def expression(self, expression: Expression) -> str:
        """An expression with its constants folded. Comparators stay as names."""
        return self.wording.text(self.config.fold(expression))

    def setting(self, output: str, expression: Expression) -> str:
        """A state's setting of an output, such as `BOOST on`."""
        node, text = self.config.fold(expression), self.wording.text
        if node.op == "bool":
            return self.switched(output, bool(node.number))
        if node.dimension is None:
            return f"{self.switched(output, True)} while {text(node)}"
        term = self.wording.mention(output, "output")
        return f"{term}{NBSP}={NBSP if is_known(node) else ' '}{text(node)}"

    def switched(self, output: str, on: bool) -> str:
        """An on/off output at one level, such as `FAULT low`."""
        term, phrases = self.wording.mention(output, "output"), self.wording.terms.get(output, ())
        return (phrases[not on] if len(phrases) == 2 else f"{term} {ON_OFF[on]}").replace(" ", NBSP)

    def actions(self, assignments: Sequence[Assignment]) -> list[str]:
        """Assignments to counters."""
        counters = [self.wording.mention(each.counter, "counter") for each in assignments]
        return [
            f"{counter}{NBSP}:={NBSP}{self.expression(each.expression)}"
            for counter, each in zip(counters, assignments, strict=True)
        ]

    def can_fire(self, transition: Transition) -> bool:
        """False if the readings and values rule it out."""
        return not transition.guard or truth(self.config.fold(transition.guard)) is not False

    def label(self, transition: Transition) -> str:
        """A transition as `trigger, if guard / actions`."""
        actions = self.actions(transition.do)
        actions += [f"raise{NBSP}{self.wording.mention(e, 'event')}" for e in transition.raises]
        when = self.cause(transition)
        return f"{when} /{NBSP}{', '.join(actions)}" if actions else when

    def cause(self, transition: Transition, *, by_term: bool = False) -> str:
        """A transition as `trigger, if guard`. With `by_term`, a guard that has a term is that."""
        parts = [self._trigger(transition.on)] if transition.on else []
        if transition.after:
            parts.append(f"after {self.expression(transition.after)}")
        if transition.guard and not is_known(
            guard := self._conditions.simplified(transition.guard)
        ):
            key = condition_key(transition.guard.text)
            if by_term and " " in key and key in self.wording.terms:
                text = self.wording.mention(key, "condition")
            else:
                text = self._guard(guard, waits=bool(parts))
            parts.append(f"if{NBSP}{text}" if parts else text)
        elif self._is_fallback(transition):
            parts.append("otherwise")
        return ", ".join(parts) or "at once"

    def reason(self, transition: Transition) -> str:
        """A transition's `why`. Values known only at run time appear as ‹name›."""
        return "".join(
            part if isinstance(part, str) else self._placeholder(part)
            for part in transition.why_parts
        )

    def comparator(self, comparator: Comparator) -> str:
        """A comparator's whole definition."""
        conditions = self._conditions
        sets = conditions.of_comparator(comparator, rising=True)
        text = self.wording.text(conditions.spelt_out(sets, waits=True, room=2))
        if comparator.clears or comparator.clears_for:
            clearing = self.wording.text(conditions.of_comparator(comparator, rising=False))
            form = "from {} until {}" if conditions.facts else "set by {}; else cleared by {}"
            text = form.format(text, clearing)
        if comparator.delay:
            text += f", delayed by {self.expression(comparator.delay)}"
        return text

    def _is_fallback(self, transition: Transition) -> bool:
        """Whether an earlier, guarded transition has the same trigger and delay."""
        siblings = self._chart.regions[transition.region].by_name[transition.state].transitions
        return any(
            self.can_fire(other)
            and (other.on, str(other.after)) == (transition.on, str(transition.after))
            for other in siblings[: siblings.index(transition)]
        )

    def _placeholder(self, expression: Expression) -> str:
        node = self.config.fold(expression)
        text = "n" if node.op == "channel" else Wording(self._chart, False).text(node)
        return text if is_known(node) else f"‹{text}›"

    def _trigger(self, trigger: Trigger) -> str:
        if not trigger.edge:
            return f"on{NBSP}{self.wording.mention(trigger.name, 'event')}"
        if trigger.name in self._chart.comparators:
            node = Node("comparator", name=trigger.name)
            level = node if trigger.edge == "rises" else negated(node)
            is_spelt_out = self._conditions.spelt_out(level, waits=False) != level
            if is_spelt_out or trigger.name in self.wording.terms:
                return f"on{NBSP}{self._guard(level, waits=False)}"
        return self.wording.edge(trigger.name, trigger.edge)

    def _guard(self, node: Node, waits: bool) -> str:
        operand = node.args[0] if node.op == "not" else node
        # Of a comparator with hysteresis a label gives one side, so the glossary gives both.
        has_hysteresis = operand.op == "comparator" and self._chart.comparators[operand.name].clears
        if has_hysteresis and not self._conditions.facts:
            self.wording.mention(operand.name, "comparator")
        return self.wording.text(self._conditions.spelt_out(node, waits))
