"""Differences and diagrams as Markdown, for a pull request or a git host."""

import re
from collections import Counter

from twin.draw.canvas.text import plain
from twin.draw.diagram.diff import ChartDiff
from twin.draw.diagram.model import Diagram, Grid, GridCell, Highlight
from twin.draw.diagram.notations import to_mermaid
from twin.writers.tables import markdown_table


def escaped(text: str) -> str:
    """Text that stays text in Markdown."""
    return re.sub(r"([\\`*\[\]<>|&#~$!]|(?<!\w)_|_(?!\w))", r"\\\1", plain(text))


def diagram_markdown(diagram: Diagram) -> str:
    """A Mermaid block with its title and notes."""
    parts = [
        f"### {escaped(diagram.title)}",
        escaped(diagram.subtitle),
        f"```mermaid\n{to_mermaid(diagram)}```",
    ]
    for note in diagram.notes:
        parts += [f"{note.heading}:", "\n".join(f"- {escaped(str(row))}" for row in note.rows)]
    return "\n\n".join(parts) + "\n"


def grid_markdown(grid: Grid) -> str:
    """A table with its title and note."""

    def text(cell: GridCell) -> str:
        is_bold = cell.text and (cell.is_heading or cell.highlight is Highlight.MISSED)
        first = f"**{escaped(cell.text)}**" if is_bold else escaped(cell.text)
        return ": ".join(filter(None, (first, escaped(cell.detail))))

    table = markdown_table([*map(escaped, grid.headings)], ([*map(text, r)] for r in grid.rows))
    parts = [f"### {escaped(grid.title)}", escaped(grid.subtitle), table, escaped(grid.note)]
    return "\n\n".join(parts) + "\n"


def diff_markdown(comparison: ChartDiff) -> str:
    """A count, and a `diff` block that a git host colours and a terminal can show as it is."""
    heading = f"### {escaped(comparison.title)}\n\n"
    if not comparison.differences:
        return f"{heading}No differences.\n"
    counts = Counter(each.highlight for each in comparison.differences)
    kinds = (Highlight.ADDED, Highlight.REMOVED, Highlight.CHANGED)
    summary = ", ".join(f"{counts[kind]} {kind.label}" for kind in kinds)
    sections: dict[str, list[str]] = {}
    for each in comparison.differences:
        lines = sections.setdefault(each.section, [])
        if each.highlight is not Highlight.ADDED:
            lines.append(_line("-", each.name, each.before))
        if each.highlight is not Highlight.REMOVED:
            lines.append(_line("+", each.name, each.after))
    body = "\n".join(f"@@ {section} @@\n" + "\n".join(lines) for section, lines in sections.items())
    note = " Parameters read min / typ / max." if "parameter" in sections else ""
    return f"{heading}{summary}.{note}\n\n```diff\n{body}\n```\n"


def _line(sign: str, name: str, text: str) -> str:
    return plain(f"{sign} {name}{': ' if text else ''}{text}")
