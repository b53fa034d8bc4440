"""Mermaid's own parser takes our Mermaid, and shows a chart's text as text."""

from itertools import combinations
from pathlib import Path

import pytest

from twin.chart import load_chart
from twin.draw.diagram import builder
from twin.draw.diagram.config import configure
from twin.draw.diagram.diff import compare
from twin.draw.diagram.model import Arrow, Diagram, RegionView, StateView, TextRow
from twin.draw.diagram.notations import to_mermaid
from twin.library import builtin

MERMAID = Path(__file__).parents[3] / "build" / "mermaid.min.js"
ARROWS = """async (text) => {
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  return db.getData().edges.filter((edge) => edge.label).length;
}"""


@pytest.fixture(scope="module")
def loaded(watched_tab):
    if not MERMAID.exists():
        pytest.skip("needs `make build/mermaid.min.js`")
    watched_tab[0].add_script_tag(path=MERMAID)
    watched_tab[0].evaluate("mermaid.initialize({ startOnLoad: false })")


@pytest.fixture
def mermaid(loaded, tab):
    return tab


def test_every_chip_parses_with_all_its_transitions(mermaid):
    configs = {chip: configure(load_chart(chip)) for chip in builtin("chip")}
    diagrams = [builder.overview(configs["a80604"]), *map(builder.detail, configs.values())]
    diagrams.append(compare(configs["a80604"], configs["a80604-1"], "difference").diagram)
    for diagram in diagrams:
        moves = [arrow for region in diagram.regions for arrow in region.arrows if arrow.target]
        assert mermaid.evaluate(ARROWS, to_mermaid(diagram)) == len(moves), diagram.title
    with pytest.raises(Exception, match="Parse error"):
        mermaid.evaluate(ARROWS, "stateDiagram-v2\n a --> --> b")


def test_nested_states_keep_every_arrow_and_no_label_is_covered(mermaid, nested):
    mermaid.evaluate(
        "async (t) => { document.body.innerHTML = (await mermaid.render('d', t)).svg }",
        to_mermaid(nested),
    )
    labels = mermaid.locator("g.edgeLabel", has_text="when")
    shown = " ".join(labels.all_text_contents())
    assert [arrow.text for arrow in nested.regions[0].arrows if arrow.text not in shown] == []
    boxes = [each.bounding_box() for each in (*labels.all(), *mermaid.locator("g.node").all())]
    for a, b in combinations(boxes, 2):
        axes = ("x", "width"), ("y", "height")
        assert any(a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at] for at, size in axes)


def test_text_stays_text(mermaid, awkward):
    texts = [awkward, "{a} }} [b] |c| `d`", "direction LR", "_x_ a_b; c: d", "1) first", "- b"]
    # A state's rows hold only names and expressions, in which no Markdown emphasis can occur.
    rows = (TextRow("a_b < c_d and not (e ≥ 1 V) := f[2]"),)
    states = tuple(StateView(f"s{n}", f"end{n}", rows=rows) for n in range(len(texts)))
    arrows = tuple(Arrow("", "end0", f"end{n}", text) for n, text in enumerate(texts))
    source = to_mermaid(Diagram(awkward, awkward, (RegionView("note", "", 1, states, arrows),)))
    mermaid.evaluate(
        "async (t) => { document.body.innerHTML = (await mermaid.render('d', t)).svg }", source
    )
    shown = "".join(mermaid.locator("svg").text_content().split())
    for text in (*texts, rows[0].text):
        assert "".join(text.split()) in shown
    assert mermaid.locator("svg script, svg strong, svg em, svg li").count() == 0
    assert mermaid.evaluate("window.ran") is None
