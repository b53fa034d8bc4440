"""The options and the progress display of the commands that make many runs."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

import click

_LOG_SECONDS = 5.0


def pool_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --jobs, --scheduler and --journal."""
    journal = "Keep results in F, and skip those that it has.  [default: in the cache, until done]"
    for option in (
        click.option(
            "--journal", "journal_path", type=click.Path(dir_okay=False), metavar="F", help=journal
        ),
        click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
        click.option(
            "--jobs",
            "-j",
            type=click.IntRange(1, 1024),
            metavar="N",
            help="Worker processes.  [default: one a core]",
        ),
    ):
        command = option(command)
    return command


class _TimeEstimate:
    """Estimates the time left from the runs made so far, not counting those resumed."""

    def __init__(self, noun: str) -> None:
        self._noun, self._start = noun, time.monotonic()
        self._resumed: int | None = None

    def time_left(self, done: int, total: int) -> str:
        if self._resumed is None:
            self._resumed = done
            if done:
                click.echo(f"resuming: {done:,} of {total:,} {self._noun} are done", err=True)
        if done == self._resumed:
            return "starting"
        seconds_per_run = (time.monotonic() - self._start) / (done - self._resumed)
        return f"{timedelta(seconds=round(seconds_per_run * (total - done)))} left"


@contextmanager
def showing_progress(noun: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a `progress(done, total)` that draws a bar, or logs a line every few seconds."""
    estimate = _TimeEstimate(noun)
    if not sys.stderr.isatty():
        logged = -_LOG_SECONDS

        def log(done: int, total: int) -> None:
            nonlocal logged
            left = estimate.time_left(done, total)
            if done < total and time.monotonic() - logged >= _LOG_SECONDS:
                logged = time.monotonic()
                click.echo(f"{done:,} of {total:,} {noun}, {left}", err=True)

        yield log
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.BarColumn(), bars.MofNCompleteColumn(), f"{noun}, {{task.description}}")
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, description=estimate.time_left(done, total)
        )
