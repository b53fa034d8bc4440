"""Every built-in picture is clean, fits an A4 page, and is the one that is committed."""

import shutil
from itertools import combinations
from pathlib import Path

import pytest

from tools import gallery
from twin.chart import load_chart
from twin.draw.canvas.geometry import Area
from twin.draw.canvas.shapes import Polyline, TextLabel, flatten
from twin.draw.diagram import builder
from twin.draw.diagram.config import configure
from twin.draw.diagram.matrix import comparison_grid, matrix_grid, measure
from twin.draw.diagram.model import Arrow, RegionView, StateView
from twin.draw.diagram.style import TEXT_SIZE
from twin.draw.diagram.summary import summary, summary_diff
from twin.draw.layout.grid import compose_grid
from twin.draw.layout.paging import overview_pages
from twin.draw.layout.regions import layouts_of
from twin.draw.layout.sheet import compose
from twin.library import builtin

ROOT = Path(__file__).parents[3]


def text_areas(picture):
    return [
        Area(x + shape.x, y + shape.y - 0.75 * shape.size, shape.width, 0.95 * shape.size)
        for shape, x, y in flatten(picture.shapes)
        if isinstance(shape, TextLabel)
    ]


@pytest.mark.parametrize("chip", sorted(builtin("chip")))
def test_pictures_are_clean_and_legible_on_a4(chip):
    config = configure(load_chart(chip))
    sheets = [(builder.overview(config), 5), *((page, 9) for page in overview_pages(config))]
    sheets += [(diagram, 7) for diagram in builder.each_region(config).values()]
    for diagram, smallest in sheets:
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


@pytest.mark.parametrize("chip", sorted(builtin("chip")))
def test_a_summary_prints_at_9_points_with_no_line_through_a_word(chip):
    config = configure(load_chart(chip))
    assert_legible(compose(summary(config)))
    if config.chart.extends:
        base = configure(load_chart(config.chart.extends))
        assert_legible(compose(summary_diff(base, config, "From one to the other")))


def test_the_matrices_print_at_9_points():
    matrices = [measure(load_chart(chip)) for chip in builtin("chip")]
    for grid in (*map(matrix_grid, matrices), comparison_grid(matrices)):
        assert_legible(compose_grid(grid))


@pytest.mark.parametrize("chip", sorted(builtin("chip")))
def test_the_pages_hold_every_state_and_arrow_of_the_overview(chip):
    def keys(diagrams):
        regions = [region for each in diagrams for region in each.regions]
        return {item.key for each in regions for item in (*each.by_name.values(), *each.arrows)}

    config = configure(load_chart(chip))
    assert keys(overview_pages(config)) == keys([builder.overview(config)])


def test_crossings_are_counted():
    states = tuple(StateView(name, name) for name in "abcxyz")
    arrows = tuple(Arrow(a + b, a, b, "go") for a in "abc" for b in "xyz")
    assert layouts_of(RegionView("not planar", "", 1, states, arrows))[0].crossings > 0


def test_the_committed_diagrams_are_current():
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
