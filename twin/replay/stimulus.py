"""The captured inputs as steps that a twin takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from twin.captures import bounds
from twin.captures.model import Capture, Channel, Floats
from twin.chart.settings import PinSettings
from twin.errors import InputError, Location
from twin.replay import conditioning
from twin.replay.conditioning import Samples, nanoseconds
from twin.replay.lines import Line, straight_lines
from twin.replay.probes import Probe
from twin.sim.scenarios import Set
from twin.sim.twin import Twin
from twin.units import format_quantity

Setting = tuple[int, Any]

_FEWEST_CYCLES = 8
_SLOWEST_DECLARED_CLOCK = 50.0
_CMOS = (0.8, 1.5)


class _Clock(NamedTuple):
    start_ns: int
    end_ns: int
    setting: dict[str, float]


def thresholds(twin: Twin, signal: str) -> tuple[float, float]:
    """VIL and VIH of a pin; for any other signal, levels that suit 1.8 V logic and above."""
    pin = _pin(twin, signal)
    return (pin.low, pin.high) if pin and pin.low is not None and pin.high is not None else _CMOS


def logic(probe: Probe, twin: Twin) -> Channel:
    """A probe's levels, inverted if so asked."""
    channel = conditioning.levels(probe.channel, *thresholds(twin, probe.signal))
    flipped = np.where(np.isfinite(channel.values), 1 - channel.values, channel.values)
    return replace(channel, values=flipped) if probe.inverted else channel


def input_steps(
    capture: Capture, twin: Twin, probes: Mapping[str, Probe], signal: str
) -> list[Set]:
    """The steps of one input, from time 0 of the capture on."""
    settings = _Input(capture, twin, probes, signal).settings()
    bounds.refuse_above(bounds.EDGES, len(settings), f"edges on {signal}", Location(capture.file))
    return [Set(time, {signal: value}) for time, value in settings]


def _pin(twin: Twin, signal: str) -> PinSettings | None:
    return next(iter(twin.runners.values())).pin_settings.get(signal)


class _Input:
    def __init__(self, capture: Capture, twin: Twin, probes: Mapping[str, Probe], signal: str):
        self.capture, self.twin, self.probes, self.signal = capture, twin, probes, signal
        self.port, self.probe = twin.ports[signal], probes.get(signal)
        self.end_ns = round((capture.end - capture.start) * 1e9)

    def settings(self) -> list[Setting]:
        clocks = self.declared_clocks()
        if self.probe is None:
            plain: list[Setting] = [(0, "open" if self.port.may_float else 0)]
            return _merged(plain, clocks, self.end_ns)
        if self.port.kind == "logic" or self.port.clockable:
            bits = logic(self.probe, self.twin)
            times, levels = nanoseconds(bits.times, self.capture), bits.values
            self.refuse_undecided(levels)
            clocks = clocks or list(self.measured_clocks(times, levels))
            is_digital = self.probe.channel.kind == "digital" or self.probe.inverted
            if self.port.kind == "logic" or is_digital:
                ends = np.searchsorted(times, [clock.end_ns for clock in clocks], "right") - 1
                spare = _outside(times, clocks)
                spare[ends] = True
                return _merged(list(self.levels(times[spare], levels[spare])), clocks, self.end_ns)
        return _merged(list(self.lines(clocks)), clocks, self.end_ns)

    def refuse_undecided(self, levels: Floats) -> None:
        assert self.probe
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

    def lines(self, clocks: list[_Clock]) -> Iterator[Setting]:
        assert self.probe
        whole = conditioning.samples(self.probe.channel, self.capture)
        clocked = ~_outside(whole.times, clocks, margin=whole.step)
        known = np.isfinite(whole.values) & ~clocked
        breaks = np.flatnonzero(np.diff(known)) + 1
        for first, stop in zip([0, *breaks], [*breaks, len(known)], strict=True):
            if known[first]:
                piece = replace(
                    whole, times=whole.times[first:stop], values=whole.values[first:stop]
                )
                yield from _ramps(straight_lines(piece), self.port.unit, starts=not first)
            elif self.port.may_float and not clocked[first] and np.isnan(whole.values[first]):
                yield int(whole.times[first]), "open"

    def declared_clocks(self) -> list[_Clock]:
        """Clocks that a twin's own trace gives as `PIN.frequency` and `PIN.duty`."""
        rate, duty = (self.probes.get(f"{self.signal}.{part}") for part in ("frequency", "duty"))
        if not rate:
            return []
        hertz = conditioning.samples(rate.channel, self.capture)
        shares = conditioning.samples(duty.channel, self.capture) if duty else None
        floor = _SLOWEST_DECLARED_CLOCK + conditioning.SIGMAS * hertz.noise
        corners = sorted({*_jumps(hertz), *(_jumps(shares) if shares else ()), 0, self.end_ns + 1})
        clocks = []
        for start, end in pairwise(corners):
            frequency = _typical(hertz, start, end)
            share = _typical(shares, start, end) if shares else 0.5
            if frequency > floor and 0 < share < 1:
                clocks.append(_Clock(start, end, {"frequency": frequency, "duty": share}))
        return clocks

    def measured_clocks(self, times: Floats, levels: Floats) -> Iterator[_Clock]:
        """Runs of like cycles. Sampling jitters each edge, which only their mean undoes."""
        pin = _pin(self.twin, self.signal)
        if not pin or not pin.clock_timeout:
            return
        rises = np.flatnonzero((levels[1:-1] == 1) & (levels[:-2] == 0) & (levels[2:] == 0)) + 1
        starts, highs = times[rises], times[rises + 1] - times[rises]
        periods = np.diff(starts)
        blur = 1.5 * self.capture.sample_period * 1e9 + 2
        first = 0
        while first + _FEWEST_CYCLES <= len(periods):
            stop = first + 1
            if max(highs[first], periods[first] - highs[first]) < pin.clock_timeout:
                stop = _like_cycles(periods, highs, first, blur + 0.01 * periods[first])
            period = float(periods[first:stop].mean())
            high = float(highs[first:stop].mean())
            if stop - first >= _FEWEST_CYCLES and 1 <= high <= period - 2:
                setting = {"frequency": 1e9 / period, "duty": high / period}
                # The clock ran before a capture that begins in the middle of its cycle.
                start = 0 if not first and starts[0] <= period + blur else int(starts[first])
                is_last = stop == len(periods) and self.end_ns - starts[-1] <= 2 * period + blur
                yield _Clock(start, self.end_ns + 1 if is_last else int(starts[stop]), setting)
            first = stop


