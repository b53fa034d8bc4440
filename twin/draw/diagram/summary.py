"""The chip on one page: its modes, and every change between them that the search finds.

Changes with one cause share an arrow. It is drawn for the case that matters most, which is that
of the chip furthest through its start-up, and its note gives the other modes by number.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from twin.chart.model import Transition
from twin.draw.diagram.builder import conditions
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.glossary import Depth, definitions
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.model import Arrow, Diagram, Highlight, Note, RegionView, StateView, TextRow
from twin.draw.diagram.wording import opposite
from twin.expr.tree import Node
from twin.prove.mode_graph import Change, ModeGraph, mode_graph

_MAX_INLINE = 78
_SHOWN_OUTPUTS = ("flag", "BOOST", "INPUT_SWITCH", "sink_on")


class _Link(NamedTuple):
    """One cause. It takes any of `sources` to `target`, or `source` to any of `targets`."""

    source: str
    target: str
    text: str
    sources: frozenset[str]
    targets: frozenset[str]
    tooltip: str
    words: LabelFormatter  # which knows the names that `text` uses


def summary(config: ChartConfig) -> Diagram:
    """The flowchart of a chip's modes. It takes a search of the chart: up to some seconds."""
    content = _Content(config)
    numbers = _numbered(content.order)
    states = tuple(content.state(name, numbers) for name in content.order)
    arrows = tuple(_arrow(link, numbers) for link in content.links)
    title = f"{config.chart.name}: {config.chart.title or 'modes'}"
    return _diagram(title, conditions(config), states, arrows, content.definitions(content.order))


def summary_diff(old: ChartConfig, new: ChartConfig, title: str, *, whole: bool = False) -> Diagram:
    """Both summaries in one, with what is added, removed and changed from `old` to `new`.

    Unless `whole`, the faults that do not differ are only named.
    """
    before, after = _Content(old), _Content(new)
    order = list(after.order)
    for n, name in enumerate(before.order):
        if name not in order:
            order.insert(order.index(before.order[n - 1]) + 1 if n else 0, name)
    numbers = _numbered(order)
    states = tuple(_compared_state(before, after, name, numbers) for name in order)
    shared = set(before.order) & set(after.order)
    earlier = {link[:3]: link for link in before.links}
    arrows = []
    for link in after.links:
        arrow, was = _arrow(link, numbers), earlier.pop(link[:3], None)
        if was is None:
            arrow = replace(arrow, highlight=Highlight.ADDED)
        elif _other_ends(was, shared) != _other_ends(link, shared):
            gone, come = (
                _other_ends(a, shared) - _other_ends(b, shared)
                for a, b in ((was, link), (link, was))
            )
            notes = [
                f"{words}\u00a0{_ranges(numbers[n] for n in names)}"
                for words, names in (("new:", come), ("no longer", gone))
                if names
            ]
            note = "; ".join(filter(None, (arrow.note, *notes)))
            arrow = replace(arrow, highlight=Highlight.CHANGED, note=note)
        arrows.append(arrow)
    for link in earlier.values():
        arrows.append(replace(_arrow(link, numbers), highlight=Highlight.REMOVED))
    marked = {end for arrow in arrows if arrow.highlight for end in (arrow.source, arrow.target)}
    faults = {name for name, state in zip(order, states, strict=True) if state.kind}

    def redefined(modes: Iterable[str]) -> list[TextRow]:
        rows = _compared_rows(before, after, {*order} - faults | {*modes})
        return [row for row in rows if row.highlight]

    alike = {
        name: state.name
        for name, state in zip(order, states, strict=True)
        if state.kind and not (whole or state.highlight or name in marked)
        if redefined([name]) == redefined([])
    }
    # An arrow between two faults needs both its boxes.
    for arrow in arrows:
        if faults >= (ends := {arrow.source, str(arrow.target)}):
            alike = {name: title for name, title in alike.items() if name not in ends}
    kept = [name for name in order if name not in alike]
    rows = _compared_rows(before, after, kept)
    subtitle = conditions(new)
    subtitle += f" Alike in both, and left out: {', '.join(alike.values())}." if alike else ""
    if not marked and not any([*(s.highlight for s in states), *(r.highlight for r in rows)]):
        subtitle += " Nothing in the summary differs."
    drawn = tuple(a for a in arrows if a.source in kept and a.target in kept)
    return _diagram(title, subtitle, tuple(states[order.index(n)] for n in kept), drawn, rows)


