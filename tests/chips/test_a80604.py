"""Where a naive model of the A80604 goes wrong once its chart meets physics."""

from pathlib import Path

import pytest

from twin.sim.scenarios import load_scenarios, run_scenario

TRAPS = load_scenarios(Path(__file__).with_name("a80604-traps.yaml"))


@pytest.mark.parametrize("scenario", TRAPS, ids=lambda scenario: scenario.name)
def test_a80604_trap(scenario):
    result = run_scenario(scenario)
    assert result.verdicts
    assert not result.failures
