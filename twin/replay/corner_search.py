"""The search for a legal part that does what the capture shows.

The three corners do not bound every part: a mix of extremes reaches further than any of them.
So wherever the capture leaves the envelope, parts are tried that move towards it.
"""

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from twin.chart.model import Param
from twin.errors import InputError, SimulationError
from twin.names import match
from twin.replay.envelope import Envelope, Excursion, OutputBand
from twin.replay.prehistory import Prehistory
from twin.replay.simulator import Parameters, PartSimulator, Response
from twin.series import Series

_UNPUBLISHED_SPREAD = 0.1
_MAX_PARTS = 40
_MAX_ROWS = 60_000
_MAX_BISECTIONS = 10
_MIXED_CORNERS = 16
_LOOK_AHEAD_NS = 30_000_000


class _Attempt(NamedTuple):
    """How far a part is from the target, and whether it gets there early (-) or late (+)."""

    miss: float
    lateness: float
    part: Parameters


class CornerSearch:
    """The parts tried so far, starting with typ, min and max, and the envelope of their outputs."""

    def __init__(self, base: PartSimulator, prehistory: Prehistory) -> None:
        self.simulator = simulator = base.with_steps([*prehistory.steps, *base.steps])
        self.prehistory, self.end_ns = prehistory, base.end_ns
        self.exhausted = False
        self._budget, self._target_ns = 0, 0.0
        params = {} if simulator.options.get("corner") else dict(simulator.board.chart.params)
        for name in simulator.options.get("params") or ():
            known = {
                alias: each.name for each in params.values() for alias in (each.name, *each.aliases)
            }
            params.pop(known.get(match(name.rpartition(".")[2], known) or "", ""), None)
        by_kind = sorted(params.values(), key=lambda param: param.unit != "s")
        self._ranges = {p.name: ends for p in by_kind if (ends := _range(p))[0] != ends[2]}
        corners = [{name: ends[n] for name, ends in self._ranges.items()} for n in (1, 0, 2)]
        self.parts: list[Parameters] = [corners[0]]
        self.runs: list[Response] = [simulator.run(corners[0], self.end_ns)]
        for corner in corners[1:] if self._ranges else ():
            self._add_part(corner)
        self.envelope = self._envelope()
        self._published = [{n: params[n].at(c) for n in self._ranges} for c in ("min", "max")]

    def _envelope(self) -> Envelope:
        return Envelope(self.simulator.captured, self.runs, 0, self.end_ns)

    def widen(self) -> None:
        """Add parts until the envelope contains the capture, or no part comes nearer."""
        self._budget = self.simulator.work.rows + _MAX_ROWS
        for part in self._published if self._ranges and self.envelope.excursions() else ():
            self._add_part(part)
        self.envelope = self._envelope()
        while self._ranges and (excursions := self.envelope.excursions()):
            if len(self.parts) >= _MAX_PARTS or self.simulator.work.rows > self._budget:
                self.exhausted = True
                break
            best = self._closest_part(excursions[0])
            is_new = best.part not in self.parts and self._add_part(best.part)
            self.envelope = self._envelope()
            # A near miss can still be enough, once the band between the parts is filled in.
            remaining = self.envelope.bands[excursions[0].signal].first_excursion()
            if not is_new or (best.miss and remaining and remaining.time_ns <= self._target_ns):
                self.exhausted = self.simulator.work.rows > self._budget
                break

    def _add_part(self, part: Parameters) -> bool:
        run = self._run(part, self.end_ns)
        if run is not None:
            self.parts.append(part)
            self.runs.append(run)
        return run is not None

    def _run(self, part: Parameters, until_ns: int) -> Response | None:
        try:
            return self.simulator.run(part, until_ns)
        except (InputError, SimulationError):
            return None  # extremes that contradict each other make no part

    def _closest_part(self, excursion: Excursion) -> _Attempt:
        band = self.envelope.bands[excursion.signal]
        excess = band.excess()[excursion.first : excursion.last + 1]
        indices = {excursion.first, excursion.last, excursion.first + int(np.argmax(excess))}
        known = {
            index: [
                _measure(band, index, run.outputs[excursion.signal], part)
                for part, run in zip(self.parts, self.runs, strict=True)
            ]
            for index in sorted(indices)
        }
        index = max(known, key=lambda index: min(each.miss for each in known[index]))
        attempts = known[index]
        self._target_ns = float(band.times[index])
        until = min(self.end_ns, int(self._target_ns) + _LOOK_AHEAD_NS)
        for part in self._candidates(attempts):
            if self.simulator.work.rows > self._budget or not _best(attempts).miss:
                break
            if (run := self._run(part, until)) is not None:
                attempts.append(_measure(band, index, run.outputs[excursion.signal], part))
        return _best(attempts)

    def _candidates(self, attempts: list[_Attempt]) -> Iterator[Parameters]:
        """Parts worth trying; `attempts` grows with the result of each."""
        yield from self._bisect(attempts)
        misses = [each.miss for each in attempts]
        if min(misses) > 3 * (max(misses) - min(misses)):
            # The corners hardly differ here. Only a mix of extremes can tip a threshold.
            rng = random.Random(0)
            for _ in range(_MIXED_CORNERS):
                yield {name: rng.choice(ends[::2]) for name, ends in self._ranges.items()}
            if _best(attempts).miss > 0.7 * min(misses):
                return
        for name, ends in self._ranges.items():
            for end in (ends[0], ends[2]):
                if (best := _best(attempts)).part[name] != end:
                    yield {**best.part, name: end}
                    if attempts[-1].lateness * best.lateness < 0:
                        pair = [best, attempts[-1]]
                        for part in self._bisect(pair):
                            yield part
                            pair.append(attempts[-1])

    def _bisect(self, attempts: list[_Attempt]) -> Iterator[Parameters]:
        """If one part is early and another late, one between them is on time."""
        early = [each for each in attempts if each.lateness < 0]
        late = [each for each in attempts if each.lateness > 0]
        if not early or not late:
            return
        a, b = _best(early), _best(late)
        for _ in range(_MAX_BISECTIONS):
            share = min(max(a.lateness / (a.lateness - b.lateness), 0.1), 0.9)
            yield {name: value + (b.part[name] - value) * share for name, value in a.part.items()}
            if not attempts[-1].lateness:
                return
            a, b = (attempts[-1], b) if attempts[-1].lateness < 0 else (a, attempts[-1])


def _range(param: Param) -> tuple[float, float, float]:
    """No real timer is exact, so a time with no published limit gets the fault tables' margin."""
    spread = abs(param.typ) * _UNPUBLISHED_SPREAD if param.unit == "s" else 0.0
    low = param.typ - spread if param.min is None else param.min
    return low, param.typ, param.typ + spread if param.max is None else param.max


def _best(attempts: list[_Attempt]) -> _Attempt:
    return min(attempts, key=lambda each: each.miss)


def _measure(band: OutputBand, index: int, series: Series, part: Parameters) -> _Attempt:
    time, noise = band.times[index], 2 * band.captured.series.noise
    least, most = band.captured_low[index] - noise, band.captured_high[index] + noise
    (low,), (high,) = series.range_around(band.times[index : index + 1], band.captured.slack_ns)
    gap = float(max(least - high, low - most, 0))
    reached = series.nearest_time(time, least, most)
    if reached is None or not gap:
        return _Attempt(gap, 0.0, part)
    lateness = reached - time
    return _Attempt(gap * abs(lateness) / (abs(lateness) + 1e6), lateness, part)
