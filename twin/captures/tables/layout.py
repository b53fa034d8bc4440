"""Find the table in a text file from its structure: where the numbers are, and their headings."""

import re
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress, pairwise, zip_longest

from twin.captures import bounds
from twin.captures.tables.cells import Dialect, is_comment, timestamp_ns
from twin.captures.tables.headings import Headings, take_headings
from twin.captures.tables.labels import COUNTS, ColumnLabel, is_time_heading, read_label, read_unit
from twin.captures.tables.settings import InstrumentSettings, Key, Setting, channel_number, key_of
from twin.errors import InputError, quoted
from twin.names import fold

HEAD_LINES = 1000
_MOST_CHANNEL_SETTINGS = 17

_DECODED = {"analyzername", "decodedprotocolresult", "packetid", "parityerror", "framingerror"}
_DECODED |= {"starttime", "acknak"}
_SIGROK_CHANNELS = re.compile(r"Channels \([0-9]+/[0-9]+\): (.*)")
_INTEGER = re.compile("[-+]?[0-9]+")
_HEX_DIGITS = re.compile("[0-9a-f]+|[0-9A-F]+")
_HEX_LETTER = re.compile("[a-df]|^e|e$", re.I)  # an e between digits is an exponent
_CHANNEL_KEYS = [Key.SOURCE, Key.Y_UNIT, Key.PER_DIVISION, Key.PER_COUNT]
_CHANNEL_KEYS += [Key.ZERO_COUNT, Key.ZERO_VALUE]


@dataclass(frozen=True, eq=False)
class Column:
    """A column of numbers, as its first cells show it.

    `is_integer` is whether they are written as integers, `digits` the length of the first, and
    `step` their mean step if they only rise. `settings` are those that are about this column.
    """

    position: int
    label: ColumnLabel
    is_integer: bool
    first_stamp_ns: int | None
    radix: int
    radix_is_stated: bool
    digits: int
    step: float
    repeats_first: bool
    heading_has_unit: bool
    settings: dict[Key, Setting] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.label.name or f"column {self.position + 1}"


@dataclass(frozen=True)
class FileLayout:
    """Where a file's table is. `first_line` counts from 0."""

    dialect: Dialect
    first_line: int
    columns: list[Column]
    width: int
    text_columns: list[str]
    settings: InstrumentSettings
    from_sigrok: bool


def find_layout(lines: list[str]) -> FileLayout:
    """The layout, judged from a file's first lines."""
    dialect = Dialect.of(lines)
    settings, sigrok_names = _read_comments(lines, dialect)
    lines = [_uncomment_heading(line, dialect) for line in lines]
    numbered = [(n, dialect.split(line)) for n, line in enumerate(lines) if not is_comment(line)]
    numbered = [(n, cells) for n, cells in numbered if any(cells)]
    width = max((len(cells) for _, cells in numbered), default=0)
    bounds.refuse_above(bounds.MAX_COLUMNS, width, "columns")
    rows = [cells + [""] * (width - len(cells)) for _, cells in numbered]

    beside = _take_side_settings(rows, dialect)
    judge = cache(dialect.is_value)
    is_value = [list(map(judge, row)) for row in rows]
    if rows and not rows[0][0].endswith(":") and not key_of(rows[0][0]):
        _refuse_decoded(rows[0])
    start = _first_data_row(rows, is_value)
    if rows[start][: len(sigrok_names)] == sigrok_names != []:
        start += 1  # sigrok's channels are often named by bare digits
    above, body = rows[:start], rows[start:]
    positions, texts = _column_kinds(body, is_value[start:])
    if not positions:
        raise _no_table()

    headings = take_headings(above, positions, dialect)
    names, units = headings.names, headings.units
    for row in (*above, *beside):
        settings.add_row(row, is_aligned=row not in beside)
    positions, texts = _by_radix(positions, texts, headings, body)
    # Rigol puts settings to the right of the headings, with their values in the row of units.
    for position, (name, unit) in enumerate(zip_longest(names, units, fillvalue="")):
        if position > positions[-1]:
            settings.add_row([name, unit])
    if any(names):
        width = max(position for position, name in enumerate(names) if name) + 1
        positions = _under_headings(positions, names[:width], body)

    # A footer says nothing of how the numbers are written.
    body = [row for row, flags in zip(body, is_value[start:], strict=True) if any(flags)]
    columns = [_column(each, positions[0], headings, body, dialect) for each in positions]
    columns = _with_settings(columns, settings, sigrok_names)
    text_columns = [names[each] if names else f"column {each + 1}" for each in texts]
    text_columns = list(filter(None, text_columns))
    first_line, from_sigrok = numbered[start][0], bool(sigrok_names)
    return FileLayout(dialect, first_line, columns, width, text_columns, settings, from_sigrok)


