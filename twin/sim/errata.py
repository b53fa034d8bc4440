"""A chart's `errata` section: where the datasheet is unclear, and what the chart makes of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from twin.chart import Chart
from twin.chart.model import Element, Param, Part
from twin.chart.settings import show_param
from twin.documents import Text, locate
from twin.errors import InputError, Problem, collecting
from twin.names import require
from twin.schema import Schema, validate
from twin.units import format_quantity


class ErratumSchema(Schema):
    """One contradiction, assumption or simplification."""

    kind: Literal["contradiction", "assumption", "simplification"]
    about: str
    says: dict[str, str] | None = None
    chosen: str
    because: str = ""
    pins: str = ""
    reading: Text | None = None


@dataclass(frozen=True)
class Erratum:
    """`says` maps sections to what they say, and `reading` names the switch, if there is one."""

    name: str
    kind: str
    about: str
    says: Mapping[str, str]
    chosen: str
    because: str
    pins: str
    reading: str | None


def errata_of(chart: Chart) -> tuple[Erratum, ...]:
    """The chart's errata in the order written, or an InputError with every problem."""
    section = chart.errata or {}
    if not isinstance(section, dict):
        raise InputError("`errata` must map names to errata", locate(chart.data, "errata"))
    problems: list[Problem] = []
    errata = []
    for name, data in section.items():
        with collecting(problems, locate(name)):
            written = validate(ErratumSchema, data)
            says = written.says or {}
            if written.kind == "contradiction" and len(says) < 2:
                raise InputError(f"the contradiction '{name}' needs two sections under `says`")
            reading = written.reading and require(written.reading, chart.readings, "reading")
            texts = (written.chosen, written.because, written.pins)
            errata.append(Erratum(str(name), written.kind, written.about, says, *texts, reading))
    if problems:
        raise InputError.of(problems)
    return tuple(errata)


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
