"""The examples in the pages on charts, and that the reference names every key."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin.chart import grammar
from twin.chart.shapes import Record
from twin.cli.main import main
from twin.expr.checker import FUNCTIONS

DOCS = Path(__file__).parents[2] / "docs"
TEXT = "".join((DOCS / name).read_text(encoding="utf-8") for name in ("charts.md", "prove.md"))
FILES = re.findall(r"```yaml\n(# (\S+)\n.*?)```", TEXT, re.DOTALL)
SESSIONS = re.findall(r"```console\n\$ twin (.*?)\n(.*?)```", TEXT, re.DOTALL)


@pytest.fixture
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text, name in FILES:
        Path(name).write_text(text, encoding="utf-8")


def test_the_sound_examples_lint_and_prove(examples):
    for name in ("toy.yaml", "retrying.yaml"):
        for command in ("lint", "prove"):
            result = CliRunner().invoke(main, [command, name])
            assert result.exit_code == 0, result.output


def test_each_command_prints_what_is_shown(examples):
    assert len(SESSIONS) == 2
    for command, shown in SESSIONS:
        assert CliRunner().invoke(main, command.split()).stdout == shown


def test_every_key_and_function_is_described():
    records = [each for each in vars(grammar).values() if isinstance(each, Record)]
    words = {key for record in records for key in record.keys} | set(FUNCTIONS)
    assert [word for word in words if not re.search(rf"[`{{]{word}\b", TEXT)] == []
