"""PWM as a microcontroller's timer makes it: a new duty waits for the period to end."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from twin.sim.stimuli import Clock
from twin.sim.twin import Twin
from twin.units import NEVER


class PwmTimers:
    """Drives a twin's inputs for a host that may change a clock at any moment.

    `Twin.set` restarts a clock, so a duty that changed more often than the clock's period
    would hold the pin high. If not `buffered`, a new clock waits only in the old one's first
    period, and is otherwise the same as in a scenario.
    """

    def __init__(self, twin: Twin, *, buffered: bool) -> None:
        self._twin, self._buffered = twin, buffered
        # For each pin: the start time in nanoseconds, and the clock.
        self._running: dict[str, tuple[int, Clock]] = {}
        self._waiting: dict[str, tuple[int, Clock]] = {}

    def set(self, pins: Mapping[str, Any]) -> None:
        """Drive inputs together: each value is a level or a `Clock`."""
        self._twin.check_set(pins)
        now, at_once = self._twin.now_ns, {}
        for name, value in pins.items():
            self._waiting.pop(name, None)
            if not isinstance(value, Clock):
                self._running.pop(name, None)
                at_once[name] = value
            elif name not in self._running or value != self._running[name][1]:
                if (due := self._next_period_ns(name)) > now:
                    self._waiting[name] = due, value
                else:
                    self._running[name], at_once[name] = (now, value), value
        if at_once:
            self._twin.set(at_once)

    def advance_to_ns(self, time_ns: int) -> None:
        """Run to a time. A clock that is due just then waits for `start_due`, or the next run."""
        while self._waiting and (due := self.next_due()) < time_ns:
            self._twin.advance_to_ns(due)
            self.start_due()
        self._twin.advance_to_ns(time_ns)

    def next_due(self) -> int:
        """When the next waiting clock starts, or NEVER."""
        return min((due for due, _ in self._waiting.values()), default=NEVER)

    def start_due(self) -> None:
        """Start the clocks that have waited until now."""
        now = self._twin.now_ns
        for name in [name for name, (due, _) in self._waiting.items() if due <= now]:
            self._running[name] = now, (clock := self._waiting.pop(name)[1])
            self._twin.set({name: clock})

    def snapshot(self) -> list[Any]:
        """The state, as data that survives JSON."""
        tables = (self._running, self._waiting)
        return [{pin: (ns, asdict(clock)) for pin, (ns, clock) in t.items()} for t in tables]

    def restore(self, data: list[Any]) -> None:
        """Go to a snapshot."""
        tables = ({pin: (ns, Clock(**clock)) for pin, (ns, clock) in t.items()} for t in data)
        self._running, self._waiting = tables

    def _next_period_ns(self, name: str) -> int:
        now = self._twin.now_ns
        if name not in self._running:
            return now
        start, clock = self._running[name]
        period = 1e9 / clock.frequency
        if not self._buffered and now - start >= period:
            return now
        return start + round(math.ceil((now - start - 0.5) / period) * period)
