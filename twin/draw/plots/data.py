"""One run, simulated or replayed from a capture, as plots and the report page take it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from twin.series import Series
from twin.sim.scenarios import Clear, Inject, Result, Set, Step
from twin.sim.scenarios.timeline import lines
from twin.sim.twin import Twin


@dataclass(frozen=True)
class PlotData:
    """A twin that has recorded its trace, and what to show with it. Times are in ns."""

    title: str
    twin: Twin
    about: str = ""
    verdicts: Sequence[tuple[bool, int, str]] = ()  # passed, time, text
    warnings: Sequence[str] = ()
    timeline: Sequence[tuple[str, str]] = ()  # kind, text
    stimuli: Sequence[tuple[int, str]] = ()  # time, text
    overlays: Mapping[str, Series] = field(default_factory=dict)  # captured signals
    bands: Mapping[str, tuple[Series, Series]] = field(default_factory=dict)  # low, high
    notes: Sequence[str] = ()  # advice, which is not counted among the warnings

    @property
    def failures(self) -> list[tuple[int, str]]:
        """The time and text of each failed verdict."""
        return [(time, text) for passed, time, text in self.verdicts if not passed]


def plot_data(result: Result) -> PlotData:
    """The plot data of a scenario's run."""
    scenario = result.scenario
    steps = [step for step in scenario.steps if step.at_ns <= scenario.end_ns]
    return PlotData(
        scenario.name,
        result.twin,
        scenario.about,
        [(each.passed, each.seen_ns, each.summary) for each in result.verdicts],
        [str(warning) for warning in result.warnings if warning.kind != "note"],
        lines(result.timeline),
        [(step.at_ns, text) for step in steps if (text := stimulus_text(step))],
        notes=[str(warning) for warning in result.warnings if warning.kind == "note"],
    )


def stimulus_text(step: Step) -> str:
    """What a step does to the board; empty for an expectation."""
    if isinstance(step, Set):
        return ", ".join(f"{pin} = {_value_text(value)}" for pin, value in step.written.items())
    if isinstance(step, Inject | Clear):
        return f"{step.verb} {step.fault} {_value_text(step.args) if step.args else ''}".rstrip()
    return ""


def _value_text(value: object) -> str:
    if isinstance(value, Mapping):
        return f"({', '.join(f'{key} {inner}' for key, inner in value.items())})"
    return str(value)
