"""`twin check` fails when it should, says what it could not judge, and writes what it found."""

import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from twin.cli.main import main
from twin.conformance import Bench, NonConformance, TwinDevice, check, load_table, state_machine
from twin.sim.scenarios import load_scenarios, run_scenario


def with_trials(chip, *names):
    """A chip's table with only some of its trials, to save time."""
    table = load_table(chip)
    return table.model_copy(update={"trials": {name: table.trials[name] for name in names}})


class PartialDevice(TwinDevice):
    """A twin that shows only some of its outputs."""

    def __init__(self, board, shown, **options):
        self.shown = shown
        super().__init__(board, **options)

    @property
    def signals(self):
        return [name if name.startswith(self.shown) else "" for name in super().signals]


@pytest.mark.parametrize(
    ("board", "served"), [("a80604-1-boost", "a80604-boost"), ("a80604-boost", "a80604-1-boost")]
)
def test_one_variant_served_as_the_other_is_caught_by_its_fault_handling(board, served):
    # Their regulation voltages overlap here, so only behaviour tells them apart.
    device = TwinDevice(served, params={"V_LED": "0.8 V"})
    table = with_trials(Bench(board).table.table, "an open string")
    (failure,) = check(board, device, table=table, examples=0).failures
    assert failure.violation.row in ("open_string", "input_switch", "boost_runs", "led_current")
    assert failure.stimuli == 2
    assert run_scenario(failure.scenario).passed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("board", "trial", "name", "value"),
    [
        ("a80604-1-boost", "standby and sleep", "t_EN_OFF", "9.8 ms"),
        ("a80604-1-boost", "standby and sleep", "t_EN_OFF", "22.3 ms"),
        ("a80604-boost", "undervoltage hysteresis", "V_UVLO_FALL", "4.1 V"),
        ("a80604-boost", "thermal shutdown at its limits", "T_TSD", "154 °C"),
        ("a8507-example", "a pin that creeps past the short threshold", "V_SC", "17.5 V"),
        ("a8435-example", "a level across a stop", "t_SHDN", "3.05 ms"),
    ],
)
def test_a_part_just_outside_a_limit_is_caught_and_its_scenario_replays(board, trial, name, value):
    table = with_trials(Bench(board).table.table, trial)
    (failure,) = check(board, table=table, examples=0, strict=True, params={name: value}).failures
    assert failure.stimuli <= 10
    assert not run_scenario(failure.scenario).passed


def test_the_state_machine_finds_a_broken_part_without_the_trials():
    options = {"table": with_trials("a8435"), "params": {"V_UVLO": "2.2 V"}, "examples": 200}
    (failure,) = check("a8435-example", **options).failures
    assert failure.found_by == "random stimuli"
    assert failure.stimuli <= 10


def test_the_public_state_machine_raises_the_violation():
    machine = state_machine(Bench("a8435-example", params={"I_Q": "9 mA"}))
    quick = settings(
        derandomize=True,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        deadline=None,
    )
    with pytest.raises(NonConformance, match="called for since"):
        run_state_machine_as_test(machine, settings=quick)


def test_a_seed_fixes_the_random_runs():
    def counts(seed):
        return check("a8435-example", table=with_trials("a8435"), examples=5, seed=seed).rows

    assert counts(1) == counts(1) != counts(2)


def test_a_row_that_is_never_exercised_fails_the_check():
    report = check("a8435-example", table=with_trials("a8435", "three levels"), examples=0)
    assert not report.passed
    assert not report.failures
    assert {row.id: row.status for row in report.rows}["overtemperature"] == "never exercised"


def test_a_device_with_few_signals_is_judged_on_those():
    table = with_trials("a80604-1", "an open string", "a partial short")
    report = check(
        "a80604-1-boost",
        PartialDevice("a80604-1-boost", ("FAULT", "ILED")),
        table=table,
        examples=0,
    )
    rows = {row.id: row for row in report.rows}
    assert not report.failures
    assert rows["one_out_all_out"].status == "verified"
    assert (rows["bias"].status, rows["bias"].note) == ("not judged", "not shown: VDD")
    assert check(
        "a80604-1-boost", PartialDevice("a80604-boost", ("FAULT", "ILED")), table=table
    ).failures


def test_the_command_writes_json_junit_and_a_scenario_that_run_replays(tmp_path):
    saved, junit = tmp_path / "out" / "failing.yaml", tmp_path / "junit.xml"
    (board := tmp_path / "mine.yaml").write_text("extends: a8435-example\n")
    arguments = [
        board,
        "--param",
        "t_SS=4ms",
        "--strict",
        "--json",
        "--save",
        saved,
        "--junit",
        junit,
    ]
    result = CliRunner().invoke(main, ["check", *map(str, arguments)])
    assert result.exit_code == 1
    report = json.loads(result.stdout)
    (failure,) = report["failures"]
    assert (report["version"], report["passed"]) == (1, False)
    assert ElementTree.parse(junit).find(".//failure/..").get("name") == failure["row"]
    assert load_scenarios(saved)[0].options["params"] == {"t_SS": "4ms"}
    assert "board: ../mine.yaml\n" in saved.read_text("utf-8")
    assert CliRunner().invoke(main, ["run", str(saved)]).exit_code == 1


@pytest.mark.parametrize(
    ("params", "row", "signal"),
    [
        ({"V_LED": "0.6 V"}, "regulation", "VLED1"),
        ({"t_SSRU": "10 ms"}, "soft_start_slope", "VOUT"),
    ],
)
def test_a_rule_on_no_single_signal_still_gives_a_scenario_that_fails(params, row, signal):
    table = with_trials("a80604", "start-up")
    (failure,) = check("a80604-boost", table=table, examples=0, params=params).failures
    assert (failure.violation.row, failure.violation.expected) == (row, {})
    assert signal in str(failure.scenario.steps[-1])
    assert not run_scenario(failure.scenario).passed
    assert run_scenario(replace(failure.scenario, options={})).passed


def test_the_command_passes_a_good_board_and_gives_its_coverage():
    result = CliRunner().invoke(main, ["check", "a8435-example", "--examples", "3"])
    assert result.exit_code == 0, result.output
    assert re.search(r"transitions covered: \d+ of \d+", result.stdout)
    assert "runs" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [["nope"], ["a8435-example", "--table", "a8507"], ["a8435-example", "--table", "no.yaml"]],
)
def test_bad_input_is_not_a_verdict(arguments):
    result = CliRunner().invoke(main, ["check", *arguments])
    assert result.exit_code == 2
    assert "error:" in result.stderr
