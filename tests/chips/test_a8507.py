import pytest
from pytest import approx

from twin import Twin

BOARD = "a8507-example"
FULL = 640 * 1.235 / 10e3


@pytest.mark.parametrize(("corner", "frequency"), [("min", 0.8), ("typ", 1), ("max", 1.25)])
def test_detection_lasts_512_cycles(lit, entries, corner, frequency):
    twin = lit(BOARD, corner=corner)
    assert entries(twin, "sequence", "soft_start") == [approx(512 / (frequency * 52e6 / 51))]


def test_a_pwm_pulse_during_detection_starts_nothing():
    twin = Twin(BOARD)
    twin.set(VIN=5, VBAT=12, EN=1, PWM=1)
    twin.advance("0.2 ms")
    twin.set(PWM=0)
    twin.advance("10 ms")
    assert (twin["BOOST"], twin["VOUT"]) == (0, approx(11.6, rel=0.01))


@pytest.mark.parametrize(
    ("reading", "state"), [("continuous", "normal"), ("follows_pwm", "soft_start")]
)
def test_soft_start_through_pwm_low(reading, state):
    twin = Twin(BOARD, readings={"soft_start_boost": reading})
    twin.set(VIN=5, VBAT=12, EN=1, PWM=1)
    twin.advance("1 ms")
    twin.set(PWM=0)
    twin.advance("10 ms")
    assert (twin.states["sequence"], twin["BOOST"], twin["ILED1"]) == (state, 0, 0)


def test_a_dimmed_start_reaches_full_current(lit):
    twin = lit(BOARD, {"PWM": {"frequency": 200, "duty": 0.1}})
    twin.advance("30.4 ms")
    assert (twin["ILED1"], twin["FAULT"]) == (approx(FULL), 1)


def test_standby_keeps_the_removed_strings_and_needs_no_soft_start(lit, entries):
    twin = lit(BOARD)
    twin.inject("string_open", channel=1)
    twin.advance("5 ms")
    twin.set(PWM=0)
    twin.advance("50 ms")
    twin.set(PWM=1)
    twin.advance("2 ms")
    assert (twin.states["string1"], twin["ILED2"]) == ("removed", approx(FULL))
    assert len(entries(twin, "sequence", "soft_start")) == 1


@pytest.mark.parametrize("unused", [[], [3, 4, 5, 6]])
@pytest.mark.parametrize("supply", [10, 12, 20])
def test_an_open_string_gives_one_ovp_event(lit, entries, supply, unused):
    twin = lit(BOARD, {"VBAT": supply}, unused=unused)
    twin.inject("string_open", channel=1)
    twin.advance("30 ms")
    assert len(entries(twin, "overvoltage_stop", "paused")) == 1
    assert (twin["FAULT"], twin["ILED2"]) == (1, approx(FULL))


def test_comp_may_win_the_race_to_ovp_and_the_string_is_still_removed(lit, entries):
    twin = lit(BOARD, parts={"RSC": "58m"})
    assert twin["ILED1"] == approx(FULL)
    twin.inject("string_open", channel=1)
    twin.advance("60 ms")
    assert len(entries(twin, "sequence", "discharging")) == 1
    assert (twin.states["string1"], twin["FAULT"], twin["ILED2"]) == ("removed", 1, approx(FULL))


@pytest.mark.parametrize(("reading", "level"), [("released", 1), ("held", 0)])
def test_fault_with_a_string_removed(lit, reading, level):
    twin = lit(BOARD, readings={"open_string_flag": reading})
    twin.inject("string_open", channel=1)
    twin.advance("10 ms")
    assert twin["FAULT"] == level


def test_a_floating_pin_is_an_open_string_and_another_ovp_restores_it(lit):
    twin = Twin(BOARD)
    twin.inject("string_open", channel=6)
    twin.set(twin.board.nominal)
    twin.advance("25 ms")
    assert (twin.states["string6"], twin["ILED1"]) == ("removed", approx(FULL))
    twin.clear("string_open", channel=6)
    twin.inject("string_open", channel=2)
    twin.advance("10 ms")
    assert (twin.states["string6"], twin.states["string2"]) == ("steering", "removed")


def test_an_overload_restart_keeps_the_removed_strings_and_trips_once(lit, entries):
    twin = lit(BOARD)
    twin.inject("string_open", channel=1)
    twin.advance("5 ms")
    twin.inject("overload", resistance=15)
    twin.advance("40 ms")
    twin.clear("overload")
    twin.advance("20 ms")
    assert len(entries(twin, "sequence", "discharging")) == 1
    assert len(entries(twin, "overvoltage_stop", "paused")) == 1
    assert (twin["FAULT"], twin["ILED2"]) == (1, approx(FULL))


