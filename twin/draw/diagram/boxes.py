"""How states, labels and arrows look. Kinds differ in outline, so greyscale keeps them apart."""

from __future__ import annotations

import math
from collections.abc import Sequence

from twin.draw.canvas.scene import (
    INK,
    MUTED,
    RULE,
    WHITE,
    Block,
    Box,
    Group,
    Line,
    Pen,
    Point,
    Shape,
    column,
    padded,
    paragraph,
    row,
)
from twin.draw.diagram.view import Arrow, Mark, Row, StateView

NAME_SIZE = 11.0
TEXT_SIZE = 10.0
ARROW_LENGTH = 6.5

MARK_INK = {
    Mark.ADDED: "#0b6b32",
    Mark.REMOVED: "#b3261e",
    Mark.CHANGED: "#6a35b5",
    Mark.TAKEN: "#0b57b8",
    Mark.COVERED: "#0b6b32",
    Mark.MISSED: "#b3261e",
    Mark.IDLE: "#7d8590",
}
MARK_FILL = {
    Mark.ADDED: "#d9f4e0",
    Mark.REMOVED: "#fde3e0",
    Mark.CHANGED: "#ebe0fb",
    Mark.TAKEN: "#d8e9fd",
    Mark.COVERED: "#e6f6ea",
    Mark.MISSED: "#fde3e0",
    Mark.IDLE: WHITE,
}
KIND_FILL = {"latched": "#f3c5c0", "auto_restart": "#fff1c9"}
_NEST_FILL = {"latched": "#fcefed", "auto_restart": "#fffaec"}
_LABEL_FILL = "#e9edf2"
_LOUD = {Mark.ADDED, Mark.REMOVED, Mark.CHANGED, Mark.TAKEN, Mark.MISSED}


def text_row(line: Row, limit: float, colour: str = INK) -> Block:
    """A row of text in its mark's manner."""
    ink = MARK_INK.get(line.mark, colour)
    if line.term:
        term = paragraph(line.term, TEXT_SIZE, limit, ink, bold=True)
        if term.width > 0.45 * limit:
            return column([term, padded(paragraph(line.text, TEXT_SIZE, limit - 16, ink), 8, 0)])
        return row([term, paragraph(line.text, TEXT_SIZE, limit - term.width - 5, ink)], 5, align=0)
    text = paragraph(line.text, TEXT_SIZE, limit, ink, struck=line.mark is Mark.REMOVED, indent=5)
    return row([paragraph(line.mark.sign, TEXT_SIZE, colour=ink, bold=True), text], 3, align=0)


def state_text(state: StateView, inside: Sequence[Arrow], limit: float) -> Block:
    """A state's name, its outputs and the transitions that stay in it."""
    ink = MARK_INK.get(state.mark, INK)
    name = paragraph(state.heading, NAME_SIZE, 2 * limit, ink, bold=True)
    rows = [text_row(line, limit, ink if state.mark is Mark.IDLE else INK) for line in state.rows]
    stays = [arrow_label([arrow], limit) for arrow in inside]
    return column([row([start_mark(ink), name], 2) if state.initial else name, *rows, *stays], 1)


def start_mark(ink: str = INK) -> Block:
    """The dot and arrow of the state that is entered first."""
    head = Line(((8, 2.4), (12, 5), (8, 7.6)), fill=ink)
    return Block(
        12, 10, (Box(0, 2.5, 5, 5, ink, radius=2.5), Line(((4, 5), (9, 5)), Pen(ink)), head)
    )


def outline(state: StateView, width: float, height: float, depth: int = 0) -> tuple[Shape, ...]:
    """A state's border: double and square if latched, dashed if it restarts by itself."""
    kind = state.kind or ""
    ink = MARK_INK.get(state.mark, MUTED if state.states and not kind else INK)
    if state.states:
        plain = WHITE if depth % 2 else "#f7f8fa"
        fill = plain if state.mark is not Mark.NONE else _NEST_FILL.get(kind, plain)
    else:
        fill = MARK_FILL.get(state.mark, KIND_FILL.get(kind, WHITE))
    weight = 1.7 if state.mark in _LOUD else 1.3 if kind else 0.9
    if kind == "latched":
        inner = Box(2.5, 2.5, width - 5, height - 5, None, Pen(ink, 0.8))
        return Box(0, 0, width, height, fill, Pen(ink, weight + 0.3)), inner
    return (Box(0, 0, width, height, fill, Pen(ink, weight, kind == "auto_restart"), 7),)


