"""The kinds of YAML file, for `twin lint` and for the JSON Schemas in spec/schemas."""

from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any

from twin.documents import Document
from twin.errors import InputError
from twin.files import PathLike
from twin.names import fold


@dataclass(frozen=True)
class Format:
    """A kind of file. Code is named as "module:attribute", and imported when it is needed."""

    name: str
    telling_keys: tuple[str, ...]
    loader: str
    schema: str

    def load(self, path: PathLike) -> Any:
        """Read and check a file of this kind."""
        return resolve_name(self.loader)(path)

    def schema_class(self) -> Any:
        """The pydantic model of one document."""
        return resolve_name(self.schema)


FORMATS: list[Format] = [
    Format(
        "chart",
        ("regions", "comparators", "senses", "outputs", "values", "circuit", "limits", "errata"),
        "twin.chart:load_chart",
        "twin.chart.schema:ChartSchema",
    ),
    Format(
        "board",
        ("stage", "strings", "straps", "nominal", "wires", "chips", "board", "extends", "parts"),
        "twin.design:check_board",
        "twin.sim.board_schema:BoardFile",
    ),
    Format(
        "scenario",
        ("steps", "name", "duration", "corner", "board", "parts"),
        "twin.sim.scenarios.running:check_scenarios",
        "twin.sim.scenarios.schema:ScenarioSchema",
    ),
    Format(
        "table",
        (
            *("table", "faults", "rules", "terms", "figures", "trials", "signals", "sequences"),
            *("columns", "random", "recovery"),
        ),
        "twin.conformance.checking.table_lint:lint_table",
        "twin.conformance.table.model:Table",
    ),
]


def format_of(document: Document) -> Format:
    """The format with the most telling keys in `document`; the earlier one if two tie."""
    keys = {fold(key) for key in document.data} if isinstance(document.data, dict) else set()
    scores = [sum(fold(key) in keys for key in each.telling_keys) for each in FORMATS]
    if not any(scores):
        hint = "; ".join(f"a {each.name} has `{each.telling_keys[0]}`" for each in FORMATS)
        raise InputError("cannot tell what kind of file this is", document.location, hint)
    return FORMATS[scores.index(max(scores))]
