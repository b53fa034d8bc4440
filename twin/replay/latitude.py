"""Where the twin does one thing, but the datasheet would allow others.

The datasheets give levels and a few times. They give no transient's shape, no efficiency, no idle
pin's voltage, and for most reactions no deadline. What the twin does there is our assumption.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from twin.captures.model import Floats, Mask
from twin.chart import Change
from twin.chart.model import Chart, Transition
from twin.replay.outputs import CapturedOutput
from twin.series import Series
from twin.sim.twin import Twin

_REACTION_NS = 1_000_000
_SHARE_OF_GAP = 1 / 3  # of the time to the next stimulus, so that fast dimming is still judged
_DIP = 0.08  # of VOUT, at a load step
_UNREACHED = 0.04  # of the highest VOUT: a peak that is missed by more is no matter of shape
_FASTEST_LEAK_NS = 50_000_000  # a time constant: what drains VOUT faster is a load
_EFFICIENCY = 0.15
_SINK_EDGE_NS = 200_000
_RAIL_DECAY = ((2_000_000, 0.05), (20_000_000, 0.3))  # for so long, so much of the edge will do
_BEGUN, _OVERSHOOT = 0.25, 0.25  # of an edge
_KNEE_NS = 1_500_000
_STARVED = 0.5  # of the regulation voltage
_DARK = 0.02  # of a string's highest current

_STAGE = ("VOUT", "VLED", "IIN", "VSUPPLIED")


class Reactions(NamedTuple):
    """When things happen in a run, and from when to when they might, in nanoseconds.

    `is_timed` marks those whose delay has a published limit, which get no such freedom.
    """

    times: Floats
    starts: Floats
    ends: Floats
    is_timed: Mask


def reactions(chart: Chart, changes: Sequence[Change], stimuli: Floats) -> Reactions:
    """The stimuli and the transitions of a run, with the freedom that each has."""
    limited = _timed_transitions(chart)
    timed = [each.time_ns for each in changes if each.transition.id in limited]
    times = np.union1d([each.time_ns for each in changes], stimuli).astype(np.float64)
    causes = np.concatenate([[-np.inf], stimuli, [np.inf]])
    last = np.searchsorted(causes, times, "right") - 1
    gaps = causes[last + 1] - causes[last]
    ends = times + np.minimum(_REACTION_NS, gaps * _SHARE_OF_GAP)
    starts = np.where(times - causes[last] <= _REACTION_NS, causes[last], times) - 1
    return Reactions(times, starts, ends, np.isin(times, timed))


@lru_cache(maxsize=8)
def _timed_transitions(chart: Chart) -> set[str]:
    return {name for name, each in chart.transitions.items() if _is_timed(chart, each)}


def _is_timed(chart: Chart, transition: Transition) -> bool:
    """Whether it waits for a time with a published limit, counted from a pin or a state."""
    waits = [transition.after]
    names = [*(transition.guard.names("comparator") if transition.guard else ())]
    names += [transition.on.name] if transition.on else []
    for each in (chart.comparators[name] for name in names if name in chart.comparators):
        if not each.sets.names("sense"):
            waits += [each.sets_for, each.delay]
    params = (chart.params[name] for wait in waits if wait for name in wait.names("param"))
    return any(each.unit == "s" and each.max is not None for each in params)


def context_signals(twin: Twin, captured: Sequence[str]) -> list[str]:
    """The captured outputs, and the signals that say what the board was doing meanwhile."""
    wanted = [*captured, "VOUT", "BOOST", "VDD", "VIN"]
    wanted += [_of_string(name, kind) for name in captured for kind in ("ILED", "VLED")]
    wanted += [n for n, p in twin.ports.items() if (p.direction, p.kind) == ("input", "logic")]
    return [name for name in dict.fromkeys(wanted) if name in twin.columns]


def _of_string(signal: str, kind: str) -> str:
    return re.sub(r"[IV]LED(?=\d+$)", kind, signal)


def cover(
    times: Floats,
    band: tuple[Floats, Floats],
    spans: tuple[Floats, Floats],
    ranges: tuple[Floats, Floats],
) -> None:
    """Widen a band in place, so that over each span of time it holds that span's range."""
    firsts, stops = (np.searchsorted(times, each) for each in spans)
    for index in np.flatnonzero(stops > firsts).tolist():
        span = slice(firsts[index], stops[index])
        band[0][span] = np.minimum(band[0][span], ranges[0][index])
        band[1][span] = np.maximum(band[1][span], ranges[1][index])


