"""A checked expression: a small typed tree that holds only numbers, booleans and names."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from twin.errors import Location

Dimension = tuple[float, float, float, float]
"""The exponents of volt, ampere, second and degree Celsius."""

OVER_CHANNELS = frozenset({"any", "all", "count", "sum", "lowest", "highest"})
COMPARISONS = frozenset({"<", "<=", ">", ">=", "==", "!="})
BITWISE = frozenset({"<<", ">>", "&", "|", "xor", "bit", "bits"})


class Variation(IntEnum):
    """How a value can change during a run."""

    CONSTANT = 0
    STEPPED = 1  # only at an instant at which the chart takes a step
    CONTINUOUS = 2


STEPPED = "stepped"
"""A chart's function, and the `name` of the `floor` node that counts its steps."""


class Node(NamedTuple):
    """One operation or leaf. `dimension` is None for a condition.

    | op | meaning |
    | --- | --- |
    | `number`, `bool` | the literal `number` |
    | `param` | `name`, at the corner `member` if that is not empty |
    | `reading` | the reading `name` is the choice `member` |
    | `state` | the state `member` of the region `name` is active |
    | `pin` | `name`, or its attribute `member` |
    | `part`, `sense`, `counter`, `comparator`, `output`, `extra` | `name` |
    | `value` | the value `name`, whose definition is the one argument |
    | `table` | the table `name` at the one argument |
    | `time_in` | seconds since the `state` that is its argument was entered; 0 outside it |
    | `since` | seconds since the edge `member` of the pin or comparator that is its argument |
    | `channel` | the present channel, from 1 |
    | `at` | the argument on the channel `number` |
    | `if` | condition, then, else |
    | OVER_CHANNELS | the argument gathered over all channels |
    | COMPARISONS, `+ - * / **`, `neg not and or` | as in Python |
    | `min max abs clamp sqrt floor mod` | functions |
    | BITWISE | operations on whole numbers; `bit` is a condition |
    """

    op: str
    args: tuple["Node", ...] = ()
    name: str = ""
    member: str = ""
    number: float = 0.0
    dimension: Dimension | None = None
    variation: Variation = Variation.CONSTANT
    per_channel: bool = False
    size: int = 1  # nodes, with values and channels written out
    depth: int = 1
    percent: bool = False  # a param that is shown in %

    def walk(self, into_values: bool = True) -> Iterator["Node"]:
        """This node and all below it."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            if into_values or node.op != "value":
                pending.extend(reversed(node.args))


@dataclass(frozen=True)
class Expression:
    """An expression as written and as checked. `unit` is None for a condition."""

    text: str
    node: Node
    unit: str | None
    location: Location | None = None

    def __str__(self) -> str:
        return self.text

    def names(self, op: str) -> tuple[str, ...]:
        """The names of one kind ("param", "comparator", ...) that it reads, through values too."""
        if op not in self._names:
            found = (node.name for node in self.node.walk() if node.op == op)
            self._names[op] = tuple(dict.fromkeys(found))
        return self._names[op]

    @cached_property
    def _names(self) -> dict[str, tuple[str, ...]]:
        return {}
