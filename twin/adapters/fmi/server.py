"""The child process of a board's FMU. Exported FMUs call `serve` by name, so it never moves.

The protocol is little-endian, on standard input and output. The server greets, and then answers
each request. A request is five 32-bit numbers (its whole size, the command, the FMI type, a count,
and whether to log transitions) and then its data. A reply is three (1 for success, the size of the
messages, the size of the result) and then those two. A message is its FMI status as a digit, then
UTF-8 text, then a NUL. Other texts end with a NUL too. native/fmu_board.c is the other end.
"""

import json
import os
import signal
import struct
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import psutil

from twin.adapters.fmi.model import FmuModel
from twin.adapters.fmi.resources import FILE_NAME, guid_of
from twin.errors import InputError, SimulationError
from twin.units import format_time

_GREETING = b"\nled-twin FMU protocol 1\n"
_REQUEST, _REPLY = struct.Struct("<5I"), struct.Struct("<3I")
_OPEN, _START, _GET, _SET, _STEP, _SAVE, _LOAD = range(7)
_TYPES = (("Real", "d", float), ("Integer", "i", int), ("Boolean", "i", bool), ("String", "", str))
_OK, _WARNING, _ERROR = 0, 1, 3
_HOST_POLL_SECONDS = 0.1


def serve(folder: str, host_id: int) -> None:
    """Answer for the FMU with its resources in `folder`, until it or process `host_id` ends."""
    # Ctrl-C reaches the whole process group, and is for the host to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    sys.stdout.flush()
    for stream in (1, 2):  # a stray print would break the protocol
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    threading.Thread(target=_end_with_host, args=(host_id,), daemon=True).start()
    with suppress(OSError):
        _Server(Path(folder, FILE_NAME)).run(requests, replies)
    os._exit(0)  # the host waits for this, and there is nothing to tidy


def _end_with_host(host_id: int) -> None:
    """The end of the input goes unseen during a long step, or if the host has forked."""
    try:
        host = psutil.Process(host_id)
    except psutil.Error:
        return  # it has gone, so the input has ended; or it is outside this container
    with suppress(psutil.NoSuchProcess):
        while host.is_running() and (os.name == "nt" or host.status() != psutil.STATUS_ZOMBIE):
            time.sleep(_HOST_POLL_SECONDS)
    os._exit(0)


class _Server:
    _model: FmuModel

    def __init__(self, resource: Path) -> None:
        self._resource = resource
        self._messages: list[tuple[int, str]] = []

    def run(self, requests: BinaryIO, replies: BinaryIO) -> None:
        replies.write(_GREETING)
        replies.flush()
        while len(header := requests.read(_REQUEST.size)) == _REQUEST.size:
            size, *fields = _REQUEST.unpack(header)
            data, result = requests.read(size - _REQUEST.size), None
            try:
                result = self._answer(data, *fields)
            except (InputError, SimulationError) as error:
                self._messages.append((_ERROR, str(error)))
            except Exception:
                self._messages.append((_ERROR, f"led-twin failed:\n{traceback.format_exc()}"))
            messages = _pack_texts([f"{status}{text}" for status, text in self._messages])
            self._messages.clear()
            sizes = _REPLY.pack(result is not None, len(messages), len(result or b""))
            replies.write(sizes + messages + (result or b""))
            replies.flush()

    def _answer(self, data: bytes, command: int, kind: int, count: int, events: int) -> bytes:
        if command in (_GET, _SET):
            return self._access(data, command, kind, count)
        if command == _OPEN:
            self._open(data.decode(errors="replace"))
        elif command == _SAVE:
            return json.dumps(self._model.snapshot()).encode()
        elif command == _LOAD:
            self._model.restore(json.loads(data))
        else:
            self._model.transitions = [] if events else None
            try:
                if command == _START:
                    self._model.start()
                else:
                    self._model.step(*struct.unpack("<2q", data))
            finally:
                self._collect_messages()
        return b""

    def _open(self, guid: str) -> None:
        text = self._resource.read_text("utf-8")
        if guid != guid_of(text):
            raise InputError(f"the GUID {guid} is not that of this FMU, {guid_of(text)}")
        self._model = FmuModel(text)

    def _access(self, data: bytes, command: int, kind: int, count: int) -> bytes:
        name, code, convert = _TYPES[kind]
        references = struct.unpack_from(f"<{count}I", data)
        if command == _GET:
            values = [convert(each) for each in self._model.get(references, name)]
            return struct.pack(f"<{count}{code}", *values) if code else _pack_texts(values)
        if code:
            given = struct.unpack_from(f"<{count}{code}", data, 4 * count)
        else:
            given = tuple(data[4 * count :].decode(errors="replace").split("\0")[:count])
        self._model.set(references, map(convert, given), name)
        return b""

    def _collect_messages(self) -> None:
        for change in self._model.transitions or ():
            where = f"{change.chip} {change.instance}".strip()
            move = f"{where}: {change.source} -> {change.target}: {change.why}"
            self._messages.append((_OK, f"at {format_time(change.time_ns)}, {move}"))
        self._model.transitions = None
        self._messages += [(_WARNING, text) for text in self._model.take_warnings()]


def _pack_texts(texts: Sequence[object]) -> bytes:
    return "".join(str(each).replace("\0", " ") + "\0" for each in texts).encode(errors="replace")
