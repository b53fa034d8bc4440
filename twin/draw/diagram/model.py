"""A state diagram's content as final text, from which every format is written."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property


class Highlight(Enum):
    """How a diff or an overlay flags an element. Only NONE is false."""

    NONE = "", "", "", ""
    ADDED = "added", "+", "#0b6b32", "#d9f4e0"
    REMOVED = "removed", "−", "#b3261e", "#fde3e0"
    CHANGED = "changed", "Δ", "#6a35b5", "#ebe0fb"
    TAKEN = "on the path", "", "#0b57b8", "#d8e9fd"
    IDLE = "not on the path", "", "#7d8590", "#ffffff"
    COVERED = "covered", "", "#0b6b32", "#e6f6ea"
    MISSED = "never reached", "!", "#b3261e", "#fde3e0"

    def __init__(self, label: str, sign: str, colour: str, fill: str) -> None:
        """`label` is for the legend, and `sign` identifies it without colour."""
        self.label, self.sign, self.colour, self.fill = label, sign, colour, fill

    def __bool__(self) -> bool:
        return self is not Highlight.NONE


@dataclass(frozen=True)
class TextRow:
    """A line of text in a state or in a note."""

    text: str
    highlight: Highlight = Highlight.NONE
    term: str = ""  # the name that the text defines
    is_aside: bool = False  # a remark on a mode, or the meaning of a mere symbol or state

    def __str__(self) -> str:
        return _join(self.highlight.sign, self.term and f"{self.term}:", self.text)


@dataclass(frozen=True)
class Arrow:
    """A transition; `key` is its id. With no `target` it is internal."""

    key: str
    source: str
    target: str | None
    text: str
    tooltip: str = ""
    highlight: Highlight = Highlight.NONE
    note: str = ""  # an overlay's count or time
    previous: str = ""  # the text before a change
    rank: int = 0  # its priority among its state's transitions; 0 if not shown

    def __str__(self) -> str:
        previous = f"(was: {self.previous})" if self.previous else ""
        note = f"({self.note})" if self.note else ""
        rank = f"{self.rank})" if self.rank else ""
        return _join(self.highlight.sign, rank, self.text, previous, note)


@dataclass(frozen=True)
class StateView:
    """A state. `kind` is its own fault kind, or its nearest ancestor's."""

    key: str
    name: str
    kind: str | None = None
    initial: bool = False
    rows: tuple[TextRow, ...] = ()
    states: tuple["StateView", ...] = ()
    tooltip: str = ""
    highlight: Highlight = Highlight.NONE
    note: str = ""

    @property
    def heading(self) -> str:
        """Its name, with the highlight's symbol and the note."""
        return _join(self.highlight.sign, self.name, self.note and f"({self.note})")

    def walk(self) -> Iterator["StateView"]:
        """This state and all inside it, outermost first."""
        yield self
        for child in self.states:
            yield from child.walk()


@dataclass(frozen=True)
class RegionView:
    """A region, drawn once however many `copies` run."""

    name: str
    about: str
    copies: int
    states: tuple[StateView, ...]
    arrows: tuple[Arrow, ...]
    highlight: Highlight = Highlight.NONE

    @property
    def heading(self) -> str:
        """Its name, with the highlight's symbol and the number of copies."""
        count = f"×{self.copies}" if self.copies > 1 else ""
        return _join(self.highlight.sign, self.name, count)

    @cached_property
    def by_name(self) -> dict[str, StateView]:
        """Every state at any depth, outermost first."""
        return {state.name: state for top in self.states for state in top.walk()}

    @cached_property
    def paths(self) -> dict[str, tuple[str, ...]]:
        """For each state, the names from the top down to it."""
        paths: dict[str, tuple[str, ...]] = {top.name: (top.name,) for top in self.states}
        for state in self.by_name.values():
            paths |= {child.name: (*paths[state.name], child.name) for child in state.states}
        return paths


@dataclass(frozen=True)
class Note:
    """A list under the regions: a glossary, or differences that cannot be drawn."""

    heading: str
    rows: tuple[TextRow, ...]


@dataclass(frozen=True)
class Diagram:
    """Everything in one picture. A flowchart has one region, of modes."""

    title: str
    subtitle: str
    regions: tuple[RegionView, ...]
    notes: tuple[Note, ...] = ()
    is_flowchart: bool = False


@dataclass(frozen=True)
class GridCell:
    """A cell of a table. `detail` is a second line, and `kind` a fault kind that colours it."""

    text: str
    detail: str = ""
    highlight: Highlight = Highlight.NONE
    kind: str | None = None
    is_heading: bool = False


@dataclass(frozen=True)
class Grid:
    """A table on a sheet of its own.

    A row whose first cell is empty belongs to the one above. In a short row, the last cell runs on.
    """

    title: str
    subtitle: str
    headings: tuple[str, ...]
    rows: tuple[tuple[GridCell, ...], ...]
    note: str = ""


def state_key(region: str, state: str) -> str:
    """A state's id in pictures and pages."""
    return f"{region}.{state}"


def _join(*parts: str) -> str:
    return " ".join(filter(None, parts))
