"""A campaign's page: the findings, a map of every fault, and the rows."""

from collections.abc import Iterator
from itertools import groupby

from markupsafe import Markup

from twin.campaign import Results, Row, Summary, wording
from twin.campaign.row import VERDICTS
from twin.campaign.wording import quantity
from twin.draw.pages.page import asset, badge, page, render

_TONES = dict.fromkeys(VERDICTS, "warn")
_TONES |= {"error": "bad", "dangerous": "bad", "detected": "good", "healthy": "good"}
_TONES["protected"] = "good"
_MAX_ROWS = 5000
_MAX_FINDINGS = 300
_MAX_IN_MAP = 150
_ROW_HEADINGS = (
    *("row", "verdict", "FAULT", "latency", "ends in", "lit", "light"),
    *("VOUT", "LED", "input", "die", "recovery", "dangers"),
)


def campaign_page(results: Results, summary: Summary) -> str:
    """One offline HTML document. Of a huge campaign it lists the worst rows."""
    campaign = results.campaign
    sections = []
    for verdict, group in groupby(summary.findings, lambda finding: finding.worst.verdict):
        findings = list(group)
        shown = [
            (wording.cells(summary, each), each.worst.id, wording.remarks(each))
            for each in findings[:_MAX_FINDINGS]
        ]
        more = len(findings) - len(shown)
        sections.append((wording.section(summary, verdict), _TONES[verdict], shown, more))
    rows = _worst_rows(results, summary)
    body = render(
        "campaign.html",
        headline=list(wording.headline(summary)),
        rates=wording.rate_rows(summary) if campaign.samples else [],
        rate_headings=wording.RATE_HEADINGS,
        headings=wording.HEADINGS,
        sections=sections,
        phases=[phase.replace("_", " ") for phase in campaign.phases],
        map=_map(results),
        row_headings=_ROW_HEADINGS,
        rows=[(row.verdict, list(_cells(row))) for row in rows],
        total=sum(summary.counts.values()),
        verdicts=[verdict for verdict, count in summary.counts.items() if count],
    )
    return page(
        f"Fault campaign: {campaign.board.name}",
        body,
        subtitle=wording.setting(summary),
        styles=[asset("campaign.css")],
        scripts=[asset("campaign.js")],
    )


def _badge(verdict: str) -> Markup:
    return badge(verdict.replace("_", " "), _TONES[verdict])


def _worst_rows(results: Results, summary: Summary) -> list[Row]:
    quota, left = {}, _MAX_ROWS
    for verdict, count in summary.counts.items():
        quota[verdict] = min(count, left)
        left -= quota[verdict]
    kept: dict[str, list[Row]] = {verdict: [] for verdict in VERDICTS}
    for row in results:
        if len(kept[row.verdict]) < quota[row.verdict]:
            kept[row.verdict].append(row)
    return [row for rows in kept.values() for row in rows]


def _map(results: Results) -> list[tuple[str, list[tuple[Markup, str] | None]]]:
    """For each single fault and phase, the worst row over all places and corners."""
    worst: dict[str, dict[str, Row]] = {}
    for row in results:
        if "+" not in row.fault and (row.fault in worst or len(worst) < _MAX_IN_MAP):
            by_phase = worst.setdefault(row.fault, {})
            by_phase[row.phase] = min(by_phase.get(row.phase, row), row, key=_severity_order)
    return [
        (fault, [_map_cell(by_phase.get(phase)) for phase in results.campaign.phases])
        for fault, by_phase in worst.items()
    ]


def _severity_order(row: Row) -> tuple[int, bool, float]:
    return VERDICTS.index(row.verdict), row.detected, -(row.latency or 0)


def _map_cell(row: Row | None) -> tuple[Markup, str] | None:
    if row is None:
        return None
    unflagged = "not flagged" if row.verdict == "dangerous" and row.missed else ""
    return _badge(row.verdict), quantity(row.latency, "s") or unflagged


def _cells(row: Row) -> Iterator[object]:
    yield from (row.id, _badge(row.verdict), row.fault_line, quantity(row.latency, "s"))
    yield from (row.end_state, ", ".join(row.lit) or "none")
    yield "" if row.light is None else f"{100 * row.light:.0f} %"
    yield from (quantity(row.peak_vout, "V"), quantity(row.peak_iled, "A"))
    yield quantity(row.peak_iin, "A")
    yield quantity(row.peak_tj, "°C") + "*" * row.extrapolated
    yield " or ".join(row.recovery)
    yield "; ".join(filter(None, [*row.dangers, row.note]))
