"""Build a chart's diagrams: the overview, and regions in detail."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from twin.chart.model import Region, State, Transition
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.glossary import Depth, definitions
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.model import Arrow, Diagram, Note, RegionView, StateView, TextRow, state_key
from twin.draw.diagram.terms import terms_of
from twin.names import require

# The longest condition, in characters, in which a label spells comparators out.
MAX_INLINE = 70
_MAX_BRIEF_SETTING = 32


def overview(config: ChartConfig, names: Sequence[str] = ()) -> Diagram:
    """The named regions, or all that are not idle, with the on/off outputs of each state."""
    chart = config.chart
    idle = [name for name, region in chart.regions.items() if _is_idle(region, config)]
    formatter = LabelFormatter(config, MAX_INLINE)
    shown = tuple(
        _RegionBuilder(chart.regions[name], formatter, brief=True).view()
        for name in names or chart.regions
        if name not in idle
    )
    left_out = f" Idle under these readings, and left out: {', '.join(idle)}." if idle else ""
    title = f"{chart.name}: {chart.title}" if chart.title else chart.name
    subtitle = f"The regions run side by side. {conditions(config)}{left_out}"
    return Diagram(title, subtitle, shown, notes_of(definitions(formatter, Depth.OVERVIEW)))


def detail(config: ChartConfig, names: Sequence[str] = ()) -> Diagram:
    """The named regions, or all, with every output and the meaning of every name."""
    chart = config.chart
    names = list(dict.fromkeys(require(name, chart.regions, "region") for name in names))
    formatter = LabelFormatter(config, MAX_INLINE)
    regions = [chart.regions[name] for name in names or chart.regions]
    views = tuple(_RegionBuilder(region, formatter, brief=False).view() for region in regions)
    notes = notes_of(definitions(formatter, Depth.DETAIL))
    return Diagram(
        f"{chart.name}: {', '.join(names) or 'every region'}", conditions(config), views, notes
    )


def enabling(config: ChartConfig, region: str) -> ChartConfig:
    """The configuration or, if a region is idle in it, one with a reading that enables it."""
    configs = [config, *(other for _, _, other in other_readings(config))]
    return next((each for each in configs if detail(each, [region]).regions[0].arrows), config)


def explained(config: ChartConfig, page: Diagram, depth: Depth) -> Diagram:
    """A part of a diagram, with the meanings of only those names that it uses."""
    formatter = LabelFormatter(config, MAX_INLINE)
    for view in page.regions:
        region = config.chart.regions[view.name]
        rows_of = _RegionBuilder(region, formatter, brief=depth is not Depth.DETAIL).rows
        for name in (name for name, state in view.by_name.items() if state.rows):
            rows_of(region.by_name[name])
        for arrow in view.arrows:
            formatter.label(config.chart.transitions[arrow.key])
    return replace(page, notes=notes_of(definitions(formatter, depth)))


def other_readings(config: ChartConfig) -> Iterator[tuple[str, str, ChartConfig]]:
    """The reading, choice and resulting configuration, for every choice that was not made."""
    for name, reading in config.chart.readings.items():
        for choice in reading.choices:
            if choice != config.readings[name]:
                yield name, choice, replace(config, readings={**config.readings, name: choice})


def kind_of(region: Region, state: str) -> str | None:
    """A state's fault kind: its own, or its nearest ancestor's."""
    return next((each.kind for each in reversed(region.lineage(state)) if each.kind), None)


def conditions(config: ChartConfig) -> str:
    """The sentences that state a diagram's values and readings."""
    return f"Drawn with {config.conditions}. {readings_taken(config)}".rstrip()


def readings_taken(config: ChartConfig) -> str:
    """The sentence that states the readings; empty if the chart has none."""
    terms, choices = terms_of(config.chart), config.chart.readings
    readings = "; ".join(
        terms[name][choices[name].choices.index(choice)]
        if name in terms
        else f"{name}\u00a0=\u00a0{choice}"
        for name, choice in config.readings.items()
    )
    return f"Where the datasheet is unclear: {readings}." if readings else ""