def _other_ends(link: _Link, shared: set[str]) -> frozenset[str]:
    return (link.sources | link.targets) & shared


def _compared_rows(old: "_Content", new: "_Content", modes: Collection[str]) -> list[TextRow]:
    """Both glossaries in one. A term that they define differently is there twice, and marked.

    That goes for the terms inside definitions too, which a summary would leave out.
    """
    sides = old, new
    shown = {row.term.partition(" (else")[0] for s in sides for row in s.definitions(modes)}
    before, after = ({r.term: r for r in s.definitions(modes, Depth.OVERVIEW)} for s in sides)
    rows = []
    for term, row in sorted((before | after).items(), key=lambda item: item[0].lower()):
        if before.get(term, row) != row:
            rows.append(replace(before[term], highlight=Highlight.REMOVED))
            rows.append(replace(row, highlight=Highlight.ADDED))
        elif term.partition(" (else")[0] in shown:
            rows.append(row)
    return rows


def _compared_state(
    before: "_Content", after: "_Content", name: str, numbers: Mapping[str, int]
) -> StateView:
    if name not in after.order:
        return replace(before.state(name, numbers), highlight=Highlight.REMOVED)
    new = after.state(name, numbers)
    if name not in before.order:
        return replace(new, highlight=Highlight.ADDED)
    old = before.state(name, numbers)
    if (old.kind, old.rows) == (new.kind, new.rows):
        return new
    # Only the outputs that differ are marked, since they are what the reader looks for.
    was, now = before.outputs(name), after.outputs(name)
    if old.kind != new.kind:
        was.insert(0, (old.kind or "normal").replace("_", "-"))
        now.insert(0, (new.kind or "normal").replace("_", "-"))
    was, now = was + before.remarks(name).split("; "), now + after.remarks(name).split("; ")
    parts = (
        ([each for each in now if each in was], Highlight.NONE),
        ([each for each in was if each not in now], Highlight.REMOVED),
        ([each for each in now if each not in was], Highlight.ADDED),
    )
    rows = tuple(
        TextRow(", ".join(filter(None, texts)), mark) for texts, mark in parts if any(texts)
    )
    return replace(new, rows=rows, highlight=Highlight.CHANGED)


def _diagram(
    title: str,
    subtitle: str,
    states: tuple[StateView, ...],
    arrows: tuple[Arrow, ...],
    glossary: Sequence[TextRow],
) -> Diagram:
    keyed = tuple(replace(arrow, key=f"change.{n}") for n, arrow in enumerate(arrows, 1))
    names = {state.key.removeprefix("mode."): state.name for state in states}
    named = tuple(replace(a, source=names[a.source], target=names[str(a.target)]) for a in keyed)
    notes = (Note("Where", tuple(glossary)),) if glossary else ()
    region = RegionView("modes", "", 1, states, named)
    return Diagram(title, subtitle, (region,), notes, is_flowchart=True)


