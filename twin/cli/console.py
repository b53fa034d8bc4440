"""What the commands print alike."""

import json

import click


def print_json(data: object) -> None:
    """Print a report on standard output."""
    click.echo(json.dumps(data, indent=2))


def print_warnings(*warnings: object) -> None:
    """Print each warning on standard error."""
    for warning in warnings:
        click.echo(f"warning: {warning}", err=True)
