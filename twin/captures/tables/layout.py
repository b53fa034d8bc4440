"""Find the table in a text file from its structure: where the numbers are, and their headings."""

import re
from dataclasses import dataclass, replace
from itertools import zip_longest

from twin.captures import bounds
from twin.captures.tables.cells import Dialect, is_comment, timestamp_ns
from twin.captures.tables.labels import ColumnLabel, read_label, read_unit
from twin.captures.tables.settings import KEYS, SOURCES, Y_UNITS, InstrumentSettings
from twin.errors import InputError, quoted
from twin.names import fold

HEAD_LINES = 1000

_DECODED = {"analyzername", "decodedprotocolresult", "packetid", "parityerror", "framingerror"}
_DECODED |= {"starttime", "acknak"}
_SIGROK_CHANNELS = re.compile(r"Channels \([0-9]+/[0-9]+\): (.*)")


@dataclass(frozen=True)
class Column:
    """A column of numbers. `is_integer` is whether its first cells are all written as integers."""

    position: int
    label: ColumnLabel
    is_integer: bool
    first_stamp_ns: int | None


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
    settings, sigrok_names = _read_comments(lines)
    lines = [_uncomment_heading(line, dialect) for line in lines]
    numbered = [(n, dialect.split(line)) for n, line in enumerate(lines) if not is_comment(line)]
    numbered = [(n, cells) for n, cells in numbered if any(cells)]
    width = max((len(cells) for _, cells in numbered), default=0)
    bounds.refuse_above(bounds.MAX_COLUMNS, width, "columns")
    rows = [cells + [""] * (width - len(cells)) for _, cells in numbered]
    _refuse_decoded(rows[0] if rows else [])

    beside = _take_side_settings(rows, dialect)
    is_value = [[dialect.is_value(cell) for cell in row] for row in rows]
    start = _first_data_row(rows, is_value)
    if rows[start][: len(sigrok_names)] == sigrok_names != []:
        start += 1  # sigrok's channels are often named by bare digits
    above, body = rows[:start], rows[start:]
    positions, texts = _column_kinds(body, is_value[start:])
    if not positions:
        raise _no_table()

    names, units = _take_headings(above, positions, dialect)
    for row in (*above, *beside):
        settings.add_row(row)
    # Rigol puts settings to the right of the headings, with their values in the row of units.
    for position, (name, unit) in enumerate(zip_longest(names, units, fillvalue="")):
        if position > positions[-1]:
            settings.add_row([name, unit])
    if any(names):
        width = max(position for position, name in enumerate(names) if name) + 1
        positions = _under_headings(positions, names[:width], body)

    columns = []
    for position in positions:
        cells = [row[position] for row in body if row[position]]
        label = read_label(*(row[position] if row else "" for row in (names, units)))
        is_integer = all(re.fullmatch(r"[-+]?[0-9]+", cell) for cell in cells)
        stamp = timestamp_ns(cells[0]) if cells else None
        columns.append(Column(position, label, is_integer, stamp))
    columns = _name_from_settings(columns, settings, sigrok_names)
    text_columns = [names[position] for position in texts if names and names[position]]
    first_line, from_sigrok = numbered[start][0], bool(sigrok_names)
    return FileLayout(dialect, first_line, columns, width, text_columns, settings, from_sigrok)


def _read_comments(lines: list[str]) -> tuple[InstrumentSettings, list[str]]:
    settings, names = InstrumentSettings(), []
    for line in filter(is_comment, lines):
        settings.add_row([line.strip(",; \t")])
        if channels := _SIGROK_CHANNELS.search(line):
            names = [name.strip() for name in channels[1].rstrip(",").split(", ")]
    return settings, names


def _uncomment_heading(line: str, dialect: Dialect) -> str:
    """numpy and Octave write the headings as a comment."""
    bare = line.lstrip("#% ")
    cells = dialect.split(bare) if line.startswith(("#", "%")) else []
    is_heading = len(cells) > 1 and _is_time_heading(cells[0]) and ":" not in cells[0]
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
        if fold(cell) in KEYS
        and not dialect.is_value(row[position + 2])
        and all(map(dialect.is_value, row[position + 3 : position + 5]))
        and not any(dialect.is_value(each[position]) for each in rows[-3:])
    }
    taken = [row[p : p + 2] for p in sorted(positions) for row in rows if row[p]]
    for row in rows:
        for position in positions:
            row[position : position + 3] = ["", "", ""]
    return taken


