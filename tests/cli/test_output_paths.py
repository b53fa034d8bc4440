"""Every output option refuses a bad path before the work, and no input is lost."""

import os
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from twin.cli.main import COMMANDS, main
from twin.cli.options import OUTPUT_FILE

FILES = {
    "story.yaml": "board: mine.yaml\nsteps: [{at: 1 us, set: {VIN: 3.6 V}}]\n",
    "mine.yaml": "extends: base.yaml\n",
    "base.yaml": "extends: a8435-example\n",
    "bench.csv": "time,EN1\n0,0\n0.5,1\n",
    "check.json": "{}",
    "stage.cir": "title\n",
}
OUTPUTS = [
    (name, option.opts[-1])
    for name in COMMANDS
    for option in main.get_command(click.Context(main), name).params
    if isinstance(option.type, type(OUTPUT_FILE))
]


@pytest.fixture
def refusal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "folder").mkdir()

    def refusal(*arguments):
        result = CliRunner().invoke(main, arguments)
        assert (result.exit_code, result.stdout) == (2, "")
        files = {path.name: path.read_text() for path in tmp_path.iterdir() if path.is_file()}
        assert files == FILES
        return result.stderr

    return refusal


def test_every_command_that_takes_long_checks_its_outputs():
    assert {name for name, _ in OUTPUTS} == {
        *("run", "diagram", "matrix", "review", "check", "mutate"),
        *("campaign", "fmu", "spice", "netlist", "replay"),
    }


@pytest.mark.parametrize(("command", "option"), OUTPUTS)
def test_what_cannot_be_a_file_is_refused(refusal, command, option):
    assert "cannot write the file" in refusal(command, option, "check.json/out.svg")
    assert "is a directory" in refusal(command, option, "folder")
    assert "not a folder" in refusal(command, option, "new/")
    assert "takes a file name" in refusal(command, option, "")


@pytest.mark.parametrize(
    "line",
    [
        "check mine.yaml --save mine.yaml",
        "check mine.yaml --save folder/../base.yaml",
        "campaign mine.yaml -j 1 --save base.yaml",
        "diagram A8435 --coverage check.json --format dot -o check.json",
        "mutate A8435 --previous check.json --journal check.json",
        "replay bench.csv --board mine.yaml --report bench.csv",
        "spice stage.cir --board a80604-boost --raw stage.cir",
    ],
)
def test_an_input_is_never_replaced(refusal, line):
    assert "would replace an input" in refusal(*line.split())


@pytest.mark.parametrize("line", ["run --csv story.yaml story.yaml", "check --junit mine.yaml"])
def test_a_forgotten_value_costs_no_yaml_file(refusal, line):
    assert "would replace a YAML file" in refusal(*line.split())


@pytest.mark.parametrize(
    "line",
    [
        "check mine.yaml --save out --junit ./out",
        "campaign mine.yaml --csv out --journal out",
        "spice stage.cir --board mine.yaml --plot out.svg --raw out.svg",
    ],
)
def test_two_outputs_cannot_share_a_name(refusal, line):
    assert "would replace the output of" in refusal(*line.split())


def test_the_null_device_may_be_named_twice(refusal):
    line = ["run", "story.yaml", "--csv", os.devnull, "--vcd", os.devnull]
    assert CliRunner().invoke(main, line).exit_code == 0


def test_a_later_scenario_s_file_is_checked_before_the_first_runs(refusal):
    Path("out-2.csv").mkdir()
    assert "out-2.csv" in refusal("run", "story.yaml", "story.yaml", "--csv", "out.csv")
