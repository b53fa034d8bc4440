"""The names that a chart's expressions may use."""

import ast
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from twin.chart import model
from twin.chart.elapsed import CLOCKS
from twin.errors import InputError, Location
from twin.expr.checker import ANY_TYPE, CONSTANTS, FUNCTIONS, Checker, require_arity
from twin.expr.dimensions import PLAIN, SECONDS, dimension_of, unit_of
from twin.expr.syntax import Syntax, parse
from twin.expr.tree import STEPPED, Expression, Node, Variation
from twin.names import as_declared, suggest

_ATTRIBUTE_UNITS = {"volts": "V", "frequency": "Hz", "duty": ""}


class AlreadyReportedError(Exception):
    """An expression uses something whose definition has already been refused."""


def leaf(
    op: str,
    name: str,
    unit: str | None,
    variation: Variation = Variation.STEPPED,
    per_channel: bool = False,
    member: str = "",
) -> Node:
    """The node that reads one named thing."""
    dimension = None if unit is None else dimension_of(unit)
    return Node(op, (), name, member, 0.0, dimension, variation, per_channel)


def has_edges(node: Node) -> bool:
    """Whether the node is a comparator or a logic pin."""
    is_level = node.op == "pin" and node.dimension is None and not node.member
    return is_level or node.op == "comparator"


