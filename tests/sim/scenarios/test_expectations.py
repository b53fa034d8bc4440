import pytest

from twin import InputError
from twin.sim.scenarios import Expect, Inject, Scenario, Set, run_scenario

MS = 10**6
ON = Set(0, {"VIN": "12 V", "EN": 1, "PWM": 1})
RAMP = Set(0, {"VIN": {"to": "4 V", "over": "4 ms"}})


def run(*steps, board="a80604-boost", duration_ns=None, **overrides):
    return run_scenario(Scenario("case", board, {}, duration_ns, steps), **overrides)


@pytest.mark.parametrize(
    ("key", "right", "wrong", "seen"),
    [
        ("VIN", "1 V .. 3 V", "1.5 V ..", "1 V from 1 ms"),
        ("VIN", "2 V ± 50 %", ".. 2.5 V", "3 V at 3 ms, having left the range at 2.5 ms"),
        ("mean(VIN)", "2 V", "2.1 V ± 1 %", "2 V"),
        ("min(VIN)", "1 V", "1.1 V ..", "1 V at 1 ms"),
        ("min(VIN)", ".. 1 V", ".. 0.9 V", "1 V at 1 ms"),
        ("MAX(vin)", "3 V", ".. 2.99999 V", "3 V at 3 ms"),
        ("max(VIN)", "3 V ..", "3.1 V ..", "3 V at 3 ms"),
        ("rises(EN)", "2", "1", "2"),
        ("falls(EN)", "1 .. 2", "3 ..", "2"),
        ("mean(EN)", "25 %", "0.5", "0.25"),
        ("state.power", "lockout", "awake", "lockout from 1 ms"),
        ("SYNC", "open", "0", "no level (open or clocked) from 1 ms"),
    ],
)
def test_each_measure_passes_and_fails(key, right, wrong, seen):
    clock = Set(0, {"EN": {"frequency": "1 kHz", "duty": "25 %"}})
    spans = [Expect(MS, {key: expected}, 3 * MS) for expected in (right, wrong)]
    good, bad = run(RAMP, clock, *spans).verdicts
    assert (good.passed, bad.passed, bad.seen) == (True, False, seen)


def test_a_glitch_inside_a_span_fails_it():
    result = run(Set(5, {"EN": 1}), Set(6, {"EN": 0}), Expect(0, {"EN": "low"}, MS))
    assert [failure.seen for failure in result.failures] == ["1 from 5 ns"]


def test_equal_times_apply_in_the_order_written():
    before, after = Expect(MS, {"EN": 0}), Expect(MS, {"EN": 1})
    span_before, span_after = Expect(0, {"EN": 0}, MS), Expect(MS, {"EN": 1}, 2 * MS)
    assert run(span_after, span_before, before, Set(MS, {"EN": 1}), after).passed
    assert not run(Set(MS, {"EN": 1}), span_before).passed


def test_looking_does_not_play_an_edge_that_a_set_replaces():
    steps = [ON, Set(0, {"PWM": {"frequency": "1 kHz", "duty": "50 %"}})]
    stop = Set(20 * MS, {"PWM": 0})
    looks = [Expect(20 * MS, {"PWM": 0}), Expect(0, {"FAULT": 1}, 20 * MS)]
    watched = run(*steps, *looks, stop, duration_ns=21 * MS)
    assert watched.passed
    assert watched.story == run(*steps, stop, duration_ns=21 * MS).story


def test_a_state_may_be_named_by_one_around_it():
    assert run(ON, Expect(20 * MS, {"state.sequence": "running", "state.string2": "lit"})).passed


def test_a_failure_shows_the_fault_behind_it_long_after():
    dimming = Set(21 * MS, {"PWM": {"frequency": "1 kHz", "duty": "50 %"}})
    fault = Inject(20 * MS, "string_open", {"channel": 2})
    (failure,) = run(ON, fault, dimming, Expect(90 * MS, {"FAULT": 1})).failures
    assert "at 90 ms: expected FAULT 1, saw 0" in str(failure)
    assert "string 2: lit → open, VOUT reached OVP at 25.6 V" in str(failure)


def test_a_near_miss_shows_its_digits():
    (failure,) = run(Set(0, {"VIN": 1.00002}), Expect(0, {"VIN": "1 V"})).failures
    assert failure.seen == "1.00002 V"


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (Expect(0, {"ILDE1": 0}), "did you mean ILED1"),
        (Expect(0, {"ILED1": "5 V"}), "expected a value in A"),
        (Expect(0, {"avg(VOUT)": 1}, MS), "unknown measure"),
        (Expect(0, {"max(VOUT)": 1}), "needs a span"),
        (Expect(0, {"rises(VOUT)": 1}, MS), "logic signal"),
        (Expect(0, {"state.power": "asleep"}), "did you mean sleep"),
        (Expect(0, {"max(state.power)": 1}, MS), "a state has no max"),
        (Expect(MS, {"FAULT": 1}, 0), "comes before"),
        (Expect(3 * MS, {"FAULT": 1}), "after the end"),
        (Set(MS, {"FAULT": 1}), "is an output"),
        (Inject(MS, "string_open"), "needs a channel"),
        (Inject(MS, "vout_short", {"clearing": 1}), "unknown argument"),
    ],
)
def test_a_step_that_cannot_be_judged_is_refused(step, words):
    with pytest.raises(InputError, match=words):
        run(step, duration_ns=2 * MS)


def test_overrides_win_over_the_scenario_name_by_name():
    options = {"params": {"tEN(OFF)": "max", "t_SSRU": "min"}}
    scenario = Scenario("case", "a80604-boost", options)
    params = run_scenario(scenario, params={"t_EN_OFF": "min"}).twin.params
    assert (params["t_EN_OFF"], params["t_SSRU"]) == (0.010, 0.0124)
