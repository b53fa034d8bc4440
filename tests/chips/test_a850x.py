"""What the A8500 and A8504 have in common, on both."""

from itertools import product

import pytest
from pytest import approx

from twin import Twin

BOTH = pytest.mark.parametrize("board", ["a8504-example", "a8500-example"])
FULL = {"a8504-example": 460 * 1.23 / 14.3e3, "a8500-example": 210 * 1.23 / 12e3}
BY_PWM = {"VIN": 5, "VBAT": 12, "PWM": 1}


def by_pwm(board, **options):
    twin = Twin(board, record=True, **options)
    twin.set(BY_PWM)
    return twin


def test_sel_follows_table_1(lit):
    twin = lit("a8500-example")
    for count, (sel3, sel2, sel1) in enumerate(product((0, 1), repeat=3), 1):
        twin.set(SEL1=sel1, SEL2=sel2, SEL3=sel3)
        twin.advance("2 ms")
        assert [twin[f"ILED{n}"] > 0.02 for n in range(1, 9)] == [n <= count for n in range(1, 9)]


@pytest.mark.parametrize(
    ("board", "sink", "switch"), [("a8504-example", 3.084e-3, 1.2), ("a8500-example", 1.345e-3, 1)]
)
def test_soft_start_limits(entries, board, sink, switch):
    twin = by_pwm(board)
    twin.advance("3 ms")
    (end,) = entries(twin, "sequence", "normal")
    twin = by_pwm(board)
    twin.advance(end - 2e-9)
    assert twin["ILED1"] == approx(sink, rel=0.001)
    assert twin["ISWITCH"] <= switch


@BOTH
@pytest.mark.parametrize(("corner", "delay"), [("typ", 6e-6), ("max", 10e-6)])
def test_pwm_turn_on_delay(board, corner, delay):
    twin = by_pwm(board, corner=corner)
    twin.advance("5 ms")
    twin.set(PWM=0)
    assert (twin["ILED1"], twin["BOOST"], twin["FSW"]) == (0, 0, 0)
    twin.advance("1 ms")
    twin.set(PWM=1)
    twin.advance(delay - 1e-9)
    assert twin["ILED1"] == 0
    twin.advance("2 ns")
    assert twin["ILED1"] == approx(FULL[board])


@pytest.mark.parametrize(
    ("board", "options", "level"),
    [
        ("a8504-example", {"corner": "min"}, 30.02),
        ("a8504-example", {"corner": "max"}, 34.02),
        ("a8504-example", {"parts": {"ROVP": 0}}, 30),
        ("a8504-example", {"parts": {"ROVP": "270k"}}, 43.23),
        ("a8504-example", {"parts": {"ROVP": "270k", "DZ": 17}}, 43.23),
        ("a8504-example", {"parts": {"ROVP": "270k", "DZ": 10}}, 40),
        ("a8504-example", {"parts": {"ROVP": 0, "DZ": 17}}, 47),
        ("a8500-example", {"corner": "min"}, 42.82),
        ("a8500-example", {"corner": "max"}, 48.82),
    ],
)
def test_ovp_level(lit, board, options, level):
    twin = lit(board, **options)
    twin.inject("string_open", channel=1)
    twin.advance("10 ms")
    rows = zip(twin.trace.column("VOUT"), twin.trace.column("BOOST"), strict=True)
    assert next(vout for vout, boost in rows if not boost and vout > 20) == approx(level, abs=0.05)
    # What the inductor holds when the switch stops lifts VOUT a little further.
    assert max(twin.trace.column("VOUT")) < level + 0.3
    assert twin["ILED2"] == approx(FULL[board])


@pytest.mark.parametrize(("board", "release"), [("a8504-example", 31.81), ("a8500-example", 42.91)])
def test_ovp_releases_at_the_release_current(lit, entries, board, release):
    twin = lit(board)
    twin.inject("string_open", channel=1)
    twin.advance("5 ms")
    released = entries(twin, "overvoltage_stop", "normal")[0]
    assert twin.trace.at("VOUT", round(released * 1e9)) == approx(release, abs=0.02)


@BOTH
@pytest.mark.parametrize(
    ("reset", "back"), [({"VIN": 3.5}, {"VIN": 5}), ({"TJ": 170}, {"TJ": 100})]
)
def test_uvlo_and_heat_forget_removed_strings_by_either_reading(board, reset, back):
    twin = by_pwm(board, readings={"pwm_low": "remembers_open_strings"})
    twin.inject("string_open", channel=1)
    twin.advance("5 ms")
    twin.clear("string_open", channel=1)
    for pins, state in (
        ({"PWM": 0}, "removed"),
        (BY_PWM, "removed"),
        (reset, ""),
        (back, "steering"),
    ):
        twin.set(pins)
        twin.advance("2 ms")
        assert state in twin.states["string1"]


@BOTH
def test_thermal_shutdown_outlasts_pwm_low(board):
    twin = by_pwm(board)
    twin.advance("3 ms")
    twin.set(TJ=170)
    twin.set(TJ=130, PWM={"frequency": 200, "duty": 0.5})
    twin.advance("11 ms")
    assert twin["ILED1"] == 0
    twin.set(TJ=120)
    twin.advance("1 ms")
    assert twin["ILED1"] == approx(FULL[board])


def test_a_removed_string_with_a_higher_vf_runs_starved(lit):
    twin = lit("a8504-example", unused=[3, 4, 5, 6], pins={"SEL3": 0})
    twin.inject("leds_shorted", channel=1, count=1)
    twin.inject("string_open", channel=2)
    twin.advance("5 ms")
    twin.clear("string_open", channel=2)
    twin.advance("5 ms")
    assert (twin["ILED1"], twin["ILED2"]) == (approx(FULL["a8504-example"]), 0)


@BOTH
def test_with_every_string_removed_the_boost_has_no_demand(lit, board):
    twin = lit(board, {"SEL1": 0, "SEL2": 0, "SEL3": 0})
    twin.inject("string_open", channel=1)
    twin.advance("5 s")
    twin.clear("string_open", channel=1)
    twin.advance("50 ms")
    assert twin["ILED1"] < 1e-4


def test_the_duty_limit_keeps_an_open_string_from_being_found(lit):
    twin = lit("a8504-example", {"VBAT": 5, "SEL3": 0}, parts={"ROVP": "270k"})
    twin.inject("string_open", channel=1)
    twin.advance("50 ms")
    assert twin.states["string1"] == "steering"
    assert 30 < twin["VOUT"] < 36


@BOTH
def test_every_part_starts_from_the_lowest_rated_supply(lit, board):
    assert lit(board, {"VIN": 4.2}, corner="max")["ILED1"] == approx(FULL[board])


@BOTH
def test_a_shorted_inductor_overheats_the_switch(lit, entries, board):
    twin = lit(board)
    twin.inject("inductor_short")
    twin.advance("100 ms")
    assert entries(twin, "thermal", "shutdown")


@BOTH
def test_nothing_stops_an_output_short(lit, board):
    twin = lit(board)
    twin.inject("vout_short")
    twin.advance("20 us")
    assert twin["BOOST"] == 1
    twin.advance("5 ms")
    assert twin["IIN"] > 20
    assert "FAULT" not in twin.ports
