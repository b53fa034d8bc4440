"""A chip's review page: diagrams, fault table, timing plots, parameters and errata in one file."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from twin.campaign.matrix import FaultMatrix
from twin.chart.settings import show_param
from twin.conformance.checking.report import FAILED, NEVER_EXERCISED, NOT_APPLICABLE, VERIFIED
from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.diff import compare
from twin.draw.diagram.inventory import min_typ_max
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.matrix import matrix_grid
from twin.draw.diagram.model import Highlight
from twin.draw.pages import page
from twin.draw.pages.evidence import CheckResult
from twin.draw.pages.inspector import entries_of
from twin.draw.pages.review_parts import Subject
from twin.sim.errata import assumed_figures, errata_of
from twin.sim.limits import Limit, limits_of
from twin.units import format_quantity

_NO_WAVEFORMS: Mapping[str, Any] = {"rows": {}, "transitions": {}, "served": {}, "plots": []}
_TONES = {VERIFIED: "good", FAILED: "bad", NEVER_EXERCISED: "bad", NOT_APPLICABLE: ""}


def review_page(
    subject: Subject, parts: Mapping[str, Any], report: CheckResult | None, reused: str = ""
) -> str:
    """The page, from `make_parts`. `reused` names the file that `report` came from, if any."""
    config, (bench, unverified) = subject.config, subject.verification
    chart, waveforms = config.chart, parts.get("waveforms", _NO_WAVEFORMS)
    taken = report.transitions if report else {}
    regions = [
        {
            "name": name,
            "pictures": pictures,
            "entries": list(entries_of(config, chart.regions[name], waveforms["served"], taken)),
        }
        for name, pictures in parts["charts"]["regions"].items()
    ]
    body = page.render(
        "review.html",
        chart=chart,
        config=config,
        modes=parts["modes"]["picture"],
        matrix=bench and _matrix(parts["matrix"]),
        differing=Highlight.MISSED,
        overview=parts["charts"]["overview"],
        regions=regions,
        fault_table=bench and bench.table,
        report=report,
        reused=reused,
        unverified=unverified,
        results={row.id: row for row in report.rows} if report else {},
        waveforms=waveforms,
        plots={row: waveforms["plots"][number] for row, number in waveforms["rows"].items()},
        errata=errata_of(chart).values(),
        assumptions=list(assumed_figures(chart)),
        readings=list(_readings(config)),
        limits=[(limit, _bounds(config, limit)) for limit in limits_of(chart)],
        tones=_TONES,
        min_typ_max=min_typ_max,
        show_param=show_param,
        quantity=format_quantity,
    )
    return page.page(
        f"{chart.name} design review",
        body,
        subtitle=". ".join(
            filter(None, (chart.title, chart.datasheet and f"Datasheet: {chart.datasheet}"))
        ),
        styles=[page.asset("review.css")],
        scripts=[page.asset("review.js")],
        data={"causes": parts["modes"]["causes"]},
    )


def _matrix(matrix: FaultMatrix) -> dict[str, Any]:
    """The fault matrix, with the lines of each fault together."""
    grid = matrix_grid(replace(matrix, readings=""))  # the page has a section for them
    lines = iter(grid.rows)
    faults = [(row, [next(lines) for _ in range(1 + matrix.has_table)]) for row in matrix.rows]
    return {"grid": grid, "faults": faults, "differences": len(matrix.differences)}


def _bounds(config: ChartConfig, limit: Limit) -> str:
    bounds = {
        key: LabelFormatter(config).expression(each.expression)
        for key, each in limit.formulas.items()
    }
    measured = f"{limit.measure} {bounds.pop('subject', limit.subject)}"
    return "; ".join(
        [measured, *(f"{key.replace('_', ' ')} {text}" for key, text in bounds.items())]
    )


def _readings(config: ChartConfig) -> Iterator[dict[str, Any]]:
    for name, choice, other in builder.other_readings(config):
        differences = compare(config, other, "").differences
        yield {
            "name": name,
            "choice": choice,
            "changes": [each for each in differences if each.section != "reading"],
        }
