"""Write a picture as SVG. Text is escaped; no id is used, so pictures can share a page."""

from collections.abc import Iterable, Iterator
from html import escape

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.colours import WHITE
from twin.draw.canvas.shapes import Box, Group, Polyline, Shape, Stroke, TextLabel
from twin.draw.canvas.text import FONT, plain


def to_svg(picture: Block, title: str, scale: float = 1.0) -> str:
    """An SVG element that serves as a file too; `scale` sets its size on paper."""
    width, height = _number(picture.width), _number(picture.height)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_number(picture.width * scale)}pt"'
            f' height="{_number(picture.height * scale)}pt" viewBox="0 0 {width} {height}"'
            f' font-family="{FONT}" aria-label="{escape(plain(title))}">',
            f'<rect width="{width}" height="{height}" fill="{WHITE}"/>',
            *_elements(picture.shapes, 0.0, 0.0),
            "</svg>\n",
        ]
    )


def _elements(shapes: Iterable[Shape], x: float, y: float) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Group(key=""):
                yield from _elements(shape.shapes, x + shape.x, y + shape.y)
            case Group():
                tooltip = f"<title>{escape(plain(shape.tooltip))}</title>" if shape.tooltip else ""
                yield f'<g data-key="{escape(plain(shape.key))}">{tooltip}'
                yield from _elements(shape.shapes, x + shape.x, y + shape.y)
                yield "</g>"
            case Box():
                corner = f' rx="{_number(shape.radius)}"' if shape.radius else ""
                yield (
                    f'<rect x="{_number(x + shape.x)}" y="{_number(y + shape.y)}"'
                    f' width="{_number(shape.width)}" height="{_number(shape.height)}"'
                    f"{corner}{_paint(shape.fill, shape.stroke)}/>"
                )
            case TextLabel():
                weight = ' font-weight="bold"' if shape.bold else ""
                yield (
                    f'<text x="{_number(x + shape.x)}" y="{_number(y + shape.y)}"'
                    f' font-size="{_number(shape.size)}" fill="{shape.colour}"{weight}>'
                    f"{escape(plain(shape.text))}</text>"
                )
            case Polyline():
                first, *rest = (f"{_number(x + a)},{_number(y + b)}" for a, b in shape.points)
                path = f"M{first}{'C' if shape.curved else 'L'}{' '.join(rest)}"
                close = "Z" if shape.fill else ""
                yield f'<path d="{path}{close}"{_paint(shape.fill, shape.stroke)}/>'


def _paint(fill: str | None, stroke: Stroke | None) -> str:
    paint = f' fill="{fill or "none"}"'
    if stroke:
        paint += f' stroke="{stroke.colour}" stroke-width="{_number(stroke.width)}"'
        paint += ' stroke-dasharray="5 2.5"' if stroke.dashed else ""
    return paint


def _number(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}".removesuffix(".0")
