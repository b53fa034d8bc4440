"""Truths and ranges as generated Python, with constants folded and repeats shared."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from twin.conformance.table import memory
from twin.conformance.table.memory import HUGE, MAYBE, NO, NOT, YES
from twin.errors import InputError
from twin.expr.dimensions import PLAIN, multiply, raised, unit_of
from twin.expr.tree import Dimension

VARIABLE = re.compile(r"\bx\d+")
RUNTIME: dict[str, Any] = {
    "__builtins__": {"min": min, "max": max},
    "NOT": NOT,
    "product": memory.product,
    "reciprocal": memory.reciprocal,
    "remainder": memory.remainder,
}


@dataclass(frozen=True)
class Number:
    """A range, as code for its two ends.

    `flowing` code reads the signals, and changes between rows. Other code changes only at events.
    `needs` names the signals that it would use if the device showed them.
    """

    low: str
    high: str
    dimension: Dimension | None = PLAIN  # None: a bare zero, which fits any unit
    fixed: tuple[float, float] | None = None
    flowing: bool = False
    needs: frozenset[str] = frozenset()
    signal: str | None = None


@dataclass(frozen=True)
class Truth:
    """A three-valued condition. `form` and `parts` are kept to explain a violation."""

    code: str
    needs: frozenset[str] = frozenset()
    form: str = ""
    parts: tuple[Truth | Number, ...] = field(default=(), repr=False, compare=False)

    @property
    def fixed(self) -> int | None:
        """Its value, if that never changes."""
        return int(self.code) if self.code.isdigit() else None


Value = Truth | Number
TRUE, FALSE, UNSURE = Truth(str(YES)), Truth(str(NO)), Truth(str(MAYBE))


def constant(low: float, high: float, dimension: Dimension | None = PLAIN) -> Number:
    """A fixed range."""
    if math.isnan(low) or math.isnan(high):
        low, high = -HUGE, HUGE
    low, high = (max(-HUGE, min(HUGE, float(end))) for end in (low, high))
    return Number(f"({low!r})", f"({high!r})", dimension, (low, high))


def needs_of(values: Iterable[Value]) -> frozenset[str]:
    """Every missing signal that some values depend on."""
    return frozenset().union(*(value.needs for value in values))


def common_dimension(*numbers: Number) -> Dimension | None:
    """The dimension of numbers that are added or compared."""
    found = {number.dimension for number in numbers if number.dimension is not None}
    if len(found) > 1:
        units = " and ".join(sorted(unit_of(each) or "a plain number" for each in found))
        raise InputError(f"the units do not agree: {units}")
    return found.pop() if found else None


class Code:
    """The body of a monitor's step function, as it grows."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.variables: list[str] = []
        self.memories: dict[str, Callable[[memory.Clock], object]] = {}
        self.flowing: dict[str, str] = {}
        # Each comparison of flowing numbers, with the two margins whose signs decide it.
        self.comparisons: dict[str, tuple[str, str]] = {}
        self._known: dict[str, str] = {}

    def variable(self) -> str:
        """A new variable."""
        self.variables.append(f"x{len(self.variables)}")
        return self.variables[-1]

    def store(self, code: str) -> str:
        """The variable that holds the value of some code."""
        if code not in self._known:
            self._known[code] = self.variable()
            self.lines.append(f"{self._known[code]} = {code}")
        return self._known[code]

    def flow(self, code: str) -> str:
        """The variable that holds the value of code that changes between rows."""
        name = self.store(code)
        self.flowing[name] = code
        return name

    def lines_for(self, code: str) -> list[str]:
        """The lines that bring up to date the flowing variables which some code reads."""
        wanted, lines = set(VARIABLE.findall(code)), []
        for name, source in reversed(self.flowing.items()):
            if name in wanted:
                wanted.update(VARIABLE.findall(source))
                lines.append(f"{name} = {source}")
        return lines[::-1]

    def remember(self, key: str, make: Callable[[memory.Clock], Any], *arguments: str) -> str:
        """The variable that holds the result of an operator with a memory."""
        call = f"({', '.join(arguments)})"
        if key + call not in self._known:
            name = f"m{len(self.memories)}"
            self.memories[name] = make
            self._known[key + call] = self.store(name + call)
        return self._known[key + call]

    def negate(self, truth: Truth) -> Truth:
        """Not."""
        if truth.fixed is not None:
            return Truth(str(NOT[truth.fixed]), truth.needs)
        return Truth(self.store(f"NOT[{truth.code}]"), truth.needs, "not", (truth,))

    def join(self, form: str, truths: Iterable[Truth]) -> Truth:
        """And, or or."""
        neutral, decisive, operator = (YES, NO, " & ") if form == "and" else (NO, YES, " | ")
        parts = tuple(truth for truth in truths if truth.fixed != neutral)
        codes = list(dict.fromkeys(part.code for part in parts))
        if str(decisive) in codes:
            return Truth(str(decisive))
        if len(codes) > 1:
            return Truth(self.store(operator.join(codes)), needs_of(parts), form, parts)
        return replace(parts[0], needs=needs_of(parts)) if parts else Truth(str(neutral))

    def recode(self, truth: Truth, when_unsure: int, when_true: int) -> Truth:
        """A truth with its MAYBE and its YES replaced."""
        table = (NO, when_unsure, when_unsure, when_true)
        if truth.fixed is not None:
            return Truth(str(table[truth.fixed]), truth.needs)
        return Truth(self.store(f"{table}[{truth.code}]"), truth.needs)

    def exceeds(self, a: Number, b: Number) -> Truth:
        """Whether a > b. A NaN, which is a sample not taken, gives MAYBE."""
        common_dimension(a, b)
        needs = needs_of((a, b))
        code = f"{YES} if {a.low} > {b.high} else {NO} if {a.high} <= {b.low} else {MAYBE}"
        if a.fixed and b.fixed:
            return Truth(str(eval(code, dict(RUNTIME))), needs)
        if (-HUGE, HUGE) in (a.fixed, b.fixed):
            return Truth(str(MAYBE), needs)
        if a.flowing or b.flowing:
            self.comparisons[code] = (f"{a.low} - {b.high}", f"{a.high} - {b.low}")
        return Truth(self.store(code), needs, ">", (a, b))

    def number(self, low: str, high: str, dimension: Dimension | None, *of: Value) -> Number:
        """A range computed from other values."""
        needs = needs_of(of)
        if all(value.fixed is not None for value in of):
            ends = eval(f"{low}, {high}", dict(RUNTIME))
            return replace(constant(ends[0], ends[1], dimension), needs=needs)
        if any(isinstance(value, Number) and value.flowing for value in of):
            return Number(self.flow(low), self.flow(high), dimension, flowing=True, needs=needs)
        return Number(self.store(low), self.store(high), dimension, needs=needs)

    def pair(self, code: str, dimension: Dimension | None, *of: Number) -> Number:
        """A range whose two ends one call computes."""
        if not all(number.fixed for number in of):
            code = self.flow(code) if any(number.flowing for number in of) else self.store(code)
        return self.number(f"{code}[0]", f"{code}[1]", dimension, *of)

    def add(self, a: Number, b: Number) -> Number:
        """The sum."""
        dimension = common_dimension(a, b)
        return self.number(f"{a.low} + {b.low}", f"{a.high} + {b.high}", dimension, a, b)

    def minus(self, a: Number) -> Number:
        """The negative."""
        return self.number(f"-{a.high}", f"-{a.low}", a.dimension, a)

    def multiply(self, a: Number, b: Number) -> Number:
        """The product."""
        dimension = None
        if a.dimension is not None and b.dimension is not None:
            dimension = multiply(a.dimension, b.dimension)
        if a.low == a.high and b.low == b.high:
            return self.number(f"{a.low} * {b.low}", f"{a.low} * {b.low}", dimension, a, b)
        for scale, other in ((a, b), (b, a)):
            if scale.fixed and scale.fixed[0] == scale.fixed[1] >= 0:
                low, high = f"{scale.low} * {other.low}", f"{scale.low} * {other.high}"
                return self.number(low, high, dimension, a, b)
        return self.pair(f"product({a.low}, {a.high}, {b.low}, {b.high})", dimension, a, b)

    def invert(self, a: Number) -> Number:
        """One over a number."""
        dimension = raised(a.dimension or PLAIN, -1)
        return self.pair(f"reciprocal({a.low}, {a.high})", dimension, a)

    def extreme(self, which: str, numbers: list[Number]) -> Number:
        """The min or the max."""
        if len(numbers) == 1:
            return numbers[0]
        low = f"{which}({', '.join(number.low for number in numbers)})"
        high = f"{which}({', '.join(number.high for number in numbers)})"
        return self.number(low, high, common_dimension(*numbers), *numbers)

    def choose(self, test: Truth, a: Number, b: Number) -> Number:
        """`a if test else b`, and a range that holds both while the test is in doubt."""
        dimension = common_dimension(a, b)
        if test.fixed in (YES, NO):
            return replace(a if test.fixed else b, dimension=dimension)
        low, high = (
            f"{x} if {test.code} == {YES} else {which}({x}, {y}) if {test.code} else {y}"
            for which, x, y in (("min", a.low, b.low), ("max", a.high, b.high))
        )
        return self.number(low, high, dimension, test, a, b)
