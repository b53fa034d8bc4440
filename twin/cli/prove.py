"""`twin prove`."""

import json
import sys
from typing import Any

import click

from twin.cli.options import json_option, twin_options
from twin.cli.progress import elapsed_status


@click.command("prove")
@click.argument("chip")
@click.option("--notes", is_flag=True, help="Also show what the order of transitions decides.")
@click.option(
    "--channels",
    type=click.IntRange(min=1),
    metavar="N",
    help="Search a copy cut down to so many channels.",
)
@json_option("Print the result as JSON.")
@twin_options
def command(
    chip: str, notes: bool, channels: int | None, as_json: bool, overrides: dict[str, Any]
) -> None:
    """Search every reachable state of CHIP's chart.

    Finds unreachable states, deadlocks, endless loops, conflicting transitions, states that no
    reset leaves and breaches of the chart's invariants, with a shortest path to each. Comparators
    and timers are free, and every reading and board is covered unless an option fixes it.
    """
    from twin.chart import load_chart
    from twin.prove import prove, report

    chart = load_chart(chip)
    with elapsed_status("searching") as show:
        proof = prove(chart, channels=channels, note_paths=notes, progress=show, **overrides)
    text = json.dumps(report.as_json(proof), indent=2) if as_json else report.as_text(proof, notes)
    click.echo(text)
    sys.exit(0 if proof.passed else 1)
