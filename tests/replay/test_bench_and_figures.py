"""Good parts on imperfect benches pass, and bad ones are named, on every chip."""

from dataclasses import replace

import numpy as np
import pytest
from bench_captures import BOARD, ON, lagging, probed, scenario_of

from twin.captures.model import Channel
from twin.replay import judge, replay
from twin.sim.scenarios import Clear, Inject

MS = 1_000_000
LIGHT = ["VOUT", "ILED1"]
SUPPLIES = {"VIN": 5, "VBAT": 12}
START = scenario_of("13 ms", (0, {"VIN": 12}), ("1 ms", ON))
ISET_SHORT = scenario_of(
    "16 ms", (0, ON), Inject(12 * MS, "iset_short"), Clear(14 * MS, "iset_short")
)
SLEEP = scenario_of(
    "30 ms", (0, {"VIN": 12, "EN": 1, "PWM": 0}), ("1 ms", {"EN": 0}), board="a80604-1-boost"
)
A8507 = scenario_of("10 ms", (0, SUPPLIES), ("1 ms", {"EN": 1, "PWM": 1}), board="a8507-example")
A8504 = scenario_of("4 ms", (0, SUPPLIES), ("1 ms", {"PWM": 1}), board="a8504-example")
OPENED = replace(
    A8504,
    duration_ns=2_300_000,
    steps=[*A8504.steps, Inject(2 * MS, "string_open", {"channel": 2})],
)
A8500 = scenario_of("4 ms", (0, SUPPLIES), ("1 ms", {"EN": 1}), board="a8500-example")
A8435 = scenario_of(
    "6 ms", (0, {"VIN": 3.6}), ("1 ms", {"EN1": 1, "EN2": 1}), board="a8435-example"
)
SERIAL = scenario_of(
    "11 ms",
    (0, {"VIN": 3.6, "CTRL": 0, "EN2": 0}),
    ("1 ms", {"EN1": 1}),
    ("5 ms", {"EN1": 0}),
    board="a8435-example",
)


def judged(scenario, names, **made):
    return replay(probed(scenario, names, samples=1000, **made), scenario.board, scenario=scenario)


def estimated(verdict):
    return {each.name: each.value for each in verdict.estimates}


def with_channel(capture, name, values):
    channel = Channel(name, "analog", capture.channels[0].times, values, "V")
    others = [each for each in capture.channels if each.name != name]
    return replace(capture, channels=(*others, channel))


@pytest.mark.parametrize(("scenario", "percent"), [(START, -5), (A8500, 4), (A8435, -6)])
def test_the_leds_vf_is_estimated(scenario, percent):
    names = [*LIGHT, "VLED1"] if scenario is A8435 else LIGHT  # in 1×, VOUT says nothing of Vf
    verdict = judged(scenario, names, leds={"vf": 3.2 * (1 + percent / 100)})
    assert verdict.conforms
    assert float(estimated(verdict)["LED Vf"].rstrip(" %")) == pytest.approx(percent, abs=0.7)


def test_leds_beyond_the_bounds_are_not_excused(monkeypatch):
    monkeypatch.setattr(judge, "explain", lambda *_: ([], []))
    assert not judged(A8504, LIGHT, leds={"vf": 2.6}).conforms


def test_offsets_are_read_where_the_signal_is_zero():
    distort = {"VOUT": lambda _, v: v - 0.4, "ILED1": lambda _, v: v + 0.006}
    verdict = judged(START, LIGHT, distort=distort)
    found = estimated(verdict)
    assert verdict.conforms
    assert float(found["offset of the VOUT probe"].rstrip(" mV")) == pytest.approx(-400, abs=40)
    assert float(found["offset of the ILED1 probe"].rstrip(" mA")) == pytest.approx(6, abs=0.3)


def test_a_slow_pull_up_is_measured_and_not_held_against_the_chip():
    verdict = judged(ISET_SHORT, ["FAULT"], distort={"FAULT": lagging(100e-6, rising_only=True)})
    assert (verdict.conforms, verdict.shapes) == (True, [])
    assert float(estimated(verdict)["RC of the rise of FAULT"].rstrip(" µs")) == pytest.approx(
        100, rel=0.15
    )


@pytest.mark.parametrize(("volts", "conforms"), [(4.25, True), (3.3, False)])
def test_fault_may_follow_vdd_only_if_it_is_as_high(monkeypatch, volts, conforms):
    monkeypatch.setattr(judge.Fit, "search", lambda *_: None)
    monkeypatch.setattr(judge, "explain", lambda *_: ([], []))
    distort = {"FAULT": lambda t, _: volts * (t > 1e-3)}
    verdict = judged(START, ["FAULT", "VOUT"], distort=distort)
    assert (verdict.conforms, "pull-up of FAULT" in estimated(verdict)) == (conforms, conforms)


@pytest.mark.parametrize("volts", [0, 1.0])
def test_a_flat_probe_on_sync_is_no_stuck_clock(volts):
    capture = probed(START, ["FAULT", "VOUT"], samples=1000)
    flat = volts + np.random.default_rng(0).normal(0, 0.02, 1000)
    verdict = replay(with_channel(capture, "SYNC", flat), BOARD, scenario=START)
    assert (verdict.conforms, "SYNC probe" in estimated(verdict)) == (True, True)


