"""What a monitor finds: violations, and how often each rule was put to the test."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.conformance.table.code import Number, Truth
from twin.conformance.table.memory import NO, YES
from twin.expr.dimensions import PLAIN, unit_of
from twin.units import format_quantity, format_time


@dataclass(frozen=True)
class Violation:
    """A rule of a row that a trace broke.

    `since_ns` is when the rule's condition became true. `expected` and `seen` are by signal,
    and `expected` reads as a scenario's `expect`.
    """

    time_ns: int
    row: str
    title: str
    rule: str
    source: str
    since_ns: int
    chip: str = ""
    channel: int | None = None
    expected: Mapping[str, str] = field(default_factory=dict)
    seen: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        place = f"{self.chip} channel {self.channel}".strip() if self.channel else self.chip
        found = "; ".join(
            f"{name} is {self.seen[name]}, expected {wanted}"
            for name, wanted in self.expected.items()
        )
        return (
            f"{format_time(self.time_ns)}: {self.title}{f' ({place})' if place else ''}: "
            f"{self.rule}, called for since {format_time(self.since_ns)}"
            f"{f'; {found}' if found else ''} [{self.source}]"
        )


@dataclass
class Verdict:
    """The judgement of one trace. Counts are by (row, rule).

    `unfit` says that the judging ended early, as the board cannot work with this part.
    """

    violations: list[Violation] = field(default_factory=list)
    triggered: Counter[tuple[str, str]] = field(default_factory=Counter)
    verified: Counter[tuple[str, str]] = field(default_factory=Counter)

    unfit: bool = False

    @property
    def passed(self) -> bool:
        """Whether no rule was broken."""
        return not self.violations


def demands(
    truth: Truth, wanted: int, evaluate: Callable[[str], Any]
) -> Iterator[tuple[str, str, str]]:
    """For a condition that came out wrong: each signal to blame, its range, and its value."""
    if evaluate(truth.code) != YES - wanted:
        return
    parts = truth.parts
    if truth.form == "not" and isinstance(parts[0], Truth):
        yield from demands(parts[0], YES - wanted, evaluate)
    elif truth.form in ("and", "or"):
        found = [[*demands(part, wanted, evaluate)] for part in parts if isinstance(part, Truth)]
        each_is_needed = (truth.form == "and") == (wanted == YES)
        # Where any one part would do, tables write the exceptions first and the demand last.
        for blamed in found if each_is_needed else found[-1:]:
            yield from blamed
    elif truth.form == "level" and isinstance(parts[0], Number) and parts[0].signal:
        yield parts[0].signal, str(int(wanted != NO)), str(int(wanted == NO))
    elif truth.form == ">":
        a, b = (part for part in parts if isinstance(part, Number))
        signal, limit, at_least = (a, b, wanted == YES) if a.signal else (b, a, wanted == NO)
        if signal.signal:
            unit = unit_of(signal.dimension or PLAIN)
            bound = format_quantity(evaluate(limit.low if at_least else limit.high), unit, 7)
            seen = format_quantity(evaluate(signal.low), unit, 5)
            yield signal.signal, f"{bound} .." if at_least else f".. {bound}", seen
