"""`twin review`: one page to take into a design review."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from twin.cli.options import twin_options
from twin.errors import InputError, Location

if TYPE_CHECKING:
    from twin.chart import Chart
    from twin.conformance.checking.bench import Bench


@click.command("review")
@click.argument("chip")
@click.option(
    "-o", "--output", type=Path, metavar="FILE", help="The page; by default CHIP-review.html."
)
@click.option("--board", metavar="BOARD", help="Verify on this board, and draw with its parts.")
@click.option("--table", metavar="TABLE", help="The fault table, if not the chip's own.")
@click.option(
    "--examples", type=click.IntRange(min=0), help="How many random runs the check makes."
)
@click.option("--seed", type=int, help="The seed of those runs.")
@twin_options
def command(
    chip: str,
    output: Path | None,
    board: str | None,
    table: str | None,
    examples: int | None,
    seed: int | None,
    overrides: dict[str, Any],
) -> None:
    """Check CHIP against its fault table, and write a self-contained HTML review page.

    The exit status is 1 if the check failed; the page is written all the same, and says so.
    """
    from twin.chart import load_chart
    from twin.draw.diagram.subjects import subject_of, subject_on_board, twin_with
    from twin.draw.pages.evidence import gather
    from twin.draw.pages.review import review_page
    from twin.files import atomic_write

    chart = load_chart(chip)
    output = output or Path(f"{Path(chart.path or chip).stem}-review.html")
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            "the review is an HTML page",
            Location(str(output)),
            "end the name in .html; a browser prints it to PDF",
        )
    subject = (
        subject_on_board(twin_with(chart, board, overrides))
        if board
        else subject_of(chart, overrides)
    )
    bench, unverified = _bench(chart, board, table, overrides)
    given = {"examples": examples, "seed": seed}
    effort = {name: value for name, value in given.items() if value is not None}
    # Opened first, so that a bad path is found before the check and not after it.
    with atomic_write(output) as file:
        if bench:
            for notice in bench.twin.notices:
                click.echo(f"warning: {notice}", err=True)
            click.echo(f"checking {bench.board.name} against its fault table ...", err=True)
        else:
            click.echo(f"warning: {unverified}", err=True)
        evidence = gather(bench, **effort) if bench else None
        file.write(review_page(subject, evidence, unverified))
    click.echo(f"wrote {output}")
    if evidence and not evidence.report.passed:
        click.echo("the check failed; the page's summary and fault table say where", err=True)
        raise SystemExit(1)


def _bench(
    chart: Chart, board: str | None, table: str | None, overrides: dict[str, Any]
) -> tuple[Bench | None, str]:
    """The board and table to verify with, or the reason why there are none."""
    from twin.conformance.checking.bench import Bench
    from twin.draw.diagram.subjects import board_for, reference_board
    from twin.sim.board import load_board

    found = board_for(chart, load_board(board)) if board else reference_board(chart)
    if found is None:
        if table:
            raise InputError("--table needs a board to run on", hint="add --board")
        return None, f"No built-in board has the {chart.name}; give one with --board to verify it."
    if table is None and not _has_table(chart):
        return None, f"The {chart.name} has no fault table; give one with --table to verify it."
    return Bench(found, table, **overrides), ""


def _has_table(chart: Chart) -> bool:
    from twin.library import builtin
    from twin.names import match

    beside = chart.path and chart.path.with_name(f"{chart.path.stem}.table.yaml").is_file()
    return bool(beside or match(chart.name, builtin("table")))
