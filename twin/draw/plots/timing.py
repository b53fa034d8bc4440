"""A fault's timing plot for the review page: the whole trial, and a close-up of the response."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from twin.chart import Change
from twin.conformance.checking.experiment import Experiment
from twin.draw.canvas.blocks import Block
from twin.draw.canvas.colours import BORDER, COLOURS, FOREGROUND, MUTED, WHITE
from twin.draw.canvas.shapes import Box, Point, Polyline, Shape, Stroke, TextLabel
from twin.draw.canvas.text import width_of
from twin.draw.diagram.builder import kind_of
from twin.draw.diagram.style import KIND_FILL
from twin.draw.plots.lanes import Lane, lanes_of
from twin.series import Series
from twin.sim.scenarios import Inject
from twin.sim.signals import signals_of
from twin.sim.twin import Twin
from twin.units import format_quantity, format_time

_TEXT_SIZE = 7.5
_TOP = 26.0
_LOGIC_HEIGHT, _ANALOG_HEIGHT, _BAND_HEIGHT, _GAP = 7.0, 28.0, 10.0, 4.0
_WHOLE, _CLOSE = (100.0, 250.0), (360.0, 135.0)  # the left edge and width of each half
_WIDTH = 539.0
_MAX_BANDS = 4
_SHORTEST_CLOSE_UP_NS = 2_000
_MARKER_COLOUR = "#0b57b8"


@dataclass(frozen=True)
class FaultExample:
    """A run that shows a fault row. `cause_ns` is the stimulus, and `effect_ns` the response."""

    trial: Experiment
    twin: Twin
    reading: str  # the other reading that the row needs, if any
    cause_ns: int
    effect_ns: int

    @property
    def close_up(self) -> tuple[int, int]:
        """A time span that shows both the cause and the effect."""
        span = max(self.effect_ns - self.cause_ns, _SHORTEST_CLOSE_UP_NS)
        start, end = self.cause_ns - span // 4, self.cause_ns + 2 * span
        return max(start, 0), min(end, self.trial.end_ns)


@dataclass(frozen=True)
class _TimeWindow:
    left: float
    width: float
    start: int
    end: int

    def x(self, time: float) -> float:
        share = (time - self.start) / max(self.end - self.start, 1)
        return self.left + self.width * min(max(share, 0.0), 1.0)


def timing_plot(example: FaultExample) -> Block:
    """The plot. Its numbered markers are the trial's stimuli, grouped by time."""
    windows = (
        _TimeWindow(*_WHOLE, 0, example.trial.end_ns),
        _TimeWindow(*_CLOSE, *example.close_up),
    )
    shapes: list[Shape] = []
    y = _TOP
    for lane in lanes_of(example.twin.trace, signals_of(example.twin)):
        if _is_relevant(lane, example):
            height = _LOGIC_HEIGHT if lane.is_logic else _ANALOG_HEIGHT
            shapes += _lane(lane, windows, y, height)
            y += height + _GAP
    for name, spans in _bands(example):
        shapes.append(_text(0, y + 8, name))
        shapes += (shape for window in windows for shape in _band(spans, window, y))
        y += _BAND_HEIGHT + 2
    whole, close = windows
    left = whole.x(close.start)
    shade = Box(left - 1, _TOP - 3, whole.x(close.end) - left + 2, y - _TOP + 3, "#dfe9f7")
    under = [
        shade,
        *_axis(whole, 0, y),
        *_axis(close, example.cause_ns, y),
        *_stimulus_markers(example, windows, y),
    ]
    return Block(_WIDTH, y + 13, (*under, *shapes))


def stimulus_times(example: FaultExample) -> list[int]:
    """The times of the numbered markers."""
    return sorted({each.at_ns for each in example.trial.stimuli})


def is_fault(twin: Twin, change: Change) -> bool:
    """Whether a change ends in a latched or auto-restart state."""
    return bool(kind_of(twin.board.chart.regions[change.region], change.target))


def _is_relevant(lane: Lane, example: FaultExample) -> bool:
    """LED pins are shown if they differ, and input current if a fault is not a channel's."""
    if lane.label == "LED pins":
        return len({tuple(each.values) for each in lane.series}) > 1
    if lane.label == "input current":
        faults = [each for each in example.trial.stimuli if isinstance(each, Inject)]
        return any("channel" not in fault.args for fault in faults)
    return lane.shown


def _text(x: float, y: float, text: str, colour: str = FOREGROUND, align: float = 0.0) -> TextLabel:
    return TextLabel(x - align * width_of(text, _TEXT_SIZE), y, text, _TEXT_SIZE, colour)


def _lane(lane: Lane, windows: Sequence[_TimeWindow], top: float, height: float) -> Iterator[Shape]:
    low, high = (0.0, 1.0) if lane.is_logic else _limits(lane)
    yield _text(0, top + height / 2 + 2.5, lane.label)
    if not lane.is_logic:
        for value, y in ((high, top + 5), (low, top + height)):
            yield _text(windows[0].left - 3, y, format_quantity(value, lane.unit, 3), MUTED, 1)
        yield from (Box(w.left, top, w.width, height, None, Stroke(BORDER, 0.4)) for w in windows)
    identical: dict[tuple[object, ...], list[Series]] = {}
    for series in lane.series:
        identical.setdefault((*series.times, *series.values), []).append(series)
    for number, members in enumerate(identical.values()):
        stroke = Stroke(
            FOREGROUND if lane.is_logic else COLOURS[number % len(COLOURS)], 0.9, number % 2 == 1
        )
        for window in windows:
            for run in _polylines(members[0], window):
                points = tuple((x, top + height * (high - v) / (high - low)) for x, v in run)
                if lane.is_logic:
                    floor = ((points[-1][0], top + height), (points[0][0], top + height))
                    yield Polyline((*points, *floor), fill="#1b243022")
                yield Polyline(points, stroke)
        if not lane.is_logic and number < 4:
            x, y = windows[-1].left + windows[-1].width + 3, top + 6 + 8.5 * number
            yield Polyline(((x, y - 2.5), (x + 9, y - 2.5)), stroke)
            yield _text(x + 11, y, _names(members, len(lane.series)), stroke.colour)


