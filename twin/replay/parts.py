"""The search for a legal part that does what the capture shows.

The three corners do not bound every part: a mix of extremes reaches further than any of them.
So wherever the capture leaves the envelope, parts are tried that move towards it.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from twin.chart.model import Param
from twin.errors import InputError, SimulationError
from twin.names import match
from twin.replay.envelope import Band, Envelope, Stray, Wave, Waves
from twin.replay.observed import Observed
from twin.replay.rig import Part, Rig

UNPUBLISHED_SPREAD = 0.1
_MAX_PARTS = 40
_MAX_ROWS = 60_000
_HALVINGS = 10
_MIXED_CORNERS = 16
_LOOK_AHEAD_NS = 30_000_000


class _Try(NamedTuple):
    """How far a part is from the target, and whether it gets there early (-) or late (+)."""

    miss: float
    lateness: float
    part: Part


class Reel:
    """The parts tried so far, and the envelope of their outputs."""

    def __init__(self, rig: Rig, observed: Sequence[Observed], end_ns: int) -> None:
        self.rig, self.observed, self.end_ns = rig, observed, end_ns
        self.exhausted = False
        self._budget, self._target_ns = 0, 0.0
        params = {} if rig.options.get("corner") else dict(rig.board.chart.params)
        for name in rig.options.get("params") or ():
            known = {
                alias: each.name for each in params.values() for alias in (each.name, *each.aliases)
            }
            params.pop(known.get(match(name.rpartition(".")[2], known) or "", ""), None)
        by_kind = sorted(params.values(), key=lambda param: param.unit != "s")
        self._ranges = {p.name: ends for p in by_kind if (ends := _range(p))[0] != ends[2]}
        corners = [{name: ends[n] for name, ends in self._ranges.items()} for n in (1, 0, 2)]
        self.parts: list[Part] = [corners[0]]
        self.runs: list[Waves] = [rig.run(corners[0], end_ns)]
        for corner in corners[1:] if self._ranges else ():
            self._take(corner)
        self.envelope = self.fresh_envelope()
        self._published = [{n: params[n].at(c) for n in self._ranges} for c in ("min", "max")]

    def fresh_envelope(self) -> Envelope:
        return Envelope(self.observed, self.runs, 0, self.end_ns)

    def widen(self) -> None:
        """Add parts until the envelope holds the capture, or no part comes nearer."""
        self._budget = self.rig.effort.rows + _MAX_ROWS
        for part in self._published if self._ranges and self.envelope.strays() else ():
            self._take(part)
        self.envelope = self.fresh_envelope()
        while self._ranges and (strays := self.envelope.strays()):
            if len(self.parts) >= _MAX_PARTS or self.rig.effort.rows > self._budget:
                self.exhausted = True
                break
            best = self._search(strays[0])
            is_new = best.part not in self.parts and self._take(best.part)
            self.envelope = self.fresh_envelope()
            # A near miss can still be enough, once the band between the parts is filled in.
            still = [
                each.time_ns for each in self.envelope.strays() if each.signal == strays[0].signal
            ]
            if not is_new or (best.miss and still and still[0] <= self._target_ns):
                self.exhausted = self.rig.effort.rows > self._budget
                break

    def _take(self, part: Part) -> bool:
        run = self._run(part, self.end_ns)
        if run is not None:
            self.parts.append(part)
            self.runs.append(run)
        return run is not None

    def _run(self, part: Part, until_ns: int) -> Waves | None:
        try:
            return self.rig.run(part, until_ns)
        except (InputError, SimulationError):
            return None  # extremes that contradict each other make no part

    def _search(self, stray: Stray) -> _Try:
        band = self.envelope.bands[stray.signal]
        span = slice(stray.first, stray.last + 1)
        excess = np.maximum(band.least - band.high, band.low - band.most)[span]
        places = {stray.first, stray.last, stray.first + int(np.argmax(excess))}
        known = {
            place: [
                _measure(band, place, run[stray.signal], part)
                for part, run in zip(self.parts, self.runs, strict=True)
            ]
            for place in sorted(places)
        }
        place = max(known, key=lambda place: min(each.miss for each in known[place]))
        tries = known[place]
        self._target_ns = float(band.times[place])
        until = min(self.end_ns, int(self._target_ns) + _LOOK_AHEAD_NS)
        for part in self._candidates(tries):
            if self.rig.effort.rows > self._budget or not _best(tries).miss:
                break
            if (run := self._run(part, until)) is not None:
                tries.append(_measure(band, place, run[stray.signal], part))
        return _best(tries)

    def _candidates(self, tries: list[_Try]) -> Iterator[Part]:
        """Parts worth trying; `tries` grows with the result of each."""
        yield from self._between(tries)
        misses = [each.miss for each in tries]
        if min(misses) > 3 * (max(misses) - min(misses)):
            # The corners hardly differ here. Only a mix of extremes can tip a threshold.
            dice = random.Random(0)
            for _ in range(_MIXED_CORNERS):
                yield {name: dice.choice(ends[::2]) for name, ends in self._ranges.items()}
            if _best(tries).miss > 0.7 * min(misses):
                return
        for name, ends in self._ranges.items():
            for end in (ends[0], ends[2]):
                if (best := _best(tries)).part[name] != end:
                    yield {**best.part, name: end}
                    if tries[-1].lateness * best.lateness < 0:
                        pair = [best, tries[-1]]
                        for part in self._between(pair):
                            yield part
                            pair.append(tries[-1])

    def _between(self, tries: list[_Try]) -> Iterator[Part]:
        """If one part is early and another late, one between them is on time."""
        early = [each for each in tries if each.lateness < 0]
        late = [each for each in tries if each.lateness > 0]
        if not early or not late:
            return
        a, b = _best(early), _best(late)
        for _ in range(_HALVINGS):
            share = min(max(a.lateness / (a.lateness - b.lateness), 0.1), 0.9)
            yield {name: value + (b.part[name] - value) * share for name, value in a.part.items()}
            if not tries[-1].lateness:
                return
            a, b = (tries[-1], b) if tries[-1].lateness < 0 else (a, tries[-1])


def _range(param: Param) -> tuple[float, float, float]:
    """No real timer is exact, so a time with no published limit gets the fault tables' margin."""
    spread = abs(param.typ) * UNPUBLISHED_SPREAD if param.unit == "s" else 0.0
    low = param.typ - spread if param.min is None else param.min
    return low, param.typ, param.typ + spread if param.max is None else param.max


def _best(tries: list[_Try]) -> _Try:
    return min(tries, key=lambda each: each.miss)


def _measure(band: Band, place: int, wave: Wave, part: Part) -> _Try:
    time, blur = band.times[place], 2 * band.observed.points.noise
    least, most = band.least[place] - blur, band.most[place] + blur
    (low,), (high,) = wave.around(band.times[place : place + 1], band.observed.slack_ns)
    gap = float(max(least - high, low - most, 0))
    nearest = wave.nearest(time, least, most)
    if nearest is None or not gap:
        return _Try(gap, 0.0, part)
    lateness = nearest - time
    return _Try(gap * abs(lateness) / (abs(lateness) + 1e6), lateness, part)
