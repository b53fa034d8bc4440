"""A campaign's rows as CSV and as JSON, streamed so that they need not fit in memory."""

import csv
import json
from dataclasses import asdict, fields
from typing import IO

from twin.campaign.campaign import Results
from twin.campaign.row import Row
from twin.campaign.summary import Summary
from twin.files import PathLike, atomic_write

VERSION = 1
_FORMULA_PREFIXES = ("=", "+", "-", "@", "\t", "\r")  # a spreadsheet would run such a cell


def write_csv(results: Results, path: PathLike) -> None:
    """A header of `Row`'s fields, and a line for each row."""
    with atomic_write(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(each.name for each in fields(Row))
        writer.writerows(map(_cell, asdict(row).values()) for row in results)


def write_json(results: Results, summary: Summary, file: IO[str]) -> None:
    """One object, with a line for each row."""
    campaign = results.campaign
    head = {
        "version": VERSION,
        "board": campaign.board.name,
        "chip": campaign.board.chart.name,
        "inputs": campaign.inputs,
        "options": campaign.options,
        "watch": campaign.watch_ns / 1e9,
    }
    if campaign.samples:
        head |= {key: getattr(campaign, key) for key in ("samples", "seed", "tolerances")}
    opening = json.dumps(head | {"summary": summary.as_json()}, indent=2).removesuffix("\n}")
    file.write(f'{opening},\n  "rows": [')
    for number, row in enumerate(results):
        file.write(f"{',' if number else ''}\n    {json.dumps(asdict(row))}")
    file.write("\n  ]\n}\n")


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        value = "; ".join(value)
    if not isinstance(value, str):
        return value
    # ASCII only: Excel needs a byte-order mark to read UTF-8, and other readers trip on one.
    text = value.replace("°", "deg").replace("µ", "u").replace("Ω", "ohm")
    return f"'{text}" if text.startswith(_FORMULA_PREFIXES) else text
