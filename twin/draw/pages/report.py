"""The page of a run: waveforms above the statechart, with a time cursor."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Sequence
from typing import TYPE_CHECKING

from markupsafe import Markup

from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import builder
from twin.draw.diagram.config import config_of_twin
from twin.draw.layout.sheet import compose
from twin.draw.pages import page
from twin.draw.pages.playback import playback
from twin.draw.plots.data import PlotData, plot_data
from twin.files import PathLike, write_text

if TYPE_CHECKING:
    from twin.sim.scenarios.running import Result
    from twin.sim.twin import Twin

_SCREEN = ((1500.0, 700.0),)
_MAX_LINES = 2000


def write_report(results: Sequence[Result | PlotData], path: PathLike) -> None:
    """Write one self-contained HTML page on the runs."""
    runs = [each if isinstance(each, PlotData) else plot_data(each) for each in results]
    charts: dict[str, int] = {}
    numbers = [charts.setdefault(_statechart(run.twin), len(charts)) for run in runs]
    body = page.render(
        "report.html",
        runs=runs,
        charts=list(map(Markup, charts)),
        max_lines=_MAX_LINES,
        first=next((number for number, run in enumerate(runs) if run.failures), 0),
    )
    data = [
        {"chart": number, "packed": _packed(playback(run))}
        for run, number in zip(runs, numbers, strict=True)
    ]
    failed = sum(bool(run.failures) for run in runs)
    licence = f"/* uPlot\n{page.asset('vendor/uPlot.LICENSE')}*/\n"
    scripts = ("signals.js", "waveforms.js", "statechart.js", "report.js")
    text = page.page(
        runs[0].title if len(runs) == 1 else f"{len(runs)} runs, {failed or 'none'} failed",
        body,
        styles=[page.asset("vendor/uPlot.min.css"), page.asset("report.css")],
        scripts=[licence + page.asset("vendor/uPlot.iife.min.js"), *map(page.asset, scripts)],
        data=data,
    )
    write_text(path, text)


def _statechart(twin: Twin) -> str:
    diagram = builder.overview(config_of_twin(twin))
    return to_svg(compose(diagram, _SCREEN, titled=False).picture, diagram.title)


def _packed(data: object) -> str:
    """Deflated JSON in base64. A PWM-dimmed run is repetitive, so it compresses well."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(text.encode(), 6)).decode()
