"""A chart after checking: immutable, picklable, and in the order in which it was written."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from twin.errors import Location
from twin.expr.tree import Expression

CORNERS = ("min", "typ", "max")
PIN_ATTRIBUTES = ("volts", "clocked", "frequency", "duty", "steady", "open")

DataPath = tuple[str | int, ...]


@dataclass(frozen=True, kw_only=True)
class Element:
    """The fields that every element of a chart has. `source` is always the datasheet citation."""

    about: str = ""
    source: str = ""
    assumed: str = ""
    location: Location | None = field(default=None, compare=False)
    data_path: DataPath = field(default=(), compare=False)  # keys that lead to it in `Chart.data`


@dataclass(frozen=True, kw_only=True)
class Reading(Element):
    """A contradiction in the datasheet. The first choice is the default."""

    name: str
    choices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Param(Element):
    """A datasheet parameter. `min` and `max` are None where none is published."""

    name: str
    unit: str
    typ: float
    min: float | None = None
    max: float | None = None
    percent: bool = False  # written in %, and so shown in %
    aliases: tuple[str, ...] = ()

    def at(self, corner: str) -> float:
        """The value at a corner; an unpublished one is typ."""
        value = {"min": self.min, "typ": self.typ, "max": self.max}[corner]
        return self.typ if value is None else value


@dataclass(frozen=True, kw_only=True)
class Part(Element):
    """A component on the board. Without a default, the board must give it."""

    name: str
    unit: str
    default: float | None = None
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Pin(Element):
    """An input pin; `kind` is supply, logic or voltage."""

    name: str
    kind: str
    low: Expression | None = None
    high: Expression | None = None
    default: str | None = None
    may_float: bool = False
    needs: str | None = None
    clock_timeout: Expression | None = None
    pulled_low_by: str | None = None  # an output; the pin is then open drain
    feeds: str | None = None

    @property
    def line(self) -> str:
        """The name of the comparator that holds the level of an open-drain pin's line."""
        return f"{self.name}_LINE"

    @property
    def attributes(self) -> tuple[str, ...]:
        """What may follow `PIN.` in an expression."""
        if self.kind == "supply":
            return ()
        return PIN_ATTRIBUTES if self.clock_timeout or self.may_float else ("volts",)


@dataclass(frozen=True, kw_only=True)
class Sense(Element):
    """A quantity that the circuit supplies. `unit` is None for a condition."""

    name: str
    unit: str | None
    per_channel: bool = False
    stepped: bool = False


@dataclass(frozen=True, kw_only=True)
class Value(Element):
    """A named expression, under `values` or `circuit`."""

    name: str
    expression: Expression


@dataclass(frozen=True, kw_only=True)
class Table(Element):
    """A lookup table, with its rows sorted by key."""

    name: str
    rows: tuple[tuple[float, float], ...]
    key_unit: str
    unit: str
    interpolate: bool = False


@dataclass(frozen=True, kw_only=True)
class Counter(Element):
    """A whole number that stays between `min` and `max`, by wrapping or by stopping there.

    With the `unit` s it holds a time, as a count of nanoseconds.
    """

    name: str
    initial: int
    min: int
    max: int
    wraps: bool = False
    per_channel: bool = False
    unit: str = ""
    traced: bool = False


@dataclass(frozen=True, kw_only=True)
class Comparator(Element):
    """A condition with hysteresis, filters and a delay. `sets_for` is the chart's `for`."""

    name: str
    sets: Expression
    clears: Expression | None = None
    sets_for: Expression | None = None
    clears_for: Expression | None = None
    delay: Expression | None = None
    per_channel: bool = False

    @property
    def expressions(self) -> tuple[Expression, ...]:
        """Those of its five expressions that are given."""
        given = (self.sets, self.clears, self.sets_for, self.clears_for, self.delay)
        return tuple(expression for expression in given if expression)


@dataclass(frozen=True, kw_only=True)
class Output(Element):
    """Something that the chart drives. `unit` is None for a condition."""

    name: str
    unit: str | None
    default: Expression
    per_channel: bool = False
    traced: bool = False
    combine: str | None = None


@dataclass(frozen=True)
class Assignment:
    """`counter = expression`."""

    counter: str
    expression: Expression

    def __str__(self) -> str:
        return f"{self.counter} = {self.expression}"


@dataclass(frozen=True)
class Trigger:
    """What `on` names: a raised event (`edge` is None), or `rises` or `falls` of a signal."""

    name: str
    edge: str | None = None

    def __str__(self) -> str:
        return f"{self.name}.{self.edge}" if self.edge else self.name


@dataclass(frozen=True, kw_only=True)
class Transition(Element):
    """A transition from `state`; internal if `to` is None. `guard` is the chart's `if`."""

    id: str  # region.state.n, where n counts the state's transitions from 1
    region: str
    state: str
    to: str | None
    on: Trigger | None = None
    guard: Expression | None = None
    after: Expression | None = None
    do: tuple[Assignment, ...] = ()
    raises: tuple[str, ...] = ()
    why: str = ""
    why_parts: tuple[str | Expression, ...] = ()  # `why`, split at its {expressions}

    @property
    def label(self) -> str:
        """Its event, delay and guard, as the chart writes them."""
        given = (("on", self.on), ("after", self.after), ("if", self.guard))
        return ", ".join(f"{word} {value}" for word, value in given if value) or "always"


