"""A run as the JSON data that the report's scripts play back."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from twin.chart.model import Region
from twin.draw.canvas.colours import COLOURS
from twin.draw.diagram.builder import kind_of
from twin.draw.diagram.model import state_key
from twin.draw.plots.data import PlotData
from twin.draw.plots.lanes import Lane, lanes_of
from twin.series import Series
from twin.sim.signals import signals_of


class _Event(NamedTuple):
    time: int
    kind: str
    text: str
    why: str = ""
    leaf: str = ""  # the state entered
    transition: str = ""
    instance: int = -1  # an index into the run's region instances


def playback(run: PlotData) -> dict[str, Any]:
    """The lanes, the instances of each region, and the events in time order, column by column."""
    twin = run.twin
    instances = {
        (label, region.name, channel): _instance(label, region, channel)
        for label, runner in twin.runners.items()
        for region in runner.chart.regions.values()
        for channel in (range(1, runner.chart.channels + 1) if region.per_channel else [None])
    }
    events = sorted(_events(run, list(instances)), key=lambda event: event.time)
    strings: dict[str, int] = {}
    columns = {
        name: [strings.setdefault(getattr(event, name), len(strings)) for event in events]
        for name in ("kind", "text", "why", "leaf", "transition")
    }
    columns["deltas"] = _deltas([event.time for event in events])
    columns["instance"] = [event.instance for event in events]
    return {
        "end": max(twin.now_ns, 1),
        "lanes": [_lane(lane, run) for lane in lanes_of(twin.trace, signals_of(twin))],
        "instances": list(instances.values()),
        "events": columns,
        "strings": list(strings),
    }


def _instance(label: str, region: Region, channel: int | None) -> dict[str, Any]:
    leaves = {
        leaf.name: {
            "keys": [state_key(region.name, name) for name in leaf.path],
            "fault": bool(kind_of(region, leaf.name)),
        }
        for leaf in region.leaves
    }
    return {
        "name": _name(label, region.name, channel),
        "chip": label,
        "channel": channel,
        "initial": region.leaves[0].name,
        "leaves": leaves,
    }


def _name(label: str, region: str, channel: int | None) -> str:
    return f"{label} {region} {channel or ''}".strip()


def _events(run: PlotData, instances: list[tuple[str, str, int | None]]) -> Iterator[_Event]:
    numbers = {instance: number for number, instance in enumerate(instances)}
    yield from (_Event(int(time), "stimulus", text) for time, text in run.stimuli)
    for change in run.twin.trace.changes:
        taken, instance = change.transition, (change.chip, change.region, change.channel)
        region = run.twin.runners[change.chip].chart.regions[change.region]
        move = f"{change.source} → {change.target}" if taken.to else f"stays in {change.source}"
        kind = "fault" if taken.to and kind_of(region, change.target) else "state"
        text = f"{_name(*instance)}: {move}"
        why = f"{change.why} [{taken.source}]" if taken.source else change.why
        yield _Event(change.time_ns, kind, text, why, change.target, taken.id, numbers[instance])
    yield from (_Event(int(time), "failure", "failed", text) for time, text in run.failures)


def _lane(lane: Lane, run: PlotData) -> dict[str, Any]:
    series = []
    for number, each in enumerate(lane.series):
        colour = COLOURS[number % len(COLOURS)]
        series.append(_series(each.name, each, colour, "twin"))
        if captured := run.overlays.get(each.name):
            ink = "#000000" if len(lane.series) == 1 else colour
            series.append(_series(f"{each.name} captured", captured.corners(), ink, "captured"))
        for side, bound in zip(("lowest", "highest"), run.bands.get(each.name, ()), strict=False):
            series.append(_series(f"{each.name} {side}", bound.corners(), colour, "bound"))
    shown = lane.shown or len(series) > len(lane.series)
    return {
        "label": lane.label,
        "unit": lane.unit,
        "logic": lane.is_logic,
        "shown": shown,
        "series": series,
    }


def _series(name: str, series: Series, colour: str, role: str) -> dict[str, Any]:
    rounded = {
        value: float(f"{value:.6g}")
        for value in set(series.values)
        if value is not None and math.isfinite(value)
    }
    values = [None if value is None else rounded.get(value) for value in series.values]
    return {
        "name": name,
        "colour": colour,
        "role": role,
        "deltas": _deltas(series.times),
        "values": values,
    }


def _deltas(times: Sequence[int]) -> list[int]:
    """Time deltas compress far better than the times themselves."""
    return [later - earlier for earlier, later in pairwise([0, *map(int, times)])]
