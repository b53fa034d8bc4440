"""Put a diagram on a sheet: title, regions side by side, notes and legend."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from twin.draw.canvas.blocks import Block, column, flow, padded, paragraph, row, run_in
from twin.draw.canvas.colours import BORDER, FOREGROUND, MUTED, WHITE
from twin.draw.canvas.geometry import Area
from twin.draw.canvas.shapes import Box, Group, Shape, Stroke
from twin.draw.diagram import style
from twin.draw.diagram.model import Arrow, Diagram, Highlight, Note, RegionView, StateView, TextRow
from twin.draw.layout.flowchart import flowchart
from twin.draw.layout.regions import layouts_of
from twin.draw.layout.tiling import tile

Paper = Sequence[tuple[float, float]]

A4: Paper = ((539, 785), (785, 539))  # either way up, in points, within 10 mm margins

_NOTE_WIDTHS = (170.0, 210.0, 270.0, 350.0, 520.0, 720.0)
_MARGIN = 8.0
_PAD = 6.0
_STACK = 5.0  # room for the stacked frames of a region that runs once for each channel
_TITLE_AND_LEGEND = 95.0
_MIN_WIDTH = 430.0
_FLOWCHART_WIDTHS = (535.0, 560.0, 578.0, 594.0, 630.0, 700.0)  # on A4, 594 prints at 9 pt


@dataclass(frozen=True)
class Sheet:
    """A finished picture, and the scale at which it fits its paper."""

    picture: Block
    scale: float


def compose(diagram: Diagram, paper: Paper = A4, *, titled: bool = True) -> Sheet:
    """Arrange the diagram so that it prints as large as it can."""

    def fit(width: float, height: float) -> float:
        return min(1.0, max(min(max_w / width, max_h / height) for max_w, max_h in paper))

    if diagram.is_flowchart:
        best = Sheet(Block(0, 0), 0.0)
        for width in _FLOWCHART_WIDTHS:
            if best.scale >= min(1.0, min(max_w for max_w, _ in paper) / width):
                break
            picture = _flowchart(diagram, width, titled)
            sheet = Sheet(picture, fit(picture.width, picture.height))
            best = max(best, sheet, key=lambda each: each.scale)
        return best
    panels = [_region_variants(region) for region in diagram.regions]
    lines = [line for note in diagram.notes for line in note.rows]
    notes = [note for note in diagram.notes if not all(line.is_aside for line in note.rows)]
    panels += [[_note(note, width) for width in _NOTE_WIDTHS] for note in notes]
    asides = _asides(lines, _MIN_WIDTH).height * _MIN_WIDTH  # their area, at any width

    def score(width: float, height: float) -> float:
        width = max(width, _MIN_WIDTH)
        return fit(width + 2 * _MARGIN, height + _TITLE_AND_LEGEND + asides / width)

    tiling = tile(panels, score)
    width = max(tiling.width, _MIN_WIDTH)
    shapes: list[Shape] = []
    for number, block, area in tiling.cells(Area(0, 0, width, tiling.height)):
        if number < len(diagram.regions):
            shapes.append(_framed(diagram.regions[number], block, area))
        else:
            shapes.append(block.at(area.x, area.y))
    parts = [
        Block(width, tiling.height, tuple(shapes)),
        _asides(lines, width),
        flow(_legend(diagram), width, 12),
    ]
    if titled:
        parts.insert(0, title_block(diagram.title, diagram.subtitle, width))
    picture = padded(column(parts, 7), _MARGIN, _MARGIN)
    return Sheet(picture, fit(picture.width, picture.height))


def title_block(title: str, subtitle: str, width: float) -> Block:
    """The top of a sheet."""
    heading = paragraph(title, 15, width, bold=True)
    return column([heading, paragraph(subtitle, style.TEXT_SIZE, width, MUTED)])


def _flowchart(diagram: Diagram, width: float, titled: bool) -> Block:
    lines = [line for note in diagram.notes for line in note.rows]
    parts = [
        title_block(diagram.title, diagram.subtitle, width) if titled else Block(0, 0),
        flowchart(diagram.regions[0], width),
        flow(_legend(diagram), width, 12),
        run_in([(style.flowchart_key(diagram.regions[0]), MUTED, False)], style.TEXT_SIZE, width),
        _two_columns([line for line in lines if not line.is_aside], width),
        _asides(lines, width),
    ]
    return padded(column(parts, 6), 2, 2)


def _definitions(lines: Iterable[TextRow], width: float, default: str = FOREGROUND) -> Block:
    """Terms and their meanings, in one paragraph."""
    pieces = []
    for line in lines:
        colour = line.highlight.colour or default
        term = f"{line.highlight.sign}\u00a0{line.term}:" if line.highlight else f"{line.term}:"
        pieces += [(term, colour, True), (f"{line.text.removesuffix('.')}.", colour, False)]
    return run_in(pieces, style.TEXT_SIZE, width)


def _asides(lines: Iterable[TextRow], width: float) -> Block:
    return _definitions((line for line in lines if line.is_aside), width, MUTED)


def _two_columns(lines: Sequence[TextRow], width: float) -> Block:
    room = width / 2 - _PAD
    entries = [_definitions([line], room) for line in lines]
    cuts = ((column(entries[:n], 1), column(entries[n:], 1)) for n in range(len(entries), -1, -1))
    left, right = min(cuts, key=lambda halves: max(each.height for each in halves))
    shapes = left.at(0, 0), right.at(width - room, 0)
    return Block(width, max(left.height, right.height), shapes)


def _region_variants(region: RegionView) -> list[Block]:
    """A block for each layout. Each holds two groups, so `_framed` can place the heading apart."""
    shapes = []
    name = paragraph(region.heading, 12.5, 300, region.highlight.colour or FOREGROUND, bold=True)
    extra = 2 * _PAD + (_STACK if region.copies > 1 else 0)
    for layout in layouts_of(region):
        about = paragraph(region.about, style.TEXT_SIZE, max(layout.block.width, 130), MUTED)
        heading = row([name, about], 7, align=0.7)
        if heading.width > layout.block.width:
            heading = column([name, about])
        width = max(heading.width, layout.block.width)
        states = layout.block.at((width - layout.block.width) / 2, heading.height + 4)
        height = states.y + layout.block.height
        shapes.append(Block(width + extra, height + extra, (heading.at(0, 0), states)))
    return shapes


def _framed(region: RegionView, block: Block, area: Area) -> Group:
    heading, states = block.shapes
    stack = _STACK if region.copies > 1 else 0
    stroke = Stroke(region.highlight.colour or BORDER, 1.0)
    frames = [
        Box(offset, offset, area.width - stack, area.height - stack, WHITE, stroke)
        for offset in ((stack, stack / 2, 0) if stack else (0,))
    ]
    spare_x, spare_y = area.width - block.width, area.height - block.height
    centred = Group((states,), _PAD + spare_x / 2, _PAD + spare_y / 2)
    return Group((*frames, Group((heading,), _PAD, _PAD - 2), centred), area.x, area.y)


def _note(note: Note, width: float) -> Block:
    heading = paragraph(note.heading, style.NAME_SIZE, width, bold=True)
    rows = (
        _definitions([line], width) if line.term else style.text_row(line, width)
        for line in note.rows
    )
    return padded(column([heading, *rows], 2), 4, 3)


def _legend(diagram: Diagram) -> Iterator[Block]:
    states = [state for region in diagram.regions for state in region.by_name.values()]
    arrows = [arrow for region in diagram.regions for arrow in region.arrows]
    if not states:
        return

    def entry(sample: Block, meaning: str) -> Block:
        return row([sample, paragraph(meaning, style.TEXT_SIZE, colour=MUTED)], 4)

    def swatch(kind: str | None = None, highlight: Highlight = Highlight.NONE) -> Block:
        return Block(24, 14, style.outline(StateView("", "", kind, highlight=highlight), 24, 14))

    yield entry(swatch(), "normal")
    for kind in ("auto_restart", "latched"):
        if any(state.kind == kind for state in states):
            yield entry(swatch(kind), f"{kind.replace('_', '-')} fault")
    if diagram.is_flowchart:
        yield entry(Block(0, 0), "Blue: a way back. Lines join only at dots.")
    else:
        yield entry(style.initial_marker(), "entered first")
        yield entry(style.arrow_label([Arrow("", "", None, "when / action")], 200), "transition")
    highlights = {state.highlight for state in states} | {arrow.highlight for arrow in arrows}
    for highlight in Highlight:
        if highlight and highlight in highlights:
            yield entry(swatch(highlight=highlight), f"{highlight.sign} {highlight.label}")
    if any(arrow.rank for arrow in arrows):
        yield entry(Block(0, 0), "1) 2) …: the order in which a state tries its arrows.")
    if any(state.states for state in states):
        yield entry(Block(0, 0), "Outer arrows and outputs apply to inner states too.")
    if any(arrow.text.startswith("on\u00a0") for arrow in arrows):
        yield entry(Block(0, 0), "on x: at the moment that x comes true.")
    if any(region.copies > 1 for region in diagram.regions):
        yield entry(Block(0, 0), "×n: one copy for each channel.")
