"""Sets of states as binary decision diagrams (BDDs), and the allocation of their variables."""

from collections.abc import Iterable
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from oxidd.bcdd import BCDDFunction, BCDDManager

from twin.errors import InputError

Bdd = BCDDFunction

MAX_NODES = 1 << 24
LEADING = -1
"""In place of a channel: the block of variables that comes before all others."""
_CACHE_ENTRIES = 1 << 17  # doubled for each of up to four channels
_SHARED_VARIABLES = 3072
_VARIABLES_PER_CHANNEL = 768


class StateBit(NamedTuple):
    """One bit before and after a microstep. For a constant or a wire, both are one variable."""

    now: Bdd
    next: Bdd


class BddContext:
    """Allocates variables in order of first use, in one block for each channel.

    A BDD stays small only if related variables are close together in the order.
    """

    def __init__(self, channels: int) -> None:
        self.manager = BCDDManager(MAX_NODES, _CACHE_ENTRIES << min(channels, 4), 1)
        self.true, self.false = self.manager.true(), self.manager.false()
        leading = self.manager.add_vars(_VARIABLES_PER_CHANNEL)
        own = [self.manager.add_vars(_VARIABLES_PER_CHANNEL) for _ in range(channels)]
        shared = self.manager.add_vars(_SHARED_VARIABLES)  # last, so that all channels share them
        self._unused = [iter(block) for block in (shared, *own, leading)]
        self.bits: list[StateBit] = []
        self.fixed: list[Bdd] = []  # free, but constant for a whole run
        self.inputs: list[Bdd] = []  # free in every microstep
        self.wires: list[Bdd] = []  # combinational: defined anew in every microstep

    def _variable(self, channel: int | None) -> Bdd:
        number = next(self._unused[channel or 0], None)
        if number is None:
            raise InputError("this chart has too many states and conditions to search")
        return self.manager.var(number)

    def new_bit(self, channel: int | None = None) -> StateBit:
        self.bits.append(StateBit(self._variable(channel), self._variable(channel)))
        self._variable(channel)  # its tag
        return self.bits[-1]

    def new_fixed(self, channel: int | None = None) -> StateBit:
        self.fixed.append(self._variable(channel))
        return StateBit(self.fixed[-1], self.fixed[-1])

    def new_input(self, channel: int | None = None) -> Bdd:
        self.inputs.append(self._variable(channel))
        return self.inputs[-1]

    def new_wire(self, channel: int | None = None) -> StateBit:
        self.wires.append(self._variable(channel))
        return StateBit(self.wires[-1], self.wires[-1])

    def tag_of(self, bit: Bdd) -> Bdd:
        """A variable that no rule mentions, beside a state bit's own two."""
        return self.manager.var((bit.node_var() or 0) + 2)

    def constant(self, value: bool) -> Bdd:
        return self.true if value else self.false

    def all(self, sets: Iterable[Bdd]) -> Bdd:
        return reduce(and_, sets, self.true)

    def any(self, sets: Iterable[Bdd]) -> Bdd:
        return reduce(or_, sets, self.false)

    def encodes(self, digits: Iterable[Bdd], number: int) -> Bdd:
        """Where the bits `digits`, most significant first, equal `number`."""
        lowest_first = list(digits)[::-1]
        return self.all(d if number >> place & 1 else ~d for place, d in enumerate(lowest_first))

    def count(self, states: Bdd) -> int:
        """How many states a set holds."""
        total = self.manager.num_vars()
        return states.sat_count(total) >> (total - len(self.bits) - len(self.fixed))


def prefer(states: Bdd, preferences: Iterable[Bdd]) -> Bdd:
    """Narrow `states` by each preference in turn, skipping any that would leave it empty."""
    for preference in preferences:
        if (narrower := states & preference).satisfiable():
            states = narrower
    return states


def depends_on(function: Bdd, variable: Bdd) -> bool:
    return function.exists(variable) != function
