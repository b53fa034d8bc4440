"""The Hypothesis strategy for a whole random run: a start, a swarm of actions, and moves.

Every choice is built from coin flips. Hypothesis mixes into its integers the literals of whatever
source files are not installed, and caches them in `.hypothesis`, so with integers a seed would
give other runs from a checkout than from a wheel.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar

from hypothesis import strategies as st

from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.repertoire import Repertoire, kind_of
from twin.conformance.checking.strategies import MAX_OVERLAPPING_FAULTS, SITE_ARGUMENTS
from twin.sim.steps import Action, Clear, Inject, Set
from twin.units import format_time

_FIRST_MOVES, _MAX_MOVES, _RUNS_PER_MOVE = 3, 8, 20  # runs grow, as short ones find most
_SPARE_BITS = 2  # so that weights are kept to within a quarter
_SWEEP_NS = 400_000_000  # so slow that no filter shifts a threshold
_SHORTEST_BOUNCE_NS = 500
_COIN = st.booleans()
_T = TypeVar("_T")


class Lead(NamedTuple):
    """A run that stops somewhere promising, and the steps that may get further from there."""

    run: Experiment
    hints: tuple[Action, ...] = ()


@dataclass(frozen=True)
class Bearings:
    """What the earlier `runs` suggest: `leads` with weights, and how often each kind was `used`."""

    runs: int = 0
    leads: Sequence[tuple[Lead, float]] = ()
    used: Mapping[str, int] = field(default_factory=dict)


@st.composite
def runs(draw: st.DrawFn, repertoire: Repertoire, bearings: Bearings) -> Experiment:
    """Whole runs, some of which follow a lead."""
    return _Composer(draw, repertoire, bearings).run()


class _Composer:
    """Draws one run. Where every coin falls False it is the plainest that there is."""

    def __init__(self, draw: st.DrawFn, repertoire: Repertoire, bearings: Bearings) -> None:
        self.draw, self.can, self.bearings = draw, repertoire, bearings
        self.stimuli: list[Action] = []
        self.now = 0

    def run(self) -> Experiment:
        can, swarm = self.can, self._swarm()
        if self.bearings.leads and self._flip():
            lead = self._pick(*zip(*self.bearings.leads, strict=True))
            self.stimuli, self.now = list(lead.run.stimuli), lead.run.end_ns
            options = lead.run.options
            for _ in range(2 if lead.hints else 0):
                self._move(self._pick(lead.hints))
        else:
            options = self._pick(can.boards if can.boards and self._odds(1, 4) else can.corners)
            self._start(swarm)
            if can.sweeps and not self._standing() and self._odds(3, 8):
                self._sweep(*self._pick(can.sweeps))
        moves = min(_FIRST_MOVES + self.bearings.runs // _RUNS_PER_MOVE, _MAX_MOVES)
        for _ in range(moves if swarm else 0):
            # Each move has a coin of its own, so that shrinking can take out any one.
            if self._odds(7, 8):
                self._next_move(swarm)
                self._stop_old_clocks()
        self.now += can.settle_ns * self._flip()
        stimuli = map(can.weakly, self.stimuli) if self._odds(1, 8) else self.stimuli
        return Experiment("random stimuli", tuple(stimuli), max(self.now, 1), options)

    def _swarm(self) -> list[str]:
        """The few kinds of action that this run may use, so that they come often and together."""
        kinds, used = list(self.can.steps), self.bearings.used
        due = [len(self.can.steps[kind]) ** 0.5 / (1 + used.get(kind, 0)) ** 0.5 for kind in kinds]
        return [self._pick(kinds, due) for _ in range(self._pick((2, 3, 4)) if kinds else 0)]

    def _start(self, swarm: list[str]) -> None:
        """Power up, perhaps into a fault, and perhaps go on before the start is over."""
        steps, self.now = self._pick(self.can.starts)
        if swarm and self._odds(1, 4):
            self.stimuli.append(self._pick(self.can.steps[self._pick(swarm)]))
        if self._odds(1, 4):
            self.now = self._phase()
        self.stimuli += [each for each in steps if each.at_ns <= self.now]

    def _next_move(self, swarm: list[str]) -> None:
        can, standing = self.can, self._standing()
        if standing and self._odds(1, 4):
            self._do(self._undoing(self._pick(standing)))
            self.now += self._pause()
        else:
            kind = self._pick(can.controls if can.controls and self._odds(3, 8) else swarm)
            self._move(self._pick(can.steps[kind]))

    def _move(self, step: Action) -> None:
        """Take a step and hold it. Mostly undo it then, and watch what follows."""
        self._do(step)
        self.now += self._hold()
        if self._odds(1, 8):
            self._bounce(step)
        faults = sum(isinstance(each, Inject) for each in self._standing())
        if not self._odds(1, 4) or faults >= MAX_OVERLAPPING_FAULTS:
            self._do(self._undoing(step))
            self.now += self._pause()

    def _bounce(self, step: Action) -> None:
        """Undo a step a few times for microseconds: a loose contact, or a burst of pulses."""
        width_ns = _SHORTEST_BOUNCE_NS << self._pick((0, 1, 1, 2, 3, 5, 7, 8))
        for each in (self._undoing(step), step) * self._pick((1, 2, 3, 4)):
            self._do(each)
            self.now += width_ns
        self.now += self._hold()

    def _sweep(self, pin: str, extreme: Any) -> None:
        """Ramp an input slowly there and back, which shows both sides of a hysteresis."""
        rest = Set(0, {pin: self.can.rest[pin]})
        self._do(rest)
        for value in (extreme, rest.pins[pin]):
            self._do(Set(0, {pin: {"to": value, "over": format_time(_SWEEP_NS)}}))
            self.now += _SWEEP_NS
        self._do(rest)

    def _stop_old_clocks(self) -> None:
        """Every edge has to be judged, so a clock runs only until it has met another move."""
        for step in self._standing():
            if isinstance(step, Set) and any(map(_is_clock, step.pins.values())):
                began = max(
                    s.at_ns for s in self.stimuli if kind_of(step) in getattr(s, "pins", ())
                )
                if self.now - began > self.can.settle_ns:
                    self._do(self._undoing(step))

    def _do(self, step: Action) -> None:
        self.stimuli.append(replace(step, at_ns=self.now))

    def _undoing(self, step: Action) -> Action:
        if isinstance(step, Set):
            return Set(0, {pin: self.can.rest[pin] for pin in step.pins})
        site = {key: step.args[key] for key in SITE_ARGUMENTS if key in step.args}
        return Clear(0, step.fault, site)

    def _standing(self) -> list[Action]:
        """The faults that are present, and the inputs that are away from rest."""
        last: dict[str, Action] = {}
        for step in self.stimuli:
            pins = step.pins.items() if isinstance(step, Set) else ()
            singles = [Set(0, {pin: value}) for pin, value in pins if pin in self.can.rest]
            for each in singles if pins else [replace(step, at_ns=0)]:
                last[repr(self._undoing(each))] = each
        return [each for each in last.values() if each != self._undoing(each)]

    def _hold(self) -> int:
        """Long enough for every timer, or just either side of one, or anywhere."""
        if not self._odds(5, 8):
            return self.can.settle_ns
        return self._pick(self.can.near_limits) if self._odds(3, 4) else self._phase()

    def _pause(self) -> int:
        return self._phase() if self._odds(3, 8) else self.can.settle_ns

    def _phase(self) -> int:
        """Any time from 1/256 of the longest timer up to it, evenly on a log scale."""
        return round(self.can.settle_ns * 2 ** (-self._bits(7) / 16))

    def _pick(self, choices: Sequence[_T], weights: Sequence[float] = ()) -> _T:
        if len(choices) == 1:
            return choices[0]
        ends = list(accumulate(weights or [1.0] * len(choices)))
        count = (len(choices) - 1).bit_length() + _SPARE_BITS
        return choices[bisect_right(ends, self._bits(count) / 2**count * ends[-1])]

    def _odds(self, chances: int, out_of: int) -> bool:
        return self._bits((out_of - 1).bit_length()) >= out_of - chances

    def _bits(self, count: int) -> int:
        return sum(self._flip() << place for place in reversed(range(count)))

    def _flip(self) -> bool:
        return self.draw(_COIN)


def _is_clock(value: Any) -> bool:
    return isinstance(value, Mapping) and ("frequency" in value or "period" in value)
