import json
import shlex

import pytest
from click.testing import CliRunner
from pytest import approx

from twin.chart import parse_chart
from twin.cli.main import main
from twin.design import check_design, procedure_of
from twin.errors import InputError
from twin.library import builtin


def twin(command):
    return CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)


def broken(board, design=None, **overrides):
    findings = check_design(board, design, **overrides).findings
    return {finding.name: finding.status for finding in findings if finding.status != "pass"}


@pytest.mark.parametrize("board", sorted(set(builtin("board")) - {"a80604-cascode"}))
def test_the_reference_boards_pass_and_the_formulas_agree_with_the_twin(board):
    report = check_design(board)
    fitted = {figure.term.name: figure.fitted for figure in report.worksheets[0].figures}
    assert report.passed
    assert fitted["V_OUT"] == approx(report.points[1].VOUT, rel=0.005)
    assert max(point.TJ for point in report.points) == approx(fitted["T_die"], abs=10)


def test_the_cascode_board_cannot_work_from_8_v():
    report = check_design("a80604-cascode")
    duty = next(finding for finding in report.findings if finding.name == "duty_limit")
    assert (duty.status, duty.value, duty.min) == (
        "fail",
        approx(37.5, abs=0.1),
        approx(42.78, abs=0.01),
    )
    assert [bool(point.trouble) for point in report.points] == [False, True, False]
    assert check_design("a80604-cascode", {"supply": "10 V .. 18 V"}).passed


def test_the_pair_cannot_work_with_the_printed_174k():
    report = check_design("a80604-1-pair", parts={"ROVP": "174k"})
    margin = next(finding for finding in report.findings if finding.name == "ovp_margin")
    assert (margin.status, margin.value, margin.min) == (
        "fail",
        approx(28.6),
        approx(35.87, abs=0.01),
    )
    assert all("OVP" in point.trouble for point in report.points)


def test_each_chip_of_a_pair_is_judged_on_its_own_parts():
    assert [sheet.chips for sheet in check_design("a80604-1-pair").worksheets] == [("U1", "U2")]
    sheets = check_design("a80604-1-pair", parts={"U2.ROVP": "174k"}).worksheets
    assert [any(f.status == "fail" for f in sheet.findings) for sheet in sheets] == [False, True]


def test_ovp_set_for_warm_leds_drops_every_cold_string():
    result = twin("board a80604-boost --vf 3.2V..3.7V -q")
    said = " ".join(result.stdout.split())
    assert result.exit_code == 1
    assert "FAIL OVP above the strings' need 25.6 V at least 26.67 V" in said
    assert "cold LEDs" in said
    assert "dropped as open; ROVP should be about 178.9 kΩ" in said


@pytest.mark.parametrize(
    ("board", "design", "parts", "rule", "status"),
    [
        ("a80604-boost", {}, {"RISET": "6.5k"}, "iset_range", "fail"),
        ("a80604-boost", {}, {"RISET": "51k"}, "iset_range", "fail"),
        ("a80604-boost", {}, {"RFSET": "8k"}, "frequency_range", "fail"),
        ("a80604-boost", {}, {"ROVP": "165k"}, "duty_limit_ovp", "fail"),
        ("a80604-boost", {}, {"ROVP": "145k"}, "ovp_tolerance", "warn"),
        ("a80604-boost", {}, {"RCS": 0}, "sense_resistor", "fail"),
        ("a80604-boost", {}, {"RCS": "68m"}, "switch_limit", "fail"),
        ("a80604-boost", {}, {"RCS": "56m"}, "switch_limit_margin", "warn"),
        ("a80604-boost", {}, {"RSC": "33m"}, "input_trip", "fail"),
        ("a80604-boost", {}, {"RSC": "20m"}, "input_trip_margin", "warn"),
        ("a80604-boost", {}, {"L": "3.3u"}, "slope_compensation", "warn"),
        ("a80604-boost", {}, {"L": "1.5u"}, "slope_stable", "fail"),
        ("a80604-boost", {}, {"L": "1u"}, "continuous_conduction", "warn"),
        ("a80604-boost", {"COUT_kept": "20 %"}, {}, "output_droop", "warn"),
        ("a80604-boost", {"gate_charge_nC": 12}, {}, "gate_drive", "fail"),
        ("a80604-boost", {"supply": "6 V .. 28 V"}, {}, "die_temperature", "fail"),
        ("a80604-boost", {}, {"CG": 0}, "gate_capacitor", "warn"),
        ("a80604-boost", {}, {"CZ": "680n"}, "compensation", "warn"),
        ("a80604-boost", {}, {"RPEB": "47k"}, "pre_boost", "warn"),
        ("a8507-example", {"vf": "5 V"}, {"ROVP": "36k"}, "bleeders", "warn"),
        ("a80604-cascode", {}, {"VGCAS": 0}, "pin_rating", "fail"),
        ("a80604-cascode", {}, {"VGCAS": 7}, "cascode_rail", "fail"),
        ("a80604-1-pair", {}, {"RDITH": "40.2k", "CDITH": "22n"}, "dither_width", "warn"),
        ("a80604-sepic", {"supply": "8 V .. 40 V"}, {}, "switch_voltage", "fail"),
        ("a8504-example", {}, {"RISET": "8.45k"}, "iset_range", "fail"),
        ("a8504-example", {}, {"ROVP": "330k"}, "ovp_range", "fail"),
        ("a8500-example", {"supply": "5 V .. 12 V"}, {"RFSET": "13k"}, "duty_limit", "fail"),
        ("a8507-example", {}, {"ROVP": "36k"}, "false_short_at_ovp", "warn"),
        ("a8507-example", {}, {"RSC": "70m"}, "switch_limit", "fail"),
        ("a8435-example", {"vf": "3 V .. 3.7 V"}, {}, "headroom", "fail"),
    ],
)
def test_a_bad_choice_breaks_its_rule(board, design, parts, rule, status):
    assert broken(board, design, parts=parts).get(rule) == status