class Latitude:
    """What else one output may do at each of `times`, gathered over some runs."""

    def __init__(self, times: Floats, captured: CapturedOutput) -> None:
        self.times, self.captured = times, captured
        self.kind = captured.signal.rpartition(".")[2].rstrip("0123456789")
        self.low, self.high = np.full(len(times), np.inf), np.full(len(times), -np.inf)
        self._boosted = False

    def around(self, low: Floats, high: Floats, captured_high: Floats) -> tuple[Floats, Floats]:
        """A band, widened by this latitude."""
        least = np.minimum(low, self.low)
        if self.kind == "VOUT" and self._boosted:
            # How VOUT gets to a threshold such as OVP is free, but it has to get there.
            reached = captured_high.max(initial=0) * (1 + _UNREACHED)
            least = np.where(low > reached, low, least)
        return least, np.maximum(high, self.high)

    def add(self, signals: Mapping[str, Series], moments: Reactions, regulation: float) -> None:
        """Add a run. `regulation` is the voltage at which its LED pins regulate."""
        if not len(self.times):
            return
        name = self.captured.signal
        series = signals[name]
        if self.kind in _STAGE:
            self._add_transients(series, signals["VOUT"], moments)
        else:
            self._add_reactions(series, moments)
        if self.kind == "VOUT" and "BOOST" in signals:
            self._add_coasting(series, signals["BOOST"])
        elif self.kind == "IIN":
            low, high = series.range_around(self.times, _KNEE_NS)
            self._widen(low * (1 - _EFFICIENCY), high * (1 + _EFFICIENCY))
        elif self.kind == "VDD":
            for lasting_ns, begun in _RAIL_DECAY:
                self._add_edges(series, lasting_ns, begun, overshoot=0)
        elif self.kind in ("ILED", "VLED"):
            current, pin = (signals[_of_string(name, kind)] for kind in ("ILED", "VLED"))
            is_starved = pin.resample(self.times) < _STARVED * regulation
            if self.kind == "VLED":
                is_idle = current.resample(self.times) <= _DARK * current.values.max()
                self._widen(0, signals["VOUT"].values.max(), where=is_idle)
                self._widen(0, regulation, where=is_starved)
                return
            if "BOOST" in signals:
                # A starved string follows its LEDs' curve, whose knee the model draws sharp.
                is_starved &= signals["BOOST"].resample(self.times) > 0
                self._widen(*series.range_around(self.times, _KNEE_NS), where=is_starved)
            latest = np.maximum(np.searchsorted(moments.times, self.times, "right") - 1, 0)
            free = (moments.ends - moments.times)[latest] if len(moments.times) else np.inf
            self._add_edges(series, np.minimum(free, _SINK_EDGE_NS), _BEGUN, _OVERSHOOT)

    def _widen(self, low: Floats | float, high: Floats | float, where: Mask | bool = True) -> None:
        self.low = np.where(where, np.minimum(self.low, low), self.low)
        self.high = np.where(where, np.maximum(self.high, high), self.high)

    def _add_reactions(self, series: Series, moments: Reactions) -> None:
        """A reaction with no published delay may come at once or later, but passes no timed one."""
        free = ~moments.is_timed
        times, starts, ends = moments.times[free], moments.starts[free], moments.ends[free]
        timed = np.concatenate([[-np.inf], moments.times[~free], [np.inf]])
        after = np.searchsorted(timed, times)
        starts, ends = np.maximum(starts, timed[after - 1] + 1), np.minimum(ends, timed[after] - 1)
        slack = self.captured.slack_ns
        cover(
            self.times, (self.low, self.high), (starts - slack, ends), _hull(series, starts, ends)
        )

    def _add_transients(self, series: Series, output: Series, moments: Reactions) -> None:
        """After anything happens, the stage may settle in any way, with a dip or a bump."""
        starts, ends = moments.starts, moments.times + _REACTION_NS
        low, high = _hull(series, starts, ends)
        before, after = series.resample(starts), series.resample(ends)
        dip = _DIP * np.minimum(output.resample(starts), output.resample(ends))
        if self.kind == "IIN":
            dip = np.full(len(starts), np.inf)
        settled = np.minimum(before, after)
        ranges = np.minimum(low, settled - dip), np.maximum(high, settled + dip)
        cover(self.times, (self.low, self.high), (starts - self.captured.slack_ns, ends), ranges)

    def _add_coasting(self, series: Series, boost: Series) -> None:
        """While the converter rests, the board's leakage and input switch decide VOUT."""
        self._boosted |= bool(boost.values.any())
        resting, values = boost.values == 0, series.values
        edges = np.flatnonzero(np.diff(resting, prepend=False, append=False)).reshape(-1, 2)
        falls = np.maximum(values[:-1] - values[1:], 0)
        is_leak = falls * _FASTEST_LEAK_NS <= values[:-1] * np.diff(series.times)
        leaked = np.append(0, np.cumsum(falls * is_leak))
        held = values.copy()
        for first, stop in edges.tolist():
            held[first:stop] += leaked[first:stop] - leaked[first]
        highest = np.interp(self.times, series.times, held)
        self._widen(0, highest, where=boost.resample(self.times) == 0)

    def _add_edges(
        self, series: Series, lasting_ns: Floats | float, begun: float, overshoot: float
    ) -> None:
        """An edge has to begin on time, and may then take a while and ring."""
        now = series.resample(self.times)
        low, high = _hull(series, self.times - lasting_ns, self.times)
        beyond = overshoot * (high - low)
        self._widen(
            np.minimum(low + begun * (now - low), np.where(now == low, now - beyond, now)),
            np.maximum(high - begun * (high - now), np.where(now > low, now + beyond, now)),
        )


def _hull(series: Series, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    return series.range_around((starts + ends) / 2, np.maximum(ends - starts, 0) / 2)
