"""The argument and options of every command that reads a capture."""

import sys
import time
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from twin.errors import InputError, quoted
from twin.units import parse_quantity

if TYPE_CHECKING:
    from twin.captures import Capture

_PROGRESS_DELAY_SECONDS = 1.0


def capture_argument(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add CAPTURE and the flags that settle what a file leaves open; pass `load_capture`."""

    @click.argument("capture", metavar="CAPTURE")
    @click.option("--time-column", metavar="NAME", help="The column of times, by name or number.")
    @click.option("--time-unit", metavar="UNIT", help="The unit of the times: s, ms, us, ns.")
    @click.option("--sample-rate", metavar="RATE", help="The sample rate, such as 1MHz.")
    @click.option("--run", type=click.IntRange(1), metavar="N", help="One of several runs.")
    @wraps(function)
    def command(capture: str, **kwargs: Any) -> Any:
        flags = [kwargs.pop(name) for name in ("time_column", "time_unit", "sample_rate", "run")]
        return function(load_capture=lambda: _load(capture, *flags), **kwargs)

    return command


def _load(
    path: str, column: str | None, unit: str | None, rate: str | None, run: int | None
) -> "Capture":
    from twin.captures import ReadOptions, read_capture

    if unit and unit[0].isalpha():
        unit = f"1 {unit}"
    seconds = _positive("--time-unit", unit, "s") if unit else None
    period = 1 / _positive("--sample-rate", rate, "Hz") if rate else None
    with ProgressLine(f"reading {path}") as progress:
        capture = read_capture(path, ReadOptions(column, seconds, period, run), progress)
    for note in capture.notes:
        click.echo(f"warning: {path}: {note}", err=True)
    return capture


def _positive(flag: str, text: str, unit: str) -> float:
    try:
        value = parse_quantity(text.replace("Sa/s", "Hz").replace("S/s", "Hz"), unit)
    except InputError as error:
        raise InputError(f"{flag}: {error.message}", hint=error.hint) from None
    if not 1e-18 < value < 1e18:
        raise InputError(f"{flag} must be above zero and of a real size, not {quoted(text)}")
    return value


class ProgressLine:
    """Shows the share done, or else the time taken, on standard error once a job proves slow."""

    def __init__(self, job: str) -> None:
        self._job = job
        self._in_place = sys.stderr.isatty()
        self._began = time.monotonic()
        self._due = self._began + _PROGRESS_DELAY_SECONDS
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __call__(self, share: float | None = None) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + (0.2 if self._in_place else 3.0)
            done = f"{time.monotonic() - self._began:.0f} s" if share is None else f"{share:.0%}"
            line = f"{self._job}: {done}"
            self._width = len(line)
            click.echo(f"\r{line}" if self._in_place else line, nl=not self._in_place, err=True)

    def __exit__(self, *exception: object) -> None:
        if self._in_place and self._width:
            click.echo(f"\r{' ' * self._width}\r", nl=False, err=True)
