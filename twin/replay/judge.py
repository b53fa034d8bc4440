"""Replay a capture: connect its channels, find the parts that fit best, and give a verdict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from twin.captures.model import Capture
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.names import require
from twin.replay import table_check
from twin.replay.corner_search import CornerSearch
from twin.replay.diagnosis import explain
from twin.replay.inputs import input_steps
from twin.replay.outputs import Allowance, read_output
from twin.replay.prehistory import Prehistory, prehistories
from twin.replay.probes import Probe, connect
from twin.replay.simulator import PartSimulator, WorkMeter
from twin.replay.typical_run import TypicalRun
from twin.replay.verdict import Verdict
from twin.sim.board import Board, merged_options
from twin.sim.scenarios import Expect, Scenario
from twin.sim.steps import Action, Set
from twin.sim.twin import Twin
from twin.units import MAX_TIME_NS, parse_quantity, parse_time

_MAX_WIDENED = 2
_SETTLING_NS = 100_000_000


def replay(
    capture: Capture,
    board: PathLike | Board,
    *,
    mappings: Mapping[str, str] | None = None,
    settings: Mapping[str, Any] | None = None,
    scenario: Scenario | None = None,
    scenario_at: float | str = 0,
    slack: float | str = "2 us",
    tolerance: float | str = "2 %",
    progress: Callable[[], None] = lambda: None,
    **options: Any,
) -> Verdict:
    """Drive a twin of `board` from a capture's inputs, and judge the captured outputs.

    `mappings` puts channels on signals, as in `{"VOUT": "CH1*10"}`, and `settings` gives inputs
    that were not probed. `scenario` is what was done on the bench, from the capture's time
    `scenario_at`. An output may be off by the time `slack` and the share `tolerance`. Times are
    seconds or text with a unit. `progress` is called often, and `options` are those of `Twin`.
    """
    allowance = Allowance(parse_time(slack), parse_quantity(tolerance, ""))
    if allowance.slack_ns < 0 or not 0 <= allowance.tolerance < 1:
        hint = "write them as in --slack 10us --tolerance 5%"
        raise InputError("the slack is negative, or the tolerance is not 0 to 100 %", hint=hint)
    if not 1e-9 <= capture.end - capture.start < MAX_TIME_NS / 2e9:
        raise InputError("the capture must last from 1 ns to 146 years", Location(capture.file))
    options = merged_options(scenario.options if scenario else {}, options)
    twin = Twin(board, **options)
    session = _Replay(capture, twin, options, connect(capture, twin, mappings or {}), allowance)
    shift = parse_time(scenario_at) - round(capture.start * 1e9)
    session.add_steps(settings or {}, scenario, shift)
    return session.judge(session.best_fit(WorkMeter(progress)))


def _fits_until(search: CornerSearch) -> float:
    return search.envelope.fits_until()


class _Replay:
    def __init__(
        self,
        capture: Capture,
        twin: Twin,
        options: Mapping[str, Any],
        probes: Mapping[str, Probe],
        allowance: Allowance,
    ) -> None:
        self.capture, self.twin, self.options = capture, twin, options
        self.probes, self.allowance = probes, allowance
        ports = twin.ports
        nets = dict.fromkeys(name if name in ports else name.rpartition(".")[0] for name in probes)
        self.inputs = [name for name in nets if ports[name].direction == "input"]
        self.dies = [name for name in nets if ports[name].forceable]
        outputs = [name for name in nets if name not in (*self.inputs, *self.dies)]
        self.captured = [read_output(capture, twin, probes[name], allowance) for name in outputs]
        for each in self.captured:
            if not np.isfinite(each.series.values).any():
                message = f"{probes[each.signal].written} has no value to judge {each.signal} by"
                hint = f"leave it out with --map {each.signal}=none"
                raise InputError(message, Location(capture.file), hint)
        self.steps: list[Action] = []
        self.scripted: list[Action] = []
        self.assumed: dict[str, str] = {}

    def captured_steps(self, signals: Sequence[str]) -> list[Action]:
        each = (input_steps(self.capture, self.twin, self.probes, name) for name in signals)
        return [step for steps in each for step in steps]

    def add_steps(self, settings: Mapping[str, Any], scenario: Scenario | None, shift: int) -> None:
        """The capture's inputs; for the others `settings`, else the scenario, else the board."""
        self.twin.check_set(settings)
        given = self.by_port(settings)
        for name in given.keys() & set(self.inputs):
            hint = f"leave the channel out with --map {name}=none"
            raise InputError(f"{name} is captured, so it cannot also be set", hint=hint)
        for step in scenario.steps if scenario else ():
            if not isinstance(step, Expect):
                pins = {"pins": self.by_port(step.pins)} if isinstance(step, Set) else {}
                self.scripted.append(replace(step, at_ns=step.at_ns + shift, **pins))  # type: ignore[arg-type]
        known = {*self.inputs, *given}
        for step in self.scripted:
            if isinstance(step, Set):
                pins = {n: v for n, v in step.pins.items() if n not in known or step.at_ns < 0}
                self.steps += [Set(step.at_ns, pins)] if pins else []
            else:
                self.steps.append(step)
        known |= {name for step in self.scripted if isinstance(step, Set) for name in step.pins}
        nominal = self.by_port(self.twin.board.nominal)
        self.assumed = {name: str(value) for name, value in nominal.items() if name not in known}
        self.steps = [Set(0, self.assumed | given), *self.captured_steps(self.inputs), *self.steps]

    def by_port(self, pins: Mapping[str, Any]) -> dict[str, Any]:
        return {require(name, self.twin.ports, "input"): value for name, value in pins.items()}

    def searches(self, work: WorkMeter) -> Iterator[CornerSearch]:
        """The three corners under each prehistory in turn."""
        board, end_ns = self.twin.board, self.capture.duration_ns
        simulator = PartSimulator(board, self.options, self.steps, self.captured, end_ns, work)
        choices = prehistories(simulator, bool(self.scripted))
        if any(isinstance(step, Set) and step.at_ns < 0 for step in self.scripted):
            choices = iter([Prehistory("the scenario's earlier steps", [])])
        tried = []
        for prehistory in choices:
            tried.append(prehistory)
            yield (search := CornerSearch(simulator, prehistory))
            until = _fits_until(search)
            if until > _SETTLING_NS and sum(step.at_ns < until for step in simulator.steps) > 100:
                break  # another prehistory would be slow to try, and could not matter so late
        # The die's temperature depends on the board, so the datasheet does not bound it.
        heat = self.captured_steps(self.dies[1:] or self.dies)
        for about, steps in tried[:3] if heat else ():
            heated = simulator.with_steps([*steps, *simulator.steps, *heat])
            about += "; the die is held at the captured TJ"
            yield CornerSearch(heated, Prehistory(about, []))

    def best_fit(self, work: WorkMeter) -> CornerSearch:
        """The first search that fits; else the few that fit furthest are widened."""
        misfits = []
        for search in self.searches(work):
            if not search.envelope.excursions():
                return search
            misfits.append(search)
        misfits.sort(key=lambda each: (-_fits_until(each), len(each.envelope.excursions())))
        furthest = _fits_until(misfits[0])
        misfits[1:] = [each for each in misfits[1:] if furthest / 2 <= _fits_until(each) < furthest]
        for search in misfits[:_MAX_WIDENED]:
            search.widen()
            if not search.envelope.excursions():
                return search
        return max(misfits[:_MAX_WIDENED], key=_fits_until)

    def judge(self, search: CornerSearch) -> Verdict:
        typical, envelope = TypicalRun(search.simulator), search.envelope
        written = {name: probe.written for name, probe in self.probes.items()}
        verdict = Verdict(
            self.capture,
            typical,
            envelope,
            self.allowance,
            inputs={name: written[name] for name in self.inputs if name in written},
            outputs={each.signal: written[each.signal] for each in self.captured},
            assumed=self.assumed,
            history=search.prehistory.about,
            parts_tried=len(search.parts),
        )
        self.classify_findings(verdict, search.simulator)
        verdict.divergences = [typical.divergence(envelope, each) for each in envelope.excursions()]
        if verdict.divergences:
            verdict.violations = table_check.violations(search.simulator)
            if search.exhausted:
                verdict.warnings.append("not every part was tried; a shorter capture allows more")
            verdict.explanations, caveats = explain(search, self.twin, self.inputs)
            verdict.warnings += caveats
        return verdict

    def classify_findings(self, verdict: Verdict, simulator: PartSimulator) -> None:
        """A timing breach fails the capture, unless it is too close to call or was scripted."""
        typical, intended = verdict.witness, set()
        known_period = 0 if self.capture.period_is_guess else self.capture.sample_period
        if self.scripted and any(each.kind == "timing" for each in typical.findings):
            script = TypicalRun(simulator.with_steps(self.scripted))
            intended = {(each.limit, each.count) for each in script.findings}
        for finding in typical.findings:
            text = str(verdict.retimed(finding))
            if finding.kind != "timing":
                verdict.warnings.append(text)
            elif (finding.limit, finding.count) in intended:
                verdict.warnings.append(f"{text}; the scenario does this on purpose")
            elif typical.is_within_sampling(finding, known_period):
                verdict.too_close = True
                verdict.warnings.append(f"{text}; the sample period is too long to be sure")
            else:
                verdict.breaches.append(finding)
