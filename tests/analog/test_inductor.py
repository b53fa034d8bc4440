"""The inductor's current is a state, and the switch has to take it."""

import pytest

from twin import Twin


def lit(board="a80604-boost", pins=(), **parts):
    twin = Twin(board, parts=parts, record=True)
    twin.set({**twin.board.nominal, **dict(pins)})
    twin.advance("30 ms")
    return twin


def after_a_rise(twin):
    """VOUT's lowest and highest values after PWM rises, from the regulated value."""
    regulated = twin["VOUT"]
    twin.set(PWM=0)
    twin.advance("2 ms")
    first = len(twin.trace.rows)
    twin.set(PWM=1)
    twin.advance("500 us")
    volts = twin.trace.column("VOUT")[first:]
    assert volts[-1] == pytest.approx(regulated, abs=1e-3)
    return min(volts) - regulated, max(volts) - regulated


def test_the_current_rises_as_the_highest_duty_allows():
    twin = lit("a8507-example", L="200 uH", COUT="47 uF")
    twin.set(PWM=0)
    twin.advance("2 ms")
    twin.set(PWM=1)
    twin.advance("3 us")
    before = twin["IL"]
    twin.advance("5 us")
    volts = 12 - 72e-9 * twin["FSW"] * (twin["VOUT"] + 0.4)
    assert twin["IL"] - before == pytest.approx(volts / 200e-6 * 5e-6, rel=0.03)


def test_the_stored_energy_goes_to_the_output():
    twin = lit(L="47 uH")
    amps, before = twin["IL"], twin["VOUT"]
    twin.set(PWM=0)
    twin.advance("50 us")
    # The supply goes on giving while the current falls, so the charge is I × t / 2.
    seconds = 47e-6 * amps / ((before + twin["VOUT"]) / 2 + 0.4 - 12)
    assert twin["VOUT"] - before == pytest.approx(amps * seconds / 2 / 4.7e-6, rel=0.05)


def test_a_pre_emptive_boost_lifts_the_output_before_the_sinks_draw():
    without, boosted = (after_a_rise(lit(pins={"VIN": 6}, RPEB=r)) for r in ("open", "11.3k"))
    assert without[0] < boosted[0] - 0.1
    assert without[1] < boosted[1] - 0.1


@pytest.mark.parametrize(
    ("volts", "parts", "figure", "in_ngspice"),
    [
        (8, {"RPEB": "open"}, 0, -0.086),  # the boost runs ahead even after the last pulse's bump
        (6, {"RPEB": "open"}, 0, -0.747),
        (12, {"L": "22 uH"}, 1, 0.602),  # slope compensation slows the current's rise
    ],
)
def test_the_output_at_a_pwm_rise_is_near_that_of_its_netlist(volts, parts, figure, in_ngspice):
    ours = after_a_rise(lit(pins={"VIN": volts}, **parts))[figure]
    assert ours == pytest.approx(in_ngspice, rel=0.12, abs=0.02)


def test_the_a8507_charges_its_inductor_during_the_turn_on_delay():
    twin = lit("a8507-example")
    twin.set(PWM=0)
    twin.advance("2 ms")
    twin.set(PWM=1)
    twin.advance("2.9 us")
    assert twin["ILED1"] == 0
    assert twin["IL"] > 1


def test_an_overload_through_the_diode_trips_the_secondary_limit():
    twin = lit("a80604-1-pair")
    twin.inject("overload", resistance=1)
    twin.advance("5 ms")
    assert (twin["FAULT"], twin["BOOST"]) == (0, 0)


def test_a_switch_in_breakdown_stays_at_its_current_limit():
    twin = lit("a8500-example")
    twin.inject("ovp_open")
    twin.inject("string_open", channel=2)
    twin.advance("2 ms")
    assert twin["ISWITCH"] == pytest.approx(2, rel=0.1)
    assert twin["IIN"] > 1.3


def test_the_duty_limit_gives_no_more_power_than_it_takes():
    twin = lit("a80604-cascode")
    twin.set(VIN=4.15)
    twin.advance("20 ms")
    assert 0 < 4 * twin["ILED1"] * twin["VOUT"] < 4.15 * twin["IL"]


def test_stored_energy_breaks_down_a_switch_at_rest():
    twin = lit("a80604-1-pair")
    twin.inject("switch_short")
    twin.advance("8 ms")
    twin.clear("switch_short")
    twin.advance("2 ms")
    assert max(twin.trace.column("VOUT")) == pytest.approx(60, rel=0.02)


def test_a_short_through_the_diode_does_not_heat_the_switch():
    twin = lit("a8504-example")
    before = twin["TJ"]
    twin.inject("vout_short")
    twin.advance("5 ms")
    assert twin["IIN"] > 100
    assert twin["TJ"] < before + 10


def test_a_slow_loop_works_off_a_bump_in_a_quarter_of_its_period():
    twin = lit("a8507-example")
    regulated = twin["VOUT"]
    twin.set(PWM=0)
    twin.advance("100 us")
    twin.set(PWM=1)
    # 1 µF on COMP and 10 µF on the output ring at about 1.2 kHz.
    twin.advance("50 us")
    assert twin["VOUT"] > regulated + 0.02
    twin.advance("200 us")
    assert twin["VOUT"] == pytest.approx(regulated, abs=1e-3)
