"""Handing out tasks in batches, and retrying them if a worker crashes."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import AbstractContextManager
from itertools import islice
from typing import Any

from twin.digests import code_digest
from twin.errors import InputError, SimulationError
from twin.pool import worker
from twin.pool.executors import DaskWorkers, ExecutorWorkers, ProcessWorkers, usable_cores
from twin.pool.journal import Journal

Task = tuple[str, Any]
"""A result's key, and the item to compute it from."""
Progress = Callable[[int, int], object]

_BATCHES_PER_WORKER = 2
_MAX_CRASHES = 3
_WAKE_SECONDS = 1.0  # on Windows, Ctrl-C does not end a wait


class Pool(AbstractContextManager["Pool"]):
    """Workers for campaigns and mutation runs. Use it in a `with` block.

    `jobs` is the number of worker processes, by default one for each core; with 1, everything runs
    in this process. Each imports the modules named in `preload` as it starts. In their place, give
    `scheduler`, the address of a Dask cluster, or `executor`, any executor with `jobs` workers.
    """

    def __init__(
        self,
        jobs: int | None = None,
        *,
        scheduler: str | None = None,
        executor: Executor | None = None,
        preload: Sequence[str] = (),
    ) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"there must be at least one job, not {jobs}")
        if scheduler is not None and (executor or jobs):
            raise InputError("a Dask cluster has its own workers", hint="leave out the jobs")
        count = jobs or usable_cores()
        self._workers: ExecutorWorkers | None = None
        if scheduler is not None:
            self._workers = DaskWorkers(scheduler)
        elif executor is not None:
            self._workers = ExecutorWorkers(executor, count)
        elif count > 1:
            self._workers = ProcessWorkers(count, preload)

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the workers that this pool started."""
        if self._workers:
            self._workers.close()

    def fill(
        self,
        journal: Journal,
        function: Callable[[Any], Any],
        tasks: Callable[[], Iterable[Task]],
        *,
        batch: int = 1,
        progress: Progress | None = None,
        meanwhile: Callable[[], object] = lambda: None,
    ) -> None:
        """Store `function(item)` in the journal for each (key, item) whose key it lacks.

        The function must pickle, and return JSON data that depends on the item alone. `tasks()` is
        called twice, to count and to run, so that the tasks need not fit in memory. A worker gets
        `batch` at a time. `progress(done, total)` is called at the start and after each batch.
        `meanwhile()` is this process's own work, which it does once the workers have theirs.
        """
        done = total = 0
        for key, _ in tasks():
            done, total = done + (key in journal), total + 1
        report = progress or (lambda done, total: None)
        report(done, total)
        missing = (task for task in tasks() if task[0] not in journal)
        batches = iter(lambda: list(islice(missing, batch)), [])
        if not self._workers:
            meanwhile()
        finished = (
            _Dispatcher(self._workers, function).run(batches, meanwhile)
            if self._workers
            else ([(key, function(item)) for key, item in each] for each in batches)
        )
        for results in finished:
            journal.add(results)
            done += len(results)
            report(done, total)


class _Dispatcher:
    """A crash fails every batch in flight, so their tasks are then retried one at a time."""

    def __init__(self, workers: ExecutorWorkers, function: Callable[[Any], Any]) -> None:
        self._workers, self._job = workers, pickle.dumps(function)
        self._code = code_digest() if workers.may_run_other_code else None
        self._in_flight: dict[Future[Any], list[Task]] = {}
        self._to_retry: deque[Task] = deque()

    def run(
        self, batches: Iterator[list[Task]], meanwhile: Callable[[], object]
    ) -> Iterator[list[Task]]:
        try:
            self._top_up(batches)
            meanwhile()
            while self._in_flight:
                yield from self._collect()
                if self._to_retry:
                    yield from self._retry_singly()
                self._top_up(batches)
        finally:
            self._workers.cancel(self._in_flight)

    def _top_up(self, batches: Iterator[list[Task]]) -> None:
        room = _BATCHES_PER_WORKER * self._workers.count - len(self._in_flight)
        for batch in islice(batches, max(room, 0)):
            self._submit(batch)

    def _submit(self, batch: list[Task]) -> None:
        items = [item for _, item in batch]
        try:
            future = self._workers.submit(worker.run_batch, self._job, items, self._code)
        except self._workers.crash_errors as error:
            future = Future()
            future.set_exception(error)
        self._in_flight[future] = batch

    def _collect(self) -> Iterator[list[Task]]:
        for future in wait(self._in_flight, _WAKE_SECONDS, FIRST_COMPLETED).done:
            batch = self._in_flight.pop(future)
            try:
                values = future.result()
            except self._workers.crash_errors:
                self._to_retry += batch
            except ImportError as error:
                message = f"a worker lacks what the job needs: {error}"
                raise InputError(message, hint=worker.SAME_VERSION_HINT) from None
            else:
                yield [(key, value) for (key, _), value in zip(batch, values, strict=True)]

    def _drain(self) -> Iterator[list[Task]]:
        # Asking for the count raises if the workers have all gone.
        while self._in_flight and self._workers.count:
            yield from self._collect()

    def _retry_singly(self) -> Iterator[list[Task]]:
        yield from self._drain()
        self._workers.recover()
        for task in [self._to_retry.popleft() for _ in range(len(self._to_retry))]:
            for _ in range(_MAX_CRASHES):
                self._submit([task])
                yield from self._drain()
                if not self._to_retry:
                    break
                self._to_retry.clear()
                self._workers.recover()
            else:
                raise SimulationError(
                    f"{_MAX_CRASHES} workers in a row died on {task[0]}; is memory short? "
                    "What had finished is kept, so run again to resume"
                )
