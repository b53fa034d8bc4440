"""Turn a table's columns into channels, each with its time axis."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from twin.captures import bounds
from twin.captures.model import Capture, Channel, Floats, ReadOptions, grid_period
from twin.captures.runs import chosen_run, runs_of
from twin.captures.tables.body import RowReader
from twin.captures.tables.layout import HEAD_LINES, Column, FileLayout, find_layout
from twin.captures.tables.sections import Sections, has_rows
from twin.captures.tables.timebase import TimeBase
from twin.captures.tables.values import channels_of
from twin.errors import InputError, Location
from twin.units import format_quantity

_SHORTEST_STEP = 1e-14  # a tenth of the finest scope's
_LONGEST_SPAN = 30 * 86400
_LARGEST = {"V": 1e4, "A": 1e3}


def read_table(blocks: Iterator[str], file: str, options: ReadOptions) -> Capture:
    """Read a file's tables. Several are channels if their names differ, and else runs."""
    tables: list[Capture] = []
    notes: list[str] = []
    sections, samples = Sections(blocks), 0
    for lines_before, text in sections:
        head = next(text)
        if tables and not has_rows(head):
            notes.append(f"the text from line {lines_before + 1} on is ignored")
            break
        layout, body, data = _read_rows(head, text, file, lines_before, options)
        is_alone = not tables and not sections.has_more_rows
        base = TimeBase(layout, options if is_alone else replace(options, run=None))
        try:
            tables.append(_assemble(layout, base, body, data))
        except InputError as error:
            raise error.at(Location(file, lines_before + layout.first_line + 1)) from None
        samples += sum(map(len, data.values()))
        bounds.refuse_above(bounds.MAX_SAMPLES, samples, "samples")
    names = [channel.name for table in tables for channel in table.channels]
    if len(tables) > 1 and len(set(names)) < len(names):
        if options.run is None:
            raise InputError(f"the file holds {len(tables)} tables", hint="choose one with --run")
        tables = [chosen_run(tables, options.run)]
    return Capture(
        file,
        "table",
        min(table.start for table in tables),
        max(table.end for table in tables),
        max(table.sample_period for table in tables),
        tuple(channel for table in tables for channel in table.channels),
        (*(note for table in tables for note in table.notes), *notes),
        any(table.period_is_guess for table in tables),
    )


def _read_rows(
    head: str, blocks: Iterator[str], file: str, lines_before: int, options: ReadOptions
) -> tuple[FileLayout, RowReader, dict[Column, Floats]]:
    """Read a table whose layout is found from its first lines."""
    lines = head.split("\n", HEAD_LINES)
    layout = find_layout(lines[:HEAD_LINES])
    try:
        TimeBase(layout, options)  # so that a table with no time is refused before it is read
        body = RowReader(layout, file, lines_before)
        arrays = body.read(chain(["\n".join(lines[layout.first_line :])], blocks))
    except InputError as error:
        raise error.at(Location(file, lines_before + layout.first_line + 1)) from None
    return layout, body, dict(zip(layout.columns, arrays, strict=True))


def _assemble(
    layout: FileLayout, base: TimeBase, body: RowReader, data: dict[Column, Floats]
) -> Capture:
    axes = [column for column in base.columns if not base.is_signal(column, data[column])]
    groups: dict[Column | None, list[Column]] = {}
    for column in layout.columns:
        if column not in axes and not _is_row_number(column, layout):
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
            base.refuse_swapped(axis, data)
            rows = _rows_in_use(data[axis], [data[each] for each in columns], base.options, body)
            times = base.seconds(axis, data[axis][rows])
            values = [data[column][rows] for column in columns]
        if len(times) < 2 or not times[-1] > times[0]:
            raise InputError("time does not advance in this table")
        if not all(column.is_integer for column in columns) and _is_rounded(times):
            notes.append("the times have too few digits, so the samples are spaced evenly")
            times = np.linspace(times[0], times[-1], len(times))
        notes += _doubts_about_times(times, layout, base.options)
        made = [
            channel
            for column, numbers in zip(columns, values, strict=True)
            for channel in channels_of(column, numbers, times, layout.settings, notes)
            # Bits may have columns of their own as well.
            if channel.name == column.name or all(channel.name != each.name for each in columns)
        ]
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


def _is_row_number(column: Column, layout: FileLayout) -> bool:
    first = layout.columns[0]
    return column.label.is_index and first.label.is_index and (column is first or column.step == 1)


def _doubts_about_times(times: Floats, layout: FileLayout, options: ReadOptions) -> list[str]:
    """What is odd in a time base that the user did not give. One that cannot be is refused."""
    if options.time_unit or options.sample_period:
        return []
    span = float(times[-1] - times[0])
    step, interval = span / (len(times) - 1), layout.settings.interval
    hint = "--time-unit or --sample-rate sets the time base"
    if step < _SHORTEST_STEP:
        message = f"the rows would be {step:.3g} s apart, which no instrument resolves"
        raise InputError(message, hint=hint)
    if span > _LONGEST_SPAN:
        return [f"the capture would last {span / 86400:,.4g} days; {hint}"]
    # An export may skip samples, but cannot have more than were taken.
    if interval and step < interval / 2:
        found, stated = (format_quantity(each, "s") for each in (step, interval))
        return [f"the rows are {found} apart, but the settings say {stated}; {hint}"]
    return []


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
    runs = runs_of(times[:count])
    if options.run is None and len(runs) > 1:
        hint = f"if the file holds {len(runs)} runs or segments, choose one with --run"
        raise InputError("time goes back in this row", body.locate(runs[1].start), hint)
    return chosen_run(runs, options.run)


def _is_rounded(times: Floats) -> bool:
    """Whether evenly spaced times were printed so short that many rows share each one."""
    if np.count_nonzero(times[2:] == times[:-2]) < len(times) / 10 or len(times) < 50:
        return False
    step = np.diff(times).max()
    if step > (times[-1] - times[0]) / 20:
        return False
    return bool(np.abs(times - np.linspace(times[0], times[-1], len(times))).max() <= step)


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
        if channel.unit in _LARGEST:
            peak = max(abs(each or 0) for each in channel.extremes)
            if peak > _LARGEST[channel.unit]:
                reached = format_quantity(peak, channel.unit)
                warnings.append(f"{channel.name} reaches {reached}: is its unit or scale wrong?")
    return warnings
