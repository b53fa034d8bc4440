"""An analog input as few straight lines, which stay within its noise."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twin.captures.model import Floats
from twin.replay.conditioning import SIGMAS, Samples

_MAX_LINES = 5000


class Line(NamedTuple):
    start_ns: int
    start: float
    end_ns: int
    end: float

    @property
    def slope(self) -> float:
        return (self.end - self.start) / max(self.end_ns - self.start_ns, 1)

    def at(self, time_ns: float) -> float:
        return self.start + self.slope * (time_ns - self.start_ns)


def straight_lines(piece: Samples) -> list[Line]:
    """The lines through samples that are all known. Between two that do not meet is a step."""
    tolerance = 2e-4 * float(np.abs(piece.values).max())
    while (lines := _fit(piece, tolerance)) is None:
        tolerance = 3 * max(tolerance, piece.noise, 1e-9)
    joined = lines[:1]
    for line in lines[1:]:
        last = joined[-1]
        if not piece.step and line.start_ns > last.end_ns:
            joined += [Line(last.end_ns, last.end, line.start_ns, line.start), line]
        elif abs(line.start - last.end) > tolerance + SIGMAS * piece.noise:
            joined.append(line)
        else:
            joined[-1:] = _made_to_meet(last, line)
    return _without_false_corners(joined, tolerance)


def _without_false_corners(lines: list[Line], tolerance: float) -> list[Line]:
    kept = lines[:1]
    for line in lines[1:]:
        whole = kept[-1]._replace(end_ns=line.end_ns, end=line.end)
        errors = (whole.at(kept[-1].end_ns) - kept[-1].end, whole.at(line.start_ns) - line.start)
        is_alike = abs(line.slope - kept[-1].slope) <= 0.01 * abs(line.slope)
        if is_alike and max(map(abs, errors)) <= tolerance / 10:
            kept[-1] = whole
        else:
            kept.append(line)
    return kept


def _made_to_meet(first: Line, second: Line) -> list[Line]:
    """A step, however small, would send a spike of current into the output capacitor."""
    if first.slope != second.slope:
        gap = second.at(first.end_ns) - first.end
        time = round(first.end_ns + gap / (first.slope - second.slope))
        if first.start_ns + first.end_ns < 2 * time < second.start_ns + second.end_ns:
            value = first.at(time) if second.slope else second.start
            return [first._replace(end_ns=time, end=value), Line(time, value, *second[2:])]
    if first.slope:
        return [first._replace(end_ns=second.start_ns, end=second.start), second]
    return [first, second._replace(start=first.end)]


def _fit(piece: Samples, tolerance: float) -> list[Line] | None:
    def part(first: int, stop: int) -> Samples:
        return replace(piece, times=piece.times[first:stop], values=piece.values[first:stop])

    found: list[tuple[int, Line]] = []
    waiting = [(0, len(piece.times))]
    while waiting and len(found) <= _MAX_LINES:
        first, stop = waiting.pop()
        if not (line := _line_through(part(first, stop), tolerance)):
            corner = first + _corner(part(first, stop))
            waiting += [(corner, stop), (first, corner)]
        elif found and (longer := _line_through(part(found[-1][0], stop), tolerance)):
            found[-1] = (found[-1][0], longer)
        else:
            found.append((first, line))
    return None if waiting else [line for _, line in found]


def _line_through(part: Samples, tolerance: float) -> Line | None:
    times, values, count = part.times, part.values, len(part.times)
    offsets, mean = times - times.mean(), float(values.mean())
    spread = float(offsets @ offsets)
    slope = float(offsets @ values) / spread if spread else 0.0
    if abs(slope) * (times[-1] - times[0]) <= 12 * part.noise / count**0.5 + 1e-12:
        slope = 0.0
    left = values - mean - slope * offsets
    drift = np.abs(np.cumsum(left)).max() / count
    if count > 1 and np.abs(left).max() > tolerance + SIGMAS * part.noise:
        return None
    if count > 2 and drift > tolerance + 2.5 * part.noise / count**0.5:
        return None
    ends = (mean + slope * float(offsets[index]) for index in (0, -1))
    return Line(int(times[0]), next(ends), int(times[-1]), next(ends))


def _corner(part: Samples) -> int:
    """Where to split: where two lines leave the least over."""
    times = (part.times - part.times[0]) / max(part.times[-1] - part.times[0], 1)
    values = part.values - part.values.mean()

    def left_over(x: Floats, y: Floats) -> Floats:
        n, sx, sy = np.arange(1, len(x) + 1), np.cumsum(x), np.cumsum(y)
        xx, xy = np.cumsum(x * x) - sx * sx / n, np.cumsum(x * y) - sx * sy / n
        explained = np.divide(xy * xy, xx, out=np.zeros_like(xx), where=xx > 1e-18)
        return np.asarray(np.cumsum(y * y) - sy * sy / n - explained)

    cost = left_over(times, values)[:-1] + left_over(1 - times[::-1], values[::-1])[::-1][1:]
    # In a long train every split costs about the same; peeling its ends would take quadratic time.
    margin = len(cost) // 16 if len(cost) > 64 and cost.min() > 0.8 * cost.max() else 0
    return margin + int(np.argmin(cost[margin : len(cost) - margin])) + 1
