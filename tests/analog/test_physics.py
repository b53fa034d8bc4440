"""The circuit against closed-form answers."""

import json
import math
import runpy
from pathlib import Path

import pytest

from twin import Twin

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"
SPICE = runpy.run_path(str(BENCHMARKS / "spice_figures.py"))


def lit(board="a80604-boost", **options):
    twin = Twin(board, **options)
    twin.set(twin.board.nominal)
    twin.advance("25 ms")
    return twin


@pytest.mark.parametrize("netlist", SPICE["FIGURES"])
def test_the_model_agrees_with_ngspice(netlist):
    theirs = json.loads((BENCHMARKS / "spice" / "figures.json").read_text())[netlist]
    ours = SPICE["twin_figures"](netlist)
    for name, (_, _, tolerance) in SPICE["FIGURES"][netlist].items():
        assert SPICE["agrees"](ours[name], theirs[name], tolerance), name


@pytest.mark.parametrize("seconds", [0.3, 2, 4.7, 12])
def test_the_output_keeps_its_charge_and_leaks_away(seconds):
    twin = lit()
    twin.set(EN=0)
    twin.advance("20 us")  # the inductor empties into the output
    start = twin["VOUT"]
    twin.advance("19.98 ms")
    assert twin["INPUT_SWITCH"] == 0
    twin.advance(seconds - 0.02)
    assert twin["VOUT"] == pytest.approx(start * math.exp(-seconds / 4.7), rel=0.005)


def test_a_boost_without_a_disconnect_passes_its_supply():
    twin = Twin("a8504-example")
    twin.set(VBAT=20)
    twin.advance("1 ms")
    assert twin["VOUT"] == pytest.approx(19.6, abs=1e-3)
    twin.inject("overload", resistance=10)
    twin.advance("1 ms")
    assert twin["IIN"] == pytest.approx(19.6 / (10 + twin.parts["RL"]), rel=1e-3)


def test_the_gate_ramp_limits_the_inrush():
    twin = Twin("a80604-boost")
    twin.set(VIN=12, EN=1)
    twin.advance("400 us")
    volts_per_second = 12 / (6.7 - 1.5) * 113e-6 / 10e-9
    assert twin["ISENSE"] == pytest.approx(4.7e-6 * volts_per_second, rel=0.01)


def test_without_a_gate_capacitor_the_inrush_trips_the_input_limit():
    twin = Twin("a80604-boost", parts={"CG": 0, "COUT": "22u"})
    twin.set(VIN=12, EN=1)
    twin.advance("1 ms")
    assert twin.states["latch"] == "input_overcurrent"


def test_the_inductor_paces_a_short():
    twin = lit()
    before = twin["ISENSE"]
    twin.inject("switch_short")
    twin.advance("1 us")
    assert twin["ISENSE"] - before == pytest.approx((12 - 2.1 * 0.089) / 6.8, rel=0.02)


def test_the_duty_limit_caps_the_output():
    twin = lit()
    twin.set(VIN=4.5)
    twin.advance("5 ms")
    # The knee is at 20.8 V, and 100 ns off allows 4.5 V / 0.2108 less the diode.
    assert 20.8 < twin["VOUT"] < 4.5 / (100e-9 * twin["FSW"]) - 0.4
    assert (twin["ILED1"] < 0.02, twin["FAULT"]) == (True, 1)


def test_an_idle_pin_floats_and_a_cascode_holds_it_down():
    for board, unlit in (("a80604-boost", 7 * 0.75 * 3.2), ("a80604-cascode", None)):
        twin = lit(board)
        twin.set(PWM=0)
        twin.advance("100 us")
        assert twin["VLED1"] == pytest.approx(twin["VOUT"] - unlit if unlit else 10, abs=0.01)


def test_a_string_on_a_grounded_pin_conducts_out_of_control():
    twin = lit()
    twin.inject("pin_to_ground", channel=1)
    twin.advance("5 ms")
    assert twin.states["string1"] == "open"
    assert twin["ILED1"] == pytest.approx((twin["VOUT"] - 7 * 2.975) / 10.52, rel=1e-3)


def test_the_die_follows_its_power_with_a_lag():
    twin = lit()
    start, goal = twin["TJ"], 25 + 37 * (twin.sink_power + 12 * 0.022)
    twin.advance("200 ms")
    assert twin["TJ"] == pytest.approx(goal + (start - goal) / math.e, abs=0.05)
    twin.advance("10 s")
    assert twin["TJ"] == pytest.approx(goal, abs=1e-3)


def test_under_pwm_the_die_follows_the_mean_power():
    twin = lit()
    on, off = twin.sink_power + 12 * 0.022, 12 * 0.004
    twin.set(PWM={"frequency": 200, "duty": "25 %"})
    twin.advance("1.5 s")
    assert twin["TJ"] == pytest.approx(25 + 37 * (0.25 * on + 0.75 * off), abs=0.1)


def test_a_high_supply_cycles_through_thermal_shutdown():
    twin = lit(record=True)
    twin.set(VIN={"to": 36, "over": "5 ms"})
    twin.advance("1 s")
    trips = [
        c.time_ns for c in twin.trace.changes if (c.region, c.target) == ("thermal", "shutdown")
    ]
    assert len(trips) > 5
    assert max(twin.trace.column("TJ")) == pytest.approx(170, abs=0.1)
    assert twin.states["latch"] == "clear"


def test_a_released_die_cools_from_where_it_was_forced():
    twin = Twin("a80604-boost")
    twin.set(TJ=125)
    twin.advance("1 s")
    twin.set(TJ="auto")
    twin.advance("200 ms")
    assert twin["TJ"] == pytest.approx(25 + 100 / math.e, abs=0.05)


@pytest.mark.parametrize("load", ["open", "5k"])
def test_vdd_precharges_a_sepic(load):
    twin = Twin("a80604-sepic")
    twin.inject("overload", resistance=load)
    twin.set(VIN=12, EN=1)
    twin.advance("600 us")
    assert twin["VOUT"] == pytest.approx(4.25 - 0.4, abs=0.01)


def test_an_output_that_rests_just_under_the_knee_takes_few_steps_while_the_battery_climbs():
    twin = lit("a8507-example", record=True)
    twin.advance_to(0.130295597)
    twin.set(VBAT=5)  # too low, so the chip restarts again and again
    twin.advance_to(0.186287397)
    before = len(twin.trace.times)
    twin.set(VBAT={"to": "38.8 V", "over": "2 ms"})
    twin.advance("3 ms")
    assert twin["VOUT"] == pytest.approx(38.8 - 0.4, abs=0.05)
    assert len(twin.trace.times) - before < 300
