"""Read a table's rows: by numpy where a block is regular, else cell by cell."""

import math
from array import array
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from twin.captures import bounds
from twin.captures.model import Floats
from twin.captures.tables.cells import is_comment, timestamp_ns
from twin.captures.tables.layout import Column, FileLayout
from twin.errors import InputError, Location, quoted

_DIGIT_PATTERN = str.maketrans("123456789", "000000000", "+- ")


class RowReader:
    """The numbers under a layout's headings, an array for each of its columns."""

    def __init__(self, layout: FileLayout, file: str, lines_before: int) -> None:
        self.layout, self.file = layout, file
        self.notes: list[str] = []
        self._columns = [array("d") for _ in layout.columns]
        self._line = lines_before + layout.first_line
        self._footer_error: InputError | None = None
        # (row, line) after each skipped line, so that an error can name its line.
        self._offsets: list[tuple[int, int]] = []

    def read(self, blocks: Iterable[str]) -> list[Floats]:
        """Read every block, of which the first starts at the first row."""
        for block in blocks:
            lines = block.split("\n")
            if not lines[-1] or self._is_truncated(lines):
                lines.pop()
            rows = self._read_regular(lines)
            if rows is None:
                rows = self._read_irregular(lines)
            for column, values in zip(self._columns, rows.T, strict=True):
                column.frombytes(values.tobytes())
            self._line += len(lines)
            count = len(self._columns[0]) * len(self._columns)
            bounds.refuse_above(bounds.MAX_SAMPLES, count, "samples", Location(self.file))
        if self._footer_error and (where := self._footer_error.location):
            self.notes.append(f"the text from line {where.line} on is ignored")
        return [np.frombuffer(column) for column in self._columns]

    def locate(self, row: int) -> Location:
        """The line that a row was read from."""
        start, line = max(pair for pair in self._offsets if pair[0] <= row)
        return Location(self.file, line + row - start)

    def _is_truncated(self, lines: list[str]) -> bool:
        """Whether a last line with no newline was cut off, judged by the lines before it."""
        *before, last = (self.layout.dialect.split(line) for line in lines[-20:])
        position = self.layout.columns[-1].position
        if not before or not any(last) or any(len(row) <= position for row in before):
            return False
        shapes = {row[position].translate(_DIGIT_PATTERN) for row in before}
        if len(last) > position:
            shape, usual = last[position].translate(_DIGIT_PATTERN), shapes.pop()
            is_fixed = not shapes and len(before) > 5 and "." in usual.replace(",", ".")
            if not (is_fixed and shape and shape != usual and usual.startswith(shape)):
                return False
        self.notes.append(f"line {self._line + len(lines)} is cut short, and is ignored")
        return True

    def _read_regular(self, lines: list[str]) -> Floats | None:
        layout, text = self.layout, self._in_plain_notation("\n".join(lines))
        if self._footer_error or not text:
            return None
        delimiter = layout.dialect.delimiter or " "
        lines = text.split("\n")
        # numpy ignores cells that it is not asked for, so every row must be as wide as the first.
        cells = lines[0].rstrip(delimiter + " ").count(delimiter) + 1
        if cells > layout.width or text.count(delimiter) != len(lines) * lines[0].count(delimiter):
            return None
        rows = _load(lines, delimiter, layout.columns)
        if rows is None:
            gap, filled = 2 * delimiter, f"{delimiter}nan{delimiter}"
            text = text.replace(gap, filled).replace(gap, filled)
            rows = _load(text.split("\n"), delimiter, layout.columns)
        if rows is None or len(rows) != len(lines) or np.isnan(rows).all(axis=1).any():
            return None
        self._offsets.append((len(self._columns[0]), self._line + 1))
        return rows

    def _in_plain_notation(self, text: str) -> str:
        """The rows with no quotes, decimal commas or padding; nothing if that would change them."""
        delimiter, decimal = self.layout.dialect.delimiter, self.layout.dialect.decimal
        if decimal == ",":
            if "." in text or delimiter == ",":
                return ""
            text = text.replace(",", ".")
        if '"' in text:
            if (delimiter or " ") in "".join(text.split('"')[1::2]):
                return ""
            text = text.replace('"', "")
        if delimiter is None:
            text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
        return text if text.strip() else ""

    def _read_irregular(self, lines: list[str]) -> Floats:
        layout = self.layout
        rows: list[list[float]] = []
        expected = -1
        for number, line in enumerate(lines, start=self._line + 1):
            cells = layout.dialect.split(line)
            if not any(cells) or is_comment(line):
                continue
            if (row := self._read_row(cells, number)) is None:
                continue
            if number != expected:
                self._offsets.append((len(self._columns[0]) + len(rows), number))
            rows.append(row)
            expected = number + 1
        return np.array(rows, dtype=np.float64).reshape(-1, len(layout.columns))

    def _read_row(self, cells: list[str], line: int) -> list[float] | None:
        columns, where = self.layout.columns, Location(self.file, line)
        texts = [cells[each.position] if each.position < len(cells) else "" for each in columns]
        row = [self._read_cell(text, column) for text, column in zip(texts, columns, strict=True)]
        values = [value for value in row if value is not None]
        if len(values) < len(row):
            bad = row.index(None)
            error = self._not_a_number(texts[bad], columns[bad], where)
            if all(map(math.isnan, values)) and not any(c[:1].isdigit() for c in texts):
                # A footer, unless more rows follow.
                self._footer_error = self._footer_error or error
                return None
            raise error
        if not any(texts):
            return None
        if self._footer_error:
            raise self._footer_error
        if any(cells[self.layout.width :]):
            hint = "with a decimal comma, cells must be parted by semicolons or tabs"
            raise InputError("this row has more cells than there are headings", where, hint)
        return values

    def _read_cell(self, text: str, column: Column) -> float | None:
        if column.radix != 10:
            try:
                return _word(text, column.radix)
            except ValueError:
                return None
        if column.first_stamp_ns is None or not text:
            return self.layout.dialect.number(text)
        stamp = timestamp_ns(text)
        return None if stamp is None else (stamp - column.first_stamp_ns) / 1e9

    def _not_a_number(self, text: str, column: Column, where: Location) -> InputError:
        name = column.label.name or str(column.position + 1)
        hint = None
        if column.radix != 10:
            hint = f"the column's first rows are in base {column.radix}"
        elif self.layout.dialect.is_value(text):
            hint = "use one decimal mark throughout, and no thousands separator"
        return InputError(f"{quoted(text)} in column {quoted(name)} is not a number", where, hint)


def _word(text: str, radix: int) -> float:
    """A word of bits as a number, which is unknown if any of them is."""
    text = text.strip().lower().removeprefix("0x" if radix == 16 else "")
    if text in ("", "nan") or "x" in text or "z" in text:
        return math.nan
    return float(min(int(text, radix), 2**1000))


def _load(lines: list[str], delimiter: str, columns: list[Column]) -> Floats | None:
    positions = [each.position for each in columns]
    words: dict[int | str, Callable[[str], float]] = {
        each.position: partial(_word, radix=each.radix) for each in columns if each.radix != 10
    }
    try:
        return np.loadtxt(
            lines, delimiter=delimiter, usecols=positions, comments=None, ndmin=2, converters=words
        )
    except ValueError:
        return None
