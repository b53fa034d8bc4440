"""The review page, in a browser."""

import json
from io import BytesIO

import pytest
from pypdf import PdfReader

from twin.chart import load_chart
from twin.conformance.checking.bench import Bench
from twin.conformance.table.model import load_table
from twin.draw.diagram.config import reference_board
from twin.draw.pages import evidence
from twin.sim.errata import errata_of
from twin.sim.scenarios import Inject

CHIP = "A8435"
ONE_CORNER = ("--corner", "typ")


@pytest.fixture(scope="module")
def checked(twin, tmp_path_factory):
    path = tmp_path_factory.mktemp("review") / "check.json"
    board = reference_board(load_chart(CHIP)).path.stem
    path.write_text(
        twin("check", board, "--examples", 0, "--json", *ONE_CORNER).stdout, encoding="utf-8"
    )
    return path


@pytest.fixture(scope="module")
def page(twin, checked):
    path = checked.with_name("page.html")
    options = ("--evidence", checked, "--jobs", 1, *ONE_CORNER)
    assert twin("review", CHIP, *options, "-o", path).stderr == ""
    return path.as_uri()


@pytest.fixture
def unfolded(tab, page):
    """The page as it is laid out for A4."""
    screen = tab.viewport_size
    tab.set_viewport_size({"width": 718, "height": 1047})
    tab.emulate_media(media="print")
    tab.goto(page)
    unfold(tab)
    yield tab
    tab.emulate_media(media="null")
    tab.set_viewport_size(screen)


def unfold(tab):
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")


def open_folds(tab):
    return tab.locator(".part[open]").evaluate_all("all => all.map((fold) => fold.id)")


def test_it_opens_on_the_modes_and_the_matrix_and_links_unfold_the_rest(tab, page):
    tab.goto(page)
    assert open_folds(tab) == ["modes", "matrix"]
    assert tab.evaluate("document.documentElement.scrollHeight") < 3500
    tab.click("#contents a[href='#errata']")
    assert tab.locator(".erratum").first.is_visible()


def test_the_search_looks_into_folds_and_puts_them_back(tab, page):
    tab.goto(page)
    tab.fill("#search", "t_tsd")
    assert tab.is_visible("#param-T_TSD")
    assert tab.locator("#parameters tbody tr:visible").count() < 4
    tab.fill("#search", "no such words zzz")
    assert tab.inner_text("#found") == "0 found"
    tab.fill("#search", "")
    assert open_folds(tab) == ["modes", "matrix"]


def test_a_mode_and_a_row_of_the_matrix_show_a_source_and_a_waveform(tab, page):
    tab.goto(page)
    chart = load_chart(CHIP)
    tab.locator("#modes [data-key^='mode.'] text", has_text="therm").first.click()
    assert chart.transitions["thermal.normal.1"].source in tab.inner_text("#inspector")
    assert "TJ" in tab.locator("#inspector figure:visible").first.text_content()
    tab.keyboard.press("Escape")
    tab.click("#matrix [data-key~='row:open_led']")
    assert load_table(CHIP).faults["open_led"].source in tab.inner_text("#inspector")
    assert "open" in tab.inner_text("#inspector figcaption:visible")


def test_evidence_of_anything_else_is_refused(twin, checked, tmp_path):
    def refusal(chip, file, *options):
        options += (*ONE_CORNER, "--jobs", 1, "-o", tmp_path / "page.html")
        return twin("review", chip, "--evidence", file, *options, status=2).stderr

    assert "another chart" in refusal(CHIP, checked, "--param", "T_TSD=160")
    assert "this checked" in refusal("A8507", checked)
    report, other = json.loads(checked.read_text("utf-8")), tmp_path / "other.json"
    for content, reason in (
        ([], "not the JSON report"),
        (report | {"transitions": {}}, "outside device"),
        (report | {"fingerprint": "", "rows": []}, "another chart"),
    ):
        other.write_text(json.dumps(content))
        assert reason in refusal(CHIP, other)


