"""Write a diagram in the format that a file's extension asks for."""

from pathlib import Path

from twin.draw.canvas.raster import paint
from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import notations
from twin.draw.diagram.markdown import diagram_markdown
from twin.draw.diagram.model import Diagram
from twin.draw.layout.sheet import compose
from twin.errors import InputError, Location

_WRITERS = {
    "dot": notations.to_dot,
    "mmd": notations.to_mermaid,
    "puml": notations.to_plantuml,
    "md": diagram_markdown,
}
_SYNONYMS = {"gv": "dot", "mermaid": "mmd", "plantuml": "puml", "pu": "puml", "txt": "md"}
FORMATS = ("svg", "png", "pdf", *_WRITERS)


def format_of(path: Path) -> str:
    """The format that a file's extension names."""
    extension = path.suffix.lower().lstrip(".")
    kind = _SYNONYMS.get(extension, extension)
    if kind not in FORMATS:
        hint = f"end the name in .{', .'.join(FORMATS)}; `twin review` writes HTML"
        raise InputError("the name does not say which format to write", Location(str(path)), hint)
    return kind


def export(diagram: Diagram, kind: str) -> bytes:
    """The content of the diagram's file."""
    if kind in _WRITERS:
        return _WRITERS[kind](diagram).encode()
    sheet = compose(diagram)
    if kind == "svg":
        return to_svg(sheet.picture, diagram.title).encode()
    return paint(sheet.picture, kind, sheet.scale)
