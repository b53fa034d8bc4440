"""The twin: one board, run in simulated time."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from typing import Any

from twin.chart import Change, Runner
from twin.errors import InputError, SimulationError
from twin.files import PathLike
from twin.names import require
from twin.sim import snapshots
from twin.sim.assembly import assemble
from twin.sim.board import Board, load_board
from twin.sim.connections import other_needs, stage_needs
from twin.sim.engine import Engine
from twin.sim.injection import Injector
from twin.sim.observers import Observers, RowCallback, SignalWatch, StimulusCallback
from twin.sim.ports import Port
from twin.sim.repetition import Replayer, SkipHandler
from twin.sim.signal_table import SignalTable
from twin.sim.supply_parts import fitted
from twin.sim.supply_pins import stage_supply
from twin.sim.trace import Trace
from twin.units import MAX_TIME_NS, format_time, parse_time

Time = float | str
"""Seconds, or a text such as "25 ms"."""


class Twin:
    """A board's chips, running their charts, coupled to its circuit.

    `board` is a built-in name, a path or a `Board`; the options are those of a scenario.
    Nothing is recorded unless `record` is true. A call that raises `InputError` changes nothing.
    """

    def __init__(
        self,
        board: PathLike | Board,
        *,
        parts: Mapping[str, Any] | None = None,
        leds: Mapping[str, Any] | None = None,
        unused: Iterable[int] | None = None,
        corner: str | None = None,
        params: Mapping[str, Any] | None = None,
        readings: Mapping[str, str] | None = None,
        record: bool = False,
    ) -> None:
        self.board = board if isinstance(board, Board) else load_board(board)
        if isinstance(unused, Iterable) and not isinstance(unused, str):
            unused = list(unused)
        options = {"parts": parts, "leds": leds, "params": params, "readings": readings}
        self._options: dict[str, Any] = {**options, "corner": corner, "unused": unused}
        assembly = assemble(self.board, self._options)
        self._options |= {key: dict(value or {}) for key, value in options.items()}
        self._setup = snapshots.describe(self.board.name, self._options)
        self._circuit, self._signals = assembly.circuit, SignalTable(assembly)
        self._injector = Injector(self._circuit.hardware, self.board.chips)
        heat_columns = self._signals.die_columns, self._signals.columns.index("TA")
        self._observers = Observers(self._circuit, self._signals.values, *heat_columns)
        self._engine = Engine(assembly, self._observers)
        self._busy = False

        self.ports: Mapping[str, Port] = self._signals.ports
        self.columns: tuple[str, ...] = self._signals.columns
        self.faults: Mapping[str, tuple[str, ...]] = self._injector.kinds
        self.runners: Mapping[str, Runner] = {chip.label: chip.runner for chip in assembly.chips}
        first = assembly.chips[0].runner
        self.params: Mapping[str, float] = first.params
        self.parts: Mapping[str, float] = {**first.parts, **fitted(self._circuit.hardware.supply)}
        self.readings: Mapping[str, str] = first.readings
        self.notices = list(dict.fromkeys(n for r in self.runners.values() for n in r.notices))
        constants = [name for name, value in first.circuit.items() if value]
        lacking = *stage_needs(first.chart, self.board.stage), *other_needs(first.chart, constants)
        self.notices += [each.message for each in lacking]

        self._trace = Trace(self.columns) if record else None
        if self._trace is not None:
            self.observe(row=self._trace.add, change=self._trace.changes.append, skip=True)
        self._signals.tie(self.board.straps)
        self._signals.parse(self.board.nominal)
        self._engine.start()

    def __repr__(self) -> str:
        return f"<Twin {self.board.name} at {format_time(self.now_ns)}>"

    # Driving

    def set(self, pins: Mapping[str, Any] | None = None, /, **named: Any) -> None:
        """Drive inputs together, now: a level, a quantity, or a clock, pulses or ramp as a dict."""
        written = {**(pins or {}), **named}
        stimuli = self._signals.parse(written)
        self._observers.before_change()
        for (name, stimulus), value in zip(stimuli.items(), written.values(), strict=True):
            self._signals.apply(name, stimulus)
            self._notify_stimulus("set", name, value)
        self._run(self._engine.settle)

    def inject(self, fault: str, **arguments: Any) -> None:
        """Put a fault into the circuit, now. `faults` lists the kinds and their arguments."""
        self._change_fault(fault, arguments, clearing=False)

    def clear(self, fault: str, **arguments: Any) -> None:
        """Take a fault out of the circuit, now."""
        self._change_fault(fault, arguments, clearing=True)

    def check_set(self, pins: Mapping[str, Any]) -> None:
        """Raise what `set` would raise, and do nothing."""
        self._signals.parse(pins)

    def check_fault(self, fault: str, *, clearing: bool = False, **arguments: Any) -> None:
        """Raise what `inject`, or `clear`, would raise, and do nothing."""
        self._injector.read(fault, arguments, clearing)

    # Time

    @property
    def now(self) -> float:
        """The simulated time, in seconds."""
        return self._engine.now / 1e9

    @property
    def now_ns(self) -> int:
        """The simulated time, in nanoseconds."""
        return self._engine.now

    def advance(self, duration: Time) -> None:
        """Run for a duration, rounded to whole nanoseconds."""
        self.advance_to_ns(self.now_ns + parse_time(duration))

    def advance_to(self, time: Time) -> None:
        """Run to a time."""
        self.advance_to_ns(parse_time(time))

    def advance_to_ns(self, time_ns: int) -> None:
        """Run to a time, in nanoseconds."""
        self._run(self._engine.advance, self._checked_time(time_ns))

    def advance_until_change(self, within: Time, signals: Iterable[str] | None = None) -> list[str]:
        """Run until one of `signals` changes, for `within` at most, and name those that did.

        By default they are the stepped outputs, such as FAULT and BOOST.
        A signal that moves smoothly is looked at only at events.
        """
        limit = self._checked_time(self.now_ns + parse_time(within))
        if signals is None:
            signals = [name for name, port in self.ports.items() if port.stepped]
        names = [
            self._signal(each) for each in ([signals] if isinstance(signals, str) else signals)
        ]
        readers = self._signals.readers
        before = {name: readers[name]() for name in names}

        def changed() -> list[str]:
            return [name for name, value in before.items() if readers[name]() != value]

        self._run(self._engine.advance, limit, changed)
        self._play_waiting_edges()
        return changed()

    def next_event(self) -> float | None:
        """The time of the next event, in seconds, or None if nothing will happen by itself.

        Until then every signal follows a straight line.
        """
        time_ns = self.next_event_ns()
        return None if time_ns is None else time_ns / 1e9

    def next_event_ns(self) -> int | None:
        """`next_event`, in nanoseconds."""
        self._play_waiting_edges()
        return self._engine.next_event()

    # Reading

    def __getitem__(self, signal: str) -> Any:
        """A signal's value now, in base SI units and °C; None for a pin that is open."""
        self._play_waiting_edges()
        return self._signals.readers[self._signal(signal)]()

    def values(self, *, play_edges: bool = True) -> tuple[Any, ...]:
        """The value now of each of `columns`. `play_edges` is as for `flush`."""
        if play_edges:
            self._play_waiting_edges()
        return self._signals.values()

    @property
    def states(self) -> dict[str, str]:
        """The active state of each region, such as `{"string2": "open"}`."""
        named = zip(self.columns, self.values(), strict=True)
        return {name[6:]: value for name, value in named if name.startswith("state.")}

    @property
    def active_faults(self) -> list[tuple[str, dict[str, Any]]]:
        """The faults that are in the circuit, each with the arguments that inject it."""
        faults = self._circuit.faults.items()
        return [(site.kind, self._injector.arguments(site, size)) for site, size in faults]

    @property
    def senses(self) -> list[float]:
        """The circuit's values now, for a formula that is bound to one of `runners`."""
        return list(self._circuit.values)

    @property
    def sink_power(self) -> float:
        """The watts that all the current sinks dissipate now."""
        values = self._circuit.values
        return sum(
            values[own["VLED"] + offset] * values[own["ISINK"] + offset]
            for own in self._circuit.slots.chips
            for offset in range(self.board.chart.channels)
        )

    # Watching

    def on_change(
        self, signal: str, callback: Callable[[float, Any], object]
    ) -> Callable[[], None]:
        """Call `callback(time, value)` after each event that changes a signal.

        The callback may set inputs and faults, but not move time. The result cancels it.
        """
        name, watches = self._signal(signal), self._observers.watches
        watch = SignalWatch(
            name, self._signals.readers[name], callback, self._signals.readers[name]()
        )
        watches.append(watch)
        self._engine.skipper.reset()
        return lambda: watches.remove(watch) if watch in watches else None

    def observe(
        self,
        *,
        row: RowCallback | None = None,
        change: Callable[[Change], object] | None = None,
        stimulus: StimulusCallback | None = None,
        due: Callable[[int], object] | None = None,
        settled: Callable[[int], object] | None = None,
        skip: bool | SkipHandler = False,
    ) -> None:
        """Stream the run from now on. Times are in nanoseconds.

        `row(time, values)` gets the trace, `change(Change)` each transition, `stimulus(time,
        "set" | "inject" | "clear", name, value)` each call, and `due(time)` and `settled(time)`
        each event's start and end.

        The callbacks may read the twin, so it goes through every period of a steady clock for
        them. With `skip=True` it jumps: `row` and `change` then get what they missed, with the twin
        already past it, and `due` and `settled` do not.
        """
        observers = self._observers
        if row:
            observers.add_row_callback(row)
        observers.changes += [change] if change else []
        observers.stimuli += [stimulus] if stimulus else []
        observers.when_due += [due] if due else []
        observers.when_settled += [settled] if settled else []
        if skip:
            observers.skip_handlers.append(Replayer(row, change) if skip is True else skip)
        elif row or change or due or settled:
            observers.sees_every_event = True
        self._engine.skipper.reset()

    def flush(self, *, play_edges: bool = True) -> None:
        """Give the row for now to the observers.

        Without `play_edges`, a clock edge that is due just now still waits for a `set`.
        """
        if play_edges:
            self._play_waiting_edges()
        self._observers.flush()

    @property
    def trace(self) -> Trace:
        """The run so far."""
        if self._trace is None:
            raise InputError("this twin keeps no trace", hint="build it with record=True")
        self.flush()
        return self._trace

    # Saving

    def snapshot(self) -> dict[str, Any]:
        """The whole state, as data that survives JSON. Callbacks and the trace are not in it."""
        return snapshots.save(self._engine, self._setup)

    def restore(self, snapshot: Mapping[str, Any]) -> None:
        """Go to a snapshot of this twin, or of one that was built the same way."""
        self._refuse_in_callback()
        if self._trace is not None:
            self._observers.flush()
        if not snapshots.is_present(self._engine, self._setup, snapshot):
            with ExitStack() as observers:
                for around in self._observers.around_restore:
                    observers.enter_context(around())
                snapshots.restore(self._engine, self._setup, snapshot)
        if self._trace is not None:
            self._trace.rewind(self.now_ns)
        self._observers.reset_after_jump()

    def __getstate__(self) -> tuple[Any, ...]:
        return self.board, self._options, self.snapshot(), self._trace, self.notices

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        board, options, snapshot, trace, notices = state
        Twin.__init__(self, board, **options)
        self.restore(snapshot)
        self.notices = list(notices)
        if trace is not None:
            self._trace = snapshots.upgrade_trace(
                trace, self.columns, stage_supply(self.board.chart)
            )
            self.observe(row=self._trace.add, change=self._trace.changes.append, skip=True)

    def _signal(self, name: str) -> str:
        return (
            name
            if name in self._signals.readers
            else require(name, self._signals.readers, "signal")
        )

    def _checked_time(self, time_ns: int) -> int:
        self._refuse_in_callback()
        if not isinstance(time_ns, int) or time_ns > MAX_TIME_NS:
            raise InputError(f"{time_ns!r} is not a time in whole nanoseconds, under 292 years")
        if time_ns < self.now_ns:
            message = (
                f"time cannot go back from {format_time(self.now_ns)} to {format_time(time_ns)}"
            )
            raise InputError(message, hint="to go back, restore a snapshot")
        return time_ns

    def _refuse_in_callback(self) -> None:
        if self._busy:
            raise SimulationError("a callback cannot move the twin's time")

    def _run(self, action: Callable[..., None], *arguments: Any) -> None:
        was_busy, self._busy = self._busy, True
        try:
            action(*arguments)
        finally:
            self._busy = was_busy

    def _play_waiting_edges(self) -> None:
        if self._engine.edge_waits and not self._busy:
            self._run(self._engine.play_edges)

    def _notify_stimulus(self, kind: str, name: str, value: Any) -> None:
        for callback in self._observers.stimuli:
            callback(self.now_ns, kind, name, value)

    def _change_fault(self, fault: str, arguments: Mapping[str, Any], clearing: bool) -> None:
        site, size = self._injector.read(fault, arguments, clearing)
        where = f"{site.kind} on channel {site.channel}" if site.channel else site.kind
        if clearing and site not in self._circuit.faults:
            self._notice(f"{where} was cleared, but was not in the circuit")
        elif self._injector.has_no_effect(site):
            self._notice(f"{where} changes nothing, as the channel is unused")
        self._observers.before_change()
        given = None if clearing else size
        self._circuit.set_fault(site, given)
        named = self._injector.arguments(site, given)
        self._notify_stimulus("clear" if clearing else "inject", site.kind, named)
        self._run(self._engine.settle)

    def _notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)
