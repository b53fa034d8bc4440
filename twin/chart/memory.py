"""All that a running chart remembers, and the timers that work on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from twin.chart.layout import Layout
from twin.units import NEVER

Outputs = tuple[Any, ...]
Action = Callable[[Sequence[float], Outputs], None]


class Memory:
    """Generated code holds on to these lists, so they are only ever changed in place."""

    __slots__ = (
        "actions", "count", "due", "entered", "flight", "last_pin", "leaf", "level", "now",
        "outputs", "pin", "raised", "senses", "since",
    )  # fmt: skip

    def __init__(self, layout: Layout, sense_count: int) -> None:
        chart = layout.chart
        self.now = 0
        self.due = NEVER  # the earliest deadline that the last microstep came across
        self.leaf = [0] * len(layout.instances)
        self.entered = [0] * layout.timer_slots
        self.level = [False] * layout.comparator_slots
        self.since: list[int | None] = [None] * layout.comparator_slots  # when a filter began
        self.flight: list[list[int]] = [[] for _ in self.level]  # when delayed edges arrive
        self.count = [
            counter.initial
            for counter in chart.counters.values()
            for _ in layout.channels(counter.per_channel)
        ]
        self.pin: list[Any] = list(layout.pin_defaults)
        self.last_pin: list[Any] = list(layout.pin_defaults)
        self.raised: set[tuple[int, int]] = set()  # event, and the channel that raised it or 0
        self.senses = [0.0] * sense_count
        self.outputs: Outputs = tuple(
            (0.0,) * chart.channels if output.per_channel else 0.0
            for output in chart.outputs.values()
        )
        self.actions: Sequence[Action] = ()

    def reached(self, deadline: int) -> bool:
        """Whether the time has come; if not, ask for a step when it does."""
        if self.now >= deadline:
            return True
        if deadline < self.due:
            self.due = deadline
        return False

    def hold(self, slot: int, duration: int) -> None:
        """A comparator's condition asks it to change: let it, once that has held long enough."""
        since = self.since[slot]
        if since is None:
            since = self.since[slot] = self.now
        if self.reached(since + duration):
            self.level[slot] = not self.level[slot]
            self.since[slot] = None

    def carry(self, slot: int, level: bool, delay: int) -> None:
        """Send `level` down a comparator's delay line, and take out the edges that have arrived."""
        edges = self.flight[slot]
        if (self.level[slot] != level) != (len(edges) % 2 == 1):
            if edges and edges[-1] >= self.now + delay:
                edges.pop()  # the pulse has no width left
            else:
                edges.append(self.now + delay)
        while edges and self.reached(edges[0]):
            del edges[0]
            self.level[slot] = not self.level[slot]
