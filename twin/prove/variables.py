"""The bits that hold a chart's discrete state, made when they are first asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import count

from twin.chart.layout import Layout
from twin.chart.model import Chart, Counter
from twin.expr.tree import Expression
from twin.prove.logic import Bit, Logic, Set
from twin.prove.terms import Comparisons, Number

NOW, NEXT = 0, 1
"""Moments: indexes into a Bit."""

MAX_COUNTER_VALUES = 256

Key = tuple[str, str, int | None]
"""A kind of thing, its name, and its channel."""


def label(name: str, channel: int | None) -> str:
    """The name of one channel's copy, as an expression spells it."""
    return f"{name}[{channel}]" if channel else name


def is_tracked(counter: Counter) -> bool:
    """Whether the search follows a counter's value; that of a long one is free."""
    return counter.max - counter.min < MAX_COUNTER_VALUES


def _memoryless(chart: Chart, remembered: Iterable[Expression]) -> set[str]:
    """The comparators whose last value nothing reads, which need be no part of the state."""
    states = [state for region in chart.regions.values() for state in region.by_name.values()]
    read_later = [*remembered, *(output.default for output in chart.outputs.values())]
    read_later += [each for state in states for each in state.outputs.values()]
    read_later += [each.expression for state in states for each in state.entry]  # at power-on
    kept = {name for each in read_later for name in each.names("comparator")}
    kept |= {each.on.name for each in chart.transitions.values() if each.on}
    return {name for name, each in chart.comparators.items() if len(each.expressions) == 1} - kept


class Variables:
    """`known` gives the params and some parts. What `remembered` reads is kept as state."""

    def __init__(
        self, chart: Chart, known: Mapping[str, float], remembered: Iterable[Expression] = ()
    ) -> None:
        self.chart, self.known = chart, known
        self.memoryless = _memoryless(chart, remembered)
        self.layout = Layout(chart)
        self.logic = Logic(chart.channels)
        self.comparisons = Comparisons(self.logic)
        self.serial = count()  # tells unknowns apart that have no other name
        self.flags: dict[Key, Bit] = {}
        self.numbers: dict[Key, list[Bit]] = {}

    def flag(self, kind: str, name: str, channel: int | None = None) -> Bit:
        """A single bit of state."""
        if (kind, name, channel) not in self.flags:
            is_wire = kind == "comparator" and name in self.memoryless
            make = self.logic.new_wire if is_wire else self.logic.new_bit
            self.flags[kind, name, channel] = make(channel)
        return self.flags[kind, name, channel]

    def digits(self, kind: str, name: str, channel: int | None = None) -> list[Bit]:
        """The bits of a region's leaf, a counter or a reading."""
        if (kind, name, channel) not in self.numbers:
            make = self.logic.new_fixed if kind == "reading" else self.logic.new_bit
            width = (self._size(kind, name) - 1).bit_length()
            self.numbers[kind, name, channel] = [make(channel) for _ in range(width)]
        return self.numbers[kind, name, channel]

    def _size(self, kind: str, name: str) -> int:
        if kind == "region":
            return len(self.chart.regions[name].leaves)
        if kind == "reading":
            return len(self.chart.readings[name].choices)
        return self.chart.counters[name].max - self.chart.counters[name].min + 1

    def equals(self, key: Key, number: int, moment: int = NOW) -> Set:
        """Where those bits spell `number`."""
        return self.logic.spells((bit[moment] for bit in self.digits(*key)), number)

    def active(self, region: str, state: str, channel: int | None, moment: int = NOW) -> Set:
        """Where a state is active."""
        leaves = self.layout.spans[region][state]
        return self.logic.any(self.equals(("region", region, channel), n, moment) for n in leaves)

    def reading(self, name: str, choice: str) -> Set:
        """Where a reading has a choice."""
        return self.equals(("reading", name, None), self.chart.readings[name].choices.index(choice))

    def counter(self, name: str, channel: int | None, moment: int = NOW) -> Number:
        """The value of a tracked counter."""
        counter = self.chart.counters[name]
        return {
            float(value): self.equals(("counter", name, channel), value - counter.min, moment)
            for value in range(counter.min, counter.max + 1)
        }
