"""A chart's `errata` section: where the datasheet is unclear, and what the chart makes of it."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from twin.chart import Chart
from twin.chart.model import Element, Param, Part
from twin.chart.settings import show_param
from twin.documents import Text, locate
from twin.errors import InputError, Problem, collecting
from twin.names import require
from twin.schema import Schema, validate
from twin.units import format_quantity


class Erratum(Schema):
    """`says` maps sections to what they say, and `reading` names the switch, if there is one."""

    kind: Literal["contradiction", "assumption", "simplification"]
    about: str
    says: dict[str, str] = Field(default_factory=dict)
    chosen: str
    because: str = ""
    pins: str = ""
    reading: Text | None = None


def errata_of(chart: Chart) -> dict[str, Erratum]:
    """The chart's errata by name, in order, or an InputError with every problem."""
    section = chart.errata or {}
    if not isinstance(section, dict):
        raise InputError("`errata` must map names to errata", locate(chart.data, "errata"))
    problems: list[Problem] = []
    errata = {}
    for name, data in section.items():
        with collecting(problems, locate(name)):
            erratum = validate(Erratum, data)
            if erratum.kind == "contradiction" and len(erratum.says) < 2:
                raise InputError(f"the contradiction '{name}' needs two sections under `says`")
            reading = erratum.reading and require(erratum.reading, chart.readings, "reading")
            errata[str(name)] = erratum.model_copy(update={"reading": reading})
    if problems:
        raise InputError.of(problems)
    return errata


def assumed_figures(chart: Chart) -> Iterator[tuple[str, str, str]]:
    """The name, value and reason of everything that the chart marks as `assumed`."""
    sections = (chart.params, chart.parts, chart.values, chart.tables, chart.counters)
    rest = (chart.comparators, chart.outputs, chart.circuit, chart.transitions)
    for section in (*sections, *rest):
        for name, element in section.items():
            if element.assumed:
                yield name, _value(element), element.assumed


def _value(element: Element) -> str:
    if isinstance(element, Param):
        return show_param(element, element.typ)
    if isinstance(element, Part) and element.default is not None:
        return format_quantity(element.default, element.unit)
    return ""
