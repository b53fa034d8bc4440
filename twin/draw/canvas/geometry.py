"""Intersection tests, for scoring a layout."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from twin.draw.canvas.shapes import Point

_STEPS_PER_BEZIER = 8


class Area(NamedTuple):
    """An axis-aligned rectangle."""

    x: float
    y: float
    width: float
    height: float

    def expanded(self, margin: float) -> "Area":
        """The area with a margin; a negative one shrinks it."""
        x, y, width, height = self
        return Area(x - margin, y - margin, width + 2 * margin, height + 2 * margin)

    def overlaps(self, other: "Area") -> bool:
        """Whether the two intersect."""
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )

    def contains(self, point: Point) -> bool:
        """Whether the point is inside."""
        return 0 < point[0] - self.x < self.width and 0 < point[1] - self.y < self.height

    def is_near_border(self, other: "Area", tolerance: float) -> bool:
        """Whether some of another area is within `tolerance` of the border."""
        inner = self.expanded(-tolerance)
        corners = (other.x, other.y), (other.x + other.width, other.y + other.height)
        return self.expanded(tolerance).overlaps(other) and not all(map(inner.contains, corners))

    def has_on_border(self, a: Point, b: Point, tolerance: float) -> bool:
        """Whether a segment runs along the border, within `tolerance` of it."""
        if not self.expanded(tolerance).contains(a):
            return False
        sides = ((0, self.x), (0, self.x + self.width), (1, self.y), (1, self.y + self.height))
        return any(
            abs(a[axis] - at) < tolerance
            and abs(b[axis] - at) < tolerance
            and abs(a[axis] - b[axis]) < 0.4 * abs(a[1 - axis] - b[1 - axis])
            for axis, at in sides
        )

    def is_crossed_by(self, line: Sequence[Point]) -> bool:
        """Whether a line of straight segments enters the area."""
        return self.contains(line[0]) or crossings(self.border, line) > 0

    @property
    def border(self) -> list[Point]:
        """The outline as a closed line."""
        left, top, right, bottom = self.x, self.y, self.x + self.width, self.y + self.height
        return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def bounds(points: Iterable[Point]) -> Area:
    """The bounding box of the points."""
    xs, ys = zip(*points, strict=True)
    return Area(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def bezier_points(curve: Sequence[Point]) -> list[Point]:
    """A polyline that approximates a chain of cubic Béziers."""
    points = [curve[0]]
    for start in range(0, len(curve) - 3, 3):
        (ax, ay), (bx, by), (cx, cy), (dx, dy) = curve[start : start + 4]
        for step in range(1, _STEPS_PER_BEZIER + 1):
            t = step / _STEPS_PER_BEZIER
            u = 1 - t
            a, b, c, d = u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t
            points.append((a * ax + b * bx + c * cx + d * dx, a * ay + b * by + c * cy + d * dy))
    return points


def crossings(one: Sequence[Point], other: Sequence[Point]) -> int:
    """How often two lines of straight segments cross."""
    count = 0
    for a, b in pairwise(one):
        (left, right), (top, bottom) = sorted((a[0], b[0])), sorted((a[1], b[1]))
        for c, d in pairwise(other):
            if (c[1] < top and d[1] < top) or (c[1] > bottom and d[1] > bottom):
                continue
            if (c[0] < left and d[0] < left) or (c[0] > right and d[0] > right):
                continue
            if (_cross_product(a, b, c) > 0) != (_cross_product(a, b, d) > 0):
                count += (_cross_product(c, d, a) > 0) != (_cross_product(c, d, b) > 0)
    return count


def _cross_product(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
