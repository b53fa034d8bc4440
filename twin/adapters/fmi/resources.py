"""An FMU's twin.json, which holds the board and its chart so that it needs no other file."""

import json
import uuid
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from twin.analog.hardware import LedString
from twin.chart import chart_from_data
from twin.errors import InputError
from twin.sim.board import Board

VERSION = 1
FILE_NAME = "twin.json"
_PLAIN_FIELDS = ("name", "stage", "title", "parts", "straps", "wires")


def dump_resource(board: Board, options: Mapping[str, Any], variables: list[str]) -> str:
    """`variables` are the FMU's, in the order of their value references."""
    fields = {key: getattr(board, key) for key in (*_PLAIN_FIELDS, "chips", "unused", "strings")}
    data = {"board": fields, "chart": board.chart.data, "options": options}
    return json.dumps({"version": VERSION, **data, "variables": variables}, default=list)


def guid_of(text: str) -> str:
    """The fingerprint of what an FMU is made from."""
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, text)}}}"


@lru_cache(maxsize=16)
def load_resource(text: str) -> tuple[Board, dict[str, Any], list[str]]:
    """What `dump_resource` was given."""
    data = json.loads(text)
    if data.get("version", 1) > VERSION:
        raise InputError("this FMU was made by a newer led-twin", hint="upgrade led-twin")
    fields = data["board"]
    board = Board(
        chart=chart_from_data(data["chart"]),
        strings=tuple(LedString(tuple(pins), *rest) for pins, *rest in fields["strings"]),
        chips=tuple(fields["chips"]),
        unused=tuple(fields["unused"]),
        **{key: fields[key] for key in _PLAIN_FIELDS},
    )
    return board, data["options"], data["variables"]
