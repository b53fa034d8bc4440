"""`twin netlist`: a window of a scenario at switching level, for ngspice."""

from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_OR_STDOUT, twin_options
from twin.cli.progress import share_status
from twin.cli.run import select_scenarios
from twin.errors import InputError, quoted
from twin.files import write_text
from twin.units import format_quantity, parse_time


@click.command("netlist")
@click.argument("name", metavar="SCENARIO")
@click.option("--from", "start", required=True, metavar="TIME", help="The start, such as 30ms.")
@click.option("--to", "end", required=True, metavar="TIME", help="The end, such as 30.2ms.")
@click.option(
    "-o", "--output", type=OUTPUT_OR_STDOUT, help="Write it here.  [default: standard output]"
)
@click.option("-k", "word", metavar="WORD", help="The scenario whose name or board holds this.")
@click.option("--board", metavar="BOARD", help="Run on this board instead.")
@twin_options
def command(
    name: str,
    start: str,
    end: str,
    output: Path | None,
    word: str | None,
    board: str | None,
    overrides: dict[str, Any],
) -> None:
    """Write a window of a boost or SEPIC scenario as a switching-level netlist.

    It is built from the board's parts and starts from the twin's state. `ngspice -b FILE` runs it
    and prints vout_avg, vout_pp, iin_avg, il_peak and iled1_avg. The stage and its loop are
    simulated; the chip's logic is replayed from the twin.
    """
    from twin.adapters.spice import make_netlist

    for flag, text in (("--from", start), ("--to", end)):
        try:
            parse_time(text)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None
    scenarios = select_scenarios([name], word, board)
    scenario, *others = [each for each in scenarios if each.name == word] or scenarios
    if others:
        taken = f"this is the first of {len(others) + 1} scenarios, {quoted(scenario.name)}"
        print_warnings(f"{taken}; choose another with -k WORD")
    with share_status("simulated") as progress:
        netlist = make_netlist(scenario, start, end, progress=progress, **overrides)
    print_warnings(*netlist.notices)
    if not output:
        click.echo(netlist.text, nl=False)
        return
    write_text(output, netlist.text)
    click.echo(f"wrote {output}; run it with `ngspice -b`. The twin, which has no ripple, gives:")
    for figure, value in netlist.twin_figures.items():
        click.echo(f"  {figure:<10} {format_quantity(value, 'V' if figure[0] == 'v' else 'A')}")
