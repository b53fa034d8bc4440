"""`twin list`: what is built in."""

import json

import click

from twin.writers.tables import definition_list

_SECTIONS = ("chips", "boards", "scenarios", "faults", "readings")


@click.command()
@click.argument("kinds", nargs=-1, type=click.Choice(_SECTIONS, case_sensitive=False))
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
def command(kinds: tuple[str, ...], as_json: bool) -> None:
    """List the built-in chips, boards, scenarios, faults and readings, or only some of them."""
    from twin.sim.outputs import catalog

    sections = {kind: getattr(catalog, kind)() for kind in kinds or _SECTIONS}
    if as_json:
        click.echo(json.dumps({"version": 1, **sections}, indent=2))
        return
    for kind, rows in sections.items():
        note = " (the first choice is the default)" if kind == "readings" else ""
        click.secho(kind.title() + note, bold=True)
        click.echo(definition_list([list(row.values()) for row in rows]) + "\n")
