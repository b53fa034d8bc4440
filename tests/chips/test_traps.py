"""Where a naive model of a chip goes wrong once its chart meets physics."""

from pathlib import Path

import pytest

from twin.sim.scenarios import load_scenarios, run_scenario

FILES = sorted(Path(__file__).parent.glob("*.yaml"))
TRAPS = [scenario for path in FILES for scenario in load_scenarios(path)]


@pytest.mark.parametrize("scenario", TRAPS, ids=lambda scenario: scenario.name)
def test_trap(scenario):
    result = run_scenario(scenario)
    assert result.verdicts
    assert not result.failures
