"""A checker follows one limit on one chip, and reports each violation."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from twin.chart import Runner
from twin.chart.formulas import BoundFormula
from twin.sim.limits.findings import Finding
from twin.sim.limits.model import Limit
from twin.sim.stimuli import HIGH_VOLTS
from twin.units import format_quantity

Senses = Sequence[float] | None
Reporter = Callable[[Finding], None]

_ROUNDING_ERROR = 1e-9  # relative; a value this close to its bound is allowed
_HYSTERESIS = 0.25  # of a spread's width
_PERIOD_TOLERANCE = 0.1  # consecutive periods this close count as a clock


class Context(NamedTuple):
    """A checker's chip, the board facts that formulas may read, and where findings go."""

    runner: Runner
    facts: Mapping[str, float]
    report: Reporter


class LimitChecker:
    """Evaluates a limit's formulas for one chip or channel, and builds its findings."""

    FIXED: ClassVar[tuple[str, ...]] = ()
    MOVING: ClassVar[tuple[str, ...]] = ()

    def __init__(self, limit: Limit, context: Context, channel: int | None = None) -> None:
        self.limit, self.channel = limit, channel
        self.runner, self.facts, self.report = context

    @cached_property
    def _formulas(self) -> dict[str, BoundFormula]:
        parts: dict[str, Any] = {**self.limit.formulas, **self.limit.wordings}
        return {key: part.bind(self.runner) for key, part in parts.items()}

    def get(self, key: str, default: Any = None, senses: Senses = None) -> Any:
        """The value of the limit's `key`, such as `min`, or `default` if it has no such key."""
        formula = self._formulas.get(key)
        return formula(self.channel, senses, self.facts) if formula else default

    def conditions(self, senses: Senses) -> Hashable:
        """All that decides what it does with these senses.

        As a sense goes one way, no part of this may change and then change back. So it holds each
        comparison, and not a whole condition such as `TJ > 100 °C and TJ < 120 °C`.
        """
        return tuple(each(None, senses, self.facts) for each in self._comparisons)

    @cached_property
    def _comparisons(self) -> list[BoundFormula]:
        return [each.bind(self.runner) for each in self.limit._comparisons]

    def bounds(self, senses: Senses = None) -> tuple[float, float]:
        return self.get("min", -math.inf, senses), self.get("max", math.inf, senses)

    def excess(self, value: float, senses: Senses = None) -> float:
        """How far `value` lies outside the bounds, or for a spread inside them."""
        low, high = self.bounds(senses)
        outside = max(low - value, value - high)
        return (-outside if self.limit.kind == "spread" else outside) - _ROUNDING_ERROR * abs(value)

    def finding(
        self, time_ns: int, statement: str, excess: float = 0, senses: Senses = None
    ) -> Finding:
        limit, then = self.limit, self.get("then", "", senses)
        separator = ", and " if limit.measure == "unflagged" else ": "
        message = statement + separator + then if then else statement
        source = limit.source or f"assumed: {limit.assumed}"
        chip, channels = self.runner.label, (self.channel,) if self.channel else ()
        return Finding(
            limit.kind, limit.name, message, source, chip, time_ns, time_ns, 1, excess, channels
        )

    def violation(
        self, time_ns: int, value: float, senses: Senses = None, verb: str = "is"
    ) -> Finding:
        """The finding for a measured value that is out of bounds."""
        unit = self.limit.unit
        low, high = self.bounds(senses)
        if self.limit.kind == "spread":
            ends = " to ".join(format_quantity(end, unit) for end in (low, high))
            comparison = f"inside the range of {ends}, so the outcome depends on the part"
        else:
            prefix = f"{self.limit.kind} " if self.limit.kind in ("absolute", "operating") else ""
            if value < low:
                comparison = f"below the {prefix}minimum of {format_quantity(low, unit)}"
            else:
                comparison = f"above the {prefix}maximum of {format_quantity(high, unit)}"
        shown = format_quantity(value, unit)
        if shown in (format_quantity(low, unit), format_quantity(high, unit)):
            shown = format_quantity(value, unit, 7)
        statement = f"{self.get('about', '', senses)} {verb} {shown}, {comparison}"
        return self.finding(time_ns, statement, self.excess(value, senses), senses)


