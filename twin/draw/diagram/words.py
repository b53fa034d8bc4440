"""Say a chart's expressions and transitions in short words, with real values and units."""

from __future__ import annotations

from collections.abc import Sequence

from twin.chart.model import Assignment, Comparator, Transition, Trigger
from twin.draw.diagram.folding import Subject, fold, is_known, negated, truth
from twin.expr.dimensions import unit_of
from twin.expr.tree import COMPARISONS, Expression, Node
from twin.units import format_quantity

_GLUE = "\u00a0"  # a space at which no line breaks
# A slash already parts a transition's condition from its action.
_SIGNS = {"*": "×", "/": "÷", "-": "−", "**": "^", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FUNCTIONS = {"lowest": "min", "highest": "max"}
_CHOICE, _OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(10)
_RANKS = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_RANKS |= {"**": _POWER} | dict.fromkeys(COMPARISONS, _COMPARISON)
_ATTRIBUTES = {
    "clocked": "a clock drives the pin, with edges less than {} apart",
    "steady": "the pin has had no edge for {}",
    "open": "nothing drives the pin",
}
_DEFINED = ("comparator", "value", "table", "counter", "part", "sense", "output")


def quantity(value: float, unit: str, percent: bool = False) -> str:
    """A value with its unit, on one line."""
    text = format_quantity(value * 100, "%") if percent else format_quantity(value, unit)
    return text.replace(" ", _GLUE)


class Wording:
    """Words for one subject. A comparator of at most `room` letters is spelt out where it is read.

    `mentioned` collects the names that were used, for `glossary` to explain.
    """

    def __init__(self, subject: Subject, room: int = 0) -> None:
        self.subject = subject
        self._chart = subject.chart
        self._room = room
        self.mentioned: dict[str, str] = {}

    def say(self, expression: Expression) -> str:
        """An expression, with its comparators by name."""
        return self._text(fold(expression.node, self.subject))

    def setting(self, output: str, expression: Expression) -> str:
        """What a state does to an output."""
        self.mentioned[output] = "output"
        node = fold(expression.node, self.subject)
        if node.op == "bool":
            return f"{output}{_GLUE}{self._text(node)}"
        if node.dimension is None:
            return f"{output}{_GLUE}on while {self._text(node)}"
        return f"{output}{_GLUE}={_GLUE if is_known(node) else ' '}{self._text(node)}"

    def actions(self, assignments: Sequence[Assignment]) -> list[str]:
        """Changes of counters."""
        self.mentioned |= {each.counter: "counter" for each in assignments}
        return [
            f"{each.counter}{_GLUE}:={_GLUE}{self.say(each.expression)}" for each in assignments
        ]

    def can_fire(self, transition: Transition) -> bool:
        """False if the readings and values rule it out."""
        return not transition.guard or truth(fold(transition.guard.node, self.subject)) is not False

    def label(self, transition: Transition) -> str:
        """When a transition is taken, then `/` and what it does."""
        parts = [self._trigger(transition.on)] if transition.on else []
        if transition.after:
            parts.append(f"after {self.say(transition.after)}")
        if transition.guard and not is_known(guard := fold(transition.guard.node, self.subject)):
            parts.append(f"{'if' + _GLUE if parts else ''}{self._guard(guard, waits=bool(parts))}")
        elif self._is_fallback(transition):
            parts.append("otherwise")
        actions = self.actions(transition.do)
        actions += [f"raise{_GLUE}{event}" for event in transition.raises]
        when = ", ".join(parts) or "at once"
        return f"{when} /{_GLUE}{', '.join(actions)}" if actions else when

    def reason(self, transition: Transition) -> str:
        """Its `why`, with what is only known during a run by name."""
        return "".join(
            part if isinstance(part, str) else self._filled(part) for part in transition.why_parts
        )

    def comparator(self, comparator: Comparator) -> str:
        """A comparator's whole definition."""
        text = self._edge(comparator, rising=True)
        if comparator.clears or comparator.clears_for:
            text = f"set by {text}; else cleared by {self._edge(comparator, rising=False)}"
        return f"{text}, delayed by {self.say(comparator.delay)}" if comparator.delay else text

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
                return self.say(chart.values[name].expression)
            case "table":
                table = chart.tables[name]
                return ", ".join(
                    f"{quantity(key, table.key_unit)}{_GLUE}→{_GLUE}{quantity(value, table.unit)}"
                    for key, value in table.rows
                )
            case "counter":
                counter = chart.counters[name]
                wraps = ", wrapping round" if counter.wraps else ""
                return f"counts from {counter.min} to {counter.max}{wraps}"
            case "part":
                return ", ".join(filter(None, ("on the board", chart.parts[name].about)))
            case "pin":
                pin, _, attribute = name.partition(".")
                timeout = chart.pins[pin].clock_timeout
                return _ATTRIBUTES.get(attribute, "").format(
                    self.say(timeout) if timeout else "a while"
                )
            case "sense":
                return chart.senses[name].about
        return chart.outputs[name].about

    def _is_fallback(self, transition: Transition) -> bool:
        """Whether a transition before it waits for the same thing, with a guard."""
        siblings = self._chart.regions[transition.region].by_name[transition.state].transitions
        return any(
            self.can_fire(other)
            and (other.on, str(other.after)) == (transition.on, str(transition.after))
            for other in siblings[: siblings.index(transition)]
        )

    def _filled(self, expression: Expression) -> str:
        node = fold(expression.node, self.subject)
        text = "n" if node.op == "channel" else Wording(self.subject)._text(node)
        return text if is_known(node) else f"‹{text}›"

    def _trigger(self, trigger: Trigger) -> str:
        if trigger.name in self._chart.comparators:
            self.mentioned[trigger.name] = "comparator"
        return (
            f"{trigger.name}{_GLUE}{trigger.edge}" if trigger.edge else f"on{_GLUE}{trigger.name}"
        )

    def _edge(self, comparator: Comparator, rising: bool) -> str:
        """What sets a comparator, or what clears it."""
        sets = fold(comparator.sets.node, self.subject)
        clears = fold(comparator.clears.node, self.subject) if comparator.clears else negated(sets)
        held = comparator.sets_for if rising else comparator.clears_for
        text = self._text(sets if rising else clears, _NOT if held else _CHOICE)
        return f"{text} for{_GLUE}{self.say(held)}" if held else text

    def _guard(self, node: Node, waits: bool) -> str:
        """A guard that is one comparator reads as what moves it; others only if that is exact."""
        core = node.args[0] if node.op == "not" else node
        if core.op == "comparator":
            found = self._chart.comparators[core.name]
            remembers = bool(found.clears or found.clears_for)
            # After a wait, what set a comparator with a memory may be long gone.
            if self._fits(found, rising=core is node) and not (waits and remembers):
                self.mentioned |= {found.name: "comparator"} if remembers else {}
                return self._edge(found, rising=core is node)
        spelt = self._spelt(node)
        short = len(Wording(self.subject)._text(spelt)) <= 1.5 * self._room
        return self._text(spelt if short else node)

    def _fits(self, comparator: Comparator, rising: bool) -> bool:
        """Whether spelling it out is short, and shows a number."""
        text = Wording(self.subject)._edge(comparator, rising)
        has_number = any(word[:1].isdigit() for word in text.split())
        return not comparator.delay and has_number and len(text) <= self._room

    def _spelt(self, node: Node) -> Node:
        if node.op == "comparator":
            found = self._chart.comparators[node.name]
            plain = len(found.expressions) == 1 and found.sets.node.op in COMPARISONS
            if plain and self._fits(found, rising=True):
                return fold(found.sets.node, self.subject)
        if node.op == "value":
            return node
        args = tuple(map(self._spelt, node.args))
        return negated(args[0]) if node.op == "not" else node._replace(args=args)

    def _text(self, node: Node, within: int = _CHOICE) -> str:
        text, rank = self._ranked(node)
        return f"({text})" if rank < within else text

    def _ranked(self, node: Node) -> tuple[str, int]:
        op, args = node.op, node.args
        if op in _DEFINED:
            self.mentioned[node.name] = op
        if op == "pin" and node.member:
            self.mentioned[f"{node.name}.{node.member}"] = op
        if op in _RANKS:
            return self._infix(node), _RANKS[op]
        match op:
            case "bool":
                return "on" if node.number else "off", _ATOM
            case "number":
                unit = unit_of(node.dimension) if node.dimension else ""
                return quantity(
                    node.number, unit, node.name == "%"
                ), _ATOM if node.number >= 0 else _SIGN
            case "not" if args[0].op == "pin" and not args[0].member:
                return f"{args[0].name}{_GLUE}low", _ATOM
            case "not":
                return f"not{_GLUE}{self._text(args[0], _ATOM)}", _NOT
            case "neg":
                return f"−{self._text(args[0], _SIGN)}", _SIGN
            case "if" if [(arg.op, arg.number) for arg in args[1:]] == [
                ("number", 1),
                ("number", 0),
            ]:
                if args[0].op == "pin" and not any(node.dimension or ()):
                    return ".".join(filter(None, (args[0].name, args[0].member))), _ATOM
            case "at":
                return f"{self._text(args[0], _ATOM)}[{node.number:g}]", _ATOM
            case "pin" if node.dimension is None and not node.member:
                return f"{node.name}{_GLUE}high", _ATOM
        if op == "if":
            test, then, otherwise = (self._text(arg, _OR) for arg in args)
            return f"{then} if {test}, else {otherwise}", _CHOICE
        if args and op != "value":
            name = node.name if op == "table" else _FUNCTIONS.get(op, op)
            return f"{name}({', '.join(self._text(arg, _OR) for arg in args)})", _ATOM
        return ".".join(filter(None, (node.name or op, node.member))), _ATOM

    def _infix(self, node: Node) -> str:
        rank = _RANKS[node.op]
        if node.op in ("and", "or"):
            # Brackets around an `and` in an `or` are not needed, but spare the reader the rule.
            terms = (self._text(arg, rank if arg.op == node.op else _NOT) for arg in node.args)
            return f" {node.op}{_GLUE}".join(terms)
        left = self._text(node.args[0], rank + (rank in (_COMPARISON, _POWER)))
        right = self._text(node.args[1], rank + 1)
        space = _GLUE if len(left + right) < 18 else " "
        return f"{left}{space}{_SIGNS.get(node.op, node.op)}{_GLUE}{right}"
