"""A supply with resistance or a current limit, against closed-form answers."""

import math

import pytest

from twin import InputError, Twin


def started(board="a80604-boost", **parts):
    twin = Twin(board, parts=parts, record=True)
    twin.set(twin.board.nominal)
    twin.advance("40 ms")
    return twin


@pytest.mark.parametrize(
    ("board", "rail"),
    [("a80604-sepic", "VIN"), ("a8504-example", "VBAT"), ("a8435-example", "VIN")],
)
def test_the_board_gets_what_the_resistance_leaves(board, rail):
    ideal, twin = started(board), started(board, RSUPPLY=0.5)
    assert twin[rail] == ideal[rail] == ideal["VSUPPLIED"]
    assert twin["VSUPPLIED"] == pytest.approx(twin[rail] - 0.5 * twin["IIN"], abs=1e-4)
    assert twin["IIN"] > 0.05
    assert twin["ILED1"] == pytest.approx(ideal["ILED1"])


def test_the_input_capacitor_charges_through_the_resistance():
    twin = Twin("a8507-example", parts={"RSUPPLY": 10, "CIN": "1 mF", "COUT": "1 uF"})
    twin.set(VBAT=12)
    twin.advance("10 ms")
    assert twin["VSUPPLIED"] == pytest.approx(12 * (1 - math.exp(-1)), rel=0.01)


def test_a_short_takes_no_more_than_the_limit():
    twin = started("a8504-example", ISUPPLY=2)
    twin.inject("vout_short")
    twin.advance("5 ms")
    assert max(twin.trace.column("IIN")) == pytest.approx(2)
    assert twin["VSUPPLIED"] < 1


def test_a_chip_on_a_weak_rail_cycles_through_its_undervoltage_lockout():
    twin = started("a80604-sepic", ISUPPLY=0.3, CIN="10 uF")
    starts = [each for each in twin.trace.changes if each.target == "soft_start"]
    assert len(starts) > 3
    assert twin["VIN"] == 12


def test_the_capacitor_alone_changes_nothing():
    assert started(CIN="1 mF").trace.rows == started().trace.rows


@pytest.mark.parametrize("parts", [{"RSUPPLY": -1}, {"ISUPPLY": 0}, {"ISUPPLY": "3 V"}])
def test_a_supply_that_cannot_be_is_refused(parts):
    with pytest.raises(InputError, match="SUPPLY"):
        Twin("a80604-boost", parts=parts)


@pytest.mark.parametrize(
    ("board", "parts", "pins", "limit"),
    [
        ("a80604-boost", {}, {}, None),
        ("a80604-boost", {}, {"VIN": 4.6}, "duty_limit"),
        ("a80604-boost", {"RCS": 0.2}, {}, "switch_limit"),
        ("a80604-boost", {"RSUPPLY": 3}, {}, "supply"),
        ("a80604-boost", {"ISUPPLY": 1}, {}, "supply"),
        ("a8435-example", {"RSET": "4.3k"}, {"VIN": 2.7}, "pump_headroom"),
    ],
)
def test_the_bottleneck_is_named(board, parts, pins, limit):
    twin = Twin(board, parts=parts, leds={"vf": 3.8} if "RSET" in parts else None)
    twin.set(twin.board.nominal)
    twin.advance("4 ms")
    twin.set(pins)
    twin.advance("100 us")
    assert twin._circuit.bottleneck() == limit
