"""Build a chart's diagrams: the overview, and regions in detail."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from twin.chart.model import Region, State, Transition
from twin.draw.diagram.config import ChartConfig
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
    return Diagram(title, subtitle, shown, _notes(formatter.definitions(with_names=False)))


def detail(config: ChartConfig, names: Sequence[str] = ()) -> Diagram:
    """The named regions, or all, with every output and the meaning of every name."""
    chart = config.chart
    names = list(dict.fromkeys(require(name, chart.regions, "region") for name in names))
    formatter = LabelFormatter(config, MAX_INLINE)
    regions = [chart.regions[name] for name in names or chart.regions]
    views = tuple(_RegionBuilder(region, formatter, brief=False).view() for region in regions)
    notes = _notes(formatter.definitions(with_names=True))
    return Diagram(
        f"{chart.name}: {', '.join(names) or 'every region'}", conditions(config), views, notes
    )


def each_region(config: ChartConfig) -> dict[str, Diagram]:
    """Each region in detail. An idle one is drawn under a reading that enables its transitions."""
    diagrams = {}
    for name in config.chart.regions:
        configs = [config, *(other for _, _, other in other_readings(config))]
        tried = (detail(each, [name]) for each in configs)
        active = (diagram for diagram in tried if diagram.regions[0].arrows)
        diagrams[name] = next(active, None) or detail(config, [name])
    return diagrams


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
    """The sentence that states a diagram's values and readings."""
    terms, choices = terms_of(config.chart), config.chart.readings
    readings = "; ".join(
        terms[name][choices[name].choices.index(choice)]
        if name in terms
        else f"{name}\u00a0=\u00a0{choice}"
        for name, choice in config.readings.items()
    )
    read = f" Where the datasheet is unclear: {readings}." if readings else ""
    return f"Drawn with {config.conditions}.{read}"


def _notes(lines: Sequence[TextRow], max_rows: int = 16) -> tuple[Note, ...]:
    """A long list in several notes, so that they can fill the gaps on a sheet."""
    count = -(-len(lines) // max_rows)
    size = -(-len(lines) // count) if lines else 1
    return tuple(
        Note("Where (continued)" if start else "Where", tuple(lines[start : start + size]))
        for start in range(0, len(lines), size)
    )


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
            rows=tuple(map(TextRow, self._rows(state))),
            states=self._states(state.states),
            tooltip=state.about,
        )

    def _rows(self, state: State) -> list[str]:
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
        formatter.mentioned |= dict.fromkeys(named, "output")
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
            rows.append(f"sets\u00a0{', '.join(map(formatter.term, named))}")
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
