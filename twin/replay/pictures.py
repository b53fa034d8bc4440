"""A verdict as the series and marks that a plot or a report draws."""

from __future__ import annotations

from typing import Any

import numpy as np

from twin.captures.model import Floats
from twin.replay.verdict import Verdict
from twin.replay.witness import Witness
from twin.series import Series

_BUCKETS = 4000


class _Window:
    """A twin whose trace starts at the capture's first sample."""

    def __init__(self, witness: Witness) -> None:
        self._twin, self.trace, self.now_ns = witness.twin, witness.trace, witness.end_ns

    def __getattr__(self, name: str) -> Any:
        return getattr(self._twin, name)


def overlay(verdict: Verdict) -> dict[str, Any]:
    """The fields of a `PlotData`, but for its title."""
    overlays, bands = {}, {}
    for signal, band in verdict.envelope.bands.items():
        points = band.observed.points
        if band.observed.as_logic:
            shown = points.values * band.high.max(initial=0)
        else:
            shown = np.where(np.isfinite(points.values), points.values, np.nan)
        times, values = _thinned(points.times, shown)
        overlays[signal] = Series(times, values)
        times, low, high = _thinned(band.times, band.low, band.high)
        bands[signal] = Series(times, low), Series(times, high)
    about = f"Before the capture, {verdict.history}."
    if verdict.capture.start:
        about += f" Times count from the first sample, at {verdict.when(0)}."
    failures = [(False, max(time, 0), text) for time, text in verdict.failures()]
    return {
        "twin": _Window(verdict.witness),
        "about": about,
        "verdicts": failures or [(True, verdict.witness.end_ns, "the capture conforms")],
        "warnings": verdict.warnings,
        "timeline": [("state", line.strip("\n")) for _, line in verdict.lines()],
        "overlays": overlays,
        "bands": bands,
    }


def _thinned(times: Floats, *series: Floats) -> tuple[list[Any], ...]:
    """Of many points, each stretch's ends and extremes, so that no pulse is lost."""
    keep = np.arange(len(times))
    if len(times) > 4 * _BUCKETS:
        size = -(-len(times) // _BUCKETS)
        starts = np.arange(0, len(times), size)
        chosen = [starts, starts + size - 1]
        for values in series:
            padded = np.pad(np.nan_to_num(values), (0, -len(times) % size), "edge")
            rows = padded.reshape(-1, size)
            chosen += [starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)]
        keep = np.unique(np.minimum(np.concatenate(chosen), len(times) - 1))
    return np.rint(times[keep]).astype(np.int64).tolist(), *(each[keep].tolist() for each in series)
