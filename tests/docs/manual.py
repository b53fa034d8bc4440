"""Read a page of the manual, and run its examples."""

import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from twin.cli.main import main

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"


def twin(command, status=0, stdin=None):
    """Run `twin ...`, require that exit status, and return the output."""
    arguments = shlex.split(command, comments=True)[1:]
    result = CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)
    assert result.exit_code == status, f"{command}\n{result.output}"
    return result.output


def stated_status(command):
    """The exit status in a command's comment, `# exits with 1`, or else 0."""
    stated = re.search(r"# .*exits with (\d)", command)
    return int(stated[1]) if stated else 0


def assert_shown(shown, output):
    """Each line shown is in the output, in that order. `...` stands for any text."""
    position = 0
    for line in shown:
        pattern = re.compile(".*".join(map(re.escape, line.strip().split("..."))))
        found = pattern.search(output, position)
        assert found, f"{line}\nis not in\n{output}"
        position = found.end()


class Page:
    """A Markdown file, by its path from docs/."""

    def __init__(self, name):
        self.text = (DOCS / name).read_text("utf-8")
        self.fenced = re.findall(r"^```(\w+)\n(.*?)^```", self.text, re.DOTALL | re.MULTILINE)

    def blocks(self, language):
        found = [text for each, text in self.fenced if each == language]
        assert found, f"the page has no {language} block"
        return found

    def commands(self):
        """The `twin` commands in the `sh` blocks."""
        return re.findall(r"^twin .*", "".join(self.blocks("sh")), re.MULTILINE)

    def run(self):
        """Follow the page in the current folder, and return the names that its Python defines.

        A YAML block that starts with `# NAME.yaml` is saved, or appended if `, continued` follows.
        Each command in a console block must print the lines shown. The Python is one program.
        """
        names = {"__name__": "__main__"}
        for language, text in self.fenced:
            if language == "yaml" and (named := re.match(r"# (\S+\.yaml)(, continued)?\n", text)):
                with Path(named[1]).open("a" if named[2] else "w", encoding="utf-8") as file:
                    file.write(text)
            elif language == "console":
                for example in re.findall(r"^\$ (twin .*\n(?:[^$].*\n|\n)*)", text, re.MULTILINE):
                    command, *shown = example.splitlines()
                    assert_shown(shown, twin(command, stated_status(command)))
            elif language == "python":
                exec(text, names)
        return names
