"""`twin c`: compile a chip's chart to C."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import twin_options


@click.command("c")
@click.argument("board")
@click.option("-o", "--output", metavar="DIR", help="The folder to write.  [default: BOARD-c]")
@click.option("--prefix", help="What each name in C starts with.  [default: the chip's name]")
@twin_options
def command(board: str, output: str | None, prefix: str | None, overrides: dict[str, Any]) -> None:
    """Write the logic of a board's chip as C99, for a host that has its own circuit.

    BOARD may also be a chart alone. The board and the other options give the default settings,
    which the host can change at run time.
    """
    from twin.adapters.c import export_c
    from twin.cli.formats import board_or_chart

    folder = output or f"{Path(board).stem}-c"
    print_warnings(*export_c(board_or_chart(board), folder, prefix=prefix, **overrides))
    click.echo(f"wrote {folder}; build its example with: {_build_line(folder)}", err=True)


def _build_line(folder: str) -> str:
    if sys.platform == "win32":  # whose shells leave *.c as it is, and which may have no cc
        return subprocess.list2cmdline(["gcc", "-std=c99", *sorted(Path(folder).glob("*.c"))])
    word = f'"{folder}"' if " " in folder else folder
    return f"cc -std=c99 {word}/*.c -lm"
