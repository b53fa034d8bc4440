"""Judge a board over its supply and Vf range."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from twin.analog.hardware import LedString
from twin.design.points import Point, operating_point, rail_of, with_vf
from twin.design.procedure import Procedure, procedure_of
from twin.design.requirements import Requirements, Span, requirements_of
from twin.design.worksheet import Finding, Worksheet, work_out
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.sim.board import Board, load_board
from twin.sim.twin import Twin

_RAMPS_END = 10.0  # seconds, by which a ramp among the nominal inputs is taken to be over


@dataclass(frozen=True)
class Report:
    """Operating points, and one worksheet for each group of chips with the same parts."""

    board: Board
    supply: Span
    vf: Span
    ambient: float
    points: tuple[Point, ...]
    worksheets: tuple[Worksheet, ...]
    notices: tuple[str, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Every rule's verdict."""
        return tuple(finding for sheet in self.worksheets for finding in sheet.findings)

    @property
    def passed(self) -> bool:
        """No rule fails and every operating point works. Warnings do not count."""
        failed = any(finding.status == "fail" for finding in self.findings)
        return not failed and not any(point.trouble for point in self.points)

    def as_json(self) -> dict[str, Any]:
        """The report as plain data, in base SI units and °C."""
        return {
            "version": 1,
            "board": self.board.name,
            "chip": self.board.chart.name,
            "passed": self.passed,
            "supply": list(self.supply),
            "vf": list(self.vf),
            "ambient": self.ambient,
            "operating_points": [asdict(point) for point in self.points],
            "figures": [
                {"chips": _labels(sheet), **figure.as_json()}
                for sheet in self.worksheets
                for figure in sheet.figures
            ],
            "rules": [
                {"chips": _labels(sheet), **finding.as_json()}
                for sheet in self.worksheets
                for finding in sheet.findings
            ],
            "notices": list(self.notices),
        }


def check_board(name_or_path: PathLike) -> Board:
    """Raise InputError unless the board builds and its `design` section can be read."""
    board = Twin(name_or_path).board
    requirements_of(board.design, procedure_of(board.chart))
    return board


def check_design(
    board: PathLike | Board, design: Mapping[str, object] | None = None, **overrides: Any
) -> Report:
    """`design` replaces keys of the board's section; `overrides` are those of `Twin`."""
    board = board if isinstance(board, Board) else load_board(board)
    strings = board.fitted_strings(overrides.pop("leds", None), overrides.pop("unused", None))
    where = Location(str(board.path)) if board.path else None
    if not strings:
        raise InputError("every channel is unused, so there is nothing to design for", where)
    board = replace(board, strings=strings, unused=())
    procedure = procedure_of(board.chart)
    needs = requirements_of(board.design, procedure, design)

    twin = Twin(board, **overrides)
    twin.set(board.nominal)
    if any(isinstance(value, Mapping) and "to" in value for value in board.nominal.values()):
        twin.advance(_RAMPS_END)
    nominal = twin[rail_of(board)]
    if nominal <= 0:
        hint = f"name the inputs that light it, as in nominal: {{{rail_of(board)}: 12 V, EN: 1}}"
        raise InputError(f"the board has no nominal {rail_of(board)}", where, hint)
    supply = needs.supply or (nominal, nominal)
    vf = needs.vf or (strings[0].vf, strings[0].vf)
    ranges = _Ranges(
        board, supply, _within(nominal, supply), vf, _within(strings[0].vf, vf), needs.ambient
    )
    return Report(
        board=board,
        supply=supply,
        vf=vf,
        ambient=needs.ambient,
        points=tuple(ranges.points(overrides)),
        worksheets=_worksheets(procedure, twin, ranges, needs) if procedure else (),
        notices=(*twin.notices, *_notices(board, procedure, needs)),
    )


@dataclass(frozen=True)
class _Ranges:
    board: Board
    supply: Span
    supply_nom: float
    vf: Span
    vf_nom: float
    ambient: float

    def points(self, overrides: Mapping[str, Any]) -> Iterator[Point]:
        corners = {
            "nominal": (self.supply_nom, self.vf_nom),
            "low supply, high Vf": (self.supply[0], self.vf[1]),
            "high supply, low Vf": (self.supply[1], self.vf[0]),
        }
        for name, (supply, vf) in corners.items():
            if name == "nominal" or (supply, vf) != corners["nominal"]:
                board = with_vf(self.board, vf)
                yield operating_point(name, board, supply, self.ambient, overrides)

    def facts(self, sink_current: float) -> dict[str, float]:
        def drops(vf: float) -> list[float]:
            strings = with_vf(self.board, vf).strings
            return [_drop(string, sink_current) for string in strings for _ in string.pins]

        nominal = drops(self.vf_nom)
        return {
            "supply_min": self.supply[0],
            "supply_nom": self.supply_nom,
            "supply_max": self.supply[1],
            "ambient": self.ambient,
            "I_OUT": sink_current * len(nominal) * len(self.board.chips),
            "string_min": min(drops(self.vf[0])),
            "string_nom": max(nominal),
            "string_max": max(drops(self.vf[1])),
            "mismatch": max(nominal) - sum(nominal) / len(nominal),
            "sinks": len(nominal),
            "last_pin": max(pin for string in self.board.strings for pin in string.pins),
            "sepic": self.board.stage == "sepic",
        }


def _drop(string: LedString, sink_current: float) -> float:
    return string.series * (string.vf + string.rd * (sink_current * len(string.pins) - string.at))


def _within(value: float, span: Span) -> float:
    return min(max(value, span[0]), span[1])


def _labels(sheet: Worksheet) -> list[str]:
    return [label for label in sheet.chips if label]


def _worksheets(
    procedure: Procedure, twin: Twin, ranges: _Ranges, needs: Requirements
) -> tuple[Worksheet, ...]:
    sheets: list[Worksheet] = []
    for label, runner in twin.runners.items():
        sheet = work_out(procedure, runner, ranges.facts, needs)
        if sheets and replace(sheets[-1], chips=sheet.chips) == sheet:
            sheet = replace(sheet, chips=(*sheets.pop().chips, label))
        sheets.append(sheet)
    return tuple(sheets)


def _notices(board: Board, procedure: Procedure | None, needs: Requirements) -> Iterator[str]:
    if procedure is None:
        yield f"the {board.chart.name} chart has no design section, so no rule was checked"
    for key, span in (("supply", needs.supply), ("vf", needs.vf)):
        if span is None:
            yield f"no {key} range is given, so only the nominal one was checked; see --{key}"
