"""A trace as a picture: logic lanes, analog panels and state bands on one time axis."""

from __future__ import annotations

import re
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twin.draw.canvas.colours import COLOURS
from twin.draw.plots.lanes import Lane, lanes_of
from twin.errors import InputError, Location
from twin.files import PathLike, atomic_write
from twin.names import channel_list
from twin.series import Series
from twin.sim.scenarios import Clear, Inject, Result
from twin.sim.signals import Signal, signals_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

from twin.sim.trace import Trace

_FAULT, _FAULT_FILL, _INK = "#B3261E", "#F6C9C4", "#333333"
_BAND_FILLS = ("#EEF2F6", "#DCE7F2", "#DDEEE3", "#F4EEDA")
_WIDTH = 11.0  # inches
_LEFT, _RIGHT = 0.13, 0.89  # the edges of the axes, as fractions of the width
_PIXELS = 2000


def plot_format(path: PathLike) -> str:
    """The picture format that a file name asks for."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in ("png", "svg", "pdf"):
        raise InputError(
            "cannot tell the plot's format", Location(str(path)), "end it in .png, .svg or .pdf"
        )
    return suffix


def plot_trace(trace: Trace, path: PathLike, **details: Any) -> None:
    """Save a trace's picture. `details` are those of `trace_figure`."""
    save_figure(trace_figure(trace, **details), path)


def details_of(result: Result) -> dict[str, Any]:
    """The title, marks, fault states and signals for the picture of a scenario's run."""
    marks = [
        (step.at_ns, f"{step.verb} {step.fault}")
        for step in result.scenario.steps
        if isinstance(step, Inject | Clear) and step.at_ns <= result.scenario.end_ns
    ]
    marks += [(failure.seen_ns, f"failed: {failure.key}") for failure in result.failures]
    faults = {
        (region.name, leaf.name)
        for runner in result.twin.runners.values()
        for region in runner.chart.regions.values()
        for leaf in region.leaves
        if region.is_fault(leaf.name)
    }
    title = f"{result.scenario.name} ({result.twin.board.name})"
    signals = signals_of(result.twin)
    return {"title": title, "marks": marks, "fault_states": faults, "signals": signals}


def save_figure(figure: Figure, path: PathLike) -> None:
    """Write a PNG, SVG or PDF. The same figure always gives the same bytes."""
    import matplotlib

    picture_format = plot_format(path)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(picture_format)
    fixed_ids = matplotlib.rc_context({"svg.hashsalt": "twin"})
    with atomic_write(path, binary=True) as file, fixed_ids, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(file, format=picture_format, dpi=130, metadata=undated)


def trace_figure(
    trace: Trace,
    title: str = "",
    marks: Sequence[tuple[int, str]] = (),
    fault_states: Collection[tuple[str, str]] = (),
    signals: Mapping[str, Signal] | None = None,
) -> Figure:
    """`marks` are (ns, label) lines, and `fault_states` the (region, state) pairs drawn red.

    Without `signals`, only the analog signals that the built-in chips have are drawn.
    """
    from matplotlib.figure import Figure

    end_ns = max(trace.times[-1], 1)
    scale, unit = next(
        (s, u) for s, u in ((1e9, "s"), (1e6, "ms"), (1e3, "µs"), (1, "ns")) if end_ns >= s
    )
    lanes = lanes_of(trace, signals)
    logic = [lane for lane in lanes if lane.is_logic and (lane.shown or _toggles(lane))]
    panels = [lane for lane in lanes if not lane.is_logic and _needs_panel(lane)]
    states = _merge_channels(trace.series(n) for n in trace.columns if n.startswith("state."))
    states = [series for series in states if len(set(series.values)) > 1]
    heights = [0.26 * max(len(logic), 1), *[1.15] * len(panels), 0.24 * max(len(states), 1)]
    height = sum(heights) + 0.14 * len(heights) + 1.2
    figure = Figure(figsize=(_WIDTH, height))
    axes = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    figure.subplots_adjust(_LEFT, 0.5 / height, _RIGHT, 1 - 0.8 / height, hspace=0.14)
    figure.text(_LEFT, 1 - 0.27 / height, title[:130], size=11, weight="bold", parse_math=False)
    _draw_logic(axes[0], logic, scale)
    for ax, lane in zip(axes[1:-1], panels, strict=True):
        _draw_analog(ax, lane, scale)
    _draw_states(axes[-1], [time / scale for time in trace.times], states, fault_states)
    axes[-1].set_xlim(0, end_ns / scale)
    axes[-1].set_xlabel(f"time, {unit}", size=9)
    for ax in axes:
        ax.tick_params(labelsize=8, length=2)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines["left"].set_position(("outward", 3))  # or it hides an inrush at time 0
        ax.grid(axis="x", color="#E4E4E4", linewidth=0.6)
        ax.set_axisbelow(True)
    _draw_marks(list(axes), [(ns / scale, label) for ns, label in marks], end_ns / scale)
    return figure


def _toggles(lane: Lane) -> bool:
    """Whether a logic signal changes at all, even at time 0."""
    return len(set(lane.series[0].values)) > 1


def _needs_panel(lane: Lane) -> bool:
    """Besides the default lanes: input current, and any whose nonzero levels differ by 25 %."""
    levels = ([value for value in series.values if value] for series in lane.series)
    varies = any(each and max(each) - min(each) > 0.25 * abs(max(each)) for each in levels)
    return lane.shown or lane.label == "input current" or varies


