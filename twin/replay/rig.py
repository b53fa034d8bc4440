"""Runs of the twin under the captured stimulus, one part at a time."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from twin.chart import Change
from twin.replay.envelope import Wave, Waves
from twin.sim.board import Board
from twin.sim.scenarios import Clear, Inject, Set
from twin.sim.twin import Twin

Stimulus = Set | Inject | Clear
Part = Mapping[str, float]
"""One chip off the reel: the parameters that are not typical."""


@dataclass
class Effort:
    """Counts simulated rows, not seconds, so that a verdict is the same on any machine."""

    progress: Callable[[], None] = lambda: None
    rows: int = 0


class _Recording(NamedTuple):
    twin: Twin
    rows: list[list[Any]]
    changes: list[Change]


class Rig:
    """A board, and steps timed from the start of the capture. Earlier steps are its history."""

    def __init__(
        self,
        board: Board,
        options: Mapping[str, Any],
        steps: Iterable[Stimulus],
        signals: Sequence[str],
        effort: Effort,
    ) -> None:
        self.board, self.options, self.signals, self.effort = board, options, signals, effort
        self.steps = together(steps)
        self.lead_ns = max(0, -self.steps[0].at_ns) if self.steps else 0
        self._checkpoints: dict[tuple[str, int], tuple[_Recording, dict[str, Any]]] = {}

    def with_steps(self, steps: Iterable[Stimulus]) -> Rig:
        """The same rig under other steps."""
        return Rig(self.board, self.options, steps, self.signals, self.effort)

    def build(self, part: Part, record: bool = False) -> Twin:
        params = {**part, **(self.options.get("params") or {})}
        return Twin(self.board, record=record, **{**self.options, "params": params})

    def play(self, twin: Twin, steps: Iterable[Stimulus], until_ns: int) -> None:
        """Apply the steps that come before a time, and run to it."""
        for step in steps:
            if step.at_ns >= until_ns:
                break
            twin.advance_to_ns(step.at_ns + self.lead_ns)
            if isinstance(step, Set):
                twin.set(step.pins)
            else:
                (twin.inject if isinstance(step, Inject) else twin.clear)(step.fault, **step.args)
            self.effort.progress()
        twin.advance_to_ns(until_ns + self.lead_ns)

    def run(
        self, part: Part, until_ns: int, extra: Sequence[Stimulus] = (), since_ns: int | None = None
    ) -> Waves:
        """The outputs of a part. Runs that share a `since_ns` simulate what is before it once."""
        since = -self.lead_ns if since_ns is None else since_ns
        twin, rows, changes = self._start(part, since, keep=since_ns is not None)
        steps = [step for step in self.steps if step.at_ns >= since]
        steps = sorted([*steps, *extra], key=lambda step: step.at_ns)
        self.play(twin, steps, until_ns)
        twin.flush()
        self.effort.rows += len(rows) + 50
        table = np.array(rows, dtype=np.float64)
        times = table[:, 0] - self.lead_ns
        run = Waves({name: Wave(times, table[:, 1 + n]) for n, name in enumerate(self.signals)})
        run.moments = self._moments(changes, [step.at_ns for step in steps])
        return run

    def _moments(self, changes: list[Change], stimuli: list[int]) -> dict[object, int]:
        """Transitions are told apart by their number since the last stimulus."""
        counts: Counter[object] = Counter()
        moments: dict[object, int] = {}
        for change in changes:
            time = change.time_ns - self.lead_ns
            key = (bisect_right(stimuli, time), change.chip, change.instance, change.target)
            counts[key] += 1
            moments[key, counts[key]] = moments[key, "last"] = time
        return moments

    def _start(self, part: Part, since_ns: int, keep: bool) -> _Recording:
        key = (repr(part), since_ns)
        if key in self._checkpoints:
            recording, snapshot = self._checkpoints[key]
            recording.twin.restore(snapshot)
            recording.rows.clear()
            recording.changes.clear()
        else:
            twin, rows, changes = recording = _Recording(self.build(part), [], [])
            self.play(twin, self.steps, since_ns)
            columns = [twin.columns.index(name) for name in self.signals]
            twin.observe(
                row=lambda time, row: rows.append([time, *(row[n] for n in columns)]),
                change=changes.append,
            )
            if keep:
                self._checkpoints[key] = recording, twin.snapshot()
        recording.twin.flush(play_edges=False)
        return recording


def together(steps: Iterable[Stimulus]) -> list[Stimulus]:
    """The steps in order of time, with pins that change at one time changing together."""
    merged: list[Stimulus] = []
    for step in sorted(steps, key=lambda step: step.at_ns):
        last = merged[-1] if merged else None
        if isinstance(step, Set) and isinstance(last, Set) and last.at_ns == step.at_ns:
            again = {name: value for name, value in step.pins.items() if name in last.pins}
            merged[-1] = Set(step.at_ns, {**step.pins, **last.pins})
            merged += [Set(step.at_ns, again)] if again else []
        else:
            merged.append(step)
    return merged
