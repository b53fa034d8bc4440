"""One planted bug, as a change to a chart's data or to one of its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.chart import Chart, chart_from_data
from twin.chart.model import DataPath

# The built-in tables were strengthened against the first group, and never against the second.
GROUPS = {
    "tuned": ("drop", "retarget", "negate", "retry", "threshold", "timer", "flip"),
    "unseen": ("conjunct", "connective", "quantifier", "priority", "channel", "edge"),
}
OPERATORS = (*GROUPS["tuned"], *GROUPS["unseen"])


@dataclass(frozen=True)
class Mutant:
    """`value` replaces the item at `path` in the chart's data, or `params` override the chart's.

    `transitions` are the ids of those that it affects: trials that take them are tried first.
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

    @property
    def group(self) -> str:
        return next(name for name, operators in GROUPS.items() if self.operator in operators)

    def __str__(self) -> str:
        return f"{self.id}  {self.change}  ({self.where})"

    def applied_to(self, chart: Chart) -> Chart:
        """The mutated chart. `params` are not applied here, but passed to the twin."""
        if not self.path:
            return chart
        return chart_from_data(with_item(chart.data, self.path, self.value), chart.path)


def with_item(data: Any, path: DataPath, value: Any) -> Any:
    """A copy with the item at `path` replaced. Everything off that path is shared."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        return [*data[:key], with_item(data[key], rest, value), *data[key + 1 :]]
    data = data or {}
    return {**data, key: with_item(data.get(key), rest, value)}
