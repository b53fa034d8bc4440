"""The single faults that would make a healthy part do what the capture shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from twin.analog.faults import KINDS
from twin.errors import InputError, SimulationError
from twin.replay.corner_search import CornerSearch
from twin.replay.envelope import Envelope
from twin.replay.simulator import Parameters, Response
from twin.sim.steps import Action, Clear, Inject, Set
from twin.sim.twin import Twin
from twin.units import format_quantity

_MAX_LATENCY_NS = 40_000_000
_SIMULTANEOUS_NS = 500_000
_MAX_STEPS = 40
_MAX_ROWS = 120_000
_OVERLOAD_OHMS = (1, 3, 6, 10, 15, 22, 33, 47, 68, 100, 150, 220, 470, 1000)


@dataclass(frozen=True)
class Explanation:
    """A fault that fits the capture: to its end, so `fits_until_ns` is None."""

    name: str
    fault: str
    arguments: Mapping[str, Any]
    since_ns: int | None
    until_ns: int | None
    fits_until_ns: int | None


class _FaultCandidate(NamedTuple):
    """A fault at one site. With two `sizes`, it stands for any size between them."""

    name: str
    fault: str
    sizes: Sequence[dict[str, Any]]

    def steps(self, start: int, end: int | None = None, size: int = 0) -> list[Action]:
        steps: list[Action]
        args = self.sizes[size]
        if self.fault == "FAULT_EXT":
            steps = [Set(start, {self.fault: 0}), Set(end or 0, {self.fault: 1})]
        else:
            steps = [Inject(start, self.fault, args), Clear(end or 0, self.fault, args)]
        return steps[: 1 if end is None else 2]


def explain(
    search: CornerSearch, twin: Twin, probed: Sequence[str]
) -> tuple[list[Explanation], list[str]]:
    """The faults that explain the whole capture, and what was left untried."""
    fitter = _FaultFitter(search)
    budget = search.simulator.work.rows + _MAX_ROWS
    found: list[Explanation] = []
    caveats = []
    for candidate in _candidates(twin, search.simulator.options, probed):
        if search.simulator.work.rows > budget:
            caveats.append(f"the faults from {candidate.name} on were not tried, to save time")
            break
        try:
            found += filter(None, [fitter.best_timing(candidate)])
        except (InputError, SimulationError):
            continue
    # Within the datasheet's latitude many faults look alike, but the shapes still tell them apart.
    least = min((fitter.misfits[each.name] for each in found), default=0)
    return [e for e in found if fitter.misfits[e.name] <= 2 * least + fitter.slack_ns / 4], caveats


def _candidates(twin: Twin, options: Any, probed: Sequence[str]) -> Iterator[_FaultCandidate]:
    strings = twin.board.fitted_strings(options.get("leds"), options.get("unused"))
    for fault, arguments in twin.faults.items():
        if "channel" in arguments:
            for chip in twin.runners:
                for string in strings:
                    site: dict[str, Any] = {"channel": min(string.pins)}
                    name = f"{fault} on {f'{chip} ' if chip else ''}channel {site['channel']}"
                    site |= {"chip": chip} if chip else {}
                    if "count" not in arguments:
                        yield _FaultCandidate(name, fault, [site])
                    for count in range(1, string.series + 1) if "count" in arguments else ():
                        sized = {**site, "count": count}
                        yield _FaultCandidate(f"{name} ({count})", fault, [sized])
        elif "resistance" in arguments:
            for pair in pairwise(_OVERLOAD_OHMS):
                name = f"{fault} of {' to '.join(format_quantity(ohms, 'Ω') for ohms in pair)}"
                yield _FaultCandidate(name, fault, [{"resistance": ohms} for ohms in pair])
        else:
            for chip in twin.runners if KINDS[fault].per_chip else [""]:
                site = {"chip": chip} if chip else {}
                yield _FaultCandidate(f"{fault} on {chip}" if chip else fault, fault, [site])
    if "FAULT_EXT" in twin.ports and "FAULT_EXT" not in probed:
        yield _FaultCandidate("another device pulling FAULT low", "FAULT_EXT", [{}])


def _end_differently(one: Response, other: Response) -> bool:
    """Whether a threshold lies between two sizes, so that their runs bound no real response."""
    ends = ((each.values, other.outputs[name].values) for name, each in one.outputs.items())
    return any(abs(a[-1] - b[-1]) > 0.6 * max(a.max(), b.max(), 1e-3) for a, b in ends)


class _FaultFitter:
    """Finds when a fault would have to come and go to reproduce the capture."""

    def __init__(self, search: CornerSearch) -> None:
        self.search, self.simulator = search, search.simulator
        self.diverged = int(search.envelope.fits_until())
        # A busy run is followed less far at first, so that every fault is still tried.
        later = [step.at_ns for step in search.simulator.steps if step.at_ns > self.diverged]
        self.end = later[_MAX_STEPS] if len(later) > _MAX_STEPS else search.end_ns
        self.latency = _MAX_LATENCY_NS
        if self.end < search.end_ns:
            self.latency = min(self.latency, self.end - self.diverged)
        self.since = max(self.diverged - self.latency, 0)
        self.horizon = min(self.diverged + self.latency, self.end)
        self.is_long = len(search.simulator.steps) - len(later) > 10 * _MAX_STEPS
        self.slack_ns = int(max(each.slack_ns for each in self.simulator.captured))
        soon = self.diverged + _SIMULTANEOUS_NS
        self.first_excursions = [e for e in search.envelope.excursions() if e.time_ns <= soon]
        self.misfits: dict[str, float] = {}  # of each fault that fits, against the inner bands
        self._runs: dict[tuple[str, int, str], Response] = {}
        # A fault's time is a guess, good to about the slack.
        self.captured = [
            replace(each, slack_ns=2 * each.slack_ns) for each in self.simulator.captured
        ]

    def best_timing(self, candidate: _FaultCandidate) -> Explanation | None:
        """The times for this fault that fit the whole capture, if any do."""
        best: tuple[float, int, int | None] = (self.diverged + 10 * self.slack_ns, 0, None)
        required = best[0]
        for start in self.onsets(candidate):
            reached = self.fit(candidate, start, None)
            best = max(best, (reached, start, None), key=lambda fit: fit[0])
            if reached == np.inf:
                break
        reached, start, _ = best
        if required < reached < np.inf:
            for end in self.releases(candidate, start, int(reached)):
                best = max(best, (self.fit(candidate, start, end), start, end), key=lambda f: f[0])
        reached, start, until = best
        if reached < np.inf:
            return None
        if self.end < self.search.end_ns and self.fit(candidate, start, until, whole=True) < np.inf:
            return None
        digits = -len(str(self.slack_ns))
        since = round(start, digits) if start > self.slack_ns else None
        gone = None if until is None else round(until, digits)
        name, fault, sizes = candidate
        return Explanation(name, fault, sizes[0], since, gone, None)

    def onsets(self, candidate: _FaultCandidate) -> Iterator[int]:
        """Start times to try: the divergence less the fault's latency, the divergence, power-on."""
        run = self.run(candidate.steps(self.diverged), self.horizon)
        visible_at = self.first_difference(run, self.search.runs[0], self.diverged)
        if visible_at is not None and self.moves_towards_capture(run):
            yield max(2 * self.diverged - visible_at - self.slack_ns // 2, self.since)
            if visible_at - self.diverged > self.slack_ns:
                yield self.diverged
        # A fault that shows quickly cannot have been present through a long healthy stretch.
        if (visible_at is None or not self.since) and not self.is_long:
            start = -self.simulator.lead_ns
            if self.moves_towards_capture(self.run(candidate.steps(start), self.horizon)):
                yield start

    def moves_towards_capture(self, run: Response) -> bool:
        """A quick test: the fault moves the first diverging outputs towards the capture."""
        for excursion in self.first_excursions:
            signal, first = excursion.signal, excursion.first
            band, series = self.search.envelope.bands[signal], run.outputs[signal]
            side = 1 if band.captured_low[first] > band.high[first] else -1
            times = np.append(series.times + 0.5, np.linspace(self.diverged, self.horizon, 200))
            times = times[(times >= self.diverged - self.slack_ns) & (times <= self.horizon)]
            moved = series.resample(times) - self.search.runs[0].outputs[signal].resample(times)
            if (side * moved).max(initial=0) <= band.captured.floor / 2:
                return False
        return True

    def releases(self, candidate: _FaultCandidate, start: int, misfit: int) -> Iterator[int]:
        """End times to try: where the fault stops fitting, that less its recovery, and sooner."""
        yield misfit - self.slack_ns
        until = min(misfit + self.latency, self.end)
        stays, goes = (self.run(candidate.steps(start, end), until) for end in (None, misfit))
        visible_at = self.first_difference(goes, stays, misfit)
        if visible_at is not None and visible_at - misfit > self.slack_ns:
            yield max(2 * misfit - visible_at, start + 1)
        yield (max(start, self.diverged) + misfit) // 2
        yield min(max(start, self.diverged) + 1_000_000, misfit)

    def first_difference(self, one: Response, other: Response, since: int) -> int | None:
        """When two runs first differ by as much as the capture could show."""
        found = []
        for each in self.captured:
            a, b = one.outputs[each.signal], other.outputs[each.signal]
            times = np.union1d(a.times + 0.5, np.linspace(since, a.times[-1], 500))
            times = times[(times >= since) & (times < a.times[-1])]
            here, there = a.resample(times), b.resample(times)
            visible = each.floor + 3 * each.tolerance * np.abs(there) + 3 * each.series.noise
            found += times[np.abs(here - there) > visible + 1e-3][:1].tolist()
        return int(min(found)) if found else None

    def fit(
        self, candidate: _FaultCandidate, start: int, end: int | None, whole: bool = False
    ) -> float:
        """Until when the capture stays in the envelope of the three corners with the fault."""
        since = self.checkpoint(start) or 0
        for until in [self.search.end_ns] if whole else dict.fromkeys((self.horizon, self.end)):
            runs = [
                self.run(candidate.steps(start, end, size), until, part)
                for part in self.search.parts[:3]
                for size in range(len(candidate.sizes))
            ]
            if len(candidate.sizes) > 1 and _end_differently(*runs[:2]):
                runs = runs[::2]
            # Between a run that trips and one that does not, the envelope would hold anything.
            runs = [run for run in runs if self.ends_as_captured(run, since, until)] or runs[:1]
            envelope = Envelope(self.captured, runs, since, until)
            for signal, band in envelope.bands.items():
                # Up to the divergence, any healthy part may have been the one on the bench.
                for run in self.search.runs[3:] if start >= 0 else ():
                    band.add(run.outputs[signal], until_ns=self.diverged)
            if (reached := envelope.fits_until()) < np.inf:
                return reached
        since = max(self.diverged - _SIMULTANEOUS_NS, 0)
        self.misfits[candidate.name] = Envelope(self.captured, runs, since, until).misfit(
            inner=True
        )
        return np.inf

    def ends_as_captured(self, run: Response, since: int, until: int) -> bool:
        """Whether the logic and the LED currents end up roughly as they do in the capture."""
        times = np.linspace(until - (until - since) / 20, until, 101)[:-1]
        for each in (each for each in self.captured if each.is_logic or "ILED" in each.signal):
            (low, high), values = each.range_at(times), run.outputs[each.signal].resample(times)
            if np.median(np.maximum(low - values, values - high)) > each.size / 2:
                return False
        return True

    def run(self, fault: list[Action], until: int, part: Parameters | None = None) -> Response:
        part = self.search.parts[0] if part is None else part
        key = (repr(fault), until, repr(part))
        if key not in self._runs:
            self._runs[key] = self.simulator.run(
                part, until, fault, self.checkpoint(fault[0].at_ns)
            )
        return self._runs[key]

    def checkpoint(self, start: int) -> int | None:
        """The latest of the few times at which runs are saved that is not after `start`."""
        times = (max(self.diverged - _SIMULTANEOUS_NS, 0), self.since)
        return next((time for time in times if time <= start), None)
