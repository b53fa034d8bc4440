"""The run report, in a browser."""

from dataclasses import replace

import pytest

from twin import Twin
from twin.draw.pages.report import write_report
from twin.draw.plots.data import PlotData, plot_data
from twin.series import Series
from twin.sim.scenarios import Expect, load_scenarios, run_scenario


@pytest.fixture(scope="module")
def result():
    return run_scenario(load_scenarios("open-string")[0])


@pytest.fixture
def show(tab, tmp_path):
    def show(*runs):
        write_report(runs, tmp_path / "report.html")
        tab.goto((tmp_path / "report.html").as_uri())
        tab.wait_for_selector("body[data-ready]")
        return tab

    return show


def lit(tab):
    return set(
        tab.locator(".lit.leaf:visible").evaluate_all("all => all.map((g) => g.dataset.key)")
    )


def click_at(tab, share):
    box = tab.locator("#stage").bounding_box()
    tab.mouse.click(box["x"] + share * box["width"], box["y"] + 30)


def test_the_cursor_highlights_the_active_states(show, result):
    tab = show(result)
    assert tab.inner_text("#event") == "string 2: lit → open"
    assert {"string.open", "string.lit", "sequence.normal"} <= lit(tab)
    assert sorted(tab.locator(".who").all_text_contents()) == ["1,3,4", "2"]
    click_at(tab, 5 / 40)
    assert "sequence.soft_start" in lit(tab) and "string.open" not in lit(tab)
    volts = result.trace.at("VOUT", tab.evaluate("player.time"))
    assert f"VOUT {volts:.4g} V" in tab.inner_text("#lanes")


def test_the_keys_visit_every_event_and_zoom_to_microseconds(show, result):
    tab = show(result)
    tab.keyboard.press("Home")
    while tab.evaluate("player.index") > 0:
        tab.keyboard.press("ArrowLeft")
    seen = []
    for _ in range(len(result.trace.changes) + 1):
        tab.keyboard.press("ArrowRight")
        seen.append((tab.evaluate("player.time"), tab.inner_text("#event").rpartition(" → ")[2]))
    seen.remove((30_000_000, "inject string_open (channel 2)"))
    assert seen == [(change.time_ns, change.target) for change in result.trace.changes]
    for _ in range(7):
        tab.keyboard.press("+")
    start, time, end = tab.evaluate("[player.start, player.time, player.end]")
    assert start <= time <= end < start + 3000
    tab.keyboard.press("0")
    assert tab.evaluate("[player.start, player.end]") == [0, 40_000_000]


def test_a_failing_run_opens_at_its_failure_and_its_text_stays_text(show, result, awkward):
    steps = [*result.scenario.steps, Expect(20_000_000, {"FAULT": 0})]
    failing = run_scenario(replace(result.scenario, name=awkward, about=awkward, steps=steps))
    tab = show(result, replace(plot_data(failing), stimuli=[(1, awkward)], warnings=[awkward]))
    assert (tab.inner_text("#time"), tab.inner_text("#event")) == ("20 ms", "failed")
    assert tab.inner_text("section:visible").count(awkward) == 3
    tab.keyboard.press("Shift+ArrowLeft")
    assert tab.inner_text("#event") == awkward
    assert tab.evaluate("window.ran") is None
    tab.select_option("#run", index=0)
    tab.wait_for_selector("body[data-ready='0']")
    assert tab.inner_text("#event") == "string 2: lit → open"


def test_a_capture_is_drawn_over_the_twin(show, result):
    overlays = {"VOUT": Series([10_000_000, 20_000_000], [20.0, 22.0])}
    ends = [0, 40_000_000]
    bands = {"VOUT": (Series(ends, [1.0, float("nan")]), Series(ends, [30.0, 30.0]))}
    tab = show(PlotData("replay", result.twin, overlays=overlays, bands=bands))
    assert "VOUT captured –" in tab.inner_text("#lanes")
    tab.evaluate("player.goToTime(15e6)")
    assert "VOUT captured 21 V" in tab.inner_text("#lanes")


def test_a_long_run_is_drawn_with_few_points_and_loses_no_pulse(show):
    twin = Twin("a80604-boost", record=True)
    twin.advance("10 s")
    twin.flush()
    times = [time for start in range(0, 10**10, 10**5) for time in (start, start + 1)]
    values = [0.0] * len(times)
    values[77_777] = 99.0
    stimuli = [(time, "edge") for time in times[::2]]
    tab = show(PlotData("long", twin, stimuli=stimuli, overlays={"VOUT": Series(times, values)}))
    assert tab.inner_text("#count").endswith("event 100,000 of 100,000")
    drawn = tab.evaluate("player.waveforms.lanes.flatMap((lane) => lane.plot.data.slice(1))")
    assert max(map(len, drawn)) < 6000
    assert any(99 in series for series in drawn)


def test_the_page_is_the_same_each_time_and_carries_the_licence(result, tmp_path):
    for name, each in (("a", result), ("b", run_scenario(result.scenario))):
        write_report([each], tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert b"Copyright (c) 2022 Leon Sorokin" in (tmp_path / "a").read_bytes()
