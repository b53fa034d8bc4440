"""The bits that hold a chart's discrete state, allocated on first use."""

from collections.abc import Iterable, Mapping
from itertools import count

from twin.chart.layout import SlotLayout
from twin.chart.model import Chart, Counter
from twin.expr.tree import Expression, Node
from twin.prove import counters
from twin.prove.bdd import LEADING, Bdd, BddContext, StateBit
from twin.prove.terms import ComparisonBits, SymbolicNumber

NOW, NEXT = 0, 1
"""Indexes into a StateBit."""

Key = tuple[str, str, int | None]
"""A kind (such as "pin", "timer" or "region"), a name and a channel."""


def label(name: str, channel: int | None) -> str:
    """The name of one channel's copy, as an expression writes it."""
    return f"{name}[{channel}]" if channel else name


def clock_name(clock: Node) -> str:
    """A `time_in` or `since` node as it is written."""
    return f"{clock.op}({clock.name}.{clock.member or clock.args[0].member})"


def _memoryless(layout: SlotLayout, persistent: Iterable[Expression]) -> set[str]:
    """The comparators whose previous value nothing reads, so that they need no state bit."""
    chart = layout.chart
    states = [state for region in chart.regions.values() for state in region.by_name.values()]
    read_later = [*persistent, *(output.default for output in chart.outputs.values())]
    read_later += [each for state in states for each in state.outputs.values()]
    read_later += [each.expression for state in states for each in state.entry]  # at power-on
    kept = {name for each in read_later for name in each.names("comparator")}
    kept |= {each.on.name for each in chart.transitions.values() if each.on}
    kept |= {name for name, _ in layout.edge_timers}
    return {name for name, each in chart.comparators.items() if len(each.expressions) == 1} - kept


class StateVariables:
    """`known` gives the params and some parts. Comparators that `persistent` reads get a bit.

    Counters that `claims` read are followed, if they are not too wide. So are narrow ones that
    nothing reads, if `checks_counters`.
    """

    def __init__(
        self,
        chart: Chart,
        known: Mapping[str, float],
        persistent: Iterable[Expression] = (),
        claims: Iterable[Expression] = (),
        *,
        checks_counters: bool = True,
    ) -> None:
        self.chart, self.known = chart, known
        self.layout = SlotLayout(chart)
        self.memoryless = _memoryless(self.layout, persistent)
        self.bdd = BddContext(chart.channels)
        self.tick = self.bdd.new_input()  # marks the first microstep of an instant
        self.comparisons = ComparisonBits(self.bdd)
        self.serial = count()  # numbers the unknowns that have no name
        self.flags: dict[Key, StateBit] = {}
        self.numbers: dict[Key, list[StateBit]] = {}
        self.unread = counters.unread(chart, claims, only_wide=checks_counters)
        self.registers = counters.registers(chart)
        for weight in reversed(range(counters.MAX_BITS)):
            for each in filter(self.is_tracked, self.registers):
                if weight < counters.width(each):
                    digits = self.numbers.setdefault(("counter", each.name, None), [])
                    digits.append(self.bdd.new_bit(LEADING))

    def is_tracked(self, counter: Counter) -> bool:
        """Whether the search follows a counter's value, or leaves it free."""
        return counters.width(counter) <= counters.MAX_BITS and counter.name not in self.unread

    def flag(self, kind: str, name: str, channel: int | None = None) -> StateBit:
        """A single bit of state."""
        if (kind, name, channel) not in self.flags:
            is_wire = kind == "comparator" and name in self.memoryless
            make = self.bdd.new_wire if is_wire else self.bdd.new_bit
            self.flags[kind, name, channel] = make(channel)
        return self.flags[kind, name, channel]

    def digits(self, kind: str, name: str, channel: int | None = None) -> list[StateBit]:
        """The bits that encode a region's leaf, a counter or a reading."""
        if (kind, name, channel) not in self.numbers:
            make = self.bdd.new_fixed if kind == "reading" else self.bdd.new_bit
            width = (self._size(kind, name) - 1).bit_length()
            self.numbers[kind, name, channel] = [make(channel) for _ in range(width)]
        return self.numbers[kind, name, channel]

    def _size(self, kind: str, name: str) -> int:
        if kind == "region":
            return len(self.chart.regions[name].leaves)
        if kind == "reading":
            return len(self.chart.readings[name].choices)
        return self.chart.counters[name].max - self.chart.counters[name].min + 1

    def equals(self, key: Key, number: int, moment: int = NOW) -> Bdd:
        """Where the `digits` of `key` equal `number`."""
        return self.bdd.encodes((bit[moment] for bit in self.digits(*key)), number)

    def active(self, region: str, state: str, channel: int | None, moment: int = NOW) -> Bdd:
        leaves = self.layout.spans[region][state]
        return self.bdd.any(self.equals(("region", region, channel), n, moment) for n in leaves)

    def reading(self, name: str, choice: str) -> Bdd:
        """Where a reading has a choice."""
        return self.equals(("reading", name, None), self.chart.readings[name].choices.index(choice))

    def counter(self, name: str, channel: int | None, moment: int = NOW) -> SymbolicNumber:
        """The value of a tracked counter."""
        counter = self.chart.counters[name]
        return {
            float(value): self.equals(("counter", name, channel), value - counter.min, moment)
            for value in range(counter.min, counter.max + 1)
        }