def test_the_overcurrent_delay_follows_ccomp(lit, entries):
    def delay(capacitor):
        twin = lit(BOARD, parts={"CCOMP": capacitor})
        twin.inject("overload", resistance=15)
        twin.advance("20 ms")
        return entries(twin, "sequence", "discharging")[0] - 20e-3

    assert delay("2u") == approx(2 * delay("1u"), rel=0.02)


def test_an_output_short_ends_in_soft_start_with_the_diode_conducting(lit):
    twin = lit(BOARD)
    twin.inject("vout_short")
    twin.advance("50 ms")
    assert (twin.states["sequence"], twin["FAULT"]) == ("soft_start", 0)
    assert twin["IIN"] > 50


def test_a_start_into_a_short_is_never_flagged():
    twin = Twin(BOARD)
    twin.inject("vout_short")
    twin.set(twin.board.nominal)
    twin.advance("100 ms")
    assert (twin.states["sequence"], twin["FAULT"]) == ("soft_start", 1)


def test_floating_pins_are_no_short(lit):
    twin = lit(
        BOARD,
        {"VBAT": 24},
        leds={"series": 22, "vf": 3.5},
        parts={"DZ": 45, "VBREAK": 100},
        unused=[4, 5, 6],
    )
    twin.advance("20 ms")
    twin.set(PWM={"frequency": 200, "duty": 0.5})
    twin.advance("13 ms")
    assert twin["VLED1"] > 18.7
    assert twin["FAULT"] == 1


def test_five_leds_in_a_string_latch_on_an_open_neighbour(lit):
    twin = lit(BOARD, leds={"series": 5})
    twin.inject("string_open", channel=1)
    twin.advance("20 ms")
    assert twin.states["latch"] == "led_short"


@pytest.mark.parametrize(("supply", "latch"), [(44, "clear"), (46, "led_short")])
def test_a_high_battery_latches_as_a_short(lit, supply, latch):
    twin = lit(BOARD, parts={"ROVP": "60k"})
    twin.set(VBAT={"to": supply, "over": "5 ms"})
    twin.advance("10 ms")
    assert twin.states["latch"] == latch


@pytest.mark.parametrize(("package", "shutdowns"), [(28, False), (51, True)])
def test_five_shorted_leds_overheat_only_the_two_layer_package(lit, entries, package, shutdowns):
    twin = lit(BOARD, {"TA": 85}, parts={"RTHJA": package})
    twin.inject("leds_shorted", channel=1, count=5)
    twin.advance("2 s")
    assert bool(entries(twin, "thermal", "shutdown")) == shutdowns


def test_the_latch_outlives_thermal_shutdown(lit):
    twin = lit(BOARD)
    twin.inject("leds_shorted", channel=1, count=6)
    twin.advance("1 ms")
    twin.clear("leds_shorted", channel=1)
    for temperature in (170, 100):
        twin.set(TJ=temperature)
        twin.advance("10 ms")
    assert (twin["FAULT"], twin["BOOST"]) == (0, 0)


def test_uvlo_has_hysteresis_and_no_flag(lit):
    twin = lit(BOARD)
    for supply, boost in ((4.01, 1), (3.99, 0), (4.09, 0), (4.11, 1)):
        twin.set(VIN=supply)
        twin.advance("1 ms")
        assert (twin["BOOST"], twin["FAULT"]) == (boost, 1)


def test_bleeders_read_as_used_and_glow_in_standby(lit):
    twin = lit(BOARD, parts={"RBLEED": "25k"})
    assert twin.states["string1"] == "steering"
    twin.set(PWM=0)
    twin.advance("1 ms")
    assert 0 < twin["ILED1"] < 0.3e-3


@pytest.mark.parametrize("battery", [12, 18])
def test_the_output_does_not_overshoot_again_once_an_open_string_is_out(battery):
    twin = Twin("a8507-example", record=True)
    twin.set(VIN=5, VBAT=12, EN=1, PWM=1)
    twin.advance("20 ms")
    regulated = twin["VOUT"]
    twin.inject("string_open", channel=2)
    twin.advance("0.2 ms")
    twin.set(VBAT=battery)
    twin.advance("10 ms")
    volts = list(twin.trace.column("VOUT"))
    falling = volts[volts.index(max(volts)) :]
    back = next(n for n, each in enumerate(falling) if each < regulated + 0.1)
    assert max(falling[back:]) < regulated + 0.1
