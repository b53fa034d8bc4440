"""How a table is written: its delimiter, decimal mark, comments and timestamps."""

import csv
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

_COMMENT = re.compile(r"(#|%|//|;) +\S|(#|%|//)(?!N/A|[A-Z/0]+[!?])[A-Za-z]|[#%;]$")
# LTspice heads each run of a stepped simulation; sigrok-cli mixes status lines into the rows.
_STATUS_LINE = re.compile(r"Step Information|META |FRAME-(BEGIN|END)|\w+: \S+ \w+ DC$")
_COMMA_DECIMAL = re.compile(r"[-+−]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?")
_STAMP = re.compile(r"([0-9]{4}-[0-9-]{5}[T ][0-9:]{8})(?:[.,]([0-9]+))?(Z|[-+][0-9:]{2,5})?")
_SPECIAL = {"∞": math.inf, "+∞": math.inf, "-∞": -math.inf, "": math.nan}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Dialect:
    """A delimiter (None for runs of blanks) and a decimal mark."""

    delimiter: str | None
    decimal: str = "."

    @classmethod
    def of(cls, lines: list[str]) -> "Dialect":
        """Judged from the last lines, since a preamble follows no rule."""
        rows = [line for line in lines if re.search("[0-9]", line) and not is_comment(line)]
        rows = rows[len(rows) // 2 :]
        bare = [re.sub(r'"[^"]*"', "", row).strip(" ") for row in rows]
        marks = (mark for mark in "\t;|," if 2 * sum(mark in row for row in bare) > len(bare))
        delimiter = next(marks, None)
        if delimiter is None and 2 * sum(" " in row for row in bare) <= len(bare):
            delimiter = ","
        cells = (cell for row in rows for cell in cls(delimiter).split(row))
        return cls(delimiter, "," if any(map(_COMMA_DECIMAL.fullmatch, cells)) else ".")

    def split(self, line: str) -> list[str]:
        """The line's cells, trimmed."""
        cells = line.split(self.delimiter)
        if '"' in line:
            with suppress(csv.Error):
                cells = next(
                    csv.reader([line], delimiter=self.delimiter or " ", skipinitialspace=True)
                )
        return [cell.strip() for cell in cells]

    def number(self, cell: str) -> float | None:
        """The cell's value: NaN if it is empty, None if it is no number."""
        if "_" in cell or (self.decimal == "," and "." in cell):
            return None
        text = cell.replace(self.decimal, ".").replace("−", "-")
        try:
            return float(text)
        except ValueError:
            return _SPECIAL.get(text)

    def is_value(self, cell: str) -> bool:
        """Whether the cell belongs in the body of a table, even if in the wrong notation."""
        return bool(cell) and (
            self.number(cell) is not None
            or Dialect(None).number(cell.replace(",", "")) is not None
            or timestamp_ns(cell) is not None
        )


def is_comment(line: str) -> bool:
    """Whether the line is a comment. A row that starts with empty cells is not."""
    return bool(_COMMENT.match(line) or _STATUS_LINE.match(line))


def timestamp_ns(cell: str) -> int | None:
    """An ISO 8601 time as nanoseconds since 1970, which a float could not hold."""
    if not (parts := _STAMP.fullmatch(cell)):
        return None
    try:
        whole = datetime.fromisoformat(parts[1] + (parts[3] or "Z")) - _EPOCH
    except ValueError:
        return None
    return round(whole.total_seconds()) * 10**9 + int((parts[2] or "")[:9].ljust(9, "0"))
