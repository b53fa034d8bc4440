"""A run as the data that the report's scripts play back."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from twin.chart.model import Region
from twin.draw.diagram.describe import kind_of
from twin.draw.diagram.view import state_key
from twin.draw.plots.lanes import COLOURS, Lane, Series, corners, lanes_of

if TYPE_CHECKING:
    from twin.draw.pages.report import Showing

# time, kind, text, reason, copy of a region, leaf entered, transition
_Event = tuple[int, str, str, str, int, str, str]


def playback(run: Showing) -> dict[str, Any]:
    """The lanes, the copies of each region, and the events in order of time."""
    twin = run.twin
    copies = {
        (label, region.name, channel): _copy(label, region, channel)
        for label, runner in twin.runners.items()
        for region in runner.chart.regions.values()
        for channel in (range(1, runner.chart.channels + 1) if region.per_channel else [None])
    }
    events = sorted(_events(run, list(copies)), key=lambda event: event[0])
    words: dict[str, int] = {}
    columns = {
        name: [words.setdefault(str(event[index]), len(words)) for event in events]
        for name, index in (("kind", 1), ("text", 2), ("why", 3), ("leaf", 5), ("transition", 6))
    }
    return {
        "end": max(twin.now_ns, 1),
        "lanes": [_lane(lane, run) for lane in lanes_of(twin)],
        "copies": list(copies.values()),
        "events": columns | {"gaps": _gaps([e[0] for e in events]), "copy": [e[4] for e in events]},
        "words": list(words),
    }


def _copy(label: str, region: Region, channel: int | None) -> dict[str, Any]:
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


def _events(run: Showing, copies: list[tuple[str, str, int | None]]) -> Iterator[_Event]:
    numbers = {copy: number for number, copy in enumerate(copies)}
    for time, text in run.marks:
        yield int(time), "stimulus", text, "", -1, "", ""
    for change in run.twin.trace.changes:
        taken, copy = change.transition, (change.chip, change.region, change.channel)
        region = run.twin.runners[change.chip].chart.regions[change.region]
        move = f"{change.source} → {change.target}" if taken.to else f"stays in {change.source}"
        kind = "fault" if taken.to and kind_of(region, change.target) else "state"
        why = f"{change.why} [{taken.source}]" if taken.source else change.why
        yield (
            change.time_ns,
            kind,
            f"{_name(*copy)}: {move}",
            why,
            numbers[copy],
            change.target,
            taken.id,
        )
    for passed, time, text in run.verdicts:
        if not passed:
            yield int(time), "failure", "failed", text, -1, "", ""


def _lane(lane: Lane, run: Showing) -> dict[str, Any]:
    series = []
    for number, each in enumerate(lane.series):
        colour = COLOURS[number % len(COLOURS)]
        series.append(_series(each, colour, "twin"))
        if each.name in run.overlays:
            captured = corners(f"{each.name} captured", *run.overlays[each.name])
            series.append(
                _series(captured, "#000000" if len(lane.series) == 1 else colour, "captured")
            )
        if each.name in run.bands:
            times, *limits = run.bands[each.name]
            for word, values in zip(("lowest", "highest"), limits, strict=True):
                series.append(
                    _series(corners(f"{each.name} {word}", times, values), colour, "bound")
                )
    shown = lane.shown or len(series) > len(lane.series)
    return {
        "label": lane.label,
        "unit": lane.unit,
        "logic": lane.is_logic,
        "shown": shown,
        "series": series,
    }


def _series(series: Series, colour: str, role: str) -> dict[str, Any]:
    rounded = {
        value: float(f"{value:.6g}")
        for value in set(series.values)
        if value is not None and math.isfinite(value)
    }
    values = [None if value is None else rounded.get(value) for value in series.values]
    return {
        "name": series.name,
        "colour": colour,
        "role": role,
        "gaps": _gaps(series.times),
        "values": values,
    }


def _gaps(times: Sequence[int]) -> list[int]:
    """Differences pack far better than the times themselves."""
    return [later - earlier for earlier, later in pairwise([0, *map(int, times)])]
