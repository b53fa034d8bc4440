"""Split the overview, or regions in detail, into pages that print legibly."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.glossary import Depth
from twin.draw.diagram.model import Arrow, Diagram, RegionView, StateView, TextRow
from twin.draw.diagram.style import TEXT_SIZE
from twin.draw.layout.sheet import A4, Paper, compose

LEGIBLE_POINTS = 9.0
_BOX_CHARACTERS = 15


def overview_pages(config: ChartConfig) -> list[Diagram]:
    """The overview's regions in order, as many to an A4 page as leave the type legible.

    Each page explains its own names. A region too large for a page of its own gives up
    composite states to later pages.
    """
    groups: list[list[str]] = []
    for region in builder.overview(config).regions:
        if groups and _is_legible(builder.overview(config, [*groups[-1], region.name]), A4):
            groups[-1].append(region.name)
        else:
            groups.append([region.name])
    explained = partial(builder.explained, config, depth=Depth.OVERVIEW)
    sheets = (builder.overview(config, names) for names in groups)
    return _numbered(config, [page for each in sheets for page in _split(each, explained, A4)])


def region_pages(
    config: ChartConfig, names: Sequence[str] = (), paper: Paper = A4
) -> list[Diagram]:
    """The named regions in detail, or all. Each has a page, or several if it is large."""
    pages = []
    for view in builder.detail(config, names).regions:
        active = builder.enabling(config, view.name)
        explained = partial(builder.explained, active, depth=Depth.DETAIL)
        pages += _split(builder.detail(active, [view.name]), explained, paper)
    return _numbered(config, pages)


def _numbered(config: ChartConfig, pages: Sequence[Diagram]) -> list[Diagram]:
    if len(pages) == 1:
        return list(pages)
    return [
        replace(page, title=f"{config.chart.name}, page {n} of {len(pages)}: {_contents(page)}")
        for n, page in enumerate(pages, 1)
    ]


def _contents(page: Diagram) -> str:
    return ", ".join(region.name for region in page.regions)


def _split(
    page: Diagram, explained: Callable[[Diagram], Diagram], paper: Paper, opened: str = ""
) -> list[Diagram]:
    """The page or, if it is too full, one with a composite state closed and one with it open."""
    region = page.regions[0]
    composites = [
        state for state in region.by_name.values() if state.states and state.name != opened
    ]
    if not composites or _is_legible(page, paper):
        return [page]
    part = min(composites, key=lambda s: abs(2 * _bulk(region, [s]) - _bulk(region, region.states)))
    inner = {state.name for state in part.walk()} - {part.name}

    def closed(state: StateView) -> StateView:
        if state is part:
            return replace(
                state, states=(), rows=(*state.rows, TextRow("(opened on a later page)"))
            )
        return replace(state, states=tuple(map(closed, state.states)))

    def shortened(arrow: Arrow) -> Arrow:
        if arrow.source in inner:
            return replace(arrow, source=part.name, text=f"from {arrow.source}: {arrow.text}")
        if arrow.target in inner:
            return replace(arrow, target=part.name, text=f"to {arrow.target}: {arrow.text}")
        return arrow

    def ends(arrow: Arrow) -> set[str]:
        return {arrow.source, arrow.target or arrow.source}

    outside = [
        shortened(each)
        for each in region.arrows
        if ends(each) - inner - {part.name} or not ends(each) & inner
    ]
    inside = [each for each in region.arrows if ends(each) & inner]
    around = {name for each in inside for name in ends(each)} - inner - {part.name}
    neighbours = [
        replace(s, states=(), rows=(), initial=False)
        for name, s in region.by_name.items()
        if name in around
    ]
    views = (
        replace(region, states=tuple(map(closed, region.states)), arrows=tuple(outside)),
        replace(
            region,
            about=f"Inside {part.name}",
            states=(*neighbours[:1], part, *neighbours[1:]),
            arrows=tuple(inside),
        ),
    )
    around_it, inside_it = (explained(replace(page, regions=(view,))) for view in views)
    return _split(around_it, explained, paper, opened) + _split(
        inside_it, explained, paper, part.name
    )


def _bulk(region: RegionView, states: Sequence[StateView]) -> int:
    """Roughly the room that states take with the arrows that leave them, in characters."""
    inside = {each.name: each for state in states for each in state.walk()}
    texts = [" ".join(row.text for row in each.rows) for each in inside.values()]
    texts += [arrow.text for arrow in region.arrows if arrow.source in inside]
    return sum(len(text) + _BOX_CHARACTERS for text in texts)


def _is_legible(page: Diagram, paper: Paper) -> bool:
    # A little is kept in hand, since the title that a page gets may take another line.
    return TEXT_SIZE * compose(page, paper).scale >= 1.02 * LEGIBLE_POINTS
