"""Every item of a chart as named text fields, for the diff to compare."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from twin.chart.model import Element, Param
from twin.chart.settings import show_param
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.glossary import meaning
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.wording import quantity
from twin.expr.tree import Expression

Fields = dict[str, str]
Inventory = dict[tuple[str, str], Fields]

WRITTEN = "as written"
"""The field with the source text, which differs even where the values are equal."""

_NOT_BEHAVIOUR = {"name", "id", "region", "path", "states", "transitions", "why_parts"}

PROSE = ("about", "source", "assumed", "why")
"""The fields that change nothing in a run."""

RAW_SECTIONS = {
    "limits": "limit",
    "design": "design rule",
    "invariants": "invariant",
    "errata": "erratum",
    "modes": "mode",
    "terms": "term",
}


def min_typ_max(param: Param) -> str:
    """A parameter as min / typ / max."""
    if param.min is None and param.max is None:
        return show_param(param, param.typ)
    corners = (param.min, param.typ, param.max)
    return " / ".join("–" if value is None else show_param(param, value) for value in corners)


def common_fields(element: Element) -> Fields:
    """An element's notes and citation, and its behaviour as written in the chart."""
    values = {each.name: getattr(element, each.name) for each in fields(element) if each.compare}
    notes = {key: str(values.pop(key, "")) for key in PROSE}
    behaviour = {key: value for key, value in values.items() if value and key not in _NOT_BEHAVIOUR}
    return {**notes, WRITTEN: _flatten(behaviour)}


def inventory_of(config: ChartConfig) -> Inventory:
    """The fields of every item but transitions, by (section, name). The main field is named ""."""
    chart, formatter = config.chart, LabelFormatter(config)
    items: Inventory = {("chart", "channels"): {"": str(chart.channels)}}

    def show(value: object) -> str:
        if isinstance(value, Expression):
            return formatter.expression(value)
        return "yes" if value is True else str(value or "")

    def add(section: str, name: str, element: Element, main: object, **more: object) -> None:
        shown = {key: show(value) for key, value in {"": main, **more}.items()}
        items[section, name] = shown | common_fields(element)

    for name, reading in chart.readings.items():
        add("reading", name, reading, config.readings[name], choices=", ".join(reading.choices))
    for name, param in chart.params.items():
        add("parameter", name, param, min_typ_max(param), aliases=", ".join(param.aliases))
    for name, part in chart.parts.items():
        default = "no default" if part.default is None else quantity(part.default, part.unit)
        add("part", name, part, default, aliases=", ".join(part.aliases))
    for name, pin in chart.pins.items():
        keys = ("low", "high", "default", "may_float", "needs", "clock_timeout")
        add("pin", name, pin, pin.kind, **{key: getattr(pin, key) for key in keys})
    for name, sense in chart.senses.items():
        unit = "a condition" if sense.unit is None else sense.unit or "a number"
        add("sense", name, sense, unit, each=sense.per_channel, stepped=sense.stepped)
    for section, values in (("value", chart.values), ("circuit", chart.circuit)):
        for name, value in values.items():
            add(section, name, value, value.expression)
    for name, table in chart.tables.items():
        add("table", name, table, meaning(formatter, "table", name), interpolate=table.interpolate)
    for name, counter in chart.counters.items():
        span = meaning(formatter, "counter", name)
        add("counter", name, counter, span, initial=str(counter.initial), each=counter.per_channel)
    for name, comparator in chart.comparators.items():
        definition = formatter.comparator(comparator)
        add("comparator", name, comparator, definition, each=comparator.per_channel)
    for name, output in chart.outputs.items():
        more = {"combine": output.combine, "each": output.per_channel, "traced": output.traced}
        add("output", name, output, f"{show(output.default)} unless a state sets it", **more)
    for name, region in chart.regions.items():
        add("region", name, region, region.about or name, each=region.per_channel)
        for state in region.by_name.values():
            parent = region.by_name[state.path[-2]] if len(state.path) > 1 else region
            details = {
                "inside": "" if parent is region else parent.name,
                "initial": parent.states[0] is state,
                "final": state.final,
                **{f"output {key}": value for key, value in state.outputs.items()},
                "entry": ", ".join(formatter.actions(state.entry)),
                "exit": ", ".join(formatter.actions(state.exit)),
            }
            kind = (state.kind or "").replace("_", "-")
            add("state", f"{name}.{state.name}", state, kind, **details)
    for key, section in RAW_SECTIONS.items():
        items |= _raw_items(section, chart.data.get(key))
    return items


def _raw_items(section: str, data: Any, prefix: str = "") -> Inventory:
    """A section that the chart model does not parse. Each innermost mapping is an item."""
    items: Inventory = {}
    for key, item in data.items() if isinstance(data, Mapping) else enumerate(data or (), 1):
        name = f"{prefix}{key}"
        if not isinstance(item, Mapping):
            items[section, name] = {"": _flatten(item)}
        elif item and all(isinstance(inner, Mapping) for inner in item.values()):
            items |= _raw_items(section, item, f"{name}.")
        else:
            items[section, name] = {str(field): _flatten(value) for field, value in item.items()}
    return items


def _flatten(data: Any) -> str:
    if isinstance(data, Mapping):
        return "; ".join(f"{key}: {_flatten(data[key])}" for key in sorted(data))
    if isinstance(data, list | tuple):
        return ", ".join(map(_flatten, data))
    return "" if data is None else str(data)
