"""`twin mutate`."""

import sys
from dataclasses import replace

import click

from twin.cli.console import print_json, print_warnings
from twin.cli.options import json_option, pool_options, repeatable_option
from twin.cli.progress import pool_progress


@click.command("mutate")
@click.argument("chip")
@repeatable_option(
    "--board",
    "boards",
    metavar="BOARD",
    help="Try them on this board.  [default: the chip's built-in ones]",
)
@click.option("--table", metavar="TABLE", help="Use this fault table instead of the chip's own.")
@repeatable_option(
    "--only", metavar="ID", help="Only this mutant, operator or group; * stands for anything."
)
@click.option("--sample", type=click.IntRange(1), metavar="N", help="Only N, drawn at random.")
@click.option(
    "--random-runs",
    type=click.IntRange(1),
    metavar="N",
    help="Score this many random runs of `twin check` in place of the trials.",
)
@click.option("--seed", default=0, show_default=True, metavar="N", help="Seed of either.")
@click.option(
    "--previous",
    metavar="F",
    help="An earlier --json report; what caught each mutant then is tried first.",
)
@click.option("--list", "just_list", is_flag=True, help="List the mutants, and run nothing.")
@json_option("Print every mutant's fate as JSON.")
@click.option(
    "--fail-under",
    type=click.FloatRange(0, 100),
    metavar="PERCENT",
    help="Exit with 1 if fewer are caught; without --only, of the tuned kinds.",
)
@pool_options
def command(
    chip: str,
    boards: tuple[str, ...],
    table: str | None,
    only: tuple[str, ...],
    sample: int | None,
    random_runs: int | None,
    seed: int,
    previous: str | None,
    just_list: bool,
    as_json: bool,
    fail_under: float | None,
    jobs: int | None,
    scheduler: str | None,
    journal_path: str | None,
) -> None:
    """Plant bugs in a chip's chart, one at a time, and count how many its fault table catches.

    An interrupted run resumes when the same command is given again.
    """
    from twin.mutate import Mutation, Score, report
    from twin.mutate.mutant import GROUPS
    from twin.pool import Journal, Pool

    earlier = Score.read(previous) if previous else None
    mutation = Mutation(
        chip,
        boards=boards,
        table=table,
        only=only,
        previous=earlier,
        sample=sample,
        seed=seed,
        random_runs=random_runs or 0,
    )
    if just_list:
        click.echo("\n".join(map(str, mutation.mutants)))
        return
    name = f"mutate-{mutation.fingerprint}"
    with (
        Pool(jobs, scheduler=scheduler, preload=["twin.mutate"]) as pool,
        Journal(journal_path) if journal_path else Journal.automatic(name) as journal,
        pool_progress("mutants") as progress,
    ):
        score = mutation.run(pool, journal, progress)
    for trial in score.unsound:
        print_warnings(f"the unchanged chart fails {trial}; see `twin check`")
    if as_json:
        print_json(score.as_json())
    else:
        click.echo(report.as_text(score, click.style))
    if not only:  # a limit set for release 0.1.0, which had no other kinds, keeps its meaning
        tuned = [each for each in score.outcomes if each.operator in GROUPS["tuned"]]
        score = replace(score, outcomes=tuned)
    sys.exit(1 if score.share is not None and 100 * score.share < (fail_under or 0) else 0)
