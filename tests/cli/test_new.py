"""What `twin new` writes runs as it is."""

import json
import re
from pathlib import Path
from urllib.request import urlopen

import jsonschema
import pytest
import yaml
from click.testing import CliRunner

from twin.cli.main import main
from twin.library import builtin


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def twin(*arguments, status=0):
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == status, result.output
    return result.output


def assert_fits_its_schema(path):
    text = Path(path).read_text("utf-8")
    with urlopen(re.match(r"# yaml-language-server: \$schema=(file:\S+)", text)[1]) as schema:
        jsonschema.validate(yaml.safe_load(text), json.load(schema))


@pytest.mark.parametrize("base", builtin("board"))
def test_a_new_board_runs_a_new_scenario(base):
    twin("new", "board", "--from", base)
    twin("new", "scenario", "tests/first", "--board", "board.yaml")
    assert re.search(r"passed: (\d) of \1 ", twin("run", "tests/first.yaml"))
    for path in ("board.yaml", "tests/first.yaml"):
        assert_fits_its_schema(path)


def test_a_new_scenario_does_not_say_that_a_dark_board_lights():
    twin("new", "chip")
    twin("new", "scenario", "lit", "--board", "chip-board.yaml")
    board = Path("chip-board.yaml")
    board.write_text(board.read_text("utf-8").replace("EN: 1", "EN: 0"), "utf-8")
    twin("new", "scenario", "dark", "--board", "chip-board.yaml")
    assert "name: it lights" in Path("lit.yaml").read_text("utf-8")
    assert "it stays dark" in twin("run", "dark.yaml")


def test_every_optional_part_of_a_new_board_can_be_fitted():
    twin("new", "board")
    path = Path("board.yaml")
    text, fitted = re.subn(r"(?m)^  # (\w+: )", r"  \1", path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    assert fitted > 2
    assert "No problems" in twin("lint", "board.yaml")


def test_a_new_chip_is_sound_and_latches_on_its_board():
    twin("new", "chip", "My #1 chip")
    assert "No problems in 2 files" in twin("lint", ".")
    assert_fits_its_schema("My #1 chip.yaml")
    twin("prove", "My #1 chip.yaml")
    twin("new", "scenario", "--board", "My #1 chip-board.yaml")
    assert "running → latched" in twin("run", "scenario.yaml")


def test_nothing_is_replaced_unasked():
    Path("chip-board.yaml").write_text("mine")
    assert "--force" in twin("new", "chip", status=2)
    assert [path.name for path in Path().iterdir()] == ["chip-board.yaml"]
    assert Path("chip-board.yaml").read_text() == "mine"


def test_a_chip_in_place_of_the_file_is_not_taken_in_silence():
    assert "--board picks the chip" in twin("new", "board", "A8507", "-o", "mine.yaml")
