"""The Hypothesis state machine that drives a device while a monitor judges it."""

from typing import Any

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from twin.conformance.checking.bench import Bench, advance_monitored
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.experiment import Experiment
from twin.conformance.checking.fairness import Reviewer
from twin.conformance.checking.strategies import (
    MAX_OVERLAPPING_FAULTS,
    SITE_ARGUMENTS,
    Fault,
    Strategies,
)
from twin.conformance.devices.device import Device
from twin.conformance.monitor.verdict import Verdict
from twin.sim.steps import Action, Clear, Inject, Set


class NonConformance(AssertionError):
    """A run broke the fault table. `experiment` is the run, and `verdict` has its violations."""

    def __init__(self, experiment: Experiment, verdict: Verdict) -> None:
        super().__init__(str(verdict.violations[0]))
        self.experiment, self.verdict = experiment, verdict


def state_machine(bench: Bench, device: Device | None = None) -> type[RuleBasedStateMachine]:
    """A Hypothesis state machine that drives `device`, or else the twin at any corner.

    It raises `NonConformance` if a run breaks the bench's table. Its `TestCase` suits pytest.
    """
    dut = DeviceUnderTest(bench, device)
    reviewer = Reviewer(dut)
    draw = Strategies(dut.bench, dut.device({}))
    settle_ns = max((high for _, high in draw.limits), default=0)

    class Conformance(RuleBasedStateMachine):
        def __init__(self) -> None:
            super().__init__()
            self.now = 0
            self.stimuli: list[Action] = []
            self.present: list[Fault] = []
            self.options: dict[str, Any] | None = None

        @initialize(corner=st.sampled_from(dut.corners), start=draw.start())
        def power_up(self, corner: dict[str, Any], start: tuple[list[Action], int]) -> None:
            self.device = dut.device(corner)
            self.monitor = dut.bench.watch(self.device)
            self.options = corner
            for step in start[0]:
                self.wait(step.at_ns - self.now)
                self.do(step)
            self.wait(start[1] - self.now)

        @precondition(lambda self: bool(draw.values))
        @rule(pins=draw.setting(), then=draw.wait())
        def set_input(self, pins: dict[str, Any], then: int) -> None:
            self.do(Set(self.now, pins))
            self.wait(then)

        @precondition(lambda self: bool(draw.values))
        @rule(pins=draw.setting(), lasting=draw.wait(), then=draw.wait())
        def pulse_input(self, pins: dict[str, Any], lasting: int, then: int) -> None:
            self.set_input(pins, lasting)
            self.set_input({pin: draw.values[pin][0] for pin in pins}, then)

        @precondition(lambda self: bool(draw.faults) and len(self.present) < MAX_OVERLAPPING_FAULTS)
        @rule(fault=draw.fault(), lasting=draw.wait(), passes=st.booleans())
        def inject(self, fault: Fault, lasting: int, passes: bool) -> None:
            name, args = fault
            site = (name, {key: args[key] for key in SITE_ARGUMENTS if key in args})
            self.present = [*(each for each in self.present if each != site), site]
            self.do(Inject(self.now, name, args))
            self.wait(lasting)
            if passes:
                self.clear(-1, lasting)

        @precondition(lambda self: bool(self.present))
        @rule(which=st.integers(0, MAX_OVERLAPPING_FAULTS), then=draw.wait())
        def clear(self, which: int, then: int) -> None:
            self.do(Clear(self.now, *self.present.pop(which % len(self.present))))
            self.wait(then)

        @rule()
        def settle(self) -> None:
            self.wait(settle_ns)

        def do(self, step: Action) -> None:
            self.stimuli.append(step)
            self.monitor.apply(step)
            step.apply(self.device)

        def wait(self, span_ns: int) -> None:
            if span_ns:
                self.now = advance_monitored(
                    self.device, self.monitor, self.now, self.now + span_ns
                )

        def teardown(self) -> None:
            if self.options is not None:
                run = Experiment("random stimuli", tuple(self.stimuli), self.now, self.options)
                run, verdict = reviewer.review(run, self.monitor.finish())
                if verdict.violations:
                    raise NonConformance(run, verdict)

    return Conformance
