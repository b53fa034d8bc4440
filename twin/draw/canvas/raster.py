"""PNG and PDF: a system Graphviz paints the finished picture, so every format has one layout."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterable

from twin.draw.canvas.scene import Block, Box, Label, Line, Pen, Point, flatten
from twin.draw.canvas.text import one_line
from twin.errors import InputError

_DOTS_PER_INCH = 200
_ZOOM = 2  # Graphviz rounds letter widths to whole pixels; drawn larger, text keeps its spacing
_INSTALL = (
    "write an .svg, which needs nothing more, or install Graphviz and put its `dot` on PATH:"
    " `winget install graphviz` (Windows), `brew install graphviz` (macOS),"
    " `apt install graphviz` (Debian, Ubuntu)"
)


def paint(picture: Block, kind: str, scale: float = 1.0) -> bytes:
    """The picture as `png` or `pdf`; `scale` sets a PDF's size on paper."""
    program = shutil.which("dot")
    if program is None:
        raise InputError(f"{kind.upper()} needs Graphviz, which was not found", hint=_INSTALL)
    source = _source(picture, *((scale, 72) if kind == "pdf" else (1.0, _DOTS_PER_INCH)))
    command = [program, "-Kneato", "-n2", f"-T{kind}"]
    done = subprocess.run(command, input=source.encode(), capture_output=True, check=False)
    if done.returncode or not done.stdout:
        said = one_line(done.stderr.decode(errors="replace"))[:300]
        raise InputError(f"Graphviz could not write the {kind.upper()}: {said}", hint=_INSTALL)
    return done.stdout


def _source(picture: Block, scale: float, dots_per_inch: int) -> str:
    """Shapes go in the background. Text goes in pinned nodes, as it crashes Graphviz 2.43 there."""
    drawing, nodes = [], list[str]()
    for shape, x, y in flatten(picture.shapes):
        up = picture.height - y
        match shape:
            case Label():
                nodes.append(f"n{len(nodes)} [{_label(shape, x, up)}]")
            case Box():
                outline = _points(_outline(shape), x, up)
                drawing.append(
                    f"{_paint(shape.fill, shape.pen)} {'b' if shape.fill else 'B'} {outline}"
                )
            case Line():
                kind = "P" if shape.fill else "B" if shape.curved else "L"
                drawing.append(
                    f"{_paint(shape.fill, shape.pen)} {kind} {_points(shape.points, x, up)}"
                )
    # Old versions cannot read a string of more than 16 kB in one piece.
    background = ' " +\n"'.join(drawing)
    width, height = picture.width / 72, picture.height / 72
    middle = f"{_ZOOM * picture.width / 2:.2f},{_ZOOM * picture.height / 2:.2f}"
    return "\n".join(
        [
            f"graph {{ pad=0; margin=0; notranslate=true; dpi={dots_per_inch}",
            f'size="{width * scale:.3f},{height * scale:.3f}"; _background="{background} "',
            "node [shape=plaintext margin=0 fixedsize=true]",
            f'sheet [label="" pos="{middle}"'
            f" width={_ZOOM * width:.3f} height={_ZOOM * height:.3f}]",
            *nodes,
            "}",
        ]
    )


def _label(label: Label, x: float, up: float) -> str:
    text = one_line(label.text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    across, height = x + label.x + label.width / 2, up - label.y + 0.28 * label.size
    middle = f"{_ZOOM * across:.1f},{_ZOOM * height:.1f}"
    return (
        f'label="{text}\\l" pos="{middle}" width={_ZOOM * label.width / 72:.3f} height=0.1'
        f' fontname="Arial{" Bold" if label.bold else ""}" fontsize={0.98 * _ZOOM * label.size:.2f}'
        f' fontcolor="{label.colour}"'
    )


def _points(points: Iterable[Point], x: float, up: float) -> str:
    pairs = [f"{_ZOOM * (x + across):.1f} {_ZOOM * (up - down):.1f}" for across, down in points]
    return f"{len(pairs)} {' '.join(pairs)}"


def _string(text: str) -> str:
    return f"{len(text.encode())} -{text}"


def _paint(fill: str | None, pen: Pen | None) -> str:
    pen = pen or Pen("#ffffff00", 0)
    styles = ("dashed" if pen.dashed else "solid", f"setlinewidth({_ZOOM * pen.width})")
    paint = " ".join(f"S {_string(style)}" for style in styles) + f" c {_string(pen.colour)}"
    return f"{paint} C {_string(fill)}" if fill else paint


def _outline(box: Box) -> list[Point]:
    """A rounded rectangle as one closed run of Béziers."""
    left, top, right, bottom = box.x, box.y, box.x + box.width, box.y + box.height
    corners = [(right, top, 1, 0), (right, bottom, 0, 1), (left, bottom, -1, 0), (left, top, 0, -1)]
    radius, pull = box.radius, box.radius * 0.45
    points = [(left + radius, top)]
    for x, y, across, down in corners:
        start = (x - across * radius, y - down * radius)
        points += [points[-1], start, start]
        points += [(x - across * pull, y - down * pull), (x - down * pull, y + across * pull)]
        points.append((x - down * radius, y + across * radius))
    return points
