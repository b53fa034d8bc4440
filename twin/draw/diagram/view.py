"""What a diagram says, in finished words. Every format is written from this."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cached_property


class Mark(Enum):
    """What a difference or an overlay says of an element. The value is the legend's word."""

    NONE = ""
    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"
    TAKEN = "on the path"
    IDLE = "not on the path"
    COVERED = "covered"
    MISSED = "never reached"

    @property
    def sign(self) -> str:
        """What tells the mark without colour."""
        signs = {Mark.ADDED: "+", Mark.REMOVED: "−", Mark.CHANGED: "Δ", Mark.MISSED: "!"}
        return signs.get(self, "")


@dataclass(frozen=True)
class Row:
    """A line in a state or under a diagram."""

    text: str
    mark: Mark = Mark.NONE
    term: str = ""  # the name that the text defines

    def __str__(self) -> str:
        return " ".join(filter(None, (self.mark.sign, self.term and f"{self.term}:", self.text)))


@dataclass(frozen=True)
class Arrow:
    """A transition; `key` is its id. With no `target` it is internal."""

    key: str
    source: str
    target: str | None
    text: str
    tip: str = ""
    mark: Mark = Mark.NONE
    note: str = ""  # an overlay's count or time
    was: str = ""  # the text before a change
    rank: int = 0  # its place among its state's transitions, where that matters

    def __str__(self) -> str:
        was = f"(was: {self.was})" if self.was else ""
        note = f"({self.note})" if self.note else ""
        rank = f"{self.rank})" if self.rank else ""
        return " ".join(filter(None, (self.mark.sign, rank, self.text, was, note)))


@dataclass(frozen=True)
class StateView:
    """A state. `kind` is its own or the nearest one around it."""

    key: str
    name: str
    kind: str | None = None
    initial: bool = False
    rows: tuple[Row, ...] = ()
    states: tuple[StateView, ...] = ()
    tip: str = ""
    mark: Mark = Mark.NONE
    note: str = ""

    @property
    def heading(self) -> str:
        """Its name with its mark and note."""
        return " ".join(filter(None, (self.mark.sign, self.name, self.note and f"({self.note})")))

    def walk(self) -> Iterator[StateView]:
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
    mark: Mark = Mark.NONE

    @property
    def heading(self) -> str:
        """Its name with its mark and count."""
        count = f"×{self.copies}" if self.copies > 1 else ""
        return " ".join(filter(None, (self.mark.sign, self.name, count)))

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
    """A headed list under the regions: what names mean, or what else differs."""

    heading: str
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Diagram:
    """One picture's worth of a chart."""

    title: str
    subtitle: str
    regions: tuple[RegionView, ...]
    notes: tuple[Note, ...] = ()


def state_key(region: str, state: str) -> str:
    """What names a state in pictures and pages; a transition goes by its id."""
    return f"{region}.{state}"
