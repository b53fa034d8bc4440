"""The one chip on the one bench that does what the capture shows.

The fit works along the capture, one excursion at a time. It first moves the unknowns within what
is allowed. Only if that fails does it let a single figure of the chip go beyond its limits.
"""

from collections.abc import Callable, Iterator, Sequence, Sized
from itertools import product, takewhile
from typing import NamedTuple

from twin.replay.descent import Descent, Trial, is_far_closer
from twin.replay.envelope import Envelope
from twin.replay.least_squares import Bins
from twin.replay.levels import light_ratio, misses_the_light
from twin.replay.simulator import Parameters, PartSimulator
from twin.replay.unknowns import Unknown

_MAX_EXCURSIONS = 8
_POLISHED_ROWS = 600
_MAX_SUSPECTS = 3
_BISECTIONS = 6
_LOOK_AHEAD_NS = (3_000_000, 30_000_000)
_LEAST_PROGRESS_NS = 1_000_000
_STRAINED = 3  # unknowns at the ends of their ranges
_MOSTLY_GONE = 0.5  # of the misfit
_WIDESPREAD = 0.1  # of the capture: a difference of shape that lasts longer may have a cause


class Outlier(NamedTuple):
    """A figure outside what is allowed, which shows at `time_ns` on `signal`.

    Unless `is_measured`, the capture only tells that it is `value` or further out. `rivals` are
    other figures, with their values, that would explain the same.
    """

    unknown: Unknown
    value: float
    is_measured: bool
    time_ns: float
    signal: str
    rivals: Sequence[tuple[Unknown, float]] = ()


