"""Running a scenario on a twin."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from twin.documents import locate
from twin.errors import InputError, map_collecting, quoted
from twin.files import PathLike
from twin.sim.board import merged_options
from twin.sim.limits import Finding, Watcher
from twin.sim.scenarios.entries import TimelineItem
from twin.sim.scenarios.expectations import Expectation, ExpectationResult, OpenSpans
from twin.sim.scenarios.expected_warnings import check_patterns, is_expected, warning_verdicts
from twin.sim.scenarios.model import Expect, Scenario, Step, last_time_ns
from twin.sim.scenarios.reader import load_scenarios
from twin.sim.scenarios.timeline import Timeline, lines
from twin.sim.steps import Action, Clear, Inject, Set
from twin.sim.trace import Trace
from twin.sim.twin import Twin
from twin.units import format_time


@dataclass(frozen=True)
class Result:
    """The outcome of a scenario: a verdict for each expectation, and the limits it broke.

    `twin` is in its final state, and `trace` is None unless it was recorded.
    """

    scenario: Scenario
    twin: Twin
    trace: Trace | None
    timeline: Sequence[TimelineItem]
    verdicts: Sequence[ExpectationResult]
    warnings: Sequence[Finding]

    @property
    def failures(self) -> list[ExpectationResult]:
        """The expectations that failed; each prints with what led there."""
        failed = (verdict for verdict in self.verdicts if not verdict.passed)
        return sorted(failed, key=lambda verdict: verdict.seen_ns)

    @property
    def passed(self) -> bool:
        """Whether every expectation held. Warnings count only where the scenario names them."""
        return not self.failures

    @property
    def breaches(self) -> list[Finding]:
        """The warnings that are more than a note, and that the scenario does not expect."""
        return [w for w in self.warnings if w.kind != "note" and not is_expected(self.scenario, w)]

    def succeeded(self, strict: bool = False) -> bool:
        """Whether it passed and, if `strict`, broke no limit either."""
        return self.passed and not (strict and self.breaches)

    @property
    def story(self) -> str:
        """The timeline as text."""
        return "\n".join(text for _, text in lines(self.timeline))


def run_scenario(scenario: Scenario, *, record: bool = True, **overrides: Any) -> Result:
    """Run a scenario. `overrides` are options of `Twin`, and win over the scenario's own.

    With `record=False` no trace is kept, and memory stays flat however long the run is.
    """
    return ScenarioRun(scenario, overrides, record=record).finish()


def check_scenarios(name_or_path: PathLike) -> list[Scenario]:
    """Load scenarios and check every step against its board, without running them."""
    scenarios = load_scenarios(name_or_path)
    prepare(scenarios, {}, record=False)
    return scenarios


def prepare(
    scenarios: Iterable[Scenario], overrides: Mapping[str, Any], **how: bool
) -> list["ScenarioRun"]:
    """A run of each scenario, or an InputError with the problems of them all."""
    return map_collecting(lambda scenario: ScenarioRun(scenario, overrides, **how), scenarios)


class ScenarioRun:
    """A scenario checked against its board. Attach observers to `twin`, then call `finish`."""

    def __init__(
        self, scenario: Scenario, overrides: Mapping[str, Any], record: bool, fold: bool = True
    ) -> None:
        self.scenario = scenario
        self.twin = _build(scenario, overrides, record)
        self._record = record
        self._timeline = Timeline(self.twin, fold)
        self._watcher = Watcher(self.twin)
        self._expectations: list[Expectation] = []
        self._open_spans = OpenSpans()
        self._verdicts: list[ExpectationResult] = []
        self._pending_sets: Counter[int] = Counter()
        self._schedule: list[tuple[int, bool, Callable[[], None]]] = []
        map_collecting(self._plan, scenario.steps, lambda step: step.location)
        check_patterns(scenario)

    def finish(self) -> Result:
        twin, end_ns = self.twin, self.scenario.end_ns
        if any(each.step.to_ns is not None for each in self._expectations):
            twin.observe(row=self._open_spans.add, skip=self._open_spans)
        for time_ns, _, act in sorted(self._schedule, key=lambda planned: planned[:2]):
            if time_ns > end_ns:
                twin.notices.append(f"the steps from {format_time(time_ns)} on lie after the end")
                break
            twin.advance_to_ns(time_ns)
            act()
        twin.advance_to_ns(end_ns)
        twin.flush()
        if twin.active_faults and "FAULT" in twin.ports:
            self._watcher.read("FAULT")
        trace, timeline = twin.trace if self._record else None, self._timeline.close()
        warnings = self._watcher.warnings
        verdicts = [*self._verdicts, *warning_verdicts(self.scenario, warnings)]
        return Result(self.scenario, twin, trace, timeline, verdicts, warnings)

    def _plan(self, step: Step) -> None:
        if step.at_ns < 0:
            raise InputError("a step's time is negative")
        if isinstance(step, Expect):
            self._plan_expectations(step)
            return
        if isinstance(step, Set):
            self.twin.check_set(step.pins)
            self._pending_sets[step.at_ns] += 1
        else:
            self.twin.check_fault(step.fault, clearing=isinstance(step, Clear), **_arguments(step))
        self._schedule.append((step.at_ns, False, partial(self._apply, step)))

    def _plan_expectations(self, step: Expect) -> None:
        if step.to_ns is not None and step.to_ns < step.at_ns:
            raise InputError(f"`to` ({format_time(step.to_ns)}) comes before `from`")
        if last_time_ns(step) > self.scenario.end_ns:
            message = f"this expectation lies after the end, at {format_time(self.scenario.end_ns)}"
            raise InputError(message, hint="lengthen `duration`, or leave it out")
        map_collecting(partial(self._plan_check, step), step.checks, locate)

    def _plan_check(self, step: Expect, key: str) -> None:
        each = Expectation(step, key, self.twin, self._timeline.causes)
        self._expectations.append(each)
        if step.to_ns is not None and step.to_ns > step.at_ns:
            # A span opens last at its time, so it skips values that lasted no time.
            self._schedule.append((step.at_ns, True, partial(self._open, each)))
        self._schedule.append((last_time_ns(step), False, partial(self._close, each)))

    def _apply(self, step: Action) -> None:
        if isinstance(step, Set):
            self._pending_sets[step.at_ns] -= 1
            text = _describe(step.written, " = ")
        else:
            text = step.fault + (f" ({_describe(step.args, ' ')})" if step.args else "")
        self._timeline.stimulus(step.verb, text)
        try:
            step.apply(self.twin)
        except InputError as error:
            raise error.at(step.location) from None

    def _open(self, each: Expectation) -> None:
        each.add(self.twin.now_ns, self.twin.values())
        self._open_spans.spans.append(each)

    def _close(self, each: Expectation) -> None:
        # Reading the twin plays any edge that is due, unless a `set` is about to replace it.
        play_edges = not self._pending_sets[self.twin.now_ns]
        if each in self._open_spans.spans:
            self.twin.flush(play_edges=play_edges)
            self._open_spans.spans.remove(each)
        else:
            self._watcher.read(each.signal.name)
        each.add(self.twin.now_ns, self.twin.values(play_edges=play_edges))
        self._verdicts.append(each.verdict())


def _arguments(step: Inject | Clear) -> Mapping[str, Any]:
    for name in step.args.keys() & {"self", "fault", "clearing"}:
        raise InputError(f"unknown argument of {step.fault} {quoted(name)}")
    return step.args


def _build(scenario: Scenario, overrides: Mapping[str, Any], record: bool) -> Twin:
    return Twin(scenario.board, record=record, **merged_options(scenario.options, overrides))


def _describe(values: Mapping[str, Any], separator: str) -> str:
    return ", ".join(
        f"{name}{separator}" + (f"({_describe(v, ' ')})" if isinstance(v, Mapping) else str(v))
        for name, v in values.items()
    )
