"""The independent C model of examples/c_model, under `twin check --dut`."""

import json
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin.cli.main import main

pytestmark = pytest.mark.needs(program="cc")
SOURCE = Path(__file__).parents[2] / "examples" / "c_model" / "a8504.c"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    program = tmp_path_factory.mktemp("c model") / "a8504"
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "-o", program, SOURCE], check=True)
    return f'"{program}"'


def checked(command, *options):
    arguments = ["check", "a8504-example", "--dut", command, "--examples", "10", "--json"]
    result = CliRunner().invoke(main, [*arguments, *options])
    return result.exit_code, json.loads(result.stdout)


def test_it_passes_on_the_signals_that_it_shows(model):
    status, report = checked(model)
    rows = {row["id"]: row for row in report["rows"]}
    assert status == 0
    assert {rows[name]["status"] for name in ("overtemperature", "uvlo")} == {"verified"}
    assert rows["regulation"]["status"] == "not judged" and "VLED" in rows["regulation"]["note"]


def test_the_planted_bug_is_caught_and_the_twin_passes_its_scenario(model, tmp_path):
    saved = str(tmp_path / "found.yaml")
    status, report = checked(f"{model} --bug", "--save", saved)
    (failure,) = report["failures"]
    assert (status, failure["row"]) == (1, "overtemperature")
    assert failure["stimuli"] <= 4
    assert CliRunner().invoke(main, ["run", saved]).exit_code == 0
