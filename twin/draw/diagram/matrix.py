"""A fault matrix as final text: one chip beside its fault table, or several chips side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import mode
from typing import Any

from twin.campaign.matrix import FaultMatrix, MatrixRow, fault_matrix
from twin.campaign.probes import PROBES
from twin.chart import Chart
from twin.conformance.checking.bench import Bench
from twin.draw.diagram.builder import readings_taken
from twin.draw.diagram.config import board_for, config_of_twin, has_table, reference_board
from twin.draw.diagram.model import Grid, GridCell, Highlight
from twin.errors import InputError
from twin.sim.board import load_board
from twin.sim.twin import Twin

_KINDS = {"latched": "latched", "auto-restart": "auto_restart"}
_METHOD = (
    "Each fault is made on a running board, or before it starts. The outputs are read from 50 to"
    " 70 ms later, and it is then removed. It is latched if the board recovers only after a"
    " reset: a pin held low for 100 ms, or the supply taken under UVLO."
)
_LIT = "the strings with at least half their current; with !, one has over 120 %"
_TABLE_LINES = (
    " In a table's line, a blank does not say, “stops” is off or cycling, and “by itself” may take"
    " a PWM pulse."
)
_ASSUMED = " *:\u00a0assumed; the datasheet has no such row."
_WORDS = {
    "limited": " Limited: it runs, but cannot carry the load.",
    "1.5×": " 1.5×: the charge pump's gain.",
}


def measure(
    chart: Chart,
    board: str | None = None,
    table: str | None = None,
    overrides: Mapping[str, Any] | None = None,
) -> FaultMatrix:
    """A chart's matrix, on its first built-in board and against its own table unless given."""
    found = board_for(chart, load_board(board)) if board else reference_board(chart)
    if found is None:
        raise InputError(
            f"the faults are measured on a board, and none was given for the {chart.name}",
            hint="name your board with --board; `twin new chip` shows a chip with one",
        )
    options = dict(overrides or {})
    bench = Bench(found, table, **options) if table or has_table(chart) else None
    readings = readings_taken(config_of_twin(Twin(found, **options)))
    return replace(fault_matrix(found, bench, **options), readings=readings)


def matrix_grid(matrix: FaultMatrix) -> Grid:
    """Two lines for each fault: what the twin did, and what the fault table says."""
    rows = [line for row in matrix.rows for line in _lines(matrix, row)]
    legend = _TABLE_LINES * matrix.has_table + _ASSUMED * any(r.is_assumed for r in matrix.rows)
    remarks = "".join(f" †\u00a0{row.title}: {row.remark}" for row in matrix.rows if row.remark)
    measured = f"Measured on {matrix.board}, with {matrix.conditions}."
    return Grid(
        f"{matrix.chip}: fault matrix",
        " ".join(filter(None, (measured, matrix.readings, _verdict(matrix)))),
        ("fault", "", *matrix.columns),
        tuple(rows),
        f"{_METHOD} Type none: the chip does not react. Lit: {_LIT}."
        f"{_words_used([matrix])}{legend}{remarks}",
    )


def _verdict(matrix: FaultMatrix) -> str:
    if not matrix.has_table:
        return "There is no fault table to compare with."
    if matrix.differences:
        return f"Cells that differ from the fault table, marked ≠: {len(matrix.differences)}."
    compared = sum(bool(row.stimulus and row.table_rows) for row in matrix.rows)
    if not compared:
        return "Nothing was compared: the table's “faults” has no row for any measured fault."
    remarked = "; but see †" * any(row.remark for row in matrix.rows)
    return f"No cell differs from the fault table in the {compared} faults compared{remarked}."


def _words_used(matrices: Sequence[FaultMatrix]) -> str:
    used = {row.cells["boost"].measured for each in matrices for row in each.rows}
    return "".join(meaning for word, meaning in _WORDS.items() if word in used)


