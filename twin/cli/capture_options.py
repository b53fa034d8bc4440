"""The argument and options of every command that reads a capture."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from twin.cli.console import print_warnings
from twin.cli.progress import job_status
from twin.errors import InputError, quoted
from twin.files import check_unclaimed
from twin.units import parse_quantity

if TYPE_CHECKING:
    from twin.captures import Capture


def capture_argument(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add CAPTURE and the flags that settle what a file leaves open; pass `load_capture`."""

    @click.argument("capture", metavar="CAPTURE")
    @click.option("--time-column", metavar="NAME", help="The column of times, by name or number.")
    @click.option("--time-unit", metavar="UNIT", help="The unit of the times: s, ms, us, ns.")
    @click.option("--sample-rate", metavar="RATE", help="The sample rate, such as 1MHz.")
    @click.option("--run", type=click.IntRange(1), metavar="N", help="One of several runs.")
    @click.option("--encoding", metavar="NAME", help="The code page of the text, such as cp932.")
    @wraps(function)
    def command(capture: str, **kwargs: Any) -> Any:
        names = ("time_column", "time_unit", "sample_rate", "run", "encoding")
        flags = [kwargs.pop(name) for name in names]
        return function(load_capture=lambda: _load(capture, *flags), **kwargs)

    return command


def _load(
    path: str,
    column: str | None,
    unit: str | None,
    rate: str | None,
    run: int | None,
    encoding: str | None,
) -> "Capture":
    from twin.captures import ReadOptions, read_capture

    check_unclaimed(path)
    if unit and unit[0].isalpha():
        unit = f"1 {unit}"
    seconds = _positive("--time-unit", unit, "s") if unit else None
    period = 1 / _positive("--sample-rate", rate, "Hz") if rate else None
    options = ReadOptions(column, seconds, period, run, encoding)
    with job_status(f"reading {path}") as progress:
        capture = read_capture(path, options, progress)
    for note in capture.notes:
        print_warnings(f"{path}: {note}")
    return capture


def _positive(flag: str, text: str, unit: str) -> float:
    try:
        value = parse_quantity(text.replace("Sa/s", "Hz").replace("S/s", "Hz"), unit)
    except InputError as error:
        raise InputError(f"{flag}: {error.message}", hint=error.hint) from None
    if not 1e-18 < value < 1e18:
        raise InputError(f"{flag} must be above zero and of a real size, not {quoted(text)}")
    return value
