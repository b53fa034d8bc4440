"""Cutting a trajectory into straight lines, each as long as the tolerance allows."""

import math
from collections.abc import Sequence

from twin.analog.loop import ON_TARGET
from twin.analog.slots import IIN, INDUCTOR, ISENSE, ISWITCH, VOUT
from twin.analog.trajectory import Trajectory
from twin.units import NEVER

# The error is tested at the midpoint. Elsewhere it can be twice that, and traces promise 0.5 %.
_RELATIVE_ERROR = 0.002
# An averaged current means little over a few switching cycles, so there the charge is judged.
_CHARGE_ERROR = 5e-8
# For the same reason a slew of the inductor is one line, if it is this short and VOUT hardly moves.
_BRIEF_CYCLES = 3
_BRIEF_VOUT_SHARE = 0.01
_MAX_SEGMENT_NS = 10**13
_TARGET_WINDOW = 2e-3
_OVERREACH = 1.1  # a step that passes the target is cut to it; one that falls short costs another
_KNEE_PASSED = 2e-4


class Segment:
    """A straight line from `start`. Times count from there, so it may be used again later on.

    It is planned only when its end is asked for, since commands often change at once.
    """

    __slots__ = ("_moves", "comp_wound_up", "end", "is_planned", "length", "next_length", "start")

    def __init__(self, trajectory: Trajectory) -> None:
        self.start = self.end = trajectory.start
        self.comp_wound_up = trajectory.comp_wound_up
        self.length, self.next_length, self.is_planned = NEVER, 0, False
        self._moves: list[tuple[int, float]] | None = None  # the slots that change, and how much

    def plan(self, trajectory: Trajectory, tolerances: Sequence[float], length_hint: int) -> None:
        """Find `end`, `length` (NEVER if nothing moves) and a guess at the next one's, or 0."""
        if not trajectory.is_settled:
            self.length, self.end, self.next_length = _plan(trajectory, tolerances, length_hint)
        self.is_planned = True

    def at(self, elapsed: int) -> list[float]:
        """A new list of the values, so many nanoseconds along the planned line."""
        if elapsed == self.length or self.end is self.start:
            return self.end.copy()
        done = elapsed / self.length
        if self._moves is None:
            pairs = enumerate(zip(self.start, self.end, strict=True))
            self._moves = [(slot, b - a) for slot, (a, b) in pairs if a != b]
        values = self.start.copy()
        for slot, change in self._moves:
            values[slot] += change * done
        return values


def _plan(
    trajectory: Trajectory, tolerances: Sequence[float], length: int
) -> tuple[int, list[float], int]:
    longest = max(math.ceil(min(trajectory.linear_for() * 1e9, _MAX_SEGMENT_NS)), 1)
    if trajectory.breakpoint_ns is not None:
        longest = min(longest, trajectory.breakpoint_ns - trajectory.now)
    length = min(length or _first_guess(trajectory), longest)
    while True:
        tried = length
        length, end = _step(trajectory, length)
        is_brief = length == 1 or (length == longest and _is_brief_slew(trajectory, length, end))
        is_straight = is_brief or trajectory.is_nearly_straight(end)
        error = 0.0 if is_straight else _error(trajectory, tolerances, length, end)
        scale = 0.9 / math.sqrt(error) if error > 0.01 else 9.0
        if error <= 1:
            cut_short = length == longest or (length < tried and not _stalled(trajectory, end))
            # Once the inductor has caught up, the pace of its slew says nothing of what follows.
            starts_anew = cut_short and (error < 0.01 or trajectory.inductor_slews)
            return length, end, 0 if starts_anew else math.ceil(length * max(scale, 1.5))
        length = max(int(length * min(scale, 0.6)), 1)


