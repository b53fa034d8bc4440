"""Simulate the board under the captured stimulus, one set of chip parameters at a time."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from twin.chart import Change
from twin.errors import InputError, SimulationError
from twin.replay.latitude import Reactions, context_signals, reactions
from twin.replay.outputs import CapturedOutput
from twin.series import Series
from twin.sim.board import Board, overlaid
from twin.sim.steps import Action, Set
from twin.sim.stimuli import Level, Ramp, read_stimulus
from twin.sim.trace import Trace
from twin.sim.twin import Twin

_RAIL_UP_VOLTS = 1.5
_SETUP_ROWS = 50  # what starting a run costs, in rows

Parameters = Mapping[str, float]
"""One chip on one bench, by the keys of its unknowns. Those left out are nominal."""


@dataclass
class WorkMeter:
    """Counts simulated rows, not seconds, so that a verdict is the same on any machine."""

    progress: Callable[[], None] = lambda: None
    rows: int = 0


class Response(NamedTuple):
    """One part's signals, as the probes would show them.

    A transition has the same key in the response of every part.
    """

    outputs: dict[str, Series]
    transition_times: dict[object, int]
    reactions: Reactions
    regulation_volts: float

    def pulled_up_to(self, rail: str) -> "Response":
        """With FAULT low while that rail is off."""
        fault = self.outputs["FAULT"]
        values = fault.values * (self.outputs[rail].values > _RAIL_UP_VOLTS)
        return self._replace(outputs=self.outputs | {"FAULT": Series(fault.times, values)})


@dataclass
class PartSimulator:
    """A board and its steps, timed from the capture's first sample. Prehistory is before 0.

    `bench` holds the estimates that every part shares. `pull_up` is the rail that FAULT is pulled
    up to, if that is one of the board's own.
    """

    board: Board
    options: Mapping[str, Any]
    steps: list[Action]
    captured: Sequence[CapturedOutput]
    end_ns: int
    work: WorkMeter
    bench: Parameters = field(default_factory=dict)
    pull_up: str | None = None

    def __post_init__(self) -> None:
        self.steps = _merge_simultaneous(self.steps)
        self.lead_ns = max(0, -self.steps[0].at_ns) if self.steps else 0
        self._checkpoints: dict[tuple[str, int], tuple[Twin, Trace, dict[str, Any]]] = {}

    def with_steps(self, steps: list[Action]) -> Self:
        return replace(self, steps=steps)

    @cached_property
    def nominal(self) -> Twin:
        """A twin of the board as described, for its ports and values."""
        return Twin(self.board, **self.options)

    def build(self, part: Parameters, record: bool = False) -> Twin:
        values, options = {**self.bench, **part}, dict(self.options)
        own = {name: value for name, value in values.items() if ":" not in name}
        options["params"] = {**own, **(options.get("params") or {})}
        if factors := _factors(values, "part"):
            labels = [f"{label}." if label else "" for label in self.board.chips]
            parts = {
                label + name: self.nominal.parts[name] * factor
                for name, factor in factors.items()
                for label in labels
            }
            options["parts"] = overlaid(options.get("parts") or {}, parts)
        leds, strings = _factors(values, "leds"), _factors(values, "string")
        fitted = tuple(
            each._replace(
                vf=each.vf * leds.get("vf", 1) * strings.get(str(min(each.pins)), 1),
                rd=each.rd * leds.get("rd", 1),
            )
            for each in self.board.fitted_strings(options.pop("leds", None), options.get("unused"))
        )
        return Twin(replace(self.board, strings=fitted), record=record, **options)

    def play(
        self, twin: Twin, steps: Iterable[Action], until_ns: int, part: Parameters | None = None
    ) -> None:
        """Apply the steps that come before a time, and run to it."""
        factors = _factors({**self.bench, **(part or {})}, "input")
        for step in steps:
            if step.at_ns >= until_ns:
                break
            twin.advance_to_ns(step.at_ns + self.lead_ns)
            (_scaled(step, factors, twin) if factors else step).apply(twin)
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
        self.play(twin, steps, until_ns, part)
        twin.flush()
        self.work.rows += len(trace.rows) + _SETUP_ROWS
        times = np.array(trace.times, dtype=np.float64) - self.lead_ns
        columns = dict(zip(trace.columns, np.array(trace.rows, dtype=np.float64).T, strict=True))
        for name, gain in _factors({**self.bench, **part}, "gain").items():
            columns[name] = columns[name] * gain
        stimuli = [step.at_ns for step in steps]
        edges = [
            times[1:][np.abs(np.diff(values)) > 0]
            for name, values in columns.items()
            if (twin.ports[name].direction, twin.ports[name].kind) == ("input", "logic")
        ]
        changes = [each._replace(time_ns=each.time_ns - self.lead_ns) for each in trace.changes]
        response = Response(
            {name: Series(times, values) for name, values in columns.items()},
            self._transition_times(changes, stimuli),
            reactions(self.board.chart, changes, np.unique(np.concatenate([stimuli, *edges]))),
            next(iter(twin.runners.values())).circuit.get("regulation_voltage", 0.0),
        )
        return response.pulled_up_to(self.pull_up) if self.pull_up else response

    def try_run(self, part: Parameters, until_ns: int) -> Response | None:
        """As `run`, but None for extremes that contradict each other and so make no part."""
        try:
            return self.run(part, until_ns)
        except (InputError, SimulationError):
            return None

    def _transition_times(self, changes: list[Change], stimuli: list[int]) -> dict[object, int]:
        """Transitions are told apart by their number since the last stimulus."""
        counts: Counter[object] = Counter()
        times: dict[object, int] = {}
        for change in changes:
            time = change.time_ns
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
            twin = self.build(part)
            trace = Trace(context_signals(twin, [each.signal for each in self.captured]))
            self.play(twin, self.steps, since_ns, part)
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


def _factors(values: Parameters, what: str) -> dict[str, float]:
    prefix = f"{what}:"
    return {key.removeprefix(prefix): v for key, v in values.items() if key.startswith(prefix)}


def _scaled(step: Action, factors: Mapping[str, float], twin: Twin) -> Action:
    """A step with its voltages multiplied."""
    if not isinstance(step, Set):
        return step
    pins = dict(step.pins)
    for name in pins.keys() & factors.keys():
        port = twin.ports[name]
        stimulus = read_stimulus(port, pins[name], port.clockable)
        if isinstance(stimulus, Ramp):
            pins[name] = replace(stimulus, to=stimulus.to * factors[name])
        elif isinstance(stimulus, Level) and stimulus.value:
            pins[name] = replace(stimulus, value=stimulus.value * factors[name])
    return replace(step, pins=pins)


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
