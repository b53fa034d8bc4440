"""The ways to get a Chart."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from twin.chart.build import build
from twin.chart.model import Chart
from twin.chart.sources import Sources
from twin.documents import parse_documents
from twin.errors import InputError, Problem
from twin.files import PathLike
from twin.library import find

_loaded: dict[Path, tuple[Chart, list[bytes | None]]] = {}


def load_chart(name_or_path: PathLike, relative_to: PathLike | None = None) -> Chart:
    """A built-in chip or a chart file. The same object comes back until a file changes."""
    path = find("chip", name_or_path, relative_to)
    key = path.resolve()
    if key in _loaded:
        chart, contents = _loaded[key]
        if contents == _contents(chart):
            return chart
    sources = Sources()
    sources.add_file(path)
    chart = _checked(sources, path)
    _loaded[key] = chart, _contents(chart)
    return chart


def chart_from_data(data: Mapping[str, Any], path: Path | None = None) -> Chart:
    """A chart from data such as an edited copy of `Chart.data`; plain scalars will do."""
    sources = Sources()
    sources.add_data(dict(data), path)
    return _checked(sources, path)


def parse_chart(text: str, file: str = "<text>") -> Chart:
    """A chart from YAML text."""
    document = parse_documents(text, file)[0]
    sources = Sources()
    sources.add_data(document.data, None, document.location)
    return _checked(sources, None)


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each problem once, by file, line and column."""

    def place(problem: Problem) -> tuple[str, int, int]:
        at = problem.location
        return (at.file, at.line or 0, at.column or 0) if at else ("", 0, 0)

    return sorted(dict.fromkeys(problems), key=place)


def _checked(sources: Sources, path: Path | None) -> Chart:
    chart = build(sources, path)
    if sources.problems:
        raise InputError.of(in_file_order(sources.problems))
    return chart


def _contents(chart: Chart) -> list[bytes | None]:
    # Time stamps are too coarse on some file systems to notice a quick edit.
    return [path.read_bytes() if path.is_file() else None for path in chart.files]
