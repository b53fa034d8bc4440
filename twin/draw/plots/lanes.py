"""Which signals share a plot, and each signal cut down to its corners."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from twin.sim.signals import Signal, signals_of

if TYPE_CHECKING:
    from twin.sim.twin import Twin

# Okabe and Ito's colours, which stay apart with any colour vision.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")

# Each family: its label, its signals, and whether it is shown before anyone asks.
_FAMILIES = (
    ("supply, output", "VIN|VBAT|VOUT", True),
    ("LED current", r"ILED\d+", True),
    ("LED pins", r"VLED\d+", True),
    ("input current", "IIN", False),
    ("temperature", "TJ|TA", False),
    ("pump gain", "PUMP", True),
    ("frequency", "FSW|CLKOUT", False),
)
_ALWAYS_SHOWN = ("EN", "EN1", "EN2", "PWM", "FAULT", "BOOST", "INPUT_SWITCH")


@dataclass(frozen=True)
class Series:
    """A signal's corners. A step is two of them at one time, and None is a gap."""

    name: str
    times: Sequence[int]
    values: Sequence[float | None]

    @property
    def moves(self) -> bool:
        """Whether it changes after the first instant."""
        later = (v for t, v in zip(self.times, self.values, strict=True) if t > self.times[0])
        return len(set(later)) > 1

    @property
    def extent(self) -> tuple[float, float]:
        """Its lowest and highest value."""
        known = [value for value in self.values if value is not None]
        return min(known, default=0.0), max(known, default=0.0)


@dataclass(frozen=True)
class Lane:
    """Signals on one axis, or one logic signal. `shown` is False for those of little interest."""

    label: str
    unit: str
    series: tuple[Series, ...]
    is_logic: bool = False
    shown: bool = True


def corners(name: str, times: Sequence[int], values: Iterable[Any]) -> Series:
    """The series without the points inside its flat stretches."""
    levels = [None if value is None or value != value else float(value) for value in values]
    last = len(levels) - 1
    kept = [
        index
        for index, level in enumerate(levels)
        if index in (0, last) or level != levels[index - 1] or level != levels[index + 1]
    ]
    return Series(name, [times[index] for index in kept], [levels[index] for index in kept])


def lanes_of(twin: Twin) -> list[Lane]:
    """The lanes of a twin that recorded its trace, logic signals first."""
    trace = twin.trace
    logic, families = [], dict[tuple[str, str], list[tuple[Signal, Series]]]()
    for signal in signals_of(twin).values():
        if signal.kind == "state":
            continue
        series = corners(signal.name, trace.times, trace.column(signal.name))
        is_clock = _own_name(signal) in ("frequency", "duty")
        if set(series.values) <= ({None, 0.0} if is_clock else {None}):
            continue
        if signal.kind == "logic":
            shown = series.moves or _own_name(signal) in _ALWAYS_SHOWN
            logic.append(Lane(signal.name, "", (series,), is_logic=True, shown=shown))
        else:
            families.setdefault((_family(signal), signal.unit), []).append((signal, series))
    order = {label: number for number, (label, _, _) in enumerate(_FAMILIES)}
    always = {label for label, _, shown in _FAMILIES if shown}
    analog = [
        Lane(
            label,
            unit,
            tuple(series for _, series in members),
            shown=label in always or any(_is_driven(*member) for member in members),
        )
        for (label, unit), members in families.items()
    ]
    return logic + sorted(analog, key=lambda lane: order.get(lane.label, len(order)))


def _own_name(signal: Signal) -> str:
    return signal.name.rpartition(".")[2]


def _family(signal: Signal) -> str:
    name = _own_name(signal)
    return next((label for label, names, _ in _FAMILIES if re.fullmatch(names, name)), signal.name)


def _is_driven(signal: Signal, series: Series) -> bool:
    if _own_name(signal) == "TJ":
        # The die always warms a little; only a large swing is part of the story.
        low, high = series.extent
        return high - low > 40
    return signal.is_input and (series.moves or _own_name(signal) in ("frequency", "duty"))
