"""The stimuli of one run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twin.conformance.devices.device import Stimulus


@dataclass(frozen=True)
class Experiment:
    """Stimuli in the order of their times. `options` vary the board or the part's corner."""

    name: str
    stimuli: tuple[Stimulus, ...]
    end_ns: int
    options: Mapping[str, Any] = field(default_factory=dict)
    shows: tuple[str, ...] = ()
