"""The functions that a fault table may call on values."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from twin.conformance.table import memory
from twin.conformance.table.code import (
    FALSE,
    Code,
    Number,
    Truth,
    Value,
    common_dimension,
    constant,
    needs_of,
)
from twin.conformance.table.memory import HUGE, MAYBE, NO, YES
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, SECONDS


def nanoseconds(code: Code, time: Number) -> tuple[str, str]:
    """The two ends of a duration, in ns."""
    common_dimension(time, constant(0, 0, SECONDS))
    if time.fixed:
        return str(round(time.fixed[0] * 1e9)), str(round(time.fixed[1] * 1e9))
    return code.store(f"{time.low} * 1e9"), code.store(f"{time.high} * 1e9")


def _held(code: Code, x: Truth, time: Number, since_ever: bool = False) -> Truth:
    limits = nanoseconds(code, time)
    if x.fixed == NO or (since_ever and x.fixed == YES):
        return x
    make = partial(memory.Held, since_ever=since_ever)
    return Truth(code.remember(f"held{since_ever}", make, x.code, *limits), x.needs | time.needs)


def _recently(code: Code, x: Truth, time: Number) -> Truth:
    return code.negate(_held(code, code.negate(x), time, since_ever=True))


def _delayed(code: Code, x: Truth, time: Number) -> Truth:
    name = code.remember("delayed", memory.Delayed, x.code, *nanoseconds(code, time))
    return Truth(name, x.needs | time.needs)


def latch(code: Code, sets: Truth, resets: Truth, ruled_out: Truth = FALSE) -> Truth:
    """True from one condition until another."""
    if sets.fixed == NO:
        return sets
    name = code.remember("latch", memory.Latch, sets.code, resets.code, ruled_out.code)
    return Truth(name, sets.needs | resets.needs)


def _rose(code: Code, x: Truth) -> Truth:
    return x if x.fixed == NO else Truth(code.remember("rose", memory.Rose, x.code), x.needs)


def _fell(code: Code, x: Truth) -> Truth:
    make = partial(memory.Rose, from_true=True)
    return x if x.fixed == NO else Truth(code.remember("fell", make, code.negate(x).code), x.needs)


def _changes(code: Code, x: Number) -> Truth:
    if x.fixed:
        return Truth(str(NO if x.fixed[0] == x.fixed[1] else MAYBE), x.needs)
    return Truth(code.remember("changes", memory.Changes, x.low, x.high), x.needs)


def _count(code: Code, x: Truth, resets: Truth) -> Number:
    pair = code.remember("count", memory.Count, x.code, resets.code)
    return Number(f"{pair}[0]", f"{pair}[1]", needs=x.needs | resets.needs)


def _sample(code: Code, x: Number, event: Truth, at_first: Number | None = None) -> Number:
    at_first = at_first or constant(-HUGE, HUGE, x.dimension)
    if at_first.fixed is None:
        raise InputError("the first value of a sample must be a constant")
    make = partial(memory.Sample, low=at_first.fixed[0], high=at_first.fixed[1])
    pair = code.remember(f"sample{at_first.fixed}", make, event.code, x.low, x.high)
    dimension = common_dimension(x, at_first)
    return Number(f"{pair}[0]", f"{pair}[1]", dimension, needs=needs_of((x, event)))


def _doubted(code: Code, x: Truth, doubt: Truth) -> Truth:
    return code.join("and", (x, code.negate(code.recode(doubt, MAYBE, MAYBE))))


def _between(code: Code, a: Number, b: Number) -> Number:
    return code.number(a.low, b.high, common_dimension(a, b), a, b)


def _abs(code: Code, x: Number) -> Number:
    low, high = f"max({x.low}, -{x.high}, 0.0)", f"max(-{x.low}, {x.high})"
    return code.number(low, high, x.dimension, x)


def _mod(code: Code, x: Number, modulus: Number) -> Number:
    if not modulus.fixed or modulus.fixed[0] < 1:
        raise InputError("mod() needs a constant modulus of 1 or more")
    return code.pair(f"remainder({x.low}, {x.high}, {modulus.low})", PLAIN, x)


# Each has a letter for each argument: c for a condition, n for a number, capital if optional.
FUNCTIONS: dict[str, tuple[str, Callable[..., Value]]] = {
    "held": ("cn", _held),
    "recently": ("cn", _recently),
    "delayed": ("cn", _delayed),
    "latch": ("ccC", latch),
    "rose": ("c", _rose),
    "fell": ("c", _fell),
    "changes": ("n", _changes),
    "count": ("cc", _count),
    "sample": ("ncN", _sample),
    "surely": ("c", lambda code, x: code.recode(x, NO, YES)),
    "possibly": ("c", lambda code, x: code.recode(x, YES, YES)),
    "maybe": ("c", lambda code, x: code.recode(x, MAYBE, MAYBE)),
    "doubted": ("cc", _doubted),
    "between": ("nn", _between),
    "abs": ("n", _abs),
    "mod": ("nn", _mod),
    "min": ("nnNN", lambda code, *numbers: code.extreme("min", list(numbers))),
    "max": ("nnNN", lambda code, *numbers: code.extreme("max", list(numbers))),
}


def call(code: Code, name: str, arguments: list[Any]) -> Value:
    """Check the arguments of a function and call it."""
    letters, function = FUNCTIONS[name]
    kinds = [Truth if letter in "cC" else Number for letter in letters]
    enough = sum(map(str.islower, letters)) <= len(arguments) <= len(letters)
    if not enough or not all(map(isinstance, arguments, kinds)):
        words = {"c": "condition", "n": "number", "C": "[condition]", "N": "[number]"}
        raise InputError(f"write {name}({', '.join(words[letter] for letter in letters)})")
    return function(code, *arguments)
