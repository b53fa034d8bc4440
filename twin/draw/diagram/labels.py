"""A chart's expressions and transitions as short labels, with real values and units."""

from collections.abc import Sequence

from twin.chart.model import Assignment, Comparator, Transition, Trigger
from twin.draw.diagram.config import ChartConfig
from twin.expr.dimensions import unit_of
from twin.expr.folding import is_known, negated, truth
from twin.expr.tree import COMPARISONS, Expression, Node
from twin.units import format_quantity

_NBSP = "\u00a0"  # a non-breaking space
# Division is ÷, since a slash separates a transition's condition from its action.
_SYMBOLS = {"*": "×", "/": "÷", "-": "−", "**": "^", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FUNCTIONS = {"lowest": "min", "highest": "max"}
_TERNARY, _OR, _AND, _NOT, _COMPARISON, _BITWISE, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(11)
_PRECEDENCE = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_PRECEDENCE |= {"**": _POWER} | dict.fromkeys(COMPARISONS, _COMPARISON)
_PRECEDENCE |= dict.fromkeys(("<<", ">>", "&", "|"), _BITWISE)
_ATTRIBUTES = {
    "clocked": "a clock drives the pin, with edges less than {} apart",
    "steady": "the pin has had no edge for {}",
    "open": "nothing drives the pin",
}
_DEFINED = ("comparator", "value", "table", "counter", "part", "sense", "output")


def quantity(value: float, unit: str, percent: bool = False) -> str:
    """A value with its unit, on one line."""
    text = format_quantity(value * 100, "%") if percent else format_quantity(value, unit)
    return text.replace(" ", _NBSP)


class LabelFormatter:
    """Formats labels. A comparator of at most `max_inline` characters is shown by its definition.

    `mentioned` collects each name that was used, with its section, for `glossary` to explain.
    """

    def __init__(self, config: ChartConfig, max_inline: int = 0) -> None:
        self.config = config
        self._chart = config.chart
        self._max_inline = max_inline
        self.mentioned: dict[str, str] = {}

    def expression(self, expression: Expression) -> str:
        """An expression with its constants folded. Comparators stay as names."""
        return self._text(self.config.fold(expression))

    def setting(self, output: str, expression: Expression) -> str:
        """A state's setting of an output, such as `BOOST on`."""
        self.mentioned[output] = "output"
        node = self.config.fold(expression)
        if node.op == "bool":
            return f"{output}{_NBSP}{self._text(node)}"
        if node.dimension is None:
            return f"{output}{_NBSP}on while {self._text(node)}"
        return f"{output}{_NBSP}={_NBSP if is_known(node) else ' '}{self._text(node)}"

    def actions(self, assignments: Sequence[Assignment]) -> list[str]:
        """Assignments to counters."""
        self.mentioned |= {each.counter: "counter" for each in assignments}
        return [
            f"{each.counter}{_NBSP}:={_NBSP}{self.expression(each.expression)}"
            for each in assignments
        ]

    def can_fire(self, transition: Transition) -> bool:
        """False if the readings and values rule it out."""
        return not transition.guard or truth(self.config.fold(transition.guard)) is not False

    def label(self, transition: Transition) -> str:
        """A transition as `trigger, if guard / actions`."""
        parts = [self._trigger(transition.on)] if transition.on else []
        if transition.after:
            parts.append(f"after {self.expression(transition.after)}")
        if transition.guard and not is_known(guard := self.config.fold(transition.guard)):
            parts.append(f"{'if' + _NBSP if parts else ''}{self._guard(guard, waits=bool(parts))}")
        elif self._is_fallback(transition):
            parts.append("otherwise")
        actions = self.actions(transition.do)
        actions += [f"raise{_NBSP}{event}" for event in transition.raises]
        when = ", ".join(parts) or "at once"
        return f"{when} /{_NBSP}{', '.join(actions)}" if actions else when

    def reason(self, transition: Transition) -> str:
        """A transition's `why`. Values known only at run time appear as ‹name›."""
        return "".join(
            part if isinstance(part, str) else self._placeholder(part)
            for part in transition.why_parts
        )

    def comparator(self, comparator: Comparator) -> str:
        """A comparator's whole definition."""
        text = self._condition(comparator, rising=True)
        if comparator.clears or comparator.clears_for:
            text = f"set by {text}; else cleared by {self._condition(comparator, rising=False)}"
        if comparator.delay:
            text += f", delayed by {self.expression(comparator.delay)}"
        return text

    def glossary(self) -> dict[str, str]:
        """The meaning of each name mentioned so far, and of the names in those meanings."""
        meanings: dict[str, str] = {}
        while pending := [name for name in self.mentioned if name not in meanings]:
            meanings |= {name: self.meaning(self.mentioned[name], name) for name in pending}
        return {name: meanings[name] for name in sorted(meanings, key=str.lower) if meanings[name]}

    def meaning(self, section: str, name: str) -> str:
        """What a name stands for; empty if the chart does not say."""
        chart = self._chart
        match section:
            case "comparator":
                return self.comparator(chart.comparators[name])
            case "value":
                return self.expression(chart.values[name].expression)
            case "table":
                table = chart.tables[name]
                return ", ".join(
                    f"{quantity(key, table.key_unit)}{_NBSP}→{_NBSP}{quantity(value, table.unit)}"
                    for key, value in table.rows
                )
            case "counter":
                counter = chart.counters[name]
                if counter.unit:
                    return counter.about or "holds a time"
                wraps = ", wrapping round" if counter.wraps else ""
                return f"counts from {counter.min} to {counter.max}{wraps}"
            case "part":
                return ", ".join(filter(None, ("on the board", chart.parts[name].about)))
            case "pin":
                pin, _, attribute = name.partition(".")
                timeout = chart.pins[pin].clock_timeout
                return _ATTRIBUTES.get(attribute, "").format(
                    self.expression(timeout) if timeout else "a while"
                )
            case "sense":
                return chart.senses[name].about
        return chart.outputs[name].about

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
        text = "n" if node.op == "channel" else LabelFormatter(self.config)._text(node)
        return text if is_known(node) else f"‹{text}›"

    def _trigger(self, trigger: Trigger) -> str:
        if trigger.name in self._chart.comparators:
            self.mentioned[trigger.name] = "comparator"
        return (
            f"{trigger.name}{_NBSP}{trigger.edge}" if trigger.edge else f"on{_NBSP}{trigger.name}"
        )

    def _condition(self, comparator: Comparator, rising: bool) -> str:
        """The condition that sets a comparator or, if not `rising`, clears it."""
        sets = self.config.fold(comparator.sets)
        clears = self.config.fold(comparator.clears) if comparator.clears else negated(sets)
        held = comparator.sets_for if rising else comparator.clears_for
        text = self._text(sets if rising else clears, _NOT if held else _TERNARY)
        return f"{text} for{_NBSP}{self.expression(held)}" if held else text

    def _guard(self, node: Node, waits: bool) -> str:
        """A guard, with short comparators replaced by their conditions where that is exact."""
        rising = node.op != "not"
        operand = node if rising else node.args[0]
        if operand.op == "comparator":
            comparator = self._chart.comparators[operand.name]
            has_hysteresis = bool(comparator.clears or comparator.clears_for)
            # After a wait, a comparator with hysteresis may be set though its condition is false.
            if self._can_inline(comparator, rising) and not (waits and has_hysteresis):
                self.mentioned |= {comparator.name: "comparator"} if has_hysteresis else {}
                return self._condition(comparator, rising)
        inlined = self._inlined(node)
        short = len(LabelFormatter(self.config)._text(inlined)) <= 1.5 * self._max_inline
        return self._text(inlined if short else node)

    def _can_inline(self, comparator: Comparator, rising: bool) -> bool:
        """Whether its condition is short enough for a label, and contains a number."""
        text = LabelFormatter(self.config)._condition(comparator, rising)
        has_number = any(word[:1].isdigit() for word in text.split())
        return not comparator.delay and has_number and len(text) <= self._max_inline

    def _inlined(self, node: Node) -> Node:
        if node.op == "comparator":
            comparator = self._chart.comparators[node.name]
            plain = len(comparator.expressions) == 1 and comparator.sets.node.op in COMPARISONS
            if plain and self._can_inline(comparator, rising=True):
                return self.config.fold(comparator.sets)
        if node.op == "value":
            return node
        args = tuple(map(self._inlined, node.args))
        return negated(args[0]) if node.op == "not" else node._replace(args=args)

    def _text(self, node: Node, within: int = _TERNARY) -> str:
        text, precedence = self._text_and_precedence(node)
        return f"({text})" if precedence < within else text

    def _text_and_precedence(self, node: Node) -> tuple[str, int]:
        op, args = node.op, node.args
        if op in _DEFINED:
            self.mentioned[node.name] = op
        if op == "pin" and node.member:
            self.mentioned[f"{node.name}.{node.member}"] = op
        if op in _PRECEDENCE:
            return self._infix(node), _PRECEDENCE[op]
        match op:
            case "bool":
                return "on" if node.number else "off", _ATOM
            case "number":
                unit = unit_of(node.dimension) if node.dimension else ""
                text = quantity(node.number, unit, percent=node.name == "%")
                return text, _ATOM if node.number >= 0 else _SIGN
            case "not" if args[0].op == "pin" and not args[0].member:
                return f"{args[0].name}{_NBSP}low", _ATOM
            case "not":
                return f"not{_NBSP}{self._text(args[0], _ATOM)}", _NOT
            case "neg":
                return f"−{self._text(args[0], _SIGN)}", _SIGN
            case "if" if [(a.op, a.number) for a in args[1:]] == [("number", 1), ("number", 0)]:
                # A pin that is read as 1 or 0 goes by its bare name.
                if args[0].op == "pin" and not any(node.dimension or ()):
                    return ".".join(filter(None, (args[0].name, args[0].member))), _ATOM
            case "since":
                return f"time since {self._trigger(Trigger(node.name, node.member))}", _BITWISE
            case "time_in":
                return f"time in {self._text(args[0])}", _BITWISE
            case "at":
                return f"{self._text(args[0], _ATOM)}[{node.number:g}]", _ATOM
            case "pin" if node.dimension is None and not node.member:
                return f"{node.name}{_NBSP}high", _ATOM
        if op == "if":
            test, then, otherwise = (self._text(arg, _OR) for arg in args)
            return f"{then} if {test}, else {otherwise}", _TERNARY
        if args and op != "value":
            name = node.name if op == "table" else _FUNCTIONS.get(op, op)
            return f"{name}({', '.join(self._text(arg, _OR) for arg in args)})", _ATOM
        return ".".join(filter(None, (node.name or op, node.member))), _ATOM

    def _infix(self, node: Node) -> str:
        precedence = _PRECEDENCE[node.op]
        if node.op in ("and", "or"):
            # An `and` inside an `or` is bracketed for clarity, though precedence does not need it.
            terms = (
                self._text(arg, precedence if arg.op == node.op else _NOT) for arg in node.args
            )
            return f" {node.op}{_NBSP}".join(terms)
        left = self._text(
            node.args[0], precedence + (precedence in (_COMPARISON, _BITWISE, _POWER))
        )
        right = self._text(node.args[1], precedence + 1)
        space = _NBSP if len(left + right) < 18 else " "
        return f"{left}{space}{_SYMBOLS.get(node.op, node.op)}{_NBSP}{right}"
