"""What a column's numbers stand for: a quantity, logic levels, a word of bits or ADC counts."""

import re

import numpy as np

from twin.captures.model import Channel, Floats
from twin.captures.tables.labels import COUNTS
from twin.captures.tables.layout import Column
from twin.captures.tables.settings import InstrumentSettings, Key, channel_number
from twin.errors import quoted
from twin.names import fold
from twin.units import format_quantity

_OVERRANGE = 9e37  # SCPI instruments write 9.9e37 for a sample that is off the screen
_GW_INSTEK_COUNTS_PER_DIVISION = 25
_MOST_DIVISIONS = 20
_MAY_BE_COUNTS = "holds only whole numbers, which may be ADC counts"
_BUS = re.compile(r"\[[0-9]+:[0-9]+\]")
_BIT_RANGE = re.compile(r"([A-Za-z]+)([0-9]{1,2}) ?- ?\1([0-9]{1,2})")


def channels_of(
    column: Column, values: Floats, times: Floats, settings: InstrumentSettings, notes: list[str]
) -> list[Channel]:
    """The channels in a column. Each assumption is added to `notes`."""
    label, name = column.label, column.name
    if column.radix == 2 and (bits := _named_bits(column, values, times)):
        return bits
    high = values == 1
    is_logic = not label.unit and np.all(high | (values == 0) | np.isnan(values))
    if is_logic and (column.is_integer or high.any()) and Key.VOLT_BASE not in settings:
        return [Channel.digital(name, times, values)]
    if column.radix != 10:
        if column.radix == 2:
            notes.append(f"{name} is a column of bits, read as a binary number; {name}[0] is bit 0")
        return [Channel(name, "analog", times, values, held=True)]

    values[values > _OVERRANGE] = np.inf
    values[values < -_OVERRANGE] = -np.inf
    unit, scale, offset, note = _conversion(column, values, settings)
    if scale != 1:
        values /= float(f"{1 / scale:.15g}")
    if offset:
        values += offset
    if note:
        notes.append(f"{name} {note}")
    return [Channel(name, "analog", times, values, unit)]


def _named_bits(column: Column, values: Floats, times: Floats) -> list[Channel]:
    """A heading such as `D0-D7` names the bits from left to right."""
    if not (ends := _BIT_RANGE.fullmatch(column.name)):
        return []
    left, right = int(ends[2]), int(ends[3])
    if abs(left - right) + 1 != column.digits:
        return []
    return [
        Channel.digital(f"{ends[1]}{number}", times, values // 2.0 ** abs(number - right) % 2)
        for number in range(min(left, right), max(left, right) + 1)
    ]


def _conversion(
    column: Column, values: Floats, settings: InstrumentSettings
) -> tuple[str, float, float, str]:
    """The unit, the factor and offset that lead to it, and what the user should know."""
    label = column.label
    may_be_counts = Key.PER_COUNT in column.settings and _are_whole(values) and values.any()
    unread = settings.unread_factor(channel_number(label.name))
    is_whole = column.is_integer and _are_whole(values)
    if is_whole or not label.unit:
        unread = unread or settings.unread_scale
    doubt = _MAY_BE_COUNTS if may_be_counts else ""
    if unread:
        doubt = f"is read as written: {unread} is not understood, and may scale it"
    if column.heading_has_unit and label.unit != COUNTS:
        return label.unit, label.scale, 0, doubt
    if bases := settings[Key.VOLT_BASE]:
        # Hantek's rows have no unit. Firmware that gives this setting in µV writes millivolts.
        in_millivolts = bool(re.match("[0-9]+[uμ]v", fold(bases[0].text)))
        note = f"has no unit and is taken as {'milli' * in_millivolts}volts, going by {bases[0]}"
        return "V", 1e-3 if in_millivolts else 1, 0, note
    if is_whole and (counted := _from_counts(column, values, settings)):
        return counted
    note = doubt
    if label.unread_unit:
        note = f"is in {quoted(label.unread_unit)}, which is not understood, and is read as written"
    elif is_whole and not (note or column.radix_is_stated) and _BUS.search(column.name):
        note = "is read as decimal, for the file does not say in what base it is written"
    return label.unit, label.scale, 0, note


def _are_whole(values: Floats) -> bool:
    finite = values[np.isfinite(values)]
    return bool(np.all(finite == np.rint(finite)))


def _from_counts(
    column: Column, values: Floats, settings: InstrumentSettings
) -> tuple[str, float, float, str] | None:
    """The conversion of whole numbers, if the heading or the settings show them to be counts."""
    label = column.label
    unit = label.unit if label.unit not in ("", COUNTS) else "V"

    def number(key: Key, unit: str) -> float | None:
        setting = column.settings.get(key)
        return setting.number(unit) if setting else 0.0

    size, division = number(Key.PER_COUNT, unit), number(Key.PER_DIVISION, unit)
    zero_count, zero_value = number(Key.ZERO_COUNT, ""), number(Key.ZERO_VALUE, unit)
    if not size and division and Key.DATA_MARK in settings:
        size = division / _GW_INSTEK_COUNTS_PER_DIVISION
    # Most makers give the origin in volts, but Rigol gives it in counts.
    origin = column.settings.get(Key.ZERO_VALUE)
    is_clear = not (zero_value and origin and origin.text.lstrip("+-").isdigit())
    if size and zero_count is not None and zero_value is not None and is_clear and label.scale == 1:
        note = f"is in ADC counts, taken as {format_quantity(size, unit)} each"
        return unit, size, zero_value - zero_count * size, note
    swing = np.abs(values).max(where=np.isfinite(values), initial=0) * label.scale
    is_off_screen = division and swing > _MOST_DIVISIONS * abs(division)
    if label.unit == COUNTS or Key.PER_COUNT in column.settings or is_off_screen:
        return COUNTS, 1, 0, "is left in ADC counts, for the file does not settle their size"
    if division and swing:
        return label.unit, label.scale, 0, _MAY_BE_COUNTS
    return None
