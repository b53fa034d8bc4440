"""A chart with its numbers and readings chosen, to fold into its expressions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from twin.chart.model import Chart
from twin.expr import folding
from twin.expr.folding import is_known, negated, truth
from twin.expr.tree import Node

__all__ = ["Subject", "fold", "is_known", "negated", "truth"]


@dataclass(frozen=True)
class Subject:
    """A chart with its numbers chosen. A part that is not in `parts` is drawn by its name."""

    chart: Chart
    params: Mapping[str, float]
    readings: Mapping[str, str]
    parts: Mapping[str, float] = field(default_factory=dict)
    basis: str = "typical values"

    def value_of(self, node: Node) -> float | None:
        """The value of a param, part, reading or table row, or None if it is not known."""
        match node.op:
            case "param" if node.member:
                return self.chart.params[node.name].at(node.member)
            case "param":
                return self.params[node.name]
            case "part":
                return self.parts.get(node.name)
            case "reading":
                return self.readings[node.name] == node.member
            case "table" if is_known(node.args[0]):
                return dict(self.chart.tables[node.name].rows).get(node.args[0].number)
        return None


def fold(node: Node, subject: Subject) -> Node:
    """The expression with all that the subject makes constant replaced by literals."""
    return folding.fold(node, subject.value_of)
