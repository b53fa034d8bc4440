"""Tables of text that wrap to fit the terminal."""

from collections.abc import Collection, Iterable, Sequence

import click

from twin.writers.tables import terminal_table


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], dispensable: Collection[str] = ()
) -> None:
    """Print a table. A narrow terminal goes without the `dispensable` columns."""
    click.echo(terminal_table(headings, rows, dispensable))
