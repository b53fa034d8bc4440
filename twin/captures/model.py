"""A capture: named channels over time, whatever file they came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from twin.errors import InputError, Location, quoted
from twin.names import fold, match, suggest

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Progress = Callable[[float], None]

FLOATING = np.inf
"""A digital channel's `z`. On an analog channel an infinity is a sample off the screen."""


@dataclass(frozen=True)
class ReadOptions:
    """What a file may leave open.

    `time_column` is a name or a number, `time_unit` and `sample_period` are in seconds, and `run`
    chooses one of several runs, counted from 1. `encoding` names the text's code page.
    """

    time_column: str | None = None
    time_unit: float | None = None
    sample_period: float | None = None
    run: int | None = None
    encoding: str | None = None


@dataclass(frozen=True, eq=False)
class Channel:
    """One signal, in seconds and base units. NaN is a sample with no known value.

    A digital channel lists its first value and its changes only. A `held` channel keeps each
    value until the next; any other moves in a straight line.
    """

    name: str
    kind: Literal["digital", "analog"]
    times: Floats
    values: Floats
    unit: str = ""
    held: bool = False

    @classmethod
    def digital(cls, name: str, times: Floats, values: Floats) -> "Channel":
        """A digital channel from samples that may repeat."""
        keep = np.ones(len(values), dtype=bool)
        unknown = np.isnan(values)
        keep[1:] = (values[1:] != values[:-1]) & ~(unknown[1:] & unknown[:-1])
        return cls(name, "digital", times[keep], values[keep], held=True)

    @property
    def rises(self) -> int | None:
        """How often a digital channel goes from 0 to 1."""
        if self.kind != "digital":
            return None
        return int(np.count_nonzero((self.values[:-1] == 0) & (self.values[1:] == 1)))

    @property
    def extremes(self) -> tuple[float, float] | tuple[None, None]:
        """The lowest and the highest known value."""
        known = np.isfinite(self.values)
        if not known.any():
            return None, None
        lowest = self.values.min(where=known, initial=np.inf)
        return float(lowest), float(self.values.max(where=known, initial=-np.inf))

    def summary(self) -> dict[str, Any]:
        """The channel as `twin inspect --json` shows it."""
        lowest, highest = self.extremes
        facts = {"rises": self.rises, "min": lowest, "max": highest, "unit": self.unit}
        return {"name": self.name, "kind": self.kind, **facts}


@dataclass(frozen=True)
class Capture:
    """A file's channels. Times are in seconds; an edge may show up to `sample_period` late."""

    file: str
    format: str
    start: float
    end: float
    sample_period: float
    channels: tuple[Channel, ...]
    notes: tuple[str, ...] = ()
    period_is_guess: bool = False

    @property
    def duration_ns(self) -> int:
        """The time from the first sample to the last."""
        return round((self.end - self.start) * 1e9)

    def named(self, name: str) -> list[Channel]:
        """The channels that `name` may mean: by whole name, else by the end of a scoped one."""
        by_name = {channel.name: channel for channel in self.channels}
        if whole := match(name, by_name):
            return [by_name[whole]]
        wanted = fold(name)
        found = [each for each in self.channels if wanted in _short_names(each.name)]
        # A net has a name in every scope that it enters, and all of them share one array.
        return list({id(each.values): each for each in reversed(found)}.values())[::-1]

    def channel(self, name: str) -> Channel:
        """The one channel that `name` means. `bus[3]` is a bit of a vector."""
        found = self.named(name)
        if not found and (bit := re.fullmatch(r"(.+)\[([0-9]{1,2})\]", name)):
            bus = self.channel(bit[1])
            with np.errstate(invalid="ignore"):
                return Channel.digital(name, bus.times, bus.values // 2.0 ** int(bit[2]) % 2)
        if len(found) == 1:
            return found[0]
        if found:
            choices = ", ".join(each.name for each in found[:8])
            message, hint = f"{quoted(name)} names several channels", f"choose from {choices}"
        else:
            names = [each.name for each in self.channels[:2000]]
            message, hint = f"there is no channel {quoted(name)}", suggest(name, names)
        raise InputError(message, Location(self.file), hint)


def _short_names(name: str) -> set[str]:
    """`tb.dut.EN` answers to `dut.EN` and `EN`; LTspice's `V(en)` to `en`; `q[7:0]` to `q`."""
    if node := re.fullmatch(r"[vV]\((.+)\)", name):
        return {fold(node[1])}
    if bus := re.fullmatch(r"(.+)\[[0-9]+:0\]", name):
        return {fold(bus[1])}
    parts = name.split(".")
    return {fold("".join(parts[index:])) for index in range(1, len(parts))}


def grid_period(times: Floats) -> float:
    """The sample period behind a list of changes: the grid that all of them lie on."""
    span = float(times[-1] - times[0])
    if not 0 < span < 1e9:
        return 0.0
    ticks = np.rint((times[:1_000_000] - times[0]) * 1e9).astype(np.int64)
    grid = float(np.gcd.reduce(ticks)) * 1e-9
    # A few edges at round times lie on a coarse grid by design, not by sampling.
    return grid if grid <= span / 200 and len(np.unique(ticks)) > 5 else min(grid, 1e-6)
