"""One gauge follows one limit on one chip, and reports each time that it is broken."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from twin.chart import Runner
from twin.chart.formulas import Bound
from twin.sim.limits.findings import Finding
from twin.sim.limits.model import Limit
from twin.sim.stimuli import HIGH_VOLTS
from twin.units import format_quantity

Senses = Sequence[float] | None
Report = Callable[[Finding], None]

_ROUNDING = 1e-9
_RIPPLE = 0.25  # of a spread's width
_SAME_PERIOD = 0.1  # two periods this alike make a clock
_BOUND_NAMES = {
    "absolute": ("absolute minimum", "absolute maximum"),
    "operating": ("operating minimum", "operating maximum"),
}


class Gauge:
    """Reads a limit's formulas, and words its findings."""

    def __init__(self, limit: Limit, runner: Runner, report: Report, channel: int | None = None):
        self.limit, self.runner, self.report, self.channel = limit, runner, report, channel

    @cached_property
    def _bound(self) -> dict[str, Bound]:
        parts: dict[str, Any] = {**self.limit.formulas, **self.limit.wordings}
        return {key: part.bind(self.runner) for key, part in parts.items()}

    def get(self, key: str, default: Any = None, senses: Senses = None) -> Any:
        return self._bound[key](self.channel, senses) if key in self._bound else default

    def excess(self, value: float, senses: Senses = None) -> float:
        """How far `value` lies outside the bounds, or for a spread inside them."""
        low, high = self.get("min", -math.inf, senses), self.get("max", math.inf, senses)
        outside: float = max(low - value, value - high)
        return (-outside if self.limit.kind == "spread" else outside) - _ROUNDING * abs(value)

    def finding(
        self, time_ns: int, statement: str, excess: float = 0, senses: Senses = None
    ) -> Finding:
        limit, then = self.limit, self.get("then", "", senses)
        joint = ", and " if limit.measure == "unflagged" else ": "
        message = statement + joint + then if then else statement
        source = limit.source or f"assumed: {limit.assumed}"
        chip = self.runner.label
        return Finding(limit.kind, limit.name, message, source, chip, time_ns, time_ns, 1, excess)

    def breach(
        self, time_ns: int, value: float, senses: Senses = None, verb: str = "is"
    ) -> Finding:
        """The finding for a measured value that is out of bounds."""
        unit = self.limit.unit
        low, high = self.get("min", -math.inf, senses), self.get("max", math.inf, senses)
        if self.limit.kind == "spread":
            ends = " to ".join(format_quantity(end, unit) for end in (low, high))
            verdict = f"inside the range of {ends}, so the outcome depends on the part"
        else:
            least, most = _BOUND_NAMES.get(self.limit.kind, ("minimum", "maximum"))
            words, bound = (
                (f"below the {least}", low) if value < low else (f"above the {most}", high)
            )
            verdict = f"{words} of {format_quantity(bound, unit)}"
        shown = format_quantity(value, unit)
        if shown in (format_quantity(low, unit), format_quantity(high, unit)):
            shown = format_quantity(value, unit, 7)
        statement = f"{self.get('about', '', senses)} {verb} {shown}, {verdict}"
        return self.finding(time_ns, statement, self.excess(value, senses), senses)


@dataclass
class _Excursion:
    start_ns: int
    lasts_ns: int
    rank: float = -math.inf
    verb: str = "is"
    finding: Finding | None = None


