"""Moving the unknowns towards a capture, within a budget of simulation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from twin.captures.model import Floats
from twin.replay.envelope import Envelope
from twin.replay.least_squares import Bins, solve
from twin.replay.simulator import Parameters, PartSimulator, Response
from twin.replay.unknowns import Unknown
from twin.series import Series

_MAX_ROWS = 400_000
_MAX_STEPS = 8
_NUDGE = 0.02
_GROUP = 5
_TRIALS_KEPT = 3  # each holds bands as long as the capture
_FAR_CLOSER, _CHANCE = 4, 15  # a factor and a sum, in squared errors
_FAR_CHEAPER = 20
_HELPS = 0.8  # of the misfit before
_INNER_WEIGHT = 0.05
_PRICES = {"bench": 2.0, "published": 1.5, "typical": 4.0, "assumed": 6.0}


@dataclass
class Trial:
    """One set of values, run up to `until_ns`."""

    values: Parameters
    run: Response
    envelope: Envelope
    until_ns: int

    @cached_property
    def fits_until(self) -> float:
        return self.envelope.fits_until()

    @property
    def fits(self) -> bool:
        return self.fits_until == np.inf

    @cached_property
    def first_excursion_seconds(self) -> float:
        for time, signal, _, last in self.envelope.excursions():
            band = self.envelope.bands[signal]
            return float(band.times[last] - time + band.captured.slack_ns + 1) / 1e9
        return np.inf

    @cached_property
    def misfit(self) -> float:
        return self.envelope.misfit()

    @cached_property
    def cost(self) -> float:
        return self.misfit + _INNER_WEIGHT * self.envelope.misfit(inner=True)


class Descent:
    """Runs trials. `live` holds, for each length of run, the keys of the unknowns that matter."""

    def __init__(self, simulator: PartSimulator, unknowns: Sequence[Unknown]) -> None:
        self.simulator, self.unknowns = simulator, unknowns
        self.parts_tried = 0
        self.live: dict[int, set[str]] = {}
        self._budget = simulator.work.rows + _MAX_ROWS
        self._slopes: dict[tuple[str, int], Floats] = {}
        self._trials: dict[tuple[str, int], Trial] = {}
        self._has_acted: set[Unknown] = set()

    @property
    def exhausted(self) -> bool:
        return self.simulator.work.rows > self._budget

    def helpful(
        self, start: Trial, values: Mapping[Unknown, float]
    ) -> Iterator[tuple[Unknown, Trial]]:
        """Those of `values` that each bring the run nearer to the capture."""
        for unknown, run in self._effects(start, list(values.items())):
            trial = self._judge({**start.values, unknown.key: values[unknown]}, run, start.until_ns)
            if trial.misfit < _HELPS * start.misfit:
                yield unknown, trial

    def _effects(
        self, start: Trial, moves: Sequence[tuple[Unknown, float]], size: int = _GROUP
    ) -> Iterator[tuple[Unknown, Response]]:
        """The run of each move that changes anything.

        Most do not, so those that have changed nothing so far are tried in groups.
        """
        quiet = [each for each in moves if each[0] not in self._has_acted]
        groups = [quiet[first : first + size] for first in range(0, len(quiet), size)]
        led_by = {group[0][0]: group for group in groups if len(group) > 1}
        idle: set[Unknown] = set()
        for unknown, value in moves:
            if (group := led_by.get(unknown)) and self._changes_nothing(start, group):
                idle.update(each for each, _ in group)
            if unknown in idle:
                continue
            what, _, signal = unknown.key.partition(":")
            if what == "gain":
                series = start.run.outputs[signal]
                values = series.values * value / start.values.get(unknown.key, 1)
                outputs = start.run.outputs | {signal: Series(series.times, values)}
                yield unknown, start.run._replace(outputs=outputs)
                continue
            run = self._run({**start.values, unknown.key: value}, start.until_ns)
            if not run or not _is_same(run, start.run):
                self._has_acted.add(unknown)
                yield from [(unknown, run)] if run else []

    def _changes_nothing(self, start: Trial, moves: Sequence[tuple[Unknown, float]]) -> bool:
        run = self._run({**start.values, **{u.key: v for u, v in moves}}, start.until_ns)
        return bool(run and _is_same(run, start.run))

    def descend(self, trial: Trial, freed: Sequence[Unknown]) -> Trial:
        """Gauss-Newton steps, for as long as they help."""
        for _ in range(_MAX_STEPS):
            bins = Bins(trial.envelope, trial.run.outputs)
            wanted = self.step(trial, bins, self.probe(trial, bins, freed), freed)[0]
            for share in (1, 0.5, 0.2):
                new = self.attempt(self._between(trial.values, wanted, share), trial.until_ns)
                if new and (new.fits, -new.cost) >= (trial.fits, -trial.cost):
                    break
            else:
                break
            trial, last = new, trial
            if trial.cost >= 0.9 * last.cost or (last.fits and not trial.cost):
                break
        return trial

    def probe(self, trial: Trial, bins: Bins, freed: Sequence[Unknown]) -> Floats:
        """How the bins move with each unknown, in units of its spread."""
        key = (repr(trial.values), trial.until_ns)
        if key in self._slopes:
            return self._slopes[key]
        live = self.live.get(trial.until_ns)
        values = {each: trial.values.get(each.key, each.nominal) for each in self.unknowns}
        moves = [
            (each, _nudged(each, value, trial.first_excursion_seconds))
            for each, value in values.items()
            if live is None or each.key in live or each.key in trial.values or each in freed
        ]
        grouped = [each for each in moves if each[0].is_threshold and live is None]
        single = [each for each in moves if each not in grouped]
        slopes, nudged = np.zeros((len(bins.gaps), len(self.unknowns))), dict(moves)
        for each, run in chain(self._effects(trial, grouped), self._effects(trial, single, 1)):
            slope = bins.change(run.outputs) * each.spread / (nudged[each] - values[each])
            slopes[:, self.unknowns.index(each)] = slope
        if live is None:
            # Only what could be worth its price is probed again.
            pulls = np.abs(slopes.T @ bins.gaps)
            sizes = np.linalg.norm(slopes, axis=0)
            self.live[trial.until_ns] = {
                each.key
                for each, pull, size in zip(self.unknowns, pulls, sizes, strict=True)
                if size > 2 or (size > 0.3 and pull > _PRICES[each.kind])
            }
        self._slopes[key] = slopes
        return slopes

    def step(
        self, trial: Trial, bins: Bins, slopes: Floats, freed: Sequence[Unknown]
    ) -> tuple[Parameters, float]:
        """The values that would fit best if all were linear, and what they would cost."""
        unknowns = self.unknowns
        nominal, spread = (
            np.array([getattr(u, n) for u in unknowns]) for n in ("nominal", "spread")
        )
        now = np.array([trial.values.get(each.key, each.nominal) for each in unknowns])
        low, high = np.array([u.searched if u in freed else u.allowed for u in unknowns]).T
        # Many act by their inverse, so a long step towards zero would overshoot.
        low = np.where(now > 0, np.clip(now / 4, low, high), low)
        prices = np.array([0.01 if each in freed else _PRICES[each.kind] for each in unknowns])
        prices = np.where([each.is_time for each in unknowns], np.minimum(prices, 1), prices)
        start, least, most = ((each - nominal) / spread for each in (now, low, high))
        moves, cost = solve(slopes, bins.gaps, start, (least, most), prices)
        values = np.clip(nominal + moves * spread, low, high).tolist()
        return {u.key: v for u, v, move in zip(unknowns, values, moves, strict=True) if move}, cost

    def _between(self, start: Parameters, end: Parameters, share: float) -> Parameters:
        values = {}
        for each in self.unknowns:
            a, b = (side.get(each.key, each.nominal) for side in (start, end))
            if (value := b if share == 1 else a + (b - a) * share) != each.nominal:
                values[each.key] = value
        return values

    def prune(self, trial: Trial) -> Trial:
        """Back to nominal with whatever the capture does not call for, the smallest move first."""
        moved = [each for each in self.unknowns if each.key in trial.values]
        for each in sorted(moved, key=lambda u: abs(trial.values[u.key] - u.nominal) / u.spread):
            rest = {key: value for key, value in trial.values.items() if key != each.key}
            is_slight = abs(trial.values[each.key] - each.nominal) < each.spread / 4
            if each.key.startswith(("leds:vf", "gain:")) and not is_slight:
                continue  # these are measured well, even where the tolerance would cover them
            new = self.attempt(rest, trial.until_ns)
            if new and new.fits and new.cost <= 1.2 * trial.cost:
                trial = new
        return trial

    def _run(self, values: Parameters, until_ns: int) -> Response | None:
        if self.exhausted:
            return None
        self.parts_tried += 1
        return self.simulator.try_run(values, until_ns)

    def attempt(self, values: Parameters, until_ns: int) -> Trial | None:
        key = (repr(values), until_ns)
        if key not in self._trials and (run := self._run(values, until_ns)):
            self._trials[key] = self._judge(values, run, until_ns)
            if len(self._trials) > _TRIALS_KEPT:
                del self._trials[next(iter(self._trials))]
        return self._trials.get(key)

    def _judge(self, values: Parameters, run: Response, until_ns: int) -> Trial:
        return Trial(values, run, Envelope(self.simulator.captured, [run], 0, until_ns), until_ns)


def _nudged(unknown: Unknown, value: float, out_of_place: float) -> float:
    """A value nearby, on the side where it stays within range."""
    step = max(_NUDGE * abs(value), unknown.spread / (20 if value == unknown.nominal else 100))
    if unknown.unit == "s":
        # An edge that is moved further than it is out of place would leave its bin.
        step = min(step, out_of_place / 4)
    is_high = value > unknown.nominal or value >= unknown.allowed[1]
    return float(value - step if is_high else value + step)


def is_far_closer(trial: Trial, other: Trial) -> bool:
    if trial.cost < other.cost / _FAR_CHEAPER:
        return True  # a pulse of the wrong height and the right area has the right mean
    bins = Bins(other.envelope, other.run.outputs)
    left = bins.gaps - bins.change(trial.run.outputs)
    return bool(bins.gaps @ bins.gaps > _FAR_CLOSER * (left @ left) + _CHANCE)


def _is_same(one: Response, other: Response) -> bool:
    return all(
        np.array_equal(each.times, other.outputs[name].times)
        and np.array_equal(each.values, other.outputs[name].values, equal_nan=True)
        for name, each in one.outputs.items()
    )
