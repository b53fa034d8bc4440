"""The committed pictures: every built-in chip's diagrams, their index, and the README's images."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path

from twin.chart import load_chart
from twin.draw.diagram import builder
from twin.draw.diagram.config import ChartConfig, configure
from twin.draw.diagram.diff import compare
from twin.draw.diagram.markdown import diff_markdown, escaped
from twin.draw.diagram.matrix import comparison_grid, matrix_grid, measure
from twin.draw.diagram.model import Diagram, Grid
from twin.draw.diagram.summary import summary, summary_diff
from twin.draw.export import export, export_grid
from twin.draw.layout.paging import overview_pages, region_pages
from twin.draw.plots.waveforms import details_of, plot_trace
from twin.files import write_text
from twin.library import builtin
from twin.sim.board import load_board
from twin.sim.scenarios import load_scenarios, run_scenario
from twin.writers.tables import markdown_table

README_PLOT = "docs/images/open-string.png"
_README_DIAGRAM = "docs/images/diagram.svg"
_GENERATED = "Generated from the charts by `make diagrams`; edit the charts, not these files."
_STAMP = re.compile(r"<!-- ([0-9a-f]+) -->\n\Z")

Item = Diagram | Grid | str


def contents() -> dict[str, Item]:
    """Each file's diagram or text, by its path in the repository."""
    configs = [configure(load_chart(name)) for name in sorted(builtin("chip"))]
    files: dict[str, Item] = {}
    rows = []
    matrices = [measure(config.chart) for config in configs]
    for config, matrix in zip(configs, matrices, strict=True):
        chart, folder = config.chart, config.chart.name.lower()
        files |= {
            f"diagrams/{folder}/{name}": item for name, item in _chip(config, matrix_grid(matrix))
        }
        regions = ", ".join(f"[{name}]({folder}/region-{name}.svg)" for name in chart.regions)
        rows.append((f"[{chart.name}]({folder}/README.md)", escaped(chart.title), regions))
    summaries = [
        f"## {name}\n\n![The {name}'s modes]({name.lower()}/summary.svg)"
        for name in (config.chart.name for config in configs)
    ]
    table = markdown_table(("chip", "what it is", "one region at a time"), rows)
    guide = "[How to read and draw them](../docs/guide/diagrams.md)."
    faults = "![What each chip does about each fault](faults.svg)"
    index = ["# State diagrams", f"{_GENERATED} {guide}", table, faults, *summaries]
    files["diagrams/faults.svg"] = comparison_grid(matrices)
    files["diagrams/README.md"] = "\n\n".join(index) + "\n"
    files[_README_DIAGRAM] = builder.detail(_readme_config(), ["string", "latch"])
    return files


def _readme_config() -> ChartConfig:
    return configure(load_board(str(load_scenarios("open-string")[0].board)).chart)


def _chip(config: ChartConfig, matrix: Grid) -> Iterator[tuple[str, Item]]:
    chart = config.chart
    parts = [
        f"# {chart.name}",
        f"{escaped(chart.title)}. {_GENERATED}",
        "![Its modes](summary.svg)",
        "![Its fault matrix](matrix.svg)",
    ]
    yield "summary.svg", summary(config)
    yield "matrix.svg", matrix
    base = configure(load_chart(chart.extends)) if chart.extends else None
    change = f"From {base.chart.name} to {chart.name}" if base else ""
    if base:
        file = f"summary-from-{base.chart.name.lower()}.svg"
        yield file, summary_diff(base, config, change)
        parts.append(f"![{change}: the modes]({file})")
    parts.append("## Overview")
    for number, page in enumerate(overview_pages(config), 1):
        yield f"overview-{number}.svg", page
        parts.append(f"![{escaped(page.title)}](overview-{number}.svg)")
    for name in chart.regions:
        parts.append(f"## {name}")
        for number, page in enumerate(region_pages(config, [name]), 1):
            file = f"region-{name}{f'-{number}' * (number > 1)}.svg"
            yield file, page
            parts.append(f"![{escaped(page.title)}]({file})")
    comparisons = {
        f"reading-{name}-{choice}.svg": compare(
            config,
            other,
            f"{chart.name}: from {name} = {config.readings[name]} to {name} = {choice}",
        )
        for name, choice, other in builder.other_readings(config)
    }
    if base:
        comparisons = {
            f"from-{base.chart.name.lower()}.svg": compare(base, config, change),
            **comparisons,
        }
    parts += ["## Differences"] if comparisons else []
    for file, comparison in comparisons.items():
        parts.append(diff_markdown(comparison).rstrip())
        if comparison.diagram.regions:
            yield file, comparison.diagram
            parts.append(f"![{escaped(comparison.title)}]({file})")
    yield "README.md", "\n\n".join(parts) + "\n"


def stale(root: Path) -> list[str]:
    """The files that are missing, out of date, edited or left over."""
    files = contents()
    wrong = [name for name, item in files.items() if not _is_current(root / name, item)]
    return wrong + _left_over(root, files)


def regenerate(root: Path) -> Iterator[str]:
    """Write every file and remove those of chips and regions that are gone; yields each name."""
    files = contents()
    for name, item in files.items():
        if not isinstance(item, str):
            content = export_grid(item, "svg") if isinstance(item, Grid) else export(item, "svg")
            picture = content.decode()
            item = f"{picture}<!-- {_digest(item, picture)} -->\n"
        write_text(root / name, item)
        yield name
    for name in _left_over(root, files):
        (root / name).unlink()
    _plot(root / README_PLOT)
    yield README_PLOT


def _plot(path: Path) -> None:
    result = run_scenario(load_scenarios("open-string")[0])
    plot_trace(result.twin.trace, path, **details_of(result))


def _left_over(root: Path, files: dict[str, Item]) -> list[str]:
    found = (path for kind in ("svg", "md") for path in (root / "diagrams").rglob(f"*.{kind}"))
    return sorted({path.relative_to(root).as_posix() for path in found} - set(files))


def _is_current(path: Path, item: Item) -> bool:
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    if isinstance(item, str):
        return text == item
    stamp = _STAMP.search(text)
    return stamp is not None and stamp[1] == _digest(item, text[: stamp.start()])


def _digest(diagram: Diagram | Grid, picture: str) -> str:
    """A hash of a picture and its content, so that staleness is found without a layout."""
    return hashlib.sha256(f"{diagram!a}{picture}".encode()).hexdigest()[:16]


if __name__ == "__main__":
    written = list(regenerate(Path(__file__).resolve().parents[1]))
    print(f"wrote {len(written)} files in diagrams/ and docs/images/")
