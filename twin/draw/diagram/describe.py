"""Turn a chart into what its diagrams say."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from twin.chart.model import Region, State, Transition
from twin.draw.diagram.folding import Subject, fold
from twin.draw.diagram.view import Arrow, Diagram, Note, RegionView, Row, StateView, state_key
from twin.draw.diagram.words import Wording
from twin.names import require

# How many letters of a comparator's definition a label has room for.
_ROOM_IN_OVERVIEW = 30
_ROOM_IN_DETAIL = 46


def overview(subject: Subject) -> Diagram:
    """Every region that can move, with the on/off outputs of each state."""
    chart = subject.chart
    words = Wording(subject, _ROOM_IN_OVERVIEW)
    regions = [_Describer(region, words, brief=True).view() for region in chart.regions.values()]
    shown = tuple(region for region in regions if not _is_idle(region, subject))
    idle = [region.name for region in regions if region not in shown]
    left_out = f" Idle under these readings, and left out: {', '.join(idle)}." if idle else ""
    title = f"{chart.name}: {chart.title}" if chart.title else chart.name
    return Diagram(title, f"The regions run side by side. {basis(subject)}{left_out}", shown)


def detail(subject: Subject, names: Sequence[str] = ()) -> Diagram:
    """The named regions, or all, with every output and the meaning of every name."""
    chart = subject.chart
    names = list(dict.fromkeys(require(name, chart.regions, "region") for name in names))
    words = Wording(subject, _ROOM_IN_DETAIL)
    regions = [chart.regions[name] for name in names or chart.regions]
    views = tuple(_Describer(region, words, brief=False).view() for region in regions)
    meanings = [Row(meaning, term=name) for name, meaning in words.glossary().items()]
    notes = _notes("Where", meanings + list(_events(subject, regions)))
    return Diagram(
        f"{chart.name}: {', '.join(names) or 'every region'}", basis(subject), views, notes
    )


def each_region(subject: Subject) -> dict[str, Diagram]:
    """Each region in full. One that is idle is drawn under a reading that brings it to life."""
    diagrams = {}
    for name in subject.chart.regions:
        subjects = [subject, *(other for _, _, other in other_readings(subject))]
        tried = (detail(each, [name]) for each in subjects)
        moving = (diagram for diagram in tried if diagram.regions[0].arrows)
        diagrams[name] = next(moving, None) or detail(subject, [name])
    return diagrams


def other_readings(subject: Subject) -> Iterator[tuple[str, str, Subject]]:
    """Each reading's name with each choice that was not made, and the subject under it."""
    for name, reading in subject.chart.readings.items():
        for choice in reading.choices:
            if choice != subject.readings[name]:
                yield name, choice, replace(subject, readings={**subject.readings, name: choice})


def glossary_notes(subject: Subject, names: Sequence[str]) -> tuple[Note, ...]:
    """What the names in these regions mean."""
    return detail(subject, names).notes if names else ()


def kind_of(region: Region, state: str) -> str | None:
    """A state's own kind, or that of the nearest state around it."""
    return next((each.kind for each in reversed(region.lineage(state)) if each.kind), None)


def basis(subject: Subject) -> str:
    """The values and readings that a picture shows."""
    readings = ", ".join(
        f"{name}\u00a0=\u00a0{choice}" for name, choice in subject.readings.items()
    )
    return f"Drawn with {subject.basis}{f'; {readings}' if readings else ''}."