def _first_data_row(rows: list[list[str]], is_value: list[list[bool]]) -> int:
    counts = [sum(column) for column in zip(*is_value, strict=True)]
    if max(counts, default=0) < 2:
        raise _no_table()
    # Settings have numbers in their second column too, but only the table has them in its first.
    enough = min(max(counts) / 2, 20)
    anchor = next(position for position, count in enumerate(counts) if count >= enough)
    for index in range(len(rows) - 1):
        if is_value[index][anchor] and any(is_value[index + 1]):
            # A first row with a malformed time is still a row, to be refused as one.
            if (
                index > 1
                and any(is_value[index - 1])
                and not read_unit(rows[index - 1][anchor] or "?")
            ):
                return index - _is_time_heading(rows[index - 2][anchor])
            return index
    raise _no_table()


def _is_time_heading(cell: str) -> bool:
    label = read_label(cell)
    return label.is_named_time or label.unit == "s"


def _column_kinds(body: list[list[str]], is_value: list[list[bool]]) -> tuple[list[int], list[int]]:
    """The positions of the columns that are mostly numbers, and of those that are mostly text."""
    numbers: list[int] = []
    texts: list[int] = []
    for position, cells in enumerate(zip(*body, strict=True)):
        values, filled = sum(row[position] for row in is_value), sum(map(bool, cells))
        if filled:
            (numbers if 2 * values >= filled else texts).append(position)
    return numbers, texts


def _take_headings(
    above: list[list[str]], positions: list[int], dialect: Dialect
) -> tuple[list[str], list[str]]:
    """Remove the row of names and the row of units from the end of `above`, and return them."""

    def last() -> list[str]:
        return [above[-1][position] for position in positions] if above else []

    def is_setting(cell: str) -> bool:
        return cell.endswith(":") or fold(cell) in KEYS - {"source"}

    while above and not any(last()):
        above.pop()
    units: list[str] = []
    stated = [read_unit(cell) for cell in last()]
    corner = above[-2][positions[0]] if len(above) > 1 else ""
    is_axis = _is_time_heading(corner) or fold(corner) in ("x", "xaxis", "source")
    if stated and (all(stated) or (is_axis and stated[0])):
        units = above.pop()
    cells = last()
    is_full = 2 * sum(map(bool, cells[1:])) >= len(cells) - 1 and any(cells)
    is_full = is_full or any(read_label(cell).is_named_time for cell in cells[:1])
    if is_full and not is_setting(cells[0]) and not dialect.is_value(cells[0] if units else ""):
        return above.pop(), units
    return [], units


def _under_headings(positions: list[int], names: list[str], body: list[list[str]]) -> list[int]:
    """The numeric columns under the headings, with those that are empty so far."""
    empty = [
        position
        for position, name in enumerate(names)
        if name and position > positions[0] and not any(row[position] for row in body)
        if fold(name) not in KEYS and "=" not in name
    ]
    return sorted([each for each in positions if each < len(names)] + empty) or positions


def _name_from_settings(
    columns: list[Column], settings: InstrumentSettings, sigrok_names: list[str]
) -> list[Column]:
    """Fill in the names and units that only the settings give."""
    names = sigrok_names or settings.texts(SOURCES)
    units = settings.texts(Y_UNITS)
    labels = [column.label for column in columns]
    for position, name in _assign_to_columns(names, len(labels)):
        if not labels[position].name:
            labels[position] = replace(labels[position], name=name)
    for position, text in _assign_to_columns(units, len(labels)):
        if not labels[position].unit and (unit := read_unit(text)):
            labels[position] = ColumnLabel(labels[position].name, *unit)
    return [replace(column, label=label) for column, label in zip(columns, labels, strict=True)]


def _assign_to_columns(values: list[str], count: int) -> list[tuple[int, str]]:
    """One value a channel, over columns with no time, one time, or a time for each channel."""
    if count in (len(values), len(values) + 1):
        return list(enumerate(values, start=count - len(values)))
    if count == 2 * len(values):
        return [(2 * index + 1, value) for index, value in enumerate(values)]
    return []
