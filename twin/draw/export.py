"""Write a diagram in the format that a file's extension asks for."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

from twin.draw.canvas.raster import paint
from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import notations
from twin.draw.diagram.markdown import diagram_markdown, grid_markdown
from twin.draw.diagram.model import Diagram, Grid
from twin.draw.layout.grid import compose_grid
from twin.draw.layout.sheet import compose
from twin.errors import InputError, Location
from twin.files import atomic_write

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


def export(diagram: Diagram, kind: str, *, on_a4: bool = False) -> bytes:
    """The content of the diagram's file. A flowchart's SVG, or any `on_a4`, is sized to print."""
    if kind in _WRITERS:
        return _WRITERS[kind](diagram).encode()
    sheet = compose(diagram)
    if kind == "svg":
        scale = sheet.scale if on_a4 or diagram.is_flowchart else 1
        return to_svg(sheet.picture, diagram.title, scale, outlined=True).encode()
    return paint(sheet.picture, kind, sheet.scale)


def export_grid(grid: Grid, kind: str) -> bytes:
    """The content of a table's file, as svg, png, pdf or md."""
    if kind == "md":
        return grid_markdown(grid).encode()
    sheet = compose_grid(grid)
    if kind == "svg":
        return to_svg(sheet.picture, grid.title, sheet.scale, outlined=True).encode()
    return paint(sheet.picture, kind, sheet.scale)


def write_pages(pages: Sequence[Diagram], path: Path, kind: str) -> list[Path]:
    """Write one PDF of all the pages, or for another format NAME-1, NAME-2 and so on."""
    contents = [export(page, kind, on_a4=True) for page in pages]
    files = {path.with_stem(f"{path.stem}-{n}"): each for n, each in enumerate(contents, 1)}
    if kind == "pdf":
        from pypdf import PdfWriter

        book, buffer = PdfWriter(), BytesIO()
        for content in contents:
            book.append(BytesIO(content))
        book.write(buffer)
        files = {path: buffer.getvalue()}
    for name, content in files.items():
        with atomic_write(name, binary=True) as file:
            file.write(content)
    return list(files)
