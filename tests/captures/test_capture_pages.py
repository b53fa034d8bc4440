"""The examples in docs/captures.md and docs/files.md do what the pages say."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin import InputError
from twin.cli.main import main
from twin.units import parse_quantity, read_quantity

DOCS = Path(__file__).parents[2] / "docs"


def test_the_captures_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (DOCS / "captures.md").read_text("utf-8")
    session = re.search(r"```console\n(.*?)```", page, re.S)[1]
    for example in session.split("$ twin ")[1:]:
        command, *shown = example.splitlines()
        result = CliRunner().invoke(main, shlex.split(command))
        assert result.exit_code == ("DOES NOT CONFORM" in shown)
        assert [line for line in result.stdout.splitlines() if line in shown] == shown
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], {})


def quantity_rows(heading):
    table = (DOCS / "files.md").read_text("utf-8").split(heading)[1].split("\n\n")[0]
    rows = [line.strip("|").split("|") for line in table.splitlines()[2:]]
    return [(text, *rest) for first, *rest in rows for text in re.findall("`(.+?)`", first)]


@pytest.mark.parametrize(("text", "value", "unit"), quantity_rows("| written |"))
def test_the_quantities_that_are_read(text, value, unit):
    assert parse_quantity(text, unit.strip()) == float(value)


@pytest.mark.parametrize("text", [row[0] for row in quantity_rows("| refused | why")])
def test_the_quantities_that_are_refused(text):
    with pytest.raises(InputError):
        read_quantity(text)