class LevelGauge(Gauge):
    """Follows a stretch of time in which a quantity is out of bounds, or a condition holds."""

    _open: _Excursion | None = None
    # A pin that was set to 1 reads as HIGH_VOLTS, but nobody said that it has that voltage.
    given_in_volts = False

    @property
    def is_open(self) -> bool:
        return self._open is not None

    def sample(self, now_ns: int, senses: Senses, then_ns: int, before: Senses) -> None:
        """Take a point. Senses ran straight from `before`, at `then_ns`, to here."""
        depth = self._depth(senses)
        if self._open and -self._ripple(senses) < depth <= 0:
            return
        if (depth > 0) != self.is_open:
            edge_ns = self._edge(then_ns, before, now_ns, depth)
            if depth > 0:
                verb = "is" if edge_ns == now_ns else "reaches"
                self._open = _Excursion(edge_ns, round(self.get("for", 0) * 1e9), verb=verb)
            elif found := self.pending(edge_ns, least_ns=1):
                self.report(found)
        if depth <= 0:
            self._open = None
        elif self._open and depth > self._open.rank:
            if 0 < self._open.rank < 0.999 * depth:
                self._open.verb = "reaches"
            self._open.rank = depth
            self._open.finding = self._judge(self._open.start_ns, senses, self._open.verb)

    def pending(self, now_ns: int, least_ns: int = 0) -> Finding | None:
        """What would be reported if the excursion ended now."""
        if self._open and now_ns - self._open.start_ns >= max(self._open.lasts_ns, least_ns):
            return self._open.finding
        return None

    def _ripple(self, senses: Senses) -> float:
        """How far back a peak or trough may go and still be the same one."""
        if self.limit.measure not in ("peak", "trough"):
            return 0.0
        return float(_RIPPLE * (self.get("max", 0, senses) - self.get("min", 0, senses)))

    def _depth(self, senses: Senses) -> float:
        """Above 0 during an excursion, and the greater the worse."""
        if not self.get("while", True, senses):
            return -math.inf
        value, measure = self.get("subject", None, senses), self.limit.measure
        if self.limit.pin and value == HIGH_VOLTS and not self.given_in_volts:
            return -math.inf
        if measure == "when":
            return math.inf if value else -math.inf
        if measure == "peak":
            return float(value - self.get("min", 0, senses))
        if measure == "trough":
            return float(self.get("max", 0, senses) - value)
        return self.excess(value, senses)

    def _edge(self, then_ns: int, before: Senses, now_ns: int, depth: float) -> int:
        earlier = self._depth(before) if then_ns < now_ns else depth
        if (earlier > 0) == (depth > 0) or math.isinf(earlier) or math.isinf(depth):
            return now_ns
        return then_ns + round((now_ns - then_ns) * earlier / (earlier - depth))

    def _judge(self, start_ns: int, senses: Senses, verb: str) -> Finding | None:
        if self.limit.measure == "when":
            return self.finding(start_ns, self.get("about", "", senses), senses=senses)
        value = self.get("subject", None, senses)
        return (
            self.breach(start_ns, value, senses, verb) if self.excess(value, senses) > 0 else None
        )


class PulseGauge(Gauge):
    """Times how long a condition holds. `while` is read as the pulse begins."""

    _began_ns: int | None = None
    _ended_ns: int | None = None
    _gap = math.inf

    def edge(self, now_ns: int, level: bool) -> None:
        if level:
            self._gap = math.inf if self._ended_ns is None else (now_ns - self._ended_ns) / 1e9
            self._began_ns = now_ns if self.get("while", True) else None
            return
        self._ended_ns = now_ns
        if self._began_ns is not None and now_ns > self._began_ns:
            length = (now_ns - self._began_ns) / 1e9
            if self._breaks(length) and self._counts(length):
                self.report(self.breach(self._began_ns, length))

    def _breaks(self, length: float) -> bool:
        # The fastest part's timer runs out just as a pulse of that length ends.
        at_the_edge = self.limit.kind == "spread" and self.excess(length + 1e-9) > 0
        return at_the_edge or self.excess(length) > 0

    def _counts(self, length: float) -> bool:
        shortest, longest = self.get("ignore_under", 0), self.get("ignore_over", math.inf)
        close = self._gap < self.get("gap_under") if "gap_under" in self.limit.formulas else True
        return bool(shortest <= length < longest and close and self._gap >= self.get("gap_over", 0))


class ClockGauge(Gauge):
    """Measures a pin's frequency from its rising edges, once two periods running are alike."""

    _rose_ns: int | None = None
    _period_ns = 0

    def edge(self, now_ns: int, level: bool) -> None:
        if not level:
            return
        period_ns = 0 if self._rose_ns is None else now_ns - self._rose_ns
        is_clock = period_ns and abs(period_ns - self._period_ns) <= _SAME_PERIOD * period_ns
        self._rose_ns, self._period_ns = now_ns, period_ns
        # Edges fall on whole nanoseconds, so a period may be one out.
        if is_clock and self.get("while", True):
            wrong = (self.excess(1e9 / max(period_ns + slip, 1)) > 0 for slip in (-1, 1))
            if all(wrong):
                self.report(self.breach(now_ns - period_ns, 1e9 / period_ns))
