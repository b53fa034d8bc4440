"""`twin fmu`: export a board as an FMI co-simulation unit."""

import os
import shlex
from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import FILE_AS_TYPED, twin_options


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
    type=FILE_AS_TYPED,
    metavar="F.fmu",
    help="The file to write.  [default: BOARD.fmu]",
)
@click.option(
    "--environment",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_environment,
    help="Print the variables that a host which is not Python needs, and exit.",
)
@twin_options
def command(board: str, output: str | None, overrides: dict[str, Any]) -> None:
    """Export a board as an FMI 2.0 co-simulation unit.

    The FMU holds the board and its chart, but not the simulator: it needs Python with led-twin in
    the host's process. The other options set the start values of its parameters.
    """
    from twin.adapters.fmi import export_fmu

    path = output or f"{Path(board).stem}.fmu"
    print_warnings(*export_fmu(board, path, **overrides))
    click.echo(
        f"wrote {path}\nIt needs Python with led-twin in the host's process; "
        "for a host that is not Python, see `twin fmu --environment`.",
        err=True,
    )
