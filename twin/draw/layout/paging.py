"""Split the overview into pages that print legibly."""

from dataclasses import replace

from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.model import Arrow, Diagram, StateView, TextRow
from twin.draw.diagram.style import TEXT_SIZE
from twin.draw.layout.sheet import compose

LEGIBLE_POINTS = 9.0


def overview_pages(config: ChartConfig) -> list[Diagram]:
    """The overview's regions in order, as many to an A4 page as leave the type legible.

    Each page explains its own names. A region too large for a page of its own gives up
    composite states to later pages.
    """
    groups: list[list[str]] = []
    for region in builder.overview(config).regions:
        if groups and _is_legible(builder.overview(config, [*groups[-1], region.name])):
            groups[-1].append(region.name)
        else:
            groups.append([region.name])
    pages = [page for names in groups for page in _split(builder.overview(config, names))]
    return [
        replace(page, title=f"{config.chart.name}, page {n} of {len(pages)}: {_contents(page)}")
        for n, page in enumerate(pages, 1)
    ]


def _contents(page: Diagram) -> str:
    return ", ".join(region.name for region in page.regions)


def _split(page: Diagram, opened: str = "") -> list[Diagram]:
    """The page or, if it is too full, one with a composite state closed and one with it open."""
    region = page.regions[0]
    composites = [
        state for state in region.by_name.values() if state.states and state.name != opened
    ]
    if _is_legible(page) or not composites:
        return [page]
    part = min(composites, key=lambda s: abs(len(list(s.walk())) - len(region.by_name) / 2))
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
    around_it, inside_it = (replace(page, regions=(view,)) for view in views)
    return _split(around_it, opened) + _split(inside_it, part.name)


def _is_legible(page: Diagram) -> bool:
    # A little is kept in hand, since the title that a page gets may take another line.
    return TEXT_SIZE * compose(page).scale >= 1.02 * LEGIBLE_POINTS
