"""Pack panels into a rectangle with guillotine cuts (a slicing floorplan)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from operator import itemgetter
from random import Random
from typing import NamedTuple

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.geometry import Area

GAP = 5.0
_MAX_FRONT = 20
_EFFORT = 20_000  # bounds the search for a better order
_AS_GOOD = 0.98  # the written order is kept unless another beats it by more than this


class Tiling(NamedTuple):
    """One panel in one of its shapes, or two tilings beside or above each other."""

    width: float
    height: float
    panel: tuple[int, Block] | None = None
    halves: tuple[Tiling, Tiling] | None = None
    beside: bool = False

    def first_panel(self) -> int:
        """The lowest panel number in it. The half with the lower one goes left or on top."""
        return self.panel[0] if self.panel else min(map(Tiling.first_panel, self.halves or ()))

    def cells(self, area: Area) -> Iterator[tuple[int, Block, Area]]:
        """Each panel's number, shape and area. Spare space is shared in proportion."""
        if self.panel:
            yield (*self.panel, area)
        if self.halves:
            first, second = sorted(self.halves, key=Tiling.first_panel)
            x, y, width, height = area
            if self.beside:
                cut = (width - GAP) * first.width / (first.width + second.width)
                yield from first.cells(Area(x, y, cut, height))
                yield from second.cells(Area(x + cut + GAP, y, width - cut - GAP, height))
            else:
                cut = (height - GAP) * first.height / (first.height + second.height)
                yield from first.cells(Area(x, y, width, cut))
                yield from second.cells(Area(x, y + cut + GAP, width, height - cut - GAP))


_Candidate = tuple[float, float, tuple[int, Block] | None, tuple[Tiling, Tiling] | None, bool]
"""The fields of a `Tiling`. Few get onto a front, and a bare tuple is far cheaper to make."""


def tile(panels: Sequence[Sequence[Block]], score: Callable[[float, float], float]) -> Tiling:
    """The tiling whose width and height score highest, up to 1. A panel may have many shapes."""
    written = list(range(len(panels)))
    largest_first = sorted(written, key=lambda n: -panels[n][0].width * panels[n][0].height)
    options = [
        _pareto_front([(s.width, s.height, (n, s), None, False) for s in panels[n]])
        for n in written
    ]

    @cache
    def tilings(order: tuple[int, ...]) -> list[Tiling]:
        """The Pareto-optimal tilings that keep these panels in this order."""
        if len(order) == 1:
            return options[order[0]]
        cuts = ((tilings(order[:cut]), tilings(order[cut:])) for cut in range(1, len(order)))
        return _pareto_front([each for halves in cuts for each in _joined(*halves)])

    def best_in(order: list[int]) -> tuple[float, float, Tiling]:
        scored = (
            (round(score(each.width, each.height), 3), -round(each.height + each.width / 4), each)
            for each in tilings(tuple(order))
        )
        return max(scored, key=lambda entry: entry[:2])

    as_written = best_in(written)
    if as_written[0] >= _AS_GOOD:
        return as_written[2]
    order, best = largest_first, best_in(largest_first)
    random = Random(0)
    for _ in range(min(len(panels) ** 2, _EFFORT // len(panels) ** 3)):
        moved = list(order)
        panel = moved.pop(int(random.random() * len(moved)))
        moved.insert(int(random.random() * len(order)), panel)
        if (tried := best_in(moved))[:2] >= best[:2]:
            order, best = moved, tried
    return as_written[2] if as_written[0] >= _AS_GOOD * best[0] else best[2]


def _joined(firsts: list[Tiling], seconds: list[Tiling]) -> Iterator[_Candidate]:
    """The pairs worth joining. Both lists go from narrow and tall to wide and low."""
    i = j = 0
    while i < len(firsts) and j < len(seconds):
        a, b = firsts[i], seconds[j]
        if a.height > b.height:
            height, i = a.height, i + 1
        else:
            height, j = b.height, j + 1
        yield a.width + GAP + b.width, height, None, (a, b), True
    i, j = len(firsts) - 1, len(seconds) - 1
    while i >= 0 and j >= 0:
        a, b = firsts[i], seconds[j]
        if a.width > b.width:
            width, i = a.width, i - 1
        else:
            width, j = b.width, j - 1
        yield width, a.height + GAP + b.height, None, (a, b), False


def _pareto_front(candidates: list[_Candidate]) -> list[Tiling]:
    """Those that no other beats in both width and height, thinned out."""
    front: list[Tiling] = []
    to_beat = math.inf
    for candidate in sorted(candidates, key=itemgetter(0, 1)):
        if candidate[1] < to_beat:
            front.append(Tiling(*candidate))
            to_beat = 0.99 * candidate[1]
    if len(front) > _MAX_FRONT:
        densest = sorted(front, key=lambda each: each.width * each.height)[:_MAX_FRONT]
        front = sorted([front[0], *densest, front[-1]], key=lambda each: each[:2])
    return front
