"""Which of a chart's counters the search follows, and where their bits go in the order."""

from collections.abc import Iterable

from twin.chart.model import Assignment, Chart, Counter, State
from twin.expr.tree import Expression

MAX_BITS = 8
_WIDE_BITS = 5


def width(counter: Counter) -> int:
    """The bits that its values need."""
    return (counter.max - counter.min).bit_length()


def _states(chart: Chart) -> list[State]:
    return [state for region in chart.regions.values() for state in region.by_name.values()]


def _assignments(chart: Chart) -> list[Assignment]:
    in_states = [each for state in _states(chart) for each in (*state.entry, *state.exit)]
    return in_states + [each for transition in chart.transitions.values() for each in transition.do]


def unread(chart: Chart, claims: Iterable[Expression], *, only_wide: bool = True) -> set[str]:
    """The counters on which no transition, comparator or claim depends, even indirectly.

    Such a register only sets a level. To follow several would cost much and show nothing.
    """
    definitions = [(each.counter, each.expression) for each in _assignments(chart)]
    definitions += [(name, each.default) for name, each in chart.outputs.items()]
    definitions += [setting for state in _states(chart) for setting in state.outputs.items()]
    pending = [e for each in chart.transitions.values() for e in (each.guard, each.after) if e]
    pending += [*claims, *(e for each in chart.comparators.values() for e in each.expressions)]
    read: set[str] = set()
    while pending:
        expression = pending.pop()
        found = {*expression.names("counter"), *expression.names("output")} - read
        read |= found
        pending += [definition for name, definition in definitions if name in found]
    least = _WIDE_BITS if only_wide else 0
    return {name for name, each in chart.counters.items() if width(each) >= least} - read


def registers(chart: Chart) -> list[Counter]:
    """The shared counters that are copied to the channels' own, or between wide ones.

    They go first in the order of the variables, with bits of one weight side by side. Otherwise a
    BDD must remember every copy whole until it meets the source.
    """
    names = set()
    for each in _assignments(chart):
        target = chart.counters[each.counter]
        for source in (chart.counters[name] for name in each.expression.names("counter")):
            is_wide = min(width(source), width(target)) >= _WIDE_BITS and not source.unit
            if source is not target and (target.per_channel or is_wide):
                names |= {source.name, target.name}
    return [each for name, each in chart.counters.items() if name in names and not each.per_channel]
