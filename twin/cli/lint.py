"""`twin lint`."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from pkgutil import resolve_name

import click

from twin.cli.formats import format_of_file
from twin.cli.main import BAD_INPUT
from twin.cli.options import json_option
from twin.errors import InputError, Location, Problem, collecting, quoted
from twin.library import builtin
from twin.names import match, suggest

# The checks of other layers on a chart that loads: each takes the Chart and raises InputError.
CHART_CHECKS = [
    "twin.sim.connections:check_chart",
    "twin.sim.limits:limits_of",
    "twin.sim.errata:errata_of",
    "twin.design:procedure_of",
    "twin.prove.invariants:read_invariants",
    "twin.prove.modes:read_modes",
    "twin.draw.diagram.terms:terms_of",
]
_BUILT_IN_KINDS = ("chip", "board", "scenario", "table")
_SUFFIXES = (".yaml", ".yml")


@click.command("lint")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@json_option("Print the problems as JSON.")
def command(files: tuple[str, ...], as_json: bool) -> None:
    """Check charts, boards, scenarios and fault tables, and report every problem.

    A FILE may also be a folder or a built-in name.
    """
    problems: list[Problem] = []
    kinds: dict[Path, str] = {}
    for name in files:
        with collecting(problems):
            for path in _paths(name):
                if path not in kinds:
                    kinds[path] = "unknown"
                    with collecting(problems, Location(str(path))):
                        kinds[path] = _lint_file(path, problems)
    problems = list(dict.fromkeys(map(_with_relative_path, problems)))
    if as_json:
        found = {"files": {str(path): kind for path, kind in kinds.items()}}
        click.echo(json.dumps({"version": 1, **found, "problems": list(map(asdict, problems))}))
    else:
        for problem in problems:
            click.echo(str(problem))
        click.echo(_summary(kinds, len(problems)))
    sys.exit(BAD_INPUT if problems else 0)


def _summary(kinds: dict[Path, str], problems: int) -> str:
    files = f"{len(kinds)} file{'' if len(kinds) == 1 else 's'}"
    summary = f"{problems or 'No'} problem{'' if problems == 1 else 's'} in {files}."
    if "part" in kinds.values() and "chart" not in kinds.values():
        summary += " A shared part's expressions are checked with a chart that includes it."
    return summary


def _paths(name: str) -> Iterator[Path]:
    path = Path(name)
    known = [builtin(kind) for kind in _BUILT_IN_KINDS]
    if path.is_dir():
        inside = (each for each in path.rglob("*") if each.suffix.lower() in _SUFFIXES)
        shown = (p for p in inside if not any(n[0] == "." for n in p.relative_to(path).parts))
        if not (found := sorted(each for each in shown if each.is_file())):
            raise InputError(f"there is no YAML file in {quoted(name, 300)}")
        yield from found
    elif path.exists() or path.suffix or len(path.parts) != 1:
        yield path
    elif named := [paths[stem] for paths in known if (stem := match(name, paths))]:
        yield from named
    else:
        hint = suggest(name, (stem for paths in known for stem in paths))
        raise InputError(f"there is no file or built-in named {quoted(name)}", hint=hint)


def _with_relative_path(problem: Problem) -> Problem:
    """One spelling for each file, so that a shared part's problem is reported once."""
    if problem.location is None:
        return problem
    path = Path(problem.location.file).resolve()
    if path.is_relative_to(Path.cwd()):
        path = path.relative_to(Path.cwd())
    return replace(problem, location=replace(problem.location, file=str(path)))


def _lint_file(path: Path, problems: list[Problem]) -> str:
    """Add the file's problems, and give its kind. InputError if that cannot be determined."""
    from twin.chart.lint import lint_chart

    kind = format_of_file(path)
    if kind.name != "chart":
        with collecting(problems):
            resolve_name(kind.loader)(path)
        return kind.name
    chart, found, is_part = lint_chart(path)
    problems += found
    for check in CHART_CHECKS if chart else ():
        with collecting(problems):
            resolve_name(check)(chart)
    return "part" if is_part else "chart"
