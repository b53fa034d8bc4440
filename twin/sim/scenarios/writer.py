"""Writing scenario files."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from twin.errors import InputError
from twin.files import PathLike
from twin.library import builtin
from twin.sim.board import Board
from twin.sim.scenarios.model import OPTIONS, Expect, Scenario, Step
from twin.sim.steps import Set
from twin.units import format_time


def dump_scenario(scenario: Scenario, folder: PathLike | None = None) -> str:
    """The scenario as YAML. Its board's path is relative to `folder`, or else absolute."""
    head: dict[str, Any] = {"version": 1, "name": scenario.name}
    if scenario.about:
        head["about"] = scenario.about
    head["board"] = board_reference(scenario.board, folder)
    head |= {key: scenario.options[key] for key in OPTIONS if scenario.options.get(key) is not None}
    if scenario.duration_ns is not None:
        head["duration"] = format_time(scenario.duration_ns)
    for key, patterns in (("warns", scenario.warns), ("never_warns", scenario.never_warns)):
        if patterns:
            head[key] = patterns[0] if len(patterns) == 1 else list(patterns)
    lines = [f"{key}: {_inline(value)}" for key, value in head.items()]
    lines.append("steps:" if scenario.steps else "steps: []")
    lines += [f"  - {_inline(_step(step))}" for step in scenario.steps]
    return "\n".join(lines) + "\n"


def board_reference(board: str | Path | Board, folder: PathLike | None) -> str:
    """A board as a file in `folder` names it: a built-in name, or else a path."""
    if isinstance(board, str) and not Path(board).is_file():
        return board
    path = board if isinstance(board, str | Path) else board.path
    if path is None:
        raise InputError("a scenario can only be saved with a board that is in a file")
    path = Path(path).resolve()
    if builtin("board").get(path.stem) == path:
        return path.stem
    if folder is not None and path.anchor == Path(folder).resolve().anchor:
        return Path(os.path.relpath(path, Path(folder).resolve())).as_posix()
    return path.as_posix()


def _step(step: Step) -> dict[str, Any]:
    at = format_time(step.at_ns)
    if isinstance(step, Set):
        return {"at": at, "set": step.written}
    if isinstance(step, Expect):
        when = {"at": at} if step.to_ns is None else {"from": at, "to": format_time(step.to_ns)}
        return {**when, "expect": step.checks}
    return {"at": at, step.verb: {"fault": step.fault, **step.args}}


def _inline(value: object) -> str:
    """One line of YAML. Inside a list, a lone scalar gets no end-of-document mark."""
    text = yaml.safe_dump(
        [_plain(value)], default_flow_style=True, sort_keys=False, allow_unicode=True, width=2**30
    )
    return text.rstrip()[1:-1]


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [_plain(item) for item in value]
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float):
        return float(value)
    text = str(value)
    # The reader keeps every scalar as text, so a number needs no quotes.
    return int(text) if text.isdecimal() and str(int(text)) == text else text
