"""Handing out work in batches, and again if a worker dies."""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any, Self

from twin.errors import InputError, SimulationError
from twin.pool import worker
from twin.pool.digests import code_digest
from twin.pool.executors import Cluster, Processes, Workers, usable_cores
from twin.pool.journal import Journal

Task = tuple[str, Any]
"""A result's key, and the item that gives it."""
Progress = Callable[[int, int], object]
"""Called with the number done and the total; first of all with those that the journal had."""

_BATCHES_A_WORKER = 2
_MAX_DEATHS = 3
_WAKE_SECONDS = 1.0  # on Windows, Ctrl-C does not end a wait


class Pool:
    """Workers for campaigns and mutation. Use it in a `with` block.

    By default there is a process for each core; `jobs=1` runs everything in this one.
    `scheduler` is the address of a Dask cluster. `executor` is any other, with `jobs` workers.
    Processes import the modules in `preload` as they start.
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
        self._workers: Workers | None = None
        if scheduler is not None:
            self._workers = Cluster(scheduler)
        elif executor is not None:
            self._workers = Workers(executor, count)
        elif count > 1:
            self._workers = Processes(count, preload)

    def __enter__(self) -> Self:
        return self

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
    ) -> None:
        """Put `function(item)` in the journal for each task that it lacks.

        The function must pickle, and give JSON data that depends on the item alone.
        `tasks()` is called twice, to count and to run, so that they need not fit in memory.
        """
        done = total = 0
        for key, _ in tasks():
            done, total = done + (key in journal), total + 1
        report = progress or (lambda done, total: None)
        report(done, total)
        missing = (task for task in tasks() if task[0] not in journal)
        batches = iter(lambda: list(islice(missing, batch)), [])
        finished = (
            _Dispatch(self._workers, function).run(batches)
            if self._workers
            else ([(key, function(item)) for key, item in each] for each in batches)
        )
        for results in finished:
            journal.add(results)
            done += len(results)
            report(done, total)


class _Dispatch:
    """A death breaks every batch in flight, so those are then run one task at a time."""

    def __init__(self, workers: Workers, function: Callable[[Any], Any]) -> None:
        self._workers, self._job = workers, pickle.dumps(function)
        self._code = code_digest() if workers.may_run_other_code else None
        self._flying: dict[Future[Any], list[Task]] = {}
        self._suspects: deque[Task] = deque()

    def run(self, batches: Iterator[list[Task]]) -> Iterator[list[Task]]:
        try:
            while True:
                room = _BATCHES_A_WORKER * self._workers.count - len(self._flying)
                for batch in islice(batches, max(room, 0)):
                    self._submit(batch)
                if not self._flying:
                    return
                yield from self._collect()
                if self._suspects:
                    yield from self._try_suspects()
        finally:
            for future in self._flying:
                future.cancel()

    def _submit(self, batch: list[Task]) -> None:
        items = [item for _, item in batch]
        try:
            future = self._workers.submit(worker.run_batch, self._job, items, self._code)
        except self._workers.deaths as error:
            future = Future()
            future.set_exception(error)
        self._flying[future] = batch

    def _collect(self) -> Iterator[list[Task]]:
        for future in wait(self._flying, _WAKE_SECONDS, FIRST_COMPLETED).done:
            batch = self._flying.pop(future)
            try:
                values = future.result()
            except self._workers.deaths:
                self._suspects += batch
            else:
                yield [(key, value) for (key, _), value in zip(batch, values, strict=True)]

    def _drain(self) -> Iterator[list[Task]]:
        while self._flying:
            yield from self._collect()

    def _try_suspects(self) -> Iterator[list[Task]]:
        yield from self._drain()
        self._workers.revive()
        for task in [self._suspects.popleft() for _ in range(len(self._suspects))]:
            for _ in range(_MAX_DEATHS):
                self._submit([task])
                yield from self._drain()
                if not self._suspects:
                    break
                self._suspects.clear()
                self._workers.revive()
            else:
                raise SimulationError(
                    f"{_MAX_DEATHS} workers in a row died on {task[0]}; is memory short? "
                    "What had finished is kept, so run again to resume"
                )
