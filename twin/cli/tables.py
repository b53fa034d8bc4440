"""Tables of text that wrap to fit the terminal."""

import sys
from collections.abc import Collection, Iterable, Sequence

import click

_PIPE_WIDTH = 170
_NARROW = 130


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], dispensable: Collection[str] = ()
) -> None:
    """Print a table. A narrow terminal goes without the `dispensable` columns."""
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    console = Console(markup=False, highlight=False, emoji=False, width=width, color_system=None)
    kept = [n for n, h in enumerate(headings) if console.width >= _NARROW or h not in dispensable]
    columns = [Column(headings[n], overflow="fold") for n in kept]
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for row in rows:
        table.add_row(*(row[n] for n in kept))
    with console.capture() as captured:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))