@dataclass
class _Excursion:
    FIXED: ClassVar[tuple[str, ...]] = ()
    MOVING: ClassVar[tuple[str, ...]] = ("start_ns",)

    start_ns: int
    min_duration_ns: int
    first_depth: float
    worst_depth: float = -math.inf
    verb: str = "is"
    finding: Finding | None = None
    passed_through: bool = False


class LevelChecker(LimitChecker):
    """Tracks excursions: intervals in which a quantity is out of bounds, or a condition holds."""

    FIXED: ClassVar[tuple[str, ...]] = ("is_active",)
    MOVING: ClassVar[tuple[str, ...]] = ()

    excursion: _Excursion | None = None
    # A pin set to logic 1 reads as HIGH_VOLTS, a placeholder that must not be checked.
    given_in_volts = False

    @property
    def is_active(self) -> bool:
        return self.excursion is not None

    @property
    def only_waits(self) -> bool:
        """Whether no sample can change the excursion for as long as the limit's pretest holds."""
        if not self.excursion or self.channel:
            return False
        if self.limit.measure in ("peak", "trough"):
            return self.excursion.passed_through
        return self.limit.measure == "when"

    def sample(self, now_ns: int, senses: Senses, last_ns: int, last: Senses) -> None:
        """Check a sample. The senses moved linearly since the `last` one, at `last_ns`."""
        depth = self._depth(senses)
        if self.excursion and -self._hysteresis(senses) < depth <= 0:
            return
        if (depth > 0) != self.is_active:
            edge_ns = self._crossing_ns(last_ns, last, now_ns, depth)
            if depth > 0:
                verb = "is" if edge_ns == now_ns else "reaches"
                held_ns = round(self.get("for", 0) * 1e9)
                self.excursion = _Excursion(edge_ns, held_ns, depth, verb=verb)
            elif found := self.pending(edge_ns, min_ns=1):
                self.report(found)
        if depth <= 0:
            self.excursion = None
        elif (excursion := self.excursion) and depth > excursion.worst_depth:
            if excursion.first_depth < 0.999 * depth:
                excursion.verb = "reaches"
            excursion.worst_depth = depth
            excursion.finding = self._finding_at(excursion.start_ns, senses, excursion.verb)
            low, high = self.bounds(senses)
            excursion.passed_through = depth > high - low

    def pending(self, now_ns: int, min_ns: int = 0) -> Finding | None:
        """What would be reported if the excursion ended now."""
        excursion = self.excursion
        if not (excursion and excursion.finding):
            return None
        if now_ns - excursion.start_ns < max(excursion.min_duration_ns, min_ns):
            return None
        return replace(excursion.finding, first_ns=excursion.start_ns, last_ns=excursion.start_ns)

    def conditions(self, senses: Senses) -> Hashable:
        depth, comparisons = self._depth(senses), super().conditions(senses)
        if math.isinf(depth):
            return depth, comparisons
        value, (low, high) = self.get("subject", None, senses), self.bounds(senses)
        sides = value < low, value > high, self.excess(value, senses) > 0
        return depth > 0, depth > -self._hysteresis(senses), sides, comparisons

    def _hysteresis(self, senses: Senses) -> float:
        """How far a peak or trough may recede and still count as the same excursion."""
        if self.limit.measure not in ("peak", "trough"):
            return 0.0
        return float(_HYSTERESIS * (self.get("max", 0, senses) - self.get("min", 0, senses)))

    def _depth(self, senses: Senses) -> float:
        """How deep the excursion is: above 0 during one, and larger when worse."""
        if not self.get("while", True, senses):
            return -math.inf
        value, measure = self.get("subject", None, senses), self.limit.measure
        is_unstated = self.limit.driven or value == HIGH_VOLTS
        if self.limit.pin and is_unstated and not self.given_in_volts:
            return -math.inf
        if self.limit.kind == "spread" and not self.limit.pin and self.facts["dead_short"]:
            return -math.inf  # every part meets a short alike; only its protection cut the peak
        if measure == "when":
            return math.inf if value else -math.inf
        if measure == "peak":
            return float(value - self.get("min", 0, senses))
        if measure == "trough":
            return float(self.get("max", 0, senses) - value)
        return self.excess(value, senses)

    def _crossing_ns(self, last_ns: int, last: Senses, now_ns: int, depth: float) -> int:
        earlier = self._depth(last) if last_ns < now_ns else depth
        if (earlier > 0) == (depth > 0) or math.isinf(earlier) or math.isinf(depth):
            return now_ns
        return last_ns + round((now_ns - last_ns) * earlier / (earlier - depth))

    def _finding_at(self, start_ns: int, senses: Senses, verb: str) -> Finding | None:
        if self.limit.measure == "when":
            return self.finding(start_ns, self.get("about", "", senses), senses=senses)
        value = self.get("subject", None, senses)
        if self.excess(value, senses) > 0:
            return self.violation(start_ns, value, senses, verb)
        return None


