"""Tables of text: in aligned columns, wrapped to fit the terminal, or as Markdown."""

import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence

_PIPE_WIDTH = 170
_NARROW_WIDTH = 130


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """A line for each row, with two spaces between columns. An empty column is left out.

    `right` holds the indices of the columns to align right.
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    columns = [(n, str.rjust if n in right else str.ljust, w) for n, w in enumerate(widths) if w]
    return ["  ".join(pad(row[n], width) for n, pad, width in columns).rstrip() for row in rows]


def definition_list(rows: Sequence[Sequence[str]]) -> str:
    """Indented columns, with the last wrapped beside the rest, or below them if they are wide."""
    width = max(shutil.get_terminal_size((120, 24)).columns - 1, 60)
    # A marker in place of the last column keeps the padding before it.
    heads = [f"  {line[:-1]}" for line in aligned([[*row[:-1], "|"] for row in rows])]
    lines = []
    for head, (*_, text) in zip(heads, rows, strict=True):
        if len(head) > width / 2:
            lines.append(head.rstrip())
            head = " " * 6
        wrapped = textwrap.fill(text, width, initial_indent=head, subsequent_indent=" " * len(head))
        lines.append(wrapped or head.rstrip())
    return "\n".join(lines)


def terminal_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], optional: Collection[str] = ()
) -> str:
    """A table whose cells wrap to fit standard output.

    A narrow terminal goes without the columns whose headings are in `optional`.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    console = Console(markup=False, highlight=False, emoji=False, width=width, color_system=None)
    wide = console.width >= _NARROW_WIDTH
    kept = [n for n, heading in enumerate(headings) if wide or heading not in optional]
    columns = [Column(headings[n], overflow="fold") for n in kept]
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for row in rows:
        table.add_row(*(row[n] for n in kept))
    with console.capture() as captured:
        console.print(table)
    return "\n".join(line.rstrip() for line in captured.get().splitlines())


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table, with no final newline. Cells are Markdown, so the caller escapes them."""
    rule = ["---"] * len(headings)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *rows))
