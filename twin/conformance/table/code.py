"""Conditions and intervals as generated Python, with constants folded and repeats shared."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from twin.conformance.table.intervals import FUNCTIONS, UNBOUNDED, Bounds
from twin.conformance.table.slots import Slots
from twin.conformance.table.temporal import MAYBE, NO, NOT, YES, MonitorClock, Operator
from twin.expr.arithmetic import HUGE, clamp

MakeOperator = Callable[[MonitorClock, int], Operator]
_NOTHING: frozenset[str] = frozenset()
VARIABLE = re.compile(r"\bx\d+")
RUNTIME: dict[str, Any] = {"__builtins__": {"min": min, "max": max}, "NOT": NOT, **FUNCTIONS}


# A table makes thousands of operands. None is ever changed, but `frozen` would treble their cost.
@dataclass(slots=True, unsafe_hash=True)
class Interval:
    """A number known to lie in a range, as code for the two ends.

    `continuous` code reads the signals, and changes between rows. Other code changes only at
    events. `needs` names the signals that it would use if the device showed them.
    """

    low: str
    high: str
    fixed: Bounds | None = None
    continuous: bool = False
    needs: frozenset[str] = frozenset()
    signal: str | None = None  # the signal that it is, if any, and that signal's unit
    unit: str = ""
    term: str = ""  # or else the words for the term that it is


@dataclass(slots=True, unsafe_hash=True)
class Condition:
    """Code for NO, MAYBE or YES. `form` and `parts` are kept to explain a violation."""

    code: str
    needs: frozenset[str] = frozenset()
    form: str = ""
    parts: tuple["Operand", ...] = field(default=(), repr=False, compare=False)

    @property
    def fixed(self) -> int | None:
        """Its value, if that never changes."""
        return int(self.code) if self.code.isdigit() else None


Operand = Condition | Interval
TRUE, FALSE, UNKNOWN = Condition(str(YES)), Condition(str(NO)), Condition(str(MAYBE))


@lru_cache(maxsize=4096)
def constant(low: float, high: float, needs: frozenset[str] = frozenset()) -> Interval:
    """A fixed interval."""
    if math.isnan(low) or math.isnan(high):
        low, high = UNBOUNDED
    # Adding 0 turns -0.0 into 0.0, which the cache takes for the same number.
    low, high = clamp(low + 0.0, -HUGE, HUGE), clamp(high + 0.0, -HUGE, HUGE)
    return Interval(f"({low!r})", f"({high!r})", (low, high), needs=needs)


def needs_of(operands: Iterable[Operand]) -> frozenset[str]:
    """Every missing signal that some operands depend on."""
    needs = _NOTHING
    for operand in operands:
        if operand.needs:
            needs |= operand.needs
    return needs


@lru_cache(maxsize=4096)
def _fold(code: str) -> Any:
    return eval(code, dict(RUNTIME))


class CodeBuilder:
    """The lines that a monitor runs, as they grow."""

    def __init__(self) -> None:
        self.slots = Slots()
        self.lines: dict[str, str] = {}  # the code for each variable
        self.variables: list[str] = []
        self.temporal: list[tuple[int, MakeOperator]] = []  # with its line
        self.continuous: dict[str, str] = {}
        # Each comparison of continuous intervals, with the two margins whose signs decide it.
        self.comparisons: dict[str, tuple[str, str]] = {}
        self._known: dict[str, str] = {}

    def variable(self) -> str:
        """A new variable."""
        self.variables.append(f"x{len(self.variables)}")
        return self.variables[-1]

    def store(self, code: str, continuous: bool = False) -> str:
        """The variable that holds the value of some code."""
        name = self._known.get(code)
        if name is None:
            name = self._known[code] = self.variable()
            self.lines[name] = code
        if continuous:
            self.continuous[name] = code
        return name

    def lines_for(self, code: str) -> list[str]:
        """The lines that bring up to date the continuous variables which some code reads."""
        wanted, lines = set(VARIABLE.findall(code)), []
        for name, source in reversed(self.continuous.items()):
            if name in wanted:
                wanted.update(VARIABLE.findall(source))
                lines.append(f"{name} = {source}")
        return lines[::-1]

    def stateful(self, key: str, make: MakeOperator, *arguments: str) -> str:
        """The variable that holds the result of a temporal operator. Equal calls share one."""
        call = f"({', '.join(arguments)})"
        if key + call not in self._known:
            name = f"m{len(self.temporal)}"
            self.temporal.append((len(self.variables), make))
            self._known[key + call] = self.store(name + call)
        return self._known[key + call]

    def negate(self, x: Condition) -> Condition:
        """The opposite condition."""
        if x.fixed is not None:
            return Condition(str(NOT[x.fixed]), x.needs)
        return Condition(self.store(f"NOT[{x.code}]"), x.needs, "not", (x,))

    def join(self, form: str, conditions: Iterable[Condition]) -> Condition:
        """The conjunction if `form` is "and", or the disjunction if it is "or"."""
        neutral, dominant, sign = (TRUE, FALSE, " & ") if form == "and" else (FALSE, TRUE, " | ")
        parts = tuple([each for each in conditions if each.code != neutral.code])
        codes = {part.code: None for part in parts}
        if dominant.code in codes:
            return dominant
        if len(codes) > 1:
            return Condition(self.store(sign.join(codes)), needs_of(parts), form, parts)
        if len(parts) > 1:
            return replace(parts[0], needs=needs_of(parts))
        return parts[0] if parts else neutral

    def recode(self, x: Condition, when_maybe: int, when_true: int) -> Condition:
        """A condition with its MAYBE and its YES replaced."""
        table = (NO, when_maybe, when_maybe, when_true)
        code = self.store(f"{table}[{x.code}]") if x.fixed is None else str(table[x.fixed])
        return Condition(code, x.needs)

    def exceeds(self, a: Interval, b: Interval) -> Condition:
        """Whether a > b. A NaN, which is a sample not taken, gives MAYBE."""
        needs = a.needs | b.needs
        code = f"{YES} if {a.low} > {b.high} else {NO} if {a.high} <= {b.low} else {MAYBE}"
        if a.fixed and b.fixed:
            return Condition(str(_fold(code)), needs)
        if UNBOUNDED in (a.fixed, b.fixed):
            return Condition(str(MAYBE), needs)
        if a.continuous or b.continuous:
            self.comparisons[code] = (f"{a.low} - {b.high}", f"{a.high} - {b.low}")
        return Condition(self.store(code), needs, ">", (a, b))

    def interval(self, low: str, high: str, *of: Operand) -> Interval:
        """An interval computed from some operands."""
        if None not in [operand.fixed for operand in of]:
            return constant(_fold(low), _fold(high), needs_of(of))
        moves = True in [isinstance(operand, Interval) and operand.continuous for operand in of]
        return Interval(self.store(low, moves), self.store(high, moves), None, moves, needs_of(of))

    def call(self, function: str, *of: Interval) -> Interval:
        """An interval that one of `intervals.FUNCTIONS` computes."""
        code = f"{function}({', '.join(f'{x.low}, {x.high}' for x in of)})"
        if not all(x.fixed for x in of):
            code = self.store(code, any(x.continuous for x in of))
        return self.interval(f"{code}[0]", f"{code}[1]", *of)