@dataclass
class Scope:
    """Names and their types. A value may be `pending`, to be checked when first used."""

    channels: int = 1
    nodes: dict[str, Node] = field(default_factory=dict)
    readings: dict[str, model.Reading] = field(default_factory=dict)
    tables: dict[str, model.Table] = field(default_factory=dict)
    pins: dict[str, model.Pin] = field(default_factory=dict)
    states: dict[str, dict[str, Node]] = field(default_factory=dict)
    pending: dict[str, Callable[[], None]] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, chart: model.Chart) -> Self:
        """A finished chart's scope."""
        scope = cls(chart.channels)
        sections = (chart.readings, chart.params, chart.parts, chart.pins, chart.senses)
        rest = (chart.values, chart.tables, chart.counters, chart.comparators, chart.outputs)
        for section in (*sections, *rest):
            for element in section.values():
                scope.add(element)
        for region in chart.regions.values():
            scope.add_region(region.name, list(region.by_name), region.per_channel)
        return scope

    def check(
        self, text: str, unit: str | None = ANY_TYPE, location: Location | None = None
    ) -> Expression:
        """Check `text` as a quantity in `unit`, or as a condition if that is None."""
        try:
            node = _ChartChecker(parse(str(text)), self).check_as(unit, text)
        except InputError as error:
            raise error.at(location) from None
        found = None if node.dimension is None else unit_of(node.dimension)
        return Expression(str(text), node, found if unit == ANY_TYPE else unit, location)

    def with_extra(self, units: Mapping[str, str | None]) -> Self:
        """This scope and some further names, which hide the chart's."""
        extra = {name: leaf("extra", name, u, Variation.CONTINUOUS) for name, u in units.items()}
        return replace(self, nodes=self.nodes | extra) if extra else self

    def add(self, item: object) -> None:
        """Make an element of the chart known."""
        match item:
            case model.Reading():
                self.readings[item.name] = item
            case model.Table():
                self.tables[item.name] = item
            case model.Param() | model.Part():
                op = "param" if isinstance(item, model.Param) else "part"
                node = leaf(op, item.name, item.unit, Variation.CONSTANT)
                node = node._replace(percent=isinstance(item, model.Param) and item.percent)
                for name in (item.name, *item.aliases):
                    self.nodes.setdefault(name, node)
            case model.Pin():
                self.pins[item.name] = item
                variation = Variation.CONTINUOUS if item.kind == "supply" else Variation.STEPPED
                unit = None if item.kind == "logic" else "V"
                self.nodes[item.name] = leaf("pin", item.name, unit, variation)
                if item.pulled_low_by:  # the chip sees the line, its own pull included
                    self.add_signal("comparator", item.line, None, False)
                    self.nodes[item.name] = self.nodes[item.line]
            case model.Sense():
                stepped = item.stepped or item.unit is None
                variation = Variation.STEPPED if stepped else Variation.CONTINUOUS
                node = leaf("sense", item.name, item.unit, variation, item.per_channel)
                self.nodes[item.name] = node
            case model.Value():
                node = item.expression.node
                self.nodes[item.name] = node._replace(
                    op="value", args=(node,), name=item.name, member="", depth=node.depth + 1
                )
            case model.Counter():
                self.add_signal("counter", item.name, item.unit, item.per_channel)
            case model.Comparator():
                self.add_signal("comparator", item.name, None, item.per_channel)
            case model.Output():
                self.add_signal("output", item.name, item.unit, item.per_channel)

    def add_signal(self, op: str, name: str, unit: str | None, per_channel: bool) -> None:
        """Make a counter, comparator or output known ahead of its definition."""
        self.nodes[name] = leaf(op, name, unit, per_channel=per_channel)

    def add_region(self, name: str, states: list[str], per_channel: bool) -> None:
        """Make `name.state` known for each state."""
        self.states[name] = {
            state: leaf("state", name, None, per_channel=per_channel, member=state)
            for state in states
        }

    def lookup(self, name: str) -> Node:
        """The node for a bare name."""
        if name not in self.nodes and name.lower() not in ("true", "false", "channel"):
            name = as_declared(name, {*self.nodes, *self.pending, *self.broken})
        if name in self.pending:
            self.pending[name]()
        if name in self.nodes:
            return self.nodes[name]
        if name in self.broken:
            raise AlreadyReportedError
        if name.lower() == "channel":
            return Node("channel", dimension=PLAIN, per_channel=True)
        if name.lower() in CONSTANTS:
            return CONSTANTS[name.lower()]
        if name in self.readings:
            hint = f"write '{name} == {self.readings[name].choices[0]}'"
            raise InputError(f"the reading '{name}' can only be compared with a choice", hint=hint)
        if name in self.tables:
            raise InputError(f"'{name}' is a table", hint=f"write {name}(key)")
        if name in self.states:
            raise InputError(f"'{name}' is a region", hint=f"write {name}.STATE")
        qualified = [f"{region}.{name}" for region, states in self.states.items() if name in states]
        known = [*self.nodes, *self.pending, *self.readings, *self.tables]
        hint = f"did you mean {' or '.join(qualified)}?" if qualified else suggest(name, known)
        raise InputError(f"unknown name '{name}'", hint=hint)

    def member(self, name: str, member: str) -> Node:
        """The node for `name.member`."""
        if name not in self.states:
            dotted = (each for each, node in self.nodes.items() if node.op == "param")
            name = as_declared(name, {*self.states, *self.pins, *dotted})
        member = as_declared(
            member, self.states.get(name) or (*model.CORNERS, *model.PIN_ATTRIBUTES)
        )
        if name in self.states:
            if member not in self.states[name]:
                hint = suggest(member, list(self.states[name]))
                raise InputError(f"the region '{name}' has no state '{member}'", hint=hint)
            return self.states[name][member]
        if name in self.pins:
            return self._attribute(self.pins[name], member)
        if name in self.broken:
            raise AlreadyReportedError
        if name not in self.nodes and name not in self.pending:
            hint = suggest(name, [*self.states, *self.nodes])
            raise InputError(f"unknown name '{name}'", hint=hint)
        node = self.lookup(name)
        if node.op == "param" and member in model.CORNERS:
            return node._replace(member=member)
        hint = suggest(member, model.CORNERS) if node.op == "param" else f"write just '{name}'"
        if member in ("rises", "falls"):
            hint = "an edge is an event: put it under 'on'"
        raise InputError(f"the {node.op} '{name}' has no '.{member}'", hint=hint)

    @staticmethod
    def _attribute(pin: model.Pin, member: str) -> Node:
        if member in pin.attributes:
            return leaf("pin", pin.name, _ATTRIBUTE_UNITS.get(member), member=member)
        hint = suggest(member, pin.attributes) if pin.attributes else f"write just '{pin.name}'"
        if member in ("rises", "falls"):
            hint = "an edge is an event: put it under 'on'"
        elif member in model.PIN_ATTRIBUTES and pin.attributes:
            hint = "give the pin a clock_timeout or may_float"
        raise InputError(f"the pin '{pin.name}' has no '.{member}'", hint=hint)


