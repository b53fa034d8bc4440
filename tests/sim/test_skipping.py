"""Jumping over the periods of a steady clock changes nothing that can be seen."""

import json
import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from twin import Twin, Watcher
from twin.library import builtin
from twin.sim.scenarios import Expect, Inject, Scenario, Set
from twin.sim.scenarios.running import ScenarioRun

MS = 1_000_000


def clock(frequency, duty=0.5):
    return {"frequency": frequency, "duty": duty}


def never_skip(twin):
    twin.observe(due=lambda _: None)


def skipped(twin):
    return twin._engine.skipper.cycles_skipped


def told(watcher):
    return [(each.limit, str(each)) for each in watcher.warnings]


def dimming_pins(twin):
    return ["EN1", "EN2"] if "EN1" in twin.ports else ["PWM"]


def lit(board="a80604-boost", **options):
    twin = Twin(board, **options)
    inputs = dict(twin.board.nominal)
    twin.set(inputs | {"EN": 0, "PWM": 1} if board == "a8500-example" else inputs)
    twin.advance("25 ms")
    return twin


def are_close(ours, theirs):
    pairs = zip(ours, theirs, strict=True)
    return all(a == b or math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-8) for a, b in pairs)


def assert_same(one, other):
    assert one.trace.times == other.trace.times
    for ours, theirs in zip(one.trace.rows, other.trace.rows, strict=True):
        assert are_close(ours, theirs)
    assert [(c.time_ns, c.transition.id, c.why) for c in one.trace.changes] == [
        (c.time_ns, c.transition.id, c.why) for c in other.trace.changes
    ]


@st.composite
def dimmings(draw):
    """A stimulus for the dimming pin, something else that happens, and for how many periods."""
    frequency = draw(st.sampled_from([50, 200, 976.5625, 3000, 5000, 20000]))
    duty = draw(st.sampled_from([0.01, 0.3, 0.5, 0.97]))
    period = round(1e9 / frequency)
    pulses = {"pulses": draw(st.integers(5, 40)), "low": 0.4 / frequency, "high": 0.6 / frequency}
    others = [{}, {}, {"TA": 155}, {"TA": 120}, {"TJ": 100}]
    others += [{"TA": {"to": to, "over": time}} for to, time in ((80, 1e-3), (200, 0.3), (-60, 2))]
    others += [{"EN": 0}, {"EN": clock(frequency / 4, 0.9)}, "string_open", "leds_shorted"]
    return (
        draw(st.sampled_from([clock(frequency, duty)] * 3 + [pulses])),
        draw(st.sampled_from(others)),
        draw(st.integers(10 * period, 50 * period)),
    )


@settings(max_examples=15)
@given(
    st.sampled_from(list(builtin("board"))),
    st.sampled_from([{}, {}, {"RSUPPLY": 0.1, "CIN": 2e-6}]),
    st.lists(dimmings(), min_size=1, max_size=2),
    st.lists(st.floats(0, 1), max_size=4),
)
@example("a80604-boost", {}, [(clock(200), {"TA": 165}, 1500 * MS)], [])
@example("a80604-boost", {}, [(clock(2000), {"EN": 0}, 30 * MS)], [0.5])
def test_a_run_is_the_same_with_and_without_skipping(board, parts, steps, cuts):
    fast, slow = (lit(board, parts=parts, record=True) for _ in range(2))
    never_skip(slow)
    watchers = [Watcher(fast), Watcher(slow)]
    for stimulus, other, ns in steps:
        start = fast.now_ns
        for twin in (fast, slow):
            twin.set(dict.fromkeys(dimming_pins(twin), stimulus))
            if isinstance(other, str):
                twin.inject(other, channel=1, **({"count": 1} if "shorted" in other else {}))
            elif other.keys() <= twin.ports.keys():
                twin.set(other)
        for cut in sorted(cuts):
            fast.advance_to_ns(start + round(cut * ns))
        for twin in (fast, slow):
            twin.advance_to_ns(start + ns)
    assert skipped(slow) == 0
    assert_same(fast, slow)
    assert told(watchers[0]) == told(watchers[1])


@pytest.mark.parametrize(
    ("board", "options", "pins", "fault", "limit"),
    [
        ("a80604-boost", {}, {"PWM": clock(1000, 0.9999)}, None, "t_PWMLOW"),
        ("a80604-boost", {}, {"PWM": clock(1000, 0.1), "VIN": 4.6}, None, "starved.duty_limit"),
        ("a80604-boost", {}, {"PWM": clock(500, 0.9), "TA": 190}, None, "junction"),
        ("a80604-boost", {}, {"PWM": clock(1000)}, "pin_to_ground", "bypassed_sink.1"),
        ("a8507-example", {}, {"PWM": clock(6000)}, None, "pwm_frequency"),
        ("a8500-example", {}, {"PWM": 0, "EN": clock(2000)}, None, "slow_clock_on_serial_pin"),
        ("a8504-example", {"unused": [2]}, {"PWM": clock(1000)}, None, "starved.soft_start"),
    ],
)
def test_warnings_go_on_through_a_jump(board, options, pins, fault, limit):
    fast, slow = (lit(board, **options) for _ in range(2))
    never_skip(slow)
    watchers = [Watcher(fast), Watcher(slow)]
    for twin in (fast, slow):
        twin.set(pins)
        if fault:
            twin.inject(fault, channel=1)
        twin.advance(120 / pins["EN" if "EN" in pins else "PWM"]["frequency"])
    assert skipped(fast) > 30
    assert limit in [each.limit for each in watchers[0].warnings]
    assert told(watchers[0]) == told(watchers[1])


