"""`twin fmu`: export a board as an FMI co-simulation unit."""

import os
import shlex
from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_AS_TYPED, repeatable_option, twin_options
from twin.files import check_writable


def _print_environment(ctx: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not ctx.resilient_parsing:
        from twin.adapters.fmi import host_environment

        for name, value in host_environment().items():
            on_windows = f'set "{name}={value}"'
            click.echo(on_windows if os.name == "nt" else f"export {name}={shlex.quote(value)}")
        ctx.exit()


@click.command("fmu")
@click.argument("board")
@click.option(
    "-o",
    "--output",
    type=OUTPUT_AS_TYPED,
    metavar="F.fmu",
    help="The file to write.  [default: BOARD.fmu]",
)
@click.option("--chip-only", is_flag=True, help="Only the chip's logic, in C: it needs no Python.")
@repeatable_option(
    "--platform",
    "platforms",
    type=click.Choice(["linux64", "win64", "darwin64"]),
    help="Build only for this platform.  [default: all three]",
)
@click.option(
    "--environment",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_environment,
    help="Print the variables that a native host needs for an FMU of release 0.1.0, and exit.",
)
@twin_options
def command(
    board: str,
    output: str | None,
    chip_only: bool,
    platforms: tuple[str, ...],
    overrides: dict[str, Any],
) -> None:
    """Export a board as an FMI 2.0 co-simulation unit.

    The FMU holds the board and its chart, and runs them in a Python with led-twin, which it starts
    by itself. With --chip-only it needs nothing, and the host supplies the circuit. The other
    options set the start values of its parameters.
    """
    from twin.adapters.fmi import export_fmu
    from twin.cli.formats import board_or_chart

    path = output or f"{Path(board).stem}{'-chip' * chip_only}.fmu"
    check_writable(path)
    source = board_or_chart(board)
    print_warnings(*export_fmu(source, path, chip_only=chip_only, platforms=platforms, **overrides))
    needs = "It needs nothing installed, and the host supplies the circuit."
    if not chip_only:
        needs = "It runs in this Python; elsewhere, in one on PATH or in LED_TWIN_PYTHON."
    click.echo(f"wrote {path}\n{needs}", err=True)
