"""Files that hold one table after another, each with its own preamble."""

import re
from collections.abc import Iterator
from itertools import chain

from twin.captures.tables.cells import is_comment
from twin.captures.tables.labels import is_time_heading
from twin.captures.tables.settings import key_of

_ENOUGH_FOR_A_LAYOUT = 2**17
_ROW = re.compile(r'^[ \t,;"]*[-+]?\.?[0-9]', re.M)
_FIRST_CELL = re.compile(r'[#%;" ]*([^\W\d_][^,;:=\t"0-9]{2,40})')


def has_rows(text: str) -> bool:
    """Whether any line starts with a number."""
    return bool(_ROW.search(text))


class Sections:
    """The tables of a file. A new one starts where a line of the first preamble comes again."""

    def __init__(self, blocks: Iterator[str]) -> None:
        self._blocks, self._rest, self._line = blocks, next(blocks), 0
        row = _ROW.search(self._rest)
        preamble = self._rest[: row.start() if row else 0].split("\n", 100)[:100]
        starts = {re.escape(start) for line in preamble if (start := _recurring_start(line))}
        self._boundary = re.compile(f"\n(?={'|'.join(sorted(starts))})") if starts else None

    def __iter__(self) -> Iterator[tuple[int, Iterator[str]]]:
        """How many lines come before each table, and its text. Read each before the next."""
        while self._rest:
            yield self._line, self._section()

    @property
    def has_more_rows(self) -> bool:
        """Whether another table follows the one that was read last."""
        return has_rows(self._rest)

    def _section(self) -> Iterator[str]:
        first, self._rest = self._rest, ""
        row = _ROW.search(first)
        start = row.start() + 1 if row else len(first)
        for block in chain([first], self._blocks):
            if self._boundary and (found := self._boundary.search("\n" + block, start)):
                block, self._rest = block[: found.start()], block[found.start() :]
                if len(self._rest) < _ENOUGH_FOR_A_LAYOUT:
                    self._rest += next(self._blocks, "")
            self._line, start = self._line + block.count("\n"), 0
            yield block
            if self._rest:
                return


def _recurring_start(line: str) -> str | None:
    """The start of a line of settings or headings, up to what differs from channel to channel."""
    if not (cell := _FIRST_CELL.match(line)):
        return None
    is_setting = key_of(cell[1]) or is_time_heading(cell[1])
    return cell[0] if is_setting or not is_comment(line) else None
