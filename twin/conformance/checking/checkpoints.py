"""Judging only once what many runs have in common. Most begin with the same start-up."""

from collections.abc import Iterator
from itertools import accumulate

from twin.conformance.checking.bench import Bench, advance_monitored, strides
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import TwinDevice
from twin.conformance.monitor.monitor import Monitor
from twin.conformance.monitor.verdict import Verdict
from twin.sim.steps import Action

_MAX_KEPT = 100


class Checkpoints:
    """Copies of one twin's monitor, from the points that more than one run has passed.

    The twin itself always runs from reset, by the same strides, so a verdict is the same with or
    without them. It is the monitor that takes most of the time.
    """

    def __init__(self) -> None:
        self._monitors: dict[str, Monitor] = {}
        self._passed: set[int] = set()

    def run(self, bench: Bench, device: TwinDevice, experiment: Experiment) -> Verdict:
        """As `bench.run`."""
        legs = list(_legs(experiment))
        keys = list(accumulate(map(repr, legs), initial=repr(bench.leniency)))[1:]
        judged = max((n for n, key in enumerate(keys, 1) if key in self._monitors), default=0)
        monitor, now = bench.watch(device), 0
        if judged:
            self._monitors[keys[judged - 1]] = kept = self._monitors.pop(keys[judged - 1])
            monitor = kept.copy()
        for steps, until_ns in legs[:judged]:
            for step in steps:
                step.apply(device)
            for stop in strides(monitor, now, until_ns):
                device.advance(stop)
            now = until_ns
        for (steps, until_ns), key in zip(legs[judged:], keys[judged:], strict=True):
            for step in steps:
                monitor.apply(step)
                step.apply(device)
            now = advance_monitored(device, monitor, now, until_ns)
            self._note(key, monitor)
        return monitor.finish()

    def _note(self, key: str, monitor: Monitor) -> None:
        if hash(key) in self._passed and not monitor.verdict.unfit:
            self._monitors[key] = monitor.copy()
            if len(self._monitors) > _MAX_KEPT:
                del self._monitors[next(iter(self._monitors))]
        self._passed.add(hash(key))


def _legs(experiment: Experiment) -> Iterator[tuple[list[Action], int]]:
    """The steps of each instant, and the time to run on to."""
    steps: list[Action] = []
    now = 0
    for step in experiment.stimuli:
        if step.at_ns > now:
            yield steps, step.at_ns
            steps, now = [], step.at_ns
        steps.append(step)
    yield steps, experiment.end_ns
