"""Read a chart's files and merge `extends` and `include` into one body of data."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from twin.chart.grammar import CHART, VERSION
from twin.chart.shapes import UNSOUND, Json, locate, respell
from twin.documents import read_documents
from twin.errors import InputError, Location, Problem
from twin.library import find
from twin.names import match, suggest

_NOT_INHERITED = ("version", "chip", "extends", "include")


@dataclass
class Sources:
    """The data merged so far, where it came from, and what was wrong with it."""

    data: Json = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _open: list[Path] = field(default_factory=list)

    def add_file(self, path: Path, named_at: Location | None = None) -> None:
        """Merge a file in, after those that it builds on. A file counts only once."""
        resolved = path.resolve()
        if resolved in self._open:
            circle = " -> ".join(each.name for each in (*self._open, resolved))
            raise InputError(f"these files build on each other in a circle: {circle}", named_at)
        if len(self._open) > 32:
            raise InputError("files build on each other more than 32 deep", named_at)
        if resolved in self.files:
            return
        self.files.append(resolved)
        first, *others = read_documents(path, self.problems)
        if others:
            self.problems.append(Problem("a chart file holds one document", others[0].location))
        self._open.append(resolved)
        self.add_data(first.data, path, first.location)
        self._open.pop()

    def add_data(self, data: object, path: Path | None, location: Location | None = None) -> None:
        """Merge one file's data in; `path` is where its relative names start from."""
        if not isinstance(data, dict):
            raise InputError("a chart is a mapping, with keys such as chip and regions", location)
        found: list[Problem] = []
        layer = CHART.tidy(data, "chart", found)
        _check_version(layer.get("version"))
        self.problems += found
        bases = [("chip", layer.get("extends"))]
        for key in ("include", "include+"):
            if isinstance(layer.get(key), list):
                bases += [("part", name) for name in layer.pop(key)]
        for kind, name in bases:
            if isinstance(name, str):
                self.add_file(find(kind, name, path), locate(name))
        inherited = {key: item for key, item in self.data.items() if key not in _NOT_INHERITED}
        self.data = self._merge(inherited, layer, is_top=True)

    def _merge(self, base: Json | None, layer: Json, is_top: bool = False) -> Json:
        if base:
            layer = _in_inherited_spelling(layer, base)
        # The later file's keys stand, so that a message points at the last word on the matter.
        keys = {key: key for key in layer}
        merged = {keys.get(key, key): item for key, item in (base or {}).items()}
        for key, item in layer.items():
            if key.endswith("+"):
                self._append(merged, respell(key[:-1], key), item)
            elif isinstance(item, dict):
                old = merged.get(key)
                merged[key] = self._merge(old if isinstance(old, dict) else None, item)
            elif item is not None or base is None:
                merged[key] = item
            elif key in merged:
                del merged[key]
            elif not is_top:
                hint = f"write {{}} to add an empty one, or {suggest(key, base)}"
                self.problems.append(Problem(f"there is no '{key}' to delete", locate(key), hint))
        return merged

    def _append(self, merged: Json, key: str, items: Any) -> None:
        old = merged.get(key) or []
        if isinstance(old, list) and isinstance(items, list):
            merged[key] = old + items
        elif items is not None and UNSOUND not in (old, items):
            self.problems.append(Problem(f"'{key}+' adds a list to a list", locate(key)))


def _in_inherited_spelling(layer: Json, base: Json) -> Json:
    """`tEN(OFF)` overrides `t_EN_OFF`: as a new name beside it, it would change nothing."""
    unclaimed = [key for key in base if key.isidentifier() and key not in layer]
    respelt: Json = {}
    for key, item in layer.items():
        meant = None if key in base or key.endswith("+") else match(key, unclaimed)
        respelt[respell(str(meant), key) if meant and meant not in respelt else key] = item
    return respelt


def _check_version(version: object) -> None:
    if isinstance(version, str) and not 1 <= int(version) <= VERSION:
        hint = "upgrade led-twin" if int(version) > VERSION else None
        message = f"this chart is version {version}; this led-twin reads up to version {VERSION}"
        raise InputError(message, locate(version), hint)
