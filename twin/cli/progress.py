"""Progress on standard error: redrawn in place on a terminal, and occasional lines in a log."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from datetime import timedelta
from typing import Any

import click

_QUIET_SECONDS = 3.0  # a shorter job leaves nothing in a log
_TICK_SECONDS = 1.0
_RECENT_SECONDS = 2.0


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

    return _quiet_status(describe)


@contextmanager
def elapsed_status(job: str) -> Iterator[Callable[[str], None]]:
    """Shows the time taken by a job that cannot tell how far it is. Gives a `progress(step)`."""
    began, doing = time.monotonic(), job

    def progress(step: str) -> None:
        nonlocal doing
        doing = f"{job}: {step}"
        show()

    with (
        _quiet_status(lambda: f"{doing}, {time.monotonic() - began:.0f} s so far") as show,
        _ticking(show),
    ):
        yield progress


def _quiet_status(describe: Callable[..., str]) -> AbstractContextManager[Callable[..., None]]:
    """A `status_line` that is logged too, unless the job turns out to be short."""
    return status_line(describe, delay=1.0 if sys.stderr.isatty() else _QUIET_SECONDS, logged=True)


@contextmanager
def _ticking(tick: Callable[[], object]) -> Iterator[None]:
    """Calls `tick` from a thread, for work that makes no calls of its own for a while."""
    ended = threading.Event()

    def keep_ticking() -> None:
        with suppress(OSError):  # a closed pipe is for the main thread to find
            while not ended.wait(_TICK_SECONDS):
                tick()

    thread = threading.Thread(target=keep_ticking, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def time_left(began: float, share: float) -> str:
    """An estimate for a job that began at that `time.monotonic`, and has done that share."""
    seconds = (time.monotonic() - began) * (1 - share) / share if share else math.inf
    return f"{timedelta(seconds=round(seconds))} left" if seconds < 1e12 else "no end in sight"


def share_status(verb: str) -> AbstractContextManager[Callable[..., None]]:
    """Gives a `progress(done, total)` for a job that may be long, such as a run in nanoseconds.

    The estimate follows the recent pace: a run may skip one stretch and crawl through the next.
    """
    shown = deque([(time.monotonic(), 0.0)])

    def describe(done: int, total: int) -> str:
        share = min(done / total, 1.0) if total else 1.0
        while len(shown) > 1 and shown[1][0] < time.monotonic() - _RECENT_SECONDS:
            shown.popleft()
        since, before = shown[0]
        shown.append((time.monotonic(), share))
        return f"{verb} {share:.1%}, {time_left(since, (share - before) / (1 - before or 1))}"

    return _quiet_status(describe)


@contextmanager
def _progress_bar(
    log: Callable[[int, int, str], None],
) -> Iterator[Callable[[int, int, str], None]]:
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
def counted_progress(noun: str) -> Iterator[Callable[..., None]]:
    """Gives a `progress(done, total, step="")` that estimates the time left.

    The estimate counts from the first new result, since starting the workers takes long.
    """
    at_start: int | None = None
    first: tuple[float, int] | None = None
    latest: tuple[int, int, str] | None = None

    def update(done: int, total: int, step: str = "") -> None:
        nonlocal at_start, first, latest
        if at_start is None:
            at_start = done
        if first is None and done > at_start:
            first = time.monotonic(), done
        latest = done, total, step
        refresh()

    def refresh() -> None:
        if latest is None:
            return
        done, total, step = latest
        left = "starting"
        if first and first[1] < done:
            left = time_left(first[0], (done - first[1]) / (max(total, done) - first[1]))
        if sys.stderr.isatty():
            show(done, total, f"{noun}, {left}{f': {step}' if step else ''}")
        elif done < total:
            show(done, total, f"{noun}, {left}")
        elif step:
            show(done, total, f"{noun}: {step}")

    with (
        status_line("{:,} of {:,} {}".format, delay=0, interval=5.0, logged=True) as log,
        _progress_bar(log) as show,
        _ticking(refresh),
    ):
        yield update


@contextmanager
def pool_progress(noun: str) -> Iterator[Callable[[int, int], None]]:
    """A `counted_progress` that first says how much was found in the journal."""
    is_first = True

    def update(done: int, total: int) -> None:
        nonlocal is_first
        if is_first and done:
            click.echo(f"resuming: {done:,} of {total:,} {noun} are done", err=True)
        is_first = False
        show(done, total)

    with counted_progress(noun) as show:
        yield update
