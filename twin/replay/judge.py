"""A replay from end to end."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from twin.captures.model import Capture
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.names import require
from twin.replay import table_check
from twin.replay.explain import explain
from twin.replay.history import History, histories
from twin.replay.observed import Allowance, Observed, observe
from twin.replay.parts import Reel
from twin.replay.probes import Probe, connect
from twin.replay.rig import Effort, Rig, Stimulus
from twin.replay.stimulus import input_steps
from twin.replay.verdict import Verdict
from twin.replay.witness import Witness
from twin.sim.board import Board, overlaid
from twin.sim.scenarios import Expect, Scenario, Set
from twin.sim.twin import Twin
from twin.units import MAX_TIME_NS, parse_quantity, parse_time

_HISTORIES_SEARCHED = 2
_FORGOTTEN_NS = 100_000_000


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
    """Judge a capture. The keywords are the flags of `twin replay`; `options` are `Twin`'s."""
    allowance = Allowance(parse_time(slack), parse_quantity(tolerance, ""))
    if allowance.slack_ns < 0 or not 0 <= allowance.tolerance < 1:
        hint = "write them as in --slack 10us --tolerance 5%"
        raise InputError("the slack is negative, or the tolerance is not 0 to 100 %", hint=hint)
    if not 1e-9 <= capture.end - capture.start < MAX_TIME_NS / 2e9:
        raise InputError("the capture must last from 1 ns to 146 years", Location(capture.file))
    for key, own in (scenario.options if scenario else {}).items():
        is_table = isinstance(own, Mapping) and key in options
        options[key] = overlaid(own, options[key]) if is_table else options.get(key, own)
    twin = Twin(board, **options)
    session = _Replay(capture, twin, options, connect(capture, twin, mappings or {}), allowance)
    shift = parse_time(scenario_at) - round(capture.start * 1e9)
    session.add_steps(settings or {}, scenario, shift)
    return session.judge(Effort(progress))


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
        self.end_ns = round((capture.end - capture.start) * 1e9)
        ports = twin.ports
        nets = dict.fromkeys(name if name in ports else name.rpartition(".")[0] for name in probes)
        self.inputs = [name for name in nets if ports[name].direction == "input"]
        self.dies = [name for name in nets if ports[name].forceable]
        outputs = [name for name in nets if name not in (*self.inputs, *self.dies)]
        self.observed: list[Observed] = [
            observe(capture, twin, probes[n], allowance) for n in outputs
        ]
        for each in self.observed:
            if not np.isfinite(each.points.values).any():
                message = f"{probes[each.signal].written} has no value to judge {each.signal} by"
                hint = f"leave it out with --map {each.signal}=none"
                raise InputError(message, Location(capture.file), hint)
        self.steps: list[Stimulus] = []
        self.scripted: list[Stimulus] = []
        self.assumed: dict[str, str] = {}

    def captured_steps(self, signals: Sequence[str]) -> list[Stimulus]:
        steps: list[Stimulus] = []
        for signal in signals:
            steps += input_steps(self.capture, self.twin, self.probes, signal)
        return steps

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

    def candidates(self, effort: Effort) -> Iterator[tuple[History, Reel]]:
        signals = [each.signal for each in self.observed]
        rig = Rig(self.twin.board, self.options, self.steps, signals, effort)
        pasts: Iterator[History] = histories(rig, self.observed, self.end_ns, bool(self.scripted))
        if any(isinstance(step, Set) and step.at_ns < 0 for step in self.scripted):
            pasts = iter([History("the scenario's earlier steps", [])])
        tried = []
        for past in pasts:
            tried.append(past)
            reel = Reel(rig.with_steps([*past.steps, *rig.steps]), self.observed, self.end_ns)
            yield past, reel
            held = reel.envelope.holds_until()
            if held > _FORGOTTEN_NS and sum(step.at_ns < held for step in rig.steps) > 100:
                break  # another past would be slow to try, and could not matter so late
        # How hot the die gets is the board's doing, not a promise of the datasheet.
        heat = self.captured_steps(self.dies[1:] or self.dies)
        for past in tried[:3] if heat else ():
            heated = rig.with_steps([*past.steps, *rig.steps, *heat])
            about = f"{past.about}; the die is held at the captured TJ"
            yield past._replace(about=about), Reel(heated, self.observed, self.end_ns)

    def best_fit(self, effort: Effort) -> tuple[History, Reel]:
        fits = []
        for history, reel in self.candidates(effort):
            if not reel.envelope.strays():
                return history, reel
            fits.append((history, reel))
        fits.sort(key=lambda fit: (-fit[1].envelope.holds_until(), len(fit[1].envelope.strays())))
        furthest = fits[0][1].envelope.holds_until()
        fits[1:] = [f for f in fits[1:] if furthest / 2 <= f[1].envelope.holds_until() < furthest]
        for history, reel in fits[:_HISTORIES_SEARCHED]:
            reel.widen()
            if not reel.envelope.strays():
                return history, reel
        return max(fits[:_HISTORIES_SEARCHED], key=lambda fit: fit[1].envelope.holds_until())

    def judge(self, effort: Effort) -> Verdict:
        history, reel = self.best_fit(effort)
        witness = Witness(reel.rig, self.end_ns)
        written = {name: probe.written for name, probe in self.probes.items()}
        verdict = Verdict(
            self.capture,
            witness,
            reel.envelope,
            self.allowance,
            inputs={name: written[name] for name in self.inputs if name in written},
            outputs={each.signal: written[each.signal] for each in self.observed},
            assumed=self.assumed,
            history=history.about,
            parts_tried=len(reel.parts),
        )
        self.sort_findings(verdict, reel.rig)
        for stray in reel.envelope.strays():
            verdict.divergences.append(witness.divergence(reel.envelope.bands[stray.signal], stray))
        if verdict.divergences:
            verdict.violations = table_check.violations(reel.rig, self.observed, self.end_ns)
            if reel.exhausted:
                verdict.warnings.append("not every part was tried; a shorter capture allows more")
            verdict.explanations, doubts = explain(reel, self.twin, self.inputs)
            verdict.warnings += doubts
        return verdict

    def sort_findings(self, verdict: Verdict, rig: Rig) -> None:
        """A timing breach fails the capture, unless it is too close to call or was meant."""
        witness, meant = verdict.witness, set()
        known_period = 0 if self.capture.period_is_guess else self.capture.sample_period
        if self.scripted and any(each.kind == "timing" for each in witness.findings):
            script = Witness(rig.with_steps(self.scripted), self.end_ns)
            meant = {(each.limit, each.count) for each in script.findings}
        for finding in witness.findings:
            text = str(verdict.retimed(finding))
            if finding.kind != "timing":
                verdict.warnings.append(text)
            elif (finding.limit, finding.count) in meant:
                verdict.warnings.append(f"{text}; the scenario does this on purpose")
            elif witness.is_within_sampling(finding, known_period):
                verdict.too_close = True
                verdict.warnings.append(f"{text}; the sample period is too long to be sure")
            else:
                verdict.breaches.append(finding)
