"""Passing a twin's rows, transitions and stimuli on to its observers."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Protocol

from twin.analog.circuit import Circuit
from twin.chart import Change
from twin.errors import SimulationError
from twin.sim.repetition import Repetition, SkipHandler
from twin.units import format_time

RowCallback = Callable[[int, Sequence[Any]], object]
StimulusCallback = Callable[[int, str, str, Any], object]

_MAX_ROUNDS = 1000


@dataclass(eq=False)
class SignalWatch:
    """A callback on one signal, and the value that it was last given."""

    name: str
    read: Callable[[], Any]
    callback: Callable[[float, Any], object]
    value: Any


class Recorder(Protocol):
    def row(self, time_ns: int, values: tuple[Any, ...]) -> None: ...

    def event(self, changes: Sequence[Change] = ()) -> None: ...


class Observers:
    """Each time at which something happens gives a row before it and one after, if they differ."""

    def __init__(
        self,
        circuit: Circuit,
        values: Callable[[], tuple[Any, ...]],
        temperature_columns: Sequence[tuple[int, int]],
        ambient_column: int,
    ) -> None:
        self._circuit, self.values = circuit, values
        self.temperature_columns, self.ambient_column = temperature_columns, ambient_column
        self.skip_handlers: list[SkipHandler] = []
        self.sees_every_event = False
        """Whether an observer needs the twin to go through each one, so that none is skipped."""
        self.recording: Recorder | None = None
        self.rows: list[RowCallback] = []
        self.changes: list[Callable[[Change], object]] = []
        self.stimuli: list[StimulusCallback] = []
        self.when_settled: list[Callable[[int], object]] = []
        self.when_due: list[Callable[[int], object]] = []
        self.around_restore: list[Callable[[], AbstractContextManager[None]]] = []
        self.watches: list[SignalWatch] = []
        self._row_pending = True
        self._last_row: tuple[int, tuple[Any, ...]] | None = None
        self._calling_watches = False

    def add_row_callback(self, callback: RowCallback) -> None:
        """Its first row is the one for now."""
        if self._last_row is not None and self._last_row[0] == self._circuit.now:
            callback(*self._last_row)
        self.rows.append(callback)
        self._row_pending = True

    def before_change(self) -> None:
        for due in self.when_due:
            due(self._circuit.now)
        if not self._row_pending:
            self.flush()
            self._row_pending = True
        if self.recording:
            self.recording.event()

    def leave_instant(self) -> None:
        if self._row_pending:
            self.flush()

    def flush(self) -> None:
        self._row_pending = False
        if self.rows and (row := (self._circuit.now, self.values())) != self._last_row:
            self._last_row = row
            if self.recording:
                self.recording.row(*row)
            for callback in self.rows:
                callback(*row)

    def reset_after_jump(self) -> None:
        """Make a row for the present time pending, after a jump in time."""
        self._row_pending, self._last_row = True, None
        for watch in self.watches:
            watch.value = watch.read()

    def skip(self, repetition: Repetition, jump: Callable[[Repetition], None]) -> None:
        """Jump over cycles, and tell the observers of them."""
        was_given = bool(self.rows) and self._last_row == (self._circuit.now, self.values())
        jump(repetition)
        for handler in self.skip_handlers:
            handler.skip(repetition)
        self._last_row = (self._circuit.now, self.values()) if was_given else None

    def settled(self, changes: list[Change]) -> None:
        if self.recording:
            self.recording.event(changes)
        for callback in self.changes:
            for change in changes:
                callback(change)
        for settled in self.when_settled:
            settled(self._circuit.now)
        if self.watches and not self._calling_watches:
            self._calling_watches = True
            try:
                self._call_watches()
            finally:
                self._calling_watches = False

    def _call_watches(self) -> None:
        """A callback may set inputs, which may change a signal again."""
        for _ in range(_MAX_ROUNDS):
            watch = next((each for each in self.watches if each.read() != each.value), None)
            if watch is None:
                return
            # A cycle in which a callback runs cannot be skipped.
            watch.value, self.recording = watch.read(), None
            watch.callback(self._circuit.now / 1e9, watch.value)
        names = ", ".join(dict.fromkeys(each.name for each in self.watches))
        raise SimulationError(
            f"the callbacks on {names} chatter at {format_time(self._circuit.now)}, "
            "with no time passing"
        )
