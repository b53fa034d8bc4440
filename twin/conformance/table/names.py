"""The names that stand for pins, signals, physical faults and facts of the board."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from twin.conformance.table.code import FALSE, TRUE, UNSURE, Code, Number, Value, constant
from twin.conformance.table.memory import HUGE
from twin.conformance.table.model import Table
from twin.conformance.table.slots import FAULT_SIZES, FAULTS, PIN_FACETS, Slot, Slots
from twin.conformance.table.wiring import Wiring
from twin.documents import Text
from twin.errors import InputError
from twin.expr import dimensions
from twin.expr.dimensions import PLAIN, SECONDS
from twin.expr.tree import Dimension
from twin.names import match, require
from twin.units import parse_level, parse_quantity

STRING_FACTS = {"sinks": "", "series": "", "vf": "V", "at": "A", "rd": "Ω"}
BOARD_FACTS = ("time", "channel", "fitted", "chips", "first_chip", *STRING_FACTS)
_HALF = constant(0.5, 0.5)


class Place(NamedTuple):
    """The chip and channel for which an expression is read. Channel 0 is none."""

    chip: str
    channel: int = 0
    whole_board: bool = False


def dimension_of(unit: Text | str) -> Dimension:
    """The dimension of a unit that a table names."""
    try:
        return dimensions.dimension_of(unit)
    except InputError as error:
        raise error.at(getattr(unit, "location", None)) from None


class Outside:
    """Resolves the names of the world outside the chip."""

    def __init__(
        self,
        table: Table,
        wiring: Wiring,
        shown: Collection[str],
        code: Code,
        evaluate: Callable[[Text, Place], Value],
    ) -> None:
        self.table, self.wiring, self.shown, self.code = table, wiring, shown, code
        self.evaluate = evaluate
        self.slots = Slots()

    def names(self) -> list[str]:
        """Every name that `lookup` knows."""
        return [*self.table.signals, *self.table.pins, *self.table.parts, *FAULTS, *BOARD_FACTS]

    def lookup(self, name: str, place: Place) -> Value | None:
        """The value of a name, or None if it is not one of these."""
        if name in self.table.signals:
            return self._signal(Text(name), place)
        if name in self.table.pins:
            return self._pin(Text(name), place)
        if name in self.table.parts:
            parts = self.wiring.parts[place.chip]
            value = parts[require(name, parts, "part of the board")]
            return constant(value, value, dimension_of(self.table.parts[Text(name)]))
        if name in FAULTS:
            fault = self._fault(name, "present", place, PLAIN)
            return FALSE if fault.fixed else self.code.exceeds(fault, _HALF)
        return self._fact(name, place) if name in BOARD_FACTS else None

    def facet(self, name: str, facet: str, place: Place) -> Value | None:
        """The value of `name.facet`, or None if there is no such thing."""
        if name in FAULT_SIZES and facet == FAULT_SIZES[name][0]:
            return self._fault(name, "size", place, dimension_of(FAULT_SIZES[name][1]))
        if name not in self.table.pins or facet not in (*PIN_FACETS, "clocked", "nominal", "wired"):
            return None
        unit = self.table.pins[Text(name)].unit
        if facet == "wired":
            return TRUE if match(f"{place.chip}.{name}", self.wiring.wired) else FALSE
        if facet == "nominal":
            given = {**self.wiring.straps, **self.wiring.nominal}
            written = given.get(match(name, given) or "", 0)
            level = parse_level(written)
            if self.table.pins[Text(name)].high:
                return constant(bool(level), bool(level))
            value = parse_quantity(written, unit)
            return constant(value, value, dimension_of(unit))
        if facet == "clocked":
            return self.code.exceeds(self._input(name, "frequency", place, PLAIN), _HALF)
        if facet == "open":
            return self.code.exceeds(self._input(name, facet, place, PLAIN), _HALF)
        dimension = dimension_of(unit if PIN_FACETS[facet] is None else PIN_FACETS[facet] or "")
        if facet == "slope":
            dimension = dimensions.multiply(dimension, dimensions.raised(SECONDS, -1))
        return self._input(name, facet, place, dimension)

    def _read(self, slot: Slot, dimension: Dimension, flowing: bool = True) -> Number:
        code = self.slots.read(slot)
        return Number(code, code, dimension, flowing=flowing)

    def _input(self, name: str, facet: str, place: Place, dimension: Dimension) -> Number:
        slot = Slot("pin", self.wiring.net(name, place.chip), facet)
        return self._read(slot, dimension, flowing=facet == "value")

    def _pin(self, name: Text, place: Place) -> Value:
        pin = self.table.pins[name]
        volts = self._input(name, "value", place, dimension_of(pin.unit))
        if pin.low is None or pin.high is None:
            return volts
        low, high = parse_quantity(pin.low, "V"), parse_quantity(pin.high, "V")
        return self.code.exceeds(volts, constant(low, high, volts.dimension))

    def _signal(self, name: Text, place: Place) -> Value:
        signal = self.table.signals[name]
        suffix = str(_channel(name, place)) if signal.each else ""
        net = self.wiring.net(name + suffix, place.chip)
        dimension = PLAIN if signal.unit is None else dimension_of(signal.unit)
        if net not in self.shown:
            unknown = UNSURE if signal.unit is None else constant(-HUGE, HUGE, dimension)
            value = self.evaluate(signal.unseen, place) if signal.unseen else unknown
            return replace(value, needs=value.needs | {net})
        number = replace(self._read(Slot("signal", net), dimension), signal=net)
        if signal.unit is None:
            return replace(self.code.exceeds(number, _HALF), form="level", parts=(number,))
        return number

    def _fault(self, name: str, facet: str, place: Place, dimension: Dimension) -> Number:
        scope = FAULTS[name]
        channel = _channel(name, place) if scope == "channel" else 0
        if name not in self.wiring.faults:
            return constant(0, 0, dimension)
        string = self.wiring.strings.get((place.chip, channel))
        chip = "" if scope == "board" else place.chip
        slot = Slot("fault", name, facet, chip, string.number if string else channel)
        return self._read(slot, dimension, flowing=False)

    def _fact(self, name: str, place: Place) -> Value:
        if name == "time":
            return self._read(Slot("time"), SECONDS)
        if name == "chips":
            return constant(len(self.wiring.chips), len(self.wiring.chips))
        if name == "first_chip":
            return TRUE if place.chip == self.wiring.chips[0] else FALSE
        string = self.wiring.strings.get((place.chip, _channel(name, place)))
        if name == "channel":
            return constant(place.channel, place.channel)
        if name == "fitted":
            return TRUE if string else FALSE
        value = getattr(string, name) if string else 0
        return constant(value, value, dimension_of(STRING_FACTS[name]))


def _channel(name: str, place: Place) -> int:
    if not place.channel:
        hint = f"add `each: channel`, or write any({name}), all({name}) or total({name})"
        raise InputError(f"{name} belongs to a channel", hint=hint)
    return place.channel
