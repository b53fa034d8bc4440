"""The captured inputs as stimuli for a twin: levels, ramps and clocks."""

from collections.abc import Iterator, Mapping
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from twin.captures import bounds
from twin.captures.model import FLOATING, Capture, Channel, Floats, Mask
from twin.errors import InputError, Location
from twin.replay.conditioning import NOISE_SIGMAS, analog_series, nanoseconds
from twin.replay.linear_fit import FitLine, fit_segments
from twin.replay.probes import Probe, logic_levels, pin_settings, thresholds
from twin.series import Series
from twin.sim.ports import Port
from twin.sim.steps import Set
from twin.sim.stimuli import Clock, Ramp
from twin.sim.twin import Twin
from twin.units import format_quantity

Setting = tuple[int, Any]

_MOSTLY = 0.95
_MIN_CYCLES = 8
_MIN_DECLARED_HERTZ = 50.0


class _ClockBurst(NamedTuple):
    start_ns: int
    end_ns: int
    stimulus: Clock


def takes_clock_or_floats(port: Port) -> bool:
    """Whether an input is like SYNC: a clock's way in, which is left undriven without one."""
    return port.kind == "logic" and port.clockable and port.may_float


def input_steps(
    capture: Capture, twin: Twin, probes: Mapping[str, Probe], signal: str
) -> list[Set]:
    """The steps of one input, from time 0 of the capture on."""
    settings = _InputDecoder(capture, twin, probes, signal).settings()
    bounds.refuse_above(
        bounds.MAX_EDGES, len(settings), f"edges on {signal}", Location(capture.file)
    )
    return [Set(time, {signal: value}) for time, value in settings]


class _InputDecoder:
    def __init__(self, capture: Capture, twin: Twin, probes: Mapping[str, Probe], signal: str):
        self.capture, self.twin, self.probes, self.signal = capture, twin, probes, signal
        self.port, self.probe = twin.ports[signal], probes.get(signal)
        self.end_ns = capture.duration_ns

    def settings(self) -> list[Setting]:
        clocks = self.declared_clocks()
        if self.probe is None:
            plain: list[Setting] = [(0, "open" if self.port.may_float else 0)]
            return _with_clocks(plain, clocks, self.end_ns)
        if self.port.kind == "logic" or self.port.clockable:
            bits = logic_levels(self.probe, self.twin)
            if takes_clock_or_floats(self.port):
                bits = self.with_own_bias_open(bits)
            times, levels = nanoseconds(bits.times, self.capture), bits.values
            self.refuse_indeterminate(levels)
            clocks = clocks or list(self.measured_clocks(times, levels))
            is_digital = self.probe.channel.kind == "digital" or self.probe.inverted
            if self.port.kind == "logic" or is_digital:
                ends = np.searchsorted(times, [clock.end_ns for clock in clocks], "right") - 1
                unclocked = _outside(times, clocks)
                unclocked[ends] = True
                plain = list(self.levels(times[unclocked], levels[unclocked]))
                return _with_clocks(plain, clocks, self.end_ns)
        return _with_clocks(list(self.ramps(clocks)), clocks, self.end_ns)

    def with_own_bias_open(self, bits: Channel) -> Channel:
        """A pin that rests between VIL and VIH shows its own bias, so nothing drives it."""
        assert self.probe
        channel, pin = self.probe.channel, pin_settings(self.twin, self.signal)
        if channel.kind == "digital" or not pin or not pin.clock_timeout:
            return bits
        low, high = thresholds(self.twin, self.signal)
        between = (channel.values > low) & (channel.values < high)
        if between.mean() > _MOSTLY:
            return Channel.digital(bits.name, channel.times[:1], np.array([FLOATING]))
        levels = bits.values[np.searchsorted(bits.times, channel.times, "right") - 1]
        edges = np.flatnonzero(np.diff(between, prepend=False, append=False)).reshape(-1, 2)
        lasting = channel.times[edges[:, 1] - 1] - channel.times[edges[:, 0]]
        for first, stop in edges[lasting * 1e9 > pin.clock_timeout]:
            levels[first:stop] = FLOATING
        return Channel.digital(bits.name, channel.times, levels)

    def refuse_indeterminate(self, levels: Floats) -> None:
        assert self.probe
        if takes_clock_or_floats(self.port):
            return
        channel, (low, high) = self.probe.channel, thresholds(self.twin, self.signal)
        highest = channel.extremes[1]
        if self.port.kind != "logic" or channel.kind == "digital" or highest is None:
            return
        if not np.any(levels == 1 - self.probe.inverted) and np.mean(channel.values > low) > 0.2:
            message = f"{self.signal} reaches {format_quantity(highest, 'V')}, between VIL and VIH"
            message += f" ({low:g} V and {high:g} V), so a part may read it either way"
            hint = f"if the probe divides, scale it, as in --map {self.signal}={channel.name}*10"
            raise InputError(message, Location(self.capture.file), hint)

    def levels(self, times: Floats, levels: Floats) -> Iterator[Setting]:
        """An unknown level changes nothing, unless the pin may be left open."""
        for time, level in zip(times.tolist(), levels.tolist(), strict=True):
            if level in (0, 1):
                yield int(time), "high" if level else "low"
            elif self.port.may_float:
                yield int(time), "open"

    def ramps(self, clocks: list[_ClockBurst]) -> Iterator[Setting]:
        assert self.probe
        whole = analog_series(self.probe.channel, self.capture)
        clocked = ~_outside(whole.times, clocks, margin=whole.period)
        known = np.isfinite(whole.values) & ~clocked
        breaks = np.flatnonzero(np.diff(known)) + 1
        for first, stop in zip([0, *breaks], [*breaks, len(known)], strict=True):
            if known[first]:
                segments = fit_segments(whole[first:stop])
                yield from _ramps(segments, self.port.unit, from_zero=not first)
            elif self.port.may_float and not clocked[first] and np.isnan(whole.values[first]):
                yield int(whole.times[first]), "open"

    def declared_clocks(self) -> list[_ClockBurst]:
        """Clocks that a twin's own trace gives as `PIN.frequency` and `PIN.duty`."""
        rate, duty = (self.probes.get(f"{self.signal}.{part}") for part in ("frequency", "duty"))
        if not rate:
            return []
        hertz = analog_series(rate.channel, self.capture)
        duties = analog_series(duty.channel, self.capture) if duty else None
        floor = _MIN_DECLARED_HERTZ + NOISE_SIGMAS * hertz.noise
        corners = sorted({*_jumps(hertz), *(_jumps(duties) if duties else ()), 0, self.end_ns + 1})
        clocks = []
        for start, end in pairwise(corners):
            frequency = _median(hertz, start, end)
            share = _median(duties, start, end) if duties else 0.5
            if frequency > floor and 0 < share < 1:
                clocks.append(_ClockBurst(start, end, Clock(frequency, share)))
        return clocks

    def measured_clocks(self, times: Floats, levels: Floats) -> Iterator[_ClockBurst]:
        """Bursts of similar cycles, each taken at its mean, since sampling jitters every edge."""
        pin = pin_settings(self.twin, self.signal)
        if not pin or not pin.clock_timeout:
            return
        rises = np.flatnonzero((levels[1:-1] == 1) & (levels[:-2] == 0) & (levels[2:] == 0)) + 1
        starts, highs = times[rises], times[rises + 1] - times[rises]
        periods = np.diff(starts)
        jitter = 1.5 * self.capture.sample_period * 1e9 + 2
        first = 0
        while first + _MIN_CYCLES <= len(periods):
            stop = first + 1
            if max(highs[first], periods[first] - highs[first]) < pin.clock_timeout:
                stop = _end_of_burst(periods, highs, first, jitter + 0.01 * periods[first])
            period = float(periods[first:stop].mean())
            high = float(highs[first:stop].mean())
            if stop - first >= _MIN_CYCLES and 1 <= high <= period - 2:
                clock = Clock(1e9 / period, high / period)
                # The clock ran before a capture that begins in the middle of its cycle.
                start = 0 if not first and starts[0] <= period + jitter else int(starts[first])
                is_last = stop == len(periods) and self.end_ns - starts[-1] <= 2 * period + jitter
                yield _ClockBurst(start, self.end_ns + 1 if is_last else int(starts[stop]), clock)
            first = stop


