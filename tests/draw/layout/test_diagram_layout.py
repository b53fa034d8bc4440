"""Every built-in picture is clean, legible on A4, explains itself, and is the one committed."""

import re
import shutil
from itertools import combinations
from pathlib import Path

import pytest

from tools import gallery
from twin.chart import load_chart
from twin.draw.canvas.geometry import Area
from twin.draw.canvas.shapes import Polyline, TextLabel, flatten
from twin.draw.canvas.text import plain
from twin.draw.diagram import builder
from twin.draw.diagram.config import configure
from twin.draw.diagram.markdown import grid_markdown
from twin.draw.diagram.model import Arrow, RegionView, StateView
from twin.draw.diagram.style import TEXT_SIZE
from twin.draw.diagram.terms import terms_of
from twin.draw.layout.grid import compose_grid
from twin.draw.layout.regions import layouts_of
from twin.draw.layout.sheet import compose
from twin.library import builtin

ROOT = Path(__file__).parents[3]
each_chip = pytest.mark.parametrize("chip", sorted(builtin("chip")))


@pytest.fixture(scope="module")
def contents():
    return gallery.contents()


@pytest.fixture
def pictures(contents, chip):
    def named(*starts):
        prefixes = tuple(f"diagrams/{chip}/{start}" for start in starts)
        found = [item for name, item in contents.items() if name.startswith(prefixes)]
        assert found
        return found

    return named


def text_areas(picture):
    return [
        Area(x + shape.x, y + shape.y - 0.75 * shape.size, shape.width, 0.95 * shape.size)
        for shape, x, y in flatten(picture.shapes)
        if isinstance(shape, TextLabel)
    ]


@each_chip
def test_pictures_are_clean_and_legible_on_a4(chip, pictures):
    poster = builder.overview(configure(load_chart(chip)))
    for diagram, smallest in ((poster, 5), *((p, 9) for p in pictures("overview", "region"))):
        sheet = compose(diagram)
        assert TEXT_SIZE * sheet.scale >= smallest, diagram.title
        areas = text_areas(sheet.picture)
        assert not any(one.overlaps(other) for one, other in combinations(areas, 2)), diagram.title
        assert max(area.x + area.width for area in areas) <= sheet.picture.width, diagram.title
        for region in diagram.regions:
            layout = layouts_of(region)[0]
            assert layout.overlaps == 0, (
                f"{diagram.title}: a line runs through a box in {region.name}"
            )
            assert layout.crossings <= 1, f"{diagram.title}: {region.name} has crossings"


def assert_legible(sheet):
    flat = list(flatten(sheet.picture.shapes))
    assert min(s.size for s, _, _ in flat if isinstance(s, TextLabel)) * sheet.scale >= 9
    areas = text_areas(sheet.picture)
    assert not any(one.overlaps(other) for one, other in combinations(areas, 2))
    assert max(area.x + area.width for area in areas) <= sheet.picture.width
    lines = [
        [(x + a, y + b) for a, b in shape.points]
        for shape, x, y in flat
        if isinstance(shape, Polyline) and shape.stroke and shape.stroke.width > 0.5
    ]
    assert not any(area.is_crossed_by(line) for area in areas for line in lines)


@each_chip
def test_a_summary_is_short_and_prints_at_9_points_with_no_line_through_a_word(pictures):
    for diagram in pictures("summary"):
        assert_legible(compose(diagram))
        assert len(diagram.regions[0].states) <= 14
        assert sum(not row.is_aside for row in diagram.notes[0].rows) <= 16
        assert not [row.term for row in diagram.notes[0].rows if row.text.startswith("see ")]


@each_chip
def test_every_row_of_a_built_in_table_is_measured_and_agrees(pictures):
    (grid,) = pictures("matrix")
    assert "No cell differs from the fault table" in grid.subtitle
    assert "not measured" not in grid_markdown(grid)
    assert [row[1].text.rstrip("*†") for row in grid.rows] == ["twin", "table"] * (
        len(grid.rows) // 2
    )
    assert_legible(compose_grid(grid))


