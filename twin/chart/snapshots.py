"""A runner's memory as plain data that survives JSON."""

from __future__ import annotations

from typing import Any

from twin.chart.layout import Layout
from twin.chart.memory import NEVER, Memory
from twin.errors import InputError

VERSION = 1

_FLAT_LISTS = ("entered", "level", "since", "count", "pin", "last_pin")


def save(memory: Memory, layout: Layout) -> dict[str, Any]:
    """A copy of everything in `memory`."""
    leaves = zip(layout.instances, memory.leaf, strict=True)
    return {
        "version": VERSION,
        "chip": layout.chart.name,
        "now": memory.now,
        "due": None if memory.due == NEVER else memory.due,
        "states": {each.name: each.region.leaves[number].name for each, number in leaves},
        **{name: list(getattr(memory, name)) for name in _FLAT_LISTS},
        "flight": [list(edges) for edges in memory.flight],
        "raised": sorted(map(list, memory.raised)),
        "senses": list(memory.senses),
        "outputs": [list(each) if isinstance(each, tuple) else each for each in memory.outputs],
    }


def restore(memory: Memory, layout: Layout, data: Any) -> None:
    """Put saved data back. If it does not fit this chart, nothing changes."""
    chip = layout.chart.name
    try:
        if data.get("version", 1) > VERSION:
            message = f"this snapshot is version {data['version']}; the newest known is {VERSION}"
            raise InputError(message, hint="upgrade led-twin")
        if data["chip"] != chip:
            raise InputError(f"this snapshot is of the {data['chip']}, not of the {chip}")
        lists = {name: list(data[name]) for name in _FLAT_LISTS}
        lists["flight"] = [list(map(int, edges)) for edges in data["flight"]]
        states = data["states"]
        lists["leaf"] = [layout.leaves[i.region.name][states[i.name]] for i in layout.instances]
        outputs = tuple(tuple(each) if isinstance(each, list) else each for each in data["outputs"])
        raised = {(int(event), int(channel)) for event, channel in data["raised"]}
        now, due = int(data["now"]), NEVER if data["due"] is None else int(data["due"])
        senses = list(data["senses"])
        fits = all(len(items) == len(getattr(memory, name)) for name, items in lists.items())
        if not fits or len(outputs) != len(memory.outputs):
            raise IndexError
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        hint = "it is damaged, or the chart has changed since it was taken"
        raise InputError(f"this snapshot does not fit the {chip}", hint=hint) from None
    for name, items in lists.items():
        getattr(memory, name)[:] = items
    memory.now, memory.due, memory.raised = now, due, raised
    memory.senses, memory.outputs = senses, outputs
