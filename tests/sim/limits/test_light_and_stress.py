"""The `starved` and `stress` warnings: each cause is named, and healthy boards raise none."""

import re
from pathlib import Path
from textwrap import dedent

import pytest

from twin import Twin, Watcher
from twin.library import builtin

B, C, D, E, F = "a80604-boost", "a8507-example", "a8504-example", "a8500-example", "a8435-example"
PAIR = "a80604-1-pair"
# A chart that declares nothing about its light.
OWN = str(Path(__file__).parents[3] / "examples/new_chip/board.yaml")


def clock(duty, frequency=200):
    return {"frequency": frequency, "duty": duty}


def started(board, pins=(), ms=15, **options):
    twin = Twin(board, **options)
    watcher = Watcher(twin)
    twin.set({**twin.board.nominal, **dict(pins)})
    twin.advance(ms / 1e3)
    return twin, watcher


def alarms(watcher):
    return {w.limit: w.message for w in watcher.warnings if w.kind in ("starved", "stress")}


@pytest.mark.parametrize(
    ("board", "options", "pins", "ms", "limit", "words"),
    [
        (B, {}, {"VIN": 4.6}, 25, "starved.duty_limit", "100 ns at 2.108 MHz allows 78.9 %"),
        (B, {}, {"VIN": 4.6, "PWM": clock(0.001)}, 60, "starved.duty_limit", "pulses of 5 µs"),
        (B, {"parts": {"RCS": "200m"}}, {}, 15, "starved.switch_limit", "peaks of 1.05 A"),
        (B, {"parts": {"ISUPPLY": 0.8}}, {}, 15, "starved.supply", "ISUPPLY = 800 mA"),
        (B, {"parts": {"ISUPPLY": 0.05, "CIN": "10u"}}, {}, 18, "starved.uvlo", "the supply binds"),
        (B, {"leds": {"vf": 3.7}}, {}, 15, "starved.ovp", "trips at 25.6 V"),
        (B, {"parts": {"CG": 0}}, {}, 1, "tripped.latch.input_overcurrent", "no fault"),
        (PAIR, {"leds": {"vf": 4.2}}, {}, 15, "starved.ovp", "need 42.88 V"),
        (C, {"parts": {"RSC": "68m"}}, {}, 25, "starved.switch_limit", "of the 79.04 mA"),
        (C, {"leds": {"series": 12}}, {}, 10, "starved.ovp", "trips at 36 V"),
        (D, {}, {"VBAT": 0}, 3, "starved.supply", "supply is off"),
        (D, {"parts": {"RSUPPLY": 6}}, {}, 5, "starved.supply", "RSUPPLY = 6 Ω"),
        (D, {"parts": {"RSUPPLY": 4.6}}, {}, 5, "starved.supply", "has collapsed"),
        (B, {"parts": {"ISUPPLY": 0.005}}, {}, 20, "held_under_uvlo", "slow to charge CIN"),
        (F, {"parts": {"ISUPPLY": 1e-4}}, {}, 15, "held_under_uvlo", "slow to charge CIN"),
        (D, {"unused": [2]}, {"PWM": clock(0.05, 400)}, 40, "starved.soft_start", "every pulse"),
        (E, {"parts": {"RFSET": "13k"}}, {"VBAT": 5}, 5, "starved.duty_limit", "soft_start"),
        (F, {"leds": {"vf": 4}}, {"VIN": 2.7}, 6, "starved.pump_headroom", "At 1.5× from 2.7 V"),
        (F, {"leds": {"series": 2}}, {"VIN": 5}, 6, "starved.ovp", "trips at 5.74 V"),
        (OWN, {}, {"EN": clock(0.02)}, 70, "starved.short_pulses", "pulses of 100 µs"),
        (OWN, {"leds": {"series": 12}}, {}, 6, "starved.ovp", "trips at 30 V"),
        (OWN, {"parts": {"ISUPPLY": 0.1}}, {}, 4, "starved.uvlo", "ISUPPLY = 100 mA"),
    ],
)
def test_what_binds_is_named(board, options, pins, ms, limit, words):
    assert words in alarms(started(board, pins, ms, **options)[1])[limit]


@pytest.mark.parametrize(
    ("board", "options", "volts"),
    [(B, {}, 4.6), (B, {"parts": {"RCS": "200m"}}, 12), (F, {"leds": {"vf": 4}}, 2.7)],
)
def test_the_numbers_are_the_runs_own_and_the_mend_works(board, options, volts):
    twin, watcher = started(board, {"VIN": volts}, 40, **options)
    (message,) = alarms(watcher).values()
    mean = float(re.search(r"averages ([\d.]+) mA", message)[1])
    assert mean == pytest.approx(twin["ILED1"] * 1e3, rel=0.03)
    enough = float(re.search(r"raise the input to ([\d.]+) V", message)[1])
    for supply, binds in ((enough, False), (enough - 0.1, True)):
        twin.set(VIN=supply)
        twin.advance("2 ms")
        assert bool(twin._circuit.bottleneck()) == binds


@pytest.mark.parametrize(
    ("board", "fault", "arguments", "limit", "words"),
    [
        (PAIR, "vout_short", {}, "overcurrent", "RSUPPLY and ISUPPLY"),
        (PAIR, "overload", {"resistance": 1}, "overcurrent", "above 8.077 A"),
        (C, "vout_short", {}, "starved.short", "the short holds VOUT"),
        (D, "diode_short", {}, "overcurrent", "diode_short"),
        (D, "inductor_open", {}, "starved.broken_stage", "cannot convert"),
        (B, "input_switch_short", {}, "surge", "for 3 µs"),
        (B, "diode_open", {}, "avalanche", "breaks down at 60 V"),
        (B, "pin_to_ground", {"channel": 2}, "bypassed_sink.2", "too bright"),
        (OWN, "vout_short", {}, "overcurrent", "above 3 A"),
    ],
)
def test_a_fault_that_the_chip_cannot_contain(board, fault, arguments, limit, words):
    twin, watcher = started(board)
    twin.inject(fault, **arguments)
    twin.advance("3 ms")
    assert words in alarms(watcher)[limit]
    assert "depends on the part" not in str(watcher.warnings)


