"""`twin diagram`: what it says, in each format, and what it refuses."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from twin.chart import load_chart

SVG = "{http://www.w3.org/2000/svg}"


def text_of(svg, key=None):
    root = ElementTree.fromstring(svg)
    found = root.iterfind(f".//*[@data-key='{key}']") if key else [root]
    return " ".join(text.text for each in found for text in each.iter(f"{SVG}text"))


@pytest.fixture
def draw(twin, small):
    return lambda *args: twin("diagram", small, "--format", "svg", *args).stdout


def test_labels_give_real_values_and_units(draw):
    svg = draw()
    assert text_of(svg, "power.end.1") == "VIN > 4.35 V"
    assert text_of(svg, "power.note.1") == "VIN < 3.95 V for 50 µs"
    assert text_of(svg, "power.graph.1") == "after 2 ms, if EN low"
    assert text_of(svg, "power.note") == "note boost on"
    assert "string ×2" in text_of(svg)


def test_values_follow_the_corner_and_the_parts(draw):
    assert text_of(draw(), "string.lit.1") == "VLED > 100 µA × R"
    svg = draw("--corner", "max", "--part", "R=47k")
    assert text_of(svg, "power.graph.1") == "after 3 ms, if EN low"
    assert text_of(svg, "string.lit.1") == "VLED > 4.7 V"
    assert "maximum values, R = 47 kΩ" in text_of(svg)


def test_a_reading_hides_what_it_rules_out(draw):
    latching, retrying = draw(), draw("--reading", "heat=retry")
    assert (text_of(latching, "power.tripped"), text_of(latching, "power.cooling")) == (
        "tripped",
        "",
    )
    assert (text_of(retrying, "power.tripped"), text_of(retrying, "power.cooling")) == (
        "",
        "cooling",
    )


def test_kinds_differ_without_colour(draw):
    def outline(svg, key):
        boxes = ElementTree.fromstring(svg).findall(f".//*[@data-key='{key}']/{SVG}rect")
        return len(boxes), "stroke-dasharray" in boxes[0].attrib

    assert outline(draw(), "power.resting") == (1, False)
    assert outline(draw(), "power.tripped") == (2, False)
    assert outline(draw("--reading", "heat=retry"), "power.cooling") == (1, True)


def test_a_region_explains_its_names_and_its_priorities(draw):
    svg = draw("--region", "POWER")
    assert "set by VIN > 4.35 V; else cleared by VIN < 3.95 V for 50 µs" in text_of(svg)
    assert text_of(svg, "power.note.2").startswith("2) ")
    assert text_of(svg, "string.lit") == ""


def test_text_stays_text_in_svg(draw, awkward):
    svg = draw()
    assert awkward in text_of(svg)
    tags = {each.tag.removeprefix(SVG) for each in ElementTree.fromstring(svg).iter()}
    assert tags == {"svg", "g", "rect", "path", "text", "title", "defs", "use"}


@pytest.mark.needs(program="dot")
def test_text_stays_text_in_dot(twin, small, awkward):
    source = twin("diagram", small, "--format", "dot").stdout
    done = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    assert awkward in text_of(done.stdout)
    assert "tripped (latched)" in text_of(done.stdout)


def test_plantuml_has_no_markup_of_the_charts(twin, small, awkward):
    text = twin("diagram", small, "--format", "puml").stdout
    title = next(line for line in text.splitlines() if line.startswith("title "))
    assert not re.search(r"""[<>"'\\*%#&]|--""", re.sub(r"<U\+\w{4}>", "", title))
    assert re.sub(r"<U\+(\w{4})>", lambda code: chr(int(code[1], 16)), title).endswith(awkward)
    assert text.count("{") == text.count("}") == 4


@pytest.mark.needs(program="dot")
def test_png_and_pdf(twin, small, tmp_path):
    from PIL import Image

    twin("diagram", small, "-o", tmp_path / "a.PNG")
    darkest, lightest = Image.open(tmp_path / "a.PNG").convert("L").getextrema()
    assert darkest < 60 and lightest == 255
    twin("diagram", small, "-o", tmp_path / "a.pdf")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.needs(program="dot")
def test_pages_are_numbered_files_or_one_pdf(twin, tmp_path):
    from pypdf import PdfReader

    twin("diagram", "A8507", "--pages", "-o", tmp_path / "a.svg")
    twin("diagram", "A8507", "--pages", "-o", tmp_path / "a.pdf")
    pages = sorted(tmp_path.glob("a-*.svg"))
    assert len(PdfReader(tmp_path / "a.pdf").pages) == len(pages) > 1
    assert f"page 2 of {len(pages)}" in text_of(pages[1].read_text("utf-8"))


