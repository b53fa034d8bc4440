"""A verdict as the series and marks that a plot or a report draws."""

from typing import Any

import numpy as np

from twin.captures.model import Floats
from twin.replay.typical_run import TypicalRun
from twin.replay.verdict import Verdict
from twin.series import Series

_BUCKETS = 4000


class _TrimmedTwin:
    """A twin whose trace starts at the capture's first sample."""

    def __init__(self, run: TypicalRun) -> None:
        self._twin, self.trace, self.now_ns = run.twin, run.trace, run.end_ns

    def __getattr__(self, name: str) -> Any:
        return getattr(self._twin, name)


def overlay(verdict: Verdict) -> dict[str, Any]:
    """The fields of a `PlotData`, but for its title."""
    overlays, bands = {}, {}
    for signal, band in verdict.envelope.bands.items():
        series = band.captured.series
        if band.captured.logic_bounds:
            shown = series.values * band.high.max(initial=0)
        else:
            shown = np.where(np.isfinite(series.values), series.values, np.nan)
        (overlays[signal],) = _decimated(series.times, shown)
        bands[signal] = _decimated(band.times, band.low, band.high)
    about = f"Before the capture, {verdict.history}."
    if verdict.capture.start:
        about += f" Times count from the first sample, at {verdict.when(0)}."
    failures = [(False, max(time, 0), text) for time, text in verdict.failures()]
    if verdict.inconclusive:
        reason = verdict.missing[0].partition(". ")[0]
        failures.append((False, verdict.witness.end_ns, f"inconclusive: {reason}"))
    return {
        "twin": _TrimmedTwin(verdict.witness),
        "about": about,
        "verdicts": failures or [(True, verdict.witness.end_ns, "the capture conforms")],
        "warnings": verdict.warnings,
        "timeline": [("state", line.strip("\n")) for _, line in verdict.lines()],
        "overlays": overlays,
        "bands": bands,
    }


def _decimated(times: Floats, *columns: Floats) -> tuple[Series, ...]:
    """Of many points, each stretch's ends and extremes, so that no pulse is lost."""
    keep = np.arange(len(times))
    if len(times) > 4 * _BUCKETS:
        size = -(-len(times) // _BUCKETS)
        starts = np.arange(0, len(times), size)
        chosen = [starts, starts + size - 1]
        for values in columns:
            padded = np.pad(np.nan_to_num(values), (0, -len(times) % size), "edge")
            rows = padded.reshape(-1, size)
            chosen += [starts + rows.argmin(axis=1), starts + rows.argmax(axis=1)]
        keep = np.unique(np.minimum(np.concatenate(chosen), len(times) - 1))
    kept = np.rint(times[keep]).astype(np.int64).tolist()
    return tuple(Series(kept, each[keep].tolist()) for each in columns)
