"""The twin as a SimPy process that wakes only on events."""

import math
from collections.abc import Callable, Generator
from typing import Any

from twin.adapters.hosted import HostedTwin
from twin.errors import InputError
from twin.extras import requiring
from twin.sim.twin import Time, Twin
from twin.units import parse_time

with requiring("simpy", "simpy"):
    import simpy

__all__ = ["TwinProcess"]


class TwinProcess(HostedTwin):
    """Runs `twin` in `env` from now on. `time_unit` is what 1 on the environment's clock means."""

    def __init__(self, env: simpy.Environment, twin: Twin, time_unit: Time = "1 s") -> None:
        self._env, self._unit_ns = env, parse_time(time_unit)
        if self._unit_ns < 1:
            raise InputError(f"time_unit must be at least 1 ns, not {time_unit}")
        super().__init__(twin)
        self._wake_event = env.event()
        env.process(self._run())

    def changed(self, signal: str) -> simpy.Event:
        """An event that fires at the next change of `signal`, with the new value."""
        return self._when(signal, lambda _: True)

    def until(self, signal: str, value: Any) -> simpy.Event:
        """An event that fires once `signal`, a logic signal or a `state.<region>`, has `value`."""
        if self[signal] == value:
            return self._env.event().succeed(value)
        return self._when(signal, lambda new: new == value)

    def _when(self, signal: str, wanted: Callable[[Any], bool]) -> simpy.Event:
        event = self._env.event()

        def on_change(_: float, value: Any) -> None:
            if wanted(value):
                cancel()
                event.succeed(value)

        cancel = self.twin.on_change(signal, on_change)
        return event

    def _host_ns(self) -> int:
        return round(self._env.now * self._unit_ns)

    def _wake(self) -> None:
        if not self._wake_event.triggered:
            self._wake_event.succeed()

    def _run(self) -> Generator[simpy.Event, Any, None]:
        env = self._env
        while True:
            self._wake_event = env.event()
            if (sleep_ns := self._sleep_ns()) is None:
                yield self._wake_event
            else:
                yield self._wake_event | env.timeout(self._delay(sleep_ns))
            self.wakes += 1

    def _delay(self, sleep_ns: int) -> float:
        """In host units. It aims at the event's absolute time, so rounding cannot add up."""
        now, due_ns = self._env.now, self._host_ns() + sleep_ns
        if self._unit_ns == 1:
            return due_ns - now
        # Slightly late, so that a `set` which rounding moved past a clock's edge still replaces it.
        due = (due_ns + min(abs(due_ns) * 1e-12, 0.25)) / self._unit_ns
        # After some weeks a float no longer holds nanoseconds: wake late rather than never.
        while round((now + (due - now)) * self._unit_ns) < due_ns:
            due = math.nextafter(due, math.inf)
        return due - now
