"""Expression trees as Python source.

No text of a chart reaches the source, only numbers and slot numbers. The source reads these:
`fixed` (params, parts and readings), `const` (computed from them once), `leaf`, `level`
(comparators), `count`, `pin`, `sense`, `out`, `extra`, and for time `entered` and `memory`.
"""

from collections.abc import Iterable, Mapping, Sequence

from twin.chart.elapsed import CLOCKS, as_excess
from twin.chart.layout import SlotLayout
from twin.expr.arithmetic import TINY
from twin.expr.tree import COMPARISONS, OVER_CHANNELS, Node, Variation

_INFIX = {"any": " or ", "all": " and ", "count": " + ", "sum": " + "}
_FUNCTIONS = {"lowest": "min", "highest": "max", "**": "power"}
_FUNCTIONS |= {"<<": "shift_left", ">>": "shift_right", "&": "bit_and", "|": "bit_or"}


def tuple_of(items: Iterable[str]) -> str:
    """The source of a tuple."""
    return "(" + "".join(f"{item}, " for item in items) + ")"


def in_leaves(slot: int, leaves: Sequence[int], total: int) -> str:
    """The source of "the region in `slot` is in one of these leaves"."""
    first, last = leaves[0], leaves[-1]
    if len(leaves) == total:
        return "True"
    if first == last:
        return f"(leaf[{slot}] == {first})"
    if last - first >= len(leaves):
        return f"(leaf[{slot}] in {{{', '.join(map(str, leaves))}}})"
    if last == total - 1:
        return f"(leaf[{slot}] >= {first})"
    return f"({first} <= leaf[{slot}] <= {last})" if first else f"(leaf[{slot}] <= {last})"


class ExpressionEmitter:
    """Writes expressions. With `constants`, it moves what never changes into that table."""

    def __init__(
        self,
        layout: SlotLayout,
        sense_slots: Mapping[str, int],
        constants: dict[str, int] | None = None,
        extra: Sequence[str] = (),
    ) -> None:
        self.layout, self.chart = layout, layout.chart
        self.sense_slots, self.constants, self.extra = sense_slots, constants, extra
        fixed = (*self.chart.params, *self.chart.parts, *self.chart.readings)
        self.fixed = {name: slot for slot, name in enumerate(fixed)}
        self._is_scheduled = False
        self.inline = self if constants is None else ExpressionEmitter(layout, sense_slots)

    def __call__(self, node: Node, channel: int | None = None) -> str:
        """The source of `node` on a channel."""
        if node.op == "bool":
            return repr(bool(node.number))
        if node.op == "number":
            return f"({float(node.number)!r})"
        if self.constants is not None and node.variation == Variation.CONSTANT:
            return self._constant(self.inline(node, channel))
        return self._operation(node, channel) if node.args else self._leaf(node, channel)

    def duration(self, node: Node, channel: int | None) -> str:
        """The source of a time in whole nanoseconds."""
        if node.variation == Variation.CONSTANT:
            return self._constant(f"nanoseconds({self.inline(node, channel)})")
        return f"nanoseconds({self(node, channel)})"

    def _constant(self, source: str) -> str:
        if self.constants is None:
            return source
        return f"const[{self.constants.setdefault(source, len(self.constants))}]"

    def _leaf(self, node: Node, channel: int | None) -> str:
        name, layout = node.name, self.layout
        offset = channel - 1 if node.per_channel and channel else 0
        match node.op:
            case "param" if node.member:
                return f"({self.chart.params[name].at(node.member)!r})"
            case "param" | "part":
                return f"fixed[{self.fixed[name]}]"
            case "reading":
                choice = self.chart.readings[name].choices.index(node.member)
                return f"(fixed[{self.fixed[name]}] == {choice})"
            case "state":
                total = len(self.chart.regions[name].leaves)
                return in_leaves(
                    layout.regions[name] + offset, layout.spans[name][node.member], total
                )
            case "pin" if self.chart.pins[name].kind != "supply":
                return f"pin[{layout.pins[f'{name}.{node.member}' if node.member else name]}]"
            case "sense" if node.dimension is None:
                return f"(sense[{self.sense_slots[name] + offset}] != 0)"
            case "pin" | "sense":
                return f"sense[{self.sense_slots[name] + offset}]"
            case "counter":
                as_float = "/ 1e9" if self.chart.counters[name].unit else "+ 0.0"
                return f"(count[{layout.counters[name] + offset}] {as_float})"
            case "comparator":
                return f"level[{layout.comparators[name] + offset}]"
            case "output":
                return f"out[{layout.outputs[name]}]" + (f"[{offset}]" if node.per_channel else "")
            case "extra":
                return f"extra[{self.extra.index(name)}]"
        return repr(offset + 1.0)

    def _operation(self, node: Node, channel: int | None) -> str:
        op = node.op
        if op == "at":
            return self(node.args[0], int(node.number))
        if op in CLOCKS:
            slot = self.layout.timer_of(node, channel)
            seconds = f"memory.sample_time({slot})"
            if self._is_scheduled:
                seconds = f"((memory.now - entered[{slot}]) / 1e9)"
            if op == "since":
                return seconds
            return f"({seconds} if {self(node.args[0], channel)} else 0.0)"
        if excess := as_excess(node):
            # With two timers, the deadline that `exceeds` sets holds only until one starts again.
            ops = [each.op for each in excess.margin.walk() if each.op in (*CLOCKS, "sum")]
            self._is_scheduled = len(ops) == 1
            margin, self._is_scheduled = self(excess.margin, channel), False
            test = f"memory.exceeds({margin}, {self(excess.rate, channel)})"
            return f"(not {test})" if excess.negated else test
        if op in OVER_CHANNELS:
            copies = [self(node.args[0], each) for each in self.layout.channels(True)]
            if op == "count":
                copies.append("0.0")  # every number is a float, so none can grow without bound
            if op in _INFIX:
                return f"({_INFIX[op].join(copies)})"
            return f"{_FUNCTIONS[op]}({tuple_of(copies)})"
        args = [self(arg, channel) for arg in node.args]
        match op:
            case "value":
                return args[0]
            case "not" | "neg":
                return f"({'not ' if op == 'not' else '-'}{args[0]})"
            case "if":
                return f"({args[1]} if {args[0]} else {args[2]})"
            case "/":
                return f"({args[0]} / ({args[1]} or {TINY!r}))"
            case "table":
                table = self.chart.tables[node.name]
                lookup = "line_lookup" if table.interpolate else "step_lookup"
                return f"{lookup}({table.rows!r}, {args[0]})"
        if op in COMPARISONS or op in ("+", "-", "*", "and", "or"):
            return f"({f' {op} '.join(args)})"
        return f"{_FUNCTIONS.get(op, op)}({', '.join(args)})"
