"""Read a chart's files and merge `extends` and `include` into one body of data."""

from dataclasses import dataclass, field
from pathlib import Path

from twin.chart.fields import validate_layer
from twin.chart.schema import VERSION, ChartSchema
from twin.documents import Data, MergeRules, locate, read_documents
from twin.errors import InputError, Location, Problem
from twin.library import find

_MAX_DEPTH = 32
_NOT_INHERITED = ("version", "chip", "extends", "include")
_RULES = MergeRules(names="inherit", appends=True)


@dataclass
class ChartFiles:
    """The data merged so far, where it came from, and its problems."""

    data: Data = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _stack: list[Path] = field(default_factory=list)

    def add_file(self, path: Path, named_at: Location | None = None) -> None:
        """Merge a file in, after those that it builds on. A file counts only once."""
        resolved = path.resolve()
        if resolved in self._stack:
            circle = " -> ".join(each.name for each in (*self._stack, resolved))
            raise InputError(f"these files build on each other in a circle: {circle}", named_at)
        if len(self._stack) > _MAX_DEPTH:
            raise InputError(f"files build on each other more than {_MAX_DEPTH} deep", named_at)
        if resolved in self.files:
            return
        self.files.append(resolved)
        first, *others = read_documents(path, self.problems)
        if others:
            self.problems.append(Problem("a chart file holds one document", others[0].location))
        self._stack.append(resolved)
        self.add_data(first.data, path, first.location)
        self._stack.pop()

    def add_data(self, data: object, path: Path | None, location: Location | None = None) -> None:
        """Merge one file's data in; `path` is where its relative names start from."""
        if not isinstance(data, dict):
            raise InputError("a chart is a mapping, with keys such as chip and regions", location)
        found: list[Problem] = []
        layer = validate_layer(ChartSchema, data, found)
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
        # An empty section is no mistake, even if there is nothing for it to delete.
        layer = {key: item for key, item in layer.items() if item is not None or key in inherited}
        self.data = _RULES.merge(inherited, layer, self.problems)


def _check_version(version: object) -> None:
    if isinstance(version, str) and not 1 <= int(version) <= VERSION:
        hint = "upgrade led-twin" if int(version) > VERSION else None
        message = f"this chart is version {version}; this led-twin reads up to version {VERSION}"
        raise InputError(message, locate(version), hint)
