"""`twin diagram`: a chip's statechart, its differences from another, or a run drawn on it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_OR_STDOUT, assignments, repeatable_option, twin_options
from twin.cli.progress import share_status
from twin.errors import InputError

if TYPE_CHECKING:
    from twin.chart import Chart
    from twin.draw.diagram.config import ChartConfig
    from twin.draw.diagram.model import Diagram

_FORMATS = click.Choice(["svg", "png", "pdf", "dot", "mmd", "puml", "md"], case_sensitive=False)


@click.command("diagram")
@click.argument("chip")
@click.option(
    "-o",
    "--output",
    type=OUTPUT_OR_STDOUT,
    metavar="FILE",
    help="Write here; the extension picks the format.",
)
@click.option("--format", "kind", type=_FORMATS, help="The format, if not the extension's.")
@click.option("--summary", is_flag=True, help="Draw the chip's modes on one page.")
@click.option("--pages", is_flag=True, help="Split the picture into pages that print legibly.")
@repeatable_option("--region", "regions", metavar="NAME", help="Draw this region in full.")
@click.option("--full", is_flag=True, help="Draw every region in full, as a poster.")
@click.option("--board", metavar="BOARD", help="Work out levels with this board's parts.")
@click.option(
    "--diff",
    "other",
    metavar="OTHER",
    help="Mark the changes from CHIP to a chart, or to READING=CHOICE.",
)
@click.option("--path", "scenario", metavar="SCENARIO", help="Mark the path that a scenario takes.")
@click.option(
    "--coverage", type=Path, metavar="FILE", help="Mark what `twin check --json` says it covered."
)
@twin_options
def command(
    chip: str,
    output: Path | None,
    kind: str | None,
    summary: bool,
    pages: bool,
    regions: tuple[str, ...],
    full: bool,
    board: str | None,
    other: str | None,
    scenario: str | None,
    coverage: Path | None,
    overrides: dict[str, Any],
) -> None:
    """Draw CHIP's state diagram: an overview, its modes, or a region in full.

    Without -o it prints Mermaid text, and with --diff the differences as Markdown.
    """
    from twin.chart import load_chart
    from twin.draw import export
    from twin.draw.diagram import builder, markdown, overlays
    from twin.draw.diagram import summary as modes
    from twin.draw.diagram.diff import compare
    from twin.draw.layout.paging import diff_pages, overview_pages, region_pages
    from twin.files import atomic_write

    if sum(given is not None for given in (other, scenario, coverage)) > 1:
        raise click.UsageError("give only one of --diff, --path and --coverage")
    if summary and (pages or regions or scenario or coverage or (full and other is None)):
        raise click.UsageError("--summary draws modes and not regions; it combines with --diff")
    if pages and output is None:
        raise click.UsageError("--pages writes files; give it -o")
    if board and scenario:
        raise click.UsageError("--path takes the board from its scenario; leave --board out")
    kind = kind or (export.format_of(output) if output else "mmd" if other is None else "md")
    if kind in ("png", "pdf") and not output:
        raise click.UsageError(f"{kind.upper()} needs a file: add -o NAME.{kind}")
    chart, text = load_chart(chip), ""
    if other is not None:
        old, new, title = _sides(chart, chip, other, board, overrides)
        comparison = compare(old, new, title, regions, whole=full)
        if pages and output:
            _write_pages(diff_pages(old, new, comparison), output, kind)
            return
        diagram, text = comparison.diagram, markdown.diff_markdown(comparison)
        if summary:
            diagram, text = modes.summary_diff(old, new, title, whole=full), ""
    elif summary:
        diagram = modes.summary(_config(chart, board, overrides))
    else:
        overlay = None
        if scenario is not None:
            with share_status("simulated") as progress:
                config, overlay = overlays.scenario_overlay(chart, scenario, overrides, progress)
        else:
            if coverage is not None:
                overlay = overlays.read_coverage(chart, coverage)
            config = _config(chart, board, overrides)
        if pages and output:
            sheets = region_pages(config, regions) if regions or full else overview_pages(config)
            sheets = [overlay.apply(each) if overlay else each for each in sheets]
            _write_pages(sheets, output, kind)
            return
        diagram = builder.detail(config, regions) if regions or full else builder.overview(config)
        diagram = overlay.apply(diagram) if overlay else diagram
    content = text.encode() if text and kind == "md" else export.export(diagram, kind)
    if output is None:
        click.echo(content.decode(), nl=False)
        return
    with atomic_write(output, binary=True) as file:
        file.write(content)
    click.echo(text, nl=False)
    click.echo(f"wrote {output}", err=True)


def _write_pages(pages: list[Diagram], output: Path, kind: str) -> None:
    from twin.draw.export import write_pages

    for path in write_pages(pages, output, kind):
        click.echo(f"wrote {path}", err=True)


def _config(chart: Chart, board: str | None, overrides: dict[str, Any]) -> ChartConfig:
    from twin.draw.diagram.config import configure

    config = configure(chart, overrides, board)
    print_warnings(*config.notices)
    return config


def _sides(
    chart: Chart, chip: str, other: str, board: str | None, overrides: dict[str, Any]
) -> tuple[ChartConfig, ChartConfig, str]:
    """What --diff compares, and a title."""
    from twin.chart import load_chart

    old = _config(chart, board, overrides)
    if "=" in other and not other.lower().endswith((".yaml", ".yml")):
        readings = overrides.get("readings", {}) | assignments("--diff", other.split(","))
        new = _config(chart, board, overrides | {"readings": readings})
        moved = [name for name in old.readings if old.readings[name] != new.readings[name]]
        sides = (", ".join(f"{n} = {side.readings[n]}" for n in moved) for side in (old, new))
        change = f"from {' to '.join(sides)}" if moved else "the same readings"
        title = f"{chart.name}: {change}"
    else:
        new = _config(load_chart(other), board, overrides)
        if new.chart.files == chart.files and "readings" in overrides:
            hint = "--reading applies to both sides; to compare readings, write --diff NAME=CHOICE"
            raise InputError("both sides of --diff are the same chart", hint=hint)
        names = (chip, other) if new.chart.name == chart.name else (chart.name, new.chart.name)
        title = f"From {names[0]} to {names[1]}"
    return old, new, title
