"""A design report as lines of text."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from twin.design.calculation import ChipCalculation, RuleResult
from twin.design.operating_points import supply_rail
from twin.design.procedure import DISPLAY_UNITS
from twin.design.report import DesignReport
from twin.design.tolerances import Corner, Tolerance, format_deviation
from twin.design.worst_case import WorstCase
from twin.units import format_quantity, format_range
from twin.writers.tables import aligned

Line = tuple[str, str]
"""The text, and its kind: heading, pass, warn, fail or plain."""

_WIDTH = 100
_MARKS = {"pass": "ok  ", "warn": "warn", "fail": "FAIL"}
_UNCOUNTED_MARKS = _MARKS | {"fail": "risk"}
_MAX_EXTREMES_NAMED = 6


def report_lines(report: DesignReport, figures: bool = True) -> Iterator[Line]:
    """The whole report; without `figures`, the design procedure is left out."""
    board = report.board
    yield f"{board.name}: {board.title or board.chart.title} ({board.chart.name})", "heading"
    supply, vf = format_range(report.supply, "V"), format_range(report.vf, "V")
    yield f"{supply_rail(board)} {supply}, Vf {vf}, ambient {report.ambient:g} °C", "plain"
    pins = ", ".join("+".join(map(str, string.pins)) for string in board.strings)
    series = dict.fromkeys(str(string.series) for string in board.strings)
    yield f"strings of {' or '.join(series)} in series, on pins {pins}", "plain"
    yield from _points(report)
    for calculation in report.worksheets:
        chips = f" of {', '.join(calculation.chips)}" if len(report.worksheets) > 1 else ""
        if figures and calculation.figures:
            yield from _figures(calculation, chips)
        yield from _rules(calculation, chips)
    if report.worst_case:
        yield from _worst_case(report.worst_case)
    yield "", "plain"
    yield _summary(report)
    if report.worst_case:
        yield _worst_summary(report.worst_case)


def _points(report: DesignReport) -> Iterator[Line]:
    columns = [
        {
            supply_rail(report.board): format_quantity(point.supply, "V"),
            "at the board": format_quantity(point.VSUPPLIED, "V"),
            "Vf": format_quantity(point.vf, "V"),
            "ambient": f"{point.ambient:g} °C",
            "VOUT": format_quantity(point.VOUT, "V"),
            "each string": format_range((point.ILED_min, point.ILED_max), "A"),
            "LED pins": format_range((point.VLED_min, point.VLED_max), "V"),
            "IIN": format_quantity(point.IIN, "A"),
            "LED power / input": f"{100 * point.efficiency:.1f} %",
            "TJ": f"{point.TJ:.1f} °C",
        }
        for point in report.points
    ]
    is_dull = {
        "at the board": all(point.supply == point.VSUPPLIED for point in report.points),
        "ambient": all(point.ambient == report.ambient for point in report.points),
    }
    rows = [[f"  {row}", *(c[row] for c in columns)] for row in columns[0] if not is_dull.get(row)]
    yield from _table([["Operating point, simulated", *(p.name for p in report.points)], *rows])
    for point in report.points:
        if point.trouble:
            yield from _wrapped(f"{point.name}: {point.trouble}", "  FAIL  ", "fail")


def _figures(calculation: ChipCalculation, chips: str) -> Iterator[Line]:
    has_targets = any(figure.targeted is not None for figure in calculation.figures)
    rows: list[Sequence[str]] = []
    rows.append((f"Design procedure{chips}", "", "for the targets" * has_targets, "as fitted", ""))
    heading = None
    for figure in calculation.figures:
        if figure.heading != heading:
            heading = figure.heading
            rows.append((f"  {heading}", "", "", "", ""))
        term, values = figure.term, (figure.targeted, figure.fitted)
        cells = ("" if v is None else _format_value(v, term.unit, term.show) for v in values)
        rows.append((f"    {term.about}", term.name, *cells, term.source.partition(":")[0]))
    yield from _table(rows)


def _rules(calculation: ChipCalculation, chips: str) -> Iterator[Line]:
    rows = _rule_rows(calculation.findings, _MARKS)
    if rows:
        yield "", "plain"
        yield f"Design rules{chips}, as fitted", "heading"
    for rule, row in zip(calculation.findings, rows, strict=True):
        yield row, "plain" if rule.status == "pass" else rule.status
        if rule.status != "pass":
            why = f"{rule.message} ({rule.source})" if rule.source else rule.message
            yield from _wrapped(why, " " * 10, "plain")


def _worst_case(worst: WorstCase) -> Iterator[Line]:
    yield "", "plain"
    yield "Worst case, over the chip's limits and the parts' tolerances", "heading"
    tolerances = (f"{name} {_tolerance(ends)}" for name, ends in worst.tolerances.items())
    yield from _wrapped(", ".join(tolerances), "  ", "plain")
    if worst.typical_only:
        unknown = f"typical only, as no limits are published: {', '.join(worst.typical_only)}"
        yield from _wrapped(unknown, "  ", "plain")
    marks, failing = (_MARKS, "fail") if worst.counts else (_UNCOUNTED_MARKS, "warn")
    rows = []
    for each in worst.spreads:
        ends = (_format_value(v, each.term.unit, each.term.show) for v in (each.low, each.high))
        rows.append((f"  {each.term.about}", " to ".join(ends)))
    yield from ((row, "plain") for row in aligned(rows))
    results = [each.result for each in worst.rules]
    for rule, row in zip(worst.rules, _rule_rows(results, marks), strict=True):
        status = rule.result.status
        yield row, {"pass": "plain", "fail": failing}.get(status, status)
        if status != "pass":
            why = f"with {_corner(rule.corner)}: {rule.result.message}"
            yield from _wrapped(why, " " * 10, "plain")
    for failed in worst.failed_points:
        text = f"{failed.point.name}, with {_corner(failed.corner)}: {failed.point.trouble}"
        yield from _wrapped(text, f"  {marks['fail']}  ", failing)


def _tolerance(ends: Tolerance) -> str:
    low, high = ends
    return f"±{100 * high:.3g} %" if low == -high else " to ".join(map(format_deviation, ends))


def _corner(corner: Corner) -> str:
    if len(corner) <= _MAX_EXTREMES_NAMED:
        return ", ".join(map(str, corner))
    if all(each.deviation is None and each.is_high == corner[0].is_high for each in corner):
        return f"the chip at its {'max' if corner[0].is_high else 'min'} corner"
    named, others = corner[: _MAX_EXTREMES_NAMED - 1], corner[_MAX_EXTREMES_NAMED - 1 :]
    return f"{_corner(named)} and {len(others)} more"


def _worst_summary(worst: WorstCase) -> Line:
    broken = sum(each.result.status == "fail" for each in worst.rules)
    found = (
        f"{broken} of {len(worst.rules)} rules and {len(worst.failed_points)} of "
        f"{worst.simulated} simulated corners fail"
    )
    if worst.not_simulated:
        found += f"; none was tried at {' or '.join(worst.not_simulated)}, which fails already"
    if worst.passed:
        return f"worst case passed: {found}", "pass"
    if not worst.typical_passed:
        return f"worst case FAILED, as the typical one does: {found}", "fail"
    if worst.counts:
        return f"worst case FAILED: {found}", "fail"
    return f"worst case at risk: {found}; --worst-case makes that count", "warn"


def _rule_rows(results: Sequence[RuleResult], marks: Mapping[str, str]) -> list[str]:
    return aligned(
        [
            (f"  {marks[r.status]}", r.about, _format_value(r.value, r.unit, r.show), _bounds(r))
            for r in results
        ]
    )


def _bounds(rule: RuleResult) -> str:
    low, high = (
        None if bound is None else _format_value(bound, rule.unit, rule.show)
        for bound in (rule.min, rule.max)
    )
    return f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"


def _summary(report: DesignReport) -> Line:
    statuses = [rule.status for rule in report.findings]
    working = sum(not point.trouble for point in report.points)
    found = (
        f"{statuses.count('pass')} of {len(statuses)} rules kept, {statuses.count('fail')} failed, "
        f"{statuses.count('warn')} warned; {working} of {len(report.points)} operating points work"
    )
    if report.passed:
        return f"passed: {found}", "pass"
    if report.worst_case and report.worst_case.typical_passed:
        return f"with typical parts: {found}", "plain"
    return f"FAILED: {found}", "fail"


def _format_value(value: float, unit: str, show: str | None) -> str:
    return f"{value / DISPLAY_UNITS[show][1]:.4g} {show}" if show else format_quantity(value, unit)


def _table(rows: Sequence[Sequence[str]]) -> list[Line]:
    heading, *body = aligned(rows)
    return [("", "plain"), (heading, "heading"), *((row, "plain") for row in body)]


def _wrapped(text: str, indent: str, kind: str) -> Iterator[Line]:
    hanging = " " * len(indent)
    for line in textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=hanging):
        yield line, kind
