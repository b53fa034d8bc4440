"""`twin campaign`."""

import sys
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import (
    OUTPUT_AS_TYPED,
    OUTPUT_YAML,
    assignments,
    json_option,
    pool_options,
    repeatable_option,
    twin_options,
)
from twin.cli.progress import pool_progress, share_status

_GATES = click.Choice(["dangerous", "undetected", "false-trip"], case_sensitive=False)


@click.command("campaign")
@click.argument("board")
@repeatable_option(
    "--fault", "faults", metavar="NAME", help="Only this fault, such as string_open; or none."
)
@repeatable_option(
    "--phase", "phases", metavar="NAME", help="Only before_start, soft_start, running or dimming."
)
@repeatable_option(
    "--row", "rows", metavar="ID", help="Only the rows with this id; * stands for anything."
)
@click.option("--pairs", is_flag=True, help="Add every double fault.")
@click.option(
    "--samples",
    type=click.IntRange(1),
    metavar="N",
    help="Draw N random boards in place of the corners.",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="S", help="Seed of the samples."
)
@repeatable_option(
    "--tolerance",
    metavar="NAME=X%",
    help="Of a part, or of resistors, capacitors, inductors, led_lot or led.",
)
@repeatable_option(
    "--set", "inputs", metavar="PIN=VALUE", help="Change a nominal input, such as TA=85."
)
@click.option(
    "--watch",
    default="1 s",
    show_default=True,
    metavar="TIME",
    help="How long each fault is watched.",
)
@click.option(
    "--no-shortcut",
    is_flag=True,
    help="Simulate all of that time, even once a board only repeats itself.",
)
@click.option("--csv", "csv_path", type=OUTPUT_AS_TYPED, metavar="F", help="Write every row to F.")
@click.option("--html", "html_path", type=OUTPUT_AS_TYPED, metavar="F", help="Write the page to F.")
@json_option("Print the summary and every row as JSON.")
@click.option(
    "--save", type=OUTPUT_YAML, metavar="F", help="Write the rows to F as scenarios; see --row."
)
@repeatable_option("--fail-on", type=_GATES, help="Exit with 1 if there is such a row.")
@pool_options
@twin_options
def command(
    board: str,
    samples: int | None,
    tolerance: tuple[str, ...],
    inputs: tuple[str, ...],
    no_shortcut: bool,
    csv_path: str | None,
    html_path: str | None,
    as_json: bool,
    save: str | None,
    fail_on: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    journal_path: str | None,
    overrides: dict[str, Any],
    **settings: Any,
) -> None:
    """Try every fault of a board on every channel, in four phases, at each corner.

    Findings are results: the exit status is 0 unless --fail-on says otherwise.
    An interrupted campaign resumes when the same command is given again.
    """
    from twin.pool import Journal, Pool

    with Pool(jobs, scheduler=scheduler, preload=["twin.campaign"]) as pool:
        # Imported once the workers are starting, so that they import at the same time.
        from twin.campaign import Campaign, Summary, export, wording
        from twin.files import write_text

        campaign = Campaign(
            board,
            samples=samples or 0,
            tolerances=assignments("--tolerance", tolerance),
            inputs=assignments("--set", inputs),
            shortcut=not no_shortcut,
            **settings,
            **overrides,
        )
        print_warnings(*campaign.notices)
        name = f"campaign-{campaign.fingerprint}"
        with Journal(journal_path) if journal_path else Journal.automatic(name) as journal:
            with pool_progress("runs") as progress:
                results = campaign.run(pool, journal, progress)
            summary = Summary(results)
            if csv_path:
                export.write_csv(results, csv_path)
            if html_path:
                from twin.draw.pages.campaign import campaign_page

                write_text(html_path, campaign_page(results, summary))
            if save:
                with share_status("saved") as progress:
                    campaign.save(save, progress)
                click.echo(f"Replay it with: twin run {save}", err=True)
            if as_json:
                export.write_json(results, summary, sys.stdout)
            else:
                click.echo(wording.as_text(summary, click.style))
    if errors := summary.counts["error"]:
        print_warnings(f"{errors:,} of the runs could not be simulated")
    sys.exit(1 if summary.fails(gate.replace("-", "_") for gate in fail_on) else 0)
