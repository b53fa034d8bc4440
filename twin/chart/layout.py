"""The slots of a running chart's state: flat lists, with one slot for each channel's copy."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from twin.chart.elapsed import CLOCKS
from twin.chart.model import Chart, Comparator, Counter, Region, Sense, behaviour_expressions
from twin.expr.tree import Expression, Node


class RegionInstance(NamedTuple):
    """One running copy of a region. `channel` counts from 1, and is None if there is one copy."""

    name: str
    region: Region
    channel: int | None
    first_timer: int


class SlotLayout:
    """Slot numbers by name, for any back end. A per-channel element's is that of channel 1."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.regions, _ = self._allocate(chart.regions.values())
        self.counters, _ = self._allocate(chart.counters.values())
        self.comparators, used = self._allocate(chart.comparators.values())
        # A delayed comparator has a second slot, for its level ahead of the delay.
        delayed = [each for each in chart.comparators.values() if each.delay]
        self.undelayed, self.comparator_slots = self._allocate(delayed, used)
        self.outputs = {name: slot for slot, name in enumerate(chart.outputs)}
        self.supplies = [pin.name for pin in chart.pins.values() if pin.kind == "supply"]
        self.sense_names = [*chart.senses, *self.supplies]
        self.pins: dict[str, int] = {}
        self.pin_defaults: list[bool | float] = []
        self._allocate_pins()
        self.leaves = {
            name: {leaf.name: number for number, leaf in enumerate(region.leaves)}
            for name, region in chart.regions.items()
        }
        self.spans = {name: _spans(region) for name, region in chart.regions.items()}
        self.clocks = list(dict.fromkeys(_clocks(chart)))  # each `time_in` and `since` node
        self.timers = {name: _timers(region, self.clocks) for name, region in chart.regions.items()}
        self.output_settings = {
            name: _output_settings(region) for name, region in chart.regions.items()
        }
        raised = (name for each in chart.transitions.values() for name in each.raises)
        self.events = {name: number for number, name in enumerate(dict.fromkeys(raised))}
        self.instances: list[RegionInstance] = []
        self.timer_slots = 0
        for region in chart.regions.values():
            for channel in self.channels(region.per_channel):
                name = f"{region.name}{channel or ''}"
                self.instances.append(RegionInstance(name, region, channel, self.timer_slots))
                self.timer_slots += len(self.timers[region.name])
        # The times of the edges that `since` reads follow the states' times of entry.
        self.edge_timers: dict[tuple[str, str], int] = {}
        for clock in self.clocks:
            if clock.op == "since":
                self.edge_timers[clock.name, clock.member] = self.timer_slots
                self.timer_slots += len(self.channels(clock.per_channel))

    def timer_of(self, clock: Node, channel: int | None) -> int:
        """The slot that holds the time from which a `time_in` or `since` node counts."""
        offset = channel - 1 if clock.per_channel and channel else 0
        if clock.op == "since":
            return self.edge_timers[clock.name, clock.member] + offset
        instance = self.instances[self.regions[clock.name] + offset]
        return instance.first_timer + self.timers[clock.name][clock.args[0].member]

    def channels(self, per_channel: bool) -> list[int | None]:
        """The channel of each copy of something."""
        return list(range(1, self.chart.channels + 1)) if per_channel else [None]

    def packed_senses(self) -> dict[str, int]:
        """Slots for a host with no order of its own: the senses, then the supply pins."""
        slots, used = self._allocate(self.chart.senses.values())
        return slots | {name: used + n for n, name in enumerate(self.supplies)}

    def _allocate(
        self, items: Iterable[Region | Counter | Comparator | Sense], used: int = 0
    ) -> tuple[dict[str, int], int]:
        slots = {}
        for item in items:
            slots[item.name] = used
            used += self.chart.channels if item.per_channel else 1
        return slots, used

    def _allocate_pins(self) -> None:
        for pin in self.chart.pins.values():
            if pin.kind == "supply":
                continue
            defaults = {pin.name: False if pin.kind == "logic" else 0.0}
            for attribute in pin.attributes:
                level = {"clocked": False, "open": False, "steady": True}.get(attribute, 0.0)
                defaults[f"{pin.name}.{attribute}"] = level
            for key, default in defaults.items():
                self.pins[key] = len(self.pin_defaults)
                self.pin_defaults.append(default)


def _spans(region: Region) -> dict[str, range]:
    """The leaves inside each state. They are numbered depth first, so each is a range."""
    spans: dict[str, range] = {}
    for number, leaf in enumerate(region.leaves):
        for name in leaf.path:
            spans[name] = range(spans[name].start if name in spans else number, number + 1)
    return spans


def _clocks(chart: Chart) -> Iterator[Node]:
    expressions = [each for _, own in behaviour_expressions(chart) for each in own]
    shown = (part for each in chart.transitions.values() for part in each.why_parts)
    for expression in (*expressions, *shown):
        if isinstance(expression, Expression):
            yield from (node for node in expression.node.walk() if node.op in CLOCKS)


def _timers(region: Region, clocks: list[Node]) -> dict[str, int]:
    timed = [each.state for each in region.transitions if each.after]
    timed += [c.args[0].member for c in clocks if (c.op, c.name) == ("time_in", region.name)]
    return {name: number for number, name in enumerate(dict.fromkeys(timed))}


def _output_settings(region: Region) -> dict[str, dict[int, Expression]]:
    """For each output, what each leaf sets it to: the innermost state wins."""
    settings: dict[str, dict[int, Expression]] = {}
    for number, leaf in enumerate(region.leaves):
        for state in region.lineage(leaf.name):
            for name, expression in state.outputs.items():
                settings.setdefault(name, {})[number] = expression
    return settings
