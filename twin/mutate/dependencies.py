"""Where a chart's elements are written, and what its transitions depend on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from twin.chart.model import Chart, Element, Transition
from twin.expr.tree import Expression


def location_of(element: Element) -> str:
    """The file's name and the line."""
    at = element.location
    name = at.file.replace("\\", "/").rpartition("/")[2] if at else ""
    return f"{name}:{at.line}" if at and at.line else name


def dependencies_of(chart: Chart, transition: Transition) -> set[str]:
    """The params and comparators that decide when a transition is taken, directly or not."""
    pending = [each for each in (transition.guard, transition.after) if each]
    found: set[str] = set()

    def add(comparators: Iterable[str]) -> None:
        for name in set(comparators) & chart.comparators.keys() - found:
            found.add(name)
            pending.extend(chart.comparators[name].expressions)

    add([transition.on.name] if transition.on else [])
    while pending:
        expression = pending.pop()
        found.update(expression.names("param"))
        add(expression.names("comparator"))
    return found


def expressions_of(chart: Chart) -> Iterator[Expression]:
    """Every expression that affects the chart's behaviour, so not `why` texts or limits."""
    for comparator in chart.comparators.values():
        yield from comparator.expressions
    yield from (output.default for output in chart.outputs.values())
    for region in chart.regions.values():
        for state in region.by_name.values():
            yield from state.outputs.values()
            yield from (each.expression for each in (*state.entry, *state.exit))
        for transition in region.transitions:
            yield from filter(None, (transition.guard, transition.after))
            yield from (each.expression for each in transition.do)
