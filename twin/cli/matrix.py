"""`twin matrix`: what a chip does about each fault, beside its fault table or other chips."""

from pathlib import Path
from typing import Any

import click

from twin.cli.options import OUTPUT_OR_STDOUT, twin_options
from twin.cli.progress import elapsed_status
from twin.errors import InputError, Location

_FORMATS = ("svg", "png", "pdf", "md")


@click.command("matrix")
@click.argument("chips", nargs=-1, metavar="[CHIP]...")
@click.option(
    "-o", "--output", type=OUTPUT_OR_STDOUT, metavar="FILE", help="Write .svg, .png, .pdf or .md."
)
@click.option("--board", metavar="BOARD", help="Measure on this board.")
@click.option("--table", metavar="TABLE", help="The fault table, if it is not the chip's own.")
@twin_options
def command(
    chips: tuple[str, ...],
    output: Path | None,
    board: str | None,
    table: str | None,
    overrides: dict[str, Any],
) -> None:
    """Measure each fault on CHIP's twin, and mark where it differs from the fault table.

    Several chips, or none for all the built-in ones, are compared on one page. Without -o it
    prints Markdown. The exit status is 1 if anything differs from a table.
    """
    from twin.chart import load_chart
    from twin.draw import export
    from twin.draw.diagram.matrix import comparison_grid, matrix_grid, measure
    from twin.files import atomic_write
    from twin.library import builtin
    from twin.sim.board import load_board

    kind = output.suffix.lower().lstrip(".") if output else "md"
    if kind not in _FORMATS:
        hint = f"end the name in .{', .'.join(_FORMATS)}"
        raise InputError("a matrix cannot be written in this format", Location(str(output)), hint)
    charts = [load_chart(name) for name in chips or (() if board else builtin("chip"))]
    charts = charts or [load_board(str(board)).chart]
    if table and len(charts) > 1:
        raise click.UsageError("--table is for one chip")
    matrices = []
    with elapsed_status("measuring") as show:
        for number, chart in enumerate(charts, 1):
            show(f"{chart.name}, chip {number} of {len(charts)}")
            matrices.append(measure(chart, board, table, overrides))
    grid = matrix_grid(matrices[0]) if len(matrices) == 1 else comparison_grid(matrices)
    content = export.export_grid(grid, kind)
    if output is None:
        click.echo(content.decode(), nl=False)
    else:
        with atomic_write(output, binary=True) as file:
            file.write(content)
        click.echo(f"wrote {output}", err=True)
    for matrix in matrices:
        for row, column in matrix.differences:
            cell = row.cells[column]
            found = f"{column} is '{cell.measured}', but the table says '{cell.expected}'"
            click.echo(f"{matrix.chip}, {row.title}: {found}", err=True)
    if any(matrix.differences for matrix in matrices):
        raise SystemExit(1)
