"""Differences and diagrams as Markdown, for a pull request or a git host."""

from __future__ import annotations

import re
from collections import Counter

from twin.draw.canvas.text import one_line
from twin.draw.diagram.diff import Comparison
from twin.draw.diagram.notations import to_mermaid
from twin.draw.diagram.view import Diagram, Mark


def escaped(text: str) -> str:
    """Text that stays text in Markdown."""
    return re.sub(r"([\\`*\[\]<>|&#~$!]|(?<!\w)_|_(?!\w))", r"\\\1", one_line(text)).replace(
        "\u00a0", " "
    )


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


def diff_markdown(comparison: Comparison) -> str:
    """A count, and a `diff` block that a git host colours and a terminal can show as it is."""
    heading = f"### {escaped(comparison.title)}\n\n"
    if not comparison.differences:
        return f"{heading}No differences.\n"
    counts = Counter(each.mark for each in comparison.differences)
    summary = ", ".join(
        f"{counts[mark]} {mark.value}" for mark in (Mark.ADDED, Mark.REMOVED, Mark.CHANGED)
    )
    sections: dict[str, list[str]] = {}
    for each in comparison.differences:
        lines = sections.setdefault(each.section, [])
        if each.mark is not Mark.ADDED:
            lines.append(_line("-", each.name, each.before))
        if each.mark is not Mark.REMOVED:
            lines.append(_line("+", each.name, each.after))
    body = "\n".join(f"@@ {section} @@\n" + "\n".join(lines) for section, lines in sections.items())
    note = " Parameters read min / typ / max." if "parameter" in sections else ""
    return f"{heading}{summary}.{note}\n\n```diff\n{body}\n```\n"


def _line(sign: str, name: str, text: str) -> str:
    return one_line(f"{sign} {name}{': ' if text else ''}{text}").replace("\u00a0", " ")
