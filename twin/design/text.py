"""A design report as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from twin.design.points import rail_of
from twin.design.report import Report
from twin.design.requirements import Span
from twin.design.worksheet import Finding, Worksheet, shown
from twin.units import format_quantity
from twin.writers.tables import aligned

Line = tuple[str, str]
"""The text, and its kind: heading, pass, warn, fail or plain."""

_WIDTH = 100
_POINT_ROWS = ("Vf", "VOUT", "each string", "LED pins", "IIN", "LED power / input", "TJ")


def lines(report: Report, figures: bool = True) -> Iterator[Line]:
    """The whole report; without `figures`, the design procedure is left out."""
    board = report.board
    yield f"{board.name}: {board.title or board.chart.title} ({board.chart.name})", "heading"
    supply, vf = _span(report.supply, "V"), _span(report.vf, "V")
    yield f"{rail_of(board)} {supply}, Vf {vf}, ambient {report.ambient:g} °C", "plain"
    yield from _points(report)
    for sheet in report.worksheets:
        chips = f" of {', '.join(sheet.chips)}" if len(report.worksheets) > 1 else ""
        if figures and sheet.figures:
            yield from _figures(sheet, chips)
        yield from _rules(sheet, chips)
    yield "", "plain"
    yield _summary(report), "pass" if report.passed else "fail"


def _points(report: Report) -> Iterator[Line]:
    columns = [
        (
            point.name,
            format_quantity(point.supply, "V"),
            format_quantity(point.vf, "V"),
            format_quantity(point.VOUT, "V"),
            _span((point.ILED_min, point.ILED_max), "A"),
            _span((point.VLED_min, point.VLED_max), "V"),
            format_quantity(point.IIN, "A"),
            f"{100 * point.efficiency:.1f} %",
            f"{point.TJ:.1f} °C",
        )
        for point in report.points
    ]
    names = (rail_of(report.board), *_POINT_ROWS)
    first = ("Operating point, simulated", *(f"  {name}" for name in names))
    heading, *rows = aligned(list(zip(first, *columns, strict=True)))
    yield "", "plain"
    yield heading, "heading"
    yield from ((row, "plain") for row in rows)
    for point in report.points:
        if point.trouble:
            yield from _wrapped(f"{point.name}: {point.trouble}", "  FAIL  ", "fail")


def _figures(sheet: Worksheet, chips: str) -> Iterator[Line]:
    targeted = any(figure.targeted is not None for figure in sheet.figures)
    rows = [(f"Design procedure{chips}", "", "for the targets" * targeted, "as fitted", "")]
    heading = None
    for figure in sheet.figures:
        if figure.heading != heading:
            heading = figure.heading
            rows.append((f"  {heading}", "", "", "", ""))
        term, values = figure.term, (figure.targeted, figure.fitted)
        aimed, fitted = ("" if v is None else shown(v, term.unit, term.show) for v in values)
        rows.append((f"    {term.about}", term.name, aimed, fitted, term.source.partition(":")[0]))
    top, *rest = aligned(rows)
    yield "", "plain"
    yield top, "heading"
    yield from ((row, "plain") for row in rest)


def _rules(sheet: Worksheet, chips: str) -> Iterator[Line]:
    rows = [
        (f"  {_mark(f)}", f.about, shown(f.value, f.unit, f.show), _bounds(f))
        for f in sheet.findings
    ]
    if rows:
        yield "", "plain"
        yield f"Design rules{chips}, as fitted", "heading"
    for finding, row in zip(sheet.findings, aligned(rows), strict=True):
        yield row, "plain" if finding.status == "pass" else finding.status
        if finding.status != "pass":
            why = f"{finding.message} ({finding.source})" if finding.source else finding.message
            yield from _wrapped(why, " " * 10, "plain")


def _mark(finding: Finding) -> str:
    return {"pass": "ok  ", "warn": "warn", "fail": "FAIL"}[finding.status]


def _bounds(finding: Finding) -> str:
    low, high = (
        None if bound is None else shown(bound, finding.unit, finding.show)
        for bound in (finding.min, finding.max)
    )
    return f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"


def _summary(report: Report) -> str:
    statuses = [finding.status for finding in report.findings]
    working = sum(not point.trouble for point in report.points)
    return (
        f"{'passed' if report.passed else 'FAILED'}: {statuses.count('pass')} of {len(statuses)} "
        f"rules kept, {statuses.count('fail')} failed, {statuses.count('warn')} warned; "
        f"{working} of {len(report.points)} operating points work"
    )


def _span(span: Span, unit: str) -> str:
    return " to ".join(dict.fromkeys(format_quantity(end, unit) for end in span))


def _wrapped(text: str, indent: str, kind: str) -> Iterator[Line]:
    hanging = " " * len(indent)
    for line in textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=hanging):
        yield line, kind