def _end_of_burst(periods: Floats, highs: Floats, first: int, jitter: float) -> int:
    """The first cycle that differs from cycle `first`. Windows grow, to keep the time linear."""
    start, size = first, 16
    while start < len(periods):
        window = slice(start, min(start + size, len(periods)))
        unlike = np.maximum(
            abs(periods[window] - periods[first]), abs(highs[window] - highs[first])
        )
        if unlike.max() > jitter:
            return start + int(np.argmax(unlike > jitter))
        start, size = window.stop, size * 4
    return len(periods)


def _jumps(series: Series) -> list[int]:
    values = np.nan_to_num(series.values, posinf=0, neginf=0)
    least = 2 * NOISE_SIGMAS * series.noise + 1e-6 * np.abs(values).max()
    return [int(time) for time in series.times[1:][np.abs(np.diff(values)) > least]]


def _median(series: Series, start: int, end: int) -> float:
    after = np.searchsorted(series.times, start, "right") - 1
    stop = max(np.searchsorted(series.times, end), after + 1)
    return float(np.median(series.values[max(after, 0) : max(stop, 1)]))


def _outside(times: Floats, clocks: list[_ClockBurst], margin: float = 0) -> Mask:
    """Which of the times lie in no clock burst."""
    edges = [edge for clock in clocks for edge in (clock.start_ns - margin, clock.end_ns)]
    passed = np.searchsorted(np.maximum.accumulate(edges or [np.inf]), times, "right")
    return np.asarray(passed % 2 == 0)


def _ramps(segments: list[FitLine], unit: str, from_zero: bool) -> Iterator[Setting]:
    reached, lowest = None, 0.0 if unit == "V" else -273.0
    for segment in segments:
        start, end = (round(max(value, lowest), 7) for value in (segment.start, segment.end))
        if start != reached:
            yield 0 if from_zero and reached is None else segment.start_ns, f"{start!r} {unit}"
        if end != start:
            yield segment.start_ns, Ramp(end, segment.end_ns - segment.start_ns)
        reached = end


def _with_clocks(plain: list[Setting], clocks: list[_ClockBurst], end_ns: int) -> list[Setting]:
    """The clocks in place of whatever else the channel shows while they run."""
    if not clocks:
        return plain
    times = np.array([time for time, _ in plain], dtype=np.float64)
    merged = list(compress(plain, _outside(times, clocks)))
    merged += [(clock.start_ns, clock.stimulus) for clock in clocks]
    taken = {time for time, _ in merged}
    for clock in clocks:
        earlier = int(np.searchsorted(times, clock.end_ns, "right"))
        if clock.end_ns <= end_ns and clock.end_ns not in taken:
            merged.append((clock.end_ns, plain[earlier - 1][1] if earlier else "low"))
    return sorted(merged, key=lambda setting: setting[0])
