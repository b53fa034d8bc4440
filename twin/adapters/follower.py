"""What the event-driven hosts share: a twin that lags their clock until someone looks."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from twin.sim.twin import Twin


class Follower(ABC):
    """`Twin`'s driving and reading, at the host's present time. Use these, not `twin`'s own."""

    def __init__(self, twin: Twin) -> None:
        self._twin = twin
        self._offset_ns = twin.now_ns - self._host_ns()
        self.wakes = 0
        """How often the host has woken the twin."""

    @property
    def twin(self) -> Twin:
        """The twin, brought up to the host's time, for its trace or a snapshot."""
        self._twin.advance_to_ns(self._host_ns() + self._offset_ns)
        return self._twin

    def __getitem__(self, signal: str) -> Any:
        """A signal's value now."""
        return self.twin[signal]

    @property
    def states(self) -> dict[str, str]:
        """The active state of each region."""
        return self.twin.states

    def set(self, pins: Mapping[str, Any] | None = None, /, **named: Any) -> None:
        """Drive inputs together, now."""
        with self._changing() as twin:
            twin.set(pins, **named)

    def inject(self, fault: str, **arguments: Any) -> None:
        """Put a fault into the circuit, now."""
        with self._changing() as twin:
            twin.inject(fault, **arguments)

    def clear(self, fault: str, **arguments: Any) -> None:
        """Take a fault out of the circuit, now."""
        with self._changing() as twin:
            twin.clear(fault, **arguments)

    def _sleep_ns(self) -> int | None:
        """How long until the twin next does something by itself."""
        twin = self.twin
        due = twin.next_event_ns()
        return None if due is None else due - twin.now_ns

    @contextmanager
    def _changing(self) -> Iterator[Twin]:
        yield self.twin
        self._wake()

    @abstractmethod
    def _host_ns(self) -> int: ...

    @abstractmethod
    def _wake(self) -> None:
        """The time of the next event may have moved."""