class PulseChecker(LimitChecker):
    """Times how long a condition holds. `while` and the gaps are read as the pulse begins."""

    FIXED: ClassVar[tuple[str, ...]] = ()
    MOVING: ClassVar[tuple[str, ...]] = ("_began_ns", "_ended_ns")

    _began_ns: int | None = None
    _ended_ns: int | None = None

    def edge(self, now_ns: int, level: bool) -> None:
        if level:
            applies = self.get("while", True) and self._follows_gap(now_ns)
            self._began_ns = now_ns if applies else None
            return
        self._ended_ns = now_ns
        if self._began_ns is not None and now_ns > self._began_ns:
            width = (now_ns - self._began_ns) / 1e9
            counts = self.get("ignore_under", 0) <= width < self.get("ignore_over", math.inf)
            if counts and self._violates(width):
                self.report(self.violation(self._began_ns, width))

    def _violates(self, width: float) -> bool:
        # The fastest part's timer runs out just as a pulse of that width ends.
        on_boundary = self.limit.kind == "spread" and self.excess(width + 1e-9) > 0
        return on_boundary or self.excess(width) > 0

    def _follows_gap(self, now_ns: int) -> bool:
        gap = math.inf if self._ended_ns is None else (now_ns - self._ended_ns) / 1e9
        close = gap < self.get("gap_under") if "gap_under" in self.limit.formulas else True
        return bool(close and gap >= self.get("gap_over", 0))


class ClockChecker(LimitChecker):
    """Measures a pin's frequency from its rising edges, once enough periods in a row agree."""

    FIXED: ClassVar[tuple[str, ...]] = ("_period_ns", "_agreeing")
    MOVING: ClassVar[tuple[str, ...]] = ("_rose_ns",)

    _rose_ns: int | None = None
    _period_ns = 0
    _agreeing = 0

    def edge(self, now_ns: int, level: bool) -> None:
        if not level:
            return
        period_ns = 0 if self._rose_ns is None else now_ns - self._rose_ns
        agrees = period_ns and abs(period_ns - self._period_ns) <= _PERIOD_TOLERANCE * period_ns
        needed = max(self.get("periods", 2), 2)
        self._agreeing = min(self._agreeing + 1, needed) if agrees else 1
        self._rose_ns, self._period_ns = now_ns, period_ns
        if self._agreeing < needed or not self.get("while", True):
            return
        if period_ns / 1e9 >= self.get("ignore_over", math.inf):
            return
        if self.bounds() == (-math.inf, math.inf):
            statement = f"{self.get('about')} is {format_quantity(1e9 / period_ns, 'Hz')}"
            self.report(self.finding(now_ns - period_ns, statement))
        # Edges fall on whole nanoseconds, so a period may be off by one.
        elif all(self.excess(1e9 / max(period_ns + error, 1)) > 0 for error in (-1, 1)):
            self.report(self.violation(now_ns - period_ns, 1e9 / period_ns))


class ChangeChecker(LimitChecker):
    """Times a condition's changes from the rise of another, `since`, while that one holds."""

    FIXED: ClassVar[tuple[str, ...]] = ("_last_early_delay",)
    MOVING: ClassVar[tuple[str, ...]] = ("_rose_ns", "_changed_ns")

    _rose_ns: int | None = None
    _changed_ns: int | None = None
    _last_early_delay = 0.0

    def edge(self, now_ns: int, level: bool) -> None:
        self._changed_ns = now_ns
        self._judge(now_ns)

    def since_edge(self, now_ns: int, level: bool) -> None:
        self._rose_ns = now_ns if level and self.get("while", True) else None
        if self._changed_ns == now_ns:
            self._judge(now_ns)

    def _judge(self, now_ns: int) -> None:
        if self._rose_ns is not None and self.excess(delay := (now_ns - self._rose_ns) / 1e9) > 0:
            self._last_early_delay = delay
            self.report(self.violation(now_ns, delay))
