"""Lay a region out in several ways, and keep the cleanest."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from operator import attrgetter

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.geometry import Area, bezier_points, bounds, crossings
from twin.draw.canvas.shapes import Box, Group, Polyline, Shape
from twin.draw.diagram import style
from twin.draw.diagram.model import RegionView
from twin.draw.layout.engine import LayoutError, Placement, place
from twin.draw.layout.graph import Link, RegionGraph
from twin.errors import InputError

_LABEL_WIDTHS = (80.0, 110.0, 170.0)
_MAX_VARIANTS = 24
_ENOUGH_FLAWLESS = 12
_MIN_CLEARANCE = 4.0  # lines nearer than this are hard to follow


@dataclass(frozen=True)
class RegionLayout:
    """A drawn region, and measures of its defects."""

    block: Block
    overlaps: int  # lines through an unrelated box or cluster, and boxes on boxes
    crossings: int
    detour: float  # weighted length of line that is indirect, or too close to something

    @property
    def cost(self) -> float:
        """Lower is easier to read."""
        return round(math.sqrt(self.block.width * self.block.height) + self.detour / 3, 2)


@lru_cache(maxsize=256)
def layouts_of(region: RegionView) -> list[RegionLayout]:
    """The cleanest layouts found, best first; the others differ in shape, to suit a sheet."""
    count = len(region.arrows)
    tries = 1 if count <= 2 else max(1, min(2 * count, _MAX_VARIANTS, 600 // count))
    found: dict[str, _RegionDrawing] = {}
    for variant in range(_MAX_VARIANTS):
        flawless = sum(not (each.overlaps or each.crossings) for each in found.values())
        # The longer it has looked, the fewer flawless layouts it asks to choose from.
        if (found and variant >= tries) or flawless >= max(_ENOUGH_FLAWLESS - variant, 2):
            break
        for limit in _LABEL_WIDTHS:
            graph = RegionGraph(region, limit, variant)
            if (source := graph.source()) not in found:
                with suppress(LayoutError):
                    found[source] = _RegionDrawing(graph, place(source))
    if not found:
        raise InputError(
            f"the region {region.name} could not be laid out",
            hint="split the region, or write .mmd or .puml text",
        )
    # Each measure is taken only of the layouts that were best by those before it.
    drawings = list(found.values())
    for defects in (attrgetter("overlaps"), attrgetter("crossings")):
        fewest = min(map(defects, drawings))
        drawings = [each for each in drawings if defects(each) == fewest]
    clean = [each.finish() for each in drawings]
    clean.sort(key=lambda each: each.cost)
    return [
        each
        for each in clean
        if each.cost <= 1.2 * clean[0].cost and each.detour <= clean[0].detour + 40
    ]


class _RegionDrawing:
    def __init__(self, graph: RegionGraph, placement: Placement) -> None:
        self._graph = graph
        self._region = graph.region
        self._areas = placement.areas
        self._curves = placement.curves
        self._lines = {name: bezier_points(curve) for name, curve in self._curves.items()}
        self._bounds = {name: bounds(line).expanded(0.01) for name, line in self._lines.items()}
        self._move_headings_left()

    def finish(self) -> RegionLayout:
        shapes: list[Shape] = [*map(self._state, self._region.by_name)]
        shapes += map(self._arrow, self._graph.links)
        for link in self._graph.links:
            shapes.append(self._graph.blocks[link.name].at(*self._areas[link.name][:2]))
        corners = [point for line in self._lines.values() for point in line]
        for x, y, width, height in self._areas.values():
            corners += [(x, y), (x + width, y + height)]
        x, y, width, height = bounds(corners)
        block = Block(width, height, (Group(tuple(shapes), -x, -y),))
        return RegionLayout(block, self.overlaps, self.crossings, self._detour())

    @cached_property
    def crossings(self) -> int:
        return sum(
            crossings(self._lines[one], self._lines[other])
            for one, other in combinations(self._lines, 2)
            if self._bounds[one].overlaps(self._bounds[other])
        )

    def _cluster(self, name: str) -> Area | None:
        return self._areas.get(f"cluster_{self._graph.ids[name]}")

    def _cuts(self, line: str, area: Area) -> bool:
        return area.overlaps(self._bounds[line]) and area.is_crossed_by(self._lines[line])

    def _move_headings_left(self) -> None:
        """Move each heading as near to its cluster's top left corner as the lines allow."""
        anchors = {
            link.parent for link in self._graph.links if link.parent in (link.source, link.target)
        }
        for name, node in self._graph.ids.items():
            cluster = self._cluster(name)
            if cluster is None or name in anchors:
                continue
            others = [self._areas[other] for other in self._graph.blocks if other != node]
            heading = self._areas[node]
            for x in range(math.ceil(cluster.x) + 7, int(heading.x), 6):
                moved = heading._replace(x=x, y=cluster.y + 6)
                clearance = moved.expanded(3)
                if not any(self._cuts(line, clearance) for line in self._lines) and not any(
                    map(clearance.overlaps, others)
                ):
                    self._areas[node] = moved
                    break

    def _state(self, name: str) -> Group:
        state, node = self._region.by_name[name], self._graph.ids[name]
        area, block, cluster = self._areas[node], self._graph.blocks[node], self._cluster(name)
        if cluster is None:
            return block.at(area.x, area.y, state.key, state.tooltip)
        border = style.outline(
            state, cluster.width, cluster.height, len(self._region.paths[name]) - 1
        )
        heading = block.at(area.x - cluster.x, area.y - cluster.y)
        return Group((*border, heading), cluster.x, cluster.y, state.key, state.tooltip)

    def _arrow(self, link: Link) -> Group:
        above, below = self._curves[f"{link.name}_above"], self._curves[f"{link.name}_below"]
        leaving, arriving = (above, below) if link.downwards else (below[::-1], above[::-1])
        stroke = style.arrow_stroke(link.arrows)
        shapes = (
            Polyline(tuple(leaving), stroke, curved=True),
            *style.with_arrowhead(arriving, stroke),
        )
        if self._region.by_name[link.source].states and link.source != link.parent:
            # Nested borders lie close together; the dot shows on which one the arrow starts.
            x, y = leaving[0]
            shapes += (Box(x - 2, y - 2, 4, 4, stroke.colour, radius=2),)
        return Group(shapes, key=" ".join(arrow.key for arrow in link.arrows))

    def _detour(self) -> float:
        total = 0.0
        cells: dict[tuple[int, int], set[str]] = {}
        borders = [area for name, area in self._areas.items() if name.startswith("cluster")]
        for name, line in self._lines.items():
            length = sum(math.dist(a, b) for a, b in pairwise(line))
            total += 0.15 * length + 2 * (length - math.dist(line[0], line[-1]))
            total += 0.15 * abs(line[0][0] - line[-1][0])
            near = [
                area for area in borders if area.is_near_border(self._bounds[name], _MIN_CLEARANCE)
            ]
            for a, b in pairwise(line):
                cells.setdefault(
                    (round(a[0] / _MIN_CLEARANCE), round(a[1] / _MIN_CLEARANCE)), set()
                ).add(name)
                if near and any(area.has_on_border(a, b, _MIN_CLEARANCE) for area in near):
                    total += 3 * math.dist(a, b)
        return total + 3 * _MIN_CLEARANCE * sum(len(names) - 1 for names in cells.values())

    @cached_property
    def overlaps(self) -> int:
        solid = [self._areas[node].expanded(-1.5) for node in self._graph.blocks]
        count = sum(one.overlaps(other) for one, other in combinations(solid, 2))
        for link in self._graph.links:
            ends = {*self._region.paths[link.source][:-1], *self._region.paths[link.target][:-1]}
            clusters = [
                self._cluster(name) for name in self._graph.ids if name not in {*ends, link.parent}
            ]
            forbidden = solid + [cluster.expanded(-2) for cluster in clusters if cluster]
            passed = [cluster.border for name in ends if (cluster := self._cluster(name))]
            for half in ("above", "below"):
                line = f"{link.name}_{half}"
                count += sum(self._cuts(line, area) for area in forbidden)
                count += sum(crossings(border, self._lines[line]) > 1 for border in passed)
        return count
