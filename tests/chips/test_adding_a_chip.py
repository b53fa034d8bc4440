"""Follow docs/adding-a-chip.md in a folder outside the package."""

import re
import shlex
import shutil
from pathlib import Path

from click.testing import CliRunner

from twin.cli.main import main

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "new_chip"
GUIDE = (ROOT / "docs" / "adding-a-chip.md").read_text("utf-8")


def blocks(language):
    found = re.findall(rf"```{language}\n(.*?)```", GUIDE, re.S)
    assert found
    return found


def test_each_excerpt_is_in_the_example():
    files = [path.read_text("utf-8") for path in EXAMPLE.glob("*.yaml")]
    for excerpt in blocks("yaml"):
        assert any(excerpt in text for text in files), excerpt


def test_the_commands_do_what_the_guide_says(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "my chip"))
    printed = ""
    for line in "".join(blocks("sh")).splitlines():
        result = CliRunner().invoke(main, shlex.split(line, comments=True)[1:])
        assert result.exit_code == ("exits with 1" in line), f"{line}\n{result.output}"
        assert not isinstance(result.exception, Exception)
        printed += result.stdout
    for shown in blocks("text"):
        assert shown in printed
    assert "latched" in Path("ex200.svg").read_text("utf-8")
