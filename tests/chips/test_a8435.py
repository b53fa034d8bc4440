import pytest
from pytest import approx

from twin import Twin

BOARD = "a8435-example"
I_SET = 0.6 / 7.5e3
SERIAL = {"CTRL": 0, "EN2": 0}


def pulses(twin, count):
    twin.set(EN1={"pulses": count, "low": "5 us", "high": "5 us"})
    twin.advance("0.5 ms")
    return 100 * twin["ILED1"] / (200 * I_SET)


@pytest.mark.parametrize(
    ("corner", "bias", "gains"),
    [("min", 0.56, (190, 105, 51)), ("typ", 0.6, (219, 121, 60)), ("max", 0.64, (245, 137, 69))],
)
def test_table_1_with_ctrl_open(lit, corner, bias, gains):
    twin = lit(BOARD, {"CTRL": "open"}, corner=corner)
    for (en1, en2), gain in zip(((1, 1), (1, 0), (0, 1)), gains, strict=True):
        twin.set(EN1=en1, EN2=en2)
        twin.advance("0.1 ms")
        assert twin["ILED1"] == approx(gain * bias / 7.5e3)


def test_eleven_levels_wrap_and_the_timeline_names_each(lit):
    twin = lit(BOARD, SERIAL)
    levels = [90, 80, 70, 60, 50, 40, 30, 20, 10, 5, 100, 90]
    assert [pulses(twin, 1) for _ in levels] == approx(levels)
    told = [change.why for change in twin.trace.changes if "takes the level" in change.why]
    assert [why.split(" to ")[1].split(" %")[0] for why in told] == list(map(str, levels))


@pytest.mark.parametrize(("wait", "level"), [("30 us", 0.7), ("100 us", 0.05)])
def test_pulses_before_t_hi_init_are_lost(wait, level):
    twin = Twin(BOARD)
    twin.set(VIN=3.6, CTRL=0, EN1=1)
    twin.advance(wait)
    pulses(twin, 10)
    twin.advance("3 ms")
    assert twin["ILED1"] == approx(200 * I_SET * level)


@pytest.mark.parametrize(
    ("corner", "low", "level"), [("typ", 1.9e-3, 0.4), ("typ", 2.5e-3, 1), ("max", 2.5e-3, 0.4)]
)
def test_a_long_low_counts_until_it_is_a_shutdown(lit, corner, low, level):
    twin = lit(BOARD, SERIAL, corner=corner)
    full = twin["ILED1"]
    pulses(twin, 5)
    twin.set(EN1={"pulses": 1, "low": low, "high": "1 us"})
    twin.advance("6 ms")
    assert twin["ILED1"] == approx(full * level)


def test_en2_does_not_wake_serial_mode_and_its_fall_starts_the_shutdown_delay(lit, entries):
    twin = lit(BOARD, {"CTRL": 0, "EN1": 0})
    assert twin["PUMP"] == 0
    for pins in ({"EN1": 1}, {"EN1": 0}, {"EN2": 0}):
        twin.set(pins)
        twin.advance("5 ms")
    assert entries(twin, "pump", "stopped") == [approx(32e-3)]


def test_ctrl_is_read_at_the_start(lit):
    twin = lit(BOARD)
    twin.set(CTRL=0)
    twin.advance("1 ms")
    assert twin["ILED1"] == approx(219 * I_SET)


def test_the_level_survives_heat_but_not_uvlo(lit, entries):
    twin = lit(BOARD, SERIAL)
    pulses(twin, 5)
    for pins, level in (
        ({"TJ": 166}, 0),
        ({"TJ": 146}, 0),
        ({"TJ": 144}, 0.5),
        ({"VIN": 2.4}, 0),
        ({"VIN": 3.6}, 1),
    ):
        twin.set(pins)
        twin.advance("3 ms")
        assert twin["ILED1"] == approx(200 * I_SET * level)
    assert entries(twin, "pump", "soft_start")[1] == approx(26.5e-3)


