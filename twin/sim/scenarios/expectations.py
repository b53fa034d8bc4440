"""Judging expectations as the trace streams by, so that no trace need be kept."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from twin.documents import locate
from twin.errors import InputError, Location, quoted
from twin.names import fold, match, require
from twin.sim.repetition import Repetition, Row, SkipHandler
from twin.sim.scenarios.bounds import COUNTS, Bounds, parse_bounds, split_key
from twin.sim.scenarios.entries import TimelineEntry
from twin.sim.scenarios.model import Expect, last_time_ns
from twin.sim.scenarios.timeline import lines
from twin.sim.signals import signals_of
from twin.sim.twin import Twin
from twin.units import NEVER, format_quantity, format_time


@dataclass(frozen=True)
class ExpectationResult:
    """The outcome of one expectation. If it failed, `causes` are the entries that led there."""

    key: str
    expected: str
    seen: str
    passed: bool
    at_ns: int
    to_ns: int | None
    seen_ns: int
    causes: Sequence[TimelineEntry] = ()
    location: Location | None = None

    @property
    def when(self) -> str:
        start = format_time(self.at_ns)
        return f"at {start}" if self.to_ns is None else f"{start} to {format_time(self.to_ns)}"

    @property
    def summary(self) -> str:
        return f"{self.when}: expected {self.key} {self.expected}, saw {self.seen}"

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        events = [f"    {text}" for _, text in lines(self.causes)]
        return "\n".join([place + self.summary, *["  what led there:"] * bool(events), *events])


class Expectation:
    """One key of an `expect`, bound to a twin's column. Feed it points, then ask for `verdict`."""

    def __init__(
        self, step: Expect, key: str, twin: Twin, causes: Callable[[int], list[TimelineEntry]]
    ):
        self.step, self._key, self._causes = step, key, causes
        self._expected = step.checks[key]
        self._measure, name = split_key(key)
        signals = signals_of(twin)
        chart = twin.board.chart
        if not match(name, signals) and (inner := match(name, [*chart.counters, *chart.outputs])):
            hint = f"give it 'traced: true' in the chart; one for each channel is then {inner}1"
            raise InputError(f"{inner} is not a signal", locate(key), hint)
        self.signal = signals[require(name, signals, "signal")]
        self._bounds: Bounds | None = None
        self._allowed: frozenset[str | None] = frozenset()
        self._check_form()
        try:
            self._read_expected()
        except InputError as error:
            raise error.at(getattr(self._expected, "location", None)) from None
        self._last: tuple[int, Any] | None = None
        self._lowest = self._highest = (float("nan"), 0)
        self._area = 0.0
        self._edges = 0
        self._first_failure: tuple[int, Any] | None = None
        self._causes_at_failure: list[TimelineEntry] | None = None

    def _check_form(self) -> None:
        start, end = self.step.at_ns, self.step.to_ns
        if self._measure and self.signal.kind == "state":
            raise InputError(f"a state has no {self._measure}", hint="name a state that must hold")
        if self._measure and (end is None or end == start):
            raise InputError(f"{quoted(self._key)} needs a span", hint="give `from` and `to`")
        if self._measure in COUNTS and self.signal.kind != "logic":
            hint = "use min, max or mean for an analog signal"
            raise InputError(f"{self._measure} counts the edges of a logic signal", hint=hint)

    def _read_expected(self) -> None:
        signal = self.signal
        if signal.kind == "state":
            self._allowed = signal.states[require(str(self._expected), signal.states, "state")]
        elif fold(str(self._expected)) == "open" and signal.may_be_empty and not self._measure:
            self._allowed = frozenset({None})
        else:
            logic = signal.kind == "logic" and self._measure not in COUNTS
            self._bounds = parse_bounds(self._expected, signal.unit, logic)

    def add(self, time_ns: int, values: Sequence[Any]) -> None:
        """Take the next point; a straight line joins it to the one before."""
        value = values[self.signal.column]
        if self._bounds is None or value is None:
            if value not in self._allowed:
                self._note_failure(time_ns, value)
            return
        if self._last is None:
            self._lowest = self._highest = (value, time_ns)
        else:
            then, before = self._last
            self._area += (time_ns - then) * (before + value) / 2
            if self._measure in COUNTS and before != value:
                self._edges += bool(value) == (self._measure == "rises")
            if value < self._lowest[0]:
                self._lowest = (value, time_ns)
            elif value > self._highest[0]:
                self._highest = (value, time_ns)
        if self._first_failure is None and self._fails_at(self._bounds, value):
            self._note_failure(self._crossing(self._bounds, time_ns, value), value)
        self._last = (time_ns, value)

    def cycles_allowed(self, repetition: Repetition) -> int:
        """How many cycles can be skipped before the one in which it would first fail."""
        if self._first_failure:
            return repetition.count
        if self._bounds is None:
            shown = {row.values[self.signal.column] for row in repetition.rows(0)}
            return repetition.count if shown <= self._allowed else 0
        bounds, edges = self._bounds, self._edges_in(repetition.rows(0))

        def fails_by(cycle: int) -> bool:
            if self._measure in COUNTS:
                return bounds.above(self._edges + edges * (cycle + 1))
            values = (row.values[self.signal.column] for row in repetition.rows(cycle))
            return any(value is None or self._fails_at(bounds, value) for value in values)

        # Only a die's temperature and a count move, and each in one direction.
        if fails_by(0) or not fails_by(repetition.count - 1):
            return 0 if fails_by(0) else repetition.count
        return bisect_left(range(repetition.count), True, key=fails_by)

    def skip(self, repetition: Repetition) -> None:
        """Take the first and the last cycle point by point, and those between them in sum."""
        for row in repetition.rows(0):
            self.add(*row)
        if repetition.count == 1:
            return
        between = repetition.part(1, repetition.count - 2)
        if between.count and self._last and self._last[0] == between.start_ns:
            *_, last = between.rows(between.count - 1)
            self._area += between.area(self.signal.column)
            self._edges += between.count * self._edges_in(between.rows(0))
            self._last = last.time_ns, last.values[self.signal.column]
        for row in repetition.rows(repetition.count - 1):
            self.add(*row)

    def _edges_in(self, cycle: Sequence[Row]) -> int:
        if self._measure not in COUNTS:
            return 0
        levels = [row.values[self.signal.column] for row in (cycle[-1], *cycle)]
        changed = (after for before, after in pairwise(levels) if before != after)
        return sum(bool(level) == (self._measure == "rises") for level in changed)

    def _fails_at(self, bounds: Bounds, value: float) -> bool:
        """Whether this point alone fails the expectation, whatever follows."""
        if self._measure in COUNTS:
            return bounds.above(self._edges)
        too_low = self._measure in ("", "min") and bounds.below(value)
        return too_low or (self._measure in ("", "max") and bounds.above(value))

    def _crossing(self, bounds: Bounds, time_ns: int, value: float) -> int:
        if self._last is None or self._measure in COUNTS or self._last[1] == value:
            return time_ns
        then, before = self._last
        level = bounds.low if bounds.below(value) else bounds.high
        return then + round((time_ns - then) * min(max((level - before) / (value - before), 0), 1))

    def _note_failure(self, time_ns: int, value: object) -> None:
        if self._first_failure is None:
            self._first_failure, self._causes_at_failure = (time_ns, value), self._causes(time_ns)

    def verdict(self) -> ExpectationResult:
        step = self.step
        end_ns = last_time_ns(step)
        passed, seen = self._evaluate(end_ns - step.at_ns)
        seen_ns = self._first_failure[0] if self._first_failure else end_ns
        causes = [] if passed else self._causes_at_failure
        if causes is None:
            causes = self._causes(end_ns)
        where = getattr(self._key, "location", None) or step.location
        key, expected = str(self._key), str(self._expected)
        return ExpectationResult(
            key, expected, seen, passed, step.at_ns, step.to_ns, seen_ns, causes, where
        )

    def _evaluate(self, span_ns: int) -> tuple[bool, str]:
        bounds, failure = self._bounds, self._first_failure
        since = f" from {format_time(failure[0])}" if failure and span_ns else ""
        if bounds is None or self._last is None or (failure and failure[1] is None):
            return not failure, self._format(failure[1]) + since if failure else str(self._expected)
        if self._measure in COUNTS:
            return self._edges in bounds, str(self._edges)
        if self._measure == "mean":
            return self._area / span_ns in bounds, self._format(self._area / span_ns)
        if self._measure:
            value, time_ns = self._lowest if self._measure == "min" else self._highest
            return value in bounds, f"{self._format(value)} at {format_time(time_ns)}"
        if not failure:
            ends = (self._format(self._lowest[0]), self._format(self._highest[0]))
            return True, " .. ".join(dict.fromkeys(ends))
        value, time_ns = self._lowest if bounds.below(failure[1]) else self._highest
        if (time_ns != failure[0] and value != failure[1]) or time_ns - failure[0] > 0:
            since = (
                f" at {format_time(time_ns)}, having left the range at {format_time(failure[0])}"
            )
        return False, self._format(value) + since

    def _format(self, value: object) -> str:
        if not isinstance(value, int | float):
            return "no level (open or clocked)" if value is None else str(value)
        if self.signal.kind == "logic":
            return f"{value:.4g}"
        # A near miss needs its digits, or it would read as what was expected.
        bounds = self._bounds
        near = bounds and value not in bounds and float(f"{value:.4g}") in bounds
        return format_quantity(value, self.signal.unit, 9 if near else 4)


class OpenSpans(SkipHandler):
    """Feeds the trace to the expectations whose span is running."""

    def __init__(self) -> None:
        self.spans: list[Expectation] = []

    def add(self, time_ns: int, values: Sequence[Any]) -> None:
        for each in self.spans:
            if time_ns > each.step.at_ns:
                each.add(time_ns, values)

    def cycles_allowed(self, repetition: Repetition) -> int:
        return min((each.cycles_allowed(repetition) for each in self.spans), default=NEVER)

    def skip(self, repetition: Repetition) -> None:
        for each in self.spans:
            each.skip(repetition)
