"""Check a board over its supply and Vf range."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from twin.analog.hardware import LedString
from twin.design.calculation import ChipCalculation, RuleResult, calculate
from twin.design.operating_points import OperatingPoint, operating_point, supply_rail, with_vf
from twin.design.procedure import Procedure, procedure_of
from twin.design.requirements import Requirements, VoltageRange, requirements_of
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.sim.board import Board, load_board
from twin.sim.twin import Twin

_RAMP_SECONDS = 10.0  # long enough for any ramp among the nominal inputs to end


@dataclass(frozen=True)
class DesignReport:
    """What `check_design` found, over `supply` and `vf` (lowest, highest volts) at `ambient` °C.

    `points` are the simulated operating points. `worksheets` has the design calculation for each
    group of chips with the same parts, and `notices` has warnings about the check itself.
    """

    board: Board
    supply: VoltageRange
    vf: VoltageRange
    ambient: float
    points: tuple[OperatingPoint, ...]
    worksheets: tuple[ChipCalculation, ...]
    notices: tuple[str, ...]

    @property
    def findings(self) -> tuple[RuleResult, ...]:
        """The result of every design rule, for all chips."""
        return tuple(rule for calculation in self.worksheets for rule in calculation.findings)

    @property
    def passed(self) -> bool:
        """No rule fails and every operating point works. Warnings do not count."""
        failed = any(rule.status == "fail" for rule in self.findings)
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
                {"chips": _labels(calculation), **figure.as_json()}
                for calculation in self.worksheets
                for figure in calculation.figures
            ],
            "rules": [
                {"chips": _labels(calculation), **rule.as_json()}
                for calculation in self.worksheets
                for rule in calculation.findings
            ],
            "notices": list(self.notices),
        }


def check_board(name_or_path: PathLike) -> Board:
    """Load a built-in board or a file. Raise InputError if it or its `design` section is bad."""
    board = Twin(name_or_path).board
    requirements_of(board.design, procedure_of(board.chart))
    return board


def check_design(
    board: PathLike | Board, design: Mapping[str, object] | None = None, **overrides: Any
) -> DesignReport:
    """Simulate a board's operating points and check its chip's design rules, as `twin board` does.

    `board` is a built-in name, a file or a `Board`. `design` replaces keys of its `design` section,
    as in `{"supply": "8 V .. 18 V", "ambient": 85}`. `overrides` are keywords of `Twin`.
    """
    board = board if isinstance(board, Board) else load_board(board)
    strings = board.fitted_strings(overrides.pop("leds", None), overrides.pop("unused", None))
    where = Location(str(board.path)) if board.path else None
    if not strings:
        raise InputError("every channel is unused, so there is nothing to design for", where)
    board = replace(board, strings=strings, unused=())
    procedure = procedure_of(board.chart)
    required = requirements_of(board.design, procedure, design)

    twin = Twin(board, **overrides)
    twin.set(board.nominal)
    if any(isinstance(value, Mapping) and "to" in value for value in board.nominal.values()):
        twin.advance(_RAMP_SECONDS)
    rail = supply_rail(board)
    if (nominal := twin[rail]) <= 0:
        hint = f"name the inputs that light it, as in nominal: {{{rail}: 12 V, EN: 1}}"
        raise InputError(f"the board has no nominal {rail}", where, hint)
    supply = required.supply or (nominal, nominal)
    vf = required.vf or (strings[0].vf, strings[0].vf)
    supply_nom, vf_nom = _clamp(nominal, supply), _clamp(strings[0].vf, vf)
    operating_range = _OperatingRange(board, supply, supply_nom, vf, vf_nom, required.ambient)
    return DesignReport(
        board=board,
        supply=supply,
        vf=vf,
        ambient=required.ambient,
        points=tuple(operating_range.points(overrides)),
        worksheets=_calculations(procedure, twin, operating_range, required) if procedure else (),
        notices=(*twin.notices, *_notices(board, procedure, required)),
    )


@dataclass(frozen=True)
class _OperatingRange:
    """The supply and Vf that a board must work over, with their nominal values."""

    board: Board
    supply: VoltageRange
    supply_nom: float
    vf: VoltageRange
    vf_nom: float
    ambient: float

    def points(self, overrides: Mapping[str, Any]) -> Iterator[OperatingPoint]:
        corners = {
            "nominal": (self.supply_nom, self.vf_nom),
            "low supply, high Vf": (self.supply[0], self.vf[1]),
            "high supply, low Vf": (self.supply[1], self.vf[0]),
        }
        for name, (supply, vf) in corners.items():
            if name == "nominal" or (supply, vf) != corners["nominal"]:
                board = with_vf(self.board, vf)
                yield operating_point(name, board, supply, self.ambient, overrides)

    def board_variables(self, sink_current: float) -> dict[str, float]:
        def string_voltages(vf: float) -> list[float]:
            strings = with_vf(self.board, vf).strings
            return [_string_voltage(each, sink_current) for each in strings for _ in each.pins]

        nominal = string_voltages(self.vf_nom)
        return {
            "supply_min": self.supply[0],
            "supply_nom": self.supply_nom,
            "supply_max": self.supply[1],
            "ambient": self.ambient,
            "I_OUT": sink_current * len(nominal) * len(self.board.chips),
            "string_min": min(string_voltages(self.vf[0])),
            "string_nom": max(nominal),
            "string_max": max(string_voltages(self.vf[1])),
            "mismatch": max(nominal) - sum(nominal) / len(nominal),
            "sinks": len(nominal),
            "last_pin": max(pin for string in self.board.strings for pin in string.pins),
            "sepic": self.board.stage == "sepic",
        }


def _string_voltage(string: LedString, sink_current: float) -> float:
    return string.series * (string.vf + string.rd * (sink_current * len(string.pins) - string.at))


def _clamp(value: float, bounds: VoltageRange) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _labels(calculation: ChipCalculation) -> list[str]:
    return [label for label in calculation.chips if label]


def _calculations(
    procedure: Procedure, twin: Twin, operating_range: _OperatingRange, required: Requirements
) -> tuple[ChipCalculation, ...]:
    calculations: list[ChipCalculation] = []
    for label, runner in twin.runners.items():
        calculation = calculate(procedure, runner, operating_range.board_variables, required)
        if calculations and replace(calculations[-1], chips=calculation.chips) == calculation:
            calculation = replace(calculation, chips=(*calculations.pop().chips, label))
        calculations.append(calculation)
    return tuple(calculations)


def _notices(board: Board, procedure: Procedure | None, required: Requirements) -> Iterator[str]:
    if procedure is None:
        yield f"the {board.chart.name} chart has no design section, so no rule was checked"
    for key, span in (("supply", required.supply), ("vf", required.vf)):
        if span is None:
            yield f"no {key} range is given, so only the nominal one was checked; see --{key}"