def _notes(heading: str, lines: Sequence[Row], most: int = 16) -> tuple[Note, ...]:
    """A long list in several notes, so that they can fill the gaps on a sheet."""
    count = -(-len(lines) // most)
    size = -(-len(lines) // count) if lines else 1
    return tuple(
        Note(f"{heading} (continued)" if start else heading, tuple(lines[start : start + size]))
        for start in range(0, len(lines), size)
    )


def _events(subject: Subject, regions: Sequence[Region]) -> Iterable[Row]:
    heard = [each.on for region in regions for each in region.transitions if each.on]
    for event in dict.fromkeys(on.name for on in heard if not on.edge):
        raising = [each for each in subject.chart.transitions.values() if event in each.raises]
        places = dict.fromkeys(f"{each.region}.{each.state}" for each in raising)
        yield Row(f"an event, raised from {' or '.join(places)}", term=event)


def _is_idle(view: RegionView, subject: Subject) -> bool:
    ruled_out = bool(subject.chart.regions[view.name].transitions) and not view.arrows
    return ruled_out and not any(state.outputs for state in _states(subject, view))


def _is_brief(setting: str) -> bool:
    """Whether an overview has room for it, and it tells more than the output's name."""
    return len(setting) <= _ROOM_IN_OVERVIEW + 2 and ("= " not in setting)


def _one_hides_another(rivals: Sequence[Transition]) -> bool:
    """Whether a guard only makes sense once a narrower one before it has failed."""
    guards = [each.guard.node for each in rivals if each.guard and not each.on and not each.after]
    terms = [set(guard.args if guard.op == "and" else (guard,)) for guard in guards]
    return any(later <= earlier for earlier, later in combinations(terms, 2))


def _states(subject: Subject, view: RegionView) -> list[State]:
    return [subject.chart.regions[view.name].by_name[name] for name in view.by_name]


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


class _Describer:
    """Leaves out what the readings rule out, but keeps a state that a chart never enters."""

    def __init__(self, region: Region, words: Wording, brief: bool) -> None:
        self._region, self._words, self._brief = region, words, brief
        self._live = [each for each in region.transitions if words.can_fire(each)]
        self._hidden = _reachable(region, region.transitions) - _reachable(region, self._live)
        # A nest that is only ever entered at a named state has no use for its first one.
        entered = [region.by_name[each.to] for each in self._live if each.to]
        self._defaults = set(region.leaves[0].path).union(
            *(state.initial_leaf.path[len(state.path) :] for state in entered)
        )

    def view(self) -> RegionView:
        region = self._region
        arrows = [
            self._arrow(each) for each in self._live if not {each.state, each.to} & self._hidden
        ]
        copies = self._words.subject.chart.channels if region.per_channel else 1
        states = self._states(region.states, None)
        return RegionView(region.name, region.about, copies, states, tuple(arrows))

    def _states(self, states: Sequence[State], kind: str | None) -> tuple[StateView, ...]:
        return tuple(
            replace(self._state(state, state.kind or kind), initial=state.name in self._defaults)
            for state in states
            if state.name not in self._hidden
        )

    def _state(self, state: State, kind: str | None) -> StateView:
        return StateView(
            state_key(self._region.name, state.name),
            state.name,
            kind,
            rows=tuple(map(Row, self._rows(state))),
            states=self._states(state.states, kind),
            tip=state.about,
        )

    def _rows(self, state: State) -> list[str]:
        words = self._words
        settings = {name: words.setting(name, value) for name, value in state.outputs.items()}
        switched = [
            settings.pop(name)
            for name, value in state.outputs.items()
            if fold(value.node, words.subject).op == "bool"
        ]
        rows = [", ".join(switched)] if switched else []
        if self._brief:
            fixed = [text for text in settings.values() if _is_brief(text) and " " not in text]
            rows = [", ".join(rows + fixed)] if rows or fixed else []
            rows += [text for text in settings.values() if _is_brief(text) and " " in text]
            others = [name for name, text in settings.items() if not _is_brief(text)]
            rows += [f"sets\u00a0{', '.join(others)}"] if others else []
        else:
            rows += settings.values()
        for moment, assignments in (("entry", state.entry), ("exit", state.exit)):
            if assignments:
                rows.append(f"{moment} / {', '.join(words.actions(assignments))}")
        return rows

    def _arrow(self, transition: Transition) -> Arrow:
        words = self._words
        tip = " ".join(
            filter(None, (words.reason(transition), transition.source and f"[{transition.source}]"))
        )
        rivals = [each for each in self._live if each.state == transition.state]
        differ = len({(each.to, each.do, each.raises) for each in rivals}) > 1
        ranked = differ and (not self._brief or _one_hides_another(rivals))
        rank = rivals.index(transition) + 1 if ranked else 0
        label = words.label(transition)
        return Arrow(transition.id, transition.state, transition.to, label, tip, rank=rank)
