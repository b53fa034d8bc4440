import pytest

from twin import InputError
from twin.sim.outputs.reports import results_json, results_junit
from twin.sim.scenarios import dump_scenario, load_scenarios, run_scenario

HOT = "board: a8435-example\nsteps: [{at: 1 ms, set: {TA: 90}}]\n"
# A note, and nothing more.
ADVISED = "board: a8504-example\nparts: {CC: 1u}\nsteps: [{at: 0 ms, set: {VIN: 5, PWM: 1}}]\n"


def load(tmp_path, text):
    (tmp_path / "case.yaml").write_text(text, "utf-8")
    return load_scenarios(tmp_path / "case.yaml")[0]


@pytest.mark.parametrize(
    ("text", "passes"),
    [
        (HOT + "warns: '^ABSOLUTE: .*ambient'", True),
        (HOT + "warns: [absolute, 90 °C]\nnever_warns: [starved, stress]", True),
        (HOT + "warns: [absolute, starved]", False),
        (HOT + "never_warns: ambient", False),
        (HOT + "warns: none", False),
        (ADVISED + "warns: [none, '^note: .*CC']", True),
        (ADVISED + "never_warns: .", False),
    ],
)
def test_warnings_are_judged_and_saved(tmp_path, text, passes):
    scenario = load(tmp_path, text)
    assert run_scenario(scenario).passed == passes
    assert load(tmp_path, dump_scenario(scenario)) == scenario


def test_strict_lets_an_expected_warning_pass(tmp_path):
    assert not run_scenario(load(tmp_path, HOT)).succeeded(strict=True)
    result = run_scenario(load(tmp_path, HOT + "warns: ambient"))
    assert result.succeeded(strict=True)
    assert results_json([result])["scenarios"][0]["warnings"][0]["expected"]


def test_a_failure_quotes_the_warning_and_its_line(tmp_path):
    result = run_scenario(load(tmp_path, HOT + "warns: none"))
    (failure,) = result.failures
    assert failure.location.line == 3
    assert "expected no warning of any kind, saw absolute: at 1 ms" in results_junit([result])


@pytest.mark.parametrize(
    ("line", "words"),
    [("warns: tEN(OFF", "not a regular"), ("warns: ''", "empty"), ("never_warns: none", "unclear")],
)
def test_a_bad_pattern_is_refused_at_its_line(tmp_path, line, words):
    with pytest.raises(InputError, match=words) as raised:
        run_scenario(load(tmp_path, HOT + line))
    assert raised.value.location.line == 3
