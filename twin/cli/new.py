"""`twin new`: a commented file to start from."""

from pathlib import Path

import click

from twin.cli.options import FILE
from twin.errors import InputError, Location
from twin.files import write_text

_DEFAULT_BOARD = "a80604-boost"
_NEXT = {
    "board": "twin board {0}, or twin new scenario --board {0}",
    "scenario": "twin run {0}",
    "chip": "twin diagram {0} -o chip.svg, or twin new scenario --board {1}",
}


@click.command("new")
@click.argument("kind", type=click.Choice(list(_NEXT), case_sensitive=False))
@click.argument("file", type=FILE, required=False)
@click.option("-o", "--output", type=FILE, hidden=True)
@click.option(
    "--board",
    "--from",
    metavar="BOARD",
    help=f"The built-in that a board extends, or a scenario's board.  [default: {_DEFAULT_BOARD}]",
)
@click.option("--force", is_flag=True, help="Replace a file that is already there.")
def command(
    kind: str, file: Path | None, output: Path | None, board: str | None, force: bool
) -> None:
    """Write a commented board, scenario or chip that runs as it is.

    FILE is by default board.yaml, scenario.yaml or chip.yaml. A chip comes with a board.
    """
    from twin import templates

    if file and output and file != output:
        said = f"{file} is taken as the file to write, not {output}; --board picks the chip"
        click.echo(f"warning: {said}", err=True)
    path = file or output or Path(kind)
    if path.suffix.lower() not in (".yaml", ".yml"):
        path = path.with_name(f"{path.name}.yaml")
    if kind == "chip":
        if board:
            raise InputError("a new chip comes with a board of its own", hint="leave out --board")
        texts = templates.chip_texts(path)
    else:
        text_of = templates.board_text if kind == "board" else templates.scenario_text
        texts = {path: text_of(path, board or _DEFAULT_BOARD)}
    for each in texts:
        if each.exists() and not force:
            hint = "name another file, or replace it with --force"
            raise InputError("this file is already there", Location(str(each)), hint)
    for each, text in texts.items():
        write_text(each, text)
        click.echo(f"wrote {each}")
    names = (f'"{each}"' if " " in str(each) else each for each in texts)
    click.echo(f"next: {_NEXT[kind].format(*names)}")
