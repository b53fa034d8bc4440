"""Lay a region out in several ways, and keep the cleanest."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise

from twin.draw.canvas.geometry import Area, bounds, crossings, straightened
from twin.draw.canvas.scene import Block, Box, Group, Line, Shape
from twin.draw.diagram import boxes
from twin.draw.diagram.view import RegionView
from twin.draw.layout.engine import LayoutError, Placement, place
from twin.draw.layout.graph import Graph, Link
from twin.errors import InputError

_LABEL_WIDTHS = (80.0, 110.0, 170.0)
_MAX_VARIANTS = 24
_CLOSE = 4.0  # lines nearer than this are hard to follow


@dataclass(frozen=True)
class Layout:
    """A drawn region and its blemishes."""

    block: Block
    overlaps: int  # lines through a box or a nest that is none of theirs, and boxes on boxes
    crossings: int
    wandering: float  # length of line that is a detour, or grazes something

    @property
    def cost(self) -> float:
        """Lower is easier to read."""
        return round(math.sqrt(self.block.width * self.block.height) + self.wandering / 3, 2)


@lru_cache(maxsize=256)
def layouts_of(region: RegionView) -> list[Layout]:
    """The cleanest layouts found, best first; the others differ in shape, to suit a sheet."""
    count = len(region.arrows)
    tries = 1 if count <= 2 else max(1, min(2 * count, _MAX_VARIANTS, 600 // count))
    found: dict[str, Layout] = {}
    for variant in range(_MAX_VARIANTS):
        if found and variant >= tries:
            break
        for limit in _LABEL_WIDTHS:
            graph = Graph(region, limit, variant)
            if (source := graph.source()) not in found:
                with suppress(LayoutError):
                    found[source] = _Drawing(graph, place(source)).finish()
    if not found:
        raise InputError(
            f"the region {region.name} could not be laid out",
            hint="split the region, or write .mmd or .puml text",
        )
    cleanest = min((each.overlaps, each.crossings) for each in found.values())
    clean = [each for each in found.values() if (each.overlaps, each.crossings) == cleanest]
    clean.sort(key=lambda each: each.cost)
    return [
        each
        for each in clean
        if each.cost <= 1.2 * clean[0].cost and each.wandering <= clean[0].wandering + 40
    ]


class _Drawing:
    def __init__(self, graph: Graph, placement: Placement) -> None:
        self._graph = graph
        self._region = graph.region
        self._areas = placement.areas
        self._curves = placement.curves
        self._lines = {name: straightened(curve) for name, curve in self._curves.items()}
        self._reach = {name: bounds(line).grown(0.01) for name, line in self._lines.items()}

    def finish(self) -> Layout:
        self._move_headings_left()
        shapes: list[Shape] = [*map(self._state, self._region.by_name)]
        shapes += map(self._arrow, self._graph.links)
        for link in self._graph.links:
            shapes.append(self._graph.blocks[link.name].at(*self._areas[link.name][:2]))
        corners = [point for line in self._lines.values() for point in line]
        for x, y, width, height in self._areas.values():
            corners += [(x, y), (x + width, y + height)]
        x, y, width, height = bounds(corners)
        return Layout(
            Block(width, height, (Group(tuple(shapes), -x, -y),)),
            self._overlaps(),
            sum(
                crossings(self._lines[one], self._lines[other])
                for one, other in combinations(self._lines, 2)
                if self._reach[one].overlaps(self._reach[other])
            ),
            self._wandering(),
        )

    def _nest(self, name: str) -> Area | None:
        return self._areas.get(f"cluster_{self._graph.ids[name]}")

    def _cuts(self, line: str, area: Area) -> bool:
        return area.overlaps(self._reach[line]) and area.is_cut_by(self._lines[line])

    def _move_headings_left(self) -> None:
        """A heading reads best in its nest's corner, or as near to it as the lines allow."""
        anchors = {
            link.nest for link in self._graph.links if link.nest in (link.source, link.target)
        }
        for name, node in self._graph.ids.items():
            nest = self._nest(name)
            if nest is None or name in anchors:
                continue
            others = [self._areas[other] for other in self._graph.blocks if other != node]
            heading = self._areas[node]
            for x in range(math.ceil(nest.x) + 7, int(heading.x), 6):
                moved = heading._replace(x=x, y=nest.y + 6)
                room = moved.grown(3)
                if not any(self._cuts(line, room) for line in self._lines) and not any(
                    map(room.overlaps, others)
                ):
                    self._areas[node] = moved
                    break

    def _state(self, name: str) -> Group:
        state, node = self._region.by_name[name], self._graph.ids[name]
        area, block, nest = self._areas[node], self._graph.blocks[node], self._nest(name)
        if nest is None:
            return block.at(area.x, area.y, state.key, state.tip)
        border = boxes.outline(state, nest.width, nest.height, len(self._region.paths[name]) - 1)
        heading = block.at(area.x - nest.x, area.y - nest.y)
        return Group((*border, heading), nest.x, nest.y, state.key, state.tip)

    def _arrow(self, link: Link) -> Group:
        above, below = self._curves[f"{link.name}_above"], self._curves[f"{link.name}_below"]
        leaving, arriving = (above, below) if link.downwards else (below[::-1], above[::-1])
        pen = boxes.arrow_pen(link.arrows)
        shapes = (Line(tuple(leaving), pen, curved=True), *boxes.pointed(arriving, pen))
        if self._region.by_name[link.source].states and link.source != link.nest:
            # Nested borders lie close together; the dot shows on which one the arrow starts.
            x, y = leaving[0]
            shapes += (Box(x - 2, y - 2, 4, 4, pen.colour, radius=2),)
        return Group(shapes, key=" ".join(arrow.key for arrow in link.arrows))

    def _wandering(self) -> float:
        total = 0.0
        crowd: dict[tuple[int, int], set[str]] = {}
        borders = [area for name, area in self._areas.items() if name.startswith("cluster")]
        for name, line in self._lines.items():
            length = sum(math.dist(a, b) for a, b in pairwise(line))
            total += 0.15 * length + 2 * (length - math.dist(line[0], line[-1]))
            total += 0.15 * abs(line[0][0] - line[-1][0])
            for a, b in pairwise(line):
                crowd.setdefault((round(a[0] / _CLOSE), round(a[1] / _CLOSE)), set()).add(name)
                if any(area.is_grazed_by(a, b, _CLOSE) for area in borders):
                    total += 3 * math.dist(a, b)
        return total + 3 * _CLOSE * sum(len(names) - 1 for names in crowd.values())

    def _overlaps(self) -> int:
        solid = [self._areas[node].grown(-1.5) for node in self._graph.blocks]
        count = sum(one.overlaps(other) for one, other in combinations(solid, 2))
        for link in self._graph.links:
            ends = {*self._region.paths[link.source][:-1], *self._region.paths[link.target][:-1]}
            nests = [self._nest(name) for name in self._graph.ids if name not in {*ends, link.nest}]
            forbidden = solid + [nest.grown(-2) for nest in nests if nest]
            passed = [nest.border for name in ends if (nest := self._nest(name))]
            for half in ("above", "below"):
                line = f"{link.name}_{half}"
                count += sum(self._cuts(line, area) for area in forbidden)
                count += sum(crossings(border, self._lines[line]) > 1 for border in passed)
        return count
