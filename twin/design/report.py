"""Check a board over its supply and Vf range."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from twin.design.calculation import ChipCalculation, RuleResult, sink_current
from twin.design.nominal import reconcile
from twin.design.operating_points import (
    MIN_CURRENT_RATIO,
    OperatingPoint,
    clocked_inputs,
    operating_point,
    pulsed_inputs,
    supply_rail,
)
from twin.design.operating_range import OperatingRange, powered_twin
from twin.design.procedure import procedure_of
from twin.design.requirements import VoltageRange, requirements_of
from twin.design.worst_case import WorstCase, find_worst_case
from twin.errors import InputError, Location
from twin.files import PathLike
from twin.sim.board import Board, load_board, overlaid
from twin.sim.twin import Twin
from twin.units import format_quantity


@dataclass(frozen=True)
class DesignReport:
    """What `check_design` found, over `supply` and `vf` (lowest, highest volts) at `ambient` °C.

    `points` are the simulated operating points. `worksheets` has the design calculation for each
    group of chips with the same parts, and `notices` has warnings about the check itself.
    `worst_case` has the results over the tolerances, if they were asked for.
    """

    board: Board
    supply: VoltageRange
    vf: VoltageRange
    ambient: float
    points: tuple[OperatingPoint, ...]
    worksheets: tuple[ChipCalculation, ...]
    notices: tuple[str, ...]
    worst_case: WorstCase | None = None

    @property
    def findings(self) -> tuple[RuleResult, ...]:
        """The result of every design rule, for all chips."""
        return tuple(rule for calculation in self.worksheets for rule in calculation.findings)

    @property
    def passed(self) -> bool:
        """No rule fails and every operating point works, in the worst case too if that counts."""
        failed = any(rule.status == "fail" for rule in self.findings)
        if self.worst_case and self.worst_case.counts:
            failed |= not self.worst_case.passed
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
            "worst_case": self.worst_case and self.worst_case.as_json(),
            "notices": list(self.notices),
        }


def check_board(name_or_path: PathLike) -> Board:
    """Load a built-in board or a file. Raise InputError if it or its `design` section is bad."""
    board = Twin(name_or_path).board
    requirements_of(board)
    return board


def check_design(
    board: PathLike | Board,
    design: Mapping[str, object] | None = None,
    *,
    worst_case: bool = False,
    **overrides: Any,
) -> DesignReport:
    """Simulate a board's operating points and check its chip's design rules, as `twin board` does.

    `board` is a built-in name, a file or a `Board`. `design` replaces keys of its `design` section,
    as in `{"supply": "8 V .. 18 V", "ambient": 85}`. `overrides` are keywords of `Twin`.
    A design with `tolerances` must pass in the worst case too. For any other, `worst_case` works
    that out and leaves the verdict alone.
    """
    board = board if isinstance(board, Board) else load_board(board)
    strings = board.fitted_strings(overrides.pop("leds", None), overrides.pop("unused", None))
    where = Location(str(board.path)) if board.path else None
    if not strings:
        raise InputError("every channel is unused, so there is nothing to design for", where)
    required = requirements_of(board, design)
    pulsed = pulsed_inputs(Twin(board, **overrides))
    lit = overlaid(board.nominal, dict.fromkeys(pulsed, 1))
    board = replace(board, strings=strings, unused=(), nominal=lit)

    twin, rail = powered_twin(board, overrides), supply_rail(board)
    if (nominal := twin[rail]) <= 0:
        hint = f"name the inputs that light it, as in nominal: {{{rail}: 12 V, EN: 1}}"
        raise InputError(f"the board has no nominal {rail}", where, hint)
    required, remarks = reconcile(required, twin, design or {})
    supply = required.supply or (nominal, nominal)
    vf = required.vf or (strings[0].vf, strings[0].vf)
    ranges = supply, _clamp(nominal, supply), vf, _clamp(strings[0].vf, vf)
    operating_range = OperatingRange(board, procedure_of(board.chart), required, *ranges)
    conditions = operating_range.conditions(twin)
    points = tuple(operating_point(board, each, overrides, watched=True) for each in conditions)
    report = DesignReport(
        board=board,
        supply=supply,
        vf=vf,
        ambient=required.ambient,
        points=points,
        worksheets=_grouped(operating_range.calculations(twin)),
        notices=(*twin.notices, *remarks, *_notices(operating_range, twin, points, pulsed)),
    )
    if not worst_case and required.tolerances is None:
        return report
    worst = find_worst_case(operating_range, twin, overrides, points, report.passed)
    return replace(report, worst_case=worst)


def _clamp(value: float, bounds: VoltageRange) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _labels(calculation: ChipCalculation) -> list[str]:
    return [label for label in calculation.chips if label]


def _grouped(calculations: Iterable[ChipCalculation]) -> tuple[ChipCalculation, ...]:
    """One calculation for each run of chips whose results are the same."""
    groups: list[ChipCalculation] = []
    for each in calculations:
        is_same = groups and replace(groups[-1], chips=each.chips) == each
        groups.append(replace(each, chips=groups.pop().chips + each.chips) if is_same else each)
    return tuple(groups)


def _notices(
    operating_range: OperatingRange,
    twin: Twin,
    points: Sequence[OperatingPoint],
    pulsed: Iterable[str],
) -> Iterator[str]:
    procedure, required = operating_range.procedure, operating_range.required
    nominal = points[0]
    # One message for each limit, from the first point that breaks it.
    yield from {
        limit: f"{point.name}: {message}"
        for point in reversed(points)
        for limit, message in point.outside
    }.values()
    if procedure is None:
        yield f"the {twin.board.chart.name} chart has no design section, so no rule was checked"
    elif not nominal.trouble:
        twin.set(TA=nominal.ambient)
        full = min(sink_current(procedure, runner) for runner in twin.runners.values())
        if nominal.ILED_min < MIN_CURRENT_RATIO * full:
            dimmed, undimmed = (format_quantity(each, "A") for each in (nominal.ILED_min, full))
            yield f"the operating points are dimmed to {dimmed}, so none tries the full {undimmed}"
    for name in pulsed:
        yield f"the nominal {name} is a clock; it was held high, which is the heaviest load"
    for name in clocked_inputs(twin):
        yield f"the clock on {name} acts on the operating points only; the rules leave it out"
    for key, span in (("supply", required.supply), ("vf", required.vf)):
        if span is None:
            yield f"no {key} range is given, so only the nominal one was checked; see --{key}"
