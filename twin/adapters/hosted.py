"""The base of the adapters for event-driven hosts. The twin catches up with them on demand."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from twin.adapters.warnings import NewWarnings
from twin.sim.limits import Finding
from twin.sim.twin import Twin


class HostedTwin(ABC):
    """Drives and reads a twin at the host's time. Drive it here, so that the host sees it too."""

    def __init__(self, twin: Twin) -> None:
        self._twin = twin
        self._offset_ns = twin.now_ns - self._host_ns()
        self._warnings = NewWarnings(twin)
        self.wakes = 0
        """How often the host has woken the twin."""

    @property
    def twin(self) -> Twin:
        """The twin, brought up to the host's time, for its trace or a snapshot."""
        self._catch_up()
        return self._twin

    def __getitem__(self, signal: str) -> Any:
        """A signal's value now."""
        return self.twin[signal]

    @property
    def states(self) -> dict[str, str]:
        """The active state of each region."""
        return self.twin.states

    @property
    def warnings(self) -> list[Finding]:
        """Every limit that has been broken so far. Each is also passed on as it is found."""
        self._catch_up()
        return self._warnings.watcher.warnings

    def set(self, pins: Mapping[str, Any] | None = None, /, **named: Any) -> None:
        """Drive inputs together, now. The arguments are those of `Twin.set`."""
        self.twin.set(pins, **named)
        self._wake()

    def inject(self, fault: str, **arguments: Any) -> None:
        """Put a fault into the circuit, now. The arguments are those of `Twin.inject`."""
        self.twin.inject(fault, **arguments)
        self._wake()

    def clear(self, fault: str, **arguments: Any) -> None:
        """Take a fault out of the circuit, now. The arguments are those of `Twin.clear`."""
        self.twin.clear(fault, **arguments)
        self._wake()

    def _catch_up(self) -> None:
        self._twin.advance_to_ns(self._host_ns() + self._offset_ns)

    def _pass_warnings_on(self) -> None:
        self._warnings.warn()

    def _sleep_ns(self) -> int | None:
        """How long until the twin next does something by itself."""
        twin = self.twin
        due = twin.next_event_ns()
        self._pass_warnings_on()
        return None if due is None else due - twin.now_ns

    @abstractmethod
    def _host_ns(self) -> int: ...

    @abstractmethod
    def _wake(self) -> None:
        """Tell the host that the time of the twin's next event may have changed."""
