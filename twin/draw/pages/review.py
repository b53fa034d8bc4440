"""A chip's review page: diagrams, fault table, timing plots, parameters and errata in one file."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from twin.chart.settings import show_param
from twin.conformance.checking.report import FAILED, NEVER_EXERCISED, NOT_APPLICABLE, VERIFIED
from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig
from twin.draw.diagram.diff import compare
from twin.draw.diagram.inventory import min_typ_max
from twin.draw.diagram.labels import LabelFormatter
from twin.draw.diagram.model import Diagram
from twin.draw.layout.sheet import compose
from twin.draw.pages import page
from twin.draw.pages.evidence import Evidence
from twin.draw.pages.inspector import entries_of
from twin.draw.plots.data import stimulus_text
from twin.draw.plots.timing import FaultExample, is_fault, stimulus_times, timing_plot
from twin.sim.errata import assumed_figures, errata_of
from twin.sim.limits import Limit, limits_of
from twin.units import format_quantity

_PAPER_BELOW_HEADING = ((539.0, 745.0),)
_TONES = {VERIFIED: "good", FAILED: "bad", NEVER_EXERCISED: "bad", NOT_APPLICABLE: ""}


def review_page(config: ChartConfig, evidence: Evidence | None, unverified: str = "") -> str:
    """The page. Without `evidence`, `unverified` says why there is none."""
    chart = config.chart
    served = evidence.served if evidence else {}
    taken = evidence.report.transitions if evidence else {}
    regions = [
        {
            "name": name,
            "picture": _picture(diagram),
            "entries": list(entries_of(config, chart.regions[name], served, taken)),
        }
        for name, diagram in builder.each_region(config).items()
    ]
    body = page.render(
        "review.html",
        chart=chart,
        config=config,
        overview=_picture(builder.overview(config)),
        regions=regions,
        evidence=evidence,
        unverified=unverified,
        results={row.id: row for row in evidence.report.rows} if evidence else {},
        plots={row: _plot(example) for row, example in evidence.examples.items()}
        if evidence
        else {},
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
    )


def _picture(diagram: Diagram) -> Markup:
    # On paper the stylesheet holds a picture to the page; on a screen it may be larger.
    return Markup(to_svg(compose(diagram, _PAPER_BELOW_HEADING).picture, diagram.title))


def _plot(example: FaultExample) -> dict[str, Any]:
    stimuli = example.trial.stimuli
    steps = [
        (
            format_quantity(time / 1e9, "s", 6),
            "; ".join(stimulus_text(s) for s in stimuli if s.at_ns == time),
        )
        for time in stimulus_times(example)
    ]
    picture = to_svg(timing_plot(example), example.trial.name, scale=1.4)
    responses = [each for each in example.twin.trace.changes if each.time_ns == example.effect_ns]
    response = next((each for each in responses if is_fault(example.twin, each)), None)
    return {
        "picture": Markup(picture),
        "steps": steps,
        "example": example,
        "response": response,
        "delay": format_quantity((example.effect_ns - example.cause_ns) / 1e9, "s"),
        "mark": sum(time <= example.cause_ns for time in stimulus_times(example)),
    }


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
