"""A chart's expressions and transitions as short labels, with real values and units."""

from collections.abc import Callable, Iterator, Sequence

from twin.chart.model import Assignment, Comparator, Transition, Trigger, Value
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.model import TextRow
from twin.draw.diagram.terms import COMMON_MEANINGS, terms_of
from twin.expr.dimensions import unit_of
from twin.expr.folding import fold, is_known, negated, truth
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
    "volts": "the pin's voltage",
    "frequency": "the frequency of the clock on the pin",
    "duty": "the share of the time for which the clock on the pin is high",
}
_DEFINED = ("comparator", "value", "table", "counter", "part", "sense", "output", "channel")
_PLAIN = (".volts", ".frequency", ".duty", ".open")  # attributes of a pin that explain themselves
_MAX_FORMULA = 40
_SHARE_WITH_A_TERM = 0.6  # of `max_inline`: a comparator that has a term gives way to it sooner
_ON_OFF = {True: "on", False: "off"}
_QUANTIFIERS = {"any": "any", "all": "every"}


def quantity(value: float, unit: str, percent: bool = False) -> str:
    """A value with its unit, on one line."""
    text = format_quantity(value * 100, "%") if percent else format_quantity(value, unit)
    return text.replace(" ", _NBSP)


def _no_facts(node: Node) -> bool | None:
    return None


def opposite(node: Node) -> Node:
    """The opposite condition, with the `not` moved inside `and` and `or`."""
    if node.op in ("and", "or"):
        return Node("or" if node.op == "and" else "and", tuple(map(opposite, node.args)))
    return negated(node)