def test_a_fault_with_no_row_says_what_the_twin_takes_it_for(contents):
    lines = grid_markdown(contents["diagrams/a80604/matrix.svg"]).splitlines()
    after = {line.split("**")[1]: lines[n + 1] for n, line in enumerate(lines) if "| twin" in line}
    assert "no row for it; the twin enters “String open”" in after["LED pin at GND, running"]
    assert re.search(r"Latched off \(\w+ overcurrent", after["Output shorted"])


def test_one_out_continue_against_one_out_all_out(contents):
    grid = contents["diagrams/faults.svg"]
    cells = dict(zip(grid.headings, grid.rows[0], strict=True))
    assert [(cells[chip].text, plain(cells[chip].detail)) for chip in ("A80604", "A80604-1")] == [
        ("latched 3/4", "FAULT low, its sink off"),
        ("latched 0/4", "FAULT low, all off"),
    ]
    assert_legible(compose_grid(grid))


@each_chip
def test_the_pages_hold_every_state_and_arrow(chip, pictures):
    def keys(diagrams):
        regions = [region for each in diagrams for region in each.regions]
        return {item.key for each in regions for item in (*each.by_name.values(), *each.arrows)}

    config = configure(load_chart(chip))
    assert keys(pictures("overview")) == keys([builder.overview(config)])
    assert keys(pictures("region")) >= keys([builder.detail(config)])


@each_chip
def test_no_sheet_uses_a_name_of_the_chart_that_it_does_not_explain(chip, pictures):
    chart = load_chart(chip)
    assert chart.extends or set(chart.data["terms"]) <= set(terms_of(chart))
    sections = (chart.comparators, chart.values, chart.senses, chart.outputs, chart.parts)
    names = {name for section in (*sections, chart.counters, chart.readings) for name in section}
    names |= {terms[0] for name, terms in terms_of(chart).items() if name in chart.values}
    prose = {each.about for section in sections for each in section.values()}
    overview = builder.overview(configure(chart))
    for sheet in (overview, *pictures("summary.svg", "overview", "region")):
        rows = [row for note in sheet.notes for row in note.rows]
        texts = [re.sub(r"\[\w+\]$|^(an event|see|the state) .*", "", row.text) for row in rows]
        texts = [text for text in texts if text.strip() not in prose]
        for region in sheet.regions:
            texts += [arrow.text.rpartition(": ")[2] for arrow in region.arrows]
            texts += [row.text for state in region.by_name.values() for row in state.rows]
        words = set(re.findall(r"[A-Za-z]\w*(?:\.[a-z]\w*)?", " ".join(texts)))
        # A plain word may be part of a phrase, and these three are the datasheets' own.
        used = {w for w in words if re.search("[_.]", w) or (w in names and not w.islower())}
        assert used - {"VOUT", "VDD", "FSW"} <= {row.term for row in rows}, sheet.title
        assert not [w for w in used if re.search("[_.]", w) and w not in chart.parts], sheet.title


def test_crossings_are_counted():
    states = tuple(StateView(name, name) for name in "abcxyz")
    arrows = tuple(Arrow(a + b, a, b, "go") for a in "abc" for b in "xyz")
    assert layouts_of(RegionView("not planar", "", 1, states, arrows))[0].crossings > 0


def test_the_committed_diagrams_are_current(contents, monkeypatch):
    monkeypatch.setattr(gallery, "contents", lambda: contents)
    assert gallery.stale(ROOT) == [], "run `make diagrams`"


def test_an_edited_a_missing_and_a_left_over_file_are_stale(tmp_path, monkeypatch, small):
    diagram = builder.overview(configure(load_chart(small)))
    files = {f"diagrams/{name}.svg": diagram for name in ("edited", "missing", "moved_on", "good")}
    monkeypatch.setattr(gallery, "contents", lambda: files)
    monkeypatch.setattr(gallery, "_plot", lambda path: None)
    list(gallery.regenerate(tmp_path))
    assert gallery.stale(tmp_path) == []
    edited = tmp_path / "diagrams/edited.svg"
    edited.write_bytes(edited.read_bytes().replace(b"4.35", b"4.45"))
    shutil.move(tmp_path / "diagrams/missing.svg", tmp_path / "diagrams/left_over.svg")
    files["diagrams/moved_on.svg"] = builder.overview(
        configure(load_chart(small), {"corner": "max"})
    )
    names = [Path(name).stem for name in gallery.stale(tmp_path)]
    assert names == ["edited", "missing", "moved_on", "left_over"]
