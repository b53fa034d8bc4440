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
@twin_options
@json_option()
@click.option("--strict", is_flag=True, help="Exit with 1 after a warning too.")
@click.option("-q", "--quiet", is_flag=True, help="Leave out the design procedure.")
def command(
    board: str,
    design: tuple[str, ...],
    overrides: dict[str, Any],
    as_json: bool,
    strict: bool,
    quiet: bool,
    **ranges: str | None,
) -> None:
    """Show a board's operating point, and check the datasheet's design rules.

    The rules are judged over the supply and Vf ranges in the board's `design` section.
    Exits with 1 if one fails, or if the twin does not light every string at their ends.
    """
    from twin.design import check_design
    from twin.design.text import report_lines

    given = {key: value for key, value in ranges.items() if value is not None}
    report = check_design(board, assignments("--design", design) | given, **overrides)
    if as_json:
        print_json(report.as_json())
    else:
        for text, kind in report_lines(report, figures=not quiet):
            click.secho(text, **_STYLES.get(kind, {}))
    print_warnings(*report.notices)
    warned = any(rule.status == "warn" for rule in report.findings)
    sys.exit(0 if report.passed and not (strict and warned) else 1)
