"""`twin list`: what is built in."""

from __future__ import annotations

import json
import shutil
import textwrap
from collections.abc import Callable

import click

from twin.library import builtin
from twin.writers.tables import aligned

Rows = list[dict[str, str]]


def _chips() -> Rows:
    from twin.chart import load_chart

    return [
        {"name": chart.name, "about": chart.title} for chart in map(load_chart, builtin("chip"))
    ]


def _boards() -> Rows:
    from twin.sim.board import load_board

    boards = map(load_board, builtin("board"))
    return [{"name": b.name, "chip": b.chart.name, "about": b.title} for b in boards]


def _scenarios() -> Rows:
    from twin.sim.scenarios import load_scenarios

    firsts = {name: load_scenarios(name)[0] for name in builtin("scenario")}
    return [{"name": name, "about": first.about or first.name} for name, first in firsts.items()]


def _faults() -> Rows:
    from twin.analog.faults import KINDS

    return [
        {"name": name, "arguments": ", ".join(fault.arguments), "about": fault.about}
        for name, fault in KINDS.items()
    ]


def _readings() -> Rows:
    from twin.chart import load_chart

    chips: dict[tuple[str, str, str], list[str]] = {}
    for chart in map(load_chart, builtin("chip")):
        for reading in chart.readings.values():
            key = (reading.name, " | ".join(reading.choices), reading.about)
            chips.setdefault(key, []).append(chart.name)
    return [
        {"name": name, "chips": ", ".join(names), "choices": choices, "about": about}
        for (name, choices, about), names in chips.items()
    ]


_SECTIONS: dict[str, tuple[str, Callable[[], Rows]]] = {
    "chips": ("Chips", _chips),
    "boards": ("Boards", _boards),
    "scenarios": ("Scenarios", _scenarios),
    "faults": ("Faults", _faults),
    "readings": ("Readings (the first choice is the default)", _readings),
}


@click.command()
@click.argument("kinds", nargs=-1, type=click.Choice(list(_SECTIONS), case_sensitive=False))
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
def command(kinds: tuple[str, ...], as_json: bool) -> None:
    """List the built-in chips, boards, scenarios, faults and readings, or only some of them."""
    sections = {kind: _SECTIONS[kind][1]() for kind in kinds or _SECTIONS}
    if as_json:
        click.echo(json.dumps({"version": 1, **sections}, indent=2))
        return
    for kind, rows in sections.items():
        click.secho(_SECTIONS[kind][0], bold=True)
        click.echo(_table(rows))


def _table(rows: Rows) -> str:
    """Columns, with the last wrapped beside them, or below them where there is little room."""
    width = max(shutil.get_terminal_size((120, 24)).columns - 1, 60)
    # The "|" keeps the padding of the last column from being stripped.
    heads = aligned([[*(row[key] for key in row if key != "about"), "|"] for row in rows])
    lines = []
    for head, row in zip(heads, rows, strict=True):
        head = "  " + head.removesuffix("|")
        if len(head) > width / 2:
            lines.append(head.rstrip())
            head = " " * 6
        indents = {"initial_indent": head, "subsequent_indent": " " * len(head)}
        lines.append(textwrap.TextWrapper(width, **indents).fill(row["about"]) or head.rstrip())  # type: ignore[arg-type]
    return "\n".join(lines) + "\n"
