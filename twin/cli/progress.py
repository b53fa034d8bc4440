"""Progress on standard error: redrawn in place on a terminal, and occasional lines in a log."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import timedelta
from typing import Any

import click


@contextmanager
def status_line(
    describe: Callable[..., str], delay: float = 1.0, interval: float = 0.2, logged: bool = False
) -> Iterator[Callable[..., None]]:
    """Gives a function that shows what `describe` makes of its arguments.

    It shows nothing for `delay` seconds, and then at most once in `interval` seconds.
    Without a terminal it writes a line every few seconds if `logged`, and else nothing.
    """
    in_place, due, width = sys.stderr.isatty(), time.monotonic() + delay, 0

    def show(*arguments: Any) -> None:
        nonlocal due, width
        if (in_place or logged) and time.monotonic() >= due:
            due = time.monotonic() + (interval if in_place else max(interval, 3.0))
            line = describe(*arguments)
            click.echo(f"\r{line:{width}}" if in_place else line, nl=not in_place, err=True)
            width = len(line)

    try:
        yield show
    finally:
        if in_place and width:
            click.echo(f"\r{' ' * width}\r", nl=False, err=True)


def job_status(job: str) -> AbstractContextManager[Callable[..., None]]:
    """Gives a `progress(share)` for a slow job. Without a share, it shows the time taken."""
    began = time.monotonic()

    def describe(share: float | None = None) -> str:
        done = f"{time.monotonic() - began:.0f} s" if share is None else f"{share:.0%}"
        return f"{job}: {done}"

    return status_line(describe, logged=True)


def time_left(began: float, share: float) -> str:
    """An estimate for a job that began at that `time.monotonic`, and has done that share."""
    seconds = (time.monotonic() - began) * (1 - share) / share if share else math.inf
    return f"{timedelta(seconds=round(seconds))} left" if seconds < 1e12 else "no end in sight"


def simulation_status(end_ns: int) -> AbstractContextManager[Callable[..., None]]:
    """Gives a `progress(now_ns)` for a run that may be long."""
    began = time.monotonic()

    def describe(now_ns: int) -> str:
        return f"simulated {now_ns / end_ns:.1%}, {time_left(began, now_ns / end_ns)}"

    return status_line(describe, delay=1.0 if sys.stderr.isatty() else 3.0, logged=True)


@contextmanager
def progress_bar(log: Callable[[int, int, str], None]) -> Iterator[Callable[[int, int, str], None]]:
    """Gives a `progress(done, total, text)` that draws a bar, or `log` if there is no terminal."""
    if not sys.stderr.isatty():
        yield log
        return
    from rich import progress as bars
    from rich.console import Console

    label = bars.TextColumn("{task.description}", markup=False)
    columns = (bars.BarColumn(), bars.MofNCompleteColumn(), label)
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, n, text: bar.update(task, completed=done, total=n, description=text)


@contextmanager
def pool_progress(noun: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a `progress(done, total)` that estimates the time left.

    The estimate counts from the first new result, since starting the workers takes long.
    """
    resumed: int | None = None
    first: tuple[float, int] | None = None

    def update(done: int, total: int) -> None:
        nonlocal resumed, first
        if resumed is None:
            resumed = done
            if done:
                click.echo(f"resuming: {done:,} of {total:,} {noun} are done", err=True)
        if first is None and done > resumed:
            first = time.monotonic(), done
        left = "starting"
        if first and done > first[1]:
            left = time_left(first[0], (done - first[1]) / (total - first[1]))
        if done < total or sys.stderr.isatty():
            show(done, total, f"{noun}, {left}")

    with (
        status_line("{:,} of {:,} {}".format, delay=0, interval=5.0, logged=True) as log,
        progress_bar(log) as show,
    ):
        yield update
