import os
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from twin.cli.main import COMMANDS, main
from twin.cli.options import twin_options

TWIN = [sys.executable, "-m", "twin"]


@pytest.mark.parametrize("name", COMMANDS)
def test_every_listed_command_has_help(name):
    result = CliRunner().invoke(main, [name, "--help"])
    assert (result.exit_code, name in result.stdout) == (0, True)


def test_a_mistyped_command_gets_a_suggestion():
    result = CliRunner().invoke(main, ["inspcet"])
    assert (result.exit_code, "did you mean inspect?" in result.stderr) == (2, True)


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *TWIN[1:], "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "pydantic", "yaml", "rich", "transitions"}


def test_overrides_hold_only_what_was_given():
    @click.command()
    @twin_options
    def show(overrides):
        click.echo(overrides)

    result = CliRunner().invoke(show, ["--corner", "MAX", "--part", "RISET = 14k3"])
    assert result.stdout == "{'corner': 'max', 'parts': {'RISET': '14k3'}}\n"


@pytest.fixture
def wide_capture(tmp_path):
    names = "".join(f"$var wire 1 ! Ω{n} $end\n" for n in range(5000))
    path = tmp_path / "wide.vcd"
    path.write_text(f"$timescale 1ns $end {names} $enddefinitions $end #0 1! #9\n", "utf-8")
    return path


def test_output_survives_a_windows_code_page(wide_capture):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*TWIN, "inspect", wide_capture], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Ω4999" in done.stdout.decode()


def test_a_pipe_that_closes_is_neither_a_traceback_nor_a_failed_check(wide_capture):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*TWIN, "inspect", wide_capture], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_an_option_of_one_value_warns_when_it_is_repeated(monkeypatch):
    monkeypatch.setattr("twin.cli.campaign.command.callback", lambda **_: None)
    line = "campaign x --corner min --fault a --fault b --pairs --pairs --corner max"
    result = CliRunner().invoke(main, line.split())
    assert result.stderr == "warning: --corner takes one value, so only the last counts\n"


def test_a_chip_given_for_a_board_is_named_as_one():
    assert "that is a chip; for a board" in CliRunner().invoke(main, ["board", "A8507"]).stderr
