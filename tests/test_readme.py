"""The README's examples run and print what it shows, and no page links to a missing file."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin.cli.main import main

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text("utf-8")


def block(language):
    return README.split(f"```{language}\n")[1].split("```")[0]


def test_the_scenario_prints_the_lines_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.yaml").write_text(block("yaml"), "utf-8")
    command, *shown = block("console").splitlines()
    result = CliRunner().invoke(main, shlex.split(command)[2:])
    assert result.exit_code == 0
    assert [line for line in result.stdout.splitlines() if line in shown] == shown


def test_the_python_example_runs():
    names = {}
    exec(block("python"), names)
    assert names["t"]["ILED1"] == 0


def test_the_c_lines_come_from_the_example():
    source = (ROOT / "examples" / "firmware" / "backlight.c").read_text("utf-8")
    assert all(line.split(";")[0] in source for line in block("c").splitlines())


@pytest.mark.parametrize("line", re.findall(r"^twin .*", README, re.MULTILINE))
def test_each_command_takes_the_options_shown(line):
    name, *arguments = shlex.split(line, comments=True)[1:]
    options = {flag for each in main.get_command(None, name).params for flag in each.opts}
    assert {word for word in arguments if word.startswith("-")} <= options


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_every_link_leads_to_a_file(page):
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r'(?:\]\(|src=")([^)"#:]+)[)"#]', text)
    assert [target for target in targets if not (page.parent / target).exists()] == []
