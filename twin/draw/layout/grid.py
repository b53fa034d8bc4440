"""Put a table on an A4 sheet."""

from collections.abc import Sequence

from twin.draw.canvas.blocks import Block, column, padded, run_in
from twin.draw.canvas.colours import BORDER, FOREGROUND, MUTED
from twin.draw.canvas.shapes import Box, Polyline, Shape, Stroke
from twin.draw.diagram import style
from twin.draw.diagram.model import Grid, GridCell, Highlight
from twin.draw.layout.sheet import A4, Sheet, title_block

_SIZE = 9.0
_PAD = 3.0


def compose_grid(grid: Grid) -> Sheet:
    """The table upright or on its side, whichever prints larger."""
    sheets = []
    for width, height in A4:
        note = run_in([(grid.note, MUTED, False)], _SIZE, width - 4)
        top = title_block(grid.title, grid.subtitle, width - 4)
        picture = padded(column([top, _table(grid, width - 4), note], 6), 2, 2)
        sheets.append(Sheet(picture, min(1.0, width / picture.width, height / picture.height)))
    return max(sheets, key=lambda sheet: round(sheet.scale, 3))


def _text(cell: GridCell, limit: float) -> Block:
    is_marked = cell.highlight is Highlight.MISSED
    colour = cell.highlight.colour if is_marked else MUTED if cell.highlight else FOREGROUND
    first = run_in([(cell.text, colour, cell.is_heading or is_marked)], _SIZE, limit)
    second = run_in([(cell.detail, FOREGROUND, False)], _SIZE, limit)
    return padded(column([first, second]), _PAD, 1.5)


def _widths(rows: Sequence[Sequence[GridCell]], width: float) -> list[float]:
    """Each column as wide as its text, with the widest narrowed until all fit."""
    wanted = [
        max(_text(cell, 1e6).width for cell in cells) + 1 for cells in zip(*rows, strict=True)
    ]
    cap = max(wanted)
    while sum(min(each, cap) for each in wanted) > width and cap > 8 * _SIZE:
        cap -= 0.5
    widths = [min(each, cap) for each in wanted]
    spare = max(width - sum(widths), 0) / len(widths)
    return [each + spare for each in widths]


def _table(grid: Grid, width: float) -> Block:
    rows = [[GridCell(text, is_heading=True) for text in grid.headings], *grid.rows]
    columns = _widths([cells for cells in rows if len(cells) == len(grid.headings)], width)
    shapes: list[Shape] = []
    y = reach = 0.0
    for number, cells in enumerate(rows):
        widths = [*columns[: len(cells) - 1], sum(columns[len(cells) - 1 :])]
        texts = [_text(c, room - 2 * _PAD) for c, room in zip(cells, widths, strict=True)]
        # A row with no heading belongs to the one above, whose heading runs on into it.
        if cells[0].text:
            reach = y + texts[0].height
            rule = Stroke(FOREGROUND if number < 2 else BORDER, 0.6)
            shapes.append(Polyline(((0, y), (sum(widths), y)), rule))
        height = max(text.height for text in texts[1:])
        if number + 1 == len(rows) or rows[number + 1][0].text:
            height = max(height, reach - y)
        x = 0.0
        for cell, text, room in zip(cells, texts, widths, strict=True):
            fill = style.KIND_FILL.get(cell.kind or "")
            outline = (
                Stroke(cell.highlight.colour, 1.2) if cell.highlight is Highlight.MISSED else None
            )
            if fill or outline:
                shapes.append(Box(x + 0.5, y + 0.6, room - 1, height - 1.2, fill, outline))
            shapes.append(text.at(x, y))
            x += room
        y += height
    shapes.append(Polyline(((0, y), (sum(columns), y)), Stroke(FOREGROUND, 0.6)))
    return Block(sum(columns), y, tuple(shapes))
