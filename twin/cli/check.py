"""`twin check`: test a twin or another device against the fault table."""

import json
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from twin.cli.console import print_warnings
from twin.cli.options import OUTPUT_AS_TYPED, OUTPUT_YAML, json_option, twin_options
from twin.cli.progress import counted_progress
from twin.errors import SimulationError
from twin.files import write_text


@click.command("check")
@click.argument("board")
@click.option("--explain", "row", metavar="ROW", help="Print this row in words; check nothing.")
@click.option(
    "--examples",
    type=click.IntRange(0),
    metavar="N",
    help="Random runs after the directed trials.  [default: 40]",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, metavar="N", help="Seed of the random runs."
)
@click.option("--no-trials", is_flag=True, help="Make only the random runs.")
@click.option(
    "--jobs",
    "-j",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="Processes for the twin's trials.  [default: one a core]",
)
@click.option(
    "--dut", metavar="COMMAND", help="Test this process instead of the twin; see `twin serve`."
)
@click.option(
    "--dut-timeout",
    type=click.FloatRange(0, min_open=True),
    default=20,
    show_default=True,
    metavar="SECONDS",
    help="How long that process may take over one reply.",
)
@click.option(
    "--tolerance", default="0", metavar="SHARE", help="Forgive this error in an analog output."
)
@click.option("--slack", default="0", metavar="TIME", help="Forgive this error in a time.")
@click.option("--keep-going", is_flag=True, help="Report every broken row, not just the first.")
@click.option("--strict", is_flag=True, help="Hold a device to our assumptions too.")
@click.option("--table", metavar="TABLE", help="Use this fault table instead of the chip's own.")
@click.option(
    "--save", type=OUTPUT_YAML, metavar="F", help="Write the shrunk failing scenario to F."
)
@click.option("--junit", type=OUTPUT_AS_TYPED, metavar="F", help="Write JUnit XML to F.")
@json_option("Print the report as JSON.")
@twin_options
def command(
    board: str,
    row: str | None,
    examples: int | None,
    seed: int,
    no_trials: bool,
    jobs: int | None,
    dut: str | None,
    dut_timeout: float,
    tolerance: str,
    slack: str,
    keep_going: bool,
    strict: bool,
    table: str | None,
    save: str | None,
    junit: str | None,
    as_json: bool,
    overrides: dict[str, Any],
) -> None:
    """Hold a board's twin, or another implementation of it, to the chip's fault table.

    Directed trials exercise every row, and Hypothesis adds guided random runs.
    A broken rule fails the check. If too little could be judged it is INCONCLUSIVE.
    Only the datasheet's demands can fail a --dut, or a part that --param models.
    """
    from twin.conformance import Bench, DeviceError, check
    from twin.conformance.checking.run import DEFAULT_EXAMPLES
    from twin.conformance.checking.summary import as_junit, as_text
    from twin.pool.executors import usable_cores
    from twin.sim.scenarios import dump_scenario

    if dut is not None and overrides.keys() & {"corner", "params"}:
        raise click.UsageError("--corner and --param set up the twin; give them inside --dut")
    bench = Bench(board, table, **overrides)
    print_warnings(*bench.twin.notices)
    if row is not None:
        from twin.conformance.checking.explain import explain

        click.echo(explain(bench, row))
        return
    runs = DEFAULT_EXAMPLES if examples is None else examples
    try:
        with ExitStack() as stack:
            device = None
            if dut is not None:
                from twin.conformance.devices.process import ProcessDevice

                process = ProcessDevice(dut, bench.board, timeout=dut_timeout, **overrides)
                device = stack.enter_context(process)
            progress = stack.enter_context(counted_progress("runs"))
            report = check(
                bench.board,
                device,
                table=bench.table,
                examples=runs,
                seed=seed,
                progress=progress,
                tolerance=tolerance,
                slack=slack,
                keep_going=keep_going,
                strict=strict,
                trials=not no_trials,
                jobs=jobs or usable_cores(),
                **overrides,
            )
    except DeviceError as error:
        raise SimulationError(str(error)) from None
    click.echo(json.dumps(report.as_json(), indent=2) if as_json else as_text(report))
    if junit:
        write_text(junit, as_junit(report))
    if save and report.failures:
        texts = (dump_scenario(each.scenario, Path(save).parent) for each in report.failures)
        write_text(save, "---\n".join(texts))
        click.echo(f"Replay it with: twin run {save}", err=True)
    sys.exit(0 if report.passed else 1)