class LabelFormatter:
    """Formats labels: in the chart's own names, or with `max_inline` in the datasheet's terms.

    Comparators then give way to their levels and times, while the condition stays within
    `max_inline` characters. `facts` gives the value of a state or a comparator, where the reader
    knows it already. `mentioned` collects each name used, with its section, for `glossary`.
    """

    def __init__(
        self,
        config: ChartConfig,
        max_inline: int = 0,
        facts: Callable[[Node], bool | None] = _no_facts,
    ) -> None:
        self.config = config
        self._chart = config.chart
        self._max_inline, self._facts = max_inline, facts
        self._terms = terms_of(config.chart) if max_inline else {}
        self.mentioned: dict[str, str] = {}
        self._said: set[str] = set()
        self._is_brief = False

    def absorb(self, other: "LabelFormatter") -> None:
        """Take on the names that another formatter has used, for one glossary."""
        self.mentioned |= other.mentioned
        self._said |= other._said

    def term(self, name: str) -> str:
        """What labels call a name."""
        return self._terms.get(name, (name,))[0]

    def condition(self, expression: Expression, holds: bool = True) -> str:
        """A condition, or its opposite, as a label."""
        node = self._simplified(expression)
        return self._guard(node if holds else opposite(node), waits=False)

    def expression(self, expression: Expression) -> str:
        """An expression with its constants folded. Comparators stay as names."""
        return self._text(self.config.fold(expression))

    def setting(self, output: str, expression: Expression) -> str:
        """A state's setting of an output, such as `BOOST on`."""
        self.mentioned[output] = "output"
        node = self.config.fold(expression)
        if node.op == "bool":
            return self.switched(output, bool(node.number))
        if node.dimension is None:
            return f"{self.switched(output, True)} while {self._text(node)}"
        return f"{self.term(output)}{_NBSP}={_NBSP if is_known(node) else ' '}{self._text(node)}"

    def switched(self, output: str, on: bool) -> str:
        """An on/off output at one level, such as `FAULT low`."""
        self.mentioned[output] = "output"
        phrases = self._terms.get(output, ())
        text = phrases[not on] if len(phrases) == 2 else f"{self.term(output)} {_ON_OFF[on]}"
        return text.replace(" ", _NBSP)

    def actions(self, assignments: Sequence[Assignment]) -> list[str]:
        """Assignments to counters."""
        self.mentioned |= {each.counter: "counter" for each in assignments}
        return [
            f"{self.term(each.counter)}{_NBSP}:={_NBSP}{self.expression(each.expression)}"
            for each in assignments
        ]

    def can_fire(self, transition: Transition) -> bool:
        """False if the readings and values rule it out."""
        return not transition.guard or truth(self.config.fold(transition.guard)) is not False

    def label(self, transition: Transition) -> str:
        """A transition as `trigger, if guard / actions`."""
        actions = self.actions(transition.do)
        self.mentioned |= dict.fromkeys(transition.raises, "event")
        actions += [f"raise{_NBSP}{self.term(event)}" for event in transition.raises]
        when = self.cause(transition)
        return f"{when} /{_NBSP}{', '.join(actions)}" if actions else when

    def cause(self, transition: Transition) -> str:
        """A transition as `trigger, if guard`."""
        parts = [self._trigger(transition.on)] if transition.on else []
        if transition.after:
            parts.append(f"after {self.expression(transition.after)}")
        if transition.guard and not is_known(guard := self._simplified(transition.guard)):
            parts.append(f"{'if' + _NBSP if parts else ''}{self._guard(guard, waits=bool(parts))}")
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
        sets = self._condition(comparator, rising=True)
        text = self._text(self._inlined(sets, waits=True, room=2))
        if comparator.clears or comparator.clears_for:
            clearing = self._text(self._condition(comparator, rising=False))
            is_band = self._facts is not _no_facts
            form = "from {} until {}" if is_band else "set by {}; else cleared by {}"
            text = form.format(text, clearing)
        if comparator.delay:
            text += f", delayed by {self.expression(comparator.delay)}"
        return text

    def glossary(self) -> dict[str, str]:
        """The meaning of each name mentioned so far, and of the names in those meanings."""
        meanings: dict[str, str] = {}
        while pending := [name for name in self.mentioned if name not in meanings]:
            meanings |= {name: self.meaning(self.mentioned[name], name) for name in pending}
        return {name: meanings[name] for name in sorted(meanings, key=str.lower) if meanings[name]}

    def definitions(self, *, with_names: bool) -> list[TextRow]:
        """The glossary by term. `with_names` adds each term's name in the chart.

        Without it, the states and outputs whose terms say all there is to say are left out,
        and a long formula gives way to its place in the datasheet.
        """
        rows, self._is_brief = [], not with_names
        for name, meaning in self.glossary().items():
            phrases, section = self._terms.get(name, ()), self.mentioned[name]
            term = name.replace(".", " ") if section == "pin" else name
            said = [each for each in phrases if each in self._said]
            said = said[:1] if [each.replace("not ", "") for each in said[1:]] == said[:1] else said
            term = f"{said[0]} (else {said[1]})" if said[1:] else "".join(said) or self.term(term)
            if with_names and phrases and section != "state":
                rows.append(TextRow(f"{meaning} [{name}]", term=term))
            elif with_names or not (
                name.endswith(_PLAIN) or (phrases and section in ("state", "output"))
            ):
                rows.append(TextRow(meaning, term=term))
        return sorted(rows, key=lambda row: row.term.lower())

    def meaning(self, section: str, name: str) -> str:
        """What a name stands for; empty if the chart does not say."""
        chart = self._chart
        match section:
            case "comparator":
                return self.comparator(chart.comparators[name])
            case "value":
                return self._formula(chart.values[name])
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
                about = f"{counter.about}; " if counter.about and self._max_inline else ""
                return f"{about}counts from {counter.min} to {counter.max}{wraps}"
            case "part":
                return chart.parts[name].about or "a part on the board"
            case "pin":
                pin, _, attribute = name.partition(".")
                timeout = chart.pins[pin].clock_timeout
                return _ATTRIBUTES.get(attribute, "").format(
                    self.expression(timeout) if timeout else "a while"
                )
            case "state":
                region, _, state = name.partition(".")
                about = chart.regions[region].by_name[state].about
                return f"the region {region} is in the state {state}{about and f' ({about})'}"
            case "event":
                raising = [each for each in chart.transitions.values() if name in each.raises]
                places = dict.fromkeys(f"{each.state} in {each.region}" for each in raising)
                return f"an event, raised on leaving {' or '.join(places)}"
            case "channel":
                return "the LED pin's number"
            case "sense":
                about = chart.senses[name].about
                return about or COMMON_MEANINGS.get(name, "measured in the circuit")
        return chart.outputs[name].about or COMMON_MEANINGS.get(name, "an output of the chart")

    def _formula(self, value: Value) -> str:
        """A value's definition or, where space is short and it has a term, its source."""
        text = LabelFormatter(self.config, self._max_inline).expression(value.expression)
        if (
            self._is_brief
            and value.name in self._terms
            and value.source
            and len(text) > _MAX_FORMULA
        ):
            return f"see {value.source}"
        return self.expression(value.expression)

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
        if not trigger.edge:
            self.mentioned[trigger.name] = "event"
            return f"on{_NBSP}{self.term(trigger.name)}"
        if trigger.name in self._chart.comparators:
            node = Node("comparator", name=trigger.name)
            level = node if trigger.edge == "rises" else negated(node)
            if trigger.name in self._terms or self._inlined(level, waits=False) != level:
                return f"on{_NBSP}{self._guard(level, waits=False)}"
            self.mentioned[trigger.name] = "comparator"
        return f"{trigger.name}{_NBSP}{trigger.edge}"

    def _simplified(self, expression: Expression) -> Node:
        """The folded expression, without what `facts` settle, unless that would leave nothing."""
        node = self.config.fold(expression)
        shorter = fold(node, self._facts)
        return node if is_known(shorter) else shorter

    def _condition(self, comparator: Comparator, rising: bool) -> Node:
        """The condition that sets a comparator or, if not `rising`, clears it."""
        written = comparator.sets if rising else comparator.clears
        node = self._simplified(written) if written else opposite(self._simplified(comparator.sets))
        held = comparator.sets_for if rising else comparator.clears_for
        return Node("for", (node, self.config.fold(held))) if held else node

    def _guard(self, node: Node, waits: bool) -> str:
        inlined = self._inlined(node, waits)
        operand = node.args[0] if node.op == "not" else node
        # Of a comparator with hysteresis a label gives one side, so the glossary gives both.
        has_hysteresis = operand.op == "comparator" and self._chart.comparators[operand.name].clears
        if has_hysteresis and self._facts is _no_facts:
            self.mentioned[operand.name] = "comparator"
        return self._text(inlined)

    def _inlined(self, node: Node, waits: bool, room: float = 1) -> Node:
        """The condition with comparators spelt out, one at a time, for as long as it fits."""
        scratch = LabelFormatter(self.config, self._max_inline)
        options = self._inlinings(node, is_whole=not waits) if self._max_inline else iter(())
        has_term = (node.args[0] if node.op == "not" else node).name in self._terms
        limit = self._max_inline * (_SHARE_WITH_A_TERM if has_term else room)
        fitting = (each for each in options if len(scratch._text(each)) <= limit)
        longer = next(fitting, None)
        return node if longer is None else self._inlined(longer, waits=True, room=room)

    def _inlinings(self, node: Node, is_whole: bool) -> Iterator[Node]:
        """Each way to replace one comparator by a condition that has a number and means the same.

        Hysteresis, and the filter of one that is false, can be told only by the edge that a whole
        guard waits for. In a part of a guard, one that has a term reads better by that.
        """
        rising = node.op != "not"
        operand = node if rising else node.args[0]
        if operand.op == "comparator":
            comparator = self._chart.comparators[operand.name]
            has_memory = comparator.clears or comparator.clears_for
            is_exact = is_whole or not (has_memory or (comparator.sets_for and not rising))
            condition = self._condition(comparator, rising)
            has_number = any(each.op == "number" for each in condition.walk(into_values=False))
            compares = any(each.op in COMPARISONS for each in condition.walk(into_values=False))
            is_named = operand.name in self._terms and not is_whole
            if is_exact and (has_number or compares) and not (comparator.delay or is_named):
                yield condition
        elif node.op != "value":
            for n, arg in enumerate(node.args):
                for other in self._inlinings(arg, is_whole=False):
                    yield node._replace(args=(*node.args[:n], other, *node.args[n + 1 :]))

    def _text(self, node: Node, within: int = _TERNARY) -> str:
        text, precedence = self._text_and_precedence(node)
        return f"({text})" if precedence < within else text

    def _text_and_precedence(self, node: Node) -> tuple[str, int]:
        op, args = node.op, node.args
        if op in _DEFINED:
            self.mentioned[node.name or op] = op
        if self._max_inline and (spoken := self._spoken(node)):
            return spoken
        if op == "pin" and node.member:
            self.mentioned[f"{node.name}.{node.member}"] = op
        if op in _PRECEDENCE:
            return self._infix(node), _PRECEDENCE[op]
        match op:
            case "bool":
                return _ON_OFF[bool(node.number)], _ATOM
            case "for" if args[0].op in ("and", "or"):
                return f"{self._text(args[0])}, for{_NBSP}{self._text(args[1])}", _TERNARY
            case "for":
                return f"{self._text(args[0], _NOT)} for{_NBSP}{self._text(args[1])}", _TERNARY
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
            name = self.term(node.name) if op == "table" else _FUNCTIONS.get(op, op)
            return f"{name}({', '.join(self._text(arg, _OR) for arg in args)})", _ATOM
        return ".".join(filter(None, (node.name or op, node.member))), _ATOM

    def _spoken(self, node: Node) -> tuple[str, int] | None:
        """A name as its term, and `any` and `all` as words; None for any other node."""
        is_negated = node.op == "not"
        inner = node.args[0] if is_negated else node
        name = ".".join(filter(None, (inner.name, inner.member)))
        if (spread := self._spread(node)) is not node:
            return self._text_and_precedence(spread)
        if inner.op in _QUANTIFIERS:
            word = _QUANTIFIERS[inner.op]
            word = word if not is_negated else "no" if inner.op == "any" else f"not {word}"
            is_level = inner.args[0].op in COMPARISONS and inner.args[0].args[0].op == "sense"
            subject = word if is_level else f"{word}{_NBSP}channel"
            return f"{subject}{_NBSP}{self._text(inner.args[0], _NOT)}", _NOT
        if inner.op == "pin" and inner.member:
            self.mentioned[name] = "pin"
            return f"{inner.name}{_NBSP}{f'not{_NBSP}' * is_negated}{inner.member}", _ATOM
        if inner.op == "state":
            self.mentioned[name] = "state"
        phrases = self._terms.get(name, ()) if inner.op in (*_DEFINED, "state") else ()
        if len(phrases) <= is_negated or inner.op == "table":
            return None
        self.mentioned[name] = inner.op
        phrase = phrases[is_negated]
        self._said.update((phrases[0], phrase))
        return phrase, _TERNARY if " or " in phrase else _AND if " and " in phrase else _ATOM

    def _spread(self, node: Node) -> Node:
        is_neither = node.op == "not" and node.args[0].op in ("and", "or")
        return opposite(node.args[0]) if is_neither and self._max_inline else node

    def _infix(self, node: Node) -> str:
        precedence = _PRECEDENCE[node.op]
        if node.op in ("and", "or"):
            # An `and` inside an `or` is bracketed for clarity, though precedence does not need it.
            spread = (self._spread(arg) for arg in node.args)
            terms = (self._text(arg, precedence if arg.op == node.op else _NOT) for arg in spread)
            return f" {node.op}{_NBSP}".join(terms)
        left = self._text(
            node.args[0], precedence + (precedence in (_COMPARISON, _BITWISE, _POWER))
        )
        right = self._text(node.args[1], precedence + 1)
        space = _NBSP if len(left + right) < 18 else " "
        return f"{left}{space}{_SYMBOLS.get(node.op, node.op)}{_NBSP}{right}"
