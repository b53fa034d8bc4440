"""An expression as text, with real values and units."""

from twin.chart.model import Chart
from twin.draw.diagram.terms import terms_of
from twin.expr.dimensions import unit_of
from twin.expr.folding import negated
from twin.expr.tree import COMPARISONS, Node
from twin.units import format_quantity

NBSP = "\u00a0"  # a non-breaking space
ON_OFF = {True: "on", False: "off"}

# Division is ÷, since a slash separates a transition's condition from its action.
_SYMBOLS = {"*": "×", "/": "÷", "-": "−", "**": "^", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FUNCTIONS = {"lowest": "min", "highest": "max"}
_TERNARY, _OR, _AND, _NOT, _COMPARISON, _BITWISE, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(11)
_PRECEDENCE = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_PRECEDENCE |= {"**": _POWER} | dict.fromkeys(COMPARISONS, _COMPARISON)
_PRECEDENCE |= dict.fromkeys(("<<", ">>", "&", "|"), _BITWISE)
_DEFINED = ("comparator", "value", "table", "counter", "part", "sense", "output", "channel")
_MAX_UNBROKEN = 14  # characters of a phrase that stay on one line
_QUANTIFIERS = {"any": "any", "all": "every"}


def quantity(value: float, unit: str, percent: bool = False) -> str:
    """A value with its unit, on one line."""
    text = format_quantity(value * 100, "%") if percent else format_quantity(value, unit)
    return text.replace(" ", NBSP)


def opposite(node: Node) -> Node:
    """The opposite condition, with the `not` moved inside `and` and `or`."""
    if node.op in ("and", "or"):
        return Node("or" if node.op == "and" else "and", tuple(map(opposite, node.args)))
    return negated(node)


class Wording:
    """Writes nodes in the chart's own names or, if `is_spoken`, in the datasheet's terms.

    For the glossary, `mentioned` collects each name used, with its section, and `said` each phrase.
    """

    def __init__(self, chart: Chart, is_spoken: bool) -> None:
        self._chart, self._is_spoken = chart, is_spoken
        self.terms = terms_of(chart) if is_spoken else {}
        self.mentioned: dict[str, str] = {}
        self.said: set[str] = set()

    def absorb(self, other: "Wording") -> None:
        """Take on the names that another has used, for one glossary."""
        self.mentioned |= other.mentioned
        self.said |= other.said

    def term(self, name: str) -> str:
        """What labels call a name."""
        return self.terms.get(name, (name,))[0]

    def mention(self, name: str, section: str) -> str:
        """A name's term, which the glossary is then to explain."""
        self.mentioned[name] = section
        return self.term(name)

    def edge(self, name: str, edge: str) -> str:
        """The moment at which a pin or a comparator `rises` or `falls`."""
        if name in self._chart.comparators:
            node = Node("comparator", name=name)
            if name in self.terms:
                return self.text(node if edge == "rises" else negated(node), _NOT)
            self.mentioned[name] = node.op
        return f"{name}{NBSP}{edge}"

    def text(self, node: Node, within: int = _TERNARY) -> str:
        """The node as text, in brackets if it binds less tightly than `within`."""
        text, precedence = self._text_and_precedence(node)
        return f"({text})" if precedence < within else text

    def _text_and_precedence(self, node: Node) -> tuple[str, int]:
        op, args = node.op, node.args
        if op in _DEFINED:
            self.mentioned[node.name or op] = op
        if self._is_spoken and (spoken := self._spoken(node)):
            return spoken
        if op == "pin" and node.member:
            self.mentioned[f"{node.name}.{node.member}"] = op
        if op in _PRECEDENCE:
            return self._infix(node), _PRECEDENCE[op]
        match op:
            case "bool":
                return ON_OFF[bool(node.number)], _ATOM
            case "for" if args[0].op in ("and", "or"):
                return f"{self.text(args[0])}, for{NBSP}{self.text(args[1])}", _TERNARY
            case "for":
                return f"{self.text(args[0], _NOT)} for{NBSP}{self.text(args[1])}", _TERNARY
            case "number":
                unit = unit_of(node.dimension) if node.dimension else ""
                text = quantity(node.number, unit, percent=node.name == "%")
                return text, _ATOM if node.number >= 0 else _SIGN
            case "not" if args[0].op == "pin" and not args[0].member:
                return f"{args[0].name}{NBSP}low", _ATOM
            case "not":
                return f"not{NBSP}{self.text(args[0], _ATOM)}", _NOT
            case "neg":
                return f"−{self.text(args[0], _SIGN)}", _SIGN
            case "if" if [(a.op, a.number) for a in args[1:]] == [("number", 1), ("number", 0)]:
                # A pin that is read as 1 or 0 goes by its bare name.
                if args[0].op == "pin" and not any(node.dimension or ()):
                    return ".".join(filter(None, (args[0].name, args[0].member))), _ATOM
            case "since":
                return f"time since {self.edge(node.name, node.member)}", _BITWISE
            case "time_in":
                return f"time in {self.text(args[0])}", _BITWISE
            case "at":
                return f"{self.text(args[0], _ATOM)}[{node.number:g}]", _ATOM
            case "pin" if node.dimension is None and not node.member:
                return f"{node.name}{NBSP}high", _ATOM
        if op == "if":
            test, then, otherwise = (self.text(arg, _OR) for arg in args)
            return f"{then} if {test}, else {otherwise}", _TERNARY
        if args and op != "value":
            name = self.term(node.name) if op == "table" else _FUNCTIONS.get(op, op)
            return f"{name}({', '.join(self.text(arg, _OR) for arg in args)})", _ATOM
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
            subject = word if is_level else f"{word}{NBSP}channel"
            return f"{subject}{NBSP}{self.text(inner.args[0], _NOT)}", _NOT
        if inner.op == "pin" and inner.member:
            self.mentioned[name] = "pin"
            return f"{inner.name}{NBSP}{f'not{NBSP}' * is_negated}{inner.member}", _ATOM
        if inner.op == "state":
            self.mentioned[name] = "state"
        phrases = self.terms.get(name, ()) if inner.op in (*_DEFINED, "state") else ()
        if len(phrases) <= is_negated or inner.op == "table":
            return None
        self.mentioned[name] = inner.op
        phrase = phrases[is_negated]
        self.said.update((phrases[0], phrase))
        joined = [_PRECEDENCE[word] for word in ("and", "or") if f" {word} " in phrase]
        text = phrase.replace(" ", NBSP) if len(phrase) <= _MAX_UNBROKEN else phrase
        return text, _TERNARY if joined[1:] else min(joined, default=_ATOM)

    def _spread(self, node: Node) -> Node:
        is_neither = node.op == "not" and node.args[0].op in ("and", "or")
        return opposite(node.args[0]) if is_neither and self._is_spoken else node

    def _infix(self, node: Node) -> str:
        precedence = _PRECEDENCE[node.op]
        if node.op in ("and", "or"):
            # An `and` inside an `or` is bracketed for clarity, though precedence does not need it.
            parts = map(self._text_and_precedence, node.args)
            terms = (
                text if own == precedence or own >= _NOT else f"({text})" for text, own in parts
            )
            return f" {node.op}{NBSP}".join(terms)
        left = self.text(node.args[0], precedence + (precedence in (_COMPARISON, _BITWISE, _POWER)))
        right = self.text(node.args[1], precedence + 1)
        space = NBSP if len(left + right) < 18 else " "
        return f"{left}{space}{_SYMBOLS.get(node.op, node.op)}{NBSP}{right}"