def _like_cycles(periods: Floats, highs: Floats, first: int, blur: float) -> int:
    """Where the cycles from `first` on stop being like it. It looks in growing windows."""
    start, size = first, 16
    while start < len(periods):
        window = slice(start, min(start + size, len(periods)))
        unlike = np.maximum(
            abs(periods[window] - periods[first]), abs(highs[window] - highs[first])
        )
        if unlike.max() > blur:
            return start + int(np.argmax(unlike > blur))
        start, size = window.stop, size * 4
    return len(periods)


def _jumps(series: Samples) -> list[int]:
    values = np.nan_to_num(series.values, posinf=0, neginf=0)
    least = 2 * conditioning.SIGMAS * series.noise + 1e-6 * np.abs(values).max()
    return [int(time) for time in series.times[1:][np.abs(np.diff(values)) > least]]


def _typical(series: Samples, start: int, end: int) -> float:
    after = np.searchsorted(series.times, start, "right") - 1
    stop = max(np.searchsorted(series.times, end), after + 1)
    return float(np.median(series.values[max(after, 0) : max(stop, 1)]))


def _outside(times: Floats, clocks: list[_Clock], margin: float = 0) -> np.typing.NDArray[np.bool_]:
    edges = [edge for clock in clocks for edge in (clock.start_ns - margin, clock.end_ns)]
    return np.asarray(
        np.searchsorted(np.maximum.accumulate(edges or [np.inf]), times, "right") % 2 == 0
    )


def _ramps(lines: list[Line], unit: str, starts: bool) -> Iterator[Setting]:
    reached, lowest = None, 0.0 if unit == "V" else -273.0
    for line in lines:
        start, end = (round(max(value, lowest), 7) for value in (line.start, line.end))
        if start != reached:
            yield 0 if starts and reached is None else line.start_ns, f"{start!r} {unit}"
        if end != start:
            yield line.start_ns, {"to": end, "over": (line.end_ns - line.start_ns) / 1e9}
        reached = end


def _merged(plain: list[Setting], clocks: list[_Clock], end_ns: int) -> list[Setting]:
    """The clocks in place of whatever else the channel shows while they run."""
    if not clocks:
        return plain
    times = np.array([time for time, _ in plain], dtype=np.float64)
    spare = _outside(times, clocks)
    merged = [setting for setting, is_spare in zip(plain, spare, strict=True) if is_spare]
    merged += [(clock.start_ns, clock.setting) for clock in clocks]
    taken = {time for time, _ in merged}
    for clock in clocks:
        earlier = int(np.searchsorted(times, clock.end_ns, "right"))
        if clock.end_ns <= end_ns and clock.end_ns not in taken:
            merged.append((clock.end_ns, plain[earlier - 1][1] if earlier else "low"))
    return sorted(merged, key=lambda setting: setting[0])
