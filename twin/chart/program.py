"""A chart compiled: all that its runners can share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from twin.chart.emit import Emitter, tuple_of
from twin.chart.generate import Generator
from twin.chart.layout import Layout
from twin.chart.machines import ActionNumbers, build_machine
from twin.chart.model import Chart, Transition
from twin.chart.scope import Scope
from twin.errors import InputError, Location
from twin.expr.arithmetic import namespace

if TYPE_CHECKING:
    from transitions import Machine


class Move(NamedTuple):
    """One transition of one copy of a region."""

    slot: int
    trigger: Callable[..., bool]
    transition: Transition
    channel: int | None
    leaf_numbers: Mapping[str, int]


class Code(NamedTuple):
    """The chart's generated code for one order of the host's senses."""

    bind: Callable[..., Any]
    moves: tuple[Move, ...]
    action_numbers: ActionNumbers


def define(source: str, name: str, chart: Chart) -> Any:
    """The thing called `name` that generated source defines."""
    names = namespace()
    try:
        exec(compile(source, f"<chart {chart.name!r}>", "exec"), names)
    except (RecursionError, MemoryError, SyntaxError) as error:
        where = Location(str(chart.path)) if chart.path else None
        hint = "nest the states of a long list, or split a region in two"
        raise InputError(f"the chart is too large to compile: {error}", where, hint) from None
    return names[name]


class Program:
    """Use `Program.of(chart)`, which compiles each chart once."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.layout = Layout(chart)
        self.functions: dict[object, Any] = {}  # of extra expressions
        self._code: dict[tuple[int, ...], Code] = {}

    @staticmethod
    def of(chart: Chart) -> Program:
        """The chart's program."""
        if "program" not in chart.derived:
            chart.derived["program"] = Program(chart)
        program: Program = chart.derived["program"]
        return program

    @cached_property
    def scope(self) -> Scope:
        """The names that extra expressions may use."""
        return Scope.of(self.chart)

    @cached_property
    def machines(self) -> Mapping[str, Machine]:
        """The Machine of each region."""
        regions = self.chart.regions
        return {name: build_machine(region, self.layout) for name, region in regions.items()}

    @cached_property
    def constants(self) -> Callable[..., tuple[tuple[Any, ...], tuple[Any, ...]]]:
        """From `fixed` to the circuit's constants, and each pin's low, high and timeout."""
        emit = Emitter(self.layout, {})
        circuit = tuple_of(emit(each.expression.node) for each in self.chart.circuit.values())
        pins = (
            tuple_of(emit(e.node) if e else "None" for e in (pin.low, pin.high, pin.clock_timeout))
            for pin in self.chart.pins.values()
        )
        source = f"def constants(fixed): return {circuit}, {tuple_of(pins)}"
        function: Callable[..., Any] = define(source, "constants", self.chart)
        return function

    def code(self, sense_slots: Mapping[str, int]) -> Code:
        """The generated code, with the senses at these slots."""
        key = tuple(sense_slots.values())
        if key not in self._code:
            generator = Generator(self.layout, sense_slots)
            bind = define(generator.source(), "bind", self.chart)
            moves = tuple(self._move(slot, transition) for slot, transition in generator.moves)
            self._code[key] = Code(bind, moves, generator.actions)
        return self._code[key]

    def _move(self, slot: int, transition: Transition) -> Move:
        event = self.machines[transition.region].events[transition.id]
        channel, numbers = (
            self.layout.instances[slot].channel,
            self.layout.leaves[transition.region],
        )
        return Move(slot, event.trigger, transition, channel, numbers)