class Fit:
    """`values` fit as much of the capture as any did, and `legal` as much as any allowed ones."""

    def __init__(self, simulator: PartSimulator, unknowns: Sequence[Unknown]) -> None:
        self.simulator, self.unknowns = simulator, unknowns
        self.descent = Descent(simulator, unknowns)
        self.values: Parameters = {}
        self.legal: Parameters = {}
        self.outliers: list[Outlier] = []
        self.fits = False

    @property
    def is_legal(self) -> bool:
        return self.fits and not self.outliers

    def search(self, is_excused: Callable[[Parameters], bool]) -> None:
        """Fit the capture. No figure is blamed if the values so far leave it `is_excused`."""
        end = self.simulator.end_ns
        for _ in range(_MAX_EXCURSIONS):
            whole = self.descent.attempt(self.values, end)
            if not whole or whole.fits:
                break
            start = self.descent.attempt(self.values, self._horizon(whole))
            if not start or not (better := self._get_past(start, is_excused)):
                return
            self._keep(better.values)
        if not (whole := self.descent.attempt(self.values, end)) or not whole.fits:
            return
        self.fits = True
        self._keep(self._polished(whole).values)
        self.outliers = [
            each._replace(value=self.values.get(each.unknown.key, each.value))
            if each.is_measured
            else each
            for each in self.outliers
        ]

    def measure_the_light(self) -> bool:
        """Where nothing fits, name the figure that scales the LED current to the captured one.

        A start-up that no part has must not hide a level that is plain in every pulse after it.
        """
        simulator = self.simulator
        descent = Descent(simulator, self.unknowns)  # the search may have spent its budget
        whole = descent.attempt({}, simulator.end_ns)
        if not whole or not (light := light_ratio(simulator.captured, whole.run)):
            return False
        signal, ratio = light
        scaled = {
            each: value
            for each in self.unknowns
            if each.kind == "published" and not each.is_time
            if each.is_violated_by(value := each.nominal * ratio if each.nominal else ratio - 1)
        }
        found = [
            (each, scaled[each])
            for each, trial in descent.helpful(whole, scaled)
            if trial.misfit < _MOSTLY_GONE * whole.misfit
            if not light_ratio(simulator.captured, trial.run)
        ]
        if found:
            self.outliers = [Outlier(*found[0], True, whole.fits_until, signal, found[1:])]
            self.values = self.legal = {}
        return bool(found)

    def _polished(self, whole: Trial) -> Trial:
        """A fit that is also central, judged on no more of a long capture than it takes."""
        descent, times = self.descent, next(iter(whole.run.outputs.values())).times
        times = times[times > 0]
        until = round(times[_POLISHED_ROWS]) if len(times) > _POLISHED_ROWS else whole.until_ns
        if descent.live and until not in descent.live:
            descent.live[until] = set().union(*descent.live.values())
        if not (start := descent.attempt(whole.values, until)):
            return whole
        best = descent.prune(descent.descend(start, [each.unknown for each in self.outliers]))
        polished = descent.attempt(best.values, whole.until_ns)
        return polished if polished and polished.fits else whole

    def _keep(self, values: Parameters) -> None:
        self.values = values
        if not self.outliers:
            self.legal = values

    def _horizon(self, whole: Trial) -> int:
        """A time by which the first excursion has shown its size."""
        first = whole.envelope.excursions()[0]
        ended = whole.envelope.bands[first.signal].times[first.last]
        least, most = _LOOK_AHEAD_NS
        return round(min(ended + least, first.time_ns + most, whole.until_ns))

    def _get_past(self, start: Trial, is_excused: Callable[[Parameters], bool]) -> Trial | None:
        """Values that fit beyond the first excursion of `start`."""
        freed = [each.unknown for each in self.outliers]
        best = self.descent.descend(start, freed)
        if not best.fits:
            best = min([best, *self._jumps(start, freed)], key=lambda each: each.cost)
        if best.fits:
            best = self.descent.prune(best)
            return (self._is_strained(best) and self._blame(start, freed, best)) or best
        if is_excused(self.values):
            return None
        if found := self._blame(start, freed):
            return found
        # Something else may go wrong soon after, and have spoilt the fit.
        if best.fits_until > start.fits_until + _LEAST_PROGRESS_NS:
            shorter = self.descent.attempt(
                start.values, round(best.fits_until - _LEAST_PROGRESS_NS / 10)
            )
            if shorter and (best := self.descent.descend(shorter, freed)).fits:
                return self.descent.prune(best)
        return None

    def _is_strained(self, trial: Trial) -> bool:
        """Whether it fits only with much at once at the very end of its range, or in name only."""
        at_ends = sum(
            min(abs(trial.values[each.key] - end) for end in each.allowed) < each.spread / 20
            for each in self.unknowns
            if each.key in trial.values
        )
        return at_ends >= _STRAINED or misses_the_light(trial.envelope)

    def _jumps(self, start: Trial, freed: list[Unknown]) -> Iterator[Trial]:
        """A threshold that is never crossed has no slope to follow, so its ends are tried."""
        live = self.descent.live.get(start.until_ns, set())
        hidden = [each for each in self.unknowns if each.is_threshold and each.key not in live]
        for side in (0, 1):
            for _, trial in self.descent.helpful(
                start, {each: each.allowed[side] for each in hidden}
            ):
                yield (trial := self.descent.descend(trial, freed))
                if trial.fits:
                    return

    def _blame(
        self, start: Trial, freed: list[Unknown], strained: Trial | None = None
    ) -> Trial | None:
        """The fit with one more figure let go, if that is enough. Published ones come first.

        Against a `strained` legal fit, it also has to follow the capture far more closely.
        """
        figures = [u for u in self.unknowns if u.searched != u.allowed and u not in freed]
        is_plausible = strained and not misses_the_light(strained.envelope)
        for kind in ("published",) if is_plausible else ("published", "typical"):
            suspects = [each for each in figures if each.kind == kind]
            found: list[tuple[Unknown, Trial]] = []
            for unknown, begin in self._suspects(start, suspects, freed, found):
                if not (trial := self.descent.descend(begin, [*freed, unknown])).fits:
                    continue
                if not found and (legal := self._made_legal(trial, freed)):
                    if not (self._is_strained(legal) and is_far_closer(trial, legal)):
                        return legal
                    strained = legal
                if not strained or is_far_closer(trial, strained):
                    trial = self.descent.prune(trial)
                    if unknown.allows(trial.values.get(unknown.key, unknown.nominal)):
                        return trial
                    found.append((unknown, trial))
            if found:
                return self._name(start, found)
        return None

    def _made_legal(self, trial: Trial, freed: list[Unknown]) -> Trial | None:
        """From a good fit, an allowed one is far easier to find than from the start."""
        bins = Bins(trial.envelope, trial.run.outputs)
        values = self.descent.step(trial, bins, self.descent.probe(trial, bins, freed), freed)[0]
        near = self.descent.attempt(values, trial.until_ns)
        near = near and self.descent.descend(near, freed)
        return self.descent.prune(near) if near and near.fits else None

    def _name(self, start: Trial, found: list[tuple[Unknown, Trial]]) -> Trial:
        """Of figures that explain one excursion, note those that explain the most after it."""

        def reach(trial: Trial) -> float:
            whole = self.descent.attempt(trial.values, self.simulator.end_ns)
            return whole.fits_until if whole else 0

        def overstep(unknown: Unknown, trial: Trial) -> float:
            value = trial.values[unknown.key]
            return max(unknown.allowed[0] - value, value - unknown.allowed[1]) / unknown.spread

        reaches = {unknown: reach(trial) for unknown, trial in found}
        found = [each for each in found if reaches[each[0]] >= 0.99 * max(reaches.values())]
        (unknown, trial), *rivals = sorted(found, key=lambda each: overstep(*each))
        others = [(other, rival.values[other.key]) for other, rival in rivals]
        first = start.envelope.excursions()[0]
        value, is_measured = self._measure(trial, unknown)
        self.outliers.append(Outlier(unknown, value, is_measured, *first[:2], others))
        return trial

    def _suspects(
        self, start: Trial, figures: list[Unknown], freed: list[Unknown], found: Sized
    ) -> Iterator[tuple[Unknown, Trial]]:
        """Figures that may be to blame, each with a trial to go on from, until one is `found`."""
        bins = Bins(start.envelope, start.run.outputs)
        slopes = self.descent.probe(start, bins, freed)
        live = self.descent.live.get(start.until_ns, set())
        unaided = self.descent.step(start, bins, slopes, freed)[1]
        sloped = [each for each in figures if each.key in live]
        costs = {each: self.descent.step(start, bins, slopes, [*freed, each])[1] for each in sloped}
        for each in sorted(costs, key=costs.__getitem__)[:_MAX_SUSPECTS]:
            if costs[each] < (1.3 * min(costs.values()) if found else 0.9 * unaided):
                yield each, start
        for share, side in product((0.5, 1), (0, 1)):
            ends = {
                each: each.allowed[side] + (each.searched[side] - each.allowed[side]) * share
                for each in figures
                if each.is_threshold and each.searched[side] != each.allowed[side] and not found
            }
            yield from takewhile(lambda _: not found, self.descent.helpful(start, ends))

    def _measure(self, trial: Trial, unknown: Unknown) -> tuple[float, bool]:
        """The figure's value; or, if any further out fits as well, the nearest that does."""
        value = trial.values[unknown.key]
        is_high = value > unknown.allowed[1]

        def fits(other: float) -> bool:
            found = self.descent.attempt(
                {**trial.values, unknown.key: other}, self.simulator.end_ns
            )
            return bool(found and found.fits_until >= trial.until_ns and found.cost <= 1.2 * cost)

        whole = self.descent.attempt(trial.values, self.simulator.end_ns)
        cost = whole.cost + 1 if whole else 0
        if not fits(value * 1.3 if is_high else value / 1.3):
            return value, True
        misfit = unknown.allowed[is_high]
        for _ in range(_BISECTIONS):
            middle = (value + misfit) / 2
            value, misfit = (middle, misfit) if fits(middle) else (value, middle)
        return value, False


def calls_for_a_fit(envelope: Envelope) -> bool:
    """Whether the capture is outside the outer band at all, or outside the inner one for long."""
    return bool(envelope.excursions()) or any(
        band.durations[band.outside(inner=True)].sum() > _WIDESPREAD * band.durations.sum()
        for band in envelope.bands.values()
    )
