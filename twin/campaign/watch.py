"""Following a twin from the moment of a fault, one stretch of time after another."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from twin.analog.heat import TIME_CONSTANT
from twin.campaign.rig import MS, PERIOD_NS, Rig
from twin.chart import Change
from twin.sim.twin import Twin

STRETCH_NS = 4 * PERIOD_NS
OVERDRIVE = 1.2
INPUT_OVERLOAD = 3.0

_MIN_OVERLOAD_AMPS = 1.0
_BUSY_ROWS = 16
_GLANCE_ROWS = 1000
_ALIKE = 0.002
_MAX_DRIFT = 0.02
_COOL = 110.0  # well under any die rating or shutdown level, so that warming changes nothing
_MIN_NS = 60 * MS


class Stretch(NamedTuple):
    """What was seen in a while. `highest` and `mean` are those of each string's current."""

    length_ns: int
    rows: int
    moves: frozenset[str]
    highest: Sequence[float]
    mean: Sequence[float]
    vout: float
    iin: float
    tj: float
    fault_levels: frozenset[int]


class Watch:
    """Gathers peaks, the FAULT line's falls and the fault states that the chip enters."""

    def __init__(self, twin: Twin, rig: Rig) -> None:
        self._twin, self._start_ns = twin, twin.now_ns
        self.stretches: list[Stretch] = []
        self.falls: list[int] = []
        self.reactions: list[tuple[int, str]] = []
        self.overdriven_ns = Counter[int]()
        self.overloaded_ns = 0
        self.extrapolated_tj: float | None = None
        self._led_limits = [OVERDRIVE * amps for amps in rig.healthy.currents]
        self._input_limit = max(INPUT_OVERLOAD * rig.healthy.iin, _MIN_OVERLOAD_AMPS)
        column = twin.columns.index
        self._leds = [[column(name) for name in names] for names in rig.strings.values()]
        self._dies = [n for n, name in enumerate(twin.columns) if name.endswith("TJ")]
        self._vout, self._iin = column("VOUT"), column("IIN")
        self._fault = column("FAULT") if rig.has_fault_pin else None
        self.flagged_before = rig.has_fault_pin and not twin["FAULT"]
        self._rows: list[tuple[int, Sequence[Any]]] = []
        self._moves: set[str] = set()
        twin.observe(row=lambda *row: self._rows.append(row), change=self._changed)
        twin.flush()

    def run(self, length_ns: int, shortcut: bool) -> None:
        """Watch for whole stretches, or with `shortcut` until a busy board only repeats itself."""
        count = length_ns // STRETCH_NS
        for number in range(1, count + 1):
            self._add_stretch(STRETCH_NS)
            if shortcut and number < count and self._repeats(count - number):
                end, settles = self._die_course((count - number) * STRETCH_NS)
                if settles < _COOL:
                    self.extrapolated_tj = end
                    return

    def glance(self, length_ns: int) -> None:
        """Watch a board that fails anyway. It may hiccup so fast that a second takes minutes."""
        while self._twin.now_ns - self._start_ns < length_ns:
            self._add_stretch(PERIOD_NS)
            if sum(each.rows for each in self.stretches) > _GLANCE_ROWS:
                return

    def _add_stretch(self, length_ns: int) -> None:
        self._twin.advance_to_ns(self._twin.now_ns + length_ns)
        self._twin.flush()
        self.stretches.append(self._stretch(length_ns))

    def _repeats(self, stretches_left: int) -> bool:
        if len(self.stretches) * STRETCH_NS < _MIN_NS:
            return False
        one, other = self.stretches[-2:]
        figures = zip(*((s.vout, s.iin, *s.highest, *s.mean) for s in (one, other)), strict=True)
        return (
            other.rows >= _BUSY_ROWS
            and (one.moves, one.fault_levels) == (other.moves, other.fault_levels)
            and all(math.isclose(a, b, rel_tol=_ALIKE, abs_tol=1e-6) for a, b in figures)
            # An output that leaks away may yet reach a threshold.
            and abs(other.vout - one.vout) * stretches_left <= _MAX_DRIFT * one.vout
        )

    def _die_course(self, remaining_ns: int) -> tuple[float, float]:
        """The die's peak after more time, and in the end. It is one lag behind a steady goal."""
        earlier, later = (each.tj for each in self.stretches[-2:])
        goal = earlier + (later - earlier) / -math.expm1(-STRETCH_NS / 1e9 / TIME_CONSTANT)
        return goal + (later - goal) * math.exp(-remaining_ns / 1e9 / TIME_CONSTANT), goal

    def _changed(self, change: Change) -> None:
        self._moves.add(change.transition.id)
        region = self._twin.board.chart.regions[change.region]
        if change.transition.to and any(state.kind for state in region.lineage(change.target)):
            chip = f"{change.chip}." if change.chip else ""
            self.reactions.append((change.time_ns, f"{chip}{change.instance}.{change.target}"))

    def _stretch(self, length_ns: int) -> Stretch:
        times, values = zip(*self._rows, strict=True)
        self._rows = self._rows[-1:]
        moves, self._moves = frozenset(self._moves), set()
        spans = [later - earlier for earlier, later in pairwise(times)]

        def column(index: int) -> list[Any]:
            return list(map(itemgetter(index), values))

        strings = [list(map(sum, zip(*map(column, pins), strict=True))) for pins in self._leds]
        for number, (amps, limit) in enumerate(zip(strings, self._led_limits, strict=True)):
            self.overdriven_ns[number] += _time_above(spans, amps, limit)
        iin = column(self._iin)
        self.overloaded_ns += _time_above(spans, iin, self._input_limit)
        line = [] if self._fault is None else column(self._fault)
        self.falls += [times[n + 1] for n, (was, now) in enumerate(pairwise(line)) if was > now]
        return Stretch(
            length_ns=length_ns,
            rows=len(times),
            moves=moves,
            highest=[max(amps) for amps in strings],
            mean=[_area(spans, amps) / length_ns for amps in strings],
            vout=max(column(self._vout)),
            iin=max(iin),
            tj=max(max(column(die)) for die in self._dies),
            fault_levels=frozenset(line),
        )


def _area(spans: Sequence[int], values: Sequence[float]) -> float:
    return sum(span * (a + b) for span, (a, b) in zip(spans, pairwise(values), strict=True)) / 2


def _time_above(spans: Sequence[int], values: Sequence[float], limit: float) -> int:
    if max(values) <= limit:
        return 0
    total = 0.0
    for span, ends in zip(spans, pairwise(values), strict=True):
        low, high = sorted(ends)
        if high > limit:
            total += span if low >= limit else span * (high - limit) / (high - low)
    return round(total)
