from dataclasses import replace

import pytest
from pytest import approx

from twin.design import check_design
from twin.design.text import report_lines
from twin.sim.board import load_board

FOLDBACK = {"RISET": "12.5k", "RNTC": "680k", "RNTC_PARALLEL": "336k", "RNTC_SERIES": "39.2k"}


def fitted(report):
    return {figure.term.name: figure.fitted for figure in report.worksheets[0].figures}


def status(report, name):
    return next(rule.status for rule in report.findings if rule.name == name)


def test_a_point_that_carries_only_its_soft_start_current_does_not_work():
    # The sinks regulate, but the pins never reach the level that ends soft start.
    point = check_design("a8500-example", params={"k_REACHED": "150 %"}).points[1]
    assert point.ILED_min == approx(0.02153 / 16, rel=0.01)
    assert "stuck in soft start" in point.trouble


@pytest.mark.parametrize(
    ("board", "design", "parts", "limit", "said"),
    [
        ("a8500-example", {"supply": "5.27 V .. 21 V"}, {"RFSET": "13k"}, "duty_limit", "duty"),
        ("a80604-boost", {}, {"RCS": "100m"}, "switch_limit", "switch current limit"),
        ("a80604-boost", {}, {"ISUPPLY": 2}, "supply", "ISUPPLY"),
        ("a8435-example", {"vf": "3 V .. 4 V"}, {}, "pump_headroom", "headroom"),
        ("a8435-example", {}, {"RSUPPLY": 5}, "supply", "does not settle: VIN fell"),
        (
            "a8504-example",
            {"supply": "18 V .. 21 V"},
            {"ISUPPLY": 0.42, "CIN": 1e-6},
            "collapse",
            "start-up",
        ),
    ],
)
def test_a_failing_point_names_what_binds(board, design, parts, limit, said):
    report = check_design(board, design, parts=parts)
    assert not report.passed
    assert report.points[1].limit == limit
    assert said in report.points[1].trouble


def test_the_rules_see_the_supply_after_its_sag():
    report = check_design("a80604-boost", {"supply": "8 V .. 18 V"}, parts={"RSUPPLY": 0.2})
    watts = 25.6 * 4 * 0.1515 / 0.85
    assert fitted(report)["V_supplied"] == approx((8 + (64 - 0.8 * watts) ** 0.5) / 2, rel=1e-3)
    assert approx(8 - 0.2 * report.points[1].IIN, rel=1e-3) == report.points[1].VSUPPLIED
    assert report.passed


@pytest.mark.parametrize(
    ("parts", "rule", "verdict"),
    [
        ({"RSUPPLY": 1.5}, "source_sag", "fail"),
        ({"ISUPPLY": 0.9}, "source_current_limit", "fail"),
        ({"ISUPPLY": 2}, "source_current_limit", "pass"),
        ({"RSUPPLY": 0.1, "CIN": "100n"}, "input_capacitor", "warn"),
    ],
)
def test_the_source_is_judged(parts, rule, verdict):
    parts = {"RISET": "14.3k"} | parts
    report = check_design("a8504-example", {"supply": "6 V .. 21 V"}, parts=parts)
    assert status(report, rule) == verdict


def test_a_board_with_a_thermistor_is_loaded_most_when_cold():
    report = check_design("a80604-boost", {"ambient": 125}, parts=FOLDBACK)
    hot, cold = report.points[1], report.points[3]
    assert (hot.ILED_min, cold.ambient) == (approx(0.034, abs=5e-4), -40)
    assert fitted(report)["I_sink"] == approx(cold.ILED_min)
    assert fitted(report)["I_sink_hot"] == approx(hot.ILED_min)
    assert report.passed
    assert not report.notices


@pytest.mark.parametrize(
    ("nominal", "said"),
    [("PWM: {frequency: 200 Hz, duty: 1 %}", "held high"), ("ADIM: 1 V", "dimmed to 75.76 mA")],
)
def test_dimmed_nominal_inputs_are_pointed_out(tmp_path, nominal, said):
    path = tmp_path / "mine.yaml"
    path.write_text(f"extends: a80604-boost\nnominal: {{{nominal}}}\n", "utf-8")
    report = check_design(path)
    assert report.passed
    assert [said in notice for notice in report.notices] == [True]


def with_inputs(name, **inputs):
    board = load_board(name)
    return check_design(replace(board, nominal={**board.nominal, **inputs}, design={}))


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"VIN": 12}, "VIN is 12 V, above the absolute maximum of 6 V"),
        ({"EN": "12 V"}, "EN is 12 V, above the absolute maximum"),
        ({"VIN": 3.3}, "UVLO keeps the LEDs dark"),
    ],
)
def test_the_inputs_that_no_rule_reads_are_judged_too(inputs, said):
    report = with_inputs("a8500-example", **inputs)
    assert not report.passed and said in report.points[0].trouble


def test_an_operating_range_that_is_left_gives_a_warning():
    report = with_inputs("a8500-example", VIN=5.8)
    assert report.passed and report.notices[0].startswith("nominal: VIN is 5.8 V, above")


def test_a_clock_that_the_rules_leave_out_gives_a_warning():
    report = with_inputs("a80604-boost", SYNC={"frequency": 2e6, "duty": 0.5})
    assert any("the clock on SYNC" in notice for notice in report.notices)


def test_the_report_names_the_strings_that_were_judged():
    lines = report_lines(check_design("a8435-example", unused=[2]))
    assert ("strings of 1 in series, on pins 1, 3, 4", "plain") in lines