def notes_of(lines: Sequence[TextRow], max_rows: int = 12) -> tuple[Note, ...]:
    """A long list in several notes, so that they can fill the gaps on a sheet."""
    terms = [line for line in lines if not line.is_aside]
    count = -(-len(terms) // max_rows)
    size = -(-len(terms) // count) if terms else 1
    notes = [
        Note("Where (continued)" if start else "Where", tuple(terms[start : start + size]))
        for start in range(0, len(terms), size)
    ]
    symbols = Note("Signals, parts and states", tuple(line for line in lines if line.is_aside))
    return (*notes, symbols) if symbols.rows else tuple(notes)


def _is_idle(region: Region, config: ChartConfig) -> bool:
    """Whether the readings disable all its transitions, and it sets no output."""
    view = _RegionBuilder(region, LabelFormatter(config), brief=True).view()
    disabled = bool(region.transitions) and not view.arrows
    return disabled and not any(region.by_name[name].outputs for name in view.by_name)


def _is_brief(setting: str) -> bool:
    """Whether an output's setting is short enough for the overview, and is not a formula."""
    return len(setting) <= _MAX_BRIEF_SETTING and ("= " not in setting)


def _order_matters(siblings: Sequence[Transition]) -> bool:
    """Whether a guard's terms are a subset of an earlier one's, so that priority decides."""
    guards = [each.guard.node for each in siblings if each.guard and not each.on and not each.after]
    terms = [set(guard.args if guard.op == "and" else (guard,)) for guard in guards]
    return any(later <= earlier for earlier, later in combinations(terms, 2))


def _reachable(region: Region, transitions: Sequence[Transition]) -> set[str]:
    found = set(region.leaves[0].path)
    while entered := {
        name
        for each in transitions
        if each.to and each.state in found
        for name in region.by_name[each.to].initial_leaf.path
        if name not in found
    }:
        found |= entered
    return found


class _RegionBuilder:
    """Omits states that only the readings make unreachable, but not those that always are."""

    def __init__(self, region: Region, formatter: LabelFormatter, brief: bool) -> None:
        self._region, self._formatter, self._brief = region, formatter, brief
        self._enabled = [each for each in region.transitions if formatter.can_fire(each)]
        self._hidden = _reachable(region, region.transitions) - _reachable(region, self._enabled)
        # A composite state that is only entered through its children needs no initial marker.
        entered = [region.by_name[each.to] for each in self._enabled if each.to]
        self._defaults = set(region.leaves[0].path).union(
            *(state.initial_leaf.path[len(state.path) :] for state in entered)
        )

    def view(self) -> RegionView:
        region = self._region
        arrows = [
            self._arrow(each) for each in self._enabled if not {each.state, each.to} & self._hidden
        ]
        copies = self._formatter.config.chart.channels if region.per_channel else 1
        states = self._states(region.states)
        return RegionView(region.name, region.about, copies, states, tuple(arrows))

    def _states(self, states: Sequence[State]) -> tuple[StateView, ...]:
        return tuple(self._state(state) for state in states if state.name not in self._hidden)

    def _state(self, state: State) -> StateView:
        return StateView(
            state_key(self._region.name, state.name),
            state.name,
            kind_of(self._region, state.name),
            initial=state.name in self._defaults,
            rows=tuple(map(TextRow, self.rows(state))),
            states=self._states(state.states),
            tooltip=state.about,
        )

    def rows(self, state: State) -> list[str]:
        formatter = self._formatter
        # The overview leaves formulas out, and so need not explain their names.
        scratch = LabelFormatter(formatter.config, MAX_INLINE)
        named = [
            name
            for name, value in state.outputs.items()
            if self._brief
            and value.unit is not None
            and not _is_brief(scratch.setting(name, value))
        ]
        shown = {name: value for name, value in state.outputs.items() if name not in named}
        settings = {name: formatter.setting(name, value) for name, value in shown.items()}
        switched = [
            settings.pop(name)
            for name, value in shown.items()
            if formatter.config.fold(value).op == "bool"
        ]
        rows = [", ".join(switched)] if switched else []
        rows += settings.values()
        if named:
            terms = (formatter.wording.mention(name, "output") for name in named)
            rows.append(f"sets\u00a0{', '.join(terms)}")
        for event, assignments in (("entry", state.entry), ("exit", state.exit)):
            if assignments:
                rows.append(f"{event} / {', '.join(formatter.actions(assignments))}")
        return rows

    def _arrow(self, transition: Transition) -> Arrow:
        formatter = self._formatter
        citation = transition.source and f"[{transition.source}]"
        tooltip = " ".join(filter(None, (formatter.reason(transition), citation)))
        siblings = [each for each in self._enabled if each.state == transition.state]
        differ = len({(each.to, each.do, each.raises) for each in siblings}) > 1
        ranked = differ and (not self._brief or _order_matters(siblings))
        rank = siblings.index(transition) + 1 if ranked else 0
        label = formatter.label(transition)
        return Arrow(transition.id, transition.state, transition.to, label, tooltip, rank=rank)
