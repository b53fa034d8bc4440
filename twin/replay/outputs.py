"""The captured outputs: at each time, the range in which the true value lies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twin.captures.model import Capture, Channel, Floats
from twin.replay.conditioning import analog_series, digital_series, nanoseconds
from twin.replay.edges import with_slow_edges_unknown
from twin.replay.probes import Probe, logic_levels
from twin.series import Series
from twin.sim.twin import Twin

# For a logic analyser on an analog signal: the highest value read as 0, and the lowest as 1.
_LOGIC_BOUNDS = {"A": (1e-3, 1e-4), "V": (2.0, 0.8)}
_FLOORS = {"A": 2e-4, "V": 0.02}
_SHARE_OF_RANGE = 0.005
_HELD_LAG = 0.015  # of the range: a held channel is this far behind on a ramp
_CYCLES = 16  # over which a clock's frequency is measured


@dataclass(frozen=True)
class Allowance:
    """What the comparison forgives: a time, besides the sample period, and a share of a value."""

    slack_ns: int = 2000
    tolerance: float = 0.02


@dataclass(frozen=True)
class CapturedOutput:
    """One output and its error: `slack_ns` in time, `floor` plus a share `tolerance` in value."""

    signal: str
    unit: str
    is_logic: bool
    series: Series
    slack_ns: float
    tolerance: float = 0.0
    floor: float = 0.0
    logic_bounds: tuple[float, float] | None = None

    @cached_property
    def size(self) -> float:
        """The largest value, or one that the probe could just resolve."""
        values = self.series.values
        largest = float(np.abs(values[np.isfinite(values)]).max(initial=0))
        if self.logic_bounds:
            return self.logic_bounds[0]
        return 1.0 if self.is_logic else max(largest, 10 * self.floor, 1e-9)

    def range_at(self, times: Floats) -> tuple[Floats, Floats]:
        """The lowest and the highest that the true value can be, noise apart."""
        values = self.series.resample(times)
        if self.logic_bounds:
            most, least = self.logic_bounds
            return np.where(values == 1, least, -np.inf), np.where(values == 0, most, np.inf)
        known = np.isfinite(values)
        values = np.where(known, values, 0.0)
        margin = np.where(known, self.floor + self.tolerance * np.abs(values), np.inf)
        return values - margin, values + margin


def read_output(capture: Capture, twin: Twin, probe: Probe, allowance: Allowance) -> CapturedOutput:
    """Read a probe as logic, as a frequency, as lit or dark, or as an analog value."""
    port, channel = twin.ports[probe.signal], probe.channel
    slack = allowance.slack_ns + capture.sample_period * 1e9
    is_digital = channel.kind == "digital"
    if port.kind == "logic":
        levels = logic_levels(probe, twin)
        if not is_digital and not probe.inverted:
            levels = with_slow_edges_unknown(channel, levels)
        series = digital_series(levels, capture)
        return CapturedOutput(probe.signal, "", True, series, slack)
    if port.unit == "Hz" and (channel.unit == "V" or channel.rises or _is_volts(channel)):
        series, window = _frequency(logic_levels(probe, twin), capture)
        tolerance = allowance.tolerance + 2 * capture.sample_period * 1e9 / window
        return CapturedOutput(probe.signal, "Hz", False, series, slack + window, tolerance)
    if is_digital and channel.held and _is_bit(channel) and (ends := _LOGIC_BOUNDS.get(port.unit)):
        series = digital_series(logic_levels(probe, twin), capture)
        return CapturedOutput(probe.signal, port.unit, False, series, slack, logic_bounds=ends)
    series = digital_series(channel, capture) if is_digital else analog_series(channel, capture)
    largest = float(np.abs(series.values[np.isfinite(series.values)]).max(initial=0))
    floor = _FLOORS.get(port.unit, 0) + largest * (_SHARE_OF_RANGE + _HELD_LAG * channel.held)
    slack = max(slack, allowance.slack_ns + series.period)
    return CapturedOutput(probe.signal, port.unit, False, series, slack, allowance.tolerance, floor)


def _is_bit(channel: Channel) -> bool:
    """A table's column of nothing but 0 may as well be a current that never flowed."""
    return bool(np.any(channel.values == 1)) or channel.name.endswith("_on")


def _is_volts(channel: Channel) -> bool:
    highest = channel.extremes[1]
    return highest is not None and 0.7 < highest < 100


def _frequency(clock: Channel, capture: Capture) -> tuple[Series, float]:
    """A clock's frequency in windows of equal length, and that length."""
    end = capture.duration_ns
    rises = nanoseconds(clock.times[1:][np.diff(clock.values) == 1], capture)
    if len(rises) < 2:
        return Series(np.array([0.0, end]), np.zeros(2)), max(end / 1000, 1.0)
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
    return Series(np.rint((edges[:-1] + edges[1:]) / 2), hertz, period=window), window
