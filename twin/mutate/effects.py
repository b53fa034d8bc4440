"""How a mutant's pins differ from the sound chart's, to tell why it survived."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twin.conformance.devices.device import Row
from twin.units import format_time

_SHARE = 0.02
_LEAST = 1e-4


class Effect(NamedTuple):
    """The output that differs the most, by the area between the two waveforms."""

    size: float
    text: str


def effect(signals: Sequence[str], sound: Sequence[Row], mutant: Sequence[Row]) -> Effect | None:
    """None if no output is ever 2 % of its range away, for any time at all."""
    traces = [
        (np.array([ns for ns, _ in rows], float), np.array([row for _, row in rows], float))
        for rows in (sound, mutant)
    ]
    edges = np.union1d(traces[0][0], traces[1][0])
    edges = edges[edges <= min(times[-1] for times, _ in traces)]
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    effects = []
    for column, name in enumerate(signals if len(middles) else ()):
        right, wrong = (np.interp(middles, times, values[:, column]) for times, values in traces)
        scale = max(np.abs(right).max(), np.abs(wrong).max(), _LEAST / _SHARE)
        gap = np.abs(wrong - right) / scale
        area = np.where(gap > _SHARE, gap * widths, 0)
        if area.any():
            worst, lasts = area.argmax(), float(f"{widths[area > 0].sum():.3g}")
            text = (
                f"{name} is {wrong[worst]:.4g}, not {right[worst]:.4g}, at "
                f"{format_time(int(middles[worst]))}, and differs for {format_time(int(lasts))}"
            )
            effects.append(Effect(float(area.sum()), text))
    return max(effects, default=None)
