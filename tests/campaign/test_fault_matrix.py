"""The fault matrix is measured, and tells where the twin and its table part."""

import pytest
from click.testing import CliRunner

from twin.cli.main import main


def run(*args):
    return CliRunner().invoke(main, ["matrix", *map(str, args)], catch_exceptions=False)


def test_several_chips_are_compared():
    page = run("A8435", "A8504").stdout
    assert "No FAULT pin: A8435, A8504." in page and "1.5×: the charge pump's gain" in page
    row = next(line for line in page.splitlines() if "Overtemp" in line)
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


@pytest.fixture(scope="module")
def sepic():
    return run("--board", "a80604-sepic").stdout


def test_a_row_that_the_board_cannot_show_is_not_passed_off_as_agreeing(sepic):
    assert "**Overvoltage protection**: not measured" in sepic


def test_it_says_where_the_table_is_not_the_datasheets_word(sepic):
    assert "Where the datasheet is unclear: UVP latches;" in sepic
    assert "| table† | latched |" in sepic and "String open: Table 6 says auto-restart" in sepic


def test_a_table_of_rules_alone_is_not_passed_off_as_agreeing():
    page = run("--board", "examples/new_chip/board.yaml").stdout
    assert "Nothing was compared" in page and "No cell differs" not in page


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
