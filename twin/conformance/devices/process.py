"""A program that speaks the line protocol, as a `Device`."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from twin.conformance.devices.device import Row
from twin.conformance.devices.link import DeviceLink
from twin.conformance.devices.process_tree import Command
from twin.errors import InputError, quoted
from twin.files import PathLike
from twin.names import match, require, suggest
from twin.sim.board import Board
from twin.sim.ports import Port
from twin.sim.stimuli import Clock, Pulses, Word, read_stimulus, write_stimulus
from twin.sim.twin import Twin
from twin.units import parse_quantity

PROTOCOL = 1
DEFAULT_TIMEOUT = 20.0

_Edges = Iterator[tuple[int, bool]]


class ProcessDevice:
    """Runs `command` as an implementation of `board`. Use it in a `with` block.

    A text is run by the shell, and a list as it is. `timeout` is the seconds allowed for each
    reply. `options` are the keywords of `Twin`. After any `DeviceError` the program has been ended.
    """

    def __init__(
        self,
        command: Command,
        board: PathLike | Board,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        **options: Any,
    ) -> None:
        if not (command.strip() if isinstance(command, str) else command):
            raise InputError("the device's command is empty", hint='as in "twin serve BOARD"')
        if not timeout > 0:
            raise InputError(f"the device's timeout must be above 0 s, not {timeout}")
        self._twin = Twin(board, **options)
        self._now, self._last_row = 0, -1
        self._edges: dict[str, tuple[int, bool, _Edges]] = {}
        self._link = DeviceLink(command, timeout)
        try:
            self._handshake()
        except BaseException:
            self._link.close(gracefully=False)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._link.close(gracefully=kind is None)

    def close(self) -> None:
        """End the program and all that it started."""
        self._link.close(gracefully=True)

    @property
    def signals(self) -> Sequence[str]:
        """The outputs that the program shows."""
        return self._signals

    def accepts(self, name: str) -> bool:
        """Whether the program has this input or fault."""
        return name in self._accepted

    def reset(self) -> None:
        """Go back to time 0."""
        self._link.request({"op": "reset"})
        self._now, self._last_row = 0, -1
        self._edges.clear()

    def set(self, pins: Mapping[str, Any]) -> None:
        """Drive inputs. Clocks and pulses that the program does not play are sent edge by edge."""
        self._twin.check_set(pins)
        values: dict[str, object] = {}
        for spelling, value in pins.items():
            port = self._twin.ports[require(spelling, self._twin.ports, "input")]
            stimulus = read_stimulus(port, value, self._is_pin(port))
            self._edges.pop(port.name, None)
            waveform = type(stimulus).__name__.lower()
            if isinstance(stimulus, Clock | Pulses | Word) and waveform not in self._plays:
                start = self._now
                edges = ((start + offset, high) for offset, high in stimulus.edges())
                values[port.name] = next(edges)[1]
                self._queue_edge(port.name, edges)
            else:
                values[port.name] = write_stimulus(stimulus, port.forceable)
        self._link.request({"op": "set", "pins": values})

    def inject(self, fault: str, args: Mapping[str, Any]) -> None:
        """Inject a fault. `args` are the keywords of `Twin.inject`."""
        self._twin.check_fault(fault, **args)
        self._send_fault("inject", fault, args)

    def clear(self, fault: str, args: Mapping[str, Any]) -> None:
        """Clear a fault. `args` are the keywords of `Twin.clear`."""
        self._twin.check_fault(fault, clearing=True, **args)
        self._send_fault("clear", fault, args)

    def advance(self, to_ns: int) -> Iterable[Row]:
        """Run to `to_ns` nanoseconds, and give the new rows. An edge due then waits for a `set`."""
        rows: list[Row] = []
        while (due := min((each[0] for each in self._edges.values()), default=to_ns)) < to_ns:
            rows += self._run_to(due)
            self._play_edges()
        return rows + self._run_to(to_ns)

    def _handshake(self) -> None:
        link, twin = self._link, self._twin
        hello = {"op": "hello", "protocol": PROTOCOL, "board": twin.board.name, "rows": True}
        reply = link.request(hello)
        link.tree.note_children()
        if (version := reply.get("protocol")) != PROTOCOL:
            what = "gave no protocol" if version is None else f"speaks protocol {quoted(version)}"
            raise link.failure(what, f'this led-twin needs "protocol": {PROTOCOL}')
        ports = twin.ports.values()
        inputs = [port.name for port in ports if port.direction == "input" or port.forceable]
        outputs = [port.name for port in ports if port.direction == "output"]
        self._signals = self._names_in(reply, "outputs", outputs)
        self._accepted = {
            *self._names_in(reply, "inputs", inputs),
            *self._names_in({"faults": [], **reply}, "faults", list(twin.faults)),
        }
        self._plays = self._names_in({"plays": [], **reply}, "plays", ["clock", "pulses"])
        self._logic = [
            index
            for index, name in enumerate(self._signals)
            if name in outputs and twin.ports[name].kind == "logic"
        ]

    def _names_in(self, hello: Mapping[str, Any], key: str, known: list[str]) -> tuple[str, ...]:
        given = hello.get(key)
        if not isinstance(given, list) or not all(isinstance(name, str) for name in given):
            raise self._link.failure(f'gave no list of names as "{key}"')
        names = tuple(match(name, known) or name for name in given)
        if len(set(names)) < len(names):
            raise self._link.failure(f'named something twice in "{key}"')
        # A misspelt name would otherwise leave rows unjudged, and the check would pass.
        if unknown := [name for name in names if name not in known]:
            sys.stderr.write(
                f"warning: ignoring {quoted(', '.join(unknown), 200)} among the device's {key}, "
                f"unknown to {self._twin.board.name}: {suggest(unknown[0], known)}\n"
            )
        return names

    def _is_pin(self, port: Port) -> bool:
        pin = self._twin.board.chart.pins.get(port.name)
        return port.kind == "logic" or (pin is not None and pin.kind != "supply")

    def _send_fault(self, op: str, fault: str, args: Mapping[str, Any]) -> None:
        plain = {key.lower(): _plain_argument(key.lower(), item) for key, item in args.items()}
        self._link.request({"op": op, "fault": require(fault, self._twin.faults, "fault"), **plain})

    def _queue_edge(self, name: str, edges: _Edges) -> None:
        if edge := next(edges, None):
            self._edges[name] = (*edge, edges)

    def _play_edges(self) -> None:
        levels = {}
        for name in [name for name, edge in self._edges.items() if edge[0] == self._now]:
            _, levels[name], edges = self._edges.pop(name)
            self._queue_edge(name, edges)
        if levels:
            self._link.request({"op": "set", "pins": levels})

    def _run_to(self, to_ns: int) -> list[Row]:
        given = self._link.request({"op": "advance", "to_ns": to_ns}).get("rows")
        if not isinstance(given, list) or not given:
            raise self._link.failure('answered advance without "rows"')
        rows = [self._checked_row(row, to_ns) for row in given]
        if self._last_row != to_ns:
            raise self._link.failure(f"ended its rows at {self._last_row} ns, not at {to_ns} ns")
        self._now = to_ns
        return rows

    def _checked_row(self, row: object, to_ns: int) -> Row:
        if problem := self._row_problem(row, to_ns):
            raise self._link.failure(f"sent the row {quoted(row, 120)}: {problem}")
        assert isinstance(row, list)
        self._last_row = int(row[0])
        return self._last_row, row[1:]

    def _row_problem(self, row: object, to_ns: int) -> str | None:
        if not isinstance(row, list) or len(row) != len(self._signals) + 1:
            return f"a row is a list of the time and {len(self._signals)} values"
        time, *values = row
        if type(time) not in (int, float) or time % 1 != 0:
            return "the time must be a whole number of nanoseconds"
        if self._last_row < 0 and time != 0:
            return "the first row after a reset must be at time 0"
        if not self._last_row <= time <= to_ns:
            return f"the time must be from {self._last_row} to {to_ns}"
        for name, value in zip(self._signals, values, strict=True):
            if value is not None and not (isinstance(value, int | float) and abs(value) < 1e30):
                return f"{name} must be a finite number, or null"
        for index in self._logic:
            if values[index] not in (0, 1, None):
                return f"{self._signals[index]} must be 0 or 1"
        return None


def _plain_argument(key: str, value: object) -> object:
    if key == "resistance":
        return parse_quantity(value, "Ω")
    text = str(value).strip()
    return text if key == "chip" else "all" if text.lower() == "all" else int(float(text))
