"""A compiled chart, which all its runners share."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from transitions import Machine
from transitions import Transition as MachineTransition

from twin.chart.layout import SlotLayout
from twin.chart.memory import RunnerMemory
from twin.chart.model import Chart, Transition
from twin.chart.python.expressions import ExpressionEmitter, tuple_of
from twin.chart.python.machines import ActionNumbers, build_machine
from twin.chart.python.microstep import MicrostepGenerator
from twin.chart.scope import Scope
from twin.errors import InputError, Location
from twin.expr.arithmetic import namespace
from twin.expr.tree import Expression

_EXPRESSION_TEMPLATE = """\
def bind(fixed, memory, names):
    leaf, level, count, pin = memory.leaf, memory.level, memory.count, memory.pin
    def formula(channel=None, senses=None, extra=None):
        sense, out = senses or memory.senses, memory.outputs
        if names: extra = [extra[name] for name in names]
        {body}
    return formula
"""


class RunningChart(Protocol):
    """What generated code reads of a runner."""

    chart: Chart
    sense_slots: dict[str, int]
    fixed: tuple[float, ...]
    memory: RunnerMemory


class CompiledTransition(NamedTuple):
    """One transition of one copy of a region."""

    slot: int
    moves: Mapping[str, MachineTransition]
    """What executes it in the region's Machine, from each leaf."""
    transition: Transition
    channel: int | None
    leaf_numbers: Mapping[str, int]


class MicrostepCode(NamedTuple):
    """The chart's generated code for one order of the host's senses."""

    bind: Callable[..., Any]
    transitions: tuple[CompiledTransition, ...]
    action_numbers: ActionNumbers


def load_function(source: str, name: str, chart: Chart) -> Any:
    """Execute generated source, and give the function `name` that it defines."""
    names = namespace()
    try:
        exec(compile(source, f"<chart {chart.name!r}>", "exec"), names)
    except (RecursionError, MemoryError, SyntaxError) as error:
        where = Location(str(chart.path)) if chart.path else None
        hint = "nest the states of a long list, or split a region in two"
        raise InputError(f"the chart is too large to compile: {error}", where, hint) from None
    return names[name]


class CompiledChart:
    """Use `CompiledChart.of(chart)`, which compiles each chart once."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.layout = SlotLayout(chart)
        self._expressions: dict[object, Any] = {}
        self._code: dict[tuple[int, ...], MicrostepCode] = {}

    @staticmethod
    def of(chart: Chart) -> "CompiledChart":
        """The chart's compiled form."""
        if "program" not in chart.derived:
            chart.derived["program"] = CompiledChart(chart)
        program: CompiledChart = chart.derived["program"]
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
        """Maps `fixed` to the circuit's constants, and each pin's low, high and timeout."""
        emit = ExpressionEmitter(self.layout, {})
        circuit = tuple_of(emit(each.expression.node) for each in self.chart.circuit.values())
        pins = (
            tuple_of(emit(e.node) if e else "None" for e in (pin.low, pin.high, pin.clock_timeout))
            for pin in self.chart.pins.values()
        )
        source = f"def constants(fixed): return {circuit}, {tuple_of(pins)}"
        function: Callable[..., Any] = load_function(source, "constants", self.chart)
        return function

    def code(self, sense_slots: Mapping[str, int]) -> MicrostepCode:
        """The generated code, with the senses at these slots."""
        key = tuple(sense_slots.values())
        if key not in self._code:
            generator = MicrostepGenerator(self.layout, sense_slots)
            bind = load_function(generator.source(), "bind", self.chart)
            transitions = tuple(self._compile_transition(*each) for each in generator.transitions)
            self._code[key] = MicrostepCode(bind, transitions, generator.actions)
        return self._code[key]

    def bind_expression(self, expression: Expression, runner: RunningChart) -> Callable[..., Any]:
        """A function that evaluates `expression` on the runner."""
        node = expression.node
        key = node, tuple(runner.sense_slots.values())
        compiled = self._expressions.get(key)
        if compiled is None:
            names = expression.names("extra")
            emit = ExpressionEmitter(self.layout, runner.sense_slots, extra=names)
            copies = [emit(node, channel) for channel in self.layout.channels(node.per_channel)]
            body = f"return {copies[0]}"
            if node.per_channel:
                body = f"each = {tuple_of(copies)}; return each[channel - 1] if channel else each"
            source = _EXPRESSION_TEMPLATE.format(body=body)
            compiled = self._expressions[key] = load_function(source, "bind", self.chart), names
        bind, names = compiled
        bound: Callable[..., Any] = bind(runner.fixed, runner.memory, names)
        return bound

    def _compile_transition(self, slot: int, transition: Transition) -> CompiledTransition:
        event = self.machines[transition.region].events[transition.id]
        # `event.trigger` would look these up, at twice the cost of the move itself.
        moves = {leaf: move for leaf, (move,) in event.transitions.items()}
        channel = self.layout.instances[slot].channel
        return CompiledTransition(
            slot, moves, transition, channel, self.layout.leaves[transition.region]
        )
