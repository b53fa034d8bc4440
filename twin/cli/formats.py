"""The kinds of YAML file, for `twin lint` and for the JSON Schemas in spec/schemas."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from twin.documents import Document, read_documents
from twin.errors import InputError
from twin.library import builtin, find
from twin.names import fold, match

if TYPE_CHECKING:
    from twin.chart import Chart

_MAX_EXTENDS_DEPTH = 8


@dataclass(frozen=True)
class FileFormat:
    """A kind of file. Code is named as "module:attribute", and imported when it is needed."""

    name: str
    typical_keys: tuple[str, ...]
    loader: str
    schema: str


FORMATS: list[FileFormat] = [
    FileFormat(
        "chart",
        (
            *("regions", "comparators", "senses", "outputs", "values", "circuit", "limits"),
            *("errata", "modes"),
        ),
        "twin.chart:load_chart",
        "twin.chart.schema:ChartSchema",
    ),
    FileFormat(
        "board",
        ("stage", "strings", "straps", "nominal", "wires", "chips", "board", "extends", "parts"),
        "twin.design:check_board",
        "twin.sim.board_schema:BoardFile",
    ),
    FileFormat(
        "scenario",
        ("steps", "name", "duration", "corner", "board", "parts"),
        "twin.sim.scenarios.running:check_scenarios",
        "twin.sim.scenarios.schema:ScenarioSchema",
    ),
    FileFormat(
        "table",
        (
            *("table", "faults", "rules", "terms", "figures", "trials", "signals", "sequences"),
            *("columns", "random", "recovery"),
        ),
        "twin.conformance.checking.table_lint:lint_table",
        "twin.conformance.table.model:Table",
    ),
]


def format_of(document: Document) -> FileFormat:
    """The format with the most typical keys in `document`; the earlier one if two tie."""
    keys = {fold(key) for key in document.data} if isinstance(document.data, dict) else set()
    scores = [sum(fold(key) in keys for key in each.typical_keys) for each in FORMATS]
    if not any(scores):
        hint = "; ".join(f"a {each.name} has `{each.typical_keys[0]}`" for each in FORMATS)
        raise InputError("cannot tell what kind of file this is", document.location, hint)
    return FORMATS[scores.index(max(scores))]


def format_of_file(path: Path, depth: int = 0) -> FileFormat:
    """A short variant of a chart or a board may show what it is only by what it extends."""
    document = read_documents(path, duplicates=[])[0]
    data = document.data if isinstance(document.data, dict) else {}
    keys = {fold(key): item for key, item in data.items()}
    formats = {each.name: each for each in FORMATS}
    if isinstance(base := keys.get("extends"), str) and depth < _MAX_EXTENDS_DEPTH:
        for kind, name in (("chip", "chart"), ("board", "board")):
            with suppress(InputError):
                found = find(kind, base, path)
                is_built_in = found in builtin(kind).values()
                return formats[name] if is_built_in else format_of_file(found, depth + 1)
    try:
        return format_of(document)
    except InputError:
        if keys.keys() & {"chip", "params", "readings", "pins", "tables", "design", "invariants"}:
            return formats["chart"]
        raise


def board_or_chart(name: str) -> "str | Chart":
    """The chart, if that is what a built-in name or a path means. A board's name is passed on."""
    from twin.chart import load_chart

    is_chip = match(name, builtin("chip")) and not match(name, builtin("board"))
    if is_chip or format_of_file(find("board", name)).name == "chart":
        return load_chart(name)
    return name
