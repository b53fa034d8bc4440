"""The options that several commands share."""

import os
from collections.abc import Callable, Iterable
from functools import partial, wraps
from pathlib import Path
from typing import Any

import click

from twin.errors import InputError, Location, quoted
from twin.files import claim_output, would_replace


class _OutputFile(click.Path):
    """Checked as the command line is read, so that no work is lost to a bad path."""

    def __init__(self, path_type: type | None, is_yaml: bool = False, dash: bool = False) -> None:
        super().__init__(dir_okay=False, readable=False, path_type=path_type)
        self._is_yaml, self._dash = is_yaml, dash

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if param is None or ctx is None or ctx.resilient_parsing:
            return super().convert(value, param, ctx)
        name, option = os.fsdecode(value), max(param.opts, key=len)
        if name == "-" and self._dash:
            return None
        if name in ("", "-"):
            raise InputError(f"{option} takes a file name, not {quoted(name)}")
        path = super().convert(value, param, ctx)
        if name.endswith(("/", os.sep)):
            raise InputError(f"{option} takes a file name, not a folder", Location(name))
        # The root context also closes if a later option is refused.
        ctx.find_root().with_resource(claim_output(name, option))
        # An option whose value was forgotten takes the next argument, which is no input then.
        if not self._is_yaml and name.lower().endswith((".yaml", ".yml")) and Path(name).exists():
            raise would_replace(name, option, "a YAML file")
        return path


FILE = click.Path(dir_okay=False, path_type=Path)
OUTPUT_FILE = _OutputFile(Path)
OUTPUT_OR_STDOUT = _OutputFile(Path, dash=True)
OUTPUT_AS_TYPED = _OutputFile(None)
OUTPUT_YAML = _OutputFile(None, is_yaml=True)

repeatable_option = partial(click.option, multiple=True)

_SETTINGS = {
    "params": ("--param", "NAME=VALUE", "Set a parameter to min, typ, max or a value."),
    "parts": ("--part", "NAME=VALUE", "Fit another part, such as RISET=14.3k."),
    "readings": ("--reading", "NAME=CHOICE", "Take another reading of the datasheet."),
}


def assignments(option: str, texts: Iterable[str]) -> dict[str, str]:
    """The NAME=VALUE pairs given to a repeatable option."""
    pairs: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{option} takes NAME=VALUE, not {quoted(text)}")
        if pairs.setdefault(name, value) != value:
            raise InputError(f"{option} gives {name} twice: {pairs[name]} and {value}")
    return pairs


def twin_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add --corner, --param, --part and --reading, and pass those given as `overrides`."""

    @wraps(function)
    def command(*args: Any, corner: str | None, **kwargs: Any) -> Any:
        given = {key: assignments(flag, kwargs.pop(key)) for key, (flag, *_) in _SETTINGS.items()}
        overrides = {key: value for key, value in {"corner": corner, **given}.items() if value}
        return function(*args, overrides=overrides, **kwargs)

    for key, (flag, metavar, summary) in reversed(_SETTINGS.items()):
        repeatable_option(flag, key, metavar=metavar, help=summary)(command)
    corners = click.Choice(["min", "typ", "max"], case_sensitive=False)
    click.option("--corner", type=corners, help="Put every parameter at this limit.")(command)
    return command


def json_option(summary: str = "Print JSON instead of text.") -> Callable[..., Any]:
    """Add --json, and pass it as `as_json`."""
    return click.option("--json", "as_json", is_flag=True, help=summary)


def pool_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add --jobs, --scheduler and --journal."""
    journal = "Keep results in F, and skip those that it has.  [default: in the cache, until done]"
    jobs = "Worker processes.  [default: one a core]"
    for option in (
        click.option("--journal", "journal_path", type=OUTPUT_AS_TYPED, metavar="F", help=journal),
        click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
        click.option("--jobs", "-j", type=click.IntRange(1, 1024), metavar="N", help=jobs),
    ):
        command = option(command)
    return command