def _column(
    position: int, first: int, headings: Headings, body: list[list[str]], dialect: Dialect
) -> Column:
    cells = [row[position] for row in body if row[position]]
    heading, unit = (row[position] if row else "" for row in (headings.names, headings.units))
    label = read_label(heading, unit)
    is_integer = all(map(_INTEGER.fullmatch, cells))
    if is_integer and label.unit == "A" and re.search(r"ADC\W*$", heading + unit):
        label = replace(label, unit=COUNTS)  # on a meter, with fractions, it is amperes DC
    stated = headings.radix(position)
    may_be_axis = position == first and (not label.name or label.mentions_time or label.is_index)
    is_bits = not (may_be_axis or label.unit) and _is_bits(label.name, cells)
    numbers = [number for cell in cells if (number := dialect.number(cell)) is not None]
    rises = len(numbers) > 1 and all(a <= b for a, b in pairwise(numbers))
    step = (numbers[-1] - numbers[0]) / (len(numbers) - 1) if rises else 0.0
    return Column(
        position,
        label,
        is_integer or stated is not None,
        first_stamp_ns=timestamp_ns(cells[0]) if cells else None,
        radix=stated or (2 if is_bits else 10),
        radix_is_stated=stated is not None,
        digits=len(cells[0]) if cells else 0,
        step=step,
        repeats_first=step > 0 and all(row[position] == row[first] for row in body[:-1]),
        heading_has_unit=bool(label.unit),
    )


def _is_bits(name: str, cells: list[str]) -> bool:
    """Whether the cells are words of one length in 0 and 1, that no one would write in decimal."""
    if len({len(cell) for cell in cells[:-1]}) != 1 or len(cells[0]) < 2:
        return False
    if not all(re.fullmatch("[01xXzZ]+", cell) for cell in cells):
        return False
    is_bus = re.search(r"\[[0-9]+:[0-9]+\]|[0-9] ?- ?[A-Za-z]+[0-9]", name)
    return bool(is_bus or len(cells[0]) >= 8 or any(cell[0] == "0" for cell in cells))


def _by_radix(
    positions: list[int], texts: list[int], headings: Headings, body: list[list[str]]
) -> tuple[list[int], list[int]]:
    """Hexadecimal is numbers where a heading gives the base, and text where none does."""
    if headings.radixes:
        stated = [each for each in texts if headings.radix(each) != 10]
        return sorted(positions + stated), [each for each in texts if each not in stated]
    hexadecimal = []
    for position in positions[1:]:
        cells = [row[position] for row in body if row[position]]
        if all(map(_HEX_DIGITS.fullmatch, cells)) and any(map(_HEX_LETTER.search, cells)):
            hexadecimal.append(position)
    return [each for each in positions if each not in hexadecimal], sorted(texts + hexadecimal)


def _read_comments(lines: list[str], dialect: Dialect) -> tuple[InstrumentSettings, list[str]]:
    settings, names = InstrumentSettings(), []
    for line in filter(is_comment, lines):
        text = line.strip("#%/,; \t")
        has_pairs = re.search("[:=]", text)
        cells = re.split(r"[,;\t](?=[^,;\t:=]+[:=])", text) if has_pairs else dialect.split(text)
        settings.add_row([cell.strip() for cell in cells])
        if channels := _SIGROK_CHANNELS.search(line):
            names = [name.strip() for name in channels[1].rstrip(",").split(", ")]
    return settings, names


def _uncomment_heading(line: str, dialect: Dialect) -> str:
    """numpy and Octave write the headings as a comment."""
    bare = line.lstrip("#% ")
    cells = dialect.split(bare) if line.startswith(("#", "%")) else []
    is_heading = len(cells) > 1 and is_time_heading(cells[0]) and not re.search("[:=]", cells[0])
    is_heading = is_heading and not key_of(cells[0])
    return bare if is_heading else line


def _no_table() -> InputError:
    hint = "a capture is a VCD, a sigrok session, or a table of times and values"
    return InputError("found no table of numbers over time", hint=hint)


def _refuse_decoded(headings: list[str]) -> None:
    for heading in headings[1:]:
        if fold(heading) in _DECODED:
            message = f"this is decoded protocol data (it has {quoted(heading)}), not a waveform"
            raise InputError(message, hint="export the raw channels instead")


def _take_side_settings(rows: list[list[str]], dialect: Dialect) -> list[list[str]]:
    """Blank the `key,value,unit` cells that stand beside the samples, and return them."""
    positions = {
        position
        for row in rows[:40]
        for position, cell in enumerate(row[:-4])
        if all(map(dialect.is_value, row[position + 3 : position + 5]))
        and key_of(cell)
        and not dialect.is_value(row[position + 2])
        and not any(dialect.is_value(each[position]) for each in rows[-3:])
    }
    taken = [row[p : p + 3] for p in sorted(positions) for row in rows if row[p]]
    for row in rows:
        for position in positions:
            row[position : position + 3] = ["", "", ""]
    return taken


