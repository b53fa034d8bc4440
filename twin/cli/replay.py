"""`twin replay`: drive the twin from a capture and compare the outputs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from twin.cli.capture_options import capture_argument
from twin.cli.console import print_json, print_warnings
from twin.cli.options import OUTPUT_FILE, assignments, json_option, repeatable_option, twin_options
from twin.cli.progress import job_status
from twin.errors import InputError

if TYPE_CHECKING:
    from twin.captures import Capture
    from twin.replay import Verdict
    from twin.sim.scenarios import Scenario

_COLOURS = {"good": "green", "bad": "red"}


@click.command("replay")
@click.option("--board", metavar="BOARD", help="The board on the bench; else the scenario's.")
@repeatable_option(
    "--map",
    "mappings",
    metavar="PIN=CHANNEL",
    help="Put a channel on a pin: EN=D0, EN=~D0, VOUT=CH1*10, ILED1=CH2/0.1, IIN=none.",
)
@repeatable_option("--set", "settings", metavar="PIN=VALUE", help="An input not probed.")
@click.option("--scenario", metavar="SCENARIO", help="The faults that were applied on the bench.")
@click.option("-k", "word", metavar="WORD", help="Of several scenarios, the one with this word.")
@click.option(
    "--scenario-at",
    default="0",
    metavar="TIME",
    help="The capture's time at which the scenario starts.  [default: 0]",
)
@click.option(
    "--slack",
    default="2 us",
    show_default=True,
    metavar="TIME",
    help="Forgive this error in a time.",
)
@click.option(
    "--tolerance",
    default="2 %",
    show_default=True,
    metavar="SHARE",
    help="Forgive this error in an analog output.",
)
@twin_options
@click.option(
    "--plot", type=OUTPUT_FILE, help="Draw the capture over the twin: .png, .svg or .pdf."
)
@click.option("--report", type=OUTPUT_FILE, help="Write an HTML page with both and the statechart.")
@json_option()
@capture_argument
def command(
    load_capture: Callable[[], Capture],
    board: str | None,
    mappings: Sequence[str],
    settings: Sequence[str],
    scenario: str | None,
    word: str | None,
    overrides: dict[str, Any],
    plot: Path | None,
    report: Path | None,
    as_json: bool,
    **allowances: Any,
) -> None:
    """Drive the twin from a capture and compare the outputs.

    A channel named like a pin maps itself. Exits with 0 if the stimulus keeps the datasheet's
    timing limits and the outputs are those of a legal part on a likely bench. Exits with 1 if
    not, or if the capture shows too little to tell.
    """
    from twin.replay import replay
    from twin.sim.board import load_board

    for option, is_given in (("-k", word), ("--scenario-at", allowances["scenario_at"] != "0")):
        if is_given and not scenario:
            print_warnings(f"{option} does nothing without --scenario")
    script = _choose_scenario(scenario, word, board) if scenario else None
    if not (bench := board or (script and script.board)):
        raise InputError("name the board with --board", hint="`twin list` shows the built-in ones")
    bench = load_board(bench) if isinstance(bench, str | Path) else bench
    given = {"mappings": assignments("--map", mappings), "settings": _settings(settings)}
    if plot:
        from twin.draw.plots.waveforms import plot_format

        plot_format(plot)
    capture = load_capture()
    with job_status("replaying") as progress:
        options = {**given, **allowances, **overrides}
        verdict = replay(capture, bench, scenario=script, progress=progress, **options)
    for warning in verdict.warnings:
        click.echo(f"{click.style('warning:', fg='yellow', bold=True)} {warning}", err=True)
    title = f"{Path(capture.file).name} on {bench.name}"
    if plot or report:
        _draw(verdict, title, plot, report)
    if as_json:
        print_json(verdict.as_json())
    else:
        click.secho(title, bold=True)
        for style, line in verdict.lines():
            click.secho(line, fg=_COLOURS.get(style))
    if not verdict.conforms:
        raise SystemExit(1)


def _settings(texts: Sequence[str]) -> dict[str, Any]:
    """Values as a scenario writes them, so that `SYNC={frequency: 1 MHz, duty: 50 %}` works."""
    from twin.documents import parse_documents

    return {
        name: parse_documents(text, "--set")[0].data if text.startswith("{") else text
        for name, text in assignments("--set", texts).items()
    }


def _choose_scenario(name: str, word: str | None, board: str | None) -> Scenario:
    from twin.sim.scenarios import load_scenarios

    every = load_scenarios(name)
    found = [each for each in every if (word or "").casefold() in each.name.casefold()]
    on_board = [each for each in found if str(each.board).casefold() == (board or "").casefold()]
    if len(found := on_board or found) != 1:
        names = "; ".join(repr(str(each.name)) for each in found or every)
        message = f"{len(found)} of the scenarios in {name} fit, and one is needed"
        raise InputError(message, hint=f"give -k and a word from one of {names}")
    return found[0]


def _draw(verdict: Verdict, title: str, plot: Path | None, report: Path | None) -> None:
    from twin.draw.pages.report import write_report
    from twin.draw.plots.comparison import plot_comparison
    from twin.draw.plots.data import PlotData
    from twin.replay.plot_data import overlay

    data = PlotData(title, **overlay(verdict))
    if plot:
        plot_comparison(data, plot, list(verdict.inputs), verdict.capture.start)
    if report:
        write_report([data], report)
