"""The fault matrix is measured, and tells where the twin and its table part."""

import pytest
from click.testing import CliRunner

from twin.cli.main import main


def run(*args):
    return CliRunner().invoke(main, ["matrix", *map(str, args)], catch_exceptions=False)


def test_several_chips_are_compared():
    row = next(line for line in run("A8435", "A8504").stdout.splitlines() if "Overtemp" in line)
    assert row.count("**auto-restart 0/") == 2


def test_a_chart_that_departs_from_its_table_is_marked(tmp_path):
    path = tmp_path / "sticky.yaml"
    path.write_text(
        "chip: A8507\nextends: A8507\n"
        "regions: {thermal: {states: {shutdown: {outputs: {flag: false},"
        " transitions: [{to: normal, if: power.lockout}]}}}}",
        encoding="utf-8",
    )
    result = run(path)
    assert result.exit_code == 1
    assert "| twin | **≠ latched** | **≠ high** | off | off | **≠ UVLO** | 0/6 |" in result.stdout
    assert result.stderr.count("Overtemperature") == len(result.stderr.splitlines()) == 3


def test_a_row_that_the_board_cannot_show_is_not_passed_off_as_agreeing():
    assert "**Overvoltage protection**: not measured" in run("--board", "a80604-sepic").stdout


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["A8507", "-o", "a.mmd"], "end the name in .svg"),
        (["A8507", "--board", "a8435-example"], "is a board for the A8435"),
        (["--table", "a8507"], "for one chip"),
        (["examples/new_chip/ex200.yaml"], "name your board with --board"),
    ],
)
def test_bad_requests(args, message):
    result = run(*args)
    assert result.exit_code == 2 and message in result.stderr