def test_the_a8435_needs_an_led_on_led3():
    assert broken("a8435-example", unused=[3, 4]) == {"led3_used": "fail"}
    assert broken("a8435-example", unused=[1, 4]) == {}


def test_plain_a80604s_cannot_share_a_boost(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("extends: a80604-1-pair\nchip: A80604\n", "utf-8")
    assert broken(path)["master_slave"] == "fail"


def test_a_protection_that_cycles_is_no_operating_point():
    report = check_design("a8507-example", parts={"RSC": "70m"})
    assert report.points[0].trouble
    assert not report.passed


def test_pins_in_parallel_and_unequal_strings(tmp_path):
    path = tmp_path / "mine.yaml"
    strings = "[{pins: [1, 2], series: 7}, {pins: [3], series: 6}]"
    path.write_text(f"extends: a8507-example\nstrings: {strings}\n", "utf-8")
    report = check_design(path)
    fitted = {figure.term.name: figure.fitted for figure in report.worksheets[0].figures}
    assert fitted["V_OUT"] == approx(report.points[1].VOUT)
    assert fitted["T_die"] == approx(report.points[0].TJ, abs=2)
    assert report.points[0].ILED_max == approx(2 * report.points[0].ILED_min)


def test_json_and_exit_status():
    result = twin("board a8504-example --json")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["version"], data["passed"]) == (0, 1, True)
    assert data["operating_points"][0]["VOUT"] == approx(26.38, abs=0.01)
    assert {rule["status"] for rule in data["rules"]} == {"pass", "warn"}
    assert twin("board a8504-example --strict").exit_code == 1


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ("{suply: 6 V .. 8 V}", "did you mean supply"),
        ("{supply: 6 V ..}", "needs two ends"),
        ("{supply: 18 V .. 6 V}", "is empty"),
        ("{vf: 3 A}", "V"),
        ("{efficiency: 0}", "must be above 0"),
        ("{efficiency: 90}", "add a %"),
        ("{tolerances: 1 %}", "expected a mapping"),
        ("{tolerances: {L: 20}}", "must be in %"),
        ("{tolerances: {L: 100 %}}", "above -100 %"),
        ("{tolerances: {L: 5 % .. 10 %}}", "must span 0 %"),
        ("{tolerances: {RISETT: 1 %}}", "did you mean RISET"),
        ("{targets: [1]}", "expected a mapping"),
        ("{targets: {V_OUTT: 3 V}}", "V_OUT"),
    ],
)
@pytest.mark.parametrize("command", ["board", "lint"])
def test_a_bad_design_section_is_located(tmp_path, command, section, said):
    path = tmp_path / "mine.yaml"
    path.write_text(f"extends: a8504-example\ndesign: {section}\n", "utf-8")
    result = CliRunner().invoke(main, [command, str(path)], catch_exceptions=False)
    assert result.exit_code == 2
    assert "mine.yaml:2:" in result.output
    assert said in result.output


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ("rules: {r: {value: V_OUT}}", "has no bound"),
        ("rules: {r: {value: V_OUT, max: 1 A}}", "must be in V"),
        ("figures: {More: {x: {is: V_OUT * V_OUT}}}", "no known unit"),
        ("figures: {More: {x: {is: y}, y: {is: 1}}}", "unknown name 'y'"),
        ("figures: {More: {V_OUT: {is: 1 V}}}", "already has"),
        ("figures: {More: {x: {is: sepic}}}", "must be a quantity"),
    ],
)
def test_a_bad_formula_is_located(section, said):
    with pytest.raises(InputError, match=said) as caught:
        procedure_of(parse_chart(f"chip: X\nextends: A8435\ndesign: {{{section}}}\n"))
    assert caught.value.location.line == 3
