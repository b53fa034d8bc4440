"""`twin run`: simulate scenarios, print what happened, and judge the expectations."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from twin.cli.console import print_json
from twin.cli.options import OUTPUT_FILE, json_option, twin_options
from twin.cli.progress import elapsed_status, share_status
from twin.errors import InputError, Problem, collecting, quoted
from twin.files import atomic_write, check_writable, write_text

if TYPE_CHECKING:
    from twin.sim.scenarios import Result, Scenario
    from twin.sim.scenarios.running import ScenarioRun

_STYLES: dict[str, dict[str, Any]] = {
    "stimulus": {"fg": "cyan"},
    "fault": {"fg": "red"},
    "pin": {"bold": True},
    "repeat": {"dim": True},
}


@click.command()
@click.argument("names", nargs=-1, required=True, metavar="SCENARIO...")
@click.option("-k", "word", metavar="WORD", help="Only scenarios whose name or board holds this.")
@click.option("--board", metavar="BOARD", help="Run on this board instead.")
@twin_options
@click.option("--csv", type=OUTPUT_FILE, help="Write the trace as CSV.")
@click.option("--vcd", type=OUTPUT_FILE, help="Write the trace as VCD, for GTKWave or Surfer.")
@click.option(
    "--digital-vcd", type=OUTPUT_FILE, help="Write only its logic signals, for PulseView."
)
@click.option("--pwl", type=OUTPUT_FILE, help="Write the pins as PWL sources, for any SPICE.")
@click.option("--plot", type=OUTPUT_FILE, help="Draw the waveforms: .png, .svg or .pdf.")
@click.option("--report", type=OUTPUT_FILE, help="Write one HTML page on all the scenarios.")
@click.option("--junit", type=OUTPUT_FILE, help="Write the verdicts as JUnit XML.")
@json_option()
@click.option("--strict", is_flag=True, help="Exit with 1 after a warning too.")
@click.option("--sweep", is_flag=True, help="Run again with each parameter at min and at max.")
@click.option(
    "--fold/--no-fold",
    default=True,
    help="Fold repeating periods of the timeline.  [default: fold]",
)
@click.option("-q", "--quiet", is_flag=True, help="Leave out the timeline.")
@click.option(
    "--max-edges",
    type=click.IntRange(1),
    metavar="N",
    help="Allow a trace this many edges.  [default: 50 million; 5 million if kept in memory]",
)
def command(
    names: Sequence[str],
    word: str | None,
    board: str | None,
    overrides: dict[str, Any],
    as_json: bool,
    strict: bool,
    sweep: bool,
    fold: bool,
    quiet: bool,
    max_edges: int | None,
    **paths: Path | None,
) -> None:
    """Simulate scenarios, print the timeline, and judge the expectations.

    SCENARIO is a built-in name (see `twin list`) or a YAML file. With several scenarios,
    traces and plots are numbered from the second on: trace.csv, trace-2.csv, ...
    """
    from twin.sim.outputs.paths import check_paths, scenario_paths
    from twin.sim.scenarios import workload
    from twin.sim.scenarios.running import prepare

    files = {option: path for option, path in paths.items() if path}
    scenarios = select_scenarios(names, word, board)
    record = bool(files.keys() & {"plot", "report", "pwl"})
    runs = prepare(scenarios, overrides, record=record, fold=fold)
    if "plot" in files:
        from twin.draw.plots.waveforms import plot_format

        plot_format(files["plot"])
    check_paths(files, runs)
    for number in range(2, len(runs) + 1):
        for path in scenario_paths(files, number).values():
            check_writable(path)
    is_kept = record or not fold
    is_traced = is_kept or bool(files.keys() - {"junit"})
    limit = max_edges or (workload.MAX_EDGES_KEPT if is_kept else workload.MAX_EDGES_WRITTEN)
    for run in runs if is_traced else ():
        workload.check_edges(run, limit)
    results = []
    for number, run in enumerate(runs, 1):
        own = scenario_paths(files, number)
        for note in dict.fromkeys(workload.slow_clocks(run)):
            click.echo(f"{click.style('note:', fg='yellow', bold=True)} {note}", err=True)
        result = _simulate(run, own, is_traced)
        if sweep:
            from twin.sim.scenarios.sweep import sweep as sweep_warnings

            with share_status("swept") as progress:
                found = sweep_warnings(result, overrides, progress)
            result = replace(result, warnings=[*result.warnings, *found])
        results.append(result)
        if not as_json:
            _print_result(result, strict, quiet)
        for warning in result.warnings:
            label = "note:" if warning.kind == "note" else "warning:"
            click.echo(f"{click.style(label, fg='yellow', bold=True)} {warning}", err=True)
        for path in own.values() if len(runs) > 1 else ():
            click.echo(f"wrote {path}", err=True)
    _summarise(results, files, as_json, strict)
    if not all(result.succeeded(strict) for result in results):
        raise SystemExit(1)


def select_scenarios(names: Sequence[str], word: str | None, board: str | None) -> list[Scenario]:
    from twin.sim.scenarios import load_scenarios

    problems: list[Problem] = []
    scenarios: list[Scenario] = []
    for name in names:
        with collecting(problems):
            scenarios += load_scenarios(name)
    if problems:
        raise InputError.of(problems)
    if word:
        scenarios = [s for s in scenarios if word.casefold() in f"{s.board} {s.name}".casefold()]
        if not scenarios:
            raise InputError(f"no scenario's name or board holds {quoted(word)}")
    return [replace(scenario, board=board) for scenario in scenarios] if board else scenarios


def _simulate(run: ScenarioRun, files: dict[str, Path], is_traced: bool) -> Result:
    from twin.sim.repetition import ShortJumps

    dumps = []
    with ExitStack() as stack:
        if "csv" in files:
            from twin.sim.outputs.csv_file import stream_csv

            stream_csv(run.twin, stack.enter_context(atomic_write(files["csv"])))
        for option in files.keys() & {"vcd", "digital_vcd"}:
            from twin.sim.outputs.vcd_file import VcdStream

            file = stack.enter_context(atomic_write(files[option]))
            dumps.append(VcdStream(run.twin, file, option == "digital_vcd"))
        if end_ns := run.scenario.end_ns:
            status = stack.enter_context(share_status("simulated"))
            skip = ShortJumps() if is_traced else True
            run.twin.observe(settled=lambda now_ns: status(now_ns, end_ns), skip=skip)
        result = run.finish()
        # Not on the way out of an interrupted run, whose last row may be half written.
        for dump in dumps:
            dump.close()
    if "pwl" in files:
        from twin.adapters.spice.pwl import write_pwl

        with elapsed_status(f"writing {files['pwl']}"):
            write_pwl(run.twin, files["pwl"])
    if "plot" in files and result.trace is not None:
        from twin.draw.plots.waveforms import details_of, plot_trace

        with elapsed_status(f"drawing {files['plot']}"):
            plot_trace(result.trace, files["plot"], **details_of(result))
    return result


def _print_result(result: Result, strict: bool, quiet: bool) -> None:
    from twin.sim.outputs.reports import failure_messages, result_summary
    from twin.sim.scenarios.timeline import lines

    click.secho(f"{result.scenario.name} ({result.twin.board.name})", bold=True)
    if not quiet:
        rows = lines(result.timeline)
        click.echo("\n".join(click.style(f"  {t}", **_STYLES.get(kind, {})) for kind, t in rows))
    for message in failure_messages(result):
        click.echo(f"{click.style('FAILED', fg='red', bold=True)} {message}")
    colour = "green" if result.succeeded(strict) else "red"
    click.secho(result_summary(result, strict) + "\n", fg=colour)


def _summarise(results: list[Result], files: dict[str, Path], as_json: bool, strict: bool) -> None:
    from twin.sim.outputs.reports import results_json, results_junit

    if "junit" in files:
        write_text(files["junit"], results_junit(results, strict))
    if "report" in files:
        from twin.draw.pages.report import write_report

        with elapsed_status(f"writing {files['report']}"):
            write_report(results, files["report"])
    if as_json:
        print_json(results_json(results, strict))
    elif len(results) > 1:
        failed = sum(not result.succeeded(strict) for result in results)
        click.echo(f"{len(results)} scenarios: {len(results) - failed} passed, {failed} failed")
