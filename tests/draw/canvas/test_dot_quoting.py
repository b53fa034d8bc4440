"""Text reaches a system Graphviz as text, in a painted picture and in exported DOT."""

import subprocess
from xml.etree import ElementTree

import pytest

from twin.draw.canvas.blocks import Block, paragraph
from twin.draw.canvas.raster import paint
from twin.draw.canvas.shapes import Box
from twin.draw.diagram.model import Arrow, Diagram, RegionView, StateView
from twin.draw.diagram.notations import to_dot

pytestmark = pytest.mark.needs(program="dot")

TEXTS = ["<b>x</b>", "<>", "a:b:n", 'a\\"b', '"', "end\\", r"\N \l \\", "&amp; &", "node", "µ ≥"]


def texts_in(svg):
    return [each.text for each in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize("text", TEXTS)
def test_painted_text(text):
    assert texts_in(paint(paragraph(text, 10), "svg")) == [text]


@pytest.mark.parametrize("text", TEXTS)
def test_exported_names_and_labels(text):
    states = (StateView("a", text), StateView("b", "other"))
    region = RegionView(text, "", 1, states, (Arrow("t", text, "other", text),))
    source = to_dot(Diagram(text, "", (region,))).encode()
    done = subprocess.run(["dot", "-Tsvg"], input=source, capture_output=True, check=True)
    assert texts_in(done.stdout).count(text) == 4


def test_more_shapes_than_fit_one_string_of_an_old_graphviz():
    boxes = tuple(Box(n, n, 5, 5, "#123456") for n in range(200))
    assert paint(Block(210, 210, boxes), "svg").count(b"#123456") == 200