def test_the_step_up_at_120_ma(lit):
    twin = lit(BOARD, parts={"RSET": 4380}, leds={"at": "30 mA"})
    for supply, gain, drawn in (
        (3.44, 1, 0.1228),
        (3.42, 1.5, 0.1828),
        (3.52, 1.5, 0.1828),
        (3.55, 1, 0.1228),
    ):
        twin.set(VIN=supply)
        twin.advance("1 ms")
        assert (twin["PUMP"], twin["IIN"]) == (gain, approx(drawn, rel=0.005))


@pytest.mark.parametrize("overload", [None, 20, 60])
def test_the_gain_never_hunts(lit, entries, overload):
    twin = lit(BOARD, {"VIN": 4.2})
    if overload:
        twin.inject("overload", resistance=overload)
    for supply in (2.8, 4.2):
        twin.set(VIN={"to": supply, "over": "100 ms"})
        twin.advance("110 ms")
    assert len(entries(twin, "pump", "boosting")) == 1
    assert twin["PUMP"] == 1


def test_soft_start_masks_the_step_up(lit, entries):
    twin = lit(BOARD, {"VIN": 3})
    assert entries(twin, "pump", "boosting") == [approx(2e-3)]
    assert twin["VLED1"] == approx(0.15)


@pytest.mark.parametrize("enable", [1, {"frequency": "1 kHz", "duty": "50 %"}])
@pytest.mark.parametrize("supply", [2.7, 3.3, 3.6, 4.2, 5.5])
def test_a_start_draws_little_more_than_the_running_current(supply, enable):
    twin = Twin(BOARD)
    drawn, column = [], twin.columns.index("IIN")
    twin.observe(row=lambda _, values: drawn.append(values[column]))
    twin.set(VIN=supply, EN1=enable, EN2=enable)
    twin.advance("8.4 ms")
    twin.flush()
    assert twin["ILED1"] == approx(219 * I_SET)
    assert max(drawn) < 1.1 * twin["IIN"]


@pytest.mark.parametrize(("vf", "full"), [(3.45, True), (3.7, False)])
def test_headroom_at_the_lowest_supply(lit, vf, full):
    twin = lit(BOARD, {"VIN": 2.7}, parts={"RSET": 4380}, leds={"vf": vf, "at": "30 mA"})
    assert (twin["ILED1"] == approx(0.03)) == full


def test_a_sink_has_lost_a_tenth_of_its_current_at_40_mv(lit):
    current = 0.9 * 219 * I_SET
    vout = 1.5 * 2.7 - 3.6 * 4 * current
    twin = lit(BOARD, {"VIN": 2.7}, leds={"vf": vout - 0.04, "at": current})
    assert (twin["VLED1"], twin["ILED1"]) == approx((0.04, current), rel=0.005)


@pytest.mark.parametrize("supply", [3, 5])
def test_unused_pins_stay_out_of_everything(lit, supply):
    twin = lit(BOARD, {"VIN": supply}, unused=[1, 2, 4])
    assert twin["IIN"] == approx(twin["PUMP"] * 219 * I_SET + 2.8e-3 + 90e-6, rel=0.001)
    assert twin["PUMP"] == (1.5 if supply == 3 else 1)


def test_led3_cannot_be_disabled(lit):
    assert lit(BOARD, unused=[3]).states["string3"] == "in_use"


def test_pwm_in_1_5x_keeps_its_proportion(lit):
    clock = {"frequency": 200, "duty": 0.5}
    twin = lit(BOARD, {"VIN": 3, "EN1": clock, "EN2": clock})
    twin.advance("50 us")
    assert (twin["ILED1"], twin["PUMP"]) == (approx(219 * I_SET), 1.5)


def test_a_start_into_a_short_recovers():
    twin = Twin(BOARD)
    twin.inject("vout_short")
    twin.set(twin.board.nominal)
    twin.advance("10 ms")
    assert (twin.states["pump"], twin["IIN"]) == ("shorted", approx(0.3028, rel=0.001))
    twin.clear("vout_short")
    twin.advance("3 ms")
    assert twin["ILED1"] == approx(219 * I_SET)
