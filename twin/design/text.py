"""A design report as lines of text."""

import textwrap
from collections.abc import Iterator, Sequence

from twin.design.calculation import ChipCalculation, RuleResult
from twin.design.operating_points import supply_rail
from twin.design.procedure import DISPLAY_UNITS
from twin.design.report import DesignReport
from twin.units import format_quantity, format_range
from twin.writers.tables import aligned

Line = tuple[str, str]
"""The text, and its kind: heading, pass, warn, fail or plain."""

_WIDTH = 100
_MARKS = {"pass": "ok  ", "warn": "warn", "fail": "FAIL"}
_POINT_ROWS = ("Vf", "VOUT", "each string", "LED pins", "IIN", "LED power / input", "TJ")


def report_lines(report: DesignReport, figures: bool = True) -> Iterator[Line]:
    """The whole report; without `figures`, the design procedure is left out."""
    board = report.board
    yield f"{board.name}: {board.title or board.chart.title} ({board.chart.name})", "heading"
    supply, vf = format_range(report.supply, "V"), format_range(report.vf, "V")
    yield f"{supply_rail(board)} {supply}, Vf {vf}, ambient {report.ambient:g} °C", "plain"
    yield from _points(report)
    for calculation in report.worksheets:
        chips = f" of {', '.join(calculation.chips)}" if len(report.worksheets) > 1 else ""
        if figures and calculation.figures:
            yield from _figures(calculation, chips)
        yield from _rules(calculation, chips)
    yield "", "plain"
    yield _summary(report), "pass" if report.passed else "fail"


def _points(report: DesignReport) -> Iterator[Line]:
    columns = [
        (
            point.name,
            format_quantity(point.supply, "V"),
            format_quantity(point.vf, "V"),
            format_quantity(point.VOUT, "V"),
            format_range((point.ILED_min, point.ILED_max), "A"),
            format_range((point.VLED_min, point.VLED_max), "V"),
            format_quantity(point.IIN, "A"),
            f"{100 * point.efficiency:.1f} %",
            f"{point.TJ:.1f} °C",
        )
        for point in report.points
    ]
    names = (supply_rail(report.board), *_POINT_ROWS)
    first = ("Operating point, simulated", *(f"  {name}" for name in names))
    yield from _table(list(zip(first, *columns, strict=True)))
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
    rows = [
        (f"  {_MARKS[f.status]}", f.about, _format_value(f.value, f.unit, f.show), _bounds(f))
        for f in calculation.findings
    ]
    if rows:
        yield "", "plain"
        yield f"Design rules{chips}, as fitted", "heading"
    for rule, row in zip(calculation.findings, aligned(rows), strict=True):
        yield row, "plain" if rule.status == "pass" else rule.status
        if rule.status != "pass":
            why = f"{rule.message} ({rule.source})" if rule.source else rule.message
            yield from _wrapped(why, " " * 10, "plain")


def _bounds(rule: RuleResult) -> str:
    low, high = (
        None if bound is None else _format_value(bound, rule.unit, rule.show)
        for bound in (rule.min, rule.max)
    )
    return f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"


def _summary(report: DesignReport) -> str:
    statuses = [rule.status for rule in report.findings]
    working = sum(not point.trouble for point in report.points)
    return (
        f"{'passed' if report.passed else 'FAILED'}: {statuses.count('pass')} of {len(statuses)} "
        f"rules kept, {statuses.count('fail')} failed, {statuses.count('warn')} warned; "
        f"{working} of {len(report.points)} operating points work"
    )


def _format_value(value: float, unit: str, show: str | None) -> str:
    return f"{value / DISPLAY_UNITS[show][1]:.4g} {show}" if show else format_quantity(value, unit)


def _table(rows: Sequence[Sequence[str]]) -> list[Line]:
    heading, *body = aligned(rows)
    return [("", "plain"), (heading, "heading"), *((row, "plain") for row in body)]


def _wrapped(text: str, indent: str, kind: str) -> Iterator[Line]:
    hanging = " " * len(indent)
    for line in textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=hanging):
        yield line, kind
