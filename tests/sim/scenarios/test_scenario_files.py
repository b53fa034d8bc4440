import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twin import InputError
from twin.sim.scenarios import (
    Clear,
    Expect,
    Inject,
    Scenario,
    Set,
    dump_scenario,
    load_scenarios,
)
from twin.sim.scenarios.bounds import parse_bounds

HEAD = "board: a80604-boost\nsteps:\n"


def load(tmp_path, text):
    path = tmp_path / "case.yaml"
    path.write_text(text, "utf-8")
    return load_scenarios(path)


def test_a_step_with_several_actions_keeps_their_order(tmp_path):
    (scenario,) = load(
        tmp_path, HEAD + "- {AT: 1 ms, expect: {EN: 0}, set: {EN: 1}, inject: vout_short}"
    )
    assert scenario.name == "case"
    assert scenario.steps == [
        Expect(10**6, {"EN": "0"}),
        Set(10**6, {"EN": "1"}),
        Inject(10**6, "vout_short"),
    ]


def test_the_end_is_the_last_time_named(tmp_path):
    (scenario,) = load(
        tmp_path, HEAD + "- {from: 1 ms, to: 9 ms, expect: {EN: 0}}\n- {at: 2 ms, set: {EN: 0}}"
    )
    assert scenario.end_ns == 9 * 10**6


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ("{at: 1 ms}", "does nothing"),
        ("{set: {EN: 1}}", "either `at`"),
        ("{at: 1 ms, to: 2 ms, expect: {EN: 1}}", "either `at`"),
        ("{from: 1 ms, to: 2 ms, set: {EN: 1}}", "only an expectation"),
        ("{at: -1 ms, set: {EN: 1}}", "negative"),
        ("{at: 1 V, set: {EN: 1}}", "expected a value in s"),
        ("{at: 1 ms, sett: {EN: 1}}", "did you mean set?"),
        ("{at: 1 ms, expect: {}}", "is empty"),
        ("{at: 1 ms, expect: }", "is empty"),
        ("{at: 1 ms, expect: {EN: }}", "an empty value"),
        ("{at: 1 ms, inject: {channel: 1}}", "missing key 'fault'"),
    ],
)
def test_a_bad_step_is_refused_at_its_line(tmp_path, step, words):
    with pytest.raises(InputError) as raised:
        load(tmp_path, f"{HEAD}- {{at: 0, set: {{EN: 0}}}}\n- {step}\n")
    assert words in str(raised.value)
    assert raised.value.location.line == 4


def test_the_problems_of_all_documents_come_at_once(tmp_path):
    text = f"{HEAD}- {{at: x, set: {{EN: 1}}}}\n- {{at: 1}}\n---\nboard: nowhere\nsteps: []\n"
    with pytest.raises(InputError) as raised:
        load(tmp_path, text)
    assert [problem.location.line for problem in raised.value.problems] == [3, 4, 6]


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(InputError, match="upgrade"):
        load(tmp_path, "version: 2\nboard: a80604-boost\nsteps: []")


def test_a_board_path_starts_from_the_scenario(tmp_path):
    board = tmp_path / "mine.yaml"
    board.write_text("extends: a80604-boost\n")
    (scenario,) = load(tmp_path, "board: mine.yaml\nsteps: []")
    assert scenario.board == board
    assert "board: mine.yaml\n" in dump_scenario(scenario, tmp_path)


def test_a_dumped_scenario_reads_back(tmp_path):
    steps = [
        Set(1, {"VIN": "12 V", "PWM": {"frequency": "200 Hz", "duty": "50 %"}}),
        Inject(30_000_001, "leds_shorted", {"channel": "2", "count": "all"}),
        Clear(3600 * 10**9, "leds_shorted", {"channel": "2"}),
        Expect(5, {"max(VOUT)": ".. 28 V"}, 7),
    ]
    options = {"params": {"t_EN_OFF": "max"}, "unused": ["4"]}
    scenario = Scenario("null", "a80604-boost", options, 3601 * 10**9, steps, "a: b # c")
    assert load(tmp_path, dump_scenario(scenario)) == [scenario]


@given(st.text(st.characters(exclude_categories=["C", "Z"], include_characters=" "), min_size=1))
def test_any_name_survives_a_dump(tmp_path_factory, name):
    text = dump_scenario(Scenario("x", "a80604-boost", about=name))
    assert load(tmp_path_factory.getbasetemp(), text)[0].about == name


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("101 mA ± 1 %", 0.09999, 0.10201),
        ("100 mA +/- 5 mA", 0.095, 0.105),
        ("-1 A ± 10 %", -1.1, -0.9),
        (".. 1 mA", -math.inf, 0.001),
        ("0..2.5 mA", 0, 0.0025),
        ("1 .. 2 A", 1, 2),
        ("2 mA ..", 0.002, math.inf),
        (0.5, 0.5, 0.5),
    ],
)
def test_bounds(text, low, high):
    bounds = parse_bounds(text, "A")
    assert (bounds.low, bounds.high) == pytest.approx((low, high))


@pytest.mark.parametrize(
    "text",
    [
        "..",
        "2 A .. 1 A",
        "1 ... 2",
        "1 V",
        "± 1",
        "1 A ± -1 %",
        "< 1 mA",
        "100 mA ± 5",
        "90 .. 135 mA",
    ],
)
def test_bounds_that_could_mislead_are_refused(text):
    with pytest.raises(InputError):
        parse_bounds(text, "A")
