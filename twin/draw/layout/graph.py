"""Turn a region into a graph of sized boxes that Graphviz can lay out without overlaps.

Graphviz steers lines around nodes only, so every label and every nest's heading is a node. Each
label sits in the innermost nest that holds both ends of its arrow, and all edges point down the
page, whichever way the arrow does.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

import graphviz  # type: ignore[import-untyped]

from twin.draw.canvas.scene import Block, padded
from twin.draw.diagram import boxes
from twin.draw.diagram.view import Arrow, RegionView, StateView

_Item = TypeVar("_Item")
_Edge = tuple[str, str, dict[str, str]]  # tail, head and attributes

_INVISIBLE = {"style": "invis", "weight": "0"}


@dataclass(frozen=True)
class Link:
    """The transitions from one state to another, drawn as one arrow."""

    name: str
    source: str
    target: str
    arrows: tuple[Arrow, ...]
    nest: str | None
    downwards: bool


class Graph:
    """One way to stack a region's states; each `variant` tries another."""

    def __init__(self, region: RegionView, limit: float, variant: int) -> None:
        self.region = region
        self.ids = {name: f"s{number}" for number, name in enumerate(region.by_name)}
        self._variant = variant
        self._random = Random(variant)
        self._ends: dict[tuple[str, str], list[Arrow]] = {}
        staying: dict[str, list[Arrow]] = {name: [] for name in region.by_name}
        for arrow in region.arrows:
            if arrow.target is None or arrow.target == arrow.source:
                staying[arrow.source].append(arrow)
            else:
                self._ends.setdefault((arrow.source, arrow.target), []).append(arrow)
        self._order = {None: self._stack(region.states)} | {
            name: self._stack(state.states) for name, state in region.by_name.items()
        }
        self.links = [self._link(number, *ends) for number, ends in enumerate(self._ends)]
        self.blocks: dict[str, Block] = {
            self.ids[name]: padded(boxes.state_text(state, staying[name], 1.4 * limit), 2, 0)
            if state.states
            else boxes.leaf(state, staying[name], 1.15 * limit, self._berth(name))
            for name, state in region.by_name.items()
        } | {link.name: boxes.arrow_label(link.arrows, limit) for link in self.links}

    def source(self) -> str:
        """The graph as DOT, with no text in it."""
        dot = graphviz.Digraph()
        dot.attr(compound="true", newrank="true", nodesep="0.15", ranksep="0.17", mclimit="4")
        dot.attr("node", shape="box", fixedsize="true", label="")
        dot.attr("edge", dir="none")
        self._add_members(dot, None)
        edges = [edge for link in self.links for edge in self._edges(link)]
        for tail, head, attributes in self._shuffled(edges):
            dot.edge(tail, head, **attributes)
        return str(dot.source)

    def _berth(self, name: str) -> float:
        """The width that keeps a busy state's arrowheads apart."""
        under = [
            link.downwards == (link.source == name)
            for link in self.links
            if name in (link.source, link.target)
        ]
        busiest = max(under.count(True), under.count(False))
        return 55.0 * (busiest - 2) if busiest > 3 else 0.0

    def _parting(self, source: str, target: str) -> tuple[str, str] | None:
        """The two siblings under which the states lie; None if one holds the other."""
        pairs = zip(self.region.paths[source], self.region.paths[target], strict=False)
        return next(((ours, theirs) for ours, theirs in pairs if ours != theirs), None)

    def _stack(self, siblings: Sequence[StateView]) -> list[str]:
        """Siblings from top to bottom: as written, or by a search from the initial one."""
        names = [state.name for state in siblings]
        if self._variant % 3 == 0:
            return names if self._variant < 6 else names[:1] + self._shuffled(names[1:])
        steps = self._shuffled([step for ends in self._ends if (step := self._parting(*ends))])
        found: list[str] = []
        for root in names:
            pending = [root]
            while pending:
                name = pending.pop(0 if self._variant % 3 == 1 else -1)
                if name not in found:
                    found.append(name)
                    pending += [after for before, after in steps if before == name]
        return found

    def _shuffled(self, items: list[_Item]) -> list[_Item]:
        # Only random() is promised to give the same numbers in every version of Python.
        return items if self._variant < 3 else sorted(items, key=lambda _: self._random.random())

    def _link(self, number: int, source: str, target: str) -> Link:
        paths = self.region.paths
        if parting := self._parting(source, target):
            nest = (None, *paths[parting[0]])[-2]
            downwards = self._order[nest].index(parting[0]) < self._order[nest].index(parting[1])
        else:
            downwards = source in paths[target]
            nest = source if downwards else target
        return Link(
            f"t{number}", source, target, tuple(self._ends[source, target]), nest, downwards
        )

    def _add_members(self, dot: graphviz.Digraph, nest: str | None) -> None:
        for name in self._order[nest]:
            node = self.ids[name]
            if not self._order[name]:
                self._add_node(dot, node)
                continue
            with dot.subgraph(name=f"cluster_{node}", graph_attr={"margin": "7"}) as cluster:
                self._add_node(cluster, node)
                self._add_members(cluster, name)
                for child in self._uppermost(name):
                    cluster.edge(node, self.ids[child], **_INVISIBLE)
        for link in self.links:
            if link.nest == nest:
                self._add_node(dot, link.name)

    def _uppermost(self, nest: str) -> list[str]:
        """The states in a nest that no arrow holds under a sibling."""
        held = {
            link.target if link.downwards else link.source
            for link in self.links
            if link.nest == nest
        }
        return [child for child in self._order[nest] if child not in held]

    def _add_node(self, dot: graphviz.Digraph, name: str) -> None:
        block = self.blocks[name]
        dot.node(name, width=f"{block.width / 72:.3f}", height=f"{block.height / 72:.3f}")

    def _edges(self, link: Link) -> Iterator[_Edge]:
        upper, lower = (link.source, link.target) if link.downwards else (link.target, link.source)
        anchor, above, below = upper, {"id": f"{link.name}_above"}, {"id": f"{link.name}_below"}
        if self._order[upper] and upper != link.nest:
            anchor, above["ltail"] = self._lowest(upper), f"cluster_{self.ids[upper]}"
        if self._order[lower]:
            below["lhead"] = f"cluster_{self.ids[lower]}"
        yield self.ids[anchor], link.name, above
        yield link.name, self.ids[lower], below
        parting = self._parting(upper, lower)
        if parting and (self._variant < 3 or self._random.random() < 0.75):
            # Nests that share no rank can stand in one column, which is far narrower.
            left, entered = self._lowest(parting[0]), parting[1]
            if left != anchor:
                yield self.ids[left], link.name, _INVISIBLE
            if entered != lower:
                yield link.name, self.ids[entered], _INVISIBLE

    def _lowest(self, name: str) -> str:
        return self._lowest(self._order[name][-1]) if self._order[name] else name
