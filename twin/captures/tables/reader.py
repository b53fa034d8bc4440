"""Turn a table's columns into channels, each with its time axis."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from twin.captures.model import Capture, Channel, Floats, ReadOptions, grid_period
from twin.captures.tables.body import RowReader
from twin.captures.tables.layout import HEAD_LINES, Column, FileLayout, find_layout
from twin.captures.tables.timebase import TimeBase
from twin.errors import InputError, Location

_OVERRANGE = 9e37  # SCPI instruments write 9.9e37 for a sample that is off the screen


def read_table(blocks: Iterator[str], file: str, options: ReadOptions) -> Capture:
    """Read a table whose layout is found from its first lines."""
    head = next(blocks)
    lines = head.split("\n", HEAD_LINES)
    layout = find_layout(lines[:HEAD_LINES])
    try:
        base = TimeBase(layout, options)
        body = RowReader(layout, file)
        arrays = body.read(chain(["\n".join(lines[layout.first_line :])], blocks))
        return _assemble(layout, base, body, dict(zip(layout.columns, arrays, strict=True)))
    except InputError as error:
        raise error.at(Location(file, layout.first_line + 1)) from None


def _assemble(
    layout: FileLayout, base: TimeBase, body: RowReader, data: dict[Column, Floats]
) -> Capture:
    axes = [column for column in base.columns if not base.is_signal(column, data[column])]
    groups: dict[Column | None, list[Column]] = {}
    for column in layout.columns:
        if column not in axes and not (column.label.is_index and column is layout.columns[0]):
            before = [axis for axis in axes if axis.position < column.position]
            groups.setdefault(before[-1] if before else next(iter(axes), None), []).append(column)

    channels: list[Channel] = []
    spans: list[tuple[float, float, float]] = []
    notes, is_guess = body.notes, False
    for axis, columns in groups.items():
        if axis is None:
            times = base.counted(len(data[columns[0]]))
            values = [data[column] for column in columns]
        else:
            rows = _rows_in_use(data[axis], [data[each] for each in columns], base.options, body)
            times = base.seconds(axis, data[axis][rows])
            values = [data[column][rows] for column in columns]
        if len(times) < 2 or not times[-1] > times[0]:
            raise InputError("time does not advance in this table")
        if not all(column.is_integer for column in columns) and _is_rounded(times):
            notes.append("the times have too few digits, so the samples are spaced evenly")
            times = np.linspace(times[0], times[-1], len(times))
        made = [_channel(*each, times) for each in zip(columns, values, strict=True)]
        period = _sample_period(times, made, layout, axis is None)
        is_guess = is_guess or not period
        spans.append((float(times[0]), float(times[-1]), period or grid_period(times)))
        channels += made

    if not any(np.isfinite(channel.values).any() for channel in channels):
        raise InputError("the table has no column of values over time, so it is no waveform")
    notes += base.notes + _warnings(layout, channels)
    starts, ends, periods = zip(*spans, strict=True)
    timing = (min(starts), max(ends), max(periods))
    return Capture(body.file, "table", *timing, tuple(channels), tuple(notes), is_guess)


def _rows_in_use(
    times: Floats, values: list[Floats], options: ReadOptions, body: RowReader
) -> slice:
    """The rows of one time column: up to where it ends, and of one run if it has several."""
    known = np.isfinite(times)
    count = len(times) - int(np.argmax(known[::-1])) if known.any() else 0
    for column in values:
        if np.isfinite(column[count:]).any():
            count += 1 + int(np.argmax(np.isfinite(column[count:])))
    if not count or not known[:count].all():
        raise InputError("this row has no time", body.locate(int(np.argmin(known))))
    restarts = np.flatnonzero(times[1:count] < times[: count - 1]) + 1
    runs = len(restarts) + 1
    if options.run is None and runs > 1:
        hint = f"if the file holds {runs} runs or segments, choose one with --run"
        raise InputError("time goes back in this row", body.locate(int(restarts[0])), hint)
    run = options.run or 1
    if run > runs:
        raise InputError(f"there is no run {run}: the file holds {runs}")
    return slice(
        int(restarts[run - 2]) if run > 1 else 0, restarts[run - 1] if run < runs else count
    )


def _is_rounded(times: Floats) -> bool:
    """Whether evenly spaced times were printed so short that many rows share each one."""
    if np.count_nonzero(times[2:] == times[:-2]) < len(times) / 10 or len(times) < 50:
        return False
    step = np.diff(times).max()
    if step > (times[-1] - times[0]) / 20:
        return False
    return bool(np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= step)


def _channel(column: Column, values: Floats, times: Floats) -> Channel:
    label = column.label
    name = label.name or f"column {column.position + 1}"
    if not label.unit:
        high = values == 1
        is_binary = np.all(high | (values == 0) | np.isnan(values))
        if is_binary and (column.is_integer or high.any()):
            return Channel.digital(name, times, values)
    if label.scale != 1:
        values /= float(f"{1 / label.scale:.15g}")
    values[values > _OVERRANGE] = np.inf
    values[values < -_OVERRANGE] = -np.inf
    return Channel(name, "analog", times, values, label.unit)


def _sample_period(
    times: Floats, channels: list[Channel], layout: FileLayout, counted: bool
) -> float:
    """The period that the table shows or states, or else 0."""
    steps = np.diff(times[:100_000])
    step = float(times[-1] - times[0]) / (len(times) - 1)
    is_even = steps.min() > 0.4 * step and steps.max() < 1.6 * step
    # A list of changes can be evenly spaced too, but has no row in which nothing changes.
    has_idle_rows = sum(len(channel.times) for channel in channels) < len(times) - 1
    is_sampled = has_idle_rows or any(channel.kind == "analog" for channel in channels)
    if counted or (is_even and is_sampled):
        return step
    return layout.settings.interval or 0.0


def _warnings(layout: FileLayout, channels: list[Channel]) -> list[str]:
    warnings = []
    if skipped := [name for name in layout.text_columns if not name.startswith("state.")]:
        warnings.append(f"columns of text are left out: {', '.join(skipped[:8])}")
    for channel in channels:
        if count := np.count_nonzero(np.isinf(channel.values)):
            warnings.append(f"{channel.name} is off the instrument's range in {count} samples")
    return warnings
