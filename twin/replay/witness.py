"""A typical part under the captured stimulus: its limits, its states and its reasons."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from twin.chart import Change
from twin.replay.envelope import Band, Stray, Wave
from twin.replay.rig import Rig
from twin.replay.verdict import Divergence
from twin.sim.limits import Finding, Watcher, limits_of
from twin.sim.scenarios import Set
from twin.sim.trace import Trace
from twin.units import format_quantity


class Witness:
    """`trace` and `findings` cover the capture only, and count time from its first sample."""

    def __init__(self, rig: Rig, end_ns: int) -> None:
        self.twin = twin = rig.build({}, record=True)
        self.end_ns, lead = end_ns, rig.lead_ns
        rig.play(twin, rig.steps, 0)
        watcher = Watcher(twin)
        rig.play(twin, (step for step in rig.steps if step.at_ns >= 0), end_ns)
        self.findings = [
            replace(each, first_ns=each.first_ns - lead, last_ns=each.last_ns - lead)
            for each in watcher.warnings
        ]
        whole = twin.trace
        self._changes = [each._replace(time_ns=each.time_ns - lead) for each in whole.changes]
        self._whole, self._lead, self._steps = whole, lead, rig.steps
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

    def divergence(self, band: Band, stray: Stray) -> Divergence:
        """A stray in the datasheet's terms."""
        observed, time = band.observed, round(stray.time_ns)
        # The first points of a stretch are barely outside, and would read as a quibble.
        excess = np.maximum(band.least - band.high, band.low - band.most)
        soon = int(np.searchsorted(band.times, stray.time_ns + 10 * observed.slack_ns))
        place = stray.first + int(np.argmax(excess[stray.first : min(soon, stray.last) + 1]))
        value = float(observed.at(band.times[place : place + 1])[0])
        unit = "" if observed.as_logic else observed.unit
        ends = (format_quantity(float(end[place]), observed.unit) for end in (band.low, band.high))
        allowed = " to ".join(dict.fromkeys(ends))
        states = {
            name.removeprefix("state."): self.trace.at(name, min(time, self.end_ns))
            for name in self.trace.columns
            if name.startswith("state.")
        }
        found = Divergence(
            time, stray.signal, format_quantity(value, unit), allowed, states, "", ""
        )
        return replace(found, **self._reason(band, place))

    def _reason(self, band: Band, place: int) -> dict[str, Any]:
        """The transition behind the edge that the capture has at another time, or else behind
        the value that it should have."""
        signal, time = band.observed.signal, float(band.times[place])
        times = np.array(self._whole.times, dtype=np.float64) - self._lead
        wave = Wave(times, np.array(self._whole.column(signal), dtype=np.float64))
        moment = wave.nearest(time, band.least[place], band.most[place])
        # What happened before the first sample is our guess, and explains nothing.
        if moment is None or moment <= 0:
            moves = np.abs(np.diff(wave.values)) > 0.05 * np.abs(wave.values).max()
            moment = times[1:][moves & (times[1:] >= 0) & (times[1:] <= time)].max(initial=-np.inf)
        before = [each for each in self._changes if each.time_ns <= moment + 1]
        cited = [each for each in before if each.transition.source]
        applied = [step for step in self._steps if abs(step.at_ns - moment) <= 1]
        if applied and (not cited or cited[-1].time_ns < applied[0].at_ns):
            names = (", ".join(s.pins) if isinstance(s, Set) else s.fault for s in applied)
            rule = f"{signal} follows {' and '.join(names)} with no change of state"
            return {"rule": rule, "source": "the circuit", "moment_ns": applied[0].at_ns}
        if not cited:
            return {"rule": f"nothing in the captured inputs moves {signal}"}
        cause = next(each for each in cited if each.time_ns == cited[-1].time_ns)
        return {"rule": _told(cause), "source": cause.transition.source, "moment_ns": cause.time_ns}


def _told(change: Change) -> str:
    region = f"{change.chip} {change.instance}".strip()
    return f"{region} goes {change.source} → {change.target}: {change.why}"
