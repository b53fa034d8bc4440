"""Which column of a table is time, and in what unit. A file that is ambiguous is refused."""

import re

import numpy as np

from twin.captures.model import Floats, ReadOptions
from twin.captures.tables.labels import read_unit
from twin.captures.tables.layout import Column, FileLayout
from twin.captures.tables.settings import X_UNITS
from twin.errors import InputError, quoted
from twin.names import fold, require

_AXIS_NAMES = ("", "x", "xaxis", "t")
_SCALES = (1, 1e-3, 1e-6, 1e-9, 1e-12)
_TIME_HINT = "if a column is time, name it with --time-column and --time-unit; if the rows are "
_TIME_HINT += "samples, give --sample-rate"


class TimeBase:
    """The time axis of a table. `columns` is empty if the row number is all there is."""

    def __init__(self, layout: FileLayout, options: ReadOptions) -> None:
        self.layout, self.options = layout, options
        self.interval = options.sample_period or layout.settings.interval
        self._stated = [read_unit(text) for text in layout.settings.texts(X_UNITS)[:1]]
        self.notes: list[str] = []
        if not options.time_column:
            self._refuse_other_axis()
        self.columns = self._named_columns()
        if not self.columns and not self.interval:
            raise self._no_time()

    def _refuse_other_axis(self) -> None:
        label = self.layout.columns[0].label
        units = [unit[0] for unit in self._stated if unit and unit[0] not in ("", "s", "index")]
        is_axis = fold(label.name) in (*_AXIS_NAMES[1:], "source") and label.unit != "s"
        if fold(label.name).startswith("freq") or label.unit == "Hz":
            units.append("Hz")
        elif is_axis and label.unit and not label.is_index:
            units.append(label.unit)
        if units and not any(column.label.is_named_time for column in self.layout.columns[1:]):
            message = f"the horizontal axis is in {units[0]}, so this is no waveform over time"
            raise InputError(message, hint="if a column is time, name it with --time-column")

    def _named_columns(self) -> list[Column]:
        columns = self.layout.columns
        if wanted := self.options.time_column:
            names = {column.label.name: column for column in columns if column.label.name}
            numbers = {str(column.position + 1): column for column in columns}
            choices = numbers | names
            return [choices[require(wanted, choices, "column")]]
        first = columns[0]
        named = [column for column in columns if column.label.is_named_time]
        if first.label.unit == "s" or first.first_stamp_ns is not None:
            return [first, *(c for c in columns[1:] if c in named or c.label == first.label)]
        if named:
            return named
        is_axis = fold(first.label.name) in _AXIS_NAMES and not first.label.unit
        if first.label.is_index or (is_axis and len(columns) > 1):
            return [first]
        return []

    def _no_time(self) -> InputError:
        name = self.layout.columns[0].label.name
        first = f"the first column, {quoted(name)}, is not a time" if name else "no column is named"
        return InputError(f"{first}, and the file states no sample rate", hint=_TIME_HINT)

    def counted(self, count: int) -> Floats:
        """The times of rows that have no time of their own."""
        return self._from_index(np.arange(count, dtype=np.float64))

    def is_signal(self, column: Column, values: Floats) -> bool:
        """Whether an unnamed first column proves to be a channel: it does not increase."""
        is_guess = not (column.label.name or column.label.unit or self.options.time_column)
        known = values[np.isfinite(values)]
        increases = len(known) > 1 and np.mean(np.diff(known) >= 0) > 0.9
        increases = increases and np.mean(np.diff(known) > 0) > 0.1
        return bool(is_guess and self.interval and not increases)

    def seconds(self, column: Column, values: Floats) -> Floats:
        """A time column's cells, which are all known, in seconds."""
        label = column.label
        if column.first_stamp_ns is not None:
            return values
        if self.options.time_unit:
            return _scaled(values, self.options.time_unit)
        if self.layout.from_sigrok and self.interval and column.is_integer:
            return self._from_sigrok(values, self.interval)
        if label.unit == "s":
            return _scaled(values, label.scale)
        step = float(values[-1] - values[0]) / max(len(values) - 1, 1)
        if label.is_index or (step == 1 and column.is_integer and not label.is_named_time):
            if not self.interval:
                message = "the rows are numbered, but the file states no sample rate"
                raise InputError(message, hint="give --sample-rate")
            return self._from_index(values)
        return _scaled(values, self._unstated_unit(column, step))

    def _unstated_unit(self, column: Column, step: float) -> float:
        for scale in _SCALES if self.interval else ():
            if self.interval and 0.8 < step * scale / self.interval < 1.25:
                return scale
        if self._stated == [("s", 1.0)]:
            return 1.0
        labels = [each.label for each in self.layout.columns if each is not column]
        is_own = any(name.startswith("state.") for name in self.layout.text_columns)
        is_spice = all(re.match(r"(V|I[a-z]?)\(", label.name, re.I) for label in labels)
        if column.label.is_named_time and (is_own or is_spice):
            return 1.0
        is_scope = all(re.match(r"ch(annel)? ?[0-9]", label.name, re.I) for label in labels)
        is_time = column.label.is_named_time or is_scope or self.options.time_column
        name = quoted(column.label.name or f"column {column.position + 1}")
        if not is_time:
            message = f"nothing says that {name} is time, or in what unit"
            raise InputError(message, hint="if it is, give --time-unit, such as --time-unit s")
        if column.is_integer or self._stated:
            hint = "give --time-unit, such as --time-unit us"
            raise InputError(f"the file does not settle the unit of {name}", hint=hint)
        self.notes.append(f"{name} has no unit and is taken as seconds; --time-unit changes that")
        return 1.0

    def _from_index(self, index: Floats) -> Floats:
        return self.layout.settings.start + _scaled(index, self.interval or 0)

    def _from_sigrok(self, values: Floats, interval: float) -> Floats:
        """Older sigrok adds up a period cut to whole units, so its clock runs slow."""
        unit = next((scale for scale in _SCALES if interval / scale >= 1 - 1e-9), _SCALES[-1])
        step = int(interval / unit + 1e-6)
        if step and not np.any(values % step):
            return _scaled(values / step, interval)
        return _scaled(values, unit)


def _scaled(values: Floats, factor: float) -> Floats:
    """Dividing by 1000 gives the float nearest to the decimal value; 0.001 times does not."""
    return values if factor == 1 else values / (1 / np.float64(factor))