def test_a_large_region_takes_several_pages_that_each_explain_only_their_own(twin, tmp_path):
    twin("diagram", "A80604", "--region", "sequence", "--pages", "-o", tmp_path / "a.svg")
    texts = [text_of(path.read_text("utf-8")) for path in sorted(tmp_path.glob("a-*.svg"))]
    assert len(texts) > 1 and sum("[ramp_rate]" in text for text in texts) == 1


def test_without_graphviz_svg_works_and_png_says_how_to_get_it(twin, small, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    twin("diagram", small, "-o", tmp_path / "a.svg")
    assert (
        "winget install graphviz"
        in twin("diagram", small, "-o", tmp_path / "a.png", status=2).stderr
    )
    assert (tmp_path / "a.svg").exists() and not (tmp_path / "a.png").exists()


def test_another_process_draws_the_same_bytes(draw, small):
    command = [sys.executable, "-m", "twin", "diagram", small, "--full", "--format", "svg"]
    done = subprocess.run(
        command, capture_output=True, check=True, env={**os.environ, "PYTHONHASHSEED": "7"}
    )
    assert done.stdout.decode().replace("\r\n", "\n") == draw("--full")


def test_the_path_of_a_scenario(twin):
    options = ("--path", "open-string", "--region", "string", "--format", "svg")
    svg = twin("diagram", "A80604", *options).stdout
    assert text_of(svg, "string.open").startswith("open (at the end)")
    assert re.search(r"at 30\.\d+ ms$", text_of(svg, "string.sinking.1"))
    assert text_of(svg, "string.unknown.1").endswith("4×")
    assert not re.search(r"at \d", text_of(svg, "string.sinking.2"))


def test_the_coverage_of_a_check(twin, draw, small, tmp_path):
    counts = dict.fromkeys(load_chart(small).transitions, 0) | {"power.end.1": 1200}
    report = tmp_path / "check.json"
    report.write_text(json.dumps({"board": "b", "transitions": counts}), encoding="utf-16")
    svg = draw("--coverage", report)
    assert text_of(svg, "power.end.1").endswith("1,200×")
    assert (text_of(svg, "power.graph"), text_of(svg, "power.resting")) == ("graph", "! resting")
    assert "another chart" in twin("diagram", "A8507", "--coverage", report, status=2).stderr


def test_coverage_is_refused_once_a_figure_has_changed(twin, tmp_path):
    report, edited = tmp_path / "check.json", tmp_path / "edited.yaml"
    example = Path("examples/new_chip")
    checked = twin("check", example / "board.yaml", "--examples", 0, "--json")
    report.write_text(checked.stdout, encoding="utf-8")
    twin("diagram", example / "ex200.yaml", "--coverage", report)
    text = (example / "ex200.yaml").read_text("utf-8")
    edited.write_text(text.replace("typ: 10 ms", "typ: 11 ms"), encoding="utf-8")
    assert "another chart" in twin("diagram", edited, "--coverage", report, status=2).stderr


def test_an_exported_summary_explains_its_brackets(twin):
    text = twin("diagram", "examples/new_chip/ex200.yaml", "--summary", "--format", "puml").stdout
    assert "In brackets" in text


def test_differences_are_paged_and_what_is_removed_is_explained(twin, tmp_path):
    twin("diagram", "A80604-1", "--diff", "A80604", "--pages", "-o", tmp_path / "a.svg")
    pages = [text_of(path.read_text("utf-8")) for path in sorted(tmp_path.glob("a-*.svg"))]
    assert f"From A80604-1 to A80604, page 2 of {len(pages)}" in pages[1]
    assert "other differences" in pages[-1] and "parameter" in pages[-1]
    assert "external fault" in next(each for each in pages if ": fault_line" in each)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--region", "strng"], "did you mean string"),
        (["-o", "a.jpg"], "end the name in .svg"),
        (["--format", "png"], "needs a file"),
        (["--board", "a8507-example"], "is a board for the A8507"),
        (["--diff", "uvp=never"], "latch"),
        (["--diff", "A80604", "--reading", "uvp=retry"], "--diff NAME=CHOICE"),
        (["--diff", "A8507", "--path", "open-string"], "only one of"),
        (["--summary", "--region", "string"], "draws modes and not regions"),
        (["--pages"], "give it -o"),
        (["--coverage", __file__], "not the JSON report"),
    ],
)
def test_bad_requests(twin, options, message):
    assert message in twin("diagram", "A80604", *options, status=2).stderr.replace("'", "")