@pytest.mark.parametrize(
    ("board", "options", "fault", "arguments"),
    [
        (B, {}, "vout_short", {}),
        (B, {}, "diode_short", {}),
        (B, {}, "string_open", {"channel": 1}),
        (C, {}, "string_open", {"channel": 1}),
        (F, {}, "string_open", {"channel": 1}),
        (D, {"parts": {"ISUPPLY": 2}}, "vout_short", {}),
    ],
)
def test_a_fault_that_is_contained_is_no_stress(board, options, fault, arguments):
    twin, watcher = started(board, **options)
    twin.inject(fault, **arguments)
    twin.advance("8 ms")
    assert set(alarms(watcher)) <= ({"starved.short"} if options else set())


@pytest.mark.parametrize(
    ("board", "limit"), [(C, "string_dark"), (D, "string_dark"), (F, "led_dark")]
)
def test_an_open_string_that_no_pin_flags_is_noted(board, limit):
    twin, watcher = started(board)
    twin.inject("string_open", channel=2)
    twin.advance("8 ms")
    assert "LED2 carries no current" in {w.limit: w.message for w in watcher.warnings}[limit]


@pytest.mark.parametrize("board", builtin("board"))
def test_a_dimmed_start_is_no_starvation(board):
    nominal = Twin(board).board.nominal
    pins = ["EN1", "EN2"] if "EN1" in nominal else ["PWM"]
    dimmed = {"EN": 0, "PWM": clock(0.02)} if board == E else dict.fromkeys(pins, clock(0.02))
    assert not alarms(started(board, dimmed, 70)[1])


def test_a_start_that_takes_long_is_noted():
    _, watcher = started(D, {"PWM": clock(0.003)}, 70)
    assert "each pulse lasts 9 µs" in {w.limit: w.message for w in watcher.warnings}["slow_start"]


def test_power_cycles_on_a_resistive_supply_are_no_uvlo_cycling():
    twin, watcher = started(B, parts={"RSUPPLY": 0.2})
    for volts in (0, 12) * 3:
        twin.set(VIN={"to": volts, "over": "1 ms"})
        twin.advance("10 ms")
    assert not alarms(watcher)


@pytest.mark.parametrize(
    ("board", "options", "pins"),
    [
        (B, {}, {"VIN": 4.6, "PWM": clock(0.1, 1000)}),
        (C, {"parts": {"RSC": "68m"}}, {}),
        (E, {"parts": {"ROVP": "600k"}, "leds": {"series": 18}}, {}),
    ],
)
def test_neither_slicing_nor_asking_nor_idle_sets_change_them(board, options, pins):
    whole = started(board, pins, 26, **options)[1]
    twin, sliced = started(board, pins, 0, **options)
    for _ in range(200):
        twin.advance("130 us")
        twin.set(TA=25)
        assert sliced.warnings is not None
    assert alarms(whole)
    assert list(map(str, sliced.warnings)) == list(map(str, whole.warnings))


def test_a_run_that_ends_in_a_climb_towards_a_limit_says_so():
    _, watcher = started(C, parts={"RFSET": "5k"})
    assert "is still only 0 A" in alarms(watcher)["starved.duty_limit"]


def test_a_linear_stage_runs_out_of_headroom(tmp_path):
    chart = """
        chip: L1
        channels: 1
        pins: {VCC: {kind: supply}}
        outputs: {sink_on: {each: channel, default: true}}
        circuit: {sink_current: 50 mA, dropout_voltage: 0.25 V}
        regions: {r: {states: {lit: {}}}}
    """
    (tmp_path / "chip.yaml").write_text(dedent(chart))
    board = "chip: chip.yaml\nstage: linear\nstrings: 1\nleds: {series: 3, vf: 3, at: 0.05, rd: 1}"
    (tmp_path / "board.yaml").write_text(board)
    twin, watcher = started(tmp_path / "board.yaml", {"VCC": 12})
    assert not alarms(watcher)
    twin.set(VCC=9.05)
    twin.advance("3 ms")
    assert "averages 25 mA of the 50 mA" in alarms(watcher)["starved.headroom"]
    twin.inject("vout_short")
    twin.advance("1 ms")
    assert "above 10 A" in alarms(watcher)["overcurrent"]


def test_a_collapse_that_outlasts_its_dip_is_not_blamed_on_the_dip():
    twin, watcher = started(B, ms=12, parts={"ISUPPLY": 1.6})
    assert not alarms(watcher)
    twin.set(VIN=6)
    twin.advance("1 ms")
    twin.set(VIN=12)
    twin.advance("4 ms")
    assert twin["VSUPPLIED"] < 6
    assert "has collapsed. 12 V with ISUPPLY = 1.6 A" in alarms(watcher)["starved.supply"]


def test_a_pump_that_cycles_through_uvlo_repeats_its_soft_start():
    _, watcher = started(F, ms=9, parts={"ISUPPLY": 0.05})
    (cycling,) = (w for w in watcher.warnings if w.limit == "starved.uvlo")
    assert 2 <= cycling.count <= 5  # once in each 2 ms
