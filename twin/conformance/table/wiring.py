"""All that a fault table may know of a board: its parts and connections, and no chart."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class LedString:
    """The string on a sink. `number` is the first of the `sinks` that share it."""

    number: int
    sinks: int
    series: int
    vf: float
    at: float
    rd: float


@dataclass(frozen=True)
class Wiring:
    """A board. The one chip of a simple board has the label ""."""

    name: str
    stage: str
    chips: tuple[str, ...]
    channels: int
    strings: Mapping[tuple[str, int], LedString]
    parts: Mapping[str, Mapping[str, float]]
    readings: Mapping[str, str]
    inputs: frozenset[str]
    outputs: frozenset[str]
    faults: frozenset[str]
    wired: frozenset[str] = frozenset()
    straps: Mapping[str, Any] = field(default_factory=dict)
    nominal: Mapping[str, Any] = field(default_factory=dict)

    def net(self, name: str, chip: str) -> str:
        """The board's name for a chip's signal: its own if it has one, else the shared net."""
        own = f"{chip}.{name}"
        return own if own in self.inputs or own in self.outputs else name
