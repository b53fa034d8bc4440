"""How states, labels and arrows look. Fault kinds differ in outline, so they show in greyscale."""

import math
from collections.abc import Sequence

from twin.draw.canvas.blocks import Block, column, padded, paragraph, row
from twin.draw.canvas.colours import BORDER, FOREGROUND, MUTED, WHITE
from twin.draw.canvas.shapes import Box, Group, Point, Polyline, Shape, Stroke
from twin.draw.diagram.model import Arrow, Highlight, RegionView, StateView, TextRow

NAME_SIZE = 11.0
TEXT_SIZE = 10.0
ARROW_LENGTH = 6.5

KIND_FILL = {"latched": "#f3c5c0", "auto_restart": "#fff1c9"}
_COMPOSITE_FILL = {"latched": "#fcefed", "auto_restart": "#fffaec"}
_LABEL_FILL = "#e9edf2"
_BOLD = {Highlight.ADDED, Highlight.REMOVED, Highlight.CHANGED, Highlight.TAKEN, Highlight.MISSED}


def _text(text: str, limit: float, colour: str, *, bold: bool = False) -> Block:
    return paragraph(text, TEXT_SIZE, limit, colour, bold=bold)


def text_row(line: TextRow, limit: float, default: str = FOREGROUND, indent: float = 5) -> Block:
    """A row of text, styled by its highlight."""
    colour = line.highlight.colour or (MUTED if line.is_aside else default)
    struck = line.highlight is Highlight.REMOVED
    text = paragraph(line.text, TEXT_SIZE, limit, colour, struck=struck, indent=indent)
    return row([_text(line.highlight.sign, limit, colour, bold=True), text], 3, align=0)


def state_text(state: StateView, internal: Sequence[Arrow], limit: float) -> Block:
    """A state's name, its outputs, and its internal and self transitions."""
    colour = state.highlight.colour or FOREGROUND
    name = paragraph(state.heading, NAME_SIZE, 2 * limit, colour, bold=True)
    heading = row([initial_marker(colour), name], 2) if state.initial else name
    row_colour = colour if state.highlight is Highlight.IDLE else FOREGROUND
    rows = [text_row(line, limit, row_colour) for line in state.rows]
    return column([heading, *rows, *(arrow_label([arrow], limit) for arrow in internal)], 1)


def initial_marker(colour: str = FOREGROUND) -> Block:
    """The dot and arrow of an initial state."""
    dot, shaft = Box(0, 2.5, 5, 5, colour, radius=2.5), Polyline(((4, 5), (9, 5)), Stroke(colour))
    return Block(12, 10, (dot, shaft, Polyline(((8, 2.4), (12, 5), (8, 7.6)), fill=colour)))


def outline(state: StateView, width: float, height: float, depth: int = 0) -> tuple[Shape, ...]:
    """A state's border: double and square if latched, dashed if it restarts by itself."""
    kind = state.kind or ""
    colour = state.highlight.colour or (MUTED if state.states and not kind else FOREGROUND)
    if state.states:
        plain = WHITE if depth % 2 else "#f7f8fa"
        fill = plain if state.highlight else _COMPOSITE_FILL.get(kind, plain)
    else:
        fill = state.highlight.fill or KIND_FILL.get(kind, WHITE)
    weight = 1.7 if state.highlight in _BOLD else 1.3 if kind else 0.9
    if kind == "latched":
        inner = Box(2.5, 2.5, width - 5, height - 5, None, Stroke(colour, 0.8))
        return Box(0, 0, width, height, fill, Stroke(colour, weight + 0.3)), inner
    return (Box(0, 0, width, height, fill, Stroke(colour, weight, kind == "auto_restart"), 7),)


def leaf_state(
    state: StateView, internal: Sequence[Arrow], limit: float, min_width: float
) -> Block:
    """A leaf state's box, at least `min_width` wide."""
    extra = 2 if state.kind == "latched" else 0
    text = padded(state_text(state, internal, limit), 6 + extra, 3 + extra)
    text = padded(text, max(min_width - text.width, 0) / 2, 0)
    return Block(text.width, text.height, (*outline(state, text.width, text.height), *text.shapes))


