"""`twin review`: one page to take into a design review."""

from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_FILE, twin_options
from twin.errors import InputError, Location


@click.command("review")
@click.argument("chip")
@click.option(
    "-o",
    "--output",
    type=OUTPUT_FILE,
    metavar="FILE",
    help="The page; by default CHIP-review.html.",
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
    overrides: dict[str, Any],
    **given_effort: int | None,
) -> None:
    """Check CHIP against its fault table, and write a self-contained HTML review page.

    The exit status is 1 if the check failed; the page is written all the same, and says so.
    """
    from twin.chart import load_chart
    from twin.draw.diagram.config import configure
    from twin.draw.pages.evidence import choose_bench, gather_evidence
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
    config = configure(chart, overrides, board or None)
    bench, unverified = choose_bench(chart, board, table, overrides)
    effort = {name: value for name, value in given_effort.items() if value is not None}
    # Opened first, so that a bad path is found before the check and not after it.
    with atomic_write(output) as file:
        if bench:
            print_warnings(*bench.twin.notices)
            click.echo(f"checking {bench.board.name} against its fault table ...", err=True)
        else:
            print_warnings(unverified)
        evidence = gather_evidence(bench, **effort) if bench else None
        file.write(review_page(config, evidence, unverified))
    click.echo(f"wrote {output}")
    if evidence and not evidence.report.passed:
        click.echo("the check failed; the page's summary and fault table say where", err=True)
        raise SystemExit(1)
