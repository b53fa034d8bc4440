"""What the commands print alike: warnings and progress, on standard error."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import click


def print_warnings(warnings: Iterable[object]) -> None:
    for warning in warnings:
        click.echo(f"warning: {warning}", err=True)


@contextmanager
def progress_bar(prefix: str = "") -> Iterator[Callable[[int, int, str], None]]:
    """A bar for a terminal, and the function `(done, total, text)` that updates it."""
    from rich import progress as bars
    from rich.console import Console

    label = bars.TextColumn(prefix + "{task.description}", markup=False)
    columns = (bars.BarColumn(), bars.MofNCompleteColumn(), label)
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, n, text: bar.update(task, completed=done, total=n, description=text)
