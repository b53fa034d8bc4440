"""The rows of names and units just above a table's numbers, as opposed to its settings."""

import re
from dataclasses import dataclass

from twin.captures.tables.cells import Dialect
from twin.captures.tables.labels import is_time_heading, read_label, read_unit
from twin.captures.tables.settings import Key, key_of
from twin.names import fold

_CLOCK_OR_DATE = re.compile(r"[0-9]{1,4}([-/:.])\w{1,3}\1[0-9]{2}.*")
_RADIXES = {"binary": 2, "octal": 8, "hex": 16}


@dataclass(frozen=True)
class Headings:
    """Whole rows, each empty if the file has none."""

    names: list[str]
    units: list[str]
    radixes: list[str]

    def radix(self, position: int) -> int | None:
        """The base that a column's numbers are said to be written in."""
        return _RADIXES.get(self.radixes[position].lower(), 10) if self.radixes else None


def take_headings(above: list[list[str]], positions: list[int], dialect: Dialect) -> Headings:
    """Remove the headings from the end of `above`, which leaves the settings."""
    # A row with nothing over the numbers may still be a setting, such as `Waveform Data`.
    aside = []
    while above and not any(above[-1][position] for position in positions):
        aside.append(above.pop())
    radixes = above.pop() if above and fold(above[-1][0]).startswith("radix") else []
    units = above.pop() if above and _is_units(above, positions) else []
    is_names = above and _is_names(above[-1], positions, dialect, bool(units))
    names = above.pop() if is_names else []
    above += aside
    return Headings(names, units, radixes)


def _is_units(above: list[list[str]], positions: list[int]) -> bool:
    row = above[-1]
    if key_of(row[0]) and not read_unit(row[0]):
        return False
    stated = [read_unit(row[position]) for position in positions]
    corner = above[-2][positions[0]] if len(above) > 1 else ""
    is_axis = is_time_heading(corner) or fold(corner) in ("x", "xaxis", "source", "number")
    are_bracketed = all(re.fullmatch(r"[(\[].*[)\]]|", row[position]) for position in positions)
    known = sum(bool(unit and unit[0]) for unit in stated)
    return all(stated) or are_bracketed or (is_axis and bool(stated[0] or 2 * known > len(stated)))


def _is_names(row: list[str], positions: list[int], dialect: Dialect, has_units: bool) -> bool:
    cells = [row[position] for position in positions]
    keys = {key_of(first) for first in (row[0], cells[0])} - {None, Key.SOURCE, Key.NAME}
    names_time = Key.X_UNIT not in keys and any(read_label(cell).is_named_time for cell in cells)
    if row[0].endswith(":") or cells[0].endswith(":") or (keys and not names_time):
        return False
    # Channels may be named by bare digits, but not by fractions, dates or `key=value`.
    if re.fullmatch(r"[^=(]*= *[-+.]?[0-9].*|[^:]*: +[-+.]?[0-9].*", next(filter(None, cells), "")):
        return False
    if any(_CLOCK_OR_DATE.fullmatch(cell) for cell in cells):
        return False
    if any(dialect.is_value(cell) and not cell.isdigit() for cell in cells):
        return False
    is_full = 2 * sum(map(bool, cells[1:])) >= len(cells) - 1 and any(cells)
    return (is_full or is_time_heading(cells[0])) and not (has_units and dialect.is_value(cells[0]))