def _first_guess(trajectory: Trajectory) -> int:
    if trajectory.is_regulating or trajectory.inductor_slews or not trajectory.net_current:
        return _MAX_SEGMENT_NS
    volts = 0.02 * trajectory.start[VOUT] + 0.02
    if trajectory.seeks_target and trajectory.vout_error * trajectory.net_current > 0:
        volts = min(2 * volts, abs(trajectory.vout_error) * _OVERREACH + _TARGET_WINDOW / 2)
    seconds = volts * trajectory.network.parts.output_capacitance / abs(trajectory.net_current)
    return math.ceil(min(seconds * 1e9, _MAX_SEGMENT_NS)) or 1


def _step(trajectory: Trajectory, length: int) -> tuple[int, list[float]]:
    """Go for `length`, but stop where regulation is lost, at a load knee, or at the target."""
    now, first = trajectory.now, trajectory.start[VOUT]
    load_knees = [knee for knee in trajectory.load_knees() if abs(knee - first) > _KNEE_PASSED]
    while True:
        end = trajectory.at(now + length)
        if end is None:
            length = _last_regulated(trajectory, length)
            end = trajectory.at(now + length) or list(trajectory.start)
        vout, share = end[VOUT], 1.0
        low, high = (first, vout - _KNEE_PASSED) if vout > first else (vout + _KNEE_PASSED, first)
        for knee in load_knees:
            if low < knee < high:
                share = min(share, (knee - first) / (vout - first))
        if trajectory.seeks_target:
            vout_error = trajectory.vout_error_at(now + length, vout)
            beyond = -vout_error if trajectory.is_rising else vout_error
            ahead = abs(trajectory.vout_error)
            if beyond > 0 and share == 1 and (beyond <= _TARGET_WINDOW or length == 1):
                # Do not snap back to a target that the stage has just failed to hold.
                landed = (
                    trajectory.at(now + length, vout + vout_error) if ahead > ON_TARGET else None
                )
                return length, landed or end
            if beyond > 0:
                aim = (ahead + _TARGET_WINDOW / 2) / (ahead + beyond) if ahead > ON_TARGET else 0.5
                share = min(share, aim)
        if share == 1 or length == 1:
            return length, end
        length = max(min(math.ceil(length * share), length - 1), 1)


def _is_brief_slew(trajectory: Trajectory, length: int, end: list[float]) -> bool:
    frequency, vout = trajectory.network.drive.FSW, trajectory.start[VOUT]
    if not trajectory.inductor_slews:
        return False
    # A rise that slope compensation stretches is a straight stand-in already.
    is_short = 0 < length * 1e-9 * frequency * trajectory.share_of_full_rise <= _BRIEF_CYCLES
    return is_short and abs(end[VOUT] - vout) < _BRIEF_VOUT_SHARE * vout


def _stalled(trajectory: Trajectory, end: list[float]) -> bool:
    """Whether a step that was cut short for a knee hardly moved, as VOUT only speeds up later."""
    moved = abs(end[VOUT] - trajectory.start[VOUT])
    return (
        not trajectory.is_regulating
        and moved < _KNEE_PASSED / 2
        and abs(trajectory.vout_error) > 2 * _TARGET_WINDOW
    )


def _last_regulated(trajectory: Trajectory, lost: int) -> int:
    regulated = 1
    while lost - regulated > 1:
        middle = (regulated + lost) // 2
        if trajectory.at(trajectory.now + middle) is None:
            lost = middle
        else:
            regulated = middle
    return regulated


def _error(
    trajectory: Trajectory, tolerances: Sequence[float], length: int, end: list[float]
) -> float:
    """How far the middle is from the line, as a multiple of what is allowed."""
    middle = trajectory.at(trajectory.now + length // 2)
    if middle is None:
        return 4.0
    done, worst, tolerances = (length // 2) / length, 0.0, list(tolerances)
    for slot in (IIN, ISENSE, ISWITCH, INDUCTOR):
        tolerances[slot] += _CHARGE_ERROR / (length * 1e-9)
    for a, b, true, least in zip(trajectory.start, end, middle, tolerances, strict=True):
        if a != true or a != b:
            error = abs(a + (b - a) * done - true) / (least + _RELATIVE_ERROR * abs(true))
            if error > worst:
                worst = error
    return worst
