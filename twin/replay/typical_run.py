"""A typical part under the captured stimulus: its trace, and what it says of a divergence."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from twin.replay.conditioning import NOISE_SIGMAS
from twin.replay.envelope import Envelope, Excursion, OutputBand
from twin.replay.simulator import PartSimulator
from twin.series import Series
from twin.sim.limits import Finding, Watcher, limits_of
from twin.sim.steps import Set
from twin.sim.trace import Trace
from twin.units import format_quantity, format_range

_AVERAGED = 200  # samples
_CAUSE_NS = 1_000_000  # a transition longer before an edge is not its cause


@dataclass(frozen=True)
class Divergence:
    """An output did what no part does. `rule` is what the typical part did, at `moment_ns`."""

    time_ns: int
    signal: str
    captured: str
    allowed: str
    states: Mapping[str, str]
    rule: str
    source: str
    moment_ns: int | None = None


@dataclass(frozen=True)
class Shape:
    """An output differs from the twin in `count` stretches, and most at `time_ns`."""

    time_ns: int
    signal: str
    captured: str
    modelled: str
    count: int


class TypicalRun:
    """`trace` and `findings` cover the capture only, and count time from its first sample."""

    def __init__(self, simulator: PartSimulator) -> None:
        self.twin = twin = simulator.build({}, record=True)
        self.end_ns, lead = simulator.end_ns, simulator.lead_ns
        simulator.play(twin, simulator.steps, 0)
        watcher = Watcher(twin)
        simulator.play(twin, (step for step in simulator.steps if step.at_ns >= 0), self.end_ns)
        self.findings = [
            replace(each, first_ns=each.first_ns - lead, last_ns=each.last_ns - lead)
            for each in watcher.warnings
        ]
        whole = twin.trace
        self._changes = [each._replace(time_ns=each.time_ns - lead) for each in whole.changes]
        self._whole, self._lead, self._steps = whole, lead, simulator.steps
        self.trace = Trace(whole.columns)
        if lead:
            self.trace.add(0, [whole.at(name, lead) for name in whole.columns])
        for time, row in zip(whole.times, whole.rows, strict=True):
            if time >= lead:
                self.trace.add(time - lead, row)
        past = {(each.chip, each.instance): each for each in self._changes if each.time_ns < 0}
        self.trace.changes = [each._replace(time_ns=0) for each in past.values()]
        self.trace.changes += [each for each in self._changes if each.time_ns >= 0]

    def is_within_sampling(self, finding: Finding, period: float) -> bool:
        """Whether a time is out of bounds by less than the capture can tell."""
        limits = {limit.name: limit for limit in limits_of(self.twin.board.chart)}
        limit = limits.get(finding.limit)
        return bool(limit and limit.measure == "pulse" and finding.excess < period - 1e-12)

    def divergence(self, envelope: Envelope, excursion: Excursion) -> Divergence:
        """Describe an excursion in the datasheet's terms."""
        band = envelope.bands[excursion.signal]
        captured, time = band.captured, round(excursion.time_ns)
        # An excursion starts barely outside the band, so quote the worst value soon after.
        soon = int(np.searchsorted(band.times, excursion.time_ns + 10 * captured.slack_ns))
        excess = band.excess()[excursion.first : min(soon, excursion.last) + 1]
        index = excursion.first + int(np.argmax(excess))
        value = float(captured.series.resample(band.times[index]))
        if captured.series.noise:
            # On a level, the mean of what follows is a better figure than one noisy sample.
            level = slice(index, min(excursion.last + 1, index + _AVERAGED))
            values = captured.series.resample(band.times[level])
            if np.ptp(values) < 2 * NOISE_SIGMAS * captured.series.noise:
                value = float(values.mean())
        unit = "" if captured.logic_bounds else captured.unit
        allowed = format_range((float(band.low[index]), float(band.high[index])), captured.unit)
        states = {
            name.removeprefix("state."): self.trace.at(name, min(time, self.end_ns))
            for name in self.trace.columns
            if name.startswith("state.")
        }
        seen = format_quantity(value, unit)
        return Divergence(time, excursion.signal, seen, allowed, states, *self._cause(band, index))

    def shapes(self, envelope: Envelope) -> list[Shape]:
        """Where each output differs from the twin in a way that the datasheet leaves open."""
        found = []
        for signal, band in envelope.bands.items():
            if excursions := band.excursions(inner=True):
                worst = int(np.argmax(np.where(band.outside(True), band.excess(True), -np.inf)))
                time, unit = band.times[worst], band.captured.unit
                value = float(band.captured.series.resample(time))
                seen = format_quantity(value, "" if band.captured.logic_bounds else unit, 3)
                ours = format_range((float(band.low[worst]), float(band.high[worst])), unit, 3)
                found.append(Shape(round(time), signal, seen, ours, len(excursions)))
        return found

    def _cause(self, band: OutputBand, index: int) -> tuple[str, str, int | None]:
        """The rule, source and time of the transition behind the edge that the capture has at
        another time, or else behind the value that it should have."""
        signal, time = band.captured.signal, float(band.times[index])
        times = np.array(self._whole.times, dtype=np.float64) - self._lead
        series = Series(times, np.array(self._whole.column(signal), dtype=np.float64))
        moment = series.nearest_time(time, band.captured_low[index], band.captured_high[index])
        if moment is not None and 0 < moment < time:
            (low,), (high,) = band.captured.range_at(np.array([(moment + time) / 2]))
            margin = NOISE_SIGMAS * band.captured.series.noise
            if low - margin > band.captured_high[index] or high + margin < band.captured_low[index]:
                # The capture had that edge too, and has made another of its own since.
                return f"nothing in the captured inputs moves {signal}", "", None
        # What happened before the first sample is assumed, and explains nothing.
        if moment is None or moment <= 0:
            moves = np.abs(np.diff(series.values)) > 0.05 * np.abs(series.values).max()
            moment = times[1:][moves & (times[1:] >= 0) & (times[1:] <= time)].max(initial=-np.inf)
            if -np.inf < moment < time - 2 * _CAUSE_NS:
                return "", "", None
        before = [each for each in self._changes if each.time_ns <= moment + 1]
        cited = [each for each in before if each.transition.source]
        applied = [step for step in self._steps if abs(step.at_ns - moment) <= 1]
        if applied and (not cited or cited[-1].time_ns < applied[0].at_ns):
            names = (", ".join(s.pins) if isinstance(s, Set) else s.fault for s in applied)
            rule = f"{signal} follows {' and '.join(names)} with no change of state"
            return rule, "the circuit", applied[0].at_ns
        if cited and cited[-1].time_ns < moment - _CAUSE_NS:
            return "", "", None
        if not cited:
            return f"nothing in the captured inputs moves {signal}", "", None
        cause = next(each for each in cited if each.time_ns == cited[-1].time_ns)
        region = f"{cause.chip} {cause.instance}".strip()
        rule = f"{region} goes {cause.source} → {cause.target}: {cause.why}"
        return rule, cause.transition.source, cause.time_ns
