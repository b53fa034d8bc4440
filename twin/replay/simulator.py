"""Simulate the board under the captured stimulus, one set of chip parameters at a time."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from twin.chart import Change
from twin.replay.outputs import CapturedOutput
from twin.series import Series
from twin.sim.board import Board
from twin.sim.steps import Action, Set
from twin.sim.trace import Trace
from twin.sim.twin import Twin

_SETUP_ROWS = 50  # what starting a run costs, in rows

Parameters = Mapping[str, float]
"""One manufactured chip: its parameters by name. Those left out are typical."""


@dataclass
class WorkMeter:
    """Counts simulated rows, not seconds, so that a verdict is the same on any machine."""

    progress: Callable[[], None] = lambda: None
    rows: int = 0


class Response(NamedTuple):
    """One part's outputs. A transition has the same key in the response of every part."""

    outputs: dict[str, Series]
    transition_times: dict[object, int]


@dataclass
class PartSimulator:
    """A board and its steps, timed from the capture's first sample. Prehistory is before 0."""

    board: Board
    options: Mapping[str, Any]
    steps: list[Action]
    captured: Sequence[CapturedOutput]
    end_ns: int
    work: WorkMeter

    def __post_init__(self) -> None:
        self.steps = _merge_simultaneous(self.steps)
        self.lead_ns = max(0, -self.steps[0].at_ns) if self.steps else 0
        self._checkpoints: dict[tuple[str, int], tuple[Twin, Trace, dict[str, Any]]] = {}

    def with_steps(self, steps: list[Action]) -> Self:
        return replace(self, steps=steps)

    def build(self, part: Parameters, record: bool = False) -> Twin:
        params = {**part, **(self.options.get("params") or {})}
        return Twin(self.board, record=record, **{**self.options, "params": params})

    def play(self, twin: Twin, steps: Iterable[Action], until_ns: int) -> None:
        """Apply the steps that come before a time, and run to it."""
        for step in steps:
            if step.at_ns >= until_ns:
                break
            twin.advance_to_ns(step.at_ns + self.lead_ns)
            step.apply(twin)
            self.work.progress()
        twin.advance_to_ns(until_ns + self.lead_ns)

    def run(
        self,
        part: Parameters,
        until_ns: int,
        extra: Sequence[Action] = (),
        since_ns: int | None = None,
    ) -> Response:
        """The outputs of a part. Runs that share a `since_ns` simulate what is before it once."""
        since = -self.lead_ns if since_ns is None else since_ns
        twin, trace = self._start(part, since, keep=since_ns is not None)
        steps = [step for step in self.steps if step.at_ns >= since]
        steps = sorted([*steps, *extra], key=lambda step: step.at_ns)
        self.play(twin, steps, until_ns)
        twin.flush()
        self.work.rows += len(trace.rows) + _SETUP_ROWS
        times = np.array(trace.times, dtype=np.float64) - self.lead_ns
        columns = zip(trace.columns, np.array(trace.rows, dtype=np.float64).T, strict=True)
        outputs = {name: Series(times, values) for name, values in columns}
        return Response(outputs, self._transition_times(trace.changes, [s.at_ns for s in steps]))

    def _transition_times(self, changes: list[Change], stimuli: list[int]) -> dict[object, int]:
        """Transitions are told apart by their number since the last stimulus."""
        counts: Counter[object] = Counter()
        times: dict[object, int] = {}
        for change in changes:
            time = change.time_ns - self.lead_ns
            key = (bisect_right(stimuli, time), change.chip, change.instance, change.target)
            counts[key] += 1
            times[key, counts[key]] = times[key, "last"] = time
        return times

    def _start(self, part: Parameters, since_ns: int, keep: bool) -> tuple[Twin, Trace]:
        """A twin at `since_ns`, and the trace that it fills from there on."""
        key = (repr(part), since_ns)
        if key in self._checkpoints:
            twin, trace, snapshot = self._checkpoints[key]
            twin.restore(snapshot)
            del trace.times[:], trace.rows[:], trace.changes[:]
        else:
            twin, trace = self.build(part), Trace([each.signal for each in self.captured])
            self.play(twin, self.steps, since_ns)
            columns = [twin.columns.index(name) for name in trace.columns]
            twin.observe(
                row=lambda time, row: trace.add(time, [row[n] for n in columns]),
                change=trace.changes.append,
                skip=True,
            )
            if keep:
                self._checkpoints[key] = twin, trace, twin.snapshot()
        twin.flush(play_edges=False)
        return twin, trace


def _merge_simultaneous(steps: Iterable[Action]) -> list[Action]:
    """The steps in order of time, with pins that change at one time changing together."""
    merged: list[Action] = []
    for step in sorted(steps, key=lambda step: step.at_ns):
        last = merged[-1] if merged else None
        if isinstance(step, Set) and isinstance(last, Set) and last.at_ns == step.at_ns:
            again = {name: value for name, value in step.pins.items() if name in last.pins}
            merged[-1] = Set(step.at_ns, {**step.pins, **last.pins})
            merged += [Set(step.at_ns, again)] if again else []
        else:
            merged.append(step)
    return merged
