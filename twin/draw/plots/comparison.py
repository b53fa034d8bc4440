"""A capture plotted over the twin, with the band between the datasheet's min and max."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import EngFormatter

from twin.draw.plots.data import PlotData
from twin.draw.plots.waveforms import save_figure
from twin.files import PathLike
from twin.series import Series

_CAPTURED, _TYPICAL, _BAND, _FAILURE = "#222222", "#E69F00", "#BBD8EC", "#B3261E"
_MAX_PANELS = 14


def plot_comparison(run: PlotData, path: PathLike, inputs: Sequence[str], start: float = 0) -> None:
    """A panel for each changing input and each output. `start` is the time of 0 ns, in seconds."""
    trace, ports = run.twin.trace, run.twin.ports
    moving = [name for name in inputs if len(set(trace.column(name))) > 1]
    failures = run.failures
    failing = set(re.findall(r"[\w.]+", " ".join(text for _, text in failures)))
    names = [*moving, *sorted(run.overlays, key=lambda name: ports[name].kind != "logic")]
    kept = sorted(names, key=lambda n: (n not in moving, n not in failing, n[:4] == "VLED"))
    names = [name for name in names if name in kept[:_MAX_PANELS]] or list(inputs[:1])
    heights = [0.5 if ports[name].kind == "logic" else 1.0 for name in names]

    figure = Figure(figsize=(11, 1.6 + sum(heights)), layout="constrained")
    panels = figure.subplots(len(names), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for axes, name in zip(panels, names, strict=True):
        _draw_signal(axes, run, name, start)
        for time, _ in failures[:1]:
            axes.axvline(start + time / 1e9, color=_FAILURE, linewidth=1, linestyle="--")
    panels[-1].set_xlim(start, start + run.twin.now_ns / 1e9)
    panels[-1].xaxis.set_major_formatter(EngFormatter("s"))
    verdict = f"does not conform {failures[0][1][:130]}" if failures else "conforms"
    verdict = verdict.replace("does not conform inconclusive", "inconclusive", 1)
    figure.suptitle(run.title, fontweight="bold", parse_math=False)
    colour = _FAILURE if failures else _CAPTURED
    panels[0].set_title(verdict, color=colour, fontsize=10, parse_math=False)
    keys = [
        Line2D([], [], color=_CAPTURED, label="captured"),
        Line2D([], [], color=_TYPICAL, label="a typical part"),
        Patch(color=_BAND, label="parts between min and max"),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False)
    save_figure(figure, path)


def _draw_signal(axes: Axes, run: PlotData, name: str, start: float) -> None:
    def points(series: Series) -> np.ndarray:
        return np.array([start + np.array(series.times) / 1e9, series.values], dtype=float)

    port, typical = run.twin.ports[name], points(run.twin.trace.series(name))
    if name in run.overlays:
        low, high = run.bands[name]
        axes.fill_between(points(low)[0], low.values, high.values, color=_BAND, linewidth=0)
        axes.plot(*typical, color=_TYPICAL, linewidth=2.4)
        axes.plot(*points(run.overlays[name]), color=_CAPTURED, linewidth=0.8)
    else:
        axes.plot(*typical, color=_CAPTURED, linewidth=0.8)
    axes.set_ylabel(name, rotation=0, ha="right", va="center")
    axes.spines[["top", "right"]].set_visible(False)
    if port.kind == "logic":
        axes.set(ylim=(-0.2, 1.2), yticks=[0, 1])
    elif port.unit:
        axes.yaxis.set_major_formatter(EngFormatter(port.unit))
