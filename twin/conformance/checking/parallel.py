"""Sharing a check's trials with worker processes, while its runs still arrive in one order."""

import pickle
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from functools import cached_property
from threading import Thread

from twin.conformance.checking.bench import Bench
from twin.conformance.checking.dut import DeviceUnderTest, Run
from twin.conformance.checking.experiment import Experiment
from twin.errors import SimulationError
from twin.pool.executors import ProcessWorkers
from twin.pool.worker import run_batch

OnRun = Callable[[Run], None]
_FEEDERS_PER_WORKER = 2  # so that its next trial is always waiting


class _Job:
    """Runs trials in a worker."""

    def __init__(self, bench: Bench) -> None:
        self._setup = bench.board, bench.table, bench.options, bench.leniency

    @cached_property
    def _dut(self) -> DeviceUnderTest:
        board, table, options, leniency = self._setup
        return DeviceUnderTest(Bench(board, table, **options).forgiving(leniency))

    def __call__(self, trial: Experiment) -> Run:
        return self._dut.observe(trial)._replace(changes=())


def share_trials(
    dut: DeviceUnderTest,
    trials: Sequence[Experiment],
    search: Callable[[OnRun], None],
    on_run: OnRun,
    workers: ProcessWorkers,
) -> None:
    """Call `on_run` as one process would: for each trial in turn, and then for the `search`.

    The workers take trials from the front. This process searches, and then takes from the back.
    """
    job, untaken = pickle.dumps(_Job(dut.bench)), deque(enumerate(trials))
    results: list[Future[Run]] = [Future() for _ in trials]
    due = deque(zip(trials, results, strict=True))
    early: deque[Run] = deque()

    def work(take: Callable[[], tuple[int, Experiment]], run: Callable[[Experiment], Run]) -> bool:
        try:
            index, trial = take()
        except IndexError:
            return False
        try:
            results[index].set_result(run(trial))
        except Exception as error:
            results[index].set_exception(error)
        return True

    def on_worker(trial: Experiment) -> Run:
        run: Run = workers.submit(run_batch, job, [trial], None).result()[0]
        return run

    def feed() -> None:
        while work(untaken.popleft, on_worker):
            pass

    def hand_over(*runs: Run) -> None:
        early.extend(runs)
        while due and due[0][1].done():
            trial, result = due.popleft()
            # Run again here, an error is raised in its turn and a dead worker loses nothing.
            on_run(dut.observe(trial) if result.exception() else result.result())
        while early and not due:
            on_run(early.popleft())

    for _ in range(_FEEDERS_PER_WORKER * workers.count):
        Thread(target=feed, daemon=True).start()
    stopped: SimulationError | None = None
    try:
        try:
            search(hand_over)
        except SimulationError as error:
            stopped = error  # an earlier trial may yet end the check
        while due:
            if not work(untaken.pop, dut.observe):
                with suppress(TimeoutError):  # on Windows, Ctrl-C does not end a wait
                    due[0][1].exception(timeout=1)
            hand_over()
    finally:
        untaken.clear()
    if stopped:
        raise stopped
