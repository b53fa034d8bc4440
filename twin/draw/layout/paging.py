"""Split the overview, regions in detail, or differences into pages that print legibly."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.diff import ChartDiff
from twin.draw.diagram.glossary import Depth
from twin.draw.diagram.model import Arrow, Diagram, Highlight, RegionView, StateView, TextRow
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
    pages = [page for each in sheets for page in _split(each, explained, A4)]
    return _numbered(config.chart.name, pages)


def region_pages(
    config: ChartConfig, names: Sequence[str] = (), paper: Paper = A4
) -> list[Diagram]:
    """The named regions in detail, or all. Each has a page, or several if it is large."""
    pages = []
    for view in builder.detail(config, names).regions:
        active = builder.enabling(config, view.name)
        explained = partial(builder.explained, active, depth=Depth.DETAIL)
        pages += _split(builder.detail(active, [view.name]), explained, paper)
    return _numbered(config.chart.name, pages)


def diff_pages(old: ChartConfig, new: ChartConfig, comparison: ChartDiff) -> list[Diagram]:
    """Each region of a comparison on a page or more, then the differences that are only listed."""
    whole = comparison.diagram
    explained = partial(_explained_by_both, old, new)
    sheets = (explained(replace(whole, regions=(region,))) for region in whole.regions)
    pages = [page for each in sheets for page in _split(each, explained, A4)]
    pages += (replace(whole, regions=(), notes=(note,)) for note in comparison.listed)
    return _numbered(comparison.title, pages or [whole])


def _explained_by_both(old: ChartConfig, new: ChartConfig, page: Diagram) -> Diagram:
    """A page of differences with the new chart's meanings, and those that only the old one has."""
    (view,) = page.regions
    rows: dict[str, TextRow] = {}
    for config, is_old in ((new, False), (old, True)):
        if view.name not in config.chart.regions:
            continue
        arrows = tuple(
            replace(each, key=each.key.removeprefix("old.") if is_old else each.key)
            for each in view.arrows
            if (each.highlight is Highlight.REMOVED) == is_old
        )
        known = config.chart.regions[view.name].by_name
        states = tuple(replace(s, states=()) for name, s in view.by_name.items() if name in known)
        side = replace(page, regions=(replace(view, states=states, arrows=arrows),))
        for note in builder.explained(config, side, Depth.DETAIL).notes:
            rows = {row.term.partition(" (else ")[0]: row for row in note.rows} | rows
    return replace(page, notes=builder.notes_of(sorted(rows.values(), key=_by_term)))


def _by_term(row: TextRow) -> str:
    return row.term.lower()


def _numbered(name: str, pages: Sequence[Diagram]) -> list[Diagram]:
    if len(pages) == 1:
        return list(pages)
    return [
        replace(page, title=f"{name}, page {n} of {len(pages)}: {_contents(page)}")
        for n, page in enumerate(pages, 1)
    ]


def _contents(page: Diagram) -> str:
    return ", ".join(region.name for region in page.regions) or "other differences"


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
