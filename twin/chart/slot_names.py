"""The name of each slot in a running chart's memory, as snapshots spell it."""

from typing import NamedTuple

from twin.chart.layout import SlotLayout


class SlotNames(NamedTuple):
    """Each list is in the order of the slots. A channel's copy is `name[channel]`."""

    timers: list[str]
    comparators: list[str]
    counters: list[str]
    pins: list[str]
    events: list[str]
    outputs: list[str]


def copies(layout: SlotLayout, name: str, per_channel: bool) -> list[str]:
    """The names of the copies of something."""
    return [f"{name}[{n}]" if n else name for n in layout.channels(per_channel)]


def slot_names(layout: SlotLayout) -> SlotNames:
    """The names for a layout, worked out once for its chart."""
    chart = layout.chart
    if "slot_names" not in chart.derived:
        levels = [(name, each.per_channel) for name, each in chart.comparators.items()]
        levels += [(f"{n}.undelayed", chart.comparators[n].per_channel) for n in layout.undelayed]
        counts = [(name, each.per_channel) for name, each in chart.counters.items()]
        timed = ((each.name, layout.timers[each.region.name]) for each in layout.instances)
        timers = [f"{region}.{state}" for region, states in timed for state in states]
        for clock in (each for each in layout.clocks if each.op == "since"):
            timers += copies(layout, f"since({clock.name}.{clock.member})", clock.per_channel)
        chart.derived["slot_names"] = SlotNames(
            timers,
            [copy for level in levels for copy in copies(layout, *level)],
            [copy for count in counts for copy in copies(layout, *count)],
            list(layout.pins),
            list(layout.events),
            list(layout.outputs),
        )
    names: SlotNames = chart.derived["slot_names"]
    return names
