"""Load a chart from a file, from text or from data."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from twin.chart.build import ChartBuilder
from twin.chart.model import Chart
from twin.chart.sources import ChartFiles
from twin.documents import parse_documents
from twin.errors import InputError, Problem
from twin.files import PathLike
from twin.library import find

_loaded: dict[Path, tuple[Chart, list[bytes | None]]] = {}


def load_chart(name_or_path: PathLike, relative_to: PathLike | None = None) -> Chart:
    """Load a built-in chip or a chart file, whose path starts from `relative_to`.

    The same object comes back until a file changes. InputError lists every problem found.
    """
    path = find("chip", name_or_path, relative_to)
    key = path.resolve()
    if key in _loaded:
        chart, contents = _loaded[key]
        if contents == _contents(chart):
            return chart
    sources = ChartFiles()
    sources.add_file(path)
    chart = _checked(sources, path)
    _loaded[key] = chart, _contents(chart)
    return chart


def chart_from_data(data: Mapping[str, Any], path: Path | None = None) -> Chart:
    """A chart from data such as an edited copy of `Chart.data`. Includes are relative to `path`."""
    sources = ChartFiles()
    sources.add_data(dict(data), path)
    return _checked(sources, path)


def parse_chart(text: str, file: str = "<text>") -> Chart:
    """A chart from YAML `text`, which messages call `file`."""
    document = parse_documents(text, file)[0]
    sources = ChartFiles()
    sources.add_data(document.data, None, document.location)
    return _checked(sources, None)


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Each problem once, by file, line and column."""

    def place(problem: Problem) -> tuple[str, int, int]:
        at = problem.location
        return (at.file, at.line or 0, at.column or 0) if at else ("", 0, 0)

    return sorted(dict.fromkeys(problems), key=place)


def _checked(sources: ChartFiles, path: Path | None) -> Chart:
    chart = ChartBuilder(sources, path).build()
    if sources.problems:
        raise InputError.of(in_file_order(sources.problems))
    return chart


def _contents(chart: Chart) -> list[bytes | None]:
    # Time stamps are too coarse on some file systems to notice a quick edit.
    return [path.read_bytes() if path.is_file() else None for path in chart.files]