class _ChartChecker(Checker):
    """Checks an expression against a chart's names, readings and lookup tables."""

    def __init__(self, syntax: Syntax, scope: Scope) -> None:
        super().__init__(syntax, scope.channels)
        self.scope = scope

    def lookup(self, name: str) -> Node:
        return self.scope.lookup(name)

    def member(self, owner: ast.expr, member: str) -> Node | None:
        return self.scope.member(self.word(owner), member) if self.word(owner) else None

    def choice(self, left: ast.expr, right: ast.expr) -> Node | None:
        name, readings = self.word(left), self.scope.readings
        reading = readings.get(as_declared(name, readings))
        if not reading or name in self.scope.nodes:
            return None
        choice = as_declared(self.word(right), reading.choices)
        if isinstance(right, ast.Name) and right.id in self.quantities:
            choice = f"{self.quantities[right.id].number:g}"
        if choice not in reading.choices:
            message = f"the reading '{reading.name}' has no choice '{choice}'"
            raise InputError(message, hint=suggest(choice, reading.choices))
        return Node("reading", name=reading.name, member=choice)

    def compare(self, left: ast.expr, op: str, right: ast.expr) -> Node:
        if op == "in":
            raise InputError("only a fault table has ranges for 'in'", hint="write a <= x <= b")
        return super().compare(left, op, right)

    def call(self, name: str, operands: list[ast.expr], others: Collection[str] = ()) -> Node:
        tables = self.scope.tables
        own = (STEPPED, *CLOCKS, *tables)
        name = as_declared(name, (*FUNCTIONS, *own))
        if name in self.scope.broken:
            return self.lookup(name)
        if name == STEPPED and name not in tables:
            return self._stepped(self.each(operands))
        if name in CLOCKS and name not in tables:
            return self._time_in(operands) if name == "time_in" else self._since(operands)
        if name not in tables:
            return super().call(name, operands, own)
        args = self.each(operands)
        require_arity(name, args, 1)
        key_unit, unit = map(dimension_of, (tables[name].key_unit, tables[name].unit))
        key = self.fit(self.as_number(args[0]), key_unit, f"{name}'s key")
        return self.node("table", [key], unit)._replace(name=name)

    def _stepped(self, args: list[Node]) -> Node:
        """`stepped(x, size)`: a sense rounded to a multiple of `size`, so anything may read it."""
        require_arity(STEPPED, args, 2)
        dimension, (sense, size) = self.common_unit(STEPPED, args), args
        if sense.op not in ("sense", "pin") or sense.per_channel:
            raise InputError("stepped() takes a supply pin, or a sense that all channels share")
        if size.op != "number" or size.number <= 0:
            raise InputError("the size of a step must be a number above 0", hint="such as 0.1 V")
        steps = self.node("/", [sense._replace(variation=Variation.STEPPED), size], PLAIN)
        rounded = self.node("+", [steps, Node("number", number=0.5, dimension=PLAIN)], PLAIN)
        whole = self.node("floor", [rounded], PLAIN)._replace(name=STEPPED)
        return self.node("*", [whole, size], dimension)

    def _time_in(self, operands: list[ast.expr]) -> Node:
        args = self.each(operands)
        require_arity("time_in", args, 1)
        return self._clock("time_in", args[0], "")

    def _since(self, operands: list[ast.expr]) -> Node:
        match operands:
            case [ast.Attribute(owner, token)]:
                edge = self.words.get(token, "").lower()
                if edge in ("rises", "falls"):
                    return self._clock("since", self.check(owner), edge)
        raise InputError("since() takes an edge", hint="write since(EN.rises) or since(EN.falls)")

    def _clock(self, op: str, of: Node, edge: str) -> Node:
        if of.op == "at":
            return of._replace(args=(self._clock(op, of.args[0], edge),), dimension=SECONDS)
        if op == "time_in" and of.op != "state":
            hint = "write time_in(region.state), or since(NAME.rises) for a pin or a comparator"
            raise InputError("time_in() takes a state", hint=hint)
        if op == "since" and not has_edges(of):
            raise InputError("only a logic pin or a comparator has edges for since()")
        if of.op == "pin" and self.scope.pins[of.name].clock_timeout:
            hint = f"use {of.name}.frequency and {of.name}.duty, or take its clock_timeout away"
            raise InputError(f"a clock on '{of.name}' is not played edge by edge", hint=hint)
        return self.node(op, [of], SECONDS)._replace(name=of.name, member=edge)
