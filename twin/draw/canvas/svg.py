"""Write a picture as SVG. Text is escaped, and fills the room that it was given in any font."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import accumulate

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.colours import WHITE
from twin.draw.canvas.glyphs import UNITS_PER_EM, Glyph, glyphs_of
from twin.draw.canvas.shapes import Box, Group, Polyline, Shape, Stroke, TextLabel
from twin.draw.canvas.text import FONT, plain, width_of

_LETTER_HEIGHT = 0.96  # makes DejaVu's letters about as tall as Arial's, for which we measure


def to_svg(picture: Block, title: str, scale: float = 1.0, *, outlined: bool = False) -> str:
    """An SVG element that serves as a file too; `scale` sets its size on paper.

    Only browsers fit text to a length or load an embedded font. So a file should be `outlined`:
    its letters are then shapes, under unseen text that can be searched and copied.
    """
    width, height = _number(picture.width), _number(picture.height)
    used: set[Glyph] | None = set() if outlined else None
    elements = list(_elements(picture.shapes, 0.0, 0.0, used))
    letters = [f'<path id="{glyph.name}" d="{glyph.path}"/>' for glyph in sorted(used or ())]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_number(picture.width * scale)}pt"'
            f' height="{_number(picture.height * scale)}pt" viewBox="0 0 {width} {height}"'
            + (' xmlns:xlink="http://www.w3.org/1999/xlink"' if outlined else "")
            + f' font-family="{FONT}" aria-label="{escape(plain(title))}">',
            f'<rect width="{width}" height="{height}" fill="{WHITE}"/>',
            *(["<defs>", *letters, "</defs>"] if letters else []),
            *elements,
            "</svg>\n",
        ]
    )


def _elements(
    shapes: Iterable[Shape], x: float, y: float, used: set[Glyph] | None
) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Group(key=""):
                yield from _elements(shape.shapes, x + shape.x, y + shape.y, used)
            case Group():
                tooltip = f"<title>{escape(plain(shape.tooltip))}</title>" if shape.tooltip else ""
                yield f'<g data-key="{escape(plain(shape.key))}">{tooltip}'
                yield from _elements(shape.shapes, x + shape.x, y + shape.y, used)
                yield "</g>"
            case Box():
                corner = f' rx="{_number(shape.radius)}"' if shape.radius else ""
                yield (
                    f'<rect x="{_number(x + shape.x)}" y="{_number(y + shape.y)}"'
                    f' width="{_number(shape.width)}" height="{_number(shape.height)}"'
                    f"{corner}{_paint(shape.fill, shape.stroke)}/>"
                )
            case TextLabel():
                yield from _text(shape, x + shape.x, y + shape.y, used)
            case Polyline():
                first, *rest = (f"{_number(x + a)},{_number(y + b)}" for a, b in shape.points)
                path = f"M{first}{'C' if shape.curved else 'L'}{' '.join(rest)}"
                close = "Z" if shape.fill else ""
                yield f'<path d="{path}{close}"{_paint(shape.fill, shape.stroke)}/>'


def _text(label: TextLabel, x: float, y: float, used: set[Glyph] | None) -> Iterator[str]:
    """The label, and its outlines too if there is a set in which to note the glyphs `used`."""
    text = plain(label.text)
    width = width_of(text, label.size, label.bold)
    style = ' font-weight="bold"' if label.bold else ""
    if used is not None and width and (glyphs := glyphs_of(text, label.bold)):
        *starts, end = accumulate((glyph.advance for glyph in glyphs), initial=0.0)
        inked = [(glyph, at) for glyph, at in zip(glyphs, starts, strict=True) if glyph.path]
        used.update(glyph for glyph, _ in inked)
        upright = _LETTER_HEIGHT * label.size / UNITS_PER_EM
        across = min(width / (end or 1), upright)
        yield (
            f'<g transform="matrix({across:.5f} 0 0 {-upright:.5f} {_number(x)} {_number(y)})"'
            f' fill="{label.colour}">'
            + "".join(f'<use xlink:href="#{glyph.name}" x="{at:.0f}"/>' for glyph, at in inked)
            + "</g>"
        )
        style += ' fill-opacity=".004"'  # at 0, a browser leaves it out of a printed PDF
    yield (
        f'<text x="{_number(x)}" y="{_number(y)}" font-size="{_number(label.size)}"'
        f' fill="{label.colour}"{style} textLength="{_number(width)}"'
        f' lengthAdjust="spacingAndGlyphs">{escape(text)}</text>'
    )


def _paint(fill: str | None, stroke: Stroke | None) -> str:
    paint = f' fill="{fill or "none"}"'
    if stroke:
        paint += f' stroke="{stroke.colour}" stroke-width="{_number(stroke.width)}"'
        paint += ' stroke-dasharray="5 2.5"' if stroke.dashed else ""
    return paint


def _number(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}".removesuffix(".0")
