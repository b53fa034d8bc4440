"""A runner's memory by name, as plain data that survives JSON.

A chart may have gained names since a snapshot was taken. A new region is then in its initial
state, a new counter at its initial value, and a new timer starts when the snapshot is restored.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from twin.chart import snapshots_v1
from twin.chart.layout import SlotLayout
from twin.chart.memory import RunnerMemory
from twin.chart.slot_names import SlotNames, copies, slot_names
from twin.errors import InputError
from twin.units import NEVER

VERSION = 2

_LISTS = ("leaf", "entered", "level", "filter_start", "delayed_edges", "count", "pin", "last_pin")
_SCALARS = ("now", "next_deadline", "raised", "senses", "outputs")
_LONG_AGO = -NEVER


class Gained(NamedTuple):
    """The slots of which a snapshot said nothing. The runner fills them at its next step."""

    comparators: list[int]
    timers: list[int]
    outputs: list[int]


def save(
    memory: RunnerMemory, layout: SlotLayout, sense_slots: Mapping[str, int]
) -> dict[str, Any]:
    """A copy of everything in `memory`."""
    names = slot_names(layout)
    leaves = zip(layout.instances, memory.leaf, strict=True)
    outputs = (list(each) if isinstance(each, tuple) else each for each in memory.outputs)
    return {
        "version": VERSION,
        "chip": layout.chart.name,
        "states": {each.name: each.region.leaves[number].name for each, number in leaves},
        "entered_ns": dict(zip(names.timers, memory.entered, strict=True)),
        "counters": dict(zip(names.counters, memory.count, strict=True)),
        "comparators": dict(zip(names.comparators, memory.level, strict=True)),
        "filtering_since_ns": {
            name: since
            for name, since in zip(names.comparators, memory.filter_start, strict=True)
            if since is not None
        },
        "delayed_edges_ns": {
            name: list(edges)
            for name, edges in zip(names.comparators, memory.delayed_edges, strict=True)
            if edges
        },
        "pins": dict(zip(names.pins, memory.pin, strict=True)),
        "pins_at_last_step": dict(zip(names.pins, memory.last_pin, strict=True)),
        "raised": sorted([names.events[event], channel] for event, channel in memory.raised),
        "outputs": dict(zip(names.outputs, outputs, strict=True)),
        "last_step": {
            "time_ns": memory.now,
            "next_deadline_ns": None if memory.next_deadline >= NEVER else memory.next_deadline,
            "senses": {name: memory.senses[n] for name, n in _senses(layout, sense_slots).items()},
        },
    }


def restore(
    memory: RunnerMemory, layout: SlotLayout, sense_slots: Mapping[str, int], data: Any
) -> Gained:
    """Put saved data of any version back. If it does not fit this chart, nothing changes."""
    chip, names = layout.chart.name, slot_names(layout)
    senses = _senses(layout, sense_slots)
    restored = RunnerMemory(layout, max(senses.values(), default=-1) + 1)
    try:
        version = data.get("version", 1)
        if version > VERSION:
            message = f"this snapshot is version {version}; the newest known is {VERSION}"
            raise InputError(message, hint="upgrade led-twin")
        if data["chip"] != chip:
            raise InputError(f"this snapshot is of the {data['chip']}, not of the {chip}")
        if version == 1:
            data = snapshots_v1.upgrade(data, layout, senses)
        _read_states(restored, layout, data["states"])
        gained = _read_slots(restored, names, data)
        _check_counts(restored, layout, names)
        if step := data.get("last_step"):
            restored.now = int(step["time_ns"])
            deadline = step["next_deadline_ns"]
            restored.next_deadline = NEVER if deadline is None else int(deadline)
            for name, slot in senses.items():
                restored.senses[slot] = step["senses"].get(name, 0.0)
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        message = f"this snapshot does not fit the {chip}: {cause}"
        raise InputError(message, hint="it is damaged, or of another chart") from None
    if any(gained) or len(data["states"]) < len(layout.instances):
        restored.next_deadline = restored.now
    for name in _LISTS:
        getattr(memory, name)[:] = getattr(restored, name)
    for name in _SCALARS:
        setattr(memory, name, getattr(restored, name))
    return gained


def fill_gained(
    memory: RunnerMemory, gained: Gained, update_comparators: Callable[[], object]
) -> None:
    """Start new timers, and settle new comparators as if their inputs had always been so.

    A comparator that started low would show an edge that never happened.
    """
    for slot in gained.timers:
        memory.entered[slot] = memory.now
    for slot in gained.comparators:
        memory.filter_start[slot] = _LONG_AGO
    last_pin = list(memory.last_pin)
    update_comparators()
    for slot in gained.comparators:
        memory.level[slot] ^= len(memory.delayed_edges[slot]) % 2 == 1
        memory.filter_start[slot], memory.delayed_edges[slot] = None, []
    memory.last_pin[:] = last_pin


def _senses(layout: SlotLayout, sense_slots: Mapping[str, int]) -> dict[str, int]:
    """The slot of each sense, and of each channel's copy."""
    wide = {name for name, sense in layout.chart.senses.items() if sense.per_channel}
    return {
        copy: first + offset
        for name, first in sense_slots.items()
        for offset, copy in enumerate(copies(layout, name, name in wide))
    }


def _read_states(memory: RunnerMemory, layout: SlotLayout, states: Mapping[str, str]) -> None:
    for slot, instance in enumerate(layout.instances):
        if instance.name in states:
            # A leaf that has since gained states of its own goes to the first of them.
            memory.leaf[slot] = layout.spans[instance.region.name][states[instance.name]].start


def _check_counts(memory: RunnerMemory, layout: SlotLayout, names: SlotNames) -> None:
    for name, count in zip(names.counters, memory.count, strict=True):
        counter = layout.chart.counters[name.partition("[")[0]]
        if not counter.min <= count <= counter.max:
            raise ValueError(f"{name} is {count}, outside {counter.min} to {counter.max}")


def _read_slots(memory: RunnerMemory, names: SlotNames, data: Mapping[str, Any]) -> Gained:
    def fill(slots: list[Any], keys: list[str], saved: Mapping[str, Any], read: Any) -> list[int]:
        for slot, key in enumerate(keys):
            if (value := saved.get(key)) is not None:
                slots[slot] = read(value)
        return [slot for slot, key in enumerate(keys) if key not in saved]

    def numbers(value: Any) -> Any:
        if not isinstance(value, int | float | list):
            raise TypeError(f"{value!r} is not a number")
        return tuple(map(numbers, value)) if isinstance(value, list) else value

    def times(values: list[Any]) -> list[int]:
        return [int(ns) for ns in values]

    fill(memory.count, names.counters, data["counters"], int)
    fill(memory.filter_start, names.comparators, data["filtering_since_ns"], int)
    fill(memory.delayed_edges, names.comparators, data["delayed_edges_ns"], times)
    fill(memory.pin, names.pins, data["pins"], numbers)
    fill(memory.last_pin, names.pins, data["pins_at_last_step"], numbers)
    memory.raised = {(names.events.index(event), int(n)) for event, n in data["raised"]}
    outputs = list(memory.outputs)
    gained = Gained(
        fill(memory.level, names.comparators, data["comparators"], bool),
        fill(memory.entered, names.timers, data["entered_ns"], int),
        fill(outputs, names.outputs, data["outputs"], numbers),
    )
    memory.outputs = tuple(outputs)
    return gained
