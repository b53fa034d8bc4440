"""The built-in chips, parts, boards, scenarios and fault tables, and users' own files."""

import os
from pathlib import Path

from twin.errors import InputError, Location, quoted
from twin.files import PathLike
from twin.names import match, suggest

_FOLDERS = {
    "chip": ("spec", "chips"),
    "part": ("spec", "parts"),
    "board": ("spec", "boards"),
    "scenario": ("spec", "scenarios"),
    "table": ("properties",),
}
_SUFFIXES = (".yaml", ".yml")


def data_path(*parts: str) -> Path:
    """A path under `spec` or `properties`: inside an installed package, else in the checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent).joinpath(*parts)


def builtin(kind: str) -> dict[str, Path]:
    """The built-in files of a kind (chip, part, board, scenario or table), by name."""
    paths = data_path(*_FOLDERS[kind]).glob("*.yaml")
    return dict(sorted((path.stem, path) for path in paths))


def find(
    kind: str,
    name_or_path: PathLike,
    relative_to: PathLike | None = None,
    location: Location | None = None,
) -> Path:
    """The file that a built-in name or a path means.

    A relative path starts from `relative_to`: a folder, or the file that names the path.
    A bare name is a built-in before it is a file, so that no stray file changes its meaning.
    """
    written = os.fspath(name_or_path)
    known = builtin(kind)
    is_bare = not any(c in written for c in "/\\") and not written.lower().endswith(_SUFFIXES)
    if is_bare and (name := match(written, known)):
        return known[name]
    folder = Path(relative_to or "")
    if _is_file(folder):
        folder = folder.parent
    for spelling in (written, written.replace("\\", "/")):
        for suffix in ("", *_SUFFIXES):
            if _is_file(path := folder / (spelling + suffix)):
                return path
    where = location or getattr(name_or_path, "location", None)
    if is_bare:
        choices = suggest(written, known)
        for other in ("chip", "board", "scenario"):
            if match(written, builtin(other)):
                choices = f"that is a {other}; for a {kind}, {choices}"
        raise InputError(f"unknown {kind} {quoted(written)}", where, choices)
    stem = match(Path(written).stem, known)
    hint = f"the built-in {kind} is named {stem}" if stem else None
    raise InputError(f"there is no {kind} file {quoted(folder / written, 300)}", where, hint)


def _is_file(path: Path) -> bool:
    try:
        return path.exists() and not path.is_dir()
    except (OSError, ValueError):
        return False
