"""The device under test: an external one, or the twin at any corner and on varied boards."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from twin.chart import Change, Chart
from twin.conformance.checking.bench import Bench
from twin.conformance.checking.checkpoints import Checkpoints
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import Device, TwinDevice, can_take
from twin.conformance.monitor.verdict import Verdict
from twin.sim.steps import Set


class Run(NamedTuple):
    """A judged experiment. A twin also tells its `changes`, and counts what they reached."""

    experiment: Experiment
    verdict: Verdict
    changes: Sequence[Change]
    transitions: Counter[str]
    leaves: Counter[tuple[str, str]]


class DeviceUnderTest:
    """Runs experiments on a device, or else on a twin built with each experiment's options.

    The twin's board goes without the parts that the table cannot allow for.
    """

    def __init__(self, bench: Bench, device: Device | None = None) -> None:
        if bench.ignored_parts and not device:
            bench = bench.variant({"parts": {k: v.value for k, v in bench.ignored_parts.items()}})
        self.bench, self.external = bench, device
        self._twins: dict[str, tuple[Bench, TwinDevice]] = {}
        self._checkpoints: dict[TwinDevice, Checkpoints] = defaultdict(Checkpoints)

    @property
    def chart(self) -> Chart | None:
        """The chart that the device runs, if it is a twin."""
        device = self.device({})
        return device.twin.board.chart if isinstance(device, TwinDevice) else None

    @property
    def corners(self) -> list[dict[str, Any]]:
        """The options of each corner to test. An external device, or a chosen corner, has one."""
        if self.external or "corner" in self.bench.options:
            return [{}]
        return [{}, {"corner": "min"}, {"corner": "max"}]

    def device(self, options: Mapping[str, Any]) -> Device:
        """The device to use with an experiment's options."""
        return self.external or self._twin(options)[1]

    def trials(self) -> list[Experiment]:
        """The table's trials that the device can run."""
        trials = self.bench.trials()
        if not self.device({}).accepts("TJ"):
            trials = list(map(_without_cooling, trials))
        return list(filter(self.can_run, trials))

    def can_run(self, experiment: Experiment) -> bool:
        """Whether the device has the board, the inputs and the faults for an experiment."""
        if self.external and experiment.options:
            return False
        device, faults = self.device({}), self.bench.wiring.faults
        return all(
            can_take(device, each) and getattr(each, "fault", None) in (None, *faults)
            for each in experiment.stimuli
        )

    def run(self, experiment: Experiment, *, stop_early: bool = False) -> Verdict:
        """Run and judge an experiment."""
        device, bench = self.device(experiment.options), self.bench_for(experiment)
        if self.external or stop_early:
            return bench.run(device, experiment, stop_early=stop_early)
        assert isinstance(device, TwinDevice)
        return self._checkpoints[device].run(bench, device, experiment)

    def observe(self, experiment: Experiment) -> Run:
        """Run and judge an experiment, and note what it reached."""
        device = self.device(experiment.options)
        if not isinstance(device, TwinDevice):
            return Run(experiment, self.run(experiment), (), Counter(), Counter())
        taken, entered = device.transitions.copy(), device.leaves.copy()
        verdict = self.run(experiment)
        reached = device.transitions - taken, device.leaves - entered
        return Run(experiment, verdict, device.changes, *reached)

    def bench_for(self, experiment: Experiment) -> Bench:
        """The bench that judges an experiment, whose board it may vary."""
        bench = self.bench if self.external else self._twin(experiment.options)[0]
        return bench.forgiving(self.bench.leniency)

    def _twin(self, options: Mapping[str, Any]) -> tuple[Bench, TwinDevice]:
        key = repr(dict(options))
        if key not in self._twins:
            bench = self.bench.variant(options)
            self._twins[key] = bench, TwinDevice(bench.board, **bench.options)
        return self._twins[key]


def _without_cooling(trial: Experiment) -> Experiment:
    """A trial that only holds the die at room temperature works without that, as on a bench."""
    forced = [s.pins["TJ"] for s in trial.stimuli if isinstance(s, Set) and "TJ" in s.pins]
    if any(value != "25 °C" for value in forced):
        return trial
    steps = (
        replace(step, pins={pin: value for pin, value in step.pins.items() if pin != "TJ"})
        if isinstance(step, Set)
        else step
        for step in trial.stimuli
    )
    return replace(trial, stimuli=tuple(s for s in steps if not isinstance(s, Set) or s.pins))
