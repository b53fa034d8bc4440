"""What differs between two charts, or two readings of one."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from twin.chart.model import Transition
from twin.draw.diagram import inventory
from twin.draw.diagram.builder import conditions, detail
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.inventory import PROSE, RAW_SECTIONS, WRITTEN, Fields, common_fields
from twin.draw.diagram.model import Arrow, Diagram, Highlight, Note, RegionView, StateView, TextRow
from twin.names import require

_ORDER = (
    "reading",
    "parameter",
    "region",
    "state",
    "transition",
    "priority in",
    "comparator",
    "value",
)
_NO_REGION = RegionView("", "", 1, (), ())


class Difference(NamedTuple):
    """One item that was added, removed or changed."""

    highlight: Highlight
    section: str
    name: str
    before: str
    after: str
    is_prose: bool = False  # only notes or citations differ

    def __str__(self) -> str:
        both = (
            f"{self.before} ⇒ {self.after}"
            if self.highlight is Highlight.CHANGED
            else self.before or self.after
        )
        return f"{self.section} {self.name}{': ' if both else ''}{both}"


@dataclass(frozen=True)
class ChartDiff:
    """Every difference, and a diagram of the regions that differ."""

    title: str
    differences: tuple[Difference, ...]
    diagram: Diagram
    listed: tuple[Note, ...] = ()  # the diagram's notes of what boxes and arrows cannot show


def compare(
    old: ChartConfig,
    new: ChartConfig,
    title: str,
    names: Sequence[str] = (),
    *,
    whole: bool = False,
) -> ChartDiff:
    """What changes on the way from `old` to `new`. `names` picks the regions that are drawn."""
    before, after = ({each.name: each for each in detail(side).regions} for side in (old, new))
    names = [require(name, after | before, "region") for name in names]
    old_items, new_items = inventory.inventory_of(old), inventory.inventory_of(new)
    differences = [
        difference
        for key in new_items | old_items
        if (difference := _difference(*key, old_items.get(key), new_items.get(key)))
    ]
    changed = {
        d.name
        for d in differences
        if d.section == "state" and d.highlight is Highlight.CHANGED and not d.is_prose
    }
    regions = []
    for name in after | before:
        views = before.get(name, _NO_REGION), after.get(name, _NO_REGION)
        diff = _RegionDiff(old, new, *views, changed)
        differences += diff.differences()
        if name in names or (not names and (whole or _has_highlights(diff.merged()))):
            regions.append(diff.merged())
    differences.sort(
        key=lambda each: _ORDER.index(each.section) if each.section in _ORDER else len(_ORDER)
    )
    drawn = [region.name for region in regions if region.name in after]
    same = ", ".join(name for name in after if name not in drawn)
    subtitle = conditions(new)
    if same and not names:
        subtitle += f" Drawn alike in both, and left out: {same}."
    listed = tuple(_other_changes(differences, changed))
    notes = (*listed, *(detail(new, drawn).notes if drawn else ()))
    diagram = Diagram(title, subtitle, tuple(regions), notes)
    return ChartDiff(title, tuple(differences), diagram, listed)


def _difference(
    section: str, name: str, old: Fields | None, new: Fields | None
) -> Difference | None:
    if old is None or new is None:
        fields = old or new or {}
        keys = [key for key, value in fields.items() if value and key not in (*PROSE, WRITTEN)]
        text = fields.get("about", "") if section in RAW_SECTIONS.values() else ""
        text = text or _fields(fields, keys)
        if old is None:
            return Difference(Highlight.ADDED, section, name, "", text)
        return Difference(Highlight.REMOVED, section, name, text, "")
    keys = [key for key in new | old if old.get(key, "") != new.get(key, "")]
    if not keys:
        return None
    if any(key not in (*PROSE, WRITTEN) for key in keys):
        keys = [key for key in keys if key != WRITTEN]
    is_prose = all(key in PROSE for key in keys)
    before, after = _fields(old, keys), _fields(new, keys)
    return Difference(Highlight.CHANGED, section, name, before, after, is_prose)


def _fields(fields: Fields, keys: Sequence[str]) -> str:
    return "; ".join(f"{key}{': ' if key else ''}{fields.get(key) or 'none'}" for key in keys)


def _other_changes(differences: Sequence[Difference], changed: set[str]) -> Iterator[Note]:
    """Notes that list the differences that boxes and arrows cannot show."""
    elsewhere = ("transition", "state", "region", *RAW_SECTIONS.values())
    rows = [
        TextRow(str(each), each.highlight)
        for each in differences
        if not each.is_prose
        and (each.section not in elsewhere or (each.section == "state" and each.name in changed))
    ]
    if unlisted := sum(d.is_prose or d.section in RAW_SECTIONS.values() for d in differences):
        text = f"{unlisted} more in limits, design rules, errata and notes: see the text form."
        rows.append(TextRow(text))
    if not differences:
        rows.append(TextRow("None."))
    for start in range(0, len(rows), 20):
        heading = "Differences (continued)" if start else "Differences"
        yield Note(heading, tuple(rows[start : start + 20]))


def _has_highlights(region: RegionView) -> bool:
    states, arrows = region.by_name.values(), region.arrows
    return any([region.highlight, *(s.highlight for s in states), *(a.highlight for a in arrows)])


class _RegionDiff:
    """Compares the old and the new version of one region."""

    def __init__(
        self,
        old: ChartConfig,
        new: ChartConfig,
        before: RegionView,
        after: RegionView,
        changed: set[str],
    ) -> None:
        self._old, self._new, self._before, self._after = old, new, before, after
        self._changed = changed
        self._removed, self._added = list(before.arrows), list(after.arrows)
        self._matches: dict[str, Arrow] = {}
        # Ids number a state's transitions, so one insertion shifts them all: match by content.
        self._match(lambda arrow, each: (arrow.source, arrow.target, arrow.text))
        self._match(lambda arrow, each: (arrow.source, arrow.target, each.label))
        self._match(lambda arrow, each: (arrow.source, arrow.target))

    def _match(self, key: Callable[[Arrow, Transition], Hashable]) -> None:
        for arrow in list(self._added):
            wanted = key(arrow, self._new.chart.transitions[arrow.key])
            for old in self._removed:
                if key(old, self._old.chart.transitions[old.key]) == wanted:
                    self._matches[arrow.key] = old
                    self._removed.remove(old)
                    self._added.remove(arrow)
                    break

    def differences(self) -> Iterator[Difference]:
        name = self._after.name or self._before.name
        for arrow in (*self._after.arrows, *self._removed):
            gone = any(arrow is each for each in self._removed)
            old = arrow if gone else self._matches.get(arrow.key)
            ends = f"{name}.{arrow.source} → {arrow.target or '(stays)'}"
            before = self._fields(self._old, old) if old else None
            after = None if gone else self._fields(self._new, arrow)
            if difference := _difference("transition", ends, before, after):
                yield difference
        yield from self._disabled(name)
        for state in self._after.by_name:
            kept = [a for a in self._after.arrows if a.source == state and a.key in self._matches]
            previous = sorted(kept, key=lambda a: self._before.arrows.index(self._matches[a.key]))
            if kept != previous:
                orders = (
                    " | ".join(f"{a.text} → {a.target or '(stays)'}" for a in each)
                    for each in (previous, kept)
                )
                yield Difference(
                    Highlight.CHANGED, "priority in", f"{name}.{state}", next(orders), next(orders)
                )

    def _disabled(self, name: str) -> Iterator[Difference]:
        """Differences in the transitions that the readings disable, which are not drawn."""
        for highlight, own, view, other in (
            (Highlight.REMOVED, self._old, self._before, self._new),
            (Highlight.ADDED, self._new, self._after, self._old),
        ):
            drawn = {arrow.key for arrow in view.arrows}
            theirs = [each for each in other.chart.transitions.values() if each.region == name]
            written = {common_fields(each)[WRITTEN] for each in theirs}
            for each in own.chart.transitions.values():
                is_disabled = each.region == name and each.id not in drawn
                if is_disabled and common_fields(each)[WRITTEN] not in written:
                    texts = (each.label, "") if highlight is Highlight.REMOVED else ("", each.label)
                    ends = f"{name}.{each.state} → {each.to or '(stays)'}"
                    yield Difference(highlight, "transition of another reading", ends, *texts)

    @staticmethod
    def _fields(config: ChartConfig, arrow: Arrow) -> Fields:
        transition = config.chart.transitions[arrow.key]
        return {"": arrow.text, **common_fields(transition)}

    def merged(self) -> RegionView:
        before, after = self._before, self._after
        arrows = [self._arrow(arrow) for arrow in after.arrows]
        for arrow in self._removed:
            arrows.append(replace(arrow, key=f"old.{arrow.key}", highlight=Highlight.REMOVED))
        if before.states and after.states:
            highlight = Highlight.NONE if before.copies == after.copies else Highlight.CHANGED
        else:
            highlight = Highlight.REMOVED if before.states else Highlight.ADDED
        region = after if after.states else before
        return replace(region, states=self._states(None), arrows=tuple(arrows), highlight=highlight)

    def _arrow(self, arrow: Arrow) -> Arrow:
        old = self._matches.get(arrow.key)
        if old is None:
            return replace(arrow, highlight=Highlight.ADDED)
        if old.text != arrow.text:
            return replace(arrow, highlight=Highlight.CHANGED, previous=old.text)
        reworded = self._fields(self._old, old)[WRITTEN] != self._fields(self._new, arrow)[WRITTEN]
        return replace(arrow, highlight=Highlight.CHANGED) if reworded else arrow

    def _states(self, parent: str | None) -> tuple[StateView, ...]:
        paths = self._after.paths | {
            n: p for n, p in self._before.paths.items() if n not in self._after.paths
        }
        return tuple(
            self._state(name) for name, path in paths.items() if (None, *path)[-2] == parent
        )

    def _state(self, name: str) -> StateView:
        old, new = self._before.by_name.get(name), self._after.by_name.get(name)
        inner = self._states(name)
        if new is None:
            return replace(self._before.by_name[name], states=inner, highlight=Highlight.REMOVED)
        if old is None:
            return replace(new, states=inner, highlight=Highlight.ADDED)
        rows = [replace(r, highlight=Highlight.REMOVED) for r in old.rows if r not in new.rows]
        rows += (r if r in old.rows else replace(r, highlight=Highlight.ADDED) for r in new.rows)
        if old.kind != new.kind:
            for kind, highlight in ((old.kind, Highlight.REMOVED), (new.kind, Highlight.ADDED)):
                rows.append(TextRow((kind or "normal").replace("_", "-"), highlight))
        differs = new.key in self._changed or any(row.highlight for row in rows)
        highlight = Highlight.CHANGED if differs else Highlight.NONE
        return replace(new, rows=tuple(rows), states=inner, highlight=highlight)