def test_it_holds_every_row_parameter_and_erratum(unfolded):
    tab, chart = unfolded, load_chart(CHIP)
    for row in load_table(CHIP).faults:
        assert tab.locator(f"#timing-{row} svg path").count() > 10, row
        *_, verified, _ = tab.locator(f"#row-{row} td").all_inner_texts()
        assert int(verified.replace(",", "")) > 0, row
    shown = dict(
        tab.locator("[id^=param-]").evaluate_all("all => all.map((r) => [r.id, r.innerText])")
    )
    for name, param in chart.params.items():
        assert (param.source or param.assumed) in shown[f"param-{name}"]
    assert tab.locator(".erratum").count() == len(errata_of(chart))
    assert tab.locator("#modes svg, #overview svg").count() == 2
    assert tab.locator(".region:has(svg)").count() == len(chart.regions)
    dangling = "all => all.map((a) => a.hash).filter((id) => !document.getElementById(id.slice(1)))"
    assert tab.locator("a").evaluate_all(dangling) == []


def test_a_click_shows_the_source_and_the_rows_served(tab, page):
    tab.goto(page)
    unfold(tab)
    transition = load_chart(CHIP).transitions["thermal.normal.1"]
    for key in ("thermal.shutdown", transition.id):
        tab.locator(f"svg [data-key='{key}'] > text").first.click()
        assert transition.source in tab.inner_text("#inspector")
        rows = tab.locator("#inspector a[href^='#row-']:visible").all_inner_texts()
        assert any("therm" in row.lower() or "temperature" in row.lower() for row in rows)
        assert not any("open" in row.lower() for row in rows)
    tab.keyboard.press("Escape")
    assert not tab.is_visible("#inspector")


def test_nothing_runs_off_the_paper_and_no_text_leaves_its_box(unfolded):
    tab = unfolded
    assert tab.evaluate("document.documentElement.scrollWidth") <= 718
    assert max(tab.locator("figure").evaluate_all("all => all.map((f) => f.offsetHeight)")) < 1047
    outside = """all => all.filter((text) => {
      const [own, box] = [text, text.parentNode.querySelector("rect")].map((e) => e.getBBox());
      return own.x + own.width > box.x + box.width + 1;
    }).map((text) => text.textContent)"""
    assert tab.locator(".chart [data-key] > text").evaluate_all(outside) == []


def test_the_first_page_is_full_and_the_modes_have_the_second(tab, page):
    tab.goto(page)
    printed = tab.pdf(prefer_css_page_size=True, page_ranges="1-2")
    first, second = (each.extract_text() for each in PdfReader(BytesIO(printed)).pages)
    assert all(word in first for word in ("Verification", "Overtemperature", "Values"))
    assert "Soft start" in second
    assert open_folds(tab) == ["modes", "matrix"]


def test_a_chart_with_no_board_is_shown_as_unverified(tab, twin, small, tmp_path, awkward):
    assert "--board" in twin("review", small, "--jobs", 1, "-o", tmp_path / "page.html").stderr
    tab.goto((tmp_path / "page.html").as_uri())
    unfold(tab)
    assert tab.inner_text("h1") == 'X"<b>1 design review'
    assert "not verified" in tab.inner_text(".summary")
    tab.locator("svg [data-key='power.end.1'] > text").first.click()
    assert tab.inner_text("#inspector").count(awkward) == 2
    assert tab.evaluate("window.ran") is None


def test_a_failed_check_is_on_the_page_and_in_the_status(twin, tmp_path):
    options = ("--examples", 0, "--param", "V_ISETBIAS=0.9V", "-o", tmp_path / "page.html")
    twin("review", CHIP, *options, *ONE_CORNER, "--jobs", 2, status=1)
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


def test_a_row_of_another_reading_is_shown_under_that_reading(monkeypatch):
    trials = Bench.trials
    monkeypatch.setattr(
        Bench, "trials", lambda b: [t for t in trials(b) if "open_string" in t.shows]
    )
    shown = evidence.find_examples(Bench("a8507-example")).of_rows
    assert shown["open_string"].reading == ""
    assert shown["open_string_flagged"].reading == "open_string_flag = held"


def test_a_wrong_extension_is_refused(twin, tmp_path):
    assert ".html" in twin("review", CHIP, "-o", tmp_path / "page.pdf", status=2).stderr