@pytest.mark.parametrize("board", builtin("board"))
def test_every_board_skips_nearly_all_of_a_minute(board):
    twin = lit(board)
    twin.set(dict.fromkeys(dimming_pins(twin), clock(200)))
    twin.advance("60 s")
    assert skipped(twin) > 11_950


@pytest.mark.parametrize(
    "beside",
    [{"ADIM": clock(2e6)}, {"SYNC": clock(2e6)}, {"EN": {"pulses": 1, "low": 1e-5, "high": 1e-5}}],
)
def test_dimming_is_skipped_beside_a_faster_pin_whose_edges_end(beside):
    fast, slow = (lit(record=True) for _ in range(2))
    never_skip(slow)
    for twin in (fast, slow):
        twin.set({"PWM": clock(500), **beside})
        twin.advance("100 ms")
    assert skipped(fast) > 30
    assert_same(fast, slow)


def test_a_loop_that_hunts_through_dozens_of_periods_is_skipped():
    fast, slow = (lit("a8507-example", record=True) for _ in range(2))
    never_skip(slow)
    for twin in (fast, slow):
        twin.set(PWM=clock(20_000))  # VOUT comes back after 63 periods
        twin.advance("30 ms")
    assert skipped(fast) >= 126
    assert_same(fast, slow)


def both_ways(board="a80604-boost", **options):
    """A twin that skips and one that does not, and their watchers."""
    twins = [lit(board, record=True, **options) for _ in range(2)]
    never_skip(twins[1])
    return twins, [Watcher(each) for each in twins]


@pytest.mark.parametrize(
    ("first", "to", "pins"),
    [
        (25, 250, {}),  # into thermal shutdown
        (150, -50, {}),  # from over its rating to under it, while the die warms and then cools
        (60, 100, {"TJ": 90}),
        (25, 30, {"EN": 0}),
    ],
)
def test_dimming_is_skipped_while_the_ambient_ramps(first, to, pins):
    (fast, slow), watchers = both_ways()
    for twin in (fast, slow):
        twin.set(TA=first, PWM=clock(200), **pins)
        twin.set(TA={"to": to, "over": "0.9 s"})
        twin.advance("1 s")
    assert skipped(fast) > 80
    assert_same(fast, slow)
    assert told(watchers[0]) == told(watchers[1])


def test_a_dark_die_is_the_same_until_it_has_cooled():
    (fast, slow), _ = both_ways(parts={"RLEAK": "100M"})
    for twin in (fast, slow):
        twin.set(EN=0, PWM=clock(20))
        twin.advance("5 s")
    assert skipped(fast) > 30
    assert_same(fast, slow)


def test_a_die_that_turns_round_in_a_ramp_has_its_true_peak():
    checks = dict.fromkeys(["max(TJ)", "mean(TJ)", "min(TA)", "mean(TA)", "TJ"], "0 .. 41")
    steps = [
        Set(0, {"VIN": 12, "EN": 1, "PWM": 1}),
        Set(20 * MS, {"PWM": clock(200, 0.9), "TA": {"to": 5, "over": "2 s"}}),
        Expect(30 * MS, checks, 1000 * MS),
    ]
    runs = [ScenarioRun(Scenario("", "a80604-boost", steps=steps), {}, False) for _ in range(2)]
    never_skip(runs[1].twin)
    fast, slow = (run.finish() for run in runs)
    assert skipped(fast.twin) > 150
    assert [each.key for each in slow.failures] == ["max(TJ)", "TJ", "mean(TJ)"]
    assert list(map(str, fast.verdicts)) == list(map(str, slow.verdicts))


@pytest.mark.parametrize(
    ("limit", "pins"),
    [
        ("when: TJ > 50 °C and TJ < 55 °C", {"TA": 90}),
        ("value: TJ, min: 40 °C, max: 60 °C", {"TA": 90}),
        ("value: VOUT, min: 21.3 V, while: not EN", {"EN": 0}),
    ],
)
def test_no_jump_passes_over_a_limit_of_ones_own(tmp_path, limit, pins):
    rule = f"limits: {{own: {{kind: operating, about: it, source: ours, {limit}}}}}"
    (tmp_path / "chip.yaml").write_text(f"chip: X\nextends: A80604\n{rule}", "utf-8")
    (tmp_path / "board.yaml").write_text("extends: a80604-boost\nchip: chip.yaml", "utf-8")
    (fast, slow), watchers = both_ways(tmp_path / "board.yaml", parts={"RLEAK": "200k"})
    for twin in (fast, slow):
        twin.set(PWM=clock(500), **pins)
        twin.advance("250 ms")
    assert skipped(fast) > 30
    assert "own" in dict(told(watchers[1]))
    assert told(watchers[0]) == told(watchers[1])


