"""`twin review`: one page to take into a design review."""

from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_FILE, twin_options
from twin.cli.progress import elapsed_status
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
    "--examples",
    type=click.IntRange(min=0),
    metavar="N",
    help="Random runs of the check.  [default: 40]",
)
@click.option("--seed", type=int, metavar="N", help="Their seed.  [default: 0]")
@click.option(
    "--evidence",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Use this report of `twin check --json`, and do not check again.",
)
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(min=1),
    metavar="N",
    help="Worker processes, of which three can be used.  [default: one a core]",
)
@twin_options
def command(
    chip: str,
    output: Path | None,
    board: str | None,
    table: str | None,
    evidence: Path | None,
    jobs: int | None,
    overrides: dict[str, Any],
    **given_effort: int | None,
) -> None:
    """Check CHIP against its fault table, and write a self-contained HTML review page.

    The exit status is 1 if the check failed; the page is written all the same, and says so.
    """
    from twin.pool import Pool
    from twin.pool.executors import usable_cores

    effort = {name: value for name, value in given_effort.items() if value is not None}
    if evidence and effort:
        raise click.UsageError("--examples and --seed set up a check; --evidence takes its place")
    # One each for the modes, the charts and the check. They load the code while this process does.
    workers = min(jobs or usable_cores(), 2 if evidence else 3)
    pool = click.get_current_context().with_resource(
        Pool(workers, preload=["twin.draw.pages.review_parts"])
    )

    from twin.draw.pages.evidence import CheckResult, read_check
    from twin.draw.pages.review import review_page
    from twin.draw.pages.review_parts import Subject, make_parts
    from twin.files import atomic_write

    subject = Subject(chip, board or None, table, overrides, effort)
    chart = subject.config.chart
    output = output or Path(f"{Path(chart.path or chip).stem}-review.html")
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            "the review is an HTML page",
            Location(str(output)),
            "end the name in .html; a browser prints it to PDF",
        )
    bench, unverified = subject.verification
    if evidence and not bench:
        raise InputError(unverified, Location(str(evidence)))
    report = read_check(bench, evidence) if bench and evidence else None
    if report and not report.fingerprint:
        print_warnings(f"{evidence} does not record its chart and options; it may be out of date")
    # Opened first, so that a bad path is found before the check and not after it.
    with atomic_write(output) as file:
        print_warnings(*(bench.twin.notices if bench else [unverified]))
        if bench and not report:
            click.echo(f"checking {bench.board.name} against its fault table ...", err=True)
        with elapsed_status("making the page"):
            parts = make_parts(subject, pool, with_check=not report)
        if "check" in parts:
            report = CheckResult.model_validate(parts["check"])
        file.write(review_page(subject, parts, report, evidence.name if evidence else ""))
    click.echo(f"wrote {output}")
    if report and not report.passed:
        click.echo("the check did not pass; the top of the page says why", err=True)
        raise SystemExit(1)
