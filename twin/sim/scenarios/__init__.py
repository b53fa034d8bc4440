"""Scenarios: read, write and run them."""

from twin.sim.scenarios.model import Expect, Scenario, Step
from twin.sim.scenarios.reader import load_scenarios
from twin.sim.scenarios.running import Result, run_scenario
from twin.sim.scenarios.writer import dump_scenario
from twin.sim.steps import Clear, Inject, Set

__all__ = [
    "Clear",
    "Expect",
    "Inject",
    "Result",
    "Scenario",
    "Set",
    "Step",
    "dump_scenario",
    "load_scenarios",
    "run_scenario",
]
