"""The shapes of which every picture is made. Lengths are points, and y grows downwards."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from twin.draw.canvas.text import width_of, wrap

Point = tuple[float, float]

INK = "#1b2430"
MUTED = "#566070"
RULE = "#b9c0ca"
WHITE = "#ffffff"
LEADING = 1.15


@dataclass(frozen=True)
class Pen:
    """How an outline is drawn."""

    colour: str = INK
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
    pen: Pen | None = None
    radius: float = 0.0


@dataclass(frozen=True)
class Label:
    """One line of text, from the left end of its baseline."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    bold: bool = False

    @property
    def width(self) -> float:
        """How far it reaches."""
        return width_of(self.text, self.size, self.bold)


@dataclass(frozen=True)
class Line:
    """Straight segments, or with `curved` cubic Béziers; with `fill` it is a closed polygon."""

    points: tuple[Point, ...]
    pen: Pen | None = None
    curved: bool = False
    fill: str | None = None


@dataclass(frozen=True)
class Group:
    """Shapes moved together. `key` names the state or transition for a page's script."""

    shapes: tuple[Shape, ...]
    x: float = 0.0
    y: float = 0.0
    key: str = ""
    tip: str = ""


Shape = Box | Label | Line | Group


@dataclass(frozen=True)
class Block:
    """Shapes that take up a known room, from the origin."""

    width: float
    height: float
    shapes: tuple[Shape, ...] = ()

    def at(self, x: float, y: float, key: str = "", tip: str = "") -> Group:
        """The block, placed."""
        return Group(self.shapes, x, y, key, tip)


@lru_cache(maxsize=4096)
def paragraph(
    text: str,
    size: float,
    limit: float = 1e6,
    colour: str = INK,
    *,
    bold: bool = False,
    struck: bool = False,
    indent: float = 0.0,
) -> Block:
    """Wrapped text; `indent` moves every line but the first."""
    shapes: list[Shape] = []
    lines = wrap(text, limit, size, bold)
    width = 0.0
    for number, line in enumerate(lines):
        baseline = (number * LEADING + 0.9) * size
        label = Label(indent if number else 0.0, baseline, line, size, colour, bold)
        shapes.append(label)
        right = label.x + label.width
        width = max(width, right)
        if struck:
            middle = baseline - 0.3 * size
            shapes.append(Line(((label.x, middle), (right, middle)), Pen(colour, 0.5)))
    return Block(width, len(lines) * LEADING * size, tuple(shapes))


def column(blocks: Iterable[Block], gap: float = 0.0) -> Block:
    """Blocks one under another, flush left."""
    shapes, width, y = [], 0.0, 0.0
    for block in blocks:
        if block.height:
            shapes.append(block.at(0, y))
            width, y = max(width, block.width), y + block.height + gap
    return Block(width, max(y - gap, 0), tuple(shapes))


def row(blocks: Iterable[Block], gap: float = 0.0, align: float = 0.5) -> Block:
    """Blocks side by side; `align` is 0 for their tops and 0.5 for their middles."""
    given = [block for block in blocks if block.width]
    height = max((block.height for block in given), default=0.0)
    shapes, x = [], 0.0
    for block in given:
        shapes.append(block.at(x, (height - block.height) * align))
        x += block.width + gap
    return Block(max(x - gap, 0), height, tuple(shapes))


def flow(blocks: Iterable[Block], limit: float, gap: float) -> Block:
    """Blocks in as many rows as `limit` needs."""
    rows: list[list[Block]] = [[]]
    for block in blocks:
        if rows[-1] and row([*rows[-1], block], gap).width > limit:
            rows.append([])
        rows[-1].append(block)
    return column((row(each, gap) for each in rows), 4)


def padded(block: Block, across: float, down: float) -> Block:
    """The block with room around it."""
    return Block(block.width + 2 * across, block.height + 2 * down, (block.at(across, down),))


def flatten(
    shapes: Iterable[Shape], x: float = 0.0, y: float = 0.0
) -> Iterator[tuple[Box | Label | Line, float, float]]:
    """Every plain shape in painting order, with the offset that its groups give it."""
    for shape in shapes:
        if isinstance(shape, Group):
            yield from flatten(shape.shapes, x + shape.x, y + shape.y)
        else:
            yield shape, x, y
