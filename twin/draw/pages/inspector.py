"""The review page's details of each state and transition."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from twin.chart.model import Chart, Element, Region, State, Transition
from twin.draw.diagram.builder import MAX_INLINE, kind_of
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.glossary import Depth, definitions
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.model import state_key
from twin.expr.tree import Expression


@dataclass(frozen=True)
class InspectorEntry:
    """One state or transition. `params` and `rows` are names; the page links them.

    `shown_by` are the transitions whose waveforms show it happening.
    """

    key: str
    title: str
    details: Mapping[str, str]
    sources: Sequence[str]
    params: Sequence[str]
    rows: Sequence[str]
    is_transition: bool
    shown_by: Sequence[str]


def entries_of(
    config: ChartConfig,
    region: Region,
    served: Mapping[str, Sequence[str]],
    taken: Mapping[str, int],
) -> Iterator[InspectorEntry]:
    """An entry for each of a region's states and transitions."""
    for state in region.by_name.values():
        yield _state_entry(config, region, state, served)
    for transition in region.transitions:
        formatter = LabelFormatter(config, MAX_INLINE)
        can_fire = formatter.can_fire(transition)
        details = {
            "When": formatter.label(transition)
            if can_fire
            else f"only under another reading: {transition.label}",
            "Why": formatter.reason(transition) or transition.about,
            "Where": "\n".join(map(str, definitions(formatter, Depth.DETAIL))),
            "Assumed": transition.assumed,
            "Taken in the check": f"{taken[transition.id]:,}×" if transition.id in taken else "",
            "In the chart": f"{_location(transition)}\n{transition.label}",
        }
        yield InspectorEntry(
            transition.id,
            f"{transition.state} → {transition.to or '(stays)'}",
            details,
            _sources([transition]),
            _params(config.chart, _expressions(config.chart, transition)),
            served.get(transition.id, ()),
            is_transition=True,
            shown_by=[transition.id],
        )


def _state_entry(
    config: ChartConfig, region: Region, state: State, served: Mapping[str, Sequence[str]]
) -> InspectorEntry:
    formatter = LabelFormatter(config)
    lineage = region.lineage(state.name)
    outputs = {name: value for each in lineage for name, value in each.outputs.items()}
    kind = kind_of(region, state.name)
    entering = [
        each
        for each in region.transitions
        if each.to
        and state.name in region.by_name[each.to].initial_leaf.path
        and state.name not in region.by_name[each.state].path[:-1]
    ]
    details = {
        "About": state.about,
        "Kind": f"{kind.replace('_', '-')} fault" if kind else "",
        "Inside": " › ".join((region.name, *state.path[:-1])),
        "Outputs, with those of outer states": "\n".join(
            formatter.setting(*each) for each in outputs.items()
        ),
        "Assumed": state.assumed,
        "In the chart": _location(state),
    }
    return InspectorEntry(
        state_key(region.name, state.name),
        state.name,
        details,
        _sources([state]) or _sources(entering) or _sources(state.transitions),
        _params(config.chart, outputs.values()),
        list(dict.fromkeys(row for each in entering for row in served.get(each.id, ()))),
        is_transition=False,
        shown_by=[each.id for each in (*entering, *state.transitions)],
    )


def _location(element: Element) -> str:
    """Only the file's name, so that the page is the same on every machine."""
    where = element.location
    return f"{Path(where.file).name}, line {where.line}" if where else ""


def _sources(elements: Iterable[Element]) -> list[str]:
    return list(dict.fromkeys(each.source for each in elements if each.source))


def _expressions(chart: Chart, transition: Transition) -> list[Expression]:
    found = [each for each in (transition.guard, transition.after) if each]
    if transition.on and transition.on.name in chart.comparators:
        found += chart.comparators[transition.on.name].expressions
    return found


def _params(chart: Chart, expressions: Iterable[Expression]) -> list[str]:
    """The parameters that the expressions read, through comparators too."""
    pending, seen = list(expressions), set[str]()
    names: dict[str, None] = {}
    while pending:
        expression = pending.pop(0)
        names |= dict.fromkeys(expression.names("param"))
        for name in expression.names("comparator"):
            if name not in seen:
                seen.add(name)
                pending += chart.comparators[name].expressions
    return list(names)
