"""The README's examples run and print what it shows."""

import shlex
from pathlib import Path

import pytest
from manual import Page

from twin.cli.main import main

README = Page("../README.md")


def test_the_examples_run():
    Path("mine.yaml").write_text(README.blocks("yaml")[0], "utf-8")
    assert README.run()["t"]["ILED1"] == 0


@pytest.mark.parametrize("line", README.commands())
def test_each_command_takes_the_options_shown(line):
    name, *arguments = shlex.split(line, comments=True)[1:]
    options = {flag for each in main.get_command(None, name).params for flag in each.opts}
    assert {word for word in arguments if word.startswith("-")} <= options
