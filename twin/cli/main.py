"""The `twin` command. A subcommand's module is imported only when it runs."""

import atexit
import errno
import gc
import io
import os
import signal
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any

import click

from twin import __version__
from twin.errors import InputError, SimulationError
from twin.names import suggest

# Each has a module of its name in twin.cli, with a click command named `command`.
COMMANDS = {
    "list": "List the built-in chips, boards, scenarios, faults and readings.",
    "new": "Write a board, scenario or chip to start from.",
    "run": "Simulate scenarios and judge their expectations.",
    "lint": "Check charts, boards, scenarios and fault tables.",
    "board": "Show a board's operating point and design rules.",
    "diagram": "Draw a chip's state diagram.",
    "matrix": "Tabulate what a chip does about each fault.",
    "review": "Write a chip's review page.",
    "check": "Test a board or a device against the fault table.",
    "prove": "Search every reachable state of a chart.",
    "mutate": "Count the seeded chart bugs that the properties catch.",
    "campaign": "Tabulate every fault, phase and corner.",
    "serve": "Run a twin as JSON lines on standard input and output.",
    "c": "Compile a chip's logic to C99.",
    "fmu": "Export an FMI co-simulation unit.",
    "spice": "Control your own ngspice power stage with a chart.",
    "netlist": "Write a window of a scenario as a switching-level netlist.",
    "inspect": "Show the channels in a bench capture.",
    "replay": "Drive the twin from a capture and compare the outputs.",
}
BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141
_MAX_PROBLEMS = 50
_TERMINATIONS = ("SIGTERM", "SIGHUP", "SIGBREAK")


def print_error(error: InputError | SimulationError) -> None:
    """Print each of the error's problems on standard error."""
    problems = error.problems if isinstance(error, InputError) else (error,)
    for problem in problems[:_MAX_PROBLEMS]:
        click.echo(f"{click.style('error:', fg='red', bold=True)} {problem}", err=True)
    if len(problems) > _MAX_PROBLEMS:
        click.echo(f"... and {len(problems) - _MAX_PROBLEMS} more", err=True)


class _Terminated(KeyboardInterrupt):
    """Holds an exit status. Hypothesis would take a SystemExit for a failed example."""


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing:
                return None
            ctx.fail(f"unknown command {cmd_name!r}: {suggest(cmd_name, COMMANDS)}")
        command: click.Command = import_module(f"twin.cli.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            _warn_of_repeats(click.Context(command, ctx), rest)
        return name, command, rest

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        _use_utf8_when_redirected()
        _tune_garbage_collector()
        warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
        try:
            try:
                with _unwinding_on_termination():
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except (InputError, SimulationError) as error:
            print_error(error)
            ctx.exit(BAD_INPUT)
        except _Terminated as signalled:
            ctx.exit(signalled.args[0])
        except KeyboardInterrupt:
            # Click would exit with 1, which here means that an expectation failed.
            click.echo("interrupted", err=True)
            ctx.exit(INTERRUPTED)
        except OSError as error:
            if not _is_closed_pipe(error):
                click.echo(f"error: {error}", err=True)
                ctx.exit(BAD_INPUT)
            # Python flushes standard output once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(PIPE_CLOSED)


def _warn_of_repeats(ctx: click.Context, args: list[str]) -> None:
    """Click keeps the last in silence, so `--corner min --corner max` would seem to run both."""
    with suppress(click.UsageError):  # reported when the command reads its line
        *_, given = ctx.command.make_parser(ctx).parse_args(list(args))
        for option, count in Counter(given).items():
            if (
                count > 1
                and isinstance(option, click.Option)
                and not (option.multiple or option.is_flag)
            ):
                name = max(option.opts, key=len)
                click.echo(f"warning: {name} takes one value, so only the last counts", err=True)


@contextmanager
def _unwinding_on_termination() -> Iterator[None]:
    """Leave by an exception when told to end, so that temporary files and children go too."""

    def leave(number: int, _: object) -> None:
        raise _Terminated(128 + number)

    numbers = [getattr(signal, name) for name in _TERMINATIONS if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    with ExitStack() as restore:
        with suppress(ValueError):  # only the main thread may set a handler
            for number in numbers:
                restore.callback(signal.signal, number, signal.signal(number, leave))
        yield


def _is_closed_pipe(error: OSError) -> bool:
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows


@cache
def _tune_garbage_collector() -> None:
    """Collections during imports and at exit free nothing, and take a quarter of a short run."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def _use_utf8_when_redirected() -> None:
    """Redirected output on Windows is cp1252, which has no Ω. Write UTF-8 instead."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


@click.group(
    cls=_LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 all is well, 1 an expectation or property failed, 2 bad input.",
)
@click.version_option(__version__, prog_name="led-twin")
def main() -> None:
    """Executable datasheets for LED-driver chips.

    Start with `twin run open-string`, or `twin list` to see what is built in.
    """
