"""The back ends of a pool: the caller's executor, worker processes, or a Dask cluster."""

import logging
import multiprocessing
import os
import pickle
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from functools import partial
from typing import Any

from twin.digests import code_digest
from twin.errors import InputError, SimulationError, quoted
from twin.pool import worker
from twin.units import parse_time

_MAX_ON_WINDOWS = 61
_CONNECT_SECONDS = 10
_PATIENCE = "TWIN_DASK_WAIT"
_LOG = logging.getLogger(__name__)
_CLIENT_LOG = logging.getLogger("distributed.client")


def usable_cores() -> int:
    """How many cores this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class ExecutorWorkers:
    """The caller's executor, which is left running."""

    crash_errors: tuple[type[BaseException], ...] = (BrokenExecutor, CancelledError)
    may_run_other_code = True

    def __init__(self, executor: Executor, count: int) -> None:
        self._executor, self._count = executor, count

    @property
    def count(self) -> int:
        return self._count

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._executor.submit(function, *arguments)

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        """Drop work that is no longer wanted."""
        for future in futures:
            future.cancel()

    def recover(self) -> None:
        """Get ready to run again after a worker has crashed."""
        raise SimulationError("the executor broke; what had finished is in the journal")

    def close(self) -> None:
        """Stop at once, whatever is running."""


class ProcessWorkers(ExecutorWorkers):
    """Always spawned: Windows cannot fork, and forking a process with threads is unsafe."""

    may_run_other_code = False

    def __init__(self, count: int, preload: Sequence[str]) -> None:
        self._count = min(count, _MAX_ON_WINDOWS) if os.name == "nt" else count
        self._preload = preload
        self._ever_started = False
        self._start()

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        """Left to `close`. Python 3.11 hangs at exit if a worker dies after a cancellation."""

    def recover(self) -> None:
        self._ever_started |= any(each.exception() is None for each in self._probes)
        self.close()
        if not self._ever_started:
            raise SimulationError(
                "the worker processes could not start. In a script, put the call under "
                '`if __name__ == "__main__":`, or use one job'
            )
        self._start()

    def close(self) -> None:
        self._parent_end.close()
        self._executor.shutdown(cancel_futures=True)
        self._worker_end.close()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._worker_end, self._parent_end = context.Pipe(duplex=False)
        arguments = (self._worker_end.recv_bytes, self._preload)
        self._executor = ProcessPoolExecutor(self._count, context, worker.start, arguments)
        # These start the workers now, so that they import while the parent is still planning.
        self._probes = [self._executor.submit(os.getpid) for _ in range(self._count)]


class DaskWorkers(ExecutorWorkers):
    """An existing Dask cluster, which replaces its own crashed workers."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            from twin.extras import install_command

            hint = f"install it with: {install_command('distributed', 'dask')}"
            raise InputError("a scheduler's address needs Dask", hint=hint) from None
        hint = "give the address of a running scheduler, as in tcp://127.0.0.1:8786"
        if not address.strip():
            raise InputError("the scheduler's address is empty", hint=hint)
        dask: Any = distributed
        self._patience = _patience()
        try:
            self._client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            message = f"cannot reach a Dask scheduler at {quoted(address)}: {error}"
            raise InputError(message, hint=hint) from None
        self._executor = self._client.get_executor(pure=False)
        self.crash_errors = (dask.KilledWorker, CancelledError)
        self._empty_since: float | None = None
        _CLIENT_LOG.addFilter(_has_no_traceback)
        try:
            self._check_workers()
        except BaseException:
            self.close()
            raise

    @property
    def count(self) -> int:
        """A cluster may grow while it works."""
        self._check_connection()
        if count := len(self._client.nthreads()):
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            _LOG.warning("the Dask cluster has no workers; waiting %g s for one", self._patience)
        elif time.monotonic() - self._empty_since > self._patience:
            raise SimulationError(
                "the Dask cluster has no workers. Start one and run again to resume, "
                f"or set {_PATIENCE} to the seconds to wait"
            )
        return max(count, 1)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        # Dask kills a worker that cannot unpickle a task. So the task is a built-in, and unpickles.
        call = pickle.dumps(partial(function, *arguments))
        return self._executor.submit(eval, "__import__('pickle').loads(call)()", {"call": call})

    def recover(self) -> None:
        self._check_connection()

    def close(self) -> None:
        self._client.close()
        _CLIENT_LOG.removeFilter(_has_no_traceback)

    def _check_workers(self) -> None:
        """The probe is a built-in too, so a worker needs nothing of ours to answer."""
        probe = "__import__('importlib').import_module('twin.digests').code_digest()"
        for address, answer in self._client.run(eval, probe, {}, on_error="return").items():
            if answer != code_digest():
                has = "another version of" if isinstance(answer, str) else "no working"
                cause = "" if isinstance(answer, str) else f" ({answer})"
                message = f"the Dask worker at {address} has {has} led-twin{cause}"
                raise InputError(message, hint=worker.SAME_VERSION_HINT)

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise SimulationError("the Dask scheduler is gone; run again to resume")


def _patience() -> float:
    """How long a cluster may be without workers. A batch queue can take far longer to give one."""
    try:
        return parse_time(os.environ.get(_PATIENCE) or "20 s") / 1e9
    except InputError as error:
        raise InputError(f"{_PATIENCE}: {error.message}", hint=error.hint) from None


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs pages of them when its scheduler goes, which we report in a line."""
    return not record.exc_info
