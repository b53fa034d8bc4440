"""All that a random run can do on one device, as plain data."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.strategies import Strategies
from twin.documents import Text
from twin.sim.steps import Action, Inject, Set
from twin.units import format_quantity, parse_quantity

_INSIDE_VOLTS = 0.01


def kind_of(step: Action) -> str:
    """The input that a step sets, or its fault."""
    return next(iter(step.pins)) if isinstance(step, Set) else step.fault


class Repertoire:
    """The choices of a random run. Simple ones come first.

    `boards` are the other parts that the table lets it fit, and `sweeps` the extremes of each
    analog input.
    """

    def __init__(self, dut: DeviceUnderTest) -> None:
        draw, pins = Strategies(dut.bench, dut.device({})), dut.bench.table.pins
        self.corners, self.starts = dut.corners, draw.starts or [([], 0)]
        lent = tuple(f"{name} (" for name in dut.bench.table.random.boards)
        varied = (each.options for each in dut.trials() if f"{each.name} (".startswith(lent))
        self.boards = list({repr(options): options for options in varied if options}.values())
        self.rest = {pin: values[0] for pin, values in draw.values.items()}
        self.steps: dict[str, list[Action]] = {
            pin: [Set(0, {pin: value}) for value in values[1:] or values]
            for pin, values in draw.values.items()
        }
        for name, sites in draw.faults.items():
            self.steps[name] = [Inject(0, name, args) for args in sites]
        # The pins that start a chip also reset it, and without a reset a latch hides all else.
        driven = {pin for steps, _ in self.starts for s in steps for pin in getattr(s, "pins", ())}
        self.controls = [pin for pin in self.rest if pin in driven]
        self.near_limits = draw.near_limits
        self.settle_ns = max([high for _, high in draw.limits], default=draw.near_limits[0])
        self.sweeps = [
            (name, extreme)
            for name, values in draw.values.items()
            if (pin := pins.get(Text(name))) and not pin.high
            for extreme in _extremes(values, pin.unit)
        ]
        self._weak_levels = {
            (str(name), level): format_quantity(parse_quantity(limit, "V") + inside, "V")
            for name, pin in pins.items()
            for level, inside, limit in ((0, -_INSIDE_VOLTS, pin.low), (1, _INSIDE_VOLTS, pin.high))
            if limit
        }

    def weakly(self, step: Action) -> Action:
        """A step with its logic levels only just inside VIL and VIH."""
        if not isinstance(step, Set):
            return step
        pins = {
            pin: self._weak_levels.get((pin, value), value) if isinstance(value, int) else value
            for pin, value in step.pins.items()
        }
        return replace(step, pins=pins)


def _number(value: Any, unit: str) -> float | None:
    return (
        None
        if isinstance(value, dict) or value in ("open", "auto")
        else parse_quantity(value, unit)
    )


def _extremes(values: list[Any], unit: str) -> Iterator[Any]:
    """The lowest and the highest level, but not the first, which is where the input rests."""
    levels = {_number(each, unit): each for each in values}
    if _number(values[0], unit) is not None:
        known = [level for level in levels if level is not None]
        yield from (levels[end] for end in (min(known), max(known)) if levels[end] != values[0])
