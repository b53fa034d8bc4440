"""The text of a first board, scenario or chart."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from twin.library import builtin, data_path, find
from twin.names import require
from twin.sim.twin import Twin
from twin.units import format_quantity

_SUPPLY_PARTS = [
    ("RSUPPLY: 100m", "the resistance of the supply and its leads"),
    ("ISUPPLY: 3 A", "the supply's current limit"),
]
_DARK_AMPS = 1e-3


def board_text(path: Path, base: str) -> str:
    """A board that extends the built-in `base`, and spells out what is most often changed."""
    base = require(base, builtin("board"), "built-in board")
    board = Twin(base).board
    parts = board.chart.parts
    optional = [
        (f"{name}: {format_quantity(part.default, part.unit)}", part.about)
        for name, part in parts.items()
        if name not in board.parts and part.default is not None
    ]
    return _render(
        "board",
        path,
        base=base,
        string=board.strings[0],
        channels=board.chart.channels,
        parts=[(f"{name}: {value}", parts[name].about) for name, value in board.parts.items()],
        optional=optional + _SUPPLY_PARTS,
        nominal=board.nominal,
        ranges=[(key, board.design[key]) for key in ("supply", "vf", "ambient")],
    )


def scenario_text(path: Path, board: str) -> str:
    """A scenario that lights `board` and opens a string, and expects what the twin then does."""
    twin, file = Twin(board), find("board", board)
    chip, channel = twin.board.chips[0], twin.board.fitted_strings()[0].pins[0]
    led = f"{chip}.ILED{channel}" if chip else f"ILED{channel}"
    flags = [name for name in ("FAULT",) if name in twin.ports]
    twin.set(twin.board.nominal)
    twin.advance_to("40 ms")
    lit = {name: _expected(twin, name) for name in (led, "VOUT", *flags)}
    is_dark = twin[led] < _DARK_AMPS
    twin.advance_to("50 ms")
    span = {f"mean({led})": _expected(twin, led)}
    fault = {"channel": channel} | ({"chip": chip} if chip else {})
    twin.inject("string_open", **fault)
    twin.advance_to("70 ms")
    return _render(
        "scenario",
        path,
        board=file.stem if file in builtin("board").values() else _from(path, file),
        nominal=twin.board.nominal,
        lit=lit,
        is_dark=is_dark,
        span=span,
        fault={"fault": "string_open", **fault},
        broken={name: _expected(twin, name) for name in (led, *flags)},
    )


def chip_texts(path: Path) -> dict[Path, str]:
    """A chart, and beside it a board that runs it."""
    board = path.with_stem(f"{path.stem}-board")
    return {path: _render("chip", path), board: _render("chip-board", board, chip=path.name)}


def _expected(twin: Twin, name: str) -> object:
    value, unit = twin[name], twin.ports[name].unit
    if unit == "A" and value < _DARK_AMPS:
        return f".. {format_quantity(_DARK_AMPS, unit)}"
    return f"{format_quantity(value, unit, 3)} ± 2 %" if unit else value


def _from(path: Path, file: Path) -> str:
    """How `path` names `file`. On Windows there is no relative path to another drive."""
    start, file = path.resolve().parent, file.resolve()
    return Path(os.path.relpath(file, start) if file.drive == start.drive else file).as_posix()


def _flow(value: object) -> str:
    """YAML on one line. Anything but plain words and quantities is quoted."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(each)}" for key, each in value.items()) + "}"
    is_plain = re.fullmatch(r"[\w.][\w .()/%±-]*(?<! )", text := str(value)) and text != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _render(template: str, path: Path, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"yaml": _flow, "quantity": format_quantity}
    environment.filters["line"] = lambda text: " ".join(str(text).split())
    kind = {"chip": "chart", "chip-board": "board"}.get(template, template)
    schema = data_path("spec", "schemas", f"{kind}.json").as_uri()
    names = {"schema": schema, "file": path.name, "name": path.stem}
    return environment.get_template(f"{template}.yaml.j2").render(names | values)
