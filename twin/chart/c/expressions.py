"""Expression trees as C. The source reads `chip`, and `ch`, which is a channel counted from 0."""

from collections.abc import Iterable, Iterator
from functools import reduce

from twin.chart.c.names import CNames
from twin.chart.c.text import notes, number
from twin.chart.elapsed import as_excess
from twin.expr.tree import COMPARISONS, OVER_CHANNELS, Node, Variation

# How tightly the source of an expression binds.
_CHOICE, _LOGIC, _COMPARISON, _SUM, _PRODUCT, _UNARY, _ATOM = range(7)
_INFIX = {"+": _SUM, "-": _SUM, "*": _PRODUCT}
_GATHERED = {"any": "or", "all": "and", "count": "+", "sum": "+", "lowest": "min", "highest": "max"}
_FUNCTIONS = {
    "abs": "fabs",
    "**": "twin_power",
    "/": "twin_divide",
    "&": "twin_and",
    "|": "twin_or",
}
_FUNCTIONS |= {"<<": "twin_shift_left", ">>": "twin_shift_right"}
_STRUCTS = {"sense": "seen", "output": "out"}
_COPIES = {"seen": "in", "was": "comparator"}  # structs that have the type of another

Source = tuple[str, int]


def c_type(unit: object) -> str:
    """The type of a quantity, or of a condition if `unit` is None."""
    return "bool" if unit is None else "double"


class CExpressions:
    """Writes expressions, and keeps the definitions of the values and tables that they use.

    `constants` are the values that `init` works out, and `functions` the rest. Each comes after
    those that it reads.
    """

    def __init__(self, names: CNames) -> None:
        self.names, self.chart = names, names.layout.chart
        self.constants: dict[str, tuple[str, str]] = {}
        self.functions: dict[str, list[str]] = {}

    def __call__(self, node: Node, channel: str = "ch") -> str:
        return self._source(node, channel)[0]

    def operand(self, node: Node, channel: str = "ch") -> str:
        """The source, ready to stand beside && or ||."""
        return _within(self._source(node, channel), _COMPARISON)

    def duration(self, node: Node) -> str:
        """The source of a time in whole nanoseconds."""
        return f"twin_nanoseconds({self(node)})"

    def field(self, struct: str, name: str, per_channel: bool = False, channel: str = "ch") -> str:
        """A member of one of the chip's structs."""
        member = self.names.member(_COPIES.get(struct, struct), name)
        return f"chip->{struct}.{member}" + (f"[{channel}]" if per_channel else "")

    def is_in(self, region: str, state: str, channel: str = "ch") -> str:
        """The condition that a state is active."""
        leaf = self.field("state", region, self.chart.regions[region].per_channel, channel)
        return self.names.is_in(region, state, leaf)

    def entry_time(self, region: str, state: str, channel: str = "ch") -> str:
        """When a timed state was entered."""
        timers = self.field("entered", region, self.chart.regions[region].per_channel, channel)
        return f"{timers}.{self.names.member(f'entered.{region}', state)}"

    def edge_time(self, since: Node, channel: str = "ch") -> str:
        """When the edge that a `since` node counts from last came."""
        return self.field("edge", f"{since.name}_{since.member}", since.per_channel, channel)

    def has_edge(self, signal: str, edge: str, channel: str = "ch") -> str:
        """The condition that a comparator or a pin rises, or falls, in this microstep."""
        sign = ">" if edge == "rises" else "<"
        if signal not in self.chart.comparators:
            return f"{self.field('pin', signal)}.high {sign} {self.field('pin', signal)}.was_high"
        where = signal, self.chart.comparators[signal].per_channel, channel
        return f"{self.field('comparator', *where)} {sign} {self.field('was', *where)}"

    def each_channel(self, per_channel: bool, body: Iterable[str]) -> Iterator[str]:
        """The lines, in a loop over the channels if they need one."""
        if per_channel:
            yield f"for (int ch = 0; ch < {self.names.channels}; ch++) {{"
        yield from body
        if per_channel:
            yield "}"

    def _source(self, node: Node, channel: str) -> Source:
        op = node.op
        if op == "at":
            return self._source(node.args[0], str(int(node.number) - 1))
        if op == "value":
            # A rate of change keeps the name of the value that it was derived from.
            if node.args[0] != self.chart.values[node.name].expression.node:
                return self._source(node.args[0], channel)
            return self._value(node, channel), _ATOM
        if op == "since":
            return f"twin_since(&chip->time, {self.edge_time(node, channel)})", _ATOM
        if op == "time_in":
            entered = self.entry_time(node.name, node.args[0].member, channel)
            active = self(node.args[0], channel)
            return f"{active} ? twin_since(&chip->time, {entered}) : 0.0", _CHOICE
        if excess := as_excess(node):
            margin, rate = self(excess.margin, channel), self(excess.rate, channel)
            return f"{'!' * excess.negated}twin_exceeds(&chip->time, {margin}, {rate})", _UNARY
        if op in OVER_CHANNELS:
            copies = [self._source(node.args[0], str(n)) for n in range(self.chart.channels)]
            if op == "count":
                return f"(double)({_operation('+', copies)[0]})", _UNARY
            return _operation(_GATHERED[op], copies)
        if not node.args:
            return self._leaf(node, channel)
        args = [self._source(arg, channel) for arg in node.args]
        if op == "table":
            return self._lookup(node.name, args[0][0]), _ATOM
        if op == "/" and node.args[1].op == "number" and node.args[1].number:
            return f"{_within(args[0], _PRODUCT)} / {_within(args[1], _ATOM)}", _PRODUCT
        return _operation(op, args)

    def _leaf(self, node: Node, channel: str) -> Source:
        op, name, member = node.op, node.name, node.member
        match op:
            case "bool":
                return "true" if node.number else "false", _ATOM
            case "number":
                return _literal(node.number)
            case "param" if member:
                return _literal(self.chart.params[name].at(member))
            case "reading":
                choice = self.names.constant("reading", name, member)
                return f"{self.field(op, name)} == {choice}", _COMPARISON
            case "state":
                source = self.is_in(name, member, channel)
                return source, _ATOM if source.endswith(")") else _COMPARISON
            case "pin" if self.chart.pins[name].kind == "supply":
                return self.field("seen", name), _ATOM
            case "pin":
                level = "high" if self.chart.pins[name].kind == "logic" else "volts"
                return f"{self.field(op, name)}.{member or level}", _ATOM
            case "counter":
                count = f"(double){self.field(op, name, node.per_channel, channel)}"
                is_time = self.chart.counters[name].unit
                return (f"{count} / 1e9", _PRODUCT) if is_time else (count, _UNARY)
            case "channel":
                return f"({channel} + 1.0)", _ATOM
            case "param" | "part" | "comparator" | "sense" | "output":
                return self.field(_STRUCTS.get(op, op), name, node.per_channel, channel), _ATOM
        raise NotImplementedError(f"the C back end has no '{op}'")

    def _value(self, node: Node, channel: str) -> str:
        name, (body,) = node.name, node.args
        if node.variation == Variation.CONSTANT and not node.per_channel:
            if name not in self.constants:
                self.constants[name] = c_type(node.dimension), self(body)
            return self.field("value", name)
        function = self.names.private("value", name)
        if function not in self.functions:
            arguments = f"{self.names.prefix}_chip *chip" + ", int ch" * node.per_channel
            result = self(body)
            self.functions[function] = [
                notes(self.chart.values[name]),
                f"static {c_type(node.dimension)} {function}({arguments})",
                *function_body([f"return {result};"], "chip", *["ch"] * node.per_channel),
            ]
        return f"{function}(chip, {channel})" if node.per_channel else f"{function}(chip)"

    def _lookup(self, name: str, key: str) -> str:
        table, rows = self.chart.tables[name], self.names.private("table", name)
        self.functions[rows] = [
            notes(table),
            f"static const double {rows}[][2] = {{",
            *(f"{{{number(x)}, {number(y)}}}," for x, y in table.rows),
            "};",
            "",
        ]
        lookup = "twin_line_lookup" if table.interpolate else "twin_step_lookup"
        return f"{lookup}({rows}, {len(table.rows)}, {key})"


