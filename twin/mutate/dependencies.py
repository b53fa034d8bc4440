"""Where a chart's elements are written, and what its transitions depend on."""

from collections.abc import Iterable

from twin.chart.model import Chart, Element, Transition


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
