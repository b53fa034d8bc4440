"""What a monitor finds: violations, and how often each rule was exercised."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from twin.conformance.devices.device import Row
from twin.conformance.table.code import Condition, Interval
from twin.conformance.table.temporal import NO, YES
from twin.sim.steps import Action
from twin.units import format_quantity, format_time


@dataclass(frozen=True)
class Violation:
    """A rule of a row that a trace broke.

    `time_ns` is when it was broken and `since_ns` when its condition became true, in nanoseconds.
    `row`, `title` and `source` are the table's. `chip` is "" on a board with one chip, and
    `channel` counts from 1. `expected` and `seen` are by signal, written as a scenario's `expect`.
    `assumed` gives the reason if the demand is known to be ours and not the datasheet's.
    `was_met` says that the device had been meeting the demand, and then stopped.
    `demand` is the rule in words, if `check` has given it some. `derived` says which of the table's
    own quantities were out of range.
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
    assumed: str = ""
    was_met: bool = False
    derived: tuple[str, ...] = ()
    demand: str = field(default="", compare=False)

    def __str__(self) -> str:
        place = f"{self.chip} channel {self.channel}".strip() if self.channel else self.chip
        signals = (str(Blame(name, to, self.seen[name])) for name, to in self.expected.items())
        found = "; ".join([*signals, *self.derived])
        basis = f"ours, not the datasheet's: {self.assumed}" if self.assumed else self.source
        return (
            f"{format_time(self.time_ns)}: {self.title}{f' ({place})' if place else ''}: "
            f"{self.demand or self.rule}, called for since {format_time(self.since_ns)}"
            f"{f'; {found}' if found else ''} [{basis}]"
        )


class Recording(NamedTuple):
    """All that a monitor was given."""

    columns: Sequence[str]
    stimuli: list[Action]
    rows: list[Row]


@dataclass
class Verdict:
    """The judgement of one trace. Counts are by (row, rule).

    `triggered` counts the times that a rule's condition held for its whole `within`, and
    `verified` those of them in which its expectation was surely met.
    `unfit` says that the judging ended early, as the board cannot work with this part.
    `doubted` holds the rules whose condition was in doubt for a whole `within`.
    """

    violations: list[Violation] = field(default_factory=list)
    triggered: Counter[tuple[str, str]] = field(default_factory=Counter)
    verified: Counter[tuple[str, str]] = field(default_factory=Counter)
    unfit: bool = False
    doubted: set[tuple[str, str]] = field(default_factory=set)
    recording: Recording | None = field(default=None, repr=False, compare=False)

    @property
    def passed(self) -> bool:
        """Whether no rule was broken."""
        return not self.violations

    def copy(self) -> "Verdict":
        """A verdict that can be added to without changing this one."""
        other = Verdict(*(copy(getattr(self, each.name)) for each in fields(self)))
        if given := self.recording:
            other.recording = Recording(given.columns, [*given.stimuli], [*given.rows])
        return other


class Blame(NamedTuple):
    """A signal, or else a term of the table, with the range that it should be in and its value."""

    name: str
    wanted: str
    seen: str
    is_signal: bool = True

    def __str__(self) -> str:
        return f"{self.name} is {self.seen}, expected {self.wanted}"


def blame(condition: Condition, wanted: int, evaluate: Callable[[str], Any]) -> Iterator[Blame]:
    """What made a condition come out wrong."""
    if evaluate(condition.code) != YES - wanted:
        return
    parts = condition.parts
    if condition.form == "not" and isinstance(parts[0], Condition):
        yield from blame(parts[0], YES - wanted, evaluate)
    elif condition.form in ("and", "or"):
        found = [[*blame(part, wanted, evaluate)] for part in parts if isinstance(part, Condition)]
        each_is_needed = (condition.form == "and") == (wanted == YES)
        # Where any one part would do, tables write the exceptions first and the requirement last.
        for blamed in found if each_is_needed else found[-1:]:
            yield from blamed
    elif condition.form == "level" and isinstance(parts[0], Interval) and parts[0].signal:
        yield Blame(parts[0].signal, str(int(wanted != NO)), str(int(wanted == NO)))
    elif condition.form == ">":
        a, b = (part for part in parts if isinstance(part, Interval))
        first = a.signal or (a.term and not b.signal)
        value, limit, at_least = (a, b, wanted == YES) if first else (b, a, wanted == NO)
        if name := value.signal or value.term:
            unit = value.unit
            bound = format_quantity(evaluate(limit.low if at_least else limit.high), unit, 7)
            seen = format_quantity((evaluate(value.low) + evaluate(value.high)) / 2, unit, 5)
            yield Blame(
                name, f"{bound} .." if at_least else f".. {bound}", seen, bool(value.signal)
            )
