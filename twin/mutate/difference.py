"""How a mutant's pins differ from the reference chart's, to explain why it survived."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twin.conformance.devices.device import Row
from twin.series import Series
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
    edges = np.union1d([ns for ns, _ in reference], [ns for ns, _ in mutant]).astype(float)
    edges = edges[edges <= min(reference[-1][0], mutant[-1][0])]
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    differences = []
    for column, name in enumerate(signals if len(middles) else ()):
        expected, actual = (_series(rows, column).resample(middles) for rows in (reference, mutant))
        scale = max(np.abs(expected).max(), np.abs(actual).max(), _MIN_GAP / _MIN_SHARE)
        gap = np.abs(actual - expected) / scale
        area = np.where(gap > _MIN_SHARE, gap * widths, 0)
        if area.any():
            worst, total_ns = area.argmax(), float(f"{widths[area > 0].sum():.3g}")
            text = (
                f"{name} is {actual[worst]:.4g}, not {expected[worst]:.4g}, at "
                f"{format_time(int(middles[worst]))}, and differs for {format_time(int(total_ns))}"
            )
            differences.append(PinDifference(float(area.sum()), text))
    return max(differences, default=None)


def _series(rows: Sequence[Row], column: int) -> Series:
    return Series([ns for ns, _ in rows], np.array([row[column] for _, row in rows], float))
