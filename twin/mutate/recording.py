"""The reference chart's inputs and outputs in a trial, to replay to a mutant without the circuit.

A mutant that gives the same outputs throughout would leave the circuit the same too, so the trial
cannot catch it. Replaying costs a small fraction of simulating and checking.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from twin.chart import Runner
from twin.conformance.checking.experiment import Experiment
from twin.conformance.devices.device import Row, TwinDevice

_ROUNDING_NS = 3  # a crossing interpolated from the recording may be this much early


class _RecordedStep(NamedTuple):
    """A call of `Runner.step` and its outputs; with no `pins`, the end of a linear segment."""

    time_ns: int
    senses: Sequence[float]
    pins: Sequence[Any] | None = None
    outputs: Any = None


class ReferenceRecording:
    """Records a trial on a device that runs the reference chart."""

    def __init__(self, device: TwinDevice, trial: Experiment) -> None:
        device.reset()
        device.transitions.clear()
        twin = device.twin
        self._steps = {label: [_RecordedStep(0, twin.senses)] for label in twin.runners}
        self._settings = {label: _settings(runner) for label, runner in twin.runners.items()}
        for label, runner in twin.runners.items():
            runner.step = _recording_step(runner, self._steps[label])  # type: ignore[method-assign,assignment]

        def end_segment(now_ns: int) -> None:
            for steps in self._steps.values():
                if now_ns > steps[-1].time_ns:
                    steps.append(_RecordedStep(now_ns, twin.senses))

        twin.observe(due=end_segment)
        self.rows: list[Row] = []
        for stimulus in trial.stimuli:
            self.rows += device.advance(stimulus.at_ns)
            stimulus.apply(device)
        self.rows += device.advance(trial.end_ns)
        end_segment(trial.end_ns)
        self.signals, self.taken = device.signals, frozenset(device.transitions)

    def diverges(self, label: str, runner: Runner) -> bool:
        """Whether a runner, in its initial state, gives other outputs at any time."""
        if _settings(runner) != self._settings[label]:
            return True
        last = self._steps[label][0]
        for step in self._steps[label]:
            if step.time_ns > last.time_ns and _acts_between(runner, last, step):
                return True
            if step.pins is not None:
                runner.pins[:] = step.pins
                runner.step(step.time_ns, step.senses)
                if runner.outputs != step.outputs:
                    return True
            last = step
        return False


def _settings(runner: Runner) -> tuple[object, ...]:
    """What a chart gives the circuit and the pins before anything is set."""
    return runner.circuit, runner.pin_settings, runner.outputs


def _recording_step(
    runner: Runner, steps: list[_RecordedStep]
) -> Callable[[int, Sequence[float]], bool]:
    step = runner.step

    def recorded(now_ns: int, senses: Sequence[float]) -> bool:
        seen = list(senses), list(runner.pins)
        changed = step(now_ns, senses)
        steps.append(_RecordedStep(now_ns, *seen, runner.outputs))
        return changed

    return recorded


def _acts_between(runner: Runner, start: _RecordedStep, end: _RecordedStep) -> bool:
    def senses_at(time_ns: int) -> Sequence[float]:
        if time_ns == end.time_ns:
            return end.senses
        share = (time_ns - start.time_ns) / (end.time_ns - start.time_ns)
        return [a + (b - a) * share for a, b in zip(start.senses, end.senses, strict=True)]

    now_ns, until_ns = start.time_ns, end.time_ns - _ROUNDING_NS
    for _ in range(1000):
        events = runner.next_deadline(), runner.first_crossing(now_ns, end.time_ns, senses_at)
        now_ns = min((each for each in events if each is not None), default=until_ns)
        if now_ns >= until_ns:
            return False
        if runner.step(now_ns, senses_at(now_ns)):
            return True
    return True  # too many events to replay, so let the trial itself decide
