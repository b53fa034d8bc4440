"""Cutting a course into straight lines, each as long as the tolerance allows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from twin.analog.course import ON_TARGET, Course
from twin.analog.slots import IIN, INDUCTOR, ISENSE, VOUT

# Tested at the middle only. A bend elsewhere strays twice as far, and the promise is 0.5 %.
_RELATIVE_ERROR = 0.002
# Within a few switching cycles only the charge that the supply gives has a meaning.
_CHARGE_ERROR = 5e-8
_LONGEST_NS = 10**13
_LANDING = 2e-4
_KNOT_PASSED = 2e-4


class Segment(NamedTuple):
    """Every value, at both ends of a straight line. It has no end if nothing moves."""

    start_ns: int
    start: list[float]
    end_ns: int | None
    end: list[float]
    next_length: int = 0
    """A guess at the length of the segment that follows, if nothing changes; 0 for none."""

    def at(self, ns: int) -> list[float]:
        start_ns, start, end_ns, end, _ = self
        if end_ns is None or ns == start_ns:
            return start
        if ns == end_ns:
            return end
        done = (ns - start_ns) / (end_ns - start_ns)
        return [a + (b - a) * done for a, b in zip(start, end, strict=True)]


def plan(course: Course, slack: Sequence[float], length: int) -> Segment:
    """The next segment of a course. `length` is a guess at its nanoseconds, or 0."""
    now, start = course.now, course.start
    seconds = course.straight_for()
    longest = max(math.ceil(min(seconds * 1e9, _LONGEST_NS)), 1)
    if course.is_settled:
        if seconds == math.inf:
            return Segment(now, start, None, start)
        return Segment(now, start, now + longest, course.warmed(list(start), now + longest))
    if course.corner is not None:
        longest = min(longest, course.corner - now)
    length = min(length or _first_guess(course), longest)
    while True:
        tried = length
        length, end = _reach(course, length)
        error = _error(course, slack, length, end) if length > 1 else 0.0
        scale = 0.9 / math.sqrt(error) if error > 0.01 else 9.0
        if error <= 1:
            cut_short = length == longest or (length < tried and not _fell_short(course, end))
            guess = 0 if cut_short and error < 0.01 else math.ceil(length * max(scale, 1.5))
            return Segment(now, start, now + length, end, guess)
        length = max(int(length * min(scale, 0.6)), 1)


def _first_guess(course: Course) -> int:
    if course.is_held or not course.net:
        return _LONGEST_NS
    volts = 0.02 * course.start[VOUT] + 0.02
    if course.seeks_target and course.gap * course.net > 0:
        volts = min(volts, abs(course.gap) + _LANDING / 2)
    seconds = volts * course.network.parts.output_capacitance / abs(course.net)
    return math.ceil(min(seconds * 1e9, _LONGEST_NS)) or 1


def _reach(course: Course, length: int) -> tuple[int, list[float]]:
    """Go for `length`, but stop where the hold is lost, at a knot, or at the target."""
    now, first = course.now, course.start[VOUT]
    knots = [knot for knot in course.knots() if abs(knot - first) > _KNOT_PASSED]
    while True:
        end = course.at(now + length)
        if end is None:
            length = _last_held(course, length)
            end = course.at(now + length) or course.warmed(list(course.start), now + length)
        vout, share = end[VOUT], 1.0
        low, high = (first, vout - _KNOT_PASSED) if vout > first else (vout + _KNOT_PASSED, first)
        for knot in knots:
            if low < knot < high:
                share = min(share, (knot - first) / (vout - first))
        if course.seeks_target:
            gap = course.gap_at(now + length, vout)
            beyond = -gap if course.rises else gap
            ahead = abs(course.gap)
            if beyond > 0 and share == 1 and (beyond <= _LANDING or length == 1):
                # A course that has just failed to hold the target must be let go of it.
                landed = course.at(now + length, vout + gap) if ahead > ON_TARGET else None
                return length, landed or end
            if beyond > 0:
                aim = (ahead + _LANDING / 2) / (ahead + beyond) if ahead > ON_TARGET else 0.5
                share = min(share, aim)
        if share == 1 or length == 1:
            return length, end
        length = max(min(math.ceil(length * share), length - 1), 1)


def _fell_short(course: Course, end: list[float]) -> bool:
    """Whether a step that was cut to meet a knot hardly moved, since VOUT takes off only later."""
    moved = abs(end[VOUT] - course.start[VOUT])
    return not course.is_held and moved < _KNOT_PASSED / 2 and abs(course.gap) > 2 * _LANDING


def _last_held(course: Course, lost: int) -> int:
    held = 1
    while lost - held > 1:
        middle = (held + lost) // 2
        if course.at(course.now + middle) is None:
            lost = middle
        else:
            held = middle
    return held


def _error(course: Course, slack: Sequence[float], length: int, end: list[float]) -> float:
    """How far the middle is from the line, as a multiple of what is allowed."""
    middle = course.at(course.now + length // 2)
    if middle is None:
        return 4.0
    done, worst, slack = (length // 2) / length, 0.0, list(slack)
    for slot in (IIN, ISENSE, INDUCTOR):
        slack[slot] += _CHARGE_ERROR / (length * 1e-9)
    for a, b, true, least in zip(course.start, end, middle, slack, strict=True):
        if a != true or a != b:
            error = abs(a + (b - a) * done - true) / (least + _RELATIVE_ERROR * abs(true))
            worst = max(worst, error)
    return worst
