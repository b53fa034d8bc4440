"""A board and its chart as one piece of JSON, so that an FMU needs none of their files."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from twin.analog.hardware import LedString
from twin.chart import chart_from_data
from twin.errors import InputError
from twin.sim.board import Board

VERSION = 1
FILE_NAME = "twin.json"
_PLAIN = ("name", "stage", "title", "parts", "straps", "wires")


def freeze(board: Board, options: Mapping[str, Any], variables: list[str]) -> str:
    """`variables` are the FMU's, in the order of their value references."""
    written = {key: getattr(board, key) for key in (*_PLAIN, "chips", "unused", "strings")}
    data = {"board": written, "chart": board.chart.data, "options": options}
    return json.dumps({"version": VERSION, **data, "variables": variables}, default=list)


@lru_cache(maxsize=16)
def thaw(text: str) -> tuple[Board, dict[str, Any], list[str]]:
    """What `freeze` was given."""
    data = json.loads(text)
    if data.get("version", 1) > VERSION:
        raise InputError("this FMU was made by a newer led-twin", hint="upgrade led-twin")
    written = data["board"]
    board = Board(
        chart=chart_from_data(data["chart"]),
        strings=tuple(LedString(tuple(pins), *rest) for pins, *rest in written["strings"]),
        chips=tuple(written["chips"]),
        unused=tuple(written["unused"]),
        **{key: written[key] for key in _PLAIN},
    )
    return board, data["options"], data["variables"]
