"""The page of a run: waveforms above the statechart, with a time cursor."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import describe
from twin.draw.diagram.subjects import subject_on_board
from twin.draw.layout.sheet import compose
from twin.draw.pages import page
from twin.draw.pages.playback import playback
from twin.files import PathLike, write_text
from twin.sim.scenarios import Clear, Inject, Set
from twin.sim.scenarios.timeline import lines

if TYPE_CHECKING:
    from twin.sim.scenarios import Step
    from twin.sim.scenarios.running import Result
    from twin.sim.twin import Twin

_SCREEN = ((1500.0, 700.0),)
_MAX_LINES = 2000


@dataclass(frozen=True)
class Showing:
    """One run, as the page shows it. `twin` must have recorded its trace. Times are in ns.

    `verdicts` are (passed, time, text); `marks` are (time, text), such as stimuli. `overlays`
    gives (times, values) to draw over a signal, and `bands` gives (times, lows, highs).
    """

    title: str
    twin: Twin
    about: str = ""
    verdicts: Sequence[tuple[bool, int, str]] = ()
    warnings: Sequence[str] = ()
    story: Sequence[tuple[str, str]] = ()
    marks: Sequence[tuple[int, str]] = ()
    overlays: Mapping[str, tuple[Any, Any]] = field(default_factory=dict)
    bands: Mapping[str, tuple[Any, Any, Any]] = field(default_factory=dict)

    @property
    def failures(self) -> int:
        """How many verdicts failed."""
        return sum(not passed for passed, _, _ in self.verdicts)


def write_report(results: Sequence[Result | Showing], path: PathLike) -> None:
    """Write one self-contained HTML page on the runs."""
    runs = [each if isinstance(each, Showing) else showing(each) for each in results]
    charts: dict[str, int] = {}
    numbers = [charts.setdefault(_statechart(run.twin), len(charts)) for run in runs]
    body = page.render(
        "report.html",
        runs=runs,
        charts=list(map(Markup, charts)),
        most_lines=_MAX_LINES,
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


def showing(result: Result) -> Showing:
    """A scenario's result as the page shows it."""
    scenario = result.scenario
    steps = [step for step in scenario.steps if step.at_ns <= scenario.end_ns]
    return Showing(
        scenario.name,
        result.twin,
        scenario.about,
        [(each.passed, each.seen_ns, each.summary) for each in result.verdicts],
        [str(warning) for warning in result.warnings],
        lines(result.timeline),
        [(step.at_ns, text) for step in steps if (text := stimulus(step))],
    )


def stimulus(step: Step) -> str:
    """What a step does to the board; empty for an expectation."""
    if isinstance(step, Set):
        return ", ".join(f"{pin} = {_setting(value)}" for pin, value in step.pins.items())
    if isinstance(step, Inject | Clear):
        verb = "inject" if isinstance(step, Inject) else "clear"
        return f"{verb} {step.fault} {_setting(step.args) if step.args else ''}".rstrip()
    return ""


def _setting(value: object) -> str:
    if isinstance(value, Mapping):
        return f"({', '.join(f'{key} {inner}' for key, inner in value.items())})"
    return str(value)


def _statechart(twin: Twin) -> str:
    diagram = describe.overview(subject_on_board(twin))
    return to_svg(compose(diagram, _SCREEN, titled=False).picture, diagram.title)


def _packed(data: object) -> str:
    """A dimmed run repeats itself, so it shrinks many times over."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(text.encode(), 6)).decode()
