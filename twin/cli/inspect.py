"""`twin inspect`: the channels in a capture."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from twin.cli.capture_options import capture_argument
from twin.cli.console import print_json
from twin.cli.options import json_option
from twin.units import format_quantity
from twin.writers.tables import aligned

if TYPE_CHECKING:
    from twin.captures import Capture, Channel


@click.command("inspect")
@capture_argument
@json_option("Print JSON instead of a table.")
def command(load_capture: Callable[[], "Capture"], as_json: bool) -> None:
    """Show the channels in a bench capture.

    CAPTURE is a VCD, a sigrok session, a SPICE raw file, or the CSV or text export of a scope, a
    logic analyser or a simulator. The flags are needed only where a message asks for one.
    """
    capture = load_capture()
    if as_json:
        summary = {
            "version": 1,
            "start": capture.start,
            "end": capture.end,
            "sample_period": capture.sample_period,
            "channels": [channel.summary() for channel in capture.channels],
            "warnings": capture.notes,
        }
        print_json(summary)
        return
    times = (capture.start, capture.end, capture.sample_period)
    start, end, period = (format_quantity(time, "s", 6) for time in times)
    click.echo(f"{capture.file}: {capture.format}, {start} to {end}, sample period {period}\n")
    rows = [("channel", "kind", "rises", "min", "max"), *map(_row, capture.channels)]
    click.echo("\n".join(aligned(rows, right=(2, 3, 4))))


def _row(channel: "Channel") -> tuple[str, ...]:
    name = "".join(c if c.isprintable() else "?" for c in channel.name)
    rises = "" if channel.rises is None else str(channel.rises)
    extremes = ("" if v is None else format_quantity(v, channel.unit) for v in channel.extremes)
    return (name, channel.kind, rises, *extremes)
