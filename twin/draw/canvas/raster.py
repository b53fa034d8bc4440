"""PNG and PDF. A system Graphviz only paints the placed shapes, so all formats share a layout."""

import shutil
from collections.abc import Iterable

import graphviz  # type: ignore[import-untyped]

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.shapes import Box, Point, Stroke, TextLabel, flatten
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
    if shutil.which("dot") is None:
        raise InputError(f"{kind.upper()} needs Graphviz, which was not found", hint=_INSTALL)
    dot = _as_dot(picture, *((scale, 72) if kind == "pdf" else (1.0, _DOTS_PER_INCH)))
    try:
        content, stderr = bytes(dot.pipe(format=kind, neato_no_op=2, quiet=True)), b""
    except graphviz.CalledProcessError as error:
        content, stderr = b"", error.stderr
    if not content:
        reason = one_line(stderr.decode(errors="replace"))[:300]
        raise InputError(f"Graphviz could not write the {kind.upper()}: {reason}", hint=_INSTALL)
    return content


def _as_dot(picture: Block, scale: float, dots_per_inch: int) -> graphviz.Graph:
    """Shapes become xdot background operations. Text would crash Graphviz 2.43 there."""
    width, height = picture.width / 72, picture.height / 72
    dot = graphviz.Graph(engine="neato")
    dot.attr(pad="0", margin="0", notranslate="true", dpi=str(dots_per_inch))
    dot.attr("node", shape="plaintext", margin="0", fixedsize="true")
    centre = f"{_ZOOM * picture.width / 2:.2f},{_ZOOM * picture.height / 2:.2f}"
    dot.node("sheet", "", pos=centre, width=f"{_ZOOM * width:.3f}", height=f"{_ZOOM * height:.3f}")
    operations = []
    for number, (shape, x, y) in enumerate(flatten(picture.shapes)):
        flipped_y = picture.height - y
        if isinstance(shape, TextLabel):
            dot.node(f"n{number}", **_text_attributes(shape, x, flipped_y))
            continue
        if isinstance(shape, Box):
            code, points = "b" if shape.fill else "B", _outline(shape)
        else:
            code, points = "P" if shape.fill else "B" if shape.curved else "L", [*shape.points]
        operations.append(
            f"{_style_operations(shape.fill, shape.stroke)} {code} {_points(points, x, flipped_y)} "
        )
    # Old versions read at most 16 kB of a string between line continuations.
    background = "\\\n".join(operations)
    dot.attr(size=f"{width * scale:.3f},{height * scale:.3f}", _background=background)
    return dot


def _text_attributes(label: TextLabel, x: float, flipped_y: float) -> dict[str, str]:
    # Graphviz expands entities in plain labels too, and `escape` leaves those alone.
    text = graphviz.escape(one_line(label.text).replace("&", "&amp;"))
    centre_x, centre_y = x + label.x + label.width / 2, flipped_y - label.y + 0.28 * label.size
    return {
        "label": graphviz.nohtml(rf"{text}\l"),
        "pos": f"{_ZOOM * centre_x:.1f},{_ZOOM * centre_y:.1f}",
        "width": f"{_ZOOM * label.width / 72:.3f}",
        "height": "0.1",
        "fontname": "Arial Bold" if label.bold else "Arial",
        "fontsize": f"{0.98 * _ZOOM * label.size:.2f}",
        "fontcolor": label.colour,
    }


def _points(points: Iterable[Point], x: float, flipped_y: float) -> str:
    pairs = [f"{_ZOOM * (x + dx):.1f} {_ZOOM * (flipped_y - dy):.1f}" for dx, dy in points]
    return f"{len(pairs)} {' '.join(pairs)}"


def _string(text: str) -> str:
    return f"{len(text.encode())} -{text}"


def _style_operations(fill: str | None, stroke: Stroke | None) -> str:
    stroke = stroke or Stroke("#ffffff00", 0)
    styles = ("dashed" if stroke.dashed else "solid", f"setlinewidth({_ZOOM * stroke.width})")
    style = " ".join(f"S {_string(each)}" for each in styles) + f" c {_string(stroke.colour)}"
    return f"{style} C {_string(fill)}" if fill else style


def _outline(box: Box) -> list[Point]:
    """A rounded rectangle as one closed run of Béziers."""
    left, top, right, bottom = box.x, box.y, box.x + box.width, box.y + box.height
    corners = [(right, top, 1, 0), (right, bottom, 0, 1), (left, bottom, -1, 0), (left, top, 0, -1)]
    radius, handle = box.radius, box.radius * 0.45
    points = [(left + radius, top)]
    for x, y, dx, dy in corners:
        start = (x - dx * radius, y - dy * radius)
        points += [points[-1], start, start]
        points += [(x - dx * handle, y - dy * handle), (x - dy * handle, y + dx * handle)]
        points.append((x - dy * radius, y + dx * radius))
    return points