def leaf(state: StateView, inside: Sequence[Arrow], limit: float, least: float) -> Block:
    """A state with none inside, at least `least` wide."""
    extra = 2 if state.kind == "latched" else 0
    text = padded(state_text(state, inside, limit), 6 + extra, 3 + extra)
    text = padded(text, max(least - text.width, 0) / 2, 0)
    return Block(text.width, text.height, (*outline(state, text.width, text.height), *text.shapes))


def arrow_label(arrows: Sequence[Arrow], limit: float) -> Block:
    """The label of one arrow; transitions that share both ends are stacked in it."""
    texts = [padded(_arrow_text(arrow, limit), 3, 1) for arrow in arrows]
    width = max(text.width for text in texts)
    tiles = []
    for arrow, text in zip(arrows, texts, strict=True):
        pen = Pen(RULE, 0.5) if arrow.mark is Mark.IDLE else None
        tile = Box(0, 0, width, text.height, MARK_FILL.get(arrow.mark, _LABEL_FILL), pen, 2)
        keyed = Group((tile, *text.shapes), key=arrow.key, tip=arrow.tip)
        tiles.append(Block(width, text.height, (keyed,)))
    return column(tiles, 1.5)


def _arrow_text(arrow: Arrow, limit: float) -> Block:
    ink = MARK_INK.get(arrow.mark, INK)
    again = "re-enter: " if arrow.target == arrow.source else ""
    text = paragraph(again + arrow.text, TEXT_SIZE, limit, ink, struck=arrow.mark is Mark.REMOVED)
    was = paragraph(arrow.was, TEXT_SIZE, limit, MARK_INK[Mark.REMOVED], struck=True)
    note = paragraph(arrow.note, TEXT_SIZE, limit, ink, bold=True)
    sign = paragraph(arrow.mark.sign, TEXT_SIZE, colour=ink, bold=True)
    rank = paragraph(f"{arrow.rank})" if arrow.rank else "", TEXT_SIZE, colour=MUTED, bold=True)
    return row([sign, rank, column([was, text, note])], 3, align=0)


def arrow_pen(arrows: Sequence[Arrow]) -> Pen:
    """The line that transitions with the same ends share."""
    marks = {arrow.mark for arrow in arrows}
    if len(marks) > 1:
        marks &= {Mark.TAKEN, Mark.COVERED}
    mark = marks.pop() if marks else Mark.NONE
    width = 1.7 if mark in _LOUD else 0.6 if mark is Mark.IDLE else 1.0
    return Pen(MARK_INK.get(mark, INK), width, dashed=mark in (Mark.REMOVED, Mark.MISSED))


def pointed(curve: Sequence[Point], pen: Pen) -> tuple[Shape, ...]:
    """Béziers that end in an arrowhead."""
    tip_x, tip_y = tip = curve[-1]
    behind = next((p for p in reversed(curve) if math.dist(p, tip) > ARROW_LENGTH), curve[0])
    length = math.dist(behind, tip) or 1.0
    across, down = (tip_x - behind[0]) / length, (tip_y - behind[1]) / length
    x, y = base = (tip_x - across * ARROW_LENGTH, tip_y - down * ARROW_LENGTH)
    half = 2.2 + pen.width * 0.6
    head = (tip, (x - down * half, y + across * half), (x + down * half, y - across * half))
    shaft = tuple(base if math.dist(p, tip) <= ARROW_LENGTH else p for p in curve)
    return Line(shaft, pen, curved=True), Line(head, fill=pen.colour)
