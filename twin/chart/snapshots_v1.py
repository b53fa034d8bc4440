"""Version 1 of a runner's snapshot held lists by position. This puts the names to them.

snapshots_v1.json is the frozen record of those positions for the built-in charts.
"""

import json
import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from twin.chart.layout import SlotLayout
from twin.chart.model import Element
from twin.chart.slot_names import SlotNames, slot_names
from twin.library import data_path


def upgrade(
    data: Mapping[str, Any], layout: SlotLayout, senses: Mapping[str, int]
) -> dict[str, Any]:
    """The same snapshot as version 2."""
    names = _names_in_version_1(layout)

    def named(keys: list[str], values: list[Any]) -> dict[str, Any]:
        if len(keys) != len(values):
            raise ValueError("it is of version 1, and the chart has changed since")
        return dict(zip(keys, values, strict=True))

    since, saved_senses = named(names.comparators, data["since"]), data["senses"]
    return {
        "states": data["states"],
        "entered_ns": named(names.timers, data["entered"]),
        "counters": named(names.counters, data["count"]),
        "comparators": named(names.comparators, data["level"]),
        "filtering_since_ns": {name: ns for name, ns in since.items() if ns is not None},
        "delayed_edges_ns": named(names.comparators, data["flight"]),
        "pins": named(names.pins, data["pin"]),
        "pins_at_last_step": named(names.pins, data["last_pin"]),
        "raised": [[names.events[event], channel] for event, channel in data["raised"]],
        "outputs": named(names.outputs, data["outputs"]),
        "last_step": {
            "time_ns": data["now"],
            "next_deadline_ns": data["due"],
            "senses": {
                name: saved_senses[n] for name, n in senses.items() if n < len(saved_senses)
            },
        },
    }


@cache
def _frozen_layouts() -> list[dict[str, list[str]]]:
    text = Path(__file__).with_suffix(".json").read_text(encoding="utf-8")
    return list(json.loads(text).values())


def _names_in_version_1(layout: SlotLayout) -> SlotNames:
    """A user's own files are taken to be unchanged. The built-in ones under them may have grown."""
    spec, present = data_path("spec").resolve(), slot_names(layout)
    built_in = [path for path in layout.chart.files if path.is_relative_to(spec)]
    stems = {path.stem for path in built_in}
    if not stems:
        return present
    frozen = max(_frozen_layouts(), key=lambda f: (len(stems & set(f["files"])), -len(f["files"])))
    if len(built_in) == len(layout.chart.files):
        return SlotNames(*(frozen[kind] for kind in SlotNames._fields))
    own = {
        (kind, name)
        for kind, name, element in _declarations(layout)
        if not element.location or Path(element.location.file).resolve() not in built_in
    }

    def was_there(kind: str, name: str) -> bool:
        declared = name if kind == "timers" else re.split(r"[.\[]", name)[0]
        return name in frozen[kind] or (kind, declared) in own

    kept = ([n for n in names if was_there(kind, n)] for kind, names in present._asdict().items())
    return SlotNames(*kept)


def _declarations(layout: SlotLayout) -> Iterator[tuple[str, str, Element]]:
    """What gives rise to each name: its kind of slot, the name, and the element of the chart."""
    for kind in ("comparators", "counters", "pins", "outputs"):
        yield from ((kind, name, each) for name, each in getattr(layout.chart, kind).items())
    for instance in layout.instances:
        for transition in instance.region.transitions:
            yield from (("events", event, transition) for event in transition.raises)
            if transition.after:
                yield "timers", f"{instance.name}.{transition.state}", transition
