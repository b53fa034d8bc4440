"""Values worked out from the datasheets, and every built-in scenario."""

from pathlib import Path

import pytest

from twin.library import builtin
from twin.sim.scenarios import load_scenarios, run_scenario

FILES = [*sorted(Path(__file__).parent.glob("*.yaml")), *builtin("scenario").values()]
CASES = [
    pytest.param(scenario, id=f"{path.parent.name}/{path.stem}: {scenario.name}")
    for path in FILES
    for scenario in load_scenarios(path)
]


@pytest.mark.parametrize("scenario", CASES)
def test_every_expectation_holds(scenario):
    result = run_scenario(scenario, record=False)
    assert result.verdicts
    assert result.passed, "\n".join(map(str, result.failures))
