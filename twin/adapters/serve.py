"""A twin behind the JSON-lines protocol of docs/reference/protocol.md."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from typing import IO, Any

from twin import __version__
from twin.adapters.warnings import NewWarnings
from twin.errors import InputError, SimulationError, quoted
from twin.names import require, suggest
from twin.sim.twin import Twin
from twin.units import parse_time

PROTOCOL = 1
_MAX_REQUEST_BYTES = 2**22

Message = dict[str, Any]


def serve(twin: Twin, requests: IO[bytes], replies: IO[bytes]) -> None:
    """Answer each line until `quit` or the end of the input."""
    server = Server(twin)
    for line in _lines(requests):
        replies.write(json.dumps(server.answer(line), separators=(",", ":")).encode() + b"\n")
        replies.flush()
        if server.finished:
            return


class Server:
    """Turns requests into calls on a twin. A request that is refused changes nothing."""

    def __init__(self, twin: Twin) -> None:
        self.finished = False
        self._twin, self._start = twin, twin.snapshot()
        self._outputs = [name for name, port in twin.ports.items() if port.direction == "output"]
        self._indexes = [twin.columns.index(name) for name in self._outputs]
        self._rows: list[list[Any]] = []
        self._wants_rows = self._observing = False
        self._warnings = NewWarnings(twin)
        # The keys that each operation allows. With None, checking them is up to the operation.
        self._operations: dict[str, tuple[Callable[[Message], Message], Sequence[str] | None]] = {
            "hello": (self._hello, None),
            "reset": (lambda _: self._restore({"snapshot": self._start}), ()),
            "set": (self._set, ("pins",)),
            "inject": (lambda request: self._fault(twin.inject, request), None),
            "clear": (lambda request: self._fault(twin.clear, request), None),
            "advance": (self._advance, ("to_ns", "to", "by", "until", "get")),
            "get": (self._get, ("signals",)),
            "next_event": (lambda _: {"next_ns": twin.next_event_ns()}, ()),
            "snapshot": (lambda _: {"snapshot": twin.snapshot()}, ()),
            "restore": (self._restore, ("snapshot",)),
            "quit": (self._quit, ()),
        }

    def answer(self, line: bytes) -> Message:
        """The reply to one line, whatever it holds."""
        reply: Message = {}
        try:
            request = _parse(line)
            if "id" in request:
                reply["id"] = request.pop("id")
            reply |= self._dispatch(request)
        except InputError as error:
            reply |= {"error": error.message} | ({"hint": error.hint} if error.hint else {})
        except SimulationError as error:
            reply["error"] = str(error)
        if findings := self._warnings.take():
            reply["notices"] = [str(each) for each in findings]
            reply["warnings"] = [each.as_json() for each in findings]
        return {"time_ns": self._twin.now_ns, **reply}

    def _dispatch(self, request: Message) -> Message:
        name = require(_pop_field(request, "op", str, "a text"), self._operations, "op")
        operation, keys = self._operations[name]
        for key in request:
            if keys is not None and key not in keys:
                raise InputError(f"{name} takes no {quoted(key)}", hint=suggest(key, keys))
        return operation(request)

    def _hello(self, request: Message) -> Message:
        twin, asked = self._twin, request.get("protocol", PROTOCOL)
        if type(asked) is not int or asked < 1:
            raise InputError(f"protocol must be a whole number from 1, not {quoted(asked)}")
        self._wants_rows = "rows" in request and _pop_field(request, "rows", bool, "true or false")
        if self._wants_rows and not self._observing:
            self._observing = True
            twin.observe(row=self._keep_row, skip=True)
            twin.flush(play_edges=False)
        return {
            "protocol": min(asked, PROTOCOL),
            "name": f"led-twin {__version__}",
            "board": twin.board.name,
            "inputs": [n for n, p in twin.ports.items() if p.direction == "input" or p.forceable],
            "outputs": self._outputs,
            "faults": list(twin.faults),
            "plays": ["clock", "pulses"],
            "ports": [port._asdict() for port in twin.ports.values()],
        }

    def _set(self, request: Message) -> Message:
        self._twin.set(_pop_field(request, "pins", dict, 'an object, such as {"EN": true}'))
        return {}

    def _fault(self, change: Callable[..., None], request: Message) -> Message:
        fault = _pop_field(request, "fault", str, "a fault's name")
        known = ("channel", "count", "resistance", "chip")
        change(fault, **{require(key, known, "argument"): item for key, item in request.items()})
        return {}

    def _advance(self, request: Message) -> Message:
        twin, to_ns = self._twin, self._target(request)
        wanted = self._signals(request, "get") if "get" in request else None
        reply: Message = {}
        if "until" in request and to_ns >= twin.now_ns:
            until = self._signals(request, "until")
            reply["changed"] = twin.advance_until_change(f"{to_ns - twin.now_ns} ns", until)
        else:
            twin.advance_to_ns(to_ns)
        if wanted is not None:
            reply["values"] = {name: twin[name] for name in wanted}
        if self._wants_rows:
            twin.flush(play_edges=False)
            reply["rows"] = self._rows or [self._row(twin.now_ns, twin.values(play_edges=False))]
            self._rows = []
        return reply

    def _target(self, request: Message) -> int:
        if sum(key in request for key in ("to_ns", "to", "by")) != 1:
            raise InputError("advance takes one of to_ns, to and by", hint='as in "by": "5 ms"')
        if "to_ns" not in request:
            start = self._twin.now_ns if "by" in request else 0
            return start + parse_time(request.get("by", request.get("to")))
        to_ns = request["to_ns"]
        if type(to_ns) not in (int, float) or to_ns % 1 != 0:
            raise InputError(f"to_ns must be a whole number, not {quoted(to_ns)}")
        return int(to_ns)

    def _get(self, request: Message) -> Message:
        names = self._signals(request, "signals") if "signals" in request else self._twin.columns
        return {"values": {name: self._twin[name] for name in names}}

    def _restore(self, request: Message) -> Message:
        self._twin.restore(_pop_field(request, "snapshot", dict, "what snapshot gave"))
        self._warnings.after_restore()
        self._rows.clear()
        self._twin.flush(play_edges=False)
        return {}

    def _quit(self, request: Message) -> Message:
        self.finished = True
        return {}

    def _signals(self, request: Message, key: str) -> list[str]:
        names = _pop_field(request, key, list, "a list of signals")
        return [require(name, self._twin.columns, "signal") for name in names]

    def _keep_row(self, time_ns: int, values: Sequence[Any]) -> None:
        if self._wants_rows:
            self._rows.append(self._row(time_ns, values))

    def _row(self, time_ns: int, values: Sequence[Any]) -> list[Any]:
        return [time_ns, *[values[index] for index in self._indexes]]


def _pop_field(request: Message, key: str, kind: type, what: str) -> Any:
    value = request.pop(key, None)
    if not isinstance(value, kind):
        raise InputError(f"the request needs {key}: {what}")
    return value


def _parse(line: bytes) -> Message:
    hint = 'send one JSON object a line, such as {"op": "hello"}'
    if len(line) > _MAX_REQUEST_BYTES:
        raise InputError(f"the line is longer than {_MAX_REQUEST_BYTES // 2**20} MiB", hint=hint)
    try:
        request = json.loads(line.decode("utf-8-sig"), parse_float=_finite, parse_constant=_finite)
    except UnicodeDecodeError:
        raise InputError("the line is not UTF-8", hint=hint) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"the line is not JSON: {error}", hint=hint) from None
    if not isinstance(request, dict):
        raise InputError("the line is not a JSON object", hint=hint)
    return request


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(f"{quoted(text)} is not a finite number")
    return number


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    """The lines that are not blank. One that is too long is cut, so memory stays bounded."""
    while line := stream.readline(_MAX_REQUEST_BYTES + 1):
        rest = line
        while len(rest) > _MAX_REQUEST_BYTES and not rest.endswith(b"\n"):
            rest = stream.readline(_MAX_REQUEST_BYTES + 1)
        if line.strip():
            yield line
