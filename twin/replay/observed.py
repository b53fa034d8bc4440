"""The captured outputs: at each time, the range in which the true value lies."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twin.captures.model import FLOATING, Capture, Channel, Floats
from twin.replay import conditioning
from twin.replay.conditioning import Samples, nanoseconds
from twin.replay.probes import Probe
from twin.replay.stimulus import logic
from twin.sim.twin import Twin

# What a logic analyser on an analog signal says: the most for a 0, and the least for a 1.
_AS_LOGIC = {"A": (1e-3, 1e-4), "V": (2.0, 0.8)}
_FLOORS = {"A": 2e-4, "V": 0.02}
_SHARE_OF_RANGE = 0.005
_STAIRS = 0.015  # of the range: a held channel is this far behind on a ramp
_CYCLES = 16  # over which a clock's frequency is measured


@dataclass(frozen=True)
class Allowance:
    """What the comparison forgives: a time, besides the sample period, and a share of a value."""

    slack_ns: int = 2000
    tolerance: float = 0.02


@dataclass(frozen=True)
class Observed:
    """One output. `points` join by straight lines; NaN is not known."""

    signal: str
    unit: str
    is_logic: bool
    points: Samples
    slack_ns: float
    tolerance: float = 0.0
    floor: float = 0.0
    as_logic: tuple[float, float] | None = None

    def at(self, times: Floats) -> Floats:
        """The captured value at each time."""
        if times is self.points.times:
            return self.points.values
        with np.errstate(invalid="ignore"):
            return np.interp(times, self.points.times, self.points.values)

    def range_at(self, times: Floats) -> tuple[Floats, Floats]:
        """The least and the most that the true value can be, noise apart."""
        values = self.at(times)
        if self.as_logic:
            most, least = self.as_logic
            return np.where(values == 1, least, -np.inf), np.where(values == 0, most, np.inf)
        known = np.isfinite(values)
        values = np.where(known, values, 0.0)
        margin = np.where(known, self.floor + self.tolerance * np.abs(values), np.inf)
        return values - margin, values + margin


def observe(capture: Capture, twin: Twin, probe: Probe, allowance: Allowance) -> Observed:
    """What a probe on an output says."""
    port, channel = twin.ports[probe.signal], probe.channel
    slack = allowance.slack_ns + capture.sample_period * 1e9
    if port.kind == "logic":
        return Observed(probe.signal, "", True, _steps(logic(probe, twin), capture), slack)
    if port.unit == "Hz" and (channel.unit == "V" or channel.rises or _is_volts(channel)):
        points, blur = _frequency(logic(probe, twin), capture)
        tolerance = allowance.tolerance + 2 * capture.sample_period * 1e9 / blur
        return Observed(probe.signal, "Hz", False, points, slack + blur, tolerance)
    if channel.kind == "digital" and port.unit in _AS_LOGIC and (channel.held and _is_bit(channel)):
        points, levels = _steps(logic(probe, twin), capture), _AS_LOGIC[port.unit]
        return Observed(probe.signal, port.unit, False, points, slack, as_logic=levels)
    is_digital = channel.kind == "digital"
    points = _steps(channel, capture) if is_digital else conditioning.samples(channel, capture)
    largest = float(np.abs(points.values[np.isfinite(points.values)]).max(initial=0))
    floor = _FLOORS.get(port.unit, 0) + largest * (_SHARE_OF_RANGE + _STAIRS * channel.held)
    slack = max(slack, allowance.slack_ns + points.step)
    return Observed(probe.signal, port.unit, False, points, slack, allowance.tolerance, floor)


def _is_bit(channel: Channel) -> bool:
    """A table's column of nothing but 0 may as well be a current that never flowed."""
    return bool(np.any(channel.values == 1)) or channel.name.endswith("_on")


def _is_volts(channel: Channel) -> bool:
    highest = channel.extremes[1]
    return highest is not None and 0.7 < highest < 100


def _steps(channel: Channel, capture: Capture) -> Samples:
    """Levels as corners. An open-drain output that floats is pulled up."""
    end = round((capture.end - capture.start) * 1e9)
    times = nanoseconds(channel.times, capture)
    values = np.where(channel.values == FLOATING, 1.0, channel.values)
    return Samples(np.append(np.repeat(times, 2)[1:], end), np.repeat(values, 2))


def _frequency(clock: Channel, capture: Capture) -> tuple[Samples, float]:
    """A clock's frequency in windows of equal length, and that length."""
    end = round((capture.end - capture.start) * 1e9)
    rises = nanoseconds(clock.times[1:][np.diff(clock.values) == 1], capture)
    if len(rises) < 2:
        return Samples(np.array([0.0, end]), np.zeros(2)), max(end / 1000, 1.0)
    window = max(_CYCLES * float(np.median(np.diff(rises))), end / 100_000, 1.0)
    edges = np.arange(0, end + 1, window)
    if len(edges) < 3:
        edges = np.array([0, end / 2, end])
    counts = np.diff(np.interp(edges, rises, np.arange(len(rises))))
    whole = np.diff(np.searchsorted(rises, edges))
    hertz = np.where(whole > 0, counts / np.diff(edges) * 1e9, 0.0)
    # A window in which the clock starts, stops or changes has no one frequency.
    steady = np.abs(np.diff(hertz)) <= 0.2 * hertz.max()
    hertz[~(np.append(steady, True) & np.append(True, steady))] = np.nan
    hertz[[0, -1]] = np.nan
    return Samples(np.rint((edges[:-1] + edges[1:]) / 2), hertz, window), window
