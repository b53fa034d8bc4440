"""Which column of a table is time, and in what unit. A file that is ambiguous is refused."""

import re
from collections.abc import Mapping

import numpy as np

from twin.captures.model import Floats, ReadOptions
from twin.captures.tables.labels import read_unit
from twin.captures.tables.layout import Column, FileLayout
from twin.captures.tables.settings import Key
from twin.errors import InputError, quoted
from twin.names import fold, require
from twin.units import format_quantity

_AXIS_NAMES = ("", "x", "xaxis", "xvalue", "t")
_AXIS_DIMENSIONS = {"time": "s", "frequency": "Hz"}
_SCALES = (1, 1e-3, 1e-6, 1e-9, 1e-12)
_TIME_HINT = "if a column is time, name it with --time-column and --time-unit; if the rows are "
_TIME_HINT += "samples, give --sample-rate"


class TimeBase:
    """The time axis of a table. `columns` is empty if the row number is all there is."""

    def __init__(self, layout: FileLayout, options: ReadOptions) -> None:
        self.layout, self.options = layout, options
        self.interval = options.sample_period or layout.settings.interval
        texts = [each.text for each in layout.settings[Key.X_UNIT][:1]]
        self._stated = [read_unit(_AXIS_DIMENSIONS.get(fold(text), text)) for text in texts]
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
        if (fold(label.name).startswith("freq") and label.unit != "s") or label.unit == "Hz":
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
        is_axis = fold(first.label.name) in _AXIS_NAMES and not first.label.unit
        is_time = first.label.unit == "s" or first.first_stamp_ns is not None
        if is_time or (first.label.mentions_time and first.step > 0 and not first.label.unit):
            return [first, *(c for c in columns[1:] if c in named or self._is_like_first(c))]
        if named:
            return named
        if first.label.is_index:
            return [first]
        # Whatever its name, a column that steps by the stated interval is time.
        ticks = (
            self.interval and not first.is_integer and abs(first.step / self.interval - 1) < 0.01
        )
        if len(columns) > 1 and (is_axis or (ticks and not first.label.unit)):
            return [first, *filter(self._is_like_first, columns[1:])]
        return []

    def _is_like_first(self, column: Column) -> bool:
        """Whether a column is another channel's time, as the first is."""
        first, label = self.layout.columns[0].label, column.label
        if label == first and label.name:
            return True
        if not label.name and not label.unit:
            after = (each for each in self.layout.columns if each.position == column.position + 1)
            is_before_named = any(Key.SOURCE in each.settings for each in after)
            return column.repeats_first or (is_before_named and column.step > 0)
        is_alike = label.mentions_time or fold(label.name).rstrip("0123456789") in _AXIS_NAMES
        return is_alike and label.unit == first.unit and column.step > 0

    def _no_time(self) -> InputError:
        name = self.layout.columns[0].label.name
        first = f"the first column, {quoted(name)}, is not a time" if name else "no column is named"
        return InputError(f"{first}, and {self.layout.settings.why_no_interval()}", hint=_TIME_HINT)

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

    def refuse_swapped(self, axis: Column, data: Mapping[Column, Floats]) -> None:
        """An unnamed column is not time just for being first, if another is more like a clock."""
        if axis.label.name or axis.label.unit or axis.first_stamp_ns or self.options.time_column:
            return
        for other, values in data.items():
            is_rival = not (other.label.unit or other.is_integer or other in self.columns)
            if is_rival and _ticks(values) and not _ticks(data[axis]):
                message = f"{other.name} rises in even steps and {axis.name} does not, so it is "
                hint = f"give --time-column {other.position + 1}, or {axis.position + 1}"
                raise InputError(message + "not clear which is time", hint=hint)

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
        if label.unread_unit and not label.is_index:
            message = (
                f"the unit of {quoted(column.name)}, {quoted(label.unread_unit)}, is not known"
            )
            raise InputError(message, hint="give --time-unit, or --encoding if the text is garbled")
        step = float(values[-1] - values[0]) / max(len(values) - 1, 1)
        if label.is_index or (step == 1 and column.is_integer and not label.mentions_time):
            if not self.interval:
                message = f"the rows are numbered, but {self.layout.settings.why_no_interval()}"
                raise InputError(message, hint="give --sample-rate")
            return self._from_index(values)
        return _scaled(values, self._unstated_unit(column, step))

    def _unstated_unit(self, column: Column, step: float) -> float:
        for scale in _SCALES if self.interval else ():
            if self.interval and 0.8 < step * scale / self.interval < 1.25:
                return scale
        # Hantek's times are seconds, whatever the unit of its `timebase`.
        is_hantek = Key.TIME_BASE in self.layout.settings and not column.label.name
        if self._stated == [("s", 1.0)] or (is_hantek and not column.is_integer):
            return 1.0
        labels = [each.label for each in self.layout.columns if each is not column]
        labels = [label for label in labels if not label.is_index] or labels
        is_own = any(name.startswith("state.") for name in self.layout.text_columns)
        is_spice = all(re.match(r"(V|I[a-z]?)\(", label.name, re.I) for label in labels)
        if column.label.is_named_time and (is_own or is_spice):
            return 1.0
        is_scope = all(re.match(r"ch(annel)? ?[0-9]", label.name, re.I) for label in labels)
        is_time = column.label.mentions_time or is_scope or self.options.time_column
        name = quoted(column.name)
        if not is_time:
            message = f"nothing says that {name} is time, or in what unit"
            raise InputError(message, hint="if it is, give --time-unit, such as --time-unit s")
        if column.is_integer or self._stated:
            hint = "give --time-unit, such as --time-unit us"
            raise InputError(f"the file does not settle the unit of {name}", hint=hint)
        self.notes.append(f"{name} has no unit and is taken as seconds; --time-unit changes that")
        return 1.0

    def _from_index(self, index: Floats) -> Floats:
        if not self.options.sample_period and (
            doubt := self.layout.settings.doubt_about_interval()
        ):
            period = format_quantity(self.interval or 0, "s")
            self.notes.append(f"the rows are taken as {period} apart, but {doubt}")
        return self.layout.settings.start + _scaled(index, self.interval or 0)

    def _from_sigrok(self, values: Floats, interval: float) -> Floats:
        """Older sigrok adds up a period cut to whole units, so its clock runs slow."""
        unit = next((scale for scale in _SCALES if interval / scale >= 1 - 1e-9), _SCALES[-1])
        step = int(interval / unit + 1e-6)
        if step and not np.any(values % step):
            return _scaled(values / step, interval)
        return _scaled(values, unit)


def _ticks(values: Floats) -> bool:
    """Whether they rise in even steps, give or take the rounding of their digits."""
    steps = np.diff(values[np.isfinite(values)])
    return len(steps) > 2 and bool(np.all(np.abs(steps - steps.mean()) < 0.3 * steps.mean()))


def _scaled(values: Floats, factor: float) -> Floats:
    """Dividing by 1000 gives the float nearest to the decimal value; 0.001 times does not."""
    return values if factor == 1 else values / (1 / np.float64(factor))
