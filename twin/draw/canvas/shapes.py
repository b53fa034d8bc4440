"""Drawing primitives. Lengths are in points, and y grows downwards."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from twin.draw.canvas.colours import FOREGROUND
from twin.draw.canvas.text import width_of

Point = tuple[float, float]


@dataclass(frozen=True)
class Stroke:
    """How an outline is drawn."""

    colour: str = FOREGROUND
    width: float = 1.0
    dashed: bool = False


@dataclass(frozen=True)
class Box:
    """A rectangle."""

    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    stroke: Stroke | None = None
    radius: float = 0.0


@dataclass(frozen=True)
class TextLabel:
    """One line of text, from the left end of its baseline."""

    x: float
    y: float
    text: str
    size: float
    colour: str = FOREGROUND
    bold: bool = False

    @property
    def width(self) -> float:
        """The text's width."""
        return width_of(self.text, self.size, self.bold)


@dataclass(frozen=True)
class Polyline:
    """Straight segments, or with `curved` cubic Béziers; with `fill` it is a closed polygon."""

    points: tuple[Point, ...]
    stroke: Stroke | None = None
    curved: bool = False
    fill: str | None = None


@dataclass(frozen=True)
class Group:
    """Shapes moved together. `key` names the state or transition for a page's script."""

    shapes: tuple["Shape", ...]
    x: float = 0.0
    y: float = 0.0
    key: str = ""
    tooltip: str = ""


Shape = Box | TextLabel | Polyline | Group


def flatten(
    shapes: Iterable[Shape], x: float = 0.0, y: float = 0.0
) -> Iterator[tuple[Box | TextLabel | Polyline, float, float]]:
    """Every plain shape in painting order, with the offset that its groups give it."""
    for shape in shapes:
        if isinstance(shape, Group):
            yield from flatten(shape.shapes, x + shape.x, y + shape.y)
        else:
            yield shape, x, y