def function_body(lines: Iterable[str], *arguments: str) -> list[str]:
    """The lines in braces. An argument that they never read is cast to void, against warnings."""
    body = [line for line in lines if line]
    code = " ".join(line for line in body if not line.startswith("/*"))
    words = set("".join(c if c.isalnum() or c in "_." else " " for c in code).split())
    return ["{", *(f"(void){name};" for name in arguments if name not in words), *body, "}", ""]


def _literal(value: float) -> Source:
    text = number(value)
    return text, _UNARY if text.startswith("-") else _ATOM


def _within(source: Source, binding: int) -> str:
    text, own = source
    return text if own >= binding else f"({text})"


def _operation(op: str, args: list[Source]) -> Source:
    if op in ("not", "neg"):
        return ("!" if op == "not" else "-") + _within(args[0], _ATOM), _UNARY
    if op == "if":
        return "{} ? {} : {}".format(*(_within(arg, _LOGIC) for arg in args)), _CHOICE
    if op in ("and", "or"):
        sign = " && " if op == "and" else " || "
        return sign.join(_within(arg, _COMPARISON) for arg in args), _LOGIC
    if op in COMPARISONS:
        sides = (_within(arg, _ATOM if arg[0].startswith("!") else _SUM) for arg in args)
        return f" {op} ".join(sides), _COMPARISON
    if op in _INFIX:
        # Floating-point sums and products depend on their order, so the right side keeps its own.
        rest = (_within(arg, _INFIX[op] + 1) for arg in args[1:])
        return f" {op} ".join((_within(args[0], _INFIX[op]), *rest)), _INFIX[op]
    texts = [text for text, _ in args]
    if op in ("min", "max"):
        return reduce(lambda a, b: f"twin_{op}({a}, {b})", texts), _ATOM if args[1:] else args[0][1]
    return f"{_FUNCTIONS.get(op, f'twin_{op}')}({', '.join(texts)})", _ATOM