def _numbered(order: Sequence[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(order, 1)}


def _arrow(link: _Link, numbers: Mapping[str, int]) -> Arrow:
    note = ""
    if len(link.sources) > 1:
        note = f"from\u00a0{_ranges(numbers[name] for name in link.sources)}"
    elif len(link.targets) > 1:
        note = f"or\u00a0to\u00a0{_ranges(numbers[name] for name in link.targets - {link.target})}"
    return Arrow("", link.source, link.target, link.text, link.tooltip, note=note)


def _ranges(numbers: Iterable[int]) -> str:
    """Numbers as in `3–7, 9`."""
    runs = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = [[number for _, number in run] for _, run in runs]
    return ",\u00a0".join(f"{s[0]}–{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _alternatives(node: Node) -> list[tuple[str, str]]:
    if node.op == "or":
        return [each for arg in node.args for each in _alternatives(arg)]
    return [(node.op, node.name if node.op == "comparator" else repr(node))]


class _Content:
    """One chart's modes in the order of their numbers, its links, and the terms that they use."""

    def __init__(self, config: ChartConfig) -> None:
        self._config = config
        self.graph: ModeGraph = mode_graph(
            config.chart, {**config.params, **config.parts}, config.readings
        )
        modes = self.graph.modes
        self._normal = [name for name, each in modes.items() if not each.kind]
        faults = [name for name in reversed(list(modes)) if modes[name].kind]
        self.order = [*self._normal, *faults]
        self._priority = _numbered(list(modes))
        # The glossary takes for granted what is true of a running chip and in every fault.
        shared = self._facts([*self._normal[-1:], *faults])
        self._granted: Callable[[Node], bool | None] = lambda node: shared(node) or None
        self._words = LabelFormatter(config, _MAX_INLINE)
        links = {link[:3]: link for link in self._links()}
        self.links = list(links.values())

    def definitions(self, modes: Collection[str], depth: Depth = Depth.SUMMARY) -> list[TextRow]:
        """The glossary for the arrows among some modes."""
        words = LabelFormatter(self._config, _MAX_INLINE, self._granted)
        for link in self.links:
            if link.source in modes and link.target in modes:
                words.wording.absorb(link.words.wording)
        words.wording.absorb(self._words.wording)
        return definitions(words, depth)

    def outputs(self, name: str) -> list[str]:
        """The outputs that are fixed in a mode."""
        fixed, declared = self.graph.modes[name].outputs, self._config.chart.outputs
        shown = [*_SHOWN_OUTPUTS, *(each for each in declared if declared[each].traced)]
        texts = (self._words.switched(n, fixed[n]) for n in dict.fromkeys(shown) if n in fixed)
        return [text.replace("sink\u00a0", "sinks\u00a0") for text in texts]

    def remarks(self, name: str) -> str:
        """What the chart says of a mode and, of a latched one, which general arrows reset it."""
        reached, drawn = self.graph.modes[name], {link[:2] for link in self.links}
        resets = [
            self.order.index(target) + 1
            for source, target in self.graph.changes
            if source == name and reached.kind == "latched" and (source, target) not in drawn
            if target in self._normal and self._priority[target] < self._priority[source]
        ]
        also = f"also reset via\u00a0{_ranges(resets)}" if resets else ""
        return "; ".join(filter(None, (reached.mode.about, also)))

    def state(self, name: str, numbers: Mapping[str, int]) -> StateView:
        """A mode's box."""
        reached = self.graph.modes[name]
        mode = reached.mode
        outputs = self.outputs(name)
        driven = [each for each in _SHOWN_OUTPUTS[1:] if each in self._config.chart.outputs]
        if len(driven) > 2 and all(reached.outputs.get(each) is False for each in driven):
            first = int(_SHOWN_OUTPUTS[0] in reached.outputs)
            outputs[first : first + len(driven)] = ["all\u00a0off"]
        both = TextRow(", ".join(outputs)), TextRow(self.remarks(name), is_aside=True)
        rows = tuple(row for row in both if row.text)
        tooltip = f"{mode.when}{mode.source and f' [{mode.source}]'}"
        heading = f"{numbers[name]}\u00a0{mode.title}"
        return StateView(f"mode.{name}", heading, reached.kind, rows=rows, tooltip=tooltip)

    def _links(self) -> Iterator[_Link]:
        entries: dict[tuple[str, str], list[Change]] = {}
        exits: dict[tuple[str, str], list[Change]] = {}
        # A fault that only a reset ends has its resets drawn from it, or it would show no way out.
        dead_ends = set(self.order) - set(self._normal)
        dead_ends -= {s for s, t in self.graph.changes if self._priority[t] > self._priority[s]}
        for (source, target), causes in self.graph.changes.items():
            is_entry = self._priority[target] < self._priority[source]
            for cause in [each.id for each in causes] or [""]:
                if is_entry:
                    entries.setdefault((target, cause), []).append((source, target))
                if not is_entry or (source in dead_ends and target in self._normal):
                    exits.setdefault((source, cause), []).append((source, target))
        for groups, is_entry in ((entries, True), (exits, False)):
            links: dict[tuple[str, str], _Link] = {}
            for (mode, transition), changes in groups.items():
                link = self._link(mode, transition, changes, is_entry)
                same = links.get((mode, link.text), link)
                links[mode, link.text] = same._replace(
                    sources=same.sources | link.sources, targets=same.targets | link.targets
                )
            for link in links.values():
                yield from self._drawn(link)

    def _drawn(self, link: _Link) -> Iterator[_Link]:
        """The link with the ends that it is drawn between."""
        onwards = [name for name in self._normal if name in link.targets]
        if link.sources.isdisjoint(self._normal) and onwards:
            for source in sorted(link.sources):
                # A restart that has several causes may be owed to another than this one.
                restarts = (t for t in onwards if (source, t) in self.graph.restarts)
                usual = frozenset(t for t in restarts if len(self.graph.changes[source, t]) == 1)
                target = self._furthest(usual or link.targets)
                yield link._replace(source=source, target=target, sources=frozenset([source]))
        else:
            target = onwards[0] if onwards else self._furthest(link.targets)
            yield link._replace(source=self._furthest(link.sources), target=target)

    def _furthest(self, names: frozenset[str]) -> str:
        """The last of the normal modes among `names`, or else the mildest fault."""
        return max(names, key=lambda n: (n in self._normal, self._priority[n]))

    def _link(self, mode: str, transition: str, changes: Sequence[Change], is_entry: bool) -> _Link:
        """A cause, worded without what is true before and after it in any case."""
        cause = self._config.chart.transitions.get(transition)
        sources, targets = map(frozenset, zip(*changes, strict=True))
        before, throughout = self._facts(sources), self._facts(sources | targets)
        left = (cause.region, cause.state) if cause else None

        def fact(node: Node) -> bool | None:
            if node.op != "state":
                return throughout(node)
            return ((node.name, node.member) == left and not node.per_channel) or before(node)

        words = LabelFormatter(self._config, _MAX_INLINE, fact)
        is_one_case = cause and self._is_one_case(mode, cause, sources, is_entry)
        if cause is None:
            text = words.condition(self.graph.modes[mode].mode.when, holds=is_entry)
        elif not is_entry and self._only_undoes(mode, cause):
            fault = words.wording.terms.get(f"{cause.region}.{cause.state}")
            text = f"causes of {fault[0]} gone" if fault else "all its causes gone"
            is_one_case = False
        elif (rival := self._only_way_out(cause)) and rival.guard and cause.after:
            held = words.condition(rival.guard, holds=False)
            text = f"{held} for\u00a0{words.expression(cause.after)}"
        else:
            text = (
                words.cause(cause, by_term=True)
                .removesuffix(", otherwise")
                .removeprefix("on\u00a0")
            )
        if cause and is_one_case:
            text += f", while\u00a0{words.wording.term(f'{cause.region}.{cause.state}')}"
        citation = cause and cause.source and f" [{cause.source}]"
        tooltip = f"{words.reason(cause)}{citation}" if cause else ""
        return _Link("", "", text, sources, targets, tooltip, words)

    def _facts(self, modes: Iterable[str]) -> Callable[[Node], bool | None]:
        """The value that a state or a comparator has in all of these modes, if it has one."""
        facts = [self.graph.modes[name].facts for name in modes]

        def fact(node: Node) -> bool | None:
            name = ".".join(filter(None, (node.name, node.member)))
            values = {each.get(name) for each in facts if node.op in ("state", "comparator")}
            return values.pop() if len(values) == 1 else None

        return fact

    def _only_undoes(self, mode: str, cause: Transition) -> bool:
        """Whether it only waits for the end of the several comparators that lead to a fault."""
        if cause.on or cause.after or not cause.guard or mode in self._normal:
            return False
        entries = (
            each for (_, t), causes in self.graph.changes.items() if t == mode for each in causes
        )
        into = {
            node
            for each in entries
            if each.guard and (each.region, each.to) == (cause.region, cause.state)
            for node in _alternatives(each.guard.node)
        }
        return len(into) > 1 and into == set(_alternatives(opposite(cause.guard.node)))

    def _is_one_case(
        self, mode: str, cause: Transition, sources: Iterable[str], is_entry: bool
    ) -> bool:
        """Whether the cause leaves a state that has a term, and is only a part of its modes."""
        if cause.state == mode:  # the mode's title says so already
            return False
        name = f"{cause.region}.{cause.state}"
        is_all = all(self.graph.modes[source].facts.get(name) for source in sources)
        is_a_channel = is_entry and self._config.chart.regions[cause.region].per_channel
        is_own = cause.region in self.graph.modes[mode].mode.when.names("state")
        return is_own and not (is_all or is_a_channel) and name in self._words.wording.terms

    def _only_way_out(self, timed: Transition) -> Transition | None:
        """The one plain guard that a timer races against: it stayed false if the timer wins."""
        state = self._config.chart.regions[timed.region].by_name[timed.state]
        rivals = [each for each in state.transitions if each is not timed]
        is_plain = len(rivals) == 1 and rivals[0].to and not (rivals[0].on or rivals[0].after)
        return rivals[0] if is_plain and not (timed.guard or timed.on) else None