def _lines(matrix: FaultMatrix, row: MatrixRow) -> Iterator[tuple[GridCell, ...]]:
    cells = [row.cells[name] for name in matrix.columns]
    kind = _KINDS.get(row.cells["type"].measured)
    measured = [
        GridCell(
            f"≠\u00a0{cell.measured}" if cell.differs else cell.measured,
            highlight=Highlight.MISSED if cell.differs else Highlight.NONE,
            kind=kind if name == "type" else None,
        )
        for name, cell in zip(matrix.columns, cells, strict=True)
    ]
    title = GridCell(row.title, row.stimulus or "not measured", is_heading=True)
    yield title, GridCell("twin"), *measured
    if row.table_rows:
        marks = (Highlight.MISSED if cell.differs else Highlight.IDLE for cell in cells)
        said = (GridCell(c.expected, highlight=m) for c, m in zip(cells, marks, strict=True))
        label = "table" + "*" * row.is_assumed + "†" * bool(row.remark)
        yield GridCell(""), GridCell(label, highlight=Highlight.IDLE), *said
    elif matrix.has_table:
        caught = f"“{row.caught_as}”" if row.caught_as else "no fault mode"
        texts = "", "table", f"no row for it; the twin enters {caught}"
        yield tuple(GridCell(text, highlight=Highlight.IDLE) for text in texts)


def comparison_grid(matrices: Sequence[FaultMatrix]) -> Grid:
    """A column for each chip and a row for each fault that any of them can have."""
    resets = [_usual_resets(each) for each in matrices]
    rows = []
    for probe in PROBES:
        found = [
            next((r for r in each.rows if r.title == probe.title and r.stimulus), None)
            for each in matrices
        ]
        if any(found):
            rows.append((GridCell(probe.title, is_heading=True), *map(_response, found, resets)))
    ends = (GridCell(each or "no latch") for each in resets)
    rows.append((GridCell("Latches end by", is_heading=True), *ends))
    unflagged = ", ".join(each.chip for each in matrices if "FAULT" not in each.columns)
    no_pin = f" No FAULT pin: {unflagged}." if unflagged else ""
    marks = " In brackets: other resets." * any("(" in c.detail for row in rows for c in row)
    marks += " ≠:\u00a0differs from the fault table." * any(each.differences for each in matrices)
    boards = ", ".join(each.board for each in matrices)
    conditions = "; ".join(dict.fromkeys(each.conditions for each in matrices))
    return Grid(
        "What each chip does about each fault",
        f"Measured on {boards}, with {conditions}. Each chip's own matrix says how its datasheet"
        " was read.",
        ("fault", *(each.chip for each in matrices)),
        tuple(rows),
        f"{_METHOD} 3/4: {_LIT}. All off: the boost, the input switch and the sinks. What a cell"
        f" does not name stays on, and FAULT high.{no_pin}{_words_used(matrices)}"
        f" –:\u00a0not possible on that board.{marks}",
    )


def _usual_resets(matrix: FaultMatrix) -> str:
    latched = [row for row in matrix.rows if row.cells["type"].measured == "latched"]
    return mode([row.cells["reset"].measured for row in latched] or [""])


def _response(row: MatrixRow | None, usual_resets: str) -> GridCell:
    if row is None:
        return GridCell("–")
    found = {name: cell.measured for name, cell in row.cells.items()}
    kind = found["type"].replace("none", "no reaction")
    is_flagged = found["FAULT"] in ("low", "pulsing") and not row.title.startswith("FAULT")
    words = [f"FAULT\u00a0{found['FAULT']}"] if is_flagged else []
    parts = {
        "boost": found["boost"],
        "input switch": found["input switch"],
        "sinks": found["sinks"],
    }
    if all(level == "off" for level in parts.values()):
        parts = {"all": "off"}
    words += [
        "its\u00a0sink\u00a0off" if level == "that one off" else f"{name}\u00a0{level}"
        for name, level in parts.items()
        if level not in ("", "on", "1×")
    ]
    is_unusual = kind == "latched" and found["reset"] != usual_resets
    resets = f" ({found['reset']})" if is_unusual else ""
    differs = any(cell.differs for cell in row.cells.values())
    return GridCell(
        f"{'≠ ' * differs}{kind} {found['lit']}",
        f"{', '.join(words)}{resets}".strip(),
        Highlight.MISSED if differs else Highlight.NONE,
        _KINDS.get(kind),
        is_heading=True,
    )
