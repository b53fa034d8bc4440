"""What each column of a twin's trace holds, for the code that judges, writes or draws it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from twin.sim.twin import Twin


@dataclass(frozen=True)
class Signal:
    """A column. `kind` is logic, analog or state; `states` gives the leaves under each state."""

    name: str
    column: int
    kind: str
    unit: str = ""
    is_input: bool = False
    may_be_empty: bool = False
    states: Mapping[str, frozenset[str | None]] = field(default_factory=dict)


def signals_of(twin: Twin) -> dict[str, Signal]:
    """Every column but time, by name and in order."""
    states = _states(twin)
    signals = {}
    for column, name in enumerate(twin.columns):
        if port := twin.ports.get(name):
            is_input, empty = port.direction == "input", port.may_float or port.clockable
            signals[name] = Signal(name, column, port.kind, port.unit or "", is_input, empty)
        elif name.startswith("state."):
            signals[name] = Signal(
                name, column, "state", states=states[name.removeprefix("state.")]
            )
        else:
            unit = "Hz" if name.endswith(".frequency") else ""
            signals[name] = Signal(name, column, "analog", unit, True, True)
    return signals


def _states(twin: Twin) -> dict[str, dict[str, frozenset[str | None]]]:
    found: dict[str, dict[str, frozenset[str | None]]] = {}
    for label, runner in twin.runners.items():
        prefix = f"{label}." if label else ""
        for region in runner.chart.regions.values():
            leaves: dict[str, frozenset[str | None]] = {
                name: frozenset(each.name for each in state.walk() if not each.states)
                for name, state in region.by_name.items()
            }
            channels = range(1, runner.chart.channels + 1) if region.per_channel else [""]
            found |= {f"{prefix}{region.name}{channel}": leaves for channel in channels}
    return found
