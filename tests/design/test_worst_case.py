import json
import random
from functools import cache

import pytest
from click.testing import CliRunner
from pytest import approx

from twin import Twin
from twin.cli.main import main
from twin.design import check_design
from twin.design.tolerances import at_corner, spreads


@cache
def example(board):
    return check_design(board, worst_case=True)


def ends(report, name):
    return next((s.low, s.high) for s in report.worst_case.spreads if s.term.name == name)


def test_the_spreads_are_those_of_the_datasheet_and_the_resistors():
    report = example("a80604-boost")
    assert ends(report, "V_OVP_set") == approx(
        (2.2 + 140e-6 * 154e3 * 0.99, 2.8 + 160e-6 * 154e3 * 1.01)
    )
    assert ends(report, "I_limit") == approx((0.175 / 0.047 / 1.01, 0.245 / 0.047 / 0.99))
    typical = 1466 * 0.985 / 9530
    assert ends(report, "I_sink") == approx((typical * 0.97 / 1.01, typical * 1.03 / 0.99), 1e-3)


def test_a_risk_leaves_the_verdict_alone_until_it_counts():
    report = example("a80604-boost")
    (broken,) = (each for each in report.worst_case.rules if each.result.status == "fail")
    assert (broken.result.name, str(broken.corner[0])) == ("duty_limit_ovp", "f_SW max")
    assert (report.passed, report.worst_case.passed) == (True, False)
    assert not check_design("a80604-boost", {"tolerances": {}}).passed


@pytest.mark.parametrize("board", ["a80604-boost", "a8435-example"])
def test_no_random_corner_is_worse(board):
    worst, twin, rng = example(board).worst_case, Twin(board), random.Random(1)
    least = {each.result.name: min(each.result.margins) for each in worst.rules}
    assert len(least) >= 4
    for _ in range(5):
        corner = tuple(rng.choice(pair) for pair in spreads(twin, worst.tolerances, {}))
        for rule in check_design(board, **at_corner(twin, {}, corner)).findings:
            assert min(rule.margins) >= least.get(rule.name, -1e30) - 1e-9, rule.name


def test_a_corner_that_only_the_twin_shows_to_fail():
    # No rule knows of UVLO at the chip's max corner.
    report = check_design(
        "a8435-example", {"supply": "2.55 V .. 3 V", "vf": "3 V"}, worst_case=True
    )
    assert not any(point.trouble for point in report.points)
    (failed,) = report.worst_case.failed_points
    assert "V_UVLO max" in map(str, failed.corner)
    assert "dark" in failed.point.trouble


def test_what_is_given_or_unpublished_does_not_move():
    report = check_design("a8504-example", {"tolerances": {"ROVP": 0}}, params={"V_OVP": "typ"})
    assert "V_OVP_set" not in [each.term.name for each in report.worst_case.spreads]
    assert "V_ISET" in report.worst_case.typical_only


def test_tolerances_merge_from_a_base_board_and_the_command_line(tmp_path):
    base, mine = tmp_path / "base.yaml", tmp_path / "mine.yaml"
    base.write_text("extends: a8435-example\ndesign: {tolerances: {RSET: 5 %}}\n", "utf-8")
    mine.write_text("extends: base.yaml\ndesign: {tolerances: {cout: -50 % .. 0 %}}\n", "utf-8")
    result = CliRunner().invoke(main, ["board", str(mine), "--json", "--tolerance", "CIN=±2%"])
    worst = json.loads(result.stdout)["worst_case"]
    given = {name: worst["tolerances"][name] for name in ("RSET", "COUT", "CIN")}
    assert given == {"RSET": [-0.05, 0.05], "COUT": [-0.5, 0], "CIN": [-0.02, 0.02]}
    assert worst["spreads"][0]["max"] == approx(245 * 0.64 / 7500 / 0.95)
    assert (result.exit_code, worst["counts"]) == (0, True)


def test_the_summary_says_where_no_corner_was_tried(tmp_path):
    board = tmp_path / "board.yaml"
    board.write_text("extends: a8435-example\ndesign: {vf: 3 V .. 4.2 V}\n", encoding="utf-8")
    output = CliRunner().invoke(main, ["board", str(board)]).output
    assert "none was tried at low supply, high Vf" in " ".join(output.split())
