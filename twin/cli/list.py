"""`twin list`: what is built in."""

import click

from twin.cli.console import print_json
from twin.cli.options import json_option
from twin.writers.tables import definition_list

_SECTIONS = ("chips", "boards", "scenarios", "faults", "readings")


@click.command()
@click.argument("kinds", nargs=-1, type=click.Choice(_SECTIONS, case_sensitive=False))
@json_option()
def command(kinds: tuple[str, ...], as_json: bool) -> None:
    """List the built-in chips, boards, scenarios, faults and readings, or only some of them."""
    from twin.sim.outputs import catalog

    sections = {kind: getattr(catalog, kind)() for kind in kinds or _SECTIONS}
    if as_json:
        print_json({"version": 1, **sections})
        return
    for kind, rows in sections.items():
        note = " (the first choice is the default)" if kind == "readings" else ""
        click.secho(kind.title() + note, bold=True)
        click.echo(definition_list([list(row.values()) for row in rows]) + "\n")
