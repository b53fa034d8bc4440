"""The names of a run's output files, by the option that asks for each."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from twin.files import is_stream, would_replace
from twin.sim.scenarios.running import ScenarioRun

_PER_SCENARIO = ("csv", "vcd", "digital_vcd", "plot", "pwl")


def scenario_paths(paths: Mapping[str, Path], number: int) -> dict[str, Path]:
    """The files of the scenario with this number, from 1: trace.csv, trace-2.csv, ..."""
    return {option: _numbered(paths[option], number) for option in _PER_SCENARIO if option in paths}


def check_paths(paths: Mapping[str, Path], runs: Sequence[ScenarioRun]) -> None:
    """Refuse, before any work, an output that would replace an input or another output."""
    sources = [run.scenario.location.file for run in runs if run.scenario.location]
    sources += [str(p) for run in runs for p in (run.twin.board.path, *run.twin.board.chart.files)]
    taken = {Path(source).resolve(): "an input of this run" for source in sources}
    for option, first in paths.items():
        flag = "--" + option.replace("_", "-")
        for number in range(1, len(runs) + 1 if option in _PER_SCENARIO else 2):
            path = _numbered(first, number)
            if is_stream(path):
                continue
            if path.resolve() in taken or path.suffix.lower() in (".yaml", ".yml"):
                raise would_replace(path, flag, taken.get(path.resolve(), "a YAML file"))
            taken[path.resolve()] = f"the output of {flag}"


def _numbered(path: Path, number: int) -> Path:
    return path if number == 1 or is_stream(path) else path.with_stem(f"{path.stem}-{number}")
