"""One request and one reply at a time with a program that may crash, hang or send garbage."""

import json
import signal
import subprocess
import sys
import weakref
from collections import deque
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic
from typing import IO, Any

from twin.conformance.devices.device import DeviceError
from twin.conformance.devices.process_tree import Command, ProcessTree
from twin.errors import quoted

_MAX_REPLY_BYTES = 2**26
_STDERR_LINES_KEPT, _STDERR_LINES_SHOWN = 8, 200
_GRACE_SECONDS = 1.0
_POLL_SECONDS = 0.2
_SHELL_STATUSES = {126: "it cannot be run", 127: "it was not found", 9009: "it was not found"}


class DeviceLink:
    """Threads do the reading and writing, since Windows cannot wait on a pipe with a timeout."""

    def __init__(self, command: Command, timeout: float) -> None:
        self._name = quoted(command if isinstance(command, str) else " ".join(map(str, command)))
        self._timeout, self._last_request = timeout, ""
        try:
            self.tree = ProcessTree(command)
        except (OSError, ValueError) as error:
            raise DeviceError(f"the device {self._name} cannot be started: {error}") from None
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        self._terminate = weakref.finalize(self, _terminate, self.tree, self._requests)
        self._stderr_tail: deque[str] = deque(maxlen=_STDERR_LINES_KEPT)
        process = self.tree.process
        pipes = (process.stdin, process.stdout, self._requests, self._replies)
        Thread(target=_exchange, args=pipes, daemon=True).start()
        self._stderr_thread = Thread(
            target=_forward_stderr, args=(process.stderr, self._stderr_tail), daemon=True
        )
        self._stderr_thread.start()

    def request(self, request: dict[str, Any]) -> dict[str, Any]:
        """The reply, or DeviceError after the program has been ended."""
        if not self._terminate.alive:
            raise DeviceError(f"the device {self._name} is no longer running")
        self._last_request = json.dumps(request, separators=(",", ":"))
        self._requests.put(self._last_request.encode() + b"\n")
        line = self._next_line()
        if len(line) > _MAX_REPLY_BYTES:
            raise self.failure(f"sent more than {_MAX_REPLY_BYTES // 2**20} MiB in one line")
        try:
            reply = json.loads(line.decode("utf-8-sig"))
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, dict):
            text = quoted(line[:400].decode(errors="replace").strip(), 120)
            hint = "only replies go to standard output; print anything else on standard error"
            raise self.failure(f"sent {text}, which is not a JSON object", hint)
        if reply.get("error") is not None:
            raise self.failure(f"refused a request: {quoted(reply['error'], 400)}")
        return reply

    def failure(self, what: str, hint: str | None = None) -> DeviceError:
        """End the program, and give the error that says what it did."""
        self._terminate()
        self._stderr_thread.join(_GRACE_SECONDS)
        lines = [f"the device {self._name} {what}", f"request: {self._last_request[:200]}"]
        lines += [f"its standard error: {line}" for line in list(self._stderr_tail)]
        return DeviceError("\n  ".join([*lines, *([f"hint: {hint}"] if hint else [])]))

    def close(self, *, gracefully: bool) -> None:
        """End the program. With `gracefully` it is first asked to quit."""
        try:
            if gracefully and self._terminate.alive:
                self.tree.note_children()
                self._requests.put(b'{"op":"quit"}\n')
                self._requests.put(b"")
                self._exit_status()
        finally:
            self._terminate()

    def _next_line(self) -> bytes:
        deadline, exited = monotonic() + self._timeout, False
        while monotonic() < deadline:
            try:
                line = self._replies.get(timeout=_POLL_SECONDS)
            except Empty:
                # A child that outlives the program keeps the pipe open, so no end of file comes.
                if exited:
                    raise self._exit_error() from None
                exited = self.tree.process.poll() is not None
                continue
            if not line:
                raise self._exit_error()
            return line
        hint = "end each reply with a newline and flush it; a slow model needs --dut-timeout"
        raise self.failure(f"did not answer within {self._timeout:g} s", hint)

    def _exit_status(self) -> int | None:
        with suppress(subprocess.TimeoutExpired):
            return self.tree.process.wait(_GRACE_SECONDS)
        return None

    def _exit_error(self) -> DeviceError:
        status = self._exit_status()
        if status is None:
            return self.failure("closed its input or output without an answer")
        # A shell reports the signal that ended its command as 128 and the signal's number.
        number = -status if status < 0 else status - 128
        if sys.platform != "win32" and number in {each.value for each in signal.Signals}:
            return self.failure(f"crashed with {signal.Signals(number).name}")
        if status in _SHELL_STATUSES:
            return self.failure(f"exited with status {status}: {_SHELL_STATUSES[status]}")
        shown = f"0x{status:X}" if status > 0xFFFF else status
        return self.failure(f"exited with status {shown} without an answer")


def _terminate(tree: ProcessTree, requests: SimpleQueue[bytes]) -> None:
    tree.kill()
    requests.put(b"")


def _exchange(
    stdin: IO[bytes], stdout: IO[bytes], requests: SimpleQueue[bytes], replies: SimpleQueue[bytes]
) -> None:
    with suppress(OSError), stdout, stdin:
        while request := requests.get():
            # What a program wrote before it exited says more than the broken pipe does.
            with suppress(OSError):
                stdin.write(request)
                stdin.flush()
            if b'"op":"quit"' in request[:13]:
                stdin.close()
            replies.put(stdout.readline(_MAX_REPLY_BYTES + 1))
    replies.put(b"")


def _forward_stderr(stderr: IO[bytes], tail: deque[str]) -> None:
    with suppress(OSError, ValueError), stderr:
        for count, raw in enumerate(iter(lambda: stderr.readline(1000), b"")):
            text = raw.decode(errors="replace").rstrip()
            line = "".join(each if each.isprintable() else " " for each in text)
            tail.append(line)
            if count <= _STDERR_LINES_SHOWN:
                shown = line if count < _STDERR_LINES_SHOWN else "(no more of this is shown)"
                sys.stderr.write(f"device: {shown}\n")
