"""`twin spice`: co-simulate an ngspice power stage with a chart."""

from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import FILE, OUTPUT_FILE, assignments, repeatable_option, twin_options
from twin.cli.progress import share_status
from twin.units import format_time


@click.command("spice")
@click.argument("netlist", type=FILE)
@click.option("--board", required=True, metavar="BOARD", help="Gives the chip, parts and straps.")
@repeatable_option(
    "--map",
    "mapped",
    metavar="SIGNAL=SOURCE",
    help="Read a signal from v(node), i(Vsource) or a constant.",
)
@twin_options
@click.option("--plot", type=OUTPUT_FILE, help="Draw the waveforms: .png, .svg or .pdf.")
@click.option("--raw", type=OUTPUT_FILE, help="Write ngspice's raw file, with every point.")
@click.option("--log", is_flag=True, help="Also print what ngspice printed, such as .meas results.")
def command(
    netlist: Path,
    board: str,
    mapped: tuple[str, ...],
    plot: Path | None,
    raw: Path | None,
    log: bool,
    overrides: dict[str, Any],
) -> None:
    """Run your own power stage in ngspice, with a board's chart as its controller.

    The chart reads nodes such as vout and vled1, and drives sources such as
    `Vboost boost 0 external`. docs/guide/spice.md has the rules and an example.
    """
    from twin.adapters.spice import cosimulate

    if plot:
        from twin.draw.plots.waveforms import plot_format, plot_trace

        plot_format(plot)
    signals = assignments("--map", mapped)
    with share_status("simulated") as show:
        result = cosimulate(
            netlist, board, signals=signals, raw=raw, progress=lambda n: show(n, 1), **overrides
        )
    print_warnings(*result.notices)
    for change in result.trace.changes:
        move = f"{change.instance}: {change.source} -> {change.target}"
        click.echo(f"{change.time_ns / 1e6:12.6f} ms  {move}  ({change.why})")
    click.echo(f"{format_time(result.trace.times[-1])} in {result.points:,} points")
    if log:
        click.echo(result.log)
    if plot:
        plot_trace(result.trace, plot, title=netlist.name)
