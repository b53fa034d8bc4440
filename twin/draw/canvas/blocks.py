"""Box layout: blocks of known size, set in rows and columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from twin.draw.canvas.colours import FOREGROUND
from twin.draw.canvas.shapes import Group, Polyline, Shape, Stroke, TextLabel
from twin.draw.canvas.text import one_line, plain, width_of, wrap

_LEADING = 1.15


@dataclass(frozen=True)
class Block:
    """Shapes with a known size, and their top left corner at the origin."""

    width: float
    height: float
    shapes: tuple[Shape, ...] = ()

    def at(self, x: float, y: float, key: str = "", tooltip: str = "") -> Group:
        """The block, placed."""
        return Group(self.shapes, x, y, key, tooltip)


@lru_cache(maxsize=4096)
def paragraph(
    text: str,
    size: float,
    limit: float = 1e6,
    colour: str = FOREGROUND,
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
        baseline = (number * _LEADING + 0.9) * size
        label = TextLabel(indent if number else 0.0, baseline, line, size, colour, bold)
        shapes.append(label)
        right = label.x + label.width
        width = max(width, right)
        if struck:
            middle = baseline - 0.3 * size
            shapes.append(Polyline(((label.x, middle), (right, middle)), Stroke(colour, 0.5)))
    return Block(width, len(lines) * _LEADING * size, tuple(shapes))


def run_in(pieces: Iterable[tuple[str, str, bool]], size: float, limit: float) -> Block:
    """A wrapped paragraph of pieces, each a text, its colour and whether it is bold."""
    labels: list[TextLabel] = []
    x, y = 0.0, 0.9 * size
    for text, colour, bold in pieces:
        continues = False
        for word in _words(text, limit, size, bold):
            if x and x + width_of(word, size, bold) > limit:
                x, y, continues = 0.0, y + _LEADING * size, False
            if continues:
                labels[-1] = replace(labels[-1], text=f"{labels[-1].text} {word}")
            else:
                labels.append(TextLabel(x, y, word, size, colour, bold))
            x, continues = labels[-1].x + labels[-1].width + width_of(" ", size), True
    width = max((label.x + label.width for label in labels), default=0.0)
    return Block(width, y + (_LEADING - 0.9) * size if labels else 0.0, tuple(labels))


def _words(text: str, limit: float, size: float, bold: bool) -> Iterator[str]:
    """The pieces between which a line may break. A non-breaking space gives way to `limit`."""
    for word in one_line(text).split(" "):
        fits = width_of(word, size, bold) <= limit
        yield from wrap(word if fits else plain(word), limit, size, bold)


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


def padded(block: Block, pad_x: float, pad_y: float) -> Block:
    """The block with a margin on each side."""
    return Block(block.width + 2 * pad_x, block.height + 2 * pad_y, (block.at(pad_x, pad_y),))
