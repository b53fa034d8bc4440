"""What runs inside a worker."""

import gc
import os
import pickle
import signal
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from typing import Any

from twin.digests import code_digest
from twin.errors import InputError

SAME_VERSION_HINT = "install the same version on every worker, and restart them"

# Twins of one chart share their state machines, so a worker's threads take turns.
_lock = threading.Lock()


def start(wait_for_parent: Callable[[], object], modules: Sequence[str]) -> None:
    """Set up a worker process: ignore Ctrl-C, and exit once the parent closes its pipe or dies."""

    def exit_with_parent() -> None:
        with suppress(EOFError, OSError):
            wait_for_parent()
        os._exit(0)

    gc.set_threshold(50_000)  # as on the command line: nearly all garbage is freed by counting
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    for module in modules:
        import_module(module)


def run_batch(job: bytes, items: Sequence[Any], code: str | None) -> list[Any]:
    """Call a pickled function on each item. `code` is the `code_digest` that the parent has."""
    if code is not None and code != code_digest():
        message = "a worker has another version of led-twin, so its results could differ"
        raise InputError(message, hint=SAME_VERSION_HINT)
    with _lock:
        function = _unpickled(job)
        return [function(item) for item in items]


@lru_cache(maxsize=2)
def _unpickled(job: bytes) -> Any:
    """Cached, so that the function's compiled charts and snapshots serve the next batch too."""
    return pickle.loads(job)
