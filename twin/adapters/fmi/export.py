"""Packing a board, or its chip alone, into an FMU."""

import os
import re
import sys
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import twin
from twin.adapters.fmi import binaries
from twin.adapters.fmi.description import Heading, model_description
from twin.adapters.fmi.resources import FILE_NAME, dump_resource, guid_of
from twin.adapters.fmi.variables import Variable, variables_of
from twin.chart import Chart
from twin.errors import InputError, Location
from twin.files import PathLike, atomic_write
from twin.sim.board import Board
from twin.sim.twin import Twin

_BOARD_STEP_SECONDS = 1e-4
_CHIP_STEP_SECONDS = 1e-6


class _Unit(NamedTuple):
    heading: Heading
    variables: list[Variable]
    files: Mapping[str, str | bytes]
    libraries: Mapping[str, bytes]  # by platform
    warnings: list[str]


def export_fmu(
    board: PathLike | Board | Chart,
    path: PathLike,
    *,
    chip_only: bool = False,
    platforms: Iterable[str] | None = None,
    **options: Any,
) -> list[str]:
    """Write an FMU of `board` (a built-in name, a file or a `Board`) to `path`, a .fmu file.

    With `chip_only` it is the chip's logic in C, needs no Python, and `board` may be a `Chart`.
    `platforms` are among linux64, win64 and darwin64, and by default all three. `options` are
    keywords of `Twin`, and set the parameters' start values. Returns any warnings.
    """
    chosen = tuple(binaries.checked_platforms(platforms))
    if Path(path).suffix.lower() != ".fmu":
        raise InputError("an FMU's name must end in .fmu", Location(str(path)))
    unit = (_chip_unit if chip_only else _board_unit)(board, chosen, options)
    files = {"modelDescription.xml": model_description(unit.heading, unit.variables), **unit.files}
    for name, library in unit.libraries.items():
        files[f"binaries/{name}/{unit.heading.identifier}{binaries.PLATFORMS[name]}"] = library
    with atomic_write(path, binary=True) as stream, zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            # With no date, the same board gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return unit.warnings


def _board_unit(
    board: PathLike | Board | Chart, platforms: tuple[str, ...], options: Mapping[str, Any]
) -> _Unit:
    if isinstance(board, Chart):
        hint = "name a board, or export the chip alone with --chip-only"
        raise InputError(f"the {board.name} is a chip, and has no circuit to run", hint=hint)
    built = Twin(board, **options)
    variables, board = variables_of(built, options), built.board
    data = dump_resource(board, options, [each.name for each in variables])
    about = f"{board.chart.name}: {board.title or board.name} (needs Python with led-twin)"
    identifier = _identifier(board.name)
    heading = Heading(board.name, about, identifier, guid_of(data), _BOARD_STEP_SECONDS)
    home = Path(twin.__file__).resolve().parents[1]
    files = {
        f"resources/{FILE_NAME}": data.encode(),
        "resources/run_twin.py": (binaries.NATIVE / "run_twin.py").read_bytes(),
        "resources/python.txt": os.fsencode(f"{sys.executable}\n{home}\n"),
    }
    return _Unit(heading, variables, files, _board_libraries(platforms), built.notices)


@cache
def _board_libraries(platforms: tuple[str, ...]) -> dict[str, bytes]:
    """They are the same for every board."""
    return binaries.build(binaries.NATIVE / "fmu_board.c", platforms)


def _chip_unit(
    board: PathLike | Board | Chart, platforms: tuple[str, ...], options: Mapping[str, Any]
) -> _Unit:
    # Not at the top, since each instance of a board's FMU imports this package as it starts.
    from twin.adapters.c.chip import CChip
    from twin.adapters.fmi.chip_unit import ChipUnit

    chip = CChip(board, **options)
    unit, identifier = ChipUnit(chip, options), _identifier(chip.name) + "_chip"
    guid = guid_of(repr(unit.sources(identifier, "")))
    sources = unit.sources(identifier, guid)
    with tempfile.TemporaryDirectory(prefix="twin-fmu-") as folder:
        for name, text in sources.items():
            Path(folder, name).write_bytes(text.encode())
        libraries = binaries.build(Path(folder, "all.c"), platforms)
    about = f"{chip.chart.name}: the chip's logic alone. The host supplies the circuit"
    heading = Heading(chip.name, about, identifier, guid, _CHIP_STEP_SECONDS, "all.c")
    warnings = list(chip.notices)
    if label := chip.runners[0].label:
        warnings.append(f"the FMU is one chip, set up as {label}: make an instance for each")
    files = {f"sources/{name}": text for name, text in sources.items()}
    return _Unit(heading, unit.variables, files, libraries, warnings)


def _identifier(name: str) -> str:
    return "twin_" + re.sub(r"[^A-Za-z0-9]+", "_", name)[:40]


def host_environment() -> dict[str, str]:
    """The environment variables with which a native host runs an FMU exported by release 0.1.0."""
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
