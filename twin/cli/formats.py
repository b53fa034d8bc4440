"""The kinds of YAML file, for `twin lint` and for the JSON Schemas in spec/schemas."""

from dataclasses import dataclass

from twin.documents import Document
from twin.errors import InputError
from twin.names import fold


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
        ("regions", "comparators", "senses", "outputs", "values", "circuit", "limits", "errata"),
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
