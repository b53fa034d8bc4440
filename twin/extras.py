"""What to tell someone who lacks an optional dependency."""

import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path


def install_command(module: str, extra: str) -> str:
    """The shell command that installs `extra`, which provides `module`, into this Python.

    It names the extra's own packages. led-twin is on no index, so `led-twin[extra]` would send pip
    looking for a project of that name.
    """
    requirements = []
    # A checkout that is only on the path has no metadata.
    with suppress(metadata.PackageNotFoundError):
        for line in metadata.requires("led-twin") or ():
            requirement, _, marker = line.partition(";")
            if re.search(rf"extra *== *['\"]{extra}['\"]", marker):
                # Double quotes protect < and > in cmd.exe, PowerShell and sh alike.
                requirements.append(f'"{requirement.strip()}"')
    return f"{_python_command()} -m pip install {' '.join(requirements) or module}"


def not_installed_message(module: str, extra: str) -> str:
    """One line that says that `module` is missing, and how to install it."""
    return f"{module} is not installed: {install_command(module, extra)}"


@contextmanager
def requiring(module: str, extra: str) -> Iterator[None]:
    """Put the install command into the error if the block fails to import `module`."""
    try:
        yield
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        raise ModuleNotFoundError(not_installed_message(module, extra), name=module) from None


def _python_command() -> str:
    """`python`, or its full path if the shell would find another, as with an inactive venv."""
    found = shutil.which("python")
    if found and Path(found).parent == Path(sys.executable).parent:
        return "python"
    return f'"{sys.executable}"' if " " in sys.executable else sys.executable
