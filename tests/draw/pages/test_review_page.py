"""The review page, in a browser."""

import pytest

from twin.chart import load_chart
from twin.conformance.checking.bench import Bench
from twin.conformance.table.model import load_table
from twin.draw.pages import evidence
from twin.sim.errata import errata_of
from twin.sim.scenarios import Inject

CHIP = "A8507"


@pytest.fixture(scope="module")
def page(twin, tmp_path_factory):
    path = tmp_path_factory.mktemp("review") / "page.html"
    twin("review", CHIP, "--examples", 0, "-o", path)
    return path.as_uri()


def test_it_holds_every_row_parameter_and_erratum(tab, page):
    tab.goto(page)
    chart = load_chart(CHIP)
    for row in load_table(CHIP).faults:
        assert tab.locator(f"#timing-{row} svg path").count() > 10, row
        *_, verified, result = tab.locator(f"#row-{row} td").all_inner_texts()
        assert int(verified.replace(",", "")) > 0 or result.startswith("only with"), row
    for name, param in chart.params.items():
        assert (param.source or param.assumed) in tab.inner_text(f"#param-{name}")
    assert tab.locator(".erratum").count() == len(errata_of(chart))
    assert tab.locator(".chart svg").count() == 1 + len(chart.regions)
    dangling = "all => all.map((a) => a.hash).filter((id) => !document.getElementById(id.slice(1)))"
    assert tab.locator("a").evaluate_all(dangling) == []


def test_a_click_shows_the_source_and_the_rows_served(tab, page):
    tab.goto(page)
    transition = load_chart(CHIP).transitions["thermal.normal.1"]
    for key in ("thermal.shutdown", transition.id):
        tab.locator(f"svg [data-key='{key}'] > text").first.click()
        assert transition.source in tab.inner_text("#inspector")
        rows = tab.locator("#inspector a[href^='#row-']:visible").all_inner_texts()
        assert any("therm" in row.lower() or "temperature" in row.lower() for row in rows)
        assert not any("open" in row.lower() for row in rows)
    tab.keyboard.press("Escape")
    assert not tab.is_visible("#inspector")


def test_nothing_runs_off_the_paper_and_no_text_leaves_its_box(tab, page):
    tab.set_viewport_size({"width": 718, "height": 1047})
    tab.emulate_media(media="print")
    tab.goto(page)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 718
    assert max(tab.locator("figure").evaluate_all("all => all.map((f) => f.offsetHeight)")) < 1047
    outside = """all => all.filter((text) => {
      const [own, box] = [text, text.parentNode.querySelector("rect")].map((e) => e.getBBox());
      return own.x + own.width > box.x + box.width + 1;
    }).map((text) => text.textContent)"""
    assert tab.locator(".chart [data-key] > text").evaluate_all(outside) == []


def test_a_chart_with_no_board_is_shown_as_unverified(tab, twin, small, tmp_path, awkward):
    assert "--board" in twin("review", small, "-o", tmp_path / "page.html").stderr
    tab.goto((tmp_path / "page.html").as_uri())
    assert tab.inner_text("h1") == 'X"<b>1 design review'
    assert "not verified" in tab.inner_text(".summary")
    tab.locator("svg [data-key='power.end.1'] > text").first.click()
    assert tab.inner_text("#inspector").count(awkward) == 2
    assert tab.evaluate("window.ran") is None


def test_a_failed_check_is_on_the_page_and_in_the_status(twin, tmp_path):
    options = ("--examples", 0, "--param", "T_TSD=60", "-o", tmp_path / "page.html")
    twin("review", "A8435", *options, status=1)
    assert '<span class="badge bad">failed</span>' in (tmp_path / "page.html").read_text("utf-8")


def test_each_row_is_shown_by_the_variant_of_a_trial_that_triggers_it():
    rows = {
        "iset_shorted": "iset_short",
        "fset_shorted": "fset_short",
        "pin_short": "pin_to_ground",
    }
    shown = {}
    for trial, _ in evidence._run_trials(Bench("a80604-boost"), set(rows)):
        faults = [step.fault for step in trial.stimuli if isinstance(step, Inject)]
        shown = dict.fromkeys(trial.shows, faults[:1]) | shown
    assert shown == {row: [fault] for row, fault in rows.items()}


def test_a_wrong_extension_is_refused(twin, tmp_path):
    assert ".html" in twin("review", CHIP, "-o", tmp_path / "page.pdf", status=2).stderr
