"""Replay a capture: connect its channels, fit a chip and a bench to it, and give a verdict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from twin.captures.model import Capture
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.names import require
from twin.replay import figures, table_check
from twin.replay.alternatives import other_readings, small_allowances
from twin.replay.corner_search import CornerSearch
from twin.replay.diagnosis import explain
from twin.replay.envelope import Envelope
from twin.replay.evidence import what_is_missing
from twin.replay.fit import Fit, calls_for_a_fit
from twin.replay.inputs import input_steps, takes_clock_or_floats
from twin.replay.levels import is_off_level
from twin.replay.outputs import Allowance, read_output
from twin.replay.prehistory import Prehistory, prehistories
from twin.replay.probe_errors import Estimate, rise_times, with_pull_up, without_offsets
from twin.replay.probes import Probe, connect
from twin.replay.simulator import Parameters, PartSimulator, Response, WorkMeter
from twin.replay.typical_run import TypicalRun
from twin.replay.unknowns import bench_unknowns, chip_unknowns
from twin.replay.verdict import Verdict
from twin.sim.board import Board, merged_options
from twin.sim.scenarios import Expect, Scenario
from twin.sim.steps import Action, Set
from twin.sim.twin import Twin
from twin.units import MAX_TIME_NS, parse_quantity, parse_time

_MAX_FITTED = 2
_AGREED_NS = 1_000_000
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


@dataclass
class _Setup:
    """One guess at how the bench was wired and what went before, and how far that gets."""

    search: CornerSearch
    estimates: list[Estimate]
    fit: Fit | None = None
    readings: list[str] = field(default_factory=list)

    @property
    def fits_until(self) -> float:
        return np.inf if self.fit and self.fit.fits else self.search.envelope.fits_until()

    @property
    def is_legal(self) -> bool:
        return self.fits_until == np.inf and not (self.fit and self.fit.outliers)

    @property
    def is_unexplained(self) -> bool:
        return not (self.fit is None or self.fit.fits or self.fit.outliers or self.readings)

    def fails_as(self, other: Response, stuck_ns: float) -> bool:
        """Whether it goes wrong sooner than a setup that was fitted in vain, and then is the same.

        `other` is that one's typical run, and no legal part took it past `stuck_ns`.
        """
        if not self.fits_until < stuck_ns - _AGREED_NS < np.inf:
            return False
        own, times = (
            self.search.runs[0],
            np.linspace(stuck_ns - _AGREED_NS, self.search.end_ns, 2000),
        )
        return all(
            np.allclose(each.resample(times), other.outputs[name].resample(times), 1e-3, 1e-6, True)
            for name, each in own.outputs.items()
        )

    def estimate(self) -> None:
        """Fit the bench and the chip, and put the corners on that bench."""
        search, simulator = self.search, self.search.simulator
        unknowns = bench_unknowns(simulator.nominal, simulator.options, simulator.captured)
        unknowns += chip_unknowns(simulator.board.chart, simulator.options)

        def has_other_reading(values: Parameters) -> bool:
            self.readings = other_readings(search, values)
            return bool(self.readings)

        self.fit = Fit(simulator, unknowns)
        self.fit.search(has_other_reading)
        if self.fit.legal:
            self.search = CornerSearch(simulator, search.prehistory, self.fit.legal)


def _area(envelope: Envelope) -> float:
    return envelope.misfit() + envelope.misfit(inner=True) / 10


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

    def captured_steps(self, signals: Sequence[str]) -> list[Set]:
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

    def setups(self, work: WorkMeter) -> Iterator[_Setup]:
        """The three corners under each wiring and each prehistory in turn."""
        board, end_ns = self.twin.board, self.capture.duration_ns
        tried = []
        for steps, notes in self.wirings():
            simulator = PartSimulator(board, self.options, steps, self.captured, end_ns, work)
            choices = prehistories(simulator, bool(self.scripted))
            if any(isinstance(step, Set) and step.at_ns < 0 for step in self.scripted):
                choices = iter([Prehistory("the scenario's earlier steps", [])])
            for prehistory in choices:
                primed = simulator.with_steps([*prehistory.steps, *simulator.steps])
                tried.append((primed, prehistory, notes))
                yield (setup := self.calibrated(primed, prehistory, notes))
                until = setup.fits_until
                if until > _SETTLING_NS and sum(s.at_ns < until for s in simulator.steps) > 100:
                    break  # another prehistory would be slow to try, and could not matter so late
        # The die's temperature depends on the board, so the datasheet does not bound it.
        heat = self.captured_steps(self.dies[1:] or self.dies)
        for primed, (about, _), notes in tried[:3] if heat else ():
            about += "; the die is held at the captured TJ"
            heated = primed.with_steps([*primed.steps, *heat])
            yield self.calibrated(heated, Prehistory(about, []), notes)

    def wirings(self) -> Iterator[tuple[list[Action], list[Estimate]]]:
        """A flat probe on a clock input more likely shows no clock than one that is stuck."""
        notes, idle = [], set()
        for name in self.inputs:
            if name in self.probes and takes_clock_or_floats(self.twin.ports[name]):
                seen = {str(step.pins[name]) for step in self.captured_steps([name])}
                is_probed = self.probes[name].channel.extremes[0] is not None
                if is_probed and seen in ({"low"}, {"open"}):
                    notes.append(Estimate(f"{name} probe", "flat, so taken as not clocked", ""))
                    idle |= {name} if seen == {"low"} else set()
        released = [
            replace(step, pins={n: "open" if n in idle else v for n, v in step.pins.items()})
            if isinstance(step, Set) and step.at_ns >= 0 and idle & step.pins.keys()
            else step
            for step in self.steps
        ]
        yield released, notes
        if idle:
            yield self.steps, []

    def calibrated(
        self, simulator: PartSimulator, prehistory: Prehistory, notes: list[Estimate]
    ) -> _Setup:
        """The corners, with what can be read straight off the capture taken out."""
        search = CornerSearch(simulator, prehistory)
        for correct in (without_offsets, lambda each: with_pull_up(each, self.probes)):
            simulator, found = correct(search)
            if found:
                search, notes = CornerSearch(simulator, prehistory), [*notes, *found]
        return _Setup(search, notes)

    def best_fit(self, work: WorkMeter) -> _Setup:
        """The first setup that the corners fit; else the nearest few are fitted."""
        misfits = []
        for setup in self.setups(work):
            if not calls_for_a_fit(setup.search.envelope):
                if is_off_level(setup.search.simulator.captured, setup.search.runs[0]):
                    (described := replace(setup)).estimate()
                    return described if described.fit and described.fit.is_legal else setup
                return setup
            misfits.append(setup)
        areas = [_area(each.search.envelope) for each in misfits]
        nearest: list[_Setup] = []
        kept: list[float] = []
        # Prehistories that end in one state give one area, and the first of them is the likeliest.
        for area in sorted(areas):
            if not kept or 1.05 * kept[-1] < area < 3 * kept[0]:
                kept.append(area)
                nearest.append(
                    next(s for s, a in zip(misfits, areas, strict=True) if area <= a <= 1.05 * area)
                )
        furthest = max(misfits, key=lambda each: each.fits_until)
        nearest = nearest[:_MAX_FITTED]
        if furthest.fits_until > 1.05 * max(each.fits_until for each in nearest):
            nearest.insert(1, furthest)
        failed: list[tuple[Response, float]] = []
        for setup in nearest:
            typical = setup.search.runs[0]
            if any(setup.fails_as(*each) for each in failed):
                continue
            setup.estimate()
            if setup.is_legal:
                return setup
            failed.append((typical, setup.search.envelope.fits_until()))
        furthest = max(nearest, key=lambda each: each.fits_until)
        for setup in (furthest, *nearest) if furthest.is_unexplained else ():
            if setup.fit and setup.is_unexplained and setup.fit.measure_the_light():
                setup.search = CornerSearch(setup.search.simulator, setup.search.prehistory)
                return setup
        return furthest

    def judge(self, setup: _Setup) -> Verdict:
        search, fit = setup.search, setup.fit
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
            parts_tried=len(search.parts) + (fit.descent.parts_tried if fit else 0),
            estimates=[*setup.estimates, *rise_times(self.capture, self.twin, self.probes)],
        )
        self.classify_findings(verdict, search.simulator)
        if fit:
            self.add_figures(verdict, fit)
        if not (fit and fit.fits and not verdict.figures):
            verdict.divergences = [typical.divergence(envelope, e) for e in envelope.excursions()]
        for first in verdict.divergences[:1] if verdict.figures else ():
            shown = replace(verdict.figures[0], time_ns=first.time_ns, signal=first.signal)
            verdict.figures[0] = shown
        if verdict.divergences or verdict.figures:
            self.diagnose(verdict, setup)
        elif not verdict.missing:
            verdict.shapes = typical.shapes(envelope)
            if not verdict.breaches:
                verdict.missing = what_is_missing(search, list(verdict.inputs))
        return verdict

    def add_figures(self, verdict: Verdict, fit: Fit) -> None:
        verdict.estimates += figures.estimates(fit.unknowns, fit.values)
        verdict.measured = list(figures.legal_figures(fit))
        verdict.departures = list(figures.departures(fit))
        verdict.figures = [
            figures.figure_of(each)
            for each in fit.outliers
            if each.unknown.is_violated_by(each.value)
        ]
        if unlikely := figures.far_from_typical(fit):
            verdict.missing.append(
                f"{'; '.join(map(str, unlikely))}. That cannot fail the chip, but is too far off "
                "to pass it. Check the board's parts and the probes' scales, or give --param"
            )

    def diagnose(self, verdict: Verdict, setup: _Setup) -> None:
        """Say what would pass, and what fault would explain a capture that no figure does."""
        search, fit = setup.search, setup.fit
        assert fit
        verdict.would_pass = list(setup.readings)
        if verdict.divergences:
            verdict.violations = table_check.violations(search.simulator)
            # With a figure to blame, a new fit might blame it again, so only the corners will do.
            is_bent = verdict.figures and search.fitted
            basis = CornerSearch(search.simulator, search.prehistory) if is_bent else search
            verdict.would_pass += small_allowances(basis, self.allowance)
        is_measured = fit.fits and all(each.relation == "=" for each in verdict.figures)
        if verdict.divergences and not is_measured and not setup.readings:
            verdict.explanations, caveats = explain(search, self.twin, self.inputs)
            verdict.warnings += caveats
            if verdict.explanations and not fit.fits:
                verdict.figures = []  # they explain a part of the capture, and a fault all of it
        if fit.descent.exhausted and not (
            verdict.figures or verdict.explanations or verdict.violations
        ):
            first = verdict.divergences[0]
            verdict.divergences = []
            verdict.missing.append(
                f"at {verdict.when(first.time_ns)}, {first.signal} is {first.captured} and not "
                f"{first.allowed}, but the capture is too long to find out whether the bench is "
                "the cause. Capture a shorter stretch around that time"
            )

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