def _merge_channels(signals: Iterable[Series]) -> list[Series]:
    """Identical channels would hide one another, so they share a line and a name."""
    groups: dict[tuple[object, ...], tuple[Series, list[int]]] = {}
    for series in signals:
        numbered = re.fullmatch(r"(.*[A-Za-z])([0-9]+)", series.name)
        stem, channels = (numbered[1], [int(numbered[2])]) if numbered else (series.name, [])
        key = (stem, *series.times, *series.values)
        groups.setdefault(key, (replace(series, name=stem), []))[1].extend(channels)
    return [replace(each, name=each.name + channel_list(found)) for each, found in groups.values()]


def _points(series: Series, scale: float, offset: float = 0, gain: float = 1) -> list[list[float]]:
    values = [float("nan") if each is None else offset + gain * each for each in series.values]
    return [[time / scale for time in series.times], values]


def _draw_logic(ax: Axes, lanes: list[Lane], scale: float) -> None:
    for row, lane in enumerate(lanes):
        colour = _FAULT if lane.label == "FAULT" else _INK
        ax.axhspan(-row - 0.3, -row + 0.3, color="#F4F4F4", linewidth=0, zorder=0)
        ax.plot(*_points(lane.series[0], scale, -row - 0.3, 0.6), color=colour, linewidth=1.1)
    _label_rows(ax, [lane.label for lane in lanes])


def _draw_analog(ax: Axes, lane: Lane, scale: float) -> None:
    from matplotlib.ticker import EngFormatter

    shown, unit = _merge_channels(lane.series), lane.unit
    for index, series in enumerate(shown):
        # Lines often lie on one another, so each is drawn thinner than the one before.
        width = 1.0 + (len(shown) - 1 - index) * min(0.45, 1.6 / len(shown))
        colour = COLOURS[index % len(COLOURS)]
        ax.plot(*_points(series, scale), color=colour, linewidth=width, label=series.name)
    ax.set_ylabel(lane.label.replace(", ", " and\n"), size=8, rotation=0, ha="right", va="center")
    ax.yaxis.set_label_coords(-0.075, 0.5)
    ax.yaxis.set_major_formatter(
        EngFormatter(unit) if unit not in ("", "°C") else f"{{x:g}} {unit}"
    )
    ax.locator_params(axis="y", nbins=4)
    ax.grid(axis="y", color="#EEEEEE", linewidth=0.6)
    size = 7.5 if len(shown) < 7 else 6
    ax.legend(
        loc="center left", bbox_to_anchor=(1, 0.5), fontsize=size, frameon=False, labelspacing=0.2
    )


def _draw_states(
    ax: Axes, times: list[float], states: list[Series], faults: Collection[tuple[str, str]]
) -> None:
    span = times[-1] or 1
    for row, series in enumerate(states):
        region, values = series.name.rpartition(".")[2], series.values
        spans = _spans(times, values, span / _PIXELS)
        fills = []
        order = list(dict.fromkeys(values))
        for start, length, state in spans:
            is_fault = (region, state) in faults or (region.rstrip("0123456789,–"), state) in faults
            fills.append(
                _FAULT_FILL if is_fault else _BAND_FILLS[order.index(state) % len(_BAND_FILLS)]
            )
            if length / span * _WIDTH * (_RIGHT - _LEFT) > 0.058 * len(state) + 0.04:
                colour = _FAULT if is_fault else _INK
                ax.text(
                    start + length / 2, -row, state, size=7, ha="center", va="center", color=colour
                )
        edge = 0.4 if len(spans) < 200 else 0
        bars = [each[:2] for each in spans]
        ax.broken_barh(
            bars, (-row - 0.4, 0.8), facecolors=fills, edgecolor="#9AA7B4", linewidth=edge
        )
    _label_rows(ax, [series.name.removeprefix("state.") for series in states])


def _spans(
    times: list[float], values: list[str], min_length: float
) -> list[tuple[float, float, str]]:
    """(start, length, state). A state too brief to see is widened over those that follow it."""
    starts = [
        (next(group)[0], state)
        for state, group in groupby(zip(times, values, strict=True), key=lambda pair: pair[1])
    ]
    spans, drawn_to = [], times[0]
    for (start, state), end in zip(starts, [*(t for t, _ in starts[1:]), times[-1]], strict=True):
        if end > max(start, drawn_to):
            left, drawn_to = drawn_to, max(end, drawn_to + min_length)
            spans.append((left, drawn_to - left, state))
    return spans


def _label_rows(ax: Axes, names: list[str]) -> None:
    ax.set_yticks([-row for row in range(len(names))], names)
    ax.set_ylim(0.5 - max(len(names), 1), 0.5)


def _draw_marks(axes: list[Axes], marks: list[tuple[float, str]], end: float) -> None:
    """A line through every panel, labelled above them where there is room."""
    free_from = [-end, -end, -end]
    for time, label in sorted(set(marks))[:200]:
        colour = _FAULT if label.startswith("failed") else "#666666"
        for ax in axes:
            ax.axvline(time, color=colour, linewidth=0.7, linestyle=(0, (3, 3)), zorder=1.5)
        width = end * 0.062 * (len(label) + 2) / (_WIDTH * (_RIGHT - _LEFT))
        start = min(time, end * 1.1 - width)
        row = next((row for row, free in enumerate(free_from) if free <= start), None)
        if row is not None:
            free_from[row] = start + width
            axes[0].annotate(
                label,
                (start, 1),
                (0, 3 + 9 * row),
                ("data", "axes fraction"),
                "offset points",
                size=7.5,
                color=colour,
                parse_math=False,
            )