def arrow_label(arrows: Sequence[Arrow], limit: float) -> Block:
    """The label of one arrow; transitions that share both ends are stacked in it."""
    return stacked(arrows, [padded(_arrow_text(arrow, limit), 3, 1) for arrow in arrows], 1.5)


def stacked(arrows: Sequence[Arrow], texts: Sequence[Block], gap: float) -> Block:
    """Each arrow's text on a tile, one under another."""
    width = max(text.width for text in texts)
    tiles = []
    for arrow, text in zip(arrows, texts, strict=True):
        stroke = Stroke(BORDER, 0.5) if arrow.highlight is Highlight.IDLE else None
        tile = Box(0, 0, width, text.height, arrow.highlight.fill or _LABEL_FILL, stroke, 2)
        keyed = Group((tile, *text.shapes), key=arrow.key, tooltip=arrow.tooltip)
        tiles.append(Block(width, text.height, (keyed,)))
    return column(tiles, gap)


def _arrow_text(arrow: Arrow, limit: float) -> Block:
    colour = arrow.highlight.colour or FOREGROUND
    label = f"re-enter: {arrow.text}" if arrow.target == arrow.source else arrow.text
    text = paragraph(label, TEXT_SIZE, limit, colour, struck=arrow.highlight is Highlight.REMOVED)
    previous = paragraph(arrow.previous, TEXT_SIZE, limit, Highlight.REMOVED.colour, struck=True)
    note = _text(arrow.note, limit, colour, bold=True)
    sign = _text(arrow.highlight.sign, limit, colour, bold=True)
    rank = _text(f"{arrow.rank})" if arrow.rank else "", limit, MUTED, bold=True)
    return row([sign, rank, column([previous, text, note])], 3, align=0)


def arrow_stroke(arrows: Sequence[Arrow]) -> Stroke:
    """The stroke of the arrow that transitions with the same ends share."""
    highlights = {arrow.highlight for arrow in arrows}
    if len(highlights) > 1:
        highlights &= {Highlight.TAKEN, Highlight.COVERED}
    highlight = highlights.pop() if highlights else Highlight.NONE
    width = 1.7 if highlight in _BOLD else 0.6 if highlight is Highlight.IDLE else 1.0
    dashed = highlight in (Highlight.REMOVED, Highlight.MISSED)
    return Stroke(highlight.colour or FOREGROUND, width, dashed)


def with_arrowhead(curve: Sequence[Point], stroke: Stroke) -> tuple[Shape, ...]:
    """Béziers that end in an arrowhead."""
    tip_x, tip_y = tip = curve[-1]
    behind = next((p for p in reversed(curve) if math.dist(p, tip) > ARROW_LENGTH), curve[0])
    length = math.dist(behind, tip) or 1.0
    dx, dy = (tip_x - behind[0]) / length, (tip_y - behind[1]) / length
    x, y = base = (tip_x - dx * ARROW_LENGTH, tip_y - dy * ARROW_LENGTH)
    half = 2.2 + stroke.width * 0.6
    head = (tip, (x - dy * half, y + dx * half), (x + dy * half, y - dx * half))
    shaft = tuple(base if math.dist(p, tip) <= ARROW_LENGTH else p for p in curve)
    return Polyline(shaft, stroke, curved=True), Polyline(head, fill=stroke.colour)


def flowchart_key(region: RegionView) -> str:
    """How to read the boxes and labels of a chip's modes."""
    is_all_off = any("all\u00a0off" in line.text for each in region.states for line in each.rows)
    all_off = "; all off: boost, input switch, sinks" * is_all_off
    return (
        f"A box gives the outputs that are fixed{all_off}."
        " In brackets: the modes that a cause leaves, or may lead to instead."
        " Of two faults, the higher number shows."
    )