def _names(members: Sequence[Series], total: int) -> str:
    return members[0].name if len(members) == 1 else "all" if len(members) == total else "others"


def _limits(lane: Lane) -> tuple[float, float]:
    lows, highs = zip(*(series.extent for series in lane.series), strict=True)
    low, high = min(0.0, *lows), max(highs)
    return low, high if high > low else low + 1


def _polylines(series: Series, window: _TimeWindow) -> Iterator[list[Point]]:
    """The unbroken lines in a window, thinned to each half-point column's ends and extremes."""
    visible = series.window(window.start, window.end)
    corners = zip(visible.times, visible.values, strict=True)
    for _, stretch in groupby(corners, key=lambda corner: corner[1] is None):
        points = [(float(time), value) for time, value in stretch if value is not None]
        if len(points) < 2:
            continue
        if points[0][0] < window.start:
            points[0] = _interpolate(points[0], points[1], window.start)
        if points[-1][0] > window.end:
            points[-1] = _interpolate(points[-2], points[-1], window.end)
        kept: list[Point] = []
        for _, group in groupby(((window.x(t), v) for t, v in points), key=lambda p: int(2 * p[0])):
            column = list(group)
            order = sorted(range(len(column)), key=[value for _, value in column].__getitem__)
            kept += (column[index] for index in sorted({0, order[0], order[-1], len(column) - 1}))
        if len(kept) > 1:
            yield kept


def _interpolate(a: Point, b: Point, time: int) -> Point:
    return time, a[1] + (b[1] - a[1]) * (time - a[0]) / (b[0] - a[0] or 1)


_Span = tuple[int, int, str, str | None]


def _bands(example: FaultExample) -> list[tuple[str, list[_Span]]]:
    """The state bands of the regions that enter a fault state, or else of those that respond."""
    twin = example.twin
    changes = [change for change in twin.trace.changes if change.transition.to]
    chosen = [change for change in changes if is_fault(twin, change)]
    chosen = chosen or [change for change in changes if change.time_ns == example.effect_ns]
    bands = []
    for instance in list(dict.fromkeys((change.chip, change.instance) for change in chosen))[
        :_MAX_BANDS
    ]:
        own = [change for change in changes if (change.chip, change.instance) == instance]
        region = twin.board.chart.regions[own[0].region]
        starts = [(0, own[0].source), *((change.time_ns, change.target) for change in own)]
        ends = [*(change.time_ns for change in own), example.trial.end_ns]
        spans = [
            (start, end, leaf, kind_of(region, leaf))
            for (start, leaf), end in zip(starts, ends, strict=True)
        ]
        bands.append((" ".join(instance).strip(), spans))
    return bands


def _band(spans: Sequence[_Span], window: _TimeWindow, top: float) -> Iterator[Shape]:
    drawn = -math.inf
    for start, end, name, kind in spans:
        left, right = window.x(start), window.x(end)
        if right > left and (right > drawn + 0.5 or kind):
            drawn = right
            fill = KIND_FILL.get(kind or "", "#eef1f5")
            yield Box(
                left, top, right - left, _BAND_HEIGHT, fill, Stroke(MUTED if kind else BORDER, 0.4)
            )
            if width_of(name, _TEXT_SIZE) + 3 < right - left:
                yield _text((left + right) / 2, top + 7.6, name, align=0.5)


def _axis(window: _TimeWindow, zero: int, bottom: float) -> Iterator[Shape]:
    min_step = max((window.end - window.start) * 42 / window.width, 1)
    decade = 10 ** math.floor(math.log10(min_step))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= min_step)
    for tick in range(math.ceil((window.start - zero) / step), (window.end - zero) // step + 1):
        x = window.x(zero + tick * step)
        yield Polyline(((x, _TOP - 3), (x, bottom + 2)), Stroke("#e2e6eb", 0.4))
        label = _text(x, bottom + 10, format_time(tick * step), MUTED, 0.5)
        if label.x + label.width < window.left + window.width + 3:
            yield label


def _stimulus_markers(
    example: FaultExample, windows: Sequence[_TimeWindow], bottom: float
) -> Iterator[Shape]:
    times = stimulus_times(example)
    yield _text(windows[0].left, 7, "the whole trial", MUTED)
    yield _text(
        windows[1].left, 7, f"close up, from mark {bisect_right(times, example.cause_ns)}", MUTED
    )
    for window in windows:
        free = -math.inf
        for number, time in enumerate(times, 1):
            if window.start <= time <= window.end:
                x = window.x(time)
                middle = max(x, free)
                free = middle + 11.5
                yield Polyline(
                    ((middle, 20), (x, _TOP - 2), (x, bottom)), Stroke(_MARKER_COLOUR, 0.4)
                )
                yield Box(middle - 5.5, 10, 11, 10, _MARKER_COLOUR, radius=5)
                yield _text(middle, 17.7, str(number), WHITE, 0.5)
