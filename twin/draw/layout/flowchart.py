"""Lay a summary out as a flowchart: the normal modes down the left, the faults down the right.

Every label stands beside one box, on a horizontal stub. The stubs of one mode's arrows join a
vertical bus, as nets do on a schematic, so that no line passes through a box or a label.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from twin.draw.canvas.blocks import Block, column, padded, paragraph, row, run_in
from twin.draw.canvas.colours import FOREGROUND, MUTED
from twin.draw.canvas.shapes import Box, Group, Point, Polyline, Shape, Stroke
from twin.draw.diagram import style
from twin.draw.diagram.model import Arrow, Highlight, RegionView, StateView

_LANE = 6.5
_STUB = 9.0  # the length of line on either side of a label
_TAP = 9.0  # the height that a bus takes where it meets its box
_GAP = 4.0
_MIN_LABEL = 70.0
_MAX_STRETCH = 60.0
_RETURN = "#0b57b8"


class _Columns(NamedTuple):
    """The widths of the labels left of the normal modes, of those modes, and of the faults."""

    returns: float
    normal: float
    faults: float


class _Stub(NamedTuple):
    """Arrows with the same ends. `far` is the mode at the other end of the bus."""

    far: str
    inwards: bool
    arrows: tuple[Arrow, ...]
    label: Block


@dataclass
class _Bus:
    """A vertical line that leaves `mode`, or enters it. `ys` are where the stubs meet it."""

    mode: str
    leaves: bool
    is_left: bool
    x: float = 0.0
    tap: Point = (0.0, 0.0)
    ys: list[float] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)


def flowchart(region: RegionView, width: float) -> Block:
    """The modes and their arrows, `width` points wide and as low as they can be."""
    tried = [
        _Flowchart(region, width, _Columns(*(width * share for share in shares)))
        for shares in product((0.118, 0.14, 0.18), (0.27, 0.235, 0.205), (0.28, 0.24, 0.215))
    ]
    return min(tried, key=lambda each: each.cost).block()


class _Flowchart:
    def __init__(self, region: RegionView, width: float, columns: _Columns) -> None:
        self._region, self._columns = region, columns
        self._normal = [state.name for state in region.states if not state.kind]
        self._faults = [state.name for state in region.states if state.kind]
        self._onwards: dict[str, list[Arrow]] = {}
        self._beside: dict[str, dict[tuple[str, bool], list[Arrow]]] = {}
        self._buses: dict[tuple[str, bool, bool], _Bus] = {}
        for arrow in region.arrows:
            self._add(arrow, arrow.source, str(arrow.target))
        left = sum(bus.is_left for bus in self._buses.values())
        self._returns_x = left * _LANE + _STUB
        self._normal_x = self._returns_x + columns.returns + _STUB if left else 0.0
        self._lanes_x = self._normal_x + columns.normal + _STUB
        self._causes_x = self._lanes_x + (len(self._buses) - left - 1) * _LANE + _STUB
        self._faults_x = max(width - columns.faults, self._causes_x + _MIN_LABEL + _STUB)
        self._ports = {name: self._stubs_of(name) for name in region.by_name}
        self._normal_heights = [self._normal_mode(name) for name in self._normal]
        self._fault_heights = [self._sized(name, columns.faults) for name in self._faults]
        self._labels = [
            _label(tuple(self._onwards.get(name, ())), columns.normal + 2) for name in self._normal
        ]
        self._gaps = [label.height + 2 * _STUB for label in self._labels[:-1]]
        self._needs = (
            sum(self._normal_heights) + sum(self._gaps),
            sum(self._fault_heights) + _GAP * (len(self._faults) - 1),
        )
        self._lines: list[Shape] = []
        self._boxes: list[Shape] = []
        self._stubs: list[tuple[_Stub, _Bus, float, float, float]] = []

    def _add(self, arrow: Arrow, source: str, target: str) -> None:
        normal = self._normal
        if source in normal and normal[normal.index(source) + 1 :][:1] == [target]:
            self._onwards.setdefault(source, []).append(arrow)
            return
        inwards = source in normal or (target in self._faults and arrow.note.startswith("from"))
        near, far = (target, source) if inwards else (source, target)
        self._beside.setdefault(near, {}).setdefault((far, inwards), []).append(arrow)
        key = far, inwards, near in normal
        self._buses.setdefault(key, _Bus(*key)).arrows.append(arrow)

    @property
    def cost(self) -> tuple[float, ...]:
        """Its width, with whatever of the labels does not fit their columns; then its height."""
        overflow = sum(
            max(stub.label.width - self._room(name), 0)
            for name, stubs in self._ports.items()
            for stub in stubs
        )
        width = self._faults_x + self._columns.faults
        return round(width + overflow), max(self._needs), sum(self._needs)

    def block(self) -> Block:
        normal, faults = self._normal_heights, self._fault_heights
        labels, gaps, needs = self._labels, self._gaps, self._needs
        height = max(needs)
        y, spare = 0.0, min((height - needs[1]) / max(len(faults) - 1, 1), _MAX_STRETCH)
        for name, tall in zip(self._faults, faults, strict=True):
            self._place(name, self._faults_x, y, self._columns.faults, tall)
            y += tall + _GAP + spare
        y, spare = 0.0, min((height - needs[0]) / max(len(gaps), 1), _MAX_STRETCH)
        for name, tall, label, gap in zip(self._normal, normal, labels, [*gaps, 0], strict=False):
            self._place(name, self._normal_x, y, self._columns.normal, tall)
            self._tap_on_the_right(name, y, tall)
            if name in self._onwards:
                self._go_on(name, label, y + tall, y + tall + gap + spare)
            y += tall + gap + spare
        self._route()
        return Block(self._faults_x + self._columns.faults, height, (*self._lines, *self._boxes))

    def _normal_mode(self, name: str) -> float:
        on_the_right = sum(bus.mode == name and not bus.is_left for bus in self._buses.values())
        return max(self._sized(name, self._columns.normal), (on_the_right + 1) * _TAP)

    def _room(self, name: str) -> float:
        """The width of the labels beside a mode."""
        if name in self._normal:
            return self._columns.returns
        return self._faults_x - _STUB - self._causes_x

    def _stubs_of(self, name: str) -> list[_Stub]:
        stubs = [
            _Stub(far, inwards, tuple(arrows), _label(tuple(arrows), self._room(name)))
            for (far, inwards), arrows in self._beside.get(name, {}).items()
        ]
        order = list(self._region.by_name)
        return sorted(stubs, key=lambda stub: (not stub.inwards, -order.index(stub.far)))

    def _taps_on_the_left(self, name: str) -> list[_Bus]:
        buses = self._buses.values()
        return [bus for bus in buses if bus.mode == name and (bus.is_left or name in self._faults)]

    def _ports_height(self, name: str) -> float:
        labels = sum(stub.label.height + 2 for stub in self._ports[name])
        return labels + _TAP * len(self._taps_on_the_left(name)) - 2

    def _sized(self, name: str, width: float) -> float:
        return max(_text(self._region.by_name[name], width).height, self._ports_height(name))

    def _place(self, name: str, x: float, y: float, width: float, height: float) -> None:
        state = self._region.by_name[name]
        text = _text(state, width)
        shapes = (*style.outline(state, width, height), text.at(0, (height - text.height) / 2))
        self._boxes.append(Group(shapes, x, y, state.key, state.tooltip))
        port = y + (height - self._ports_height(name)) / 2
        for stub in self._ports[name]:
            bus = self._buses[stub.far, stub.inwards, name in self._normal]
            bus.ys.append(port + stub.label.height / 2)
            label_x = x - _STUB - stub.label.width
            self._boxes.append(stub.label.at(label_x, port))
            self._stubs.append((stub, bus, label_x, x, bus.ys[-1]))
            port += stub.label.height + 2
        for bus in self._taps_on_the_left(name):
            bus.tap, port = (x, port + _TAP / 2), port + _TAP

    def _tap_on_the_right(self, name: str, top: float, height: float) -> None:
        """Join a normal mode to its buses, clear of the stubs that they could be taken for."""
        right = [bus for bus in self._buses.values() if not bus.is_left]
        stubs, taps = [y for bus in right for y in bus.ys], list[float]()
        places = [top + step for step in range(5, int(height) - 4)]

        def merit(y: float) -> tuple[float, float]:
            gaps = [*(abs(y - each) for each in stubs), *(abs(y - each) / 2 for each in taps)]
            return min(_TAP / 2, *gaps), -abs(y - top - height / 2)

        for bus in (each for each in right if each.mode == name):
            taps.append(max(places, key=merit))
            bus.tap = self._normal_x + self._columns.normal, taps[-1]

    def _go_on(self, name: str, label: Block, top: float, bottom: float) -> None:
        x, arrows = self._normal_x + self._columns.normal / 2, self._onwards[name]
        y = (top + bottom - label.height) / 2 - 2
        stroke = style.arrow_stroke(arrows)
        shapes = (
            _line((x, top), (x, y), stroke),
            *_arrow((x, y + label.height), (x, bottom), stroke),
        )
        self._lines.append(Group(shapes, key=" ".join(arrow.key for arrow in arrows)))
        self._boxes.append(label.at(x - label.width / 2, y))

    def _route(self) -> None:
        left = [bus for bus in self._buses.values() if bus.is_left]
        right = [bus for bus in self._buses.values() if not bus.is_left]
        # Short buses lie next to their labels, and those of the upper modes furthest from their
        # boxes: either way the fewest lines cross.
        left.sort(key=lambda bus: min(*bus.ys, bus.tap[1]) - max(*bus.ys, bus.tap[1]))
        right.sort(key=lambda bus: (bus.leaves, bus.tap[1]))
        for buses, first in ((left, _LANE), (right, self._lanes_x)):
            for n, bus in enumerate(buses):
                bus.x = first + n * _LANE
                self._lines += self._bus(bus)
        for stub, bus, label_x, box_x, y in self._stubs:
            stroke, after = _stroke(stub.arrows, bus), (label_x + stub.label.width, y)
            # A way back has a head at its label as well, since its own is far off.
            shapes = (
                (_line((bus.x, y), (label_x, y), stroke), *_arrow(after, (box_x, y), stroke))
                if stub.inwards
                else (_line((bus.x, y), (label_x, y), stroke), *_arrow((box_x, y), after, stroke))
            )
            self._lines.append(Group(shapes, key=" ".join(each.key for each in stub.arrows)))

    def _bus(self, bus: _Bus) -> Iterator[Shape]:
        stroke, ys, corner = _stroke(bus.arrows, bus), [*bus.ys, bus.tap[1]], (bus.x, bus.tap[1])
        yield _line((bus.x, min(ys)), (bus.x, max(ys)), stroke)
        yield from (
            [_line(corner, bus.tap, stroke)] if bus.leaves else _arrow(corner, bus.tap, stroke)
        )
        for y in sorted(ys)[1:-1]:
            yield Box(bus.x - 2, y - 2, 4, 4, stroke.colour, radius=2)


def _stroke(arrows: Sequence[Arrow], bus: _Bus) -> Stroke:
    stroke = style.arrow_stroke(arrows)
    return Stroke(_RETURN) if stroke.colour == FOREGROUND and not bus.leaves else stroke


def _line(start: Point, end: Point, stroke: Stroke) -> Shape:
    return Polyline((start, end), stroke)


def _arrow(start: Point, end: Point, stroke: Stroke) -> tuple[Shape, ...]:
    return style.with_arrowhead((start, start, end, end), stroke)


@lru_cache(maxsize=512)
def _text(state: StateView, width: float) -> Block:
    colour = state.highlight.colour or FOREGROUND
    name = paragraph(state.heading, style.NAME_SIZE, width - 14, colour, bold=True)
    rows = (
        style.text_row(line, width - (28 if line.highlight else 14), indent=0)
        for line in state.rows
    )
    return padded(column([name, *rows]), 7, 5 if state.kind == "latched" else 3)


@lru_cache(maxsize=2048)
def _label(arrows: tuple[Arrow, ...], limit: float) -> Block:
    """The causes of one arrow, stacked."""
    tiles = []
    for arrow in arrows:
        colour, room = arrow.highlight.colour or FOREGROUND, limit - (16 if arrow.highlight else 6)
        struck = arrow.highlight is Highlight.REMOVED
        note = arrow.note and f"({arrow.note})"
        if struck:
            body = paragraph(f"{arrow.text} {note}", style.TEXT_SIZE, room, colour, struck=True)
        else:
            pieces = (arrow.text, colour, False), (note, MUTED, False)
            body = run_in(pieces, style.TEXT_SIZE, room)
        sign = paragraph(arrow.highlight.sign, style.TEXT_SIZE, colour=colour, bold=True)
        tiles.append(padded(row([sign, body], 3, align=0), 3, 0.5))
    return style.stacked(arrows, tiles, 1) if arrows else Block(0, 0)
