"""The slow parts of the review page, made side by side. Each is plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from twin.chart import load_chart
from twin.conformance.checking.bench import Bench
from twin.draw.canvas.svg import to_svg
from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig, configure
from twin.draw.diagram.matrix import measure
from twin.draw.diagram.model import Diagram
from twin.draw.diagram.summary import summary
from twin.draw.layout.paging import region_pages
from twin.draw.layout.sheet import compose
from twin.draw.pages.evidence import choose_bench, find_examples
from twin.draw.plots.data import stimulus_text
from twin.draw.plots.timing import FaultExample, is_fault, stimulus_times, timing_plot
from twin.errors import SimulationError
from twin.pool import Journal, Pool
from twin.prove.mode_graph import mode_graph
from twin.units import format_quantity

_PAPER_BELOW_HEADING = ((539.0, 755.0),)


@dataclass(frozen=True)
class Subject:
    """What is reviewed, as the command line names it. `effort` is the check's examples and seed."""

    chip: str
    board: str | None = None
    table: str | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    effort: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def config(self) -> ChartConfig:
        """The chart, with the values to draw it with."""
        return configure(load_chart(self.chip), self.overrides, self.board)

    @cached_property
    def verification(self) -> tuple[Bench | None, str]:
        """The bench to verify it on, or the reason why there is none."""
        return choose_bench(self.config.chart, self.board, self.table, self.overrides)

    def __reduce__(self) -> tuple[Any, ...]:
        return Subject, (self.chip, self.board, self.table, self.overrides, self.effort)


def make_parts(subject: Subject, pool: Pool, *, with_check: bool) -> dict[str, Any]:
    """Each part by name. Without a bench there is no `check`, `matrix` or `waveforms`."""
    bench, _ = subject.verification
    names = ["check"] * bool(bench and with_check) + ["modes", "charts"]
    journal, own = Journal(), dict[str, Any]()

    def simulate() -> None:
        """This process has the bench already, and a worker would first have to load it."""
        if bench:
            given = subject.board, subject.table, subject.overrides
            own.update(matrix=measure(subject.config.chart, *given), waveforms=_waveforms(bench))

    tasks = [(name, name) for name in names]
    pool.fill(journal, partial(_make, subject), lambda: tasks, meanwhile=simulate)
    return own | {name: journal[name] for name in names}


def _make(subject: Subject, name: str) -> dict[str, Any]:
    if name == "check" and (bench := subject.verification[0]):
        from twin.conformance.checking.run import check

        options = {**bench.options, **subject.effort}
        return check(bench.board, table=bench.table, **options).as_json()
    return _modes(subject.config) if name == "modes" else _charts(subject.config)


def _modes(config: ChartConfig) -> dict[str, Any]:
    """The summary, and for each of its boxes and arrows the transitions that lead there."""
    try:
        diagram = summary(config)
    except SimulationError:
        return {"picture": "", "causes": {}}
    graph = mode_graph(config.chart, {**config.params, **config.parts}, config.readings)
    region = diagram.regions[0]
    causes: dict[str, list[str]] = {}
    for arrow in region.arrows:
        source, target = (region.by_name[str(end)].key for end in (arrow.source, arrow.target))
        change = source.removeprefix("mode."), target.removeprefix("mode.")
        causes[arrow.key] = [each.id for each in graph.changes.get(change, ())]
        causes.setdefault(target, []).extend(causes[arrow.key])
    return {"picture": _picture(diagram), "causes": causes}


def _charts(config: ChartConfig) -> dict[str, Any]:
    regions = {
        name: list(map(_picture, region_pages(config, [name], _PAPER_BELOW_HEADING)))
        for name in config.chart.regions
    }
    return {"overview": _picture(builder.overview(config)), "regions": regions}


def _picture(diagram: Diagram) -> str:
    # On paper the stylesheet holds a picture to the page; on a screen it may be larger.
    return to_svg(compose(diagram, _PAPER_BELOW_HEADING).picture, diagram.title)


def _waveforms(bench: Bench) -> dict[str, Any]:
    """The plots, and the number of each row's and transition's. Those of one moment share one."""
    examples = find_examples(bench)
    numbers: dict[tuple[int, int], int] = {}
    plots: list[dict[str, Any]] = []

    def number_of(example: FaultExample) -> int:
        moment = id(example.twin), example.effect_ns
        if moment not in numbers:
            numbers[moment] = len(plots)
            plots.append(_plot(example))
        return numbers[moment]

    return {
        "rows": {key: number_of(each) for key, each in examples.of_rows.items()},
        "transitions": {key: number_of(each) for key, each in examples.of_transitions.items()},
        "served": {key: list(rows) for key, rows in examples.served.items()},
        "plots": plots,
    }


def _plot(example: FaultExample) -> dict[str, Any]:
    stimuli, times = example.trial.stimuli, stimulus_times(example)
    steps = [
        (
            format_quantity(time / 1e9, "s", 6),
            "; ".join(stimulus_text(s) for s in stimuli if s.at_ns == time),
        )
        for time in times
    ]
    responses = [each for each in example.twin.trace.changes if each.time_ns == example.effect_ns]
    fault = next((each for each in responses if is_fault(example.twin, each)), None)
    return {
        "picture": to_svg(timing_plot(example), example.trial.name, scale=1.4),
        "steps": steps,
        "trial": example.trial.name,
        "reading": example.reading,
        "response": fault and {"by": fault.instance, "state": fault.target, "why": fault.why},
        "delay": format_quantity((example.effect_ns - example.cause_ns) / 1e9, "s"),
        "mark": sum(time <= example.cause_ns for time in times),
    }
