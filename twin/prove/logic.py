"""Sets of states as binary decision diagrams, and the variables that they are over."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from oxidd.bcdd import BCDDFunction, BCDDManager

from twin.errors import InputError

Set = BCDDFunction

MAX_NODES = 1 << 24
_CACHE_ENTRIES = 1 << 21
_SHARED_VARIABLES = 2048
_VARIABLES_A_CHANNEL = 512


class Bit(NamedTuple):
    """One bit of state, before and after a microstep. They are the same if it never changes."""

    now: Set
    next: Set


class Logic:
    """Makes variables in the order in which they are first needed, and a channel's together.

    That keeps what belongs together close, on which the size of a diagram depends.
    """

    def __init__(self, channels: int) -> None:
        self.manager = BCDDManager(MAX_NODES, _CACHE_ENTRIES, 1)
        self.true, self.false = self.manager.true(), self.manager.false()
        own = [self.manager.add_vars(_VARIABLES_A_CHANNEL) for _ in range(channels)]
        shared = self.manager.add_vars(_SHARED_VARIABLES)  # last, so that all channels share them
        self._unused = [iter(block) for block in (shared, *own)]
        self.bits: list[Bit] = []
        self.fixed: list[Set] = []  # chosen once for a whole run
        self.inputs: list[Set] = []  # chosen afresh for every microstep
        self.wires: list[Set] = []  # worked out afresh for every microstep

    def _variable(self, channel: int | None) -> Set:
        number = next(self._unused[channel or 0], None)
        if number is None:
            raise InputError("this chart has too many states and conditions to search")
        return self.manager.var(number)

    def new_bit(self, channel: int | None = None) -> Bit:
        """A bit of state."""
        self.bits.append(Bit(self._variable(channel), self._variable(channel)))
        return self.bits[-1]

    def new_fixed(self, channel: int | None = None) -> Bit:
        """A bit that keeps its first value."""
        self.fixed.append(self._variable(channel))
        return Bit(self.fixed[-1], self.fixed[-1])

    def new_input(self, channel: int | None = None) -> Set:
        """A free choice."""
        self.inputs.append(self._variable(channel))
        return self.inputs[-1]

    def new_wire(self, channel: int | None = None) -> Bit:
        """A bit that a rule defines within a microstep, and that nothing remembers."""
        self.wires.append(self._variable(channel))
        return Bit(self.wires[-1], self.wires[-1])

    def new_tag(self, beside: Set) -> Set:
        """A variable that no rule mentions, in the same channel as another."""
        block = (beside.node_var() or 0) // _VARIABLES_A_CHANNEL + 1
        return self._variable(block if block < len(self._unused) else None)

    def constant(self, value: bool) -> Set:
        """Everything or nothing."""
        return self.true if value else self.false

    def all(self, sets: Iterable[Set]) -> Set:
        """The intersection."""
        result = self.true
        for each in sets:
            result &= each
        return result

    def any(self, sets: Iterable[Set]) -> Set:
        """The union."""
        result = self.false
        for each in sets:
            result |= each
        return result

    def spells(self, digits: Iterable[Set], number: int) -> Set:
        """Where binary digits, the highest first, spell a number."""
        lowest_first = list(digits)[::-1]
        return self.all(d if number >> place & 1 else ~d for place, d in enumerate(lowest_first))

    def count(self, states: Set) -> int:
        """How many states a set holds."""
        total = self.manager.num_vars()
        return states.sat_count(total) >> (total - len(self.bits) - len(self.fixed))


def prefer(states: Set, wishes: Iterable[Set]) -> Set:
    """`states`, narrowed by each wish in turn that can still be granted."""
    for wish in wishes:
        if (narrower := states & wish).satisfiable():
            states = narrower
    return states


def depends_on(function: Set, variable: Set) -> bool:
    """Whether the variable matters to the function."""
    return function.exists(variable) != function
