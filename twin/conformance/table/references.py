"""Which entries of a table a row rests on."""

import re
from collections.abc import Iterator

from pydantic import BaseModel

from twin.conformance.table.model import FaultRow, Table
from twin.documents import Text

_PROSE = {"title", "source", "about", "assumed", "because", "type", "each", "response"}


def rests_on(table: Table, row: str, resets_only: bool = False) -> list[str]:
    """The row itself, and then the figures, terms and fault rows that it reads, nearest first."""
    entries = {**table.faults, **table.terms, **table.figures}
    found = {row: None}
    queue: list[tuple[str, object]] = [(row, table.rows[Text(row)])]
    if resets_only:
        queue = [("", table.faults[Text(row)].cleared_by)]
    for name, entry in queue:
        related = [entry, table.allowances.get(Text(name))]
        if isinstance(entry, FaultRow):
            cells = (table.columns[column].get(cell) for column, cell in entry.response.items())
            related += [*cells, table.recovery]
        for word in (word for each in related for word in _words(each, table)):
            if word in entries and word not in found:
                found[word] = None
                queue.append((word, entries[Text(word)]))
    return list(found)


def _words(entry: object, table: Table) -> Iterator[str]:
    if isinstance(entry, BaseModel):
        entry = [value for key, value in entry if key not in _PROSE]
    if isinstance(entry, list):
        for each in entry:
            yield from _words(each, table)
    elif isinstance(entry, str):
        yield from re.findall(r"[^\W\d]\w*", entry)
        if "says(" in entry:
            yield from table.faults
