"""The mutable state of a running chart, with its timers, deglitch filters and delay lines."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from twin.chart.layout import SlotLayout
from twin.units import NEVER

_FAR_NS = 1e18

Outputs = tuple[Any, ...]
Action = Callable[[Sequence[float], Outputs], None]


class RunnerMemory:
    """Generated code keeps references to these lists, so they are only ever changed in place."""

    __slots__ = (
        "actions",
        "count",
        "deadlines_seen",
        "delayed_edges",
        "entered",
        "filter_start",
        "last_pin",
        "leaf",
        "level",
        "next_deadline",
        "now",
        "outputs",
        "pin",
        "raised",
        "restarted",
        "senses",
    )  # fmt: skip

    def __init__(self, layout: SlotLayout, sense_count: int) -> None:
        chart = layout.chart
        self.now = 0
        self.next_deadline = NEVER  # the earliest deadline that the last microstep checked
        self.deadlines_seen: list[int] | None = None  # a host may collect them all
        self.leaf = [0] * len(layout.instances)  # the number of each region's active leaf
        self.entered = [0] * layout.timer_slots  # when each timed state or edge last came
        self.restarted: list[int] = []  # the timers of the states that this microstep enters
        self.level = [False] * layout.comparator_slots
        self.filter_start: list[int | None] = [None] * len(self.level)  # when a filter began
        self.delayed_edges: list[list[int]] = [[] for _ in self.level]  # when delayed edges arrive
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

    def untimed_state(self) -> Hashable:
        """A copy of everything but the times."""
        filtering = tuple(start is not None for start in self.filter_start)
        in_delay = tuple(map(len, self.delayed_edges))
        held = (*self.leaf, *self.level, *self.count, *self.pin, *self.last_pin)
        return held, filtering, in_delay, frozenset(self.raised), self.outputs

    def times(self) -> list[int]:
        """When each timer and filter started, and when each delayed edge arrives."""
        filters = [start for start in self.filter_start if start is not None]
        return [*self.entered, *filters, *(ns for edges in self.delayed_edges for ns in edges)]

    def set_times(self, times: Sequence[int]) -> None:
        """Replace what `times` gave. The runner must step before it is used again."""
        new = iter(times)
        self.entered[:] = [next(new) for _ in self.entered]
        self.filter_start[:] = [None if ns is None else next(new) for ns in self.filter_start]
        self.delayed_edges[:] = [[next(new) for _ in edges] for edges in self.delayed_edges]

    def reached(self, deadline: int) -> bool:
        """Whether `deadline` has passed. If not, a step is scheduled for it."""
        if self.now >= deadline:
            return True
        if deadline < self.next_deadline:
            self.next_deadline = deadline
        if self.deadlines_seen is not None:
            self.deadlines_seen.append(deadline)
        return False

    def sample_time(self, slot: int) -> float:
        """The seconds since a timer started, where no deadline says when the result will differ.

        A host that skips repeated cycles is told the start as a deadline. So it skips only if the
        timer starts again in each cycle.
        """
        if self.deadlines_seen is not None:
            self.deadlines_seen.append(self.entered[slot])
        return (self.now - self.entered[slot]) / 1e9

    def exceeds(self, margin: float, rate: float) -> bool:
        """Whether a margin that grows by `rate` a second is above 0. Its change is scheduled.

        It is taken to be 0 at the nearest whole nanosecond, so that rounding cannot decide a tie.
        """
        if not rate or not abs(ahead := -margin / rate * 1e9) < _FAR_NS:
            return margin > 0
        zero_at = self.now + math.floor(ahead + 0.5)
        return self.reached(zero_at + 1) if rate > 0 else not self.reached(zero_at)

    def deglitch(self, slot: int, duration: int) -> None:
        """Toggle a comparator once its condition has disagreed with it for `duration` ns."""
        since = self.filter_start[slot]
        if since is None:
            since = self.filter_start[slot] = self.now
        if self.reached(since + duration):
            self.level[slot] = not self.level[slot]
            self.filter_start[slot] = None

    def delay_line(self, slot: int, level: bool, delay: int) -> None:
        """Send `level` down a comparator's delay line, and take out the edges that have arrived."""
        edges = self.delayed_edges[slot]
        if (self.level[slot] != level) != (len(edges) % 2 == 1):
            if edges and edges[-1] >= self.now + delay:
                edges.pop()  # the pulse has no width left
            else:
                edges.append(self.now + delay)
        while edges and self.reached(edges[0]):
            del edges[0]
            self.level[slot] = not self.level[slot]
