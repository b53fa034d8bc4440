"""One planted bug, as a change to a chart's data or to one of its parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.chart import Chart, chart_from_data
from twin.chart.model import DataPath

OPERATORS = ("drop", "retarget", "negate", "retry", "threshold", "timer", "flip")


@dataclass(frozen=True)
class Mutant:
    """`value` goes at `path` in the chart's data, or `params` override the chart's.

    `transitions` are the ids of those that it bears on: trials that take them are tried first.
    """

    operator: str
    element: str
    change: str
    where: str = ""
    path: DataPath = ()
    value: Any = None
    params: Mapping[str, float] = field(default_factory=dict)
    transitions: frozenset[str] = frozenset()

    @property
    def id(self) -> str:
        return f"{self.operator}:{self.element}"

    def planted_in(self, chart: Chart) -> Chart:
        """The chart with the bug. One in `params` is for the twin to take."""
        if not self.path:
            return chart
        return chart_from_data(_with(chart.data, self.path, self.value), chart.path)


def _with(data: Any, path: DataPath, value: Any) -> Any:
    """A copy with one item replaced, which shares all that is not on the way to it."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return [*data[:key], _with(data[key], rest, value), *data[key + 1 :]]
    data = data or {}
    return {**data, key: _with(data.get(key), rest, value)}
