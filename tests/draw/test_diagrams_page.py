"""The commands in docs/diagrams.md work. Those that need a whole check are tested elsewhere."""

import re
import shlex
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "diagrams.md").read_text(encoding="utf-8")
COMMANDS = "".join(re.findall(r"```sh\n(.*?)```", PAGE, re.S)).splitlines()


@pytest.mark.parametrize("command", COMMANDS)
def test_command(twin, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = shlex.split(command)[1:]
    printed = twin(*arguments).stdout
    if arguments[-1].endswith((".svg", ".html")):
        assert 'data-key="' in Path(arguments[-1]).read_text(encoding="utf-8")
    else:
        assert printed.startswith(("stateDiagram-v2", "### "))