def test_a_sync_that_is_really_stuck_low_still_fits():
    stuck = scenario_of("3 ms", (0, ON | {"SYNC": 0}))
    verdict = replay(probed(stuck, ["SYNC", "FAULT", "VOUT"], samples=500), BOARD)
    assert (verdict.conforms, "SYNC probe" in estimated(verdict)) == (True, False)


def test_another_precharge_is_a_difference_and_no_failure():
    def slower(times, volts):
        return np.where(times < 2.7e-3, np.interp(times, [1e-3, 2.2e-3], [0, 11.6]), volts)

    verdict = judged(START, LIGHT, distort={"VOUT": slower})
    assert (verdict.conforms, [each.signal for each in verdict.shapes]) == (True, ["VOUT"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scenario", "names", "name", "value"),
    [
        (START, ["VOUT"], "t_SSRU", 6e-3),
        (SLEEP, ["VDD"], "t_EN_OFF", 26e-3),
        (A8507, ["ILED1"], "Err_ILEDx", 0.14),
        (OPENED, ["VOUT"], "V_OVP", 37),
        (A8500, ["FSW", "VOUT"], "f_SW", 2.6e6),
        (A8435, LIGHT, "A_FULL", 300),
        (A8435, ["ILED1"], "A_FULL", 70),
        (SERIAL, ["ILED1"], "t_SHDN", 4.5e-3),
    ],
    ids=lambda each: getattr(each, "board", ""),
)
def test_a_figure_outside_its_limits_is_measured(scenario, names, name, value):
    verdict = judged(scenario, names, params={name: value})
    (figure,) = verdict.figures
    named = {each.param.name: each.value for each in (figure, *figure.rivals)}
    assert named[name] == pytest.approx(value, rel=0.05)
    assert not (verdict.conforms or verdict.inconclusive or verdict.explanations)


def dimmed(duration):
    pins = {"EN": 1, "PWM": {"frequency": 500, "duty": 0.5}}
    return scenario_of(duration, (0, SUPPLIES), ("1 ms", pins), board=A8507.board)


def test_a_late_edge_does_not_excuse_half_the_current_in_every_pulse():
    scenario, half = dimmed("24 ms"), {"ILED1": lambda _, amps: amps / 2}
    capture = probed(scenario, ["ILED1"], distort=half, samples=500, start="20 ms")
    (figure,) = replay(capture, A8507.board, scenario=scenario).figures
    assert (figure.param.name, figure.value) == ("Err_ILEDx", pytest.approx(-0.5, abs=0.02))


@pytest.mark.parametrize("factor", [0.3, 1.5])
def test_a_wrong_level_is_measured_though_nothing_fits_the_start_up(monkeypatch, factor):
    monkeypatch.setattr(judge.Fit, "search", lambda *_: None)
    monkeypatch.setattr(judge, "explain", lambda *_: ([], []))
    verdict = judged(dimmed("24 ms"), ["ILED1"], distort={"ILED1": lambda _, amps: amps * factor})
    (figure,) = verdict.figures
    assert (figure.param.name, figure.value) == ("Err_ILEDx", pytest.approx(factor - 1, abs=0.02))


def test_a_maximum_has_no_other_side():
    assert judged(SERIAL, ["ILED1"], params={"t_SHDN": 0.3e-3}).conforms


def test_a_typical_figure_fails_nothing():
    near = judged(A8435, LIGHT, params={"t_SS": 0.8e-3})
    assert (near.conforms, "tSS is typically 2 ms" in near.departures[0]) == (True, True)
    far = judged(A8504, ["ILED1"], params={"A_ISET": 650})
    assert (far.inconclusive, "too far off" in far.missing[0]) == (True, True)


def test_the_reading_that_would_pass_is_named():
    steps = Inject(3 * MS, "ovp_open"), Clear(5 * MS, "ovp_open")
    verdict = judged(scenario_of("8 ms", (0, ON), *steps), ["FAULT"], readings={"uvp": "retry"})
    assert (verdict.conforms, verdict.would_pass, verdict.figures) == (
        False,
        ["--reading uvp=retry"],
        [],
    )


def test_the_allowance_that_is_offered_does_pass():
    capture = probed(SERIAL, ["ILED1"], samples=1000, params={"t_SHDN": 3.15e-3})
    assert replay(capture, SERIAL.board, scenario=SERIAL).would_pass == ["--slack 200us"]
    assert replay(capture, SERIAL.board, scenario=SERIAL, slack="200us").conforms


def test_a_fault_that_explains_only_a_part_is_not_offered():
    def dark_then_double(times, amps):
        return amps * np.where(times < 3e-3, 1, np.where(times < 4.5e-3, 0, 3))

    verdict = judged(A8435, ["ILED1"], distort={"ILED1": dark_then_double})
    assert (bool(verdict.divergences), verdict.explanations) == (True, [])


@pytest.mark.parametrize(
    ("scenario", "names"),
    [
        (START, ["EN", "FAULT"]),
        (START, ["EN"]),
        (scenario_of("5 ms", (0, {"VIN": 12, "EN": 0, "PWM": 0})), ["EN", *LIGHT]),
        (scenario_of("5 ms", (0, SUPPLIES | {"PWM": 0}), board="a8504-example"), LIGHT),
    ],
)
def test_a_capture_that_shows_no_work_is_inconclusive(scenario, names):
    verdict = judged(scenario, names)
    assert (verdict.conforms, verdict.inconclusive) == (False, True)
    assert "must show" in verdict.missing[0]
    assert list(verdict.lines())[-1][1].strip() == "INCONCLUSIVE"
