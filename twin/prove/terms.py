"""Symbolic numbers: exact where the chart fixes them, and unknown otherwise."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from itertools import combinations
from typing import NamedTuple

from twin.prove.bdd import Bdd, BddContext, StateBit

LONG = 1e18
"""Seconds after which every timer has run out."""


class Origin(IntEnum):
    """Where an unknown comes from, which decides when it may change."""

    BOARD = 0  # never
    PIN = 1  # only once the chart has settled; elapsed time is of this kind too
    CIRCUIT = 2  # at any microstep


class Unknown(NamedTuple):
    """A quantity that the search does not track. Equal texts are the same quantity."""

    text: str
    origin: Origin
    channel: int | None = None
    unpowered: float | None = None  # its value with every pin at 0, if that decides it
    timed: bool = False  # it reads elapsed time, which `unpowered` takes to be LONG


Term = float | Unknown
SymbolicNumber = dict[Term, Bdd]
"""Each value that a number can have, and where it has it."""


def term_text(term: Term) -> str:
    return term.text if isinstance(term, Unknown) else f"{term:.12g}"


def _unpowered(term: Term) -> float | None:
    return term.unpowered if isinstance(term, Unknown) else term


def _grows(term: Term) -> int:
    """1 if it is known to rise without end as time passes, -1 if to fall, and otherwise 0."""
    late = term.unpowered if isinstance(term, Unknown) and term.timed else None
    return 0 if late is None or abs(late) < LONG**0.5 else 1 if late > 0 else -1


def apply(name: str, function: Callable[..., float], args: Sequence[Term]) -> Term:
    """The result of an operation, which is unknown if an argument is."""
    unknowns = [arg for arg in args if isinstance(arg, Unknown)]
    if not unknowns:
        return float(function(*args))
    if (name == "*" and 0 in args) or (name == "/" and args[0] == 0):
        return 0.0
    texts, at_zero = list(map(term_text, args)), list(map(_unpowered, args))
    return Unknown(
        f"{name}({', '.join(texts)})" if name[0].isalpha() else f"({f' {name} '.join(texts)})",
        max(each.origin for each in unknowns),
        max(each.channel or 0 for each in unknowns) or None,
        None if None in at_zero else function(*at_zero),
        any(each.timed for each in unknowns),
    )


class ComparisonBits:
    """A free bit for each comparison `a < b` that involves an unknown."""

    def __init__(self, bdd: BddContext) -> None:
        self.bdd = bdd
        self.bits: dict[tuple[Term, Term], StateBit] = {}
        self.origins: dict[tuple[Term, Term], Origin] = {}

    def less(self, left: Term, right: Term) -> StateBit:
        unknowns = [term for term in (left, right) if isinstance(term, Unknown)]
        if not unknowns or left == right:
            known = isinstance(left, float) and isinstance(right, float) and left < right
            return StateBit(self.bdd.constant(known), self.bdd.constant(known))
        if (left, right) not in self.bits:
            origin = self.origins[left, right] = max(each.origin for each in unknowns)
            channel = max(each.channel or 0 for each in unknowns)
            if origin == Origin.CIRCUIT:
                free = self.bdd.new_input(channel)
                self.bits[left, right] = StateBit(free, free)
            else:
                make = self.bdd.new_bit if origin == Origin.PIN else self.bdd.new_fixed
                self.bits[left, right] = make(channel)
        return self.bits[left, right]

    def held(self) -> list[StateBit]:
        """The bits that depend on pins, and so hold their value until the chart settles."""
        return [bit for pair, bit in self.bits.items() if self.origins[pair] == Origin.PIN]

    def consistency(self, moment: int, *origins: Origin) -> list[Bdd]:
        """Rules against impossible combinations: `x < 1` with `x > 2`, `a < b` with `b < a`."""
        bits = {
            pair: bit[moment] for pair, bit in self.bits.items() if self.origins[pair] in origins
        }
        rules = [~(bits[a, b] & bits[b, a]) for a, b in bits if (b, a) in bits]
        # A cut (level, 0) lies just under the level and (level, 1) just over it.
        cuts: dict[Term, list[tuple[tuple[float, int], Bdd]]] = {}
        for (left, right), bit in bits.items():
            if isinstance(right, float):
                cuts.setdefault(left, []).append(((right, 0), bit))
            elif isinstance(left, float):
                cuts.setdefault(right, []).append(((left, 1), ~bit))
        for same_quantity in cuts.values():
            ordered = sorted(same_quantity, key=lambda cut: cut[0])
            rules += [under.imp(higher) for (_, under), (_, higher) in combinations(ordered, 2)]
        return rules

    def unpowered(self) -> Bdd:
        """Where every comparison on a pin has the result that it has long after going to 0 V."""
        result = self.bdd.true
        for (left, right), bit in self.bits.items():
            low, high = _unpowered(left), _unpowered(right)
            if low is not None and high is not None:
                result &= bit.now if low < high else ~bit.now
        return result

    def timed_out(self) -> Bdd:
        """Where each comparison of an elapsed time with a limit has its last result."""
        result = self.bdd.true
        for (left, right), bit in self.bits.items():
            low, high = (_grows(term) for term in (left, right))
            if low != high and self.origins[left, right] != Origin.CIRCUIT:
                result &= bit.now if low < high else ~bit.now
        return result
