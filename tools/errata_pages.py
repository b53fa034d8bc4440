"""The built-in chips' errata as Markdown, a page for each chip."""

import re
from collections.abc import Iterator, Sequence

from twin.chart import Chart, load_chart
from twin.library import builtin
from twin.sim.errata import Erratum, assumed_figures, errata_of
from twin.writers.tables import markdown_table

_INDEX = """\
# Errata

Where a datasheet contradicts itself or is silent, the twin still has to do something. These pages
list each such choice that can be seen at the pins. All of them come from a model's reading of the
datasheets' text, without their figures. None was checked against silicon, and none is the maker's.

{chips}

If your design relies on one, try it both ways: `--reading NAME=CHOICE` takes the other side of a
contradiction that has a switch, and `--param` or `--part` changes an assumed figure.

A chart records these under `errata`, each with a name and the keys `kind` (contradiction,
assumption or simplification), `about` and `chosen`. It may add `says` (section: statement),
`because`, `pins` and `reading`. Figures come from the `assumed` marks elsewhere in the chart.
"""


def pages() -> dict[str, str]:
    """The text of each page, by its file name."""
    charts = [load_chart(name) for name in builtin("chip")]
    chips = markdown_table(("chip", "what it is"), [(_link(c), _plain(c.title)) for c in charts])
    each = {f"{chart.name.lower()}.md": "\n".join(_chip(chart)) for chart in charts}
    return {"README.md": _INDEX.format(chips=chips), **each}


def _link(chart: Chart) -> str:
    return f"[{chart.name}]({chart.name.lower()}.md)"


def _chip(chart: Chart) -> Iterator[str]:
    own = errata_of(chart)
    errata, figures = list(own.values()), list(assumed_figures(chart))
    yield f"# {chart.name} errata\n"
    yield f"Datasheet: {_plain(chart.datasheet)}. [What errata are](README.md).\n"
    if chart.extends:
        base = load_chart(chart.extends)
        inherited = errata_of(base)
        dropped = "; ".join(_lowered(e.about) for name, e in inherited.items() if name not in own)
        exception = f", except: {_plain(dropped)}" if dropped else ""
        yield f"All of the {_link(base)}'s apply{exception}. These are its own.\n"
        errata = [each for each in errata if each not in inherited.values()]
        figures = [each for each in figures if each not in set(assumed_figures(base))]
    rows = [
        (_plain(e.about), _says(e), _chosen(e, chart), _plain(e.pins))
        for e in errata
        if e.kind == "contradiction"
    ]
    yield from _table("Contradictions", ("About", "The datasheet", "The twin", "At the pins"), rows)
    for kind in ("assumption", "simplification"):
        cells = [
            (_plain(e.about) + f"<br>{_says(e)}" * bool(e.says), _chosen(e, chart), _plain(e.pins))
            for e in errata
            if e.kind == kind
        ]
        yield from _table(f"{kind.title()}s", ("About", "The twin", "At the pins"), cells)
    cells = [(f"`{name}`", value, _plain(reason)) for name, value, reason in figures]
    yield from _table("Assumed figures", ("Name", "Value", "What is assumed, or why"), cells)


def _says(erratum: Erratum) -> str:
    return "<br>".join(f"*{_plain(where)}:* {_plain(what)}" for where, what in erratum.says.items())


def _chosen(erratum: Erratum, chart: Chart) -> str:
    sentences = (
        text[0].upper() + text[1:].rstrip(".") + "."
        for text in (erratum.chosen, erratum.because)
        if text
    )
    chosen = _plain(" ".join(sentences))
    if erratum.reading:
        others = chart.readings[erratum.reading].choices[1:]
        chosen += "<br>Or: " + ", ".join(f"`--reading {erratum.reading}={c}`" for c in others)
    return chosen


def _table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return [f"## {title}\n\n{markdown_table(headings, rows)}\n"] if rows else []


def _lowered(text: str) -> str:
    return text[:1].lower() + text[1:]


def _plain(text: str) -> str:
    return re.sub(r"([|*<])", r"\\\1", " ".join(text.split()))
