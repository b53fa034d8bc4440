"""The names that stand for pins, signals, physical faults and facts of the board."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from twin.conformance.table.code import (
    FALSE,
    TRUE,
    UNKNOWN,
    CodeBuilder,
    Condition,
    Interval,
    Operand,
    constant,
)
from twin.conformance.table.intervals import UNBOUNDED
from twin.conformance.table.model import Table
from twin.conformance.table.operations import OPERATIONS
from twin.conformance.table.slots import FAULT_SIZES, FAULTS, Slot
from twin.conformance.table.wiring import Wiring
from twin.documents import Text, locate
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, SECONDS, dimension_of, multiply, raised, unit_of
from twin.expr.tree import Dimension, Node
from twin.names import match, require
from twin.units import OPEN_OHMS, parse_level, parse_quantity

_STRING_UNITS = {"sinks": "", "series": "", "vf": "V", "at": "A", "rd": "Ω"}
_PIN_UNITS = {"frequency": "Hz", "duty": "", "set_at": "s"}
BUILT_IN = (*FAULTS, "time", "channel", "fitted", "chips", "first_chip", *_STRING_UNITS)
_HALF = constant(0.5, 0.5)


class Place(NamedTuple):
    """The chip and channel for which an expression is read. Channel 0 is none."""

    chip: str
    channel: int = 0
    whole_board: bool = False

    def require_channel(self, name: str) -> int:
        """The channel, which `name` cannot do without."""
        if not self.channel:
            hint = f"add `each: channel`, or write any({name}), sum({name}) or {name}[1]"
            raise InputError(f"{name} belongs to a channel", hint=hint)
        return self.channel


def _dimension(unit: str) -> Dimension:
    try:
        return dimension_of(unit)
    except InputError as error:
        raise error.at(locate(unit)) from None


class BoardScope:
    """Resolves the names of the world outside the chip.

    A resolved name is a leaf: a Node with the op `operand`, whose `number` finds its code.
    """

    def __init__(
        self, table: Table, wiring: Wiring, shown: Collection[str], tolerance: float
    ) -> None:
        self.table, self.wiring, self.shown, self.tolerance = table, wiring, shown, tolerance
        self.code = CodeBuilder()
        self._operands: list[Operand] = []

    def leaf(
        self, operand: Operand, unit: str | Dimension | None = PLAIN, member: str = ""
    ) -> Node:
        """A leaf for some code. A condition has no unit."""
        self._operands.append(operand)
        dimension = _dimension(unit) if isinstance(unit, str) else unit
        dimension = None if isinstance(operand, Condition) else dimension
        return Node("operand", (), "", member, len(self._operands) - 1, dimension)

    def emit(self, node: Node) -> Operand:
        """Generate the code for a checked tree."""
        match node.op:
            case "operand":
                return self._operands[int(node.number)]
            case "number":
                return constant(node.number, node.number)
            case "bool":
                return TRUE if node.number else FALSE
        return OPERATIONS[node.op](self.code, *map(self.emit, node.args))

    def lookup(self, name: Text, place: Place) -> Node:
        """A signal, pin or part of the table, or one of BUILT_IN."""
        if name in self.table.signals:
            return self._signal(name, place)
        if name in self.table.pins:
            return self._pin(name, place)
        if name in self.table.parts:
            parts, part = self.wiring.parts[place.chip], self.table.part(name)
            if part.default and not match(name, parts):
                value = OPEN_OHMS if part.default == "open" else part.default
                return self._constant(parse_quantity(value, part.unit), part.unit)
            return self._constant(parts[require(name, parts, "part of the board")], part.unit)
        if name in FAULTS:
            return self._fault(name, place)
        return self._fact(name, place)

    def member(self, name: Text, member: str, place: Place) -> Node | None:
        """`name.member` of a fault or a pin, or None if there is no such thing."""
        if name in FAULT_SIZES and member == FAULT_SIZES[name][0]:
            return self._fault(name, place, FAULT_SIZES[name][1])
        if (pin := self.table.pins.get(name)) is None:
            return None
        match "value" if member == "volts" and pin.unit == "V" else member:
            case "wired":
                wired = match(f"{place.chip}.{name}", self.wiring.wired)
                return self.leaf(TRUE if wired else FALSE)
            case "nominal":
                given = {**self.wiring.straps, **self.wiring.nominal}
                written = given.get(match(name, given) or "", 0)
                if pin.high:
                    return self._constant(bool(parse_level(written)))
                return self._constant(parse_quantity(written, pin.unit), pin.unit)
            case "clocked" | "open":
                flag = self._input(name, "frequency" if member == "clocked" else member, place)
                return self.leaf(self.code.exceeds(flag, _HALF))
            case "value":
                return self.leaf(self._input(name, "value", place), pin.unit)
            case "slope":
                rate = multiply(_dimension(pin.unit), raised(SECONDS, -1))
                return self.leaf(self._input(name, member, place), rate)
            case _ if member in _PIN_UNITS:
                return self.leaf(self._input(name, member, place), _PIN_UNITS[member])
        return None

    def net(self, signal: Text, place: Place) -> str:
        """The board's name for a signal at a place."""
        suffix = place.require_channel(signal) if self.table.signals[signal].each else ""
        return self.wiring.net(f"{signal}{suffix}", place.chip)

    def _constant(self, value: float, unit: str = "") -> Node:
        return self.leaf(constant(value, value), unit)

    def _read(self, slot: Slot, continuous: bool = True) -> Interval:
        code = self.code.slots.read(slot)
        return Interval(code, code, continuous=continuous)

    def _input(self, name: str, member: str, place: Place) -> Interval:
        return self._read(Slot("pin", self.wiring.net(name, place.chip), member), member == "value")

    def _pin(self, name: Text, place: Place) -> Node:
        pin, value = self.table.pins[name], self._input(name, "value", place)
        if pin.low is None or pin.high is None:
            return self.leaf(value, pin.unit)
        threshold = constant(parse_quantity(pin.low, "V"), parse_quantity(pin.high, "V"))
        return self.leaf(self.code.exceeds(value, threshold), pin.unit)

    def _signal(self, name: Text, place: Place) -> Node:
        signal, net = self.table.signals[name], self.net(name, place)
        value: Operand
        if net not in self.shown:
            value = UNKNOWN if signal.unit is None else constant(*UNBOUNDED)
            value = replace(value, needs=frozenset([net]))
        else:
            unit = unit_of(_dimension(signal.unit or ""))
            value = read = replace(self._read(Slot("signal", net)), signal=net, unit=unit)
            if signal.unit is None:
                value = replace(self.code.exceeds(read, _HALF), form="level", parts=(read,))
            elif unit and self.tolerance:
                ends = ", ".join(f"{read.low} * {1 + sign * self.tolerance!r}" for sign in (-1, 1))
                blurred = self.code.interval(f"min({ends})", f"max({ends})", read)
                value = replace(blurred, signal=net, unit=unit)
        return self.leaf(value, signal.unit)._replace(per_channel=bool(signal.each))

    def _fault(self, name: str, place: Place, size_unit: str | None = None) -> Node:
        """Whether a fault is present or, with a unit, its size."""
        channel = place.require_channel(name) if FAULTS[name] == "channel" else 0
        value = constant(0, 0)
        if name in self.wiring.faults:
            string = self.wiring.strings.get((place.chip, channel))
            chip = "" if FAULTS[name] == "board" else place.chip
            member = "present" if size_unit is None else "size"
            slot = Slot("fault", name, member, chip, string.number if string else channel)
            value = self._read(slot, continuous=False)
        operand = self.code.exceeds(value, _HALF) if size_unit is None else value
        return self.leaf(operand, size_unit)._replace(per_channel=bool(channel))

    def _fact(self, name: str, place: Place) -> Node:
        if name == "time":
            return self.leaf(self._read(Slot("time")), SECONDS)
        if name == "chips":
            return self._constant(len(self.wiring.chips))
        if name == "first_chip":
            return self.leaf(TRUE if place.chip == self.wiring.chips[0] else FALSE)
        string = self.wiring.strings.get((place.chip, place.require_channel(name)))
        if name == "channel":
            node = self._constant(place.channel)
        elif name == "fitted":
            node = self.leaf(TRUE if string else FALSE)
        else:
            node = self._constant(getattr(string, name) if string else 0, _STRING_UNITS[name])
        return node._replace(per_channel=True)
