"""The single faults that would make a healthy part do what the capture shows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from twin.analog.faults import KINDS
from twin.errors import InputError, SimulationError
from twin.replay.envelope import Envelope, Waves
from twin.replay.parts import Reel
from twin.replay.rig import Stimulus
from twin.replay.verdict import Explanation
from twin.sim.scenarios import Clear, Inject, Set
from twin.sim.twin import Twin
from twin.units import format_quantity

_LONGEST_LATENCY_NS = 40_000_000
_AT_ONCE_NS = 500_000
_MAX_STEPS = 40
_MAX_ROWS = 120_000
_OVERLOADS = (1, 3, 6, 10, 15, 22, 33, 47, 68, 100, 150, 220, 470, 1000)


class _Suspect(NamedTuple):
    """A fault at one site. Of several `sizes`, any size between them is meant."""

    name: str
    fault: str
    sizes: Sequence[dict[str, Any]]

    def steps(self, size: dict[str, Any], start: int, end: int | None) -> list[Stimulus]:
        steps: list[Stimulus]
        if self.fault == "FAULT_EXT":
            steps = [Set(start, {self.fault: 0}), Set(end or 0, {self.fault: 1})]
        else:
            steps = [Inject(start, self.fault, size), Clear(end or 0, self.fault, size)]
        return steps[: 1 if end is None else 2]


def explain(reel: Reel, twin: Twin, probed: Sequence[str]) -> tuple[list[Explanation], list[str]]:
    """The faults that explain the most of the capture, and what was left untried."""
    inquiry = _Inquiry(reel)
    budget = reel.rig.effort.rows + _MAX_ROWS
    found: list[Explanation] = []
    doubts = []
    if inquiry.end < reel.end_ns:
        span = format_quantity((inquiry.end - inquiry.diverges) / 1e9, "s", 2)
        doubts.append(f"faults were followed for only {span} after the divergence")
    for suspect in _suspects(twin, reel.rig.options, probed):
        if reel.rig.effort.rows > budget:
            doubts.append(f"the faults from {suspect.name} on were not tried, to save time")
            break
        try:
            found += filter(None, [inquiry.examine(suspect)])
        except (InputError, SimulationError):
            continue
    whole = [each for each in found if each.fits_until_ns is None]
    furthest = max((each.fits_until_ns or 0 for each in found), default=0)
    return whole or [each for each in found if each.fits_until_ns == furthest], doubts


def _suspects(twin: Twin, options: Any, probed: Sequence[str]) -> Iterator[_Suspect]:
    strings = twin.board.fitted_strings(options.get("leds"), options.get("unused"))
    for fault, arguments in twin.faults.items():
        if "channel" in arguments:
            for chip in twin.runners:
                for string in strings:
                    site: dict[str, Any] = {"channel": min(string.pins)}
                    name = f"{fault} on {f'{chip} ' if chip else ''}channel {site['channel']}"
                    site |= {"chip": chip} if chip else {}
                    if "count" not in arguments:
                        yield _Suspect(name, fault, [site])
                    for count in range(1, string.series + 1) if "count" in arguments else ():
                        yield _Suspect(f"{name} ({count})", fault, [{**site, "count": count}])
        elif "resistance" in arguments:
            for pair in pairwise(_OVERLOADS):
                name = f"{fault} of {' to '.join(format_quantity(ohms, 'Ω') for ohms in pair)}"
                yield _Suspect(name, fault, [{"resistance": ohms} for ohms in pair])
        else:
            for chip in twin.runners if KINDS[fault].per_chip else [""]:
                yield _Suspect(
                    f"{fault} on {chip}" if chip else fault, fault, [{"chip": chip} if chip else {}]
                )
    if "FAULT_EXT" in twin.ports and "FAULT_EXT" not in probed:
        yield _Suspect("another device pulling FAULT low", "FAULT_EXT", [{}])


def _part_ways(one: Waves, other: Waves) -> bool:
    """Whether a threshold lies between two sizes, so that what is between their runs is no run."""
    ends = ((one[name].values, other[name].values) for name in one)
    return any(abs(a[-1] - b[-1]) > 0.6 * max(a.max(), b.max(), 1e-3) for a, b in ends)


class _Inquiry:
    def __init__(self, reel: Reel) -> None:
        self.reel, self.rig = reel, reel.rig
        self.diverges = int(reel.envelope.holds_until())
        # A busy run is followed less far, so that every fault still gets its turn.
        later = [step.at_ns for step in reel.rig.steps if step.at_ns > self.diverges]
        self.end = later[_MAX_STEPS] if len(later) > _MAX_STEPS else reel.end_ns
        self.latency = _LONGEST_LATENCY_NS
        if self.end < reel.end_ns:
            self.latency = min(self.latency, self.end - self.diverges)
        self.since = max(self.diverges - self.latency, 0)
        self.near = min(self.diverges + self.latency, self.end)
        self.is_long = len(reel.rig.steps) - len(later) > 10 * _MAX_STEPS
        self.blur = int(max(each.slack_ns for each in reel.observed))
        strays = reel.envelope.strays()
        self.first_strays = [s for s in strays if s.time_ns <= self.diverges + _AT_ONCE_NS]
        # A fault's time is a guess, good to about the slack.
        self.observed = [replace(each, slack_ns=2 * each.slack_ns) for each in reel.observed]

    def examine(self, suspect: _Suspect) -> Explanation | None:
        """The times for this fault that fit furthest, if any gets past the divergence."""
        best: tuple[float, int, int | None] = (self.diverges + 10 * self.blur, 0, None)
        passed = best[0]
        for start in self.onsets(suspect):
            holds = self.fit(suspect, start, None)
            best = max(best, (holds, start, None), key=lambda fit: fit[0])
            if holds == np.inf:
                break
        holds, start, _ = best
        if passed < holds < np.inf:
            for end in self.releases(suspect, start, int(holds)):
                best = max(best, (self.fit(suspect, start, end), start, end), key=lambda f: f[0])
        holds, start, until = best
        if holds <= passed:
            return None
        fits_until = None if holds == np.inf else round(holds)
        digits = -len(str(self.blur))
        since = round(start, digits) if start > self.blur else None
        gone = None if until is None else round(until, digits)
        return Explanation(suspect.name, suspect.fault, suspect.sizes[0], since, gone, fits_until)

    def onsets(self, suspect: _Suspect) -> Iterator[int]:
        """Before the divergence by the time that the fault takes to show; at it; and all along."""
        part, size = self.reel.parts[0], suspect.sizes[0]
        run = self.run(suspect, part, size, self.diverges, None, self.near)
        shows = self.first_difference(run, self.reel.runs[0], self.diverges)
        if shows is not None and self.leans_the_right_way(run):
            yield max(2 * self.diverges - shows - self.blur // 2, self.since)
            if shows - self.diverges > self.blur:
                yield self.diverges
        # What shows soon cannot have been there all through a long healthy stretch.
        if (shows is None or not self.since) and not self.is_long:
            start = -self.rig.lead_ns
            if self.leans_the_right_way(self.run(suspect, part, size, start, None, self.near)):
                yield start

    def leans_the_right_way(self, run: Waves) -> bool:
        """A quick test: the fault moves the first outputs that stray to the side where they are."""
        for stray in self.first_strays:
            band, wave = self.reel.envelope.bands[stray.signal], run[stray.signal]
            side = 1 if band.least[stray.first] > band.high[stray.first] else -1
            times = np.append(wave.times + 0.5, np.linspace(self.diverges, self.near, 200))
            times = times[(times >= self.diverges - self.blur) & (times <= self.near)]
            moved = np.interp(times, *wave) - np.interp(times, *self.reel.runs[0][stray.signal])
            if (side * moved).max(initial=0) <= band.observed.floor / 2:
                return False
        return True

    def releases(self, suspect: _Suspect, start: int, strays: int) -> Iterator[int]:
        """Where the fault stops fitting; earlier by the time that recovery takes; and at once."""
        yield strays - self.blur
        until = min(strays + self.latency, self.end)
        part, size = self.reel.parts[0], suspect.sizes[0]
        stays, goes = (self.run(suspect, part, size, start, end, until) for end in (None, strays))
        shows = self.first_difference(goes, stays, strays)
        if shows is not None and shows - strays > self.blur:
            yield max(2 * strays - shows, start + 1)
        yield (max(start, self.diverges) + strays) // 2
        yield min(max(start, self.diverges) + 1_000_000, strays)

    def first_difference(self, one: Waves, other: Waves, since: int) -> int | None:
        """When two runs first differ by as much as the capture could show."""
        found = []
        for each in self.observed:
            a, b = one[each.signal], other[each.signal]
            times = np.union1d(a.times + 0.5, np.linspace(since, a.times[-1], 500))
            times = times[(times >= since) & (times < a.times[-1])]
            here, there = (np.interp(times, *wave) for wave in (a, b))
            visible = each.floor + 3 * each.tolerance * np.abs(there) + 3 * each.points.noise
            found += times[np.abs(here - there) > visible + 1e-3][:1].tolist()
        return int(min(found)) if found else None

    def fit(self, suspect: _Suspect, start: int, end: int | None) -> float:
        """Until when the corners, with the fault, hold the capture."""
        since = self.checkpoint(start) or 0
        for until in dict.fromkeys((self.near, self.end)):
            runs = [
                self.run(suspect, part, size, start, end, until)
                for part in self.reel.parts[:3]
                for size in suspect.sizes
            ]
            if len(suspect.sizes) > 1 and _part_ways(*runs[:2]):
                runs = runs[::2]
            envelope = Envelope(self.observed, runs, since, until)
            for signal, band in envelope.bands.items():
                # Up to the divergence, any healthy part may have been the one on the bench.
                for run in self.reel.runs[3:] if start >= 0 else ():
                    band.add(run[signal], until_ns=self.diverges)
            if (holds := envelope.holds_until()) < np.inf:
                return holds
        return np.inf

    def run(
        self, suspect: _Suspect, part: Any, size: Any, start: int, end: int | None, until: int
    ) -> Waves:
        since = self.checkpoint(start)
        return self.rig.run(part, until, suspect.steps(size, start, end), since)

    def checkpoint(self, start: int) -> int | None:
        """The latest of the few times at which runs are saved that is not after `start`."""
        times = (max(self.diverges - _AT_ONCE_NS, 0), self.since)
        return next((time for time in times if time <= start), None)
