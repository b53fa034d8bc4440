"""A whole chart as C files."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from twin.chart.c import text
from twin.chart.c.expressions import CExpressions, c_type
from twin.chart.c.logic import output_function, update_comparators
from twin.chart.c.names import CNames
from twin.chart.c.regions import CRegion
from twin.chart.layout import SlotLayout
from twin.chart.model import Chart
from twin.chart.settings import NEVER_NEGATIVE
from twin.units import OPEN_OHMS

_FOLDER = Path(__file__).parent
_SHARED_FILES = ("twin_chart.h", "twin_runtime.h")


class Defaults(NamedTuple):
    """What `default_settings` gives for one chip. `label` tells a board's chips apart."""

    params: Mapping[str, float]
    parts: Mapping[str, float]
    readings: Mapping[str, str]
    label: str = ""


class CProgram:
    """A chart compiled to C. `prefix` starts each public name, and is the files' name."""

    def __init__(self, chart: Chart, prefix: str | None = None) -> None:
        self.chart, self.layout = chart, SlotLayout(chart)
        self.prefix = prefix or text.prefix_for(chart.name)
        self.names = CNames(self.layout, self.prefix)
        self.emit = CExpressions(self.names)
        self.pins = [pin for pin in chart.pins.values() if pin.kind != "supply"]

    def files(
        self, defaults: list[Defaults], inputs: Mapping[str, str] | None = None, origin: str = ""
    ) -> dict[str, str]:
        """The text of each file, by its name.

        `inputs` gives C expressions for what pins and senses start at, if not low or 0.
        `origin` says where the defaults are from.
        """
        emit, chart = self.emit, self.chart
        regions = [CRegion(each, emit) for each in chart.regions.values() if each.transitions]
        values: dict[str, Any] = {
            "defaults": defaults,
            "inputs": inputs or {},
            "origin": origin,
            "regions": regions,
            "comparators": list(update_comparators(emit)),
            "functions": [
                *(line for each in chart.outputs.values() for line in output_function(each, emit)),
                *(line for region in regions for line in region.functions()),
            ],
            "entries": [
                line for each in chart.regions.values() for line in CRegion(each, emit).start()
            ],
        }
        # The source comes first, and twice: only then are all the values that it uses known.
        source = _FOLDER / "chip.c.j2"
        self.render(source, **values)
        return {
            f"{self.prefix}.c": self.render(source, **values),
            f"{self.prefix}.h": self.render(_FOLDER / "chip.h.j2", **values),
            **{name: (_FOLDER / name).read_text("ascii") for name in _SHARED_FILES},
        }

    def render(self, template: Path, **values: object) -> str:
        """Fill a template of C that works with this chart. `p` is the prefix there."""
        own = {name: getattr(self, name) for name in ("chart", "layout", "names", "emit", "pins")}
        found = _environment(template.parent).get_template(template.name)
        return text.lay_out(found.render(p=self.prefix, member=self.names.member, **own, **values))


@cache
def _environment(folder: Path) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(folder),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": text.number, "string": text.string, "c_type": c_type}
    environment.globals |= {"comment": text.comment, "notes": text.notes}
    environment.globals |= {"never_negative": NEVER_NEGATIVE, "open_ohms": OPEN_OHMS}
    return environment
