import pytest
from pytest import approx

from twin import Twin

BOARD = "a8500-example"
FULL = 210 * 1.23 / 12e3
DELAY = 256 * 24e3 / 26.03e9
SUPPLIES = {"VIN": 5, "VBAT": 12}


def train(twin, pulses, low="10 us", high="10 us"):
    twin.set(EN={"pulses": pulses, "low": low, "high": high})
    twin.advance("5 ms")
    return twin["ILED1"] / FULL * 16


def test_table_2_and_its_wrap(lit):
    twin = lit(BOARD)
    assert [train(twin, n) for n in range(1, 19)] == approx([*range(15, 0, -1), 16, 15, 14])


@pytest.mark.parametrize(
    ("reading", "skip", "delay"),
    [("table", 0, DELAY), ("table", 1, DELAY), ("prose", 0, DELAY / 4), ("prose", 1, DELAY * 4)],
)
def test_the_level_changes_t_hid_after_the_last_edge(lit, entries, reading, skip, delay):
    twin = lit(BOARD, {"SKIP": skip}, readings={"t_hid": reading})
    train(twin, 1)
    assert entries(twin, "serial", "idle")[-1] == approx(20.01e-3 + delay, abs=2e-9)


def test_by_the_prose_a_legal_slow_train_is_several(lit):
    assert train(lit(BOARD), 4, high="100 us") == approx(12)
    assert train(lit(BOARD, readings={"t_hid": "prose"}), 4, high="100 us") == approx(15)


def test_a_low_just_under_t_shdn_counts_and_one_over_it_resets(lit):
    twin = lit(BOARD)
    assert train(twin, 4, low=DELAY - 1e-6) == approx(12)
    assert train(twin, 1, low=DELAY + 1e-6) == approx(16)


@pytest.mark.parametrize(("corner", "scale"), [("min", 2 / 1.8), ("typ", 1), ("max", 2 / 2.2)])
@pytest.mark.parametrize("pin", ["EN", "APWM"])
def test_start_and_shutdown_follow_the_oscillator(entries, pin, corner, scale):
    twin = Twin(BOARD, corner=corner, record=True)
    twin.set({pin: 1})
    twin.advance("1 ms")
    twin.set(SUPPLIES)
    twin.advance("4 ms")
    twin.set({pin: 0})
    twin.advance("1 ms")
    assert entries(twin, "sequence", "soft_start") == [approx(1e-3 + DELAY * scale, abs=2e-9)]
    assert entries(twin, "sequence", "stopped") == [approx(5e-3 + DELAY * scale, abs=2e-9)]


def test_pulses_count_during_soft_start_and_leave_its_current_alone():
    twin = Twin(BOARD, parts={"CC": "470n"})
    twin.inject("string_open", channel=8)
    twin.set(SUPPLIES, EN=1)
    twin.advance("0.3 ms")
    twin.set(EN={"pulses": 8, "low": "1 us", "high": "1 us"})
    while twin["VLED1"] < 1:
        twin.advance("10 us")
    assert (twin.states["sequence"], twin["ILED1"]) == ("soft_start", approx(FULL / 16, rel=0.001))
    twin.advance("10 ms")
    assert twin["ILED1"] == approx(FULL / 2)


def test_the_first_pin_to_rise_owns_the_mode(lit):
    twin = lit(BOARD)
    twin.set(PWM={"frequency": 200, "duty": 0.5}, APWM={"frequency": 1e5, "duty": 0.2})
    twin.advance("4 ms")
    assert twin["ILED1"] == approx(FULL)
    twin.set(EN=0, PWM=0)
    twin.advance("4 ms")
    assert twin["BOOST"] == 1


def test_with_apwm_high_pwm_low_does_not_stop_the_chip(lit):
    twin = lit(BOARD, {"EN": 0, "APWM": 1})
    twin.set(PWM={"frequency": 200, "duty": 0.5})
    twin.advance("4 ms")
    assert twin["ILED1"] == approx(FULL)


@pytest.mark.parametrize("frequency", [20e3, 200e3, 2e6])
@pytest.mark.parametrize("duty", [0.01, 0.5, 0.99])
def test_apwm_scales_the_current(lit, frequency, duty):
    twin = lit(BOARD, {"EN": 0, "APWM": 1})
    twin.set(APWM={"frequency": frequency, "duty": duty})
    twin.advance("10 ms")
    assert twin["ILED1"] == approx(FULL * duty, rel=0.01)


def test_apwm_fed_edge_by_edge_gives_the_same_current(lit):
    twin = lit(BOARD, {"EN": 0, "APWM": 1})
    for _ in range(160):
        twin.set(APWM=0)
        twin.advance("28 us")
        twin.set(APWM=1)
        twin.advance("12 us")
    assert twin["ILED1"] == approx(FULL * 0.3, rel=0.01)


def test_a_slow_apwm_clock_ripples(lit):
    twin = lit(BOARD, {"EN": 0, "APWM": 1})
    twin.set(APWM={"frequency": 5e3, "duty": 0.5})
    twin.advance("10.1 ms")
    peak = twin["ILED1"]
    twin.advance("0.1 ms")
    assert (peak / FULL, twin["ILED1"] / FULL) == approx((0.55, 0.45), abs=0.01)


def test_a_clock_that_stops_high_starts_the_chip_t_hi_init_after_its_last_edge(entries):
    twin = Twin(BOARD, record=True)
    twin.set(SUPPLIES, APWM={"frequency": 1e5, "duty": 0.5})
    twin.advance("1.007 ms")
    twin.set(APWM=1)
    twin.advance("1 ms")
    assert entries(twin, "sequence", "soft_start") == [approx(1.007e-3 + DELAY, abs=2e-9)]
