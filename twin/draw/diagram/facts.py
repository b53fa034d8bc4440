"""Everything that a chart states, as text that can be compared item by item."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from twin.chart.model import Element, Param, Region
from twin.chart.settings import show_param
from twin.draw.diagram.folding import Subject
from twin.draw.diagram.words import Wording, quantity
from twin.expr.tree import Expression

Fields = dict[str, str]
Facts = dict[tuple[str, str], Fields]

WRITTEN = "as written"
"""A field that shows what equal values hide, such as another parameter with the same typ."""

_NOT_BEHAVIOUR = {"name", "id", "region", "path", "states", "transitions", "why_parts"}

PROSE = ("about", "source", "assumed", "why")
"""The fields that change nothing in a run."""

RAW_SECTIONS = {
    "limits": "limit",
    "design": "design rule",
    "invariants": "invariant",
    "errata": "erratum",
}


def spread(param: Param) -> str:
    """A parameter as min / typ / max."""
    if param.min is None and param.max is None:
        return show_param(param, param.typ)
    corners = (param.min, param.typ, param.max)
    return " / ".join("–" if value is None else show_param(param, value) for value in corners)


def common(element: Element) -> Fields:
    """An element's notes and citation, and its behaviour in the chart's own words."""
    values = {each.name: getattr(element, each.name) for each in fields(element) if each.compare}
    notes = {key: str(values.pop(key, "")) for key in PROSE}
    behaviour = {key: value for key, value in values.items() if value and key not in _NOT_BEHAVIOUR}
    return {**notes, WRITTEN: _flat(behaviour)}


def facts_of(subject: Subject) -> Facts:
    """The fields of each (section, name) but transitions; the field "" is the main one."""
    chart, words = subject.chart, Wording(subject)
    facts: Facts = {("chart", "channels"): {"": str(chart.channels)}}

    def add(section: str, name: str, element: Element, main: str, **more: object) -> None:
        shown = {
            key: words.say(value)
            if isinstance(value, Expression)
            else "yes"
            if value is True
            else str(value or "")
            for key, value in more.items()
        }
        facts[section, name] = {"": main, **shown, **common(element)}

    for name, reading in chart.readings.items():
        add("reading", name, reading, subject.readings[name], choices=", ".join(reading.choices))
    for name, param in chart.params.items():
        add("parameter", name, param, spread(param), aliases=", ".join(param.aliases))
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
            add(section, name, value, words.say(value.expression))
    for name, table in chart.tables.items():
        add("table", name, table, words.meaning("table", name), interpolate=table.interpolate)
    for name, counter in chart.counters.items():
        meaning = words.meaning("counter", name)
        add(
            "counter",
            name,
            counter,
            meaning,
            initial=str(counter.initial),
            each=counter.per_channel,
        )
    for name, comparator in chart.comparators.items():
        add(
            "comparator",
            name,
            comparator,
            words.comparator(comparator),
            each=comparator.per_channel,
        )
    for name, output in chart.outputs.items():
        default = f"{words.say(output.default)} unless a state sets it"
        add(
            "output",
            name,
            output,
            default,
            combine=output.combine,
            each=output.per_channel,
            traced=output.traced,
        )
    for name, region in chart.regions.items():
        add("region", name, region, region.about or name, each=region.per_channel)
        facts |= dict(_states(region, words))
    for key, section in RAW_SECTIONS.items():
        facts |= dict(_raw(section, chart.data.get(key)))
    return facts


def _states(region: Region, words: Wording) -> Iterator[tuple[tuple[str, str], Fields]]:
    for name, state in region.by_name.items():
        parent = region.by_name[state.path[-2]] if len(state.path) > 1 else region
        yield (
            ("state", f"{region.name}.{name}"),
            {
                "": (state.kind or "").replace("_", "-"),
                "inside": "" if parent is region else parent.name,
                "initial": "yes" if parent.states[0] is state else "",
                "final": "yes" if state.final else "",
                **{f"output {key}": words.say(value) for key, value in state.outputs.items()},
                "entry": ", ".join(words.actions(state.entry)),
                "exit": ", ".join(words.actions(state.exit)),
                **common(state),
            },
        )


def _raw(section: str, data: Any, above: str = "") -> Iterator[tuple[tuple[str, str], Fields]]:
    """A section that only its own tool understands, by its innermost mappings."""
    items = data.items() if isinstance(data, Mapping) else enumerate(data or (), 1)
    for key, item in items:
        name = f"{above}{key}"
        if not isinstance(item, Mapping):
            yield (section, name), {"": _flat(item)}
        elif item and all(isinstance(inner, Mapping) for inner in item.values()):
            yield from _raw(section, item, f"{name}.")
        else:
            yield (section, name), {str(field): _flat(value) for field, value in item.items()}


def _flat(data: Any) -> str:
    if isinstance(data, Mapping):
        return "; ".join(f"{key}: {_flat(data[key])}" for key in sorted(data))
    return (
        ", ".join(map(_flat, data))
        if isinstance(data, list | tuple)
        else str("" if data is None else data)
    )
