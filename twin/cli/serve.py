"""`twin serve`: run a twin behind the JSON-lines protocol."""

import sys
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import twin_options


@click.command("serve")
@click.argument("board")
@twin_options
def command(board: str, overrides: dict[str, Any]) -> None:
    """Run a board's twin for another program: one JSON request a line in, one reply a line out.

    \b
    {"op": "hello"}
    {"op": "set", "pins": {"VIN": 12, "EN": true, "PWM": true}}
    {"op": "advance", "by": "25 ms", "get": ["ILED1", "FAULT"]}
    {"op": "inject", "fault": "string_open", "channel": 2}

    docs/reference/protocol.md describes the protocol, which `twin check --dut` speaks too.
    """
    from twin.adapters.serve import serve
    from twin.sim.twin import Twin

    twin = Twin(board, **overrides)
    print_warnings(*twin.notices)
    if sys.stdin.isatty():
        click.echo('Waiting for requests, such as {"op": "hello"} or {"op": "quit"}.', err=True)
    serve(twin, sys.stdin.buffer, sys.stdout.buffer)