@dataclass(frozen=True, kw_only=True)
class State(Element):
    """A state. `path` holds the names from the region's top down to this one."""

    name: str
    path: tuple[str, ...]
    kind: str | None = None  # latched or auto_restart, as written on this state
    final: bool = False
    outputs: Mapping[str, Expression] = field(default_factory=dict)
    entry: tuple[Assignment, ...] = ()
    exit: tuple[Assignment, ...] = ()
    transitions: tuple[Transition, ...] = ()
    states: tuple["State", ...] = ()  # the first is the initial one

    def walk(self) -> Iterator["State"]:
        """This state and all inside it, outermost first."""
        yield self
        for child in self.states:
            yield from child.walk()

    @property
    def initial_leaf(self) -> "State":
        """The leaf at which entering this state ends."""
        return self.states[0].initial_leaf if self.states else self


@dataclass(frozen=True, kw_only=True)
class Region(Element):
    """States of which exactly one leaf is active; all regions run in parallel."""

    name: str
    states: tuple[State, ...]  # the top level; the first is the initial one
    per_channel: bool = False

    @cached_property
    def by_name(self) -> Mapping[str, State]:
        """Every state at any depth, outermost first."""
        return {state.name: state for top in self.states for state in top.walk()}

    @cached_property
    def leaves(self) -> tuple[State, ...]:
        """The states with none inside; the first is the initial one."""
        return tuple(state for state in self.by_name.values() if not state.states)

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """Every transition, in the order of priority."""
        return tuple(each for state in self.by_name.values() for each in state.transitions)

    def lineage(self, name: str) -> tuple[State, ...]:
        """The states around `name`, outermost first, and then itself."""
        return tuple(self.by_name[each] for each in self.by_name[name].path)

    def is_fault(self, name: str) -> bool:
        """Whether `name`, or a state around it, has a fault's `kind`."""
        return any(state.kind for state in self.lineage(name))

    def route(self, leaf: str, taken: Transition) -> tuple[tuple[State, ...], tuple[State, ...]]:
        """The states left (innermost first) and entered (outermost first) from `leaf`."""
        if taken.to is None:
            return (), ()
        source, target = self.by_name[taken.state], self.by_name[taken.to]
        kept = 0
        for ours, theirs in zip(source.path[:-1], target.path[:-1], strict=False):
            if ours != theirs:
                break
            kept += 1
        return self.lineage(leaf)[kept:][::-1], self.lineage(target.initial_leaf.name)[kept:]

    def assignments(self, leaf: str, taken: Transition) -> tuple[Assignment, ...]:
        """What a transition from `leaf` assigns, in order: exit, do, entry."""
        exited, entered = self.route(leaf, taken)
        lists = (*(s.exit for s in exited), taken.do, *(s.entry for s in entered))
        return tuple(each for assignments in lists for each in assignments)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Chart:
    """One chip's behaviour, with `extends` and `include` merged in. Numbers are in SI units."""

    name: str
    title: str
    datasheet: str
    channels: int
    readings: Mapping[str, Reading]
    params: Mapping[str, Param]
    parts: Mapping[str, Part]
    pins: Mapping[str, Pin]
    senses: Mapping[str, Sense]
    values: Mapping[str, Value]
    tables: Mapping[str, Table]
    counters: Mapping[str, Counter]
    comparators: Mapping[str, Comparator]  # each after those that it reads
    outputs: Mapping[str, Output]
    circuit: Mapping[str, Value]
    regions: Mapping[str, Region]
    data: Mapping[str, Any]  # the merged YAML, every scalar a located Text; never change it
    path: Path | None = None
    files: tuple[Path, ...] = ()  # every file that went into it
    extends: str | None = None

    def __repr__(self) -> str:
        return f"<Chart {self.name}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: item for name, item in vars(self).items() if name != "derived"}

    @cached_property
    def derived(self) -> dict[str, Any]:
        """A cache of what is computed from the chart. It is not pickled or copied."""
        return {}

    @cached_property
    def transitions(self) -> Mapping[str, Transition]:
        """Every transition by its id."""
        return {each.id: each for region in self.regions.values() for each in region.transitions}

    @property
    def limits(self) -> Any:
        """The `limits` section as located raw data, or None."""
        return self.data.get("limits")

    @property
    def errata(self) -> Any:
        """The `errata` section as located raw data, or None."""
        return self.data.get("errata")

    @property
    def design(self) -> Any:
        """The `design` section as located raw data, or None."""
        return self.data.get("design")

    @property
    def invariants(self) -> Any:
        """The `invariants` section as located raw data, or None."""
        return self.data.get("invariants")


def behaviour_expressions(chart: Chart) -> Iterator[tuple[Element, Iterable[Expression | None]]]:
    """What a microstep evaluates, by element. `why` texts and limits change no behaviour."""
    for comparator in chart.comparators.values():
        yield comparator, comparator.expressions
    for output in chart.outputs.values():
        yield output, (output.default,)
    for region in chart.regions.values():
        for state in region.by_name.values():
            assigned = (each.expression for each in (*state.entry, *state.exit))
            yield state, (*state.outputs.values(), *assigned)
        for each in region.transitions:
            yield each, (each.guard, each.after, *(done.expression for done in each.do))
