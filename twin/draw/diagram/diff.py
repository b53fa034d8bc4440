"""What differs between two charts, or two readings of one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from twin.chart.model import Transition
from twin.draw.diagram.describe import basis, detail, glossary_notes
from twin.draw.diagram.facts import PROSE, RAW_SECTIONS, WRITTEN, Fields, common, facts_of
from twin.draw.diagram.folding import Subject
from twin.draw.diagram.view import Arrow, Diagram, Mark, Note, RegionView, Row, StateView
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

    mark: Mark
    section: str
    name: str
    before: str
    after: str
    is_prose: bool = False  # only notes or citations differ

    def __str__(self) -> str:
        both = (
            f"{self.before} ⇒ {self.after}"
            if self.mark is Mark.CHANGED
            else self.before or self.after
        )
        return f"{self.section} {self.name}{': ' if both else ''}{both}"


@dataclass(frozen=True)
class Comparison:
    """Every difference, and a diagram of the regions that differ."""

    title: str
    differences: tuple[Difference, ...]
    diagram: Diagram


def compare(
    old: Subject, new: Subject, title: str, names: Sequence[str] = (), *, whole: bool = False
) -> Comparison:
    """What changes on the way from `old` to `new`. `names` picks the regions that are drawn."""
    before, after = ({each.name: each for each in detail(side).regions} for side in (old, new))
    names = [require(name, after | before, "region") for name in names]
    old_facts, new_facts = facts_of(old), facts_of(new)
    differences = [
        difference
        for key in new_facts | old_facts
        if (difference := _difference(*key, old_facts.get(key), new_facts.get(key)))
    ]
    changed = {
        d.name
        for d in differences
        if d.section == "state" and d.mark is Mark.CHANGED and not d.is_prose
    }
    regions = []
    for name in after | before:
        pair = _Pair(old, new, before.get(name, _NO_REGION), after.get(name, _NO_REGION), changed)
        differences += pair.differences()
        if name in names or (not names and (whole or _is_marked(pair.merged()))):
            regions.append(pair.merged())
    differences.sort(
        key=lambda each: _ORDER.index(each.section) if each.section in _ORDER else len(_ORDER)
    )
    same = [name for name in after if name not in {region.name for region in regions}]
    subtitle = basis(new) + (
        f" Drawn alike in both, and left out: {', '.join(same)}." if same and not names else ""
    )
    notes = (
        *_other_changes(differences, changed),
        *glossary_notes(new, [r.name for r in regions if r.name in after]),
    )
    return Comparison(title, tuple(differences), Diagram(title, subtitle, tuple(regions), notes))


def _difference(
    section: str, name: str, old: Fields | None, new: Fields | None
) -> Difference | None:
    if old is None or new is None:
        fields = old or new or {}
        keys = [key for key, value in fields.items() if value and key not in (*PROSE, WRITTEN)]
        text = fields.get("about", "") if section in RAW_SECTIONS.values() else ""
        text = text or _fields(fields, keys)
        if old is None:
            return Difference(Mark.ADDED, section, name, "", text)
        return Difference(Mark.REMOVED, section, name, text, "")
    keys = [key for key in new | old if old.get(key, "") != new.get(key, "")]
    if not keys:
        return None
    if any(key not in (*PROSE, WRITTEN) for key in keys):
        keys = [key for key in keys if key != WRITTEN]
    is_prose = all(key in PROSE for key in keys)
    return Difference(Mark.CHANGED, section, name, _fields(old, keys), _fields(new, keys), is_prose)


def _fields(fields: Fields, keys: Sequence[str]) -> str:
    return "; ".join(f"{key}{': ' if key else ''}{fields.get(key) or 'none'}" for key in keys)


def _other_changes(differences: Sequence[Difference], changed: set[str]) -> Iterator[Note]:
    """What the boxes and arrows cannot show."""
    elsewhere = ("transition", "state", "region", *RAW_SECTIONS.values())
    rows = [
        Row(str(each), each.mark)
        for each in differences
        if not each.is_prose
        and (each.section not in elsewhere or (each.section == "state" and each.name in changed))
    ]
    if unlisted := sum(
        each.is_prose or each.section in RAW_SECTIONS.values() for each in differences
    ):
        rows.append(
            Row(f"{unlisted} more in limits, design rules, errata and notes: see the text form.")
        )
    if not differences:
        rows.append(Row("None."))
    for start in range(0, len(rows), 20):
        yield Note(
            "Differences" + (" (continued)" if start else ""), tuple(rows[start : start + 20])
        )


def _is_marked(region: RegionView) -> bool:
    marks = {region.mark, *(each.mark for each in region.arrows)}
    return marks | {state.mark for state in region.by_name.values()} != {Mark.NONE}


class _Pair:
    """One region as each side has it."""

    def __init__(
        self, old: Subject, new: Subject, before: RegionView, after: RegionView, changed: set[str]
    ) -> None:
        self._old, self._new, self._before, self._after = old, new, before, after
        self._changed = changed
        self._removed, self._added = list(before.arrows), list(after.arrows)
        self._matches: dict[str, Arrow] = {}
        # Ids count a state's transitions, so one insertion shifts them all: match by content.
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
        yield from self._undrawn(name)
        for state in self._after.by_name:
            kept = [a for a in self._after.arrows if a.source == state and a.key in self._matches]
            was = sorted(kept, key=lambda a: self._before.arrows.index(self._matches[a.key]))
            if kept != was:
                orders = (
                    " | ".join(f"{a.text} → {a.target or '(stays)'}" for a in each)
                    for each in (was, kept)
                )
                yield Difference(
                    Mark.CHANGED, "priority in", f"{name}.{state}", next(orders), next(orders)
                )

    def _undrawn(self, name: str) -> Iterator[Difference]:
        """Transitions that the readings rule out can be edited too."""
        for mark, own, view, other in (
            (Mark.REMOVED, self._old, self._before, self._new),
            (Mark.ADDED, self._new, self._after, self._old),
        ):
            drawn = {arrow.key for arrow in view.arrows}
            theirs = {
                common(each)[WRITTEN]
                for each in other.chart.transitions.values()
                if each.region == name
            }
            for each in own.chart.transitions.values():
                if (
                    each.region == name
                    and each.id not in drawn
                    and common(each)[WRITTEN] not in theirs
                ):
                    texts = (each.label, "") if mark is Mark.REMOVED else ("", each.label)
                    ends = f"{name}.{each.state} → {each.to or '(stays)'}"
                    yield Difference(mark, "transition of another reading", ends, *texts)

    @staticmethod
    def _fields(subject: Subject, arrow: Arrow) -> Fields:
        transition = subject.chart.transitions[arrow.key]
        return {"": arrow.text, **common(transition)}

    def merged(self) -> RegionView:
        before, after = self._before, self._after
        arrows = [self._arrow(arrow) for arrow in after.arrows]
        arrows += (
            replace(each, key=f"old.{each.key}", mark=Mark.REMOVED) for each in self._removed
        )
        mark = Mark.NONE if before.copies == after.copies else Mark.CHANGED
        mark = Mark.ADDED if not before.states else Mark.REMOVED if not after.states else mark
        region = after if after.states else before
        return replace(region, states=self._states(None), arrows=tuple(arrows), mark=mark)

    def _arrow(self, arrow: Arrow) -> Arrow:
        old = self._matches.get(arrow.key)
        if old is None:
            return replace(arrow, mark=Mark.ADDED)
        if old.text != arrow.text:
            return replace(arrow, mark=Mark.CHANGED, was=old.text)
        reworded = self._fields(self._old, old)[WRITTEN] != self._fields(self._new, arrow)[WRITTEN]
        return replace(arrow, mark=Mark.CHANGED) if reworded else arrow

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
            return replace(self._before.by_name[name], states=inner, mark=Mark.REMOVED)
        if old is None:
            return replace(new, states=inner, mark=Mark.ADDED)
        rows = [replace(row, mark=Mark.REMOVED) for row in old.rows if row not in new.rows]
        rows += (row if row in old.rows else replace(row, mark=Mark.ADDED) for row in new.rows)
        if old.kind != new.kind:
            for kind, mark in ((old.kind, Mark.REMOVED), (new.kind, Mark.ADDED)):
                rows.append(Row((kind or "normal").replace("_", "-"), mark))
        differs = new.key in self._changed or any(row.mark is not Mark.NONE for row in rows)
        return replace(
            new, rows=tuple(rows), states=inner, mark=Mark.CHANGED if differs else Mark.NONE
        )
