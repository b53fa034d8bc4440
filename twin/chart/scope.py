"""The names that a chart's expressions may use."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from twin.chart.model import (
    CORNERS,
    Chart,
    Comparator,
    Counter,
    Output,
    Param,
    Part,
    Pin,
    Reading,
    Sense,
    Table,
    Value,
)
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, dimension_of
from twin.expr.tree import Node, Variation
from twin.names import as_declared, suggest
from twin.units import OPEN_OHMS

_LITERALS = {
    "true": Node("bool", number=1),
    "on": Node("bool", number=1),
    "false": Node("bool"),
    "off": Node("bool"),
    "open": Node("number", name="open", number=OPEN_OHMS, dimension=dimension_of("Ω")),
}
_ATTRIBUTES = ("volts", "clocked", "frequency", "duty", "steady", "open")
_ATTRIBUTE_UNITS = {"volts": "V", "frequency": "Hz", "duty": ""}


class AlreadyReportedError(Exception):
    """An expression uses something whose own definition is at fault."""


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


@dataclass
class Scope:
    """Names and their types. A value may be `pending`, to be checked when first used."""

    channels: int = 1
    nodes: dict[str, Node] = field(default_factory=dict)
    readings: dict[str, Reading] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    pins: dict[str, Pin] = field(default_factory=dict)
    states: dict[str, dict[str, Node]] = field(default_factory=dict)
    pending: dict[str, Callable[[], None]] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, chart: Chart) -> Scope:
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

    def with_extra(self, units: Mapping[str, str | None]) -> Scope:
        """This scope and some further names, which hide the chart's."""
        extra = {name: leaf("extra", name, u, Variation.CONTINUOUS) for name, u in units.items()}
        return replace(self, nodes=self.nodes | extra) if extra else self

    def add(self, item: object) -> None:
        """Make an element of the chart known."""
        match item:
            case Reading():
                self.readings[item.name] = item
            case Table():
                self.tables[item.name] = item
            case Param() | Part():
                op = "param" if isinstance(item, Param) else "part"
                node = leaf(op, item.name, item.unit, Variation.CONSTANT)
                node = node._replace(percent=isinstance(item, Param) and item.percent)
                for name in (item.name, *item.aliases):
                    self.nodes.setdefault(name, node)
            case Pin():
                self.pins[item.name] = item
                variation = Variation.CONTINUOUS if item.kind == "supply" else Variation.STEPPED
                unit = None if item.kind == "logic" else "V"
                self.nodes[item.name] = leaf("pin", item.name, unit, variation)
            case Sense():
                stepped = item.stepped or item.unit is None
                variation = Variation.STEPPED if stepped else Variation.CONTINUOUS
                node = leaf("sense", item.name, item.unit, variation, item.per_channel)
                self.nodes[item.name] = node
            case Value():
                node = item.expression.node
                self.nodes[item.name] = node._replace(
                    op="value", args=(node,), name=item.name, member="", depth=node.depth + 1
                )
            case Counter():
                self.add_signal("counter", item.name, "", item.per_channel)
            case Comparator():
                self.add_signal("comparator", item.name, None, item.per_channel)
            case Output():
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
        if name.lower() in _LITERALS:
            return _LITERALS[name.lower()]
        if name in self.readings:
            hint = f"write '{name} == {self.readings[name].choices[0]}'"
            raise InputError(f"the reading '{name}' can only be compared with a choice", hint=hint)
        if name in self.tables:
            raise InputError(f"'{name}' is a table", hint=f"write {name}(key)")
        if name in self.states:
            raise InputError(f"'{name}' is a region", hint=f"write {name}.STATE")
        homes = [f"{region}.{name}" for region, states in self.states.items() if name in states]
        known = [*self.nodes, *self.pending, *self.readings, *self.tables]
        hint = f"did you mean {' or '.join(homes)}?" if homes else suggest(name, known)
        raise InputError(f"unknown name '{name}'", hint=hint)

    def member(self, name: str, member: str) -> Node:
        """The node for `name.member`."""
        if name not in self.states:
            dotted = (each for each, node in self.nodes.items() if node.op in ("param", "pin"))
            name = as_declared(name, {*self.states, *dotted})
        member = as_declared(member, self.states.get(name) or (*CORNERS, *_ATTRIBUTES))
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
        if node.op == "param" and member in CORNERS:
            return node._replace(member=member)
        hint = suggest(member, CORNERS) if node.op == "param" else f"write just '{name}'"
        if member in ("rises", "falls"):
            hint = "an edge is an event: put it under 'on'"
        raise InputError(f"the {node.op} '{name}' has no '.{member}'", hint=hint)

    @staticmethod
    def _attribute(pin: Pin, member: str) -> Node:
        if member in pin.attributes:
            return leaf("pin", pin.name, _ATTRIBUTE_UNITS.get(member), member=member)
        hint = suggest(member, pin.attributes) if pin.attributes else f"write just '{pin.name}'"
        if member in ("rises", "falls"):
            hint = "an edge is an event: put it under 'on'"
        elif member in _ATTRIBUTES and pin.attributes:
            hint = "give the pin a clock_timeout or may_float"
        raise InputError(f"the pin '{pin.name}' has no '.{member}'", hint=hint)
