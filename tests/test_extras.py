import shlex
import shutil
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from twin.extras import install_command, requiring

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))


@pytest.mark.parametrize("extra", ["fmi", "cocotb", "simpy", "dask"])
def test_the_command_names_the_packages_of_the_extra(extra):
    arguments = install_command("module", extra).partition(" -m pip install ")[2]
    wanted = PROJECT["project"]["optional-dependencies"][extra]
    assert set(map(Requirement, shlex.split(arguments))) == set(map(Requirement, wanted))
    assert "'" not in arguments  # cmd.exe knows only double quotes


def test_without_metadata_the_command_names_the_module(monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", missing)
    assert install_command("simpy", "simpy").endswith(" -m pip install simpy")


@pytest.mark.parametrize(
    ("on_path", "command"),
    [("/my venv/bin/python", "python"), ("/usr/bin/python", '"/my venv/bin/python3"')],
)
def test_the_command_reaches_the_running_python(monkeypatch, on_path, command):
    monkeypatch.setattr(sys, "executable", "/my venv/bin/python3")
    monkeypatch.setattr(shutil, "which", lambda name: on_path)
    assert install_command("simpy", "simpy").startswith(f"{command} -m pip install ")


@pytest.mark.parametrize(("required", "says"), [("absent", "pip install"), ("simpy", "No module")])
def test_only_the_required_module_gets_the_command(required, says):
    with pytest.raises(ModuleNotFoundError, match=says), requiring(required, "simpy"):
        __import__("absent")