def test_a_die_that_overheats_ends_the_jump_in_time():
    fast, slow = (lit(record=True) for _ in range(2))
    never_skip(slow)
    for twin in (fast, slow):
        twin.set(TA=160, PWM=clock(500, 0.9))
        twin.advance("600 ms")
    assert any(change.region == "thermal" for change in slow.trace.changes)
    assert skipped(fast) > 100
    assert_same(fast, slow)


@pytest.mark.parametrize(
    ("board", "pins", "fault"),
    [
        ("a80604-1-boost", {}, "string_open"),
        ("a80604-boost", {"EN": 0}, None),
        ("a8504-example", {"VIN": 0}, None),
    ],
)
def test_a_dark_board_is_skipped_while_its_output_leaks_away(board, pins, fault):
    spans = dict.fromkeys(["mean(VOUT)", "min(VOUT)", "max(TJ)", "VOUT"], "19 .. 20")
    steps = [Set(0, Twin(board).board.nominal), Set(25 * MS, {"PWM": clock(2000), **pins})]
    steps += [Inject(25 * MS, fault, {"channel": 1})] if fault else []
    scenario = Scenario("dark", board, steps=[*steps, Expect(30 * MS, spans, 300 * MS)])
    runs = [ScenarioRun(scenario, {"parts": {"RLEAK": "50k"}}, record=True) for _ in range(2)]
    never_skip(runs[1].twin)
    fast, slow = (run.finish() for run in runs)
    assert skipped(fast.twin) > 250
    assert_same(fast.twin, slow.twin)
    assert list(map(str, fast.verdicts)) == list(map(str, slow.verdicts))
    assert list(map(str, fast.warnings)) == list(map(str, slow.warnings))


def test_rounding_in_what_the_transitions_report_does_not_stop_the_skipping():
    fast, slow = (lit("a8504-example", record=True) for _ in range(2))
    never_skip(slow)
    for twin in (fast, slow):
        twin.set(PWM=clock(5000, 0.3))
        twin.inject("string_open", channel=1)  # each pulse finds it anew, and reports VOUT
        twin.advance("40 ms")
    assert skipped(fast) > 5
    assert_same(fast, slow)


def test_a_leaking_output_ends_the_jump_at_a_threshold():
    options = {"parts": {"RLEAK": "200k"}, "record": True}
    fast, slow = (lit("a8507-example", **options) for _ in range(2))
    never_skip(slow)
    for twin in (fast, slow):
        twin.set(VBAT=40)
        twin.inject("leds_shorted", channel=1, count="all")
        twin.advance("1 ms")
        twin.set(VBAT=12, PWM=clock(2000))
        twin.advance("300 ms")
    assert skipped(fast) > 300
    assert any(
        change.time_ns > 40 * MS for change in slow.trace.changes if "overvoltage" in change.region
    )
    assert_same(fast, slow)


def test_a_callback_gets_every_edge_at_its_time():
    twin, seen = lit(), []
    twin.set(PWM=clock(1000))
    twin.on_change("BOOST", lambda time, _: seen.append(twin.now - time))
    twin.advance("50 ms")
    assert seen == [0] * 99 or seen == [0] * 100


@pytest.mark.parametrize("ambient", [25, {"to": 90, "over": "1.05 s"}])
def test_a_snapshot_after_a_jump_goes_on_alike(ambient):
    twin, other = lit(), Twin("a80604-boost")
    twin.set(PWM=clock(3000, 0.3), TA=ambient)
    twin.advance("1.0004 s")
    other.restore(json.loads(json.dumps(twin.snapshot())))
    for each in (twin, other):
        each.advance("0.1 s")
    assert are_close(other.values(), twin.values())


def test_a_scenario_has_the_same_verdicts_timeline_and_warnings():
    checks = {"mean(ILED1)": "0 A .. 1 A", "mean(TJ)": "0 .. 200", "max(TJ)": "0 .. 110"}
    checks |= {"rises(BOOST)": "0 .. 100", "min(VOUT)": "20 V ..", "state.thermal": "normal"}
    steps = [
        Set(0, {"VIN": 12, "EN": 1, "PWM": 1, "TA": 126}),
        Set(20 * MS, {"PWM": clock(1000, 0.7)}),
        Expect(30 * MS, checks, 330 * MS),
    ]
    scenario = Scenario("dimming", "a80604-boost", steps=steps)
    runs = [ScenarioRun(scenario, {}, record=False) for _ in range(2)]
    never_skip(runs[1].twin)
    fast, slow = (run.finish() for run in runs)
    assert len(slow.failures) == 2
    assert slow.warnings
    assert list(map(str, fast.verdicts)) == list(map(str, slow.verdicts))
    assert fast.story == slow.story
    assert list(map(str, fast.warnings)) == list(map(str, slow.warnings))
    assert skipped(fast.twin) > 250