def _first_data_row(rows: list[list[str]], is_value: list[list[bool]]) -> int:
    # Settings have numbers too, but after a key. Some tables have text before theirs as well.
    is_unkeyed = [
        next((flag for cell, flag in zip(row, flags, strict=True) if cell), False)
        for row, flags in zip(rows, is_value, strict=True)
    ]
    if sum(is_unkeyed[-20:]) < 2:
        is_unkeyed = [True] * len(rows)
    counts = [sum(column) for column in zip(*compress(is_value, is_unkeyed), strict=True)]
    if max(counts, default=0) < 2:
        raise _no_table()
    enough = min(max(counts) / 2, 20)
    anchor = next(position for position, count in enumerate(counts) if count >= enough)
    starts = [n for n in range(len(rows) - 1) if is_value[n][anchor] and any(is_value[n + 1])]
    # A table of the channels' settings may come before the headings, with numbers of its own.
    for index in starts[:_MOST_CHANNEL_SETTINGS]:
        if index and is_time_heading(rows[index - 1][anchor]) and not key_of(rows[index - 1][0]):
            return index
    for index in starts:
        if is_unkeyed[index] or anchor > 1:
            # A first row with a malformed time is still a row, to be refused as one.
            if (
                index > 1
                and any(is_value[index - 1])
                and not read_unit(rows[index - 1][anchor] or "?")
            ):
                return index - is_time_heading(rows[index - 2][anchor])
            return index
    raise _no_table()


def _column_kinds(body: list[list[str]], is_value: list[list[bool]]) -> tuple[list[int], list[int]]:
    """The positions of the columns that are mostly numbers, and of those that are mostly text."""
    numbers: list[int] = []
    texts: list[int] = []
    for position, cells in enumerate(zip(*body, strict=True)):
        values, filled = sum(row[position] for row in is_value), sum(map(bool, cells))
        if filled:
            (numbers if 2 * values >= filled else texts).append(position)
    return numbers, texts


def _under_headings(positions: list[int], names: list[str], body: list[list[str]]) -> list[int]:
    """The numeric columns under the headings, with those that are empty so far."""
    empty = [
        position
        for position, name in enumerate(names)
        if name and position > positions[0] and not any(row[position] for row in body)
        if not key_of(name) and "=" not in name and fold(name) != "comment"
    ]
    return sorted([each for each in positions if each < len(names)] + empty) or positions


def _with_settings(
    columns: list[Column], settings: InstrumentSettings, sigrok_names: list[str]
) -> list[Column]:
    """Give each column its own settings, and the name and unit that only they state."""
    own: list[dict[Key, Setting]] = [{} for _ in columns]
    for key in _CHANNEL_KEYS:
        values = settings[key]
        if key is Key.SOURCE:
            named = [Setting("Channels", name) for name in sigrok_names]
            values = named or values or settings[Key.NAME]
        elif len(values) == len(settings[Key.SOURCE]) == 1 and not channel_number(values[0].name):
            values = [replace(values[0], channel=None)]  # a lone source may be the trigger's
        for index, value in _assign_to_columns(values, columns, is_shared=key is not Key.SOURCE):
            own[index][key] = value
    return [_described(*pair) for pair in zip(columns, own, strict=True)]


def _described(column: Column, own: dict[Key, Setting]) -> Column:
    label = column.label
    if not label.name and Key.SOURCE in own:
        label = replace(label, name=own[Key.SOURCE].text)
    # A mixed-signal scope gives the unit of its thresholds for the logic channels too.
    is_logic = column.is_integer and re.fullmatch("D[0-9]+", label.name)
    if Key.Y_UNIT in own and not (label.unit or label.unread_unit or is_logic):
        text = own[Key.Y_UNIT].text
        unit = read_unit(text)
        label = ColumnLabel(label.name, *unit) if unit else replace(label, unread_unit=text)
    return replace(column, label=label, settings=own)


def _assign_to_columns(
    values: list[Setting], columns: list[Column], is_shared: bool
) -> list[tuple[int, Setting]]:
    """One value a channel, over columns with no time, one time, or a time for each channel.

    Failing that, a value `is_shared` by all the channels, or is about the column under it.
    Values that name their channels go by name, in whatever order they come.
    """
    numbers = [channel_number(each.label.name) for each in columns]
    if is_shared and any(numbers) and all(each.channel for each in values):
        return [(i, each) for each in values for i, n in enumerate(numbers) if n == each.channel]
    count = len(columns)
    if count in (len(values), len(values) + 1):
        return list(enumerate(values, start=count - len(values)))
    has_time_each = all(each.step > 0 for each in columns[::2])
    if count == 2 * len(values) and has_time_each:
        return [(2 * index + 1, value) for index, value in enumerate(values)]
    if is_shared and len(values) == 1:
        is_axis = [each.repeats_first or each.label.mentions_time for each in columns]
        return [(index, values[0]) for index in range(count) if not is_axis[index]]
    under = {column.position: index for index, column in enumerate(columns)}
    return [(under[each.position], each) for each in values if each.position in under]
