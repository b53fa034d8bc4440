"""Turn a region into a graph of sized boxes that Graphviz can lay out without overlaps.

Graphviz routes edges around nodes only, so every label and every composite state's heading is a
node. Each label sits in the innermost cluster that holds both ends of its arrow, and all edges
point down the page, whichever way the arrow does.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

import graphviz  # type: ignore[import-untyped]

from twin.draw.canvas.blocks import Block, padded
from twin.draw.diagram import style
from twin.draw.diagram.model import Arrow, RegionView, StateView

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
    parent: str | None
    downwards: bool


class RegionGraph:
    """A region as a Graphviz graph. Each `variant` orders the states and edges differently."""

    def __init__(self, region: RegionView, limit: float, variant: int) -> None:
        self.region = region
        self.ids = {name: f"s{number}" for number, name in enumerate(region.by_name)}
        self._variant = variant
        self._random = Random(variant)
        self._ends: dict[tuple[str, str], list[Arrow]] = {}
        internal: dict[str, list[Arrow]] = {name: [] for name in region.by_name}
        for arrow in region.arrows:
            if arrow.target is None or arrow.target == arrow.source:
                internal[arrow.source].append(arrow)
            else:
                self._ends.setdefault((arrow.source, arrow.target), []).append(arrow)
        self._order = {None: self._sibling_order(region.states)} | {
            name: self._sibling_order(state.states) for name, state in region.by_name.items()
        }
        self.links = [self._link(number, *ends) for number, ends in enumerate(self._ends)]
        self.blocks: dict[str, Block] = {
            self.ids[name]: padded(style.state_text(state, internal[name], 1.4 * limit), 2, 0)
            if state.states
            else style.leaf_state(state, internal[name], 1.15 * limit, self._min_width(name))
            for name, state in region.by_name.items()
        } | {link.name: style.arrow_label(link.arrows, limit) for link in self.links}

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

    def _min_width(self, name: str) -> float:
        """The width that keeps a busy state's arrowheads apart."""
        under = [
            link.downwards == (link.source == name)
            for link in self.links
            if name in (link.source, link.target)
        ]
        busiest = max(under.count(True), under.count(False))
        return 55.0 * (busiest - 2) if busiest > 3 else 0.0

    def _branch_point(self, source: str, target: str) -> tuple[str, str] | None:
        """The two states' ancestors that are siblings; None if one state contains the other."""
        pairs = zip(self.region.paths[source], self.region.paths[target], strict=False)
        return next(((ours, theirs) for ours, theirs in pairs if ours != theirs), None)

    def _sibling_order(self, siblings: Sequence[StateView]) -> list[str]:
        """Siblings from top to bottom: as written, breadth first or depth first, by variant."""
        names = [state.name for state in siblings]
        if self._variant % 3 == 0:
            return names if self._variant < 6 else names[:1] + self._shuffled(names[1:])
        steps = self._shuffled([step for ends in self._ends if (step := self._branch_point(*ends))])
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
        if branches := self._branch_point(source, target):
            parent = (None, *paths[branches[0]])[-2]
            downwards = self._order[parent].index(branches[0]) < self._order[parent].index(
                branches[1]
            )
        else:
            downwards = source in paths[target]
            parent = source if downwards else target
        return Link(
            f"t{number}", source, target, tuple(self._ends[source, target]), parent, downwards
        )

    def _add_members(self, dot: graphviz.Digraph, parent: str | None) -> None:
        for name in self._order[parent]:
            node = self.ids[name]
            if not self._order[name]:
                self._add_node(dot, node)
                continue
            with dot.subgraph(name=f"cluster_{node}", graph_attr={"margin": "7"}) as cluster:
                self._add_node(cluster, node)
                self._add_members(cluster, name)
                for child in self._top_states(name):
                    cluster.edge(node, self.ids[child], **_INVISIBLE)
        for link in self.links:
            if link.parent == parent:
                self._add_node(dot, link.name)

    def _top_states(self, parent: str) -> list[str]:
        """A composite state's children that no arrow places below a sibling."""
        held = {
            link.target if link.downwards else link.source
            for link in self.links
            if link.parent == parent
        }
        return [child for child in self._order[parent] if child not in held]

    def _add_node(self, dot: graphviz.Digraph, name: str) -> None:
        block = self.blocks[name]
        dot.node(name, width=f"{block.width / 72:.3f}", height=f"{block.height / 72:.3f}")

    def _edges(self, link: Link) -> Iterator[_Edge]:
        upper, lower = (link.source, link.target) if link.downwards else (link.target, link.source)
        anchor, above, below = upper, {"id": f"{link.name}_above"}, {"id": f"{link.name}_below"}
        if self._order[upper] and upper != link.parent:
            anchor, above["ltail"] = self._bottom_leaf(upper), f"cluster_{self.ids[upper]}"
        if self._order[lower]:
            below["lhead"] = f"cluster_{self.ids[lower]}"
        yield self.ids[anchor], link.name, above
        yield link.name, self.ids[lower], below
        branches = self._branch_point(upper, lower)
        if branches and (self._variant < 3 or self._random.random() < 0.75):
            # Clusters that share no rank can stand in one column, which is far narrower.
            left, entered = self._bottom_leaf(branches[0]), branches[1]
            if left != anchor:
                yield self.ids[left], link.name, _INVISIBLE
            if entered != lower:
                yield link.name, self.ids[entered], _INVISIBLE

    def _bottom_leaf(self, name: str) -> str:
        return self._bottom_leaf(self._order[name][-1]) if self._order[name] else name
