"""`twin board`: a board's operating points, design procedure and design rules."""

import sys
from typing import Any

import click

from twin.cli.console import print_json, print_warnings
from twin.cli.options import assignments, json_option, repeatable_option, twin_options

_STYLES: dict[str, dict[str, Any]] = {
    "heading": {"bold": True},
    "pass": {"fg": "green"},
    "warn": {"fg": "yellow"},
    "fail": {"fg": "red"},
}


@click.command("board")
@click.argument("board", metavar="BOARD")
@click.option("--supply", metavar="RANGE", help="The power stage's supply, such as 8V..18V.")
@click.option("--vf", metavar="RANGE", help="One LED's forward drop, such as 3V..3.6V.")
@click.option("--ambient", metavar="°C", help="The highest ambient temperature.")
@repeatable_option("--design", metavar="NAME=VALUE", help="Set another design input.")
@click.option("--worst-case", is_flag=True, help="Fail if the worst case over tolerances does.")
@repeatable_option(
    "--tolerance", metavar="PART=SHARE", help="Such as L=30% or resistors=5%; implies --worst-case."
)
@twin_options
@json_option()
@click.option("--strict", is_flag=True, help="Exit with 1 after a warning too.")
@click.option("-q", "--quiet", is_flag=True, help="Leave out the design procedure.")
def command(
    board: str,
    design: tuple[str, ...],
    worst_case: bool,
    tolerance: tuple[str, ...],
    overrides: dict[str, Any],
    as_json: bool,
    strict: bool,
    quiet: bool,
    **ranges: str | None,
) -> None:
    """Show a board's operating point, and check the datasheet's design rules.

    The rules are judged over the supply and Vf ranges in the board's `design` section.
    Exits with 1 if one fails, or if the twin does not light every string at their ends.
    The worst case over tolerances is shown too. It counts if the board gives `tolerances`.
    """
    from twin.design import check_design
    from twin.design.text import report_lines

    given: dict[str, object] = {key: value for key, value in ranges.items() if value is not None}
    if worst_case or tolerance:
        given["tolerances"] = assignments("--tolerance", tolerance)
    given = assignments("--design", design) | given
    report = check_design(board, given, worst_case=True, **overrides)
    if as_json:
        print_json(report.as_json())
    else:
        for text, kind in report_lines(report, figures=not quiet):
            click.secho(text, **_STYLES.get(kind, {}))
    print_warnings(*report.notices)
    warned = any(rule.status == "warn" for rule in report.findings)
    sys.exit(0 if report.passed and not (strict and warned) else 1)
