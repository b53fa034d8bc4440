"""How a mutant's pins differ from the reference chart's, to explain why it survived."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twin.conformance.devices.device import Row
from twin.units import format_time

_MIN_SHARE = 0.02
_MIN_GAP = 1e-4


class PinDifference(NamedTuple):
    """`size` is the area between the two waveforms, as a share of full scale times nanoseconds."""

    size: float
    text: str


def largest_difference(
    signals: Sequence[str], reference: Sequence[Row], mutant: Sequence[Row]
) -> PinDifference | None:
    """The output that differs most, or None if none is ever off by 2 % of its range."""
    traces = [
        (np.array([ns for ns, _ in rows], float), np.array([row for _, row in rows], float))
        for rows in (reference, mutant)
    ]
    edges = np.union1d(traces[0][0], traces[1][0])
    edges = edges[edges <= min(times[-1] for times, _ in traces)]
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    differences = []
    for column, name in enumerate(signals if len(middles) else ()):
        expected, actual = (
            np.interp(middles, times, values[:, column]) for times, values in traces
        )
        scale = max(np.abs(expected).max(), np.abs(actual).max(), _MIN_GAP / _MIN_SHARE)
        gap = np.abs(actual - expected) / scale
        area = np.where(gap > _MIN_SHARE, gap * widths, 0)
        if area.any():
            worst, duration_ns = area.argmax(), float(f"{widths[area > 0].sum():.3g}")
            text = (
                f"{name} is {actual[worst]:.4g}, not {expected[worst]:.4g}, at "
                f"{format_time(int(middles[worst]))}, and differs for {format_time(int(duration_ns))}"
            )
            differences.append(PinDifference(float(area.sum()), text))
    return max(differences, default=None)
