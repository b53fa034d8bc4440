"""Packing a board into an FMU, around pythonfmu's binaries."""

import os
import re
import sys
import sysconfig
import uuid
import zipfile
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import twin
from twin.adapters.fmi.description import model_description
from twin.adapters.fmi.resources import FILE_NAME, dump_resource
from twin.adapters.fmi.variables import variables_of
from twin.errors import InputError, Location
from twin.extras import not_installed_message
from twin.files import PathLike, atomic_write
from twin.sim.board import Board
from twin.sim.twin import Twin

_MODULE = "led_twin_fmu"
_SCRIPT = '''\
"""The entry point that pythonfmu's binary runs for each instance."""

import ctypes

# For each instance the binary drops a reference to these globals that it never took, which would
# free them while they are in use. One is added in its place.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))

try:
    from twin.adapters.fmi.slave import TwinSlave
except ImportError as error:
    raise ImportError(
        "this FMU needs led-twin with its fmi extra in the Python of its host: "
        'python -m pip install "PATH[fmi]", where PATH is a checkout or a wheel of led-twin. For a '
        f"host that is not Python, set what `twin fmu --environment` prints ({error})"
    ) from None
'''


def export_fmu(board: PathLike | Board, path: PathLike, **options: Any) -> list[str]:
    """Write an FMU of `board` (a built-in name, a file or a `Board`) to `path`, a .fmu file.

    `options` are keywords of `Twin`, and set the parameters' start values. Returns any warnings.
    """
    spec = find_spec("pythonfmu")
    if spec is None or spec.origin is None:
        raise InputError(not_installed_message("pythonfmu", "fmi"))
    if Path(path).suffix.lower() != ".fmu":
        raise InputError("an FMU's name must end in .fmu", Location(str(path)))
    built = Twin(board, **options)
    variables = variables_of(built, options)
    data = dump_resource(built.board, options, [each.name for each in variables])
    identifier = "twin_" + re.sub(r"[^A-Za-z0-9]+", "_", built.board.name)[:40]
    guid = f"{{{uuid.uuid5(uuid.NAMESPACE_OID, data)}}}"
    files: dict[str, str | bytes] = {
        "modelDescription.xml": model_description(built.board, variables, identifier, guid),
        f"resources/{FILE_NAME}": data,
        f"resources/{_MODULE}.py": _SCRIPT,
        "resources/slavemodule.txt": _MODULE,
    }
    for binary in sorted(Path(spec.origin).parent.glob("resources/binaries/*/*pythonfmu*")):
        files[f"binaries/{binary.parent.name}/{identifier}{binary.suffix}"] = binary.read_bytes()
    for file in metadata.files("pythonfmu") or ():
        if file.name == "LICENSE":
            files["documentation/licenses/pythonfmu.txt"] = file.read_binary()
    with atomic_write(path, binary=True) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            # With no date, the same board gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return built.notices


def host_environment() -> dict[str, str]:
    """The environment variables that let a non-Python host run an FMU with this Python."""
    folders = [Path(twin.__file__).parents[1], *map(sysconfig.get_path, ("purelib", "platlib"))]
    environment = {
        "PYTHONHOME": sys.base_prefix,
        "PYTHONPATH": os.pathsep.join(dict.fromkeys(map(str, folders))),
    }
    if sys.platform == "win32":
        return environment | {"PATH": sys.base_prefix + os.pathsep + os.environ.get("PATH", "")}
    folder = Path(sysconfig.get_config_var("LIBDIR") or sys.base_prefix)
    libraries = sorted(folder.glob(f"libpython{sysconfig.get_python_version()}*.so*"))
    if not libraries:
        hint = "install your system's libpython package, or a Python built with --enable-shared"
        raise InputError("this Python has no shared library for a host to load", hint=hint)
    return environment | {"LD_PRELOAD": str(libraries[-1])}
