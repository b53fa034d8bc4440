"""Recording a twin's response to a fault, one window of time after another."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from twin.analog.heat import TIME_CONSTANT
from twin.campaign.dut import MS, PERIOD_NS, BoardUnderTest
from twin.chart import Change
from twin.sim.twin import Twin

WINDOW_NS = 4 * PERIOD_NS
_OVERDRIVE = 1.2  # times a string's baseline current
_INPUT_OVERLOAD = 3.0  # times the baseline input current
_MIN_OVERLOAD_AMPS = 1.0
_BUSY_ROWS = 16  # with fewer trace rows a window, simulating to the end is cheap
_MAX_BRIEF_ROWS = 1000
_REPEAT_RTOL = 0.002  # two windows this close count as a repeat
_MAX_VOUT_DRIFT = 0.02
_SAFE_TJ = 110.0  # °C; well under any die rating or shutdown level, so warming changes nothing
_MIN_SIMULATED_NS = 60 * MS


class WindowStats(NamedTuple):
    """One window's peaks. `highest` and `mean` have a current for each string."""

    length_ns: int
    rows: int
    transitions: frozenset[str]
    highest: Sequence[float]
    mean: Sequence[float]
    vout: float
    iin: float
    tj: float
    fault_levels: frozenset[int]


class ResponseRecorder:
    """Gathers peaks, the falling edges of FAULT and the fault states that the chip enters."""

    def __init__(self, twin: Twin, dut: BoardUnderTest) -> None:
        self._twin, self._start_ns = twin, twin.now_ns
        self.windows: list[WindowStats] = []
        self.falls: list[int] = []
        self.reactions: list[tuple[int, str]] = []
        self.overdriven_ns = Counter[int]()
        self.overloaded_ns = 0
        self.extrapolated_tj: float | None = None
        self._led_limits = [_OVERDRIVE * amps for amps in dut.baseline.currents]
        self._input_limit = max(_INPUT_OVERLOAD * dut.baseline.iin, _MIN_OVERLOAD_AMPS)
        column = twin.columns.index
        self._leds = [[column(name) for name in names] for names in dut.strings.values()]
        self._dies = [n for n, name in enumerate(twin.columns) if name.endswith("TJ")]
        self._vout, self._iin = column("VOUT"), column("IIN")
        self._fault = column("FAULT") if dut.has_fault_pin else None
        self.flagged_before = dut.has_fault_pin and not twin["FAULT"]
        self._rows: list[tuple[int, Sequence[Any]]] = []
        self._transitions: set[str] = set()
        twin.observe(row=lambda *row: self._rows.append(row), change=self._on_change, skip=True)
        twin.flush()

    def run(self, length_ns: int, shortcut: bool) -> None:
        """Simulate whole windows. With `shortcut`, stop once a busy board only repeats itself."""
        count = length_ns // WINDOW_NS
        for number in range(1, count + 1):
            self._add_window(WINDOW_NS)
            if shortcut and number < count and self._repeats(count - number):
                final_tj, steady_tj = self._extrapolate_tj((count - number) * WINDOW_NS)
                if steady_tj < _SAFE_TJ:
                    self.extrapolated_tj = final_tj
                    return

    def run_briefly(self, length_ns: int) -> None:
        """For a board that fails with no fault: it may hiccup so fast that 1 s takes minutes."""
        while self._twin.now_ns - self._start_ns < length_ns:
            self._add_window(PERIOD_NS)
            if sum(each.rows for each in self.windows) > _MAX_BRIEF_ROWS:
                return

    def _add_window(self, length_ns: int) -> None:
        self._twin.advance_to_ns(self._twin.now_ns + length_ns)
        self._twin.flush()
        self.windows.append(self._window_stats(length_ns))

    def _repeats(self, windows_left: int) -> bool:
        if len(self.windows) * WINDOW_NS < _MIN_SIMULATED_NS:
            return False
        one, other = self.windows[-2:]
        measures = zip(*((s.vout, s.iin, *s.highest, *s.mean) for s in (one, other)), strict=True)
        return (
            other.rows >= _BUSY_ROWS
            and (one.transitions, one.fault_levels) == (other.transitions, other.fault_levels)
            and all(math.isclose(a, b, rel_tol=_REPEAT_RTOL, abs_tol=1e-6) for a, b in measures)
            # A slowly decaying VOUT could still cross a threshold.
            and abs(other.vout - one.vout) * windows_left <= _MAX_VOUT_DRIFT * one.vout
        )

    def _extrapolate_tj(self, remaining_ns: int) -> tuple[float, float]:
        """The die temperature after `remaining_ns` and at steady state, as a first-order lag."""
        earlier, later = (each.tj for each in self.windows[-2:])
        steady = earlier + (later - earlier) / -math.expm1(-WINDOW_NS / 1e9 / TIME_CONSTANT)
        return steady + (later - steady) * math.exp(-remaining_ns / 1e9 / TIME_CONSTANT), steady

    def _on_change(self, change: Change) -> None:
        self._transitions.add(change.transition.id)
        region = self._twin.board.chart.regions[change.region]
        if change.transition.to and any(state.kind for state in region.lineage(change.target)):
            chip = f"{change.chip}." if change.chip else ""
            self.reactions.append((change.time_ns, f"{chip}{change.instance}.{change.target}"))

    def _window_stats(self, length_ns: int) -> WindowStats:
        times, values = zip(*self._rows, strict=True)
        self._rows = self._rows[-1:]
        transitions, self._transitions = frozenset(self._transitions), set()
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
        return WindowStats(
            length_ns=length_ns,
            rows=len(times),
            transitions=transitions,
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
