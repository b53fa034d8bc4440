"""What runs inside a worker."""

import os
import pickle
import signal
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from typing import Any, Protocol

from twin.errors import InputError
from twin.pool.digests import code_digest

# Twins of one chart share their state machines, so a worker's threads take turns.
_one_at_a_time = threading.Lock()


class Lifeline(Protocol):
    def recv_bytes(self) -> bytes:
        """Block until the other end closes."""


def start(lifeline: Lifeline, modules: Sequence[str]) -> None:
    """Leave Ctrl-C to the parent, and end when the parent lets go of the lifeline or dies."""

    def end_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    for module in modules:
        import_module(module)


def run_batch(job: bytes, items: Sequence[Any], code: str | None) -> list[Any]:
    """Call a pickled function on each item. `code` is the fingerprint that this copy must have."""
    if code is not None and code != code_digest():
        message = "a worker has another version of led-twin, so its results could differ"
        raise InputError(message, hint="install the same version on every worker, and restart them")
    with _one_at_a_time:
        function = _unpickled(job)
        return [function(item) for item in items]


@lru_cache(maxsize=2)
def _unpickled(job: bytes) -> Any:
    """Kept, so that compiled charts and snapshots serve the next batch too."""
    return pickle.loads(job)
