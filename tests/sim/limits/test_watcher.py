import json

import pytest

from twin import InputError, Twin, Watcher
from twin.chart import load_chart
from twin.library import builtin
from twin.sim.limits import limits_of


def watched(board="a80604-boost", **options):
    twin = Twin(board, **options)
    watcher = Watcher(twin)
    twin.set(twin.board.nominal)
    twin.advance("25 ms")
    return twin, watcher


def broken(watcher):
    return {warning.limit for warning in watcher.warnings}


def clock(frequency, duty="50 %"):
    return {"frequency": frequency, "duty": duty}


def pulse(low, high="10 us", count=1):
    return {"pulses": count, "low": low, "high": high}


@pytest.mark.parametrize("corner", ["min", "typ", "max"])
@pytest.mark.parametrize("board", builtin("board"))
def test_a_reference_board_starts_dims_and_stops_within_its_ratings(board, corner):
    twin, watcher = watched(board, corner=corner)
    if "PWM" in twin.board.nominal:
        twin.set(PWM=clock("200 Hz"))
        twin.advance("25 ms")
    twin.set(dict.fromkeys(twin.board.nominal, 0))
    twin.advance("30 ms")
    # By the datasheet's own figures, the cascode design's OVP is too close to its strings' need.
    excused = {"ovp_margin", "all_strings_open", "starved.ovp"} if "cascode" in board else set()
    # Only the design example gives a PEB resistor.
    assert broken(watcher) <= excused | ({"peb_delay"} if "boost" not in board else set())


B, C, D, E, F = "a80604-boost", "a8507-example", "a8504-example", "a8500-example", "a8435-example"
# The board, its options, what is set after start-up, and the limit that this breaks.
BREACHES = [
    (B, {}, {"VIN": 41}, "vin_rating"),
    (B, {}, {"VIN": {"to": 70, "over": "3 ms"}}, "led_pin_rating"),
    (B, {}, {"EN": "12 V"}, "pin_rating.EN"),
    (B, {"parts": {"ROVP": 0}}, {"VIN": {"to": 41, "over": "3 ms"}}, "ovp_pin_rating"),
    (B, {}, {"TA": -41}, "ambient"),
    (B, {}, {"TJ": 151}, "junction"),
    (B, {}, {"VIN": 3.97}, "vin_running"),
    (B, {"parts": {"RISET": "6.5k"}}, {}, "iset_current"),
    (B, {"parts": {"RFSET": "8.5k"}}, {}, "switching_frequency"),
    (B, {}, {"ADIM": "open"}, "adim_range"),
    (B, {}, {"PWM": pulse("900 ns")}, "t_PWMLOW"),
    (B, {}, {"SYNC": clock("2.4 MHz")}, "sync_frequency"),
    (B, {}, {"SYNC": clock("200 kHz")}, "sync_frequency"),
    (B, {}, {"SYNC": clock("2 MHz", "25 %")}, "sync_pulse"),
    (B, {}, {"ADIM": clock("5 kHz")}, "apwm_frequency"),
    (B, {}, {"ADIM": clock("1 MHz", "90 %")}, "apwm_pulse"),
    (B, {}, {"PWM": pulse("24 ms", "1 ms", 2)}, "dimming_on_pwm"),
    (B, {}, {"PWM": pulse("12 ms")}, "pwm_reset"),
    (B, {}, {"PWM": "1.2 V"}, "logic_level.PWM"),
    (B, {}, {"VIN": 4.02}, "uvlo_stop"),
    (B, {"leds": {"vf": 3.35}}, {}, "ovp_margin"),
    (B, {"parts": {"RSC": "65m"}}, {}, "input_limit"),
    (B, {"parts": {"RCS": "130m"}}, {}, "switch_limit"),
    (B, {}, {"TJ": 160}, "thermal_shutdown"),
    (B, {}, {"VIN": 4.5, "EN": "5 V"}, "pin_above_supply.EN"),
    (B, {}, {"VIN": 3.5}, "under_uvlo"),
    (B, {}, {"SYNC": 0}, "sync_stuck"),
    (B, {"parts": {"CG": 0}}, {}, "inrush"),
    (B, {"parts": {"CG": "47n"}}, {}, "gate_capacitor"),
    (B, {"parts": {"RSC": "27m"}}, {}, "input_trip"),
    (B, {"parts": {"CZ": "680n"}}, {}, "compensation"),
    (B, {"parts": {"RFSET": "53.6k"}}, {}, "peb_delay"),
    (B, {"parts": {"L": "1.5u"}}, {}, "slope_compensation"),
    (B, {"parts": {"CDITH": "100n"}}, {}, "dither_rate"),
    ("a80604-cascode", {"parts": {"VGCAS": 0}}, {}, "cascodes_needed"),
    ("a80604-cascode", {"parts": {"VGCAS": 7}}, {}, "cascode_rail"),
    (C, {"leds": {"series": 14}, "parts": {"ROVP": "60k", "RSC": "20m"}}, {}, "bleeders"),
    (C, {"parts": {"CCOMP": "100n"}}, {}, "compensation"),
    (C, {}, {"PWM": clock("1 kHz", "5 %")}, "pwm_linearity"),
    (C, {}, {"VIN": 3.3}, "under_uvlo"),
    (D, {"parts": {"CC": "1u"}}, {}, "compensation"),
    (D, {}, {"SEL3": 0}, "string_deselected"),
    (D, {}, {"PWM": clock("400 Hz", "1 %")}, "pwm_linearity"),
    (D, {}, {"VIN": 0, "PWM": "3.3 V"}, "pin_above_supply.PWM"),
    (E, {}, {"VIN": 3.3}, "under_uvlo"),
    (E, {}, {"EN": clock("25 kHz", "25 %")}, "clock_on_serial_pin"),
    (E, {}, {"EN": clock("2 kHz", "25 %")}, "slow_clock_on_serial_pin"),
    (F, {"unused": [3]}, {}, "led3_unused"),
    (F, {}, {"VIN": 0, "EN2": "1.8 V"}, "pin_above_supply.EN2"),
    (C, {}, {"VIN": 7.1}, "vin_rating"),
    (C, {}, {"VIN": 4.2}, "vin_range"),
    (C, {}, {"VBAT": 65}, "led_pin_rating"),
    (C, {}, {"VBAT": 65}, "ovp_pin_rating"),
    (C, {}, {"TA": 90}, "ambient"),
    (C, {"parts": {"RISET": "9k"}}, {}, "iset_current"),
    (C, {"parts": {"RFSET": "40k"}}, {}, "switching_frequency"),
    (C, {}, {"PWM": clock("6 kHz")}, "pwm_frequency"),
    (C, {}, {"PWM": clock("1 kHz", "0.2 %")}, "pwm_on_time"),
    (C, {"parts": {"RSC": "57m"}}, {}, "switch_limit"),
    (C, {"leds": {"series": 12}}, {}, "all_strings_open"),
    (D, {}, {"VIN": 6.1}, "vin_rating"),
    (D, {}, {"PWM": "5.5 V"}, "pin_rating.PWM"),
    (D, {}, {"VBAT": 26}, "vbat_range"),
    (D, {}, {"VBAT": 4}, "vbat_low"),
    (D, {}, {"VBAT": 51}, "switch_rating"),
    (D, {}, {"VBAT": 51}, "led_pin_rating"),
    (D, {"parts": {"RISET": "10k"}}, {}, "led_current"),
    (D, {"parts": {"ROVP": "330k"}}, {}, "ovp_level"),
    (D, {"leds": {"vf": 3.7}}, {}, "ovp_margin"),
    (D, {}, {"PWM": clock("400 Hz", "0.3 %")}, "pwm_on_time"),
    (D, {}, {"VIN": 3.95}, "uvlo_stop"),
    (E, {"parts": {"RISET": "10k"}}, {}, "iset_current"),
    (E, {}, {"PWM": 1}, "one_method"),
    (E, {}, {"EN": pulse("400 ns")}, "t_LO"),
    (E, {}, {"EN": pulse("150 us")}, "t_LO"),
    (E, {}, {"EN": pulse("10 us", "150 us", 2)}, "t_HI"),
    (E, {}, {"EN": pulse("10 us", "230 us", 2)}, "level_delay"),
    (E, {}, {"EN": pulse("230 us")}, "shutdown_delay"),
    (E, {}, {"EN": pulse("1 ms", "230 us", 2)}, "start_delay"),
    (F, {}, {"VIN": 6.2}, "vin_rating"),
    (F, {"params": {"V_OVP": 7}}, {"VIN": 6.2}, "vout_rating"),
    (F, {}, {"VIN": 2.65}, "vin_range"),
    (F, {}, {"VIN": 2.8, "EN1": "3.3 V"}, "pin_rating.EN1"),
    (F, {}, {"VIN": 2.5}, "uvlo_stop"),
    (F, {"parts": {"RSET": "4k"}}, {}, "iset_current"),
]


@pytest.mark.parametrize(("board", "options", "pins", "limit"), BREACHES)
def test_each_limit_can_be_broken(board, options, pins, limit):
    twin, watcher = watched(board, **options)
    twin.set(pins)
    twin.advance("50 ms" if limit in ("dimming_on_pwm", "pwm_reset") else "4 ms")
    assert limit in broken(watcher)


SERIAL = {"VIN": 3.6, "CTRL": 0, "EN1": 1}


@pytest.mark.parametrize(
    ("board", "first", "second", "limit"),
    [
        (B, {"VIN": 4.4, "EN": 1, "PWM": 1}, {}, "vin_at_start"),
        (B, {"VIN": 4.4}, {}, "uvlo_start"),
        (D, {"VIN": 4.15}, {}, "uvlo_start"),
        (E, {"VIN": 5, "APWM": clock("100 kHz")}, {}, "apwm_never_starts"),
        (E, {"VIN": 5, "EN": 1}, {"EN": pulse("10 us", count=3)}, None),
        (E, {"VIN": 5, "EN": 1}, {"EN": pulse("10 us", count=32)}, None),
        (B, {"VIN": {"to": 12, "over": "30 ms"}, "EN": 1, "PWM": 1}, {}, None),
        (B, {"VIN": 12, "EN": "3.3 V", "PWM": "3.3 V"}, {}, None),
        (F, {"VIN": 2.5}, {}, "uvlo_start"),
        (F, SERIAL, {"EN1": clock("20 kHz")}, "clock_on_serial_pin"),
        (F, SERIAL, {"EN1": pulse("10 us", count=22)}, None),
        (F, SERIAL, {"EN1": pulse("1 us", "400 ns", 2)}, "t_HI"),
        (F, SERIAL, {"EN1": pulse("2.5 ms")}, "shutdown_delay"),
        (F, SERIAL, {"EN1": pulse("3.5 ms")}, "brief_shutdown"),
        (F, SERIAL, {"EN1": pulse("400 ns"), "EN2": 1}, "t_LO_held"),
        (F, SERIAL, {"EN1": pulse("3.5 ms"), "EN2": 1}, None),
        (F, SERIAL, {"EN1": pulse("500 us", "500 ns", 3)}, None),
    ],
)
def test_limits_from_a_cold_start(board, first, second, limit):
    twin = Twin(board)
    watcher = Watcher(twin)
    for pins in ({"VBAT": 12} if "VBAT" in twin.ports else {}) | first, second:
        twin.set(pins)
        twin.advance("4 ms")
    assert limit in broken(watcher) if limit else not broken(watcher)


def test_a_low_within_a_train_that_shuts_the_chip_down():
    twin, watcher = watched(E)
    for pins, wait in ((pulse("10 us", count=3), "60 us"), (pulse("400 us"), "2 ms")):
        twin.set(EN=pins)
        twin.advance(wait)
    assert broken(watcher) == {"t_LO_shutdown"}


@pytest.mark.parametrize(
    ("board", "pins"),
    [
        (B, {"TA": 125, "EN": "5.5 V", "PWM": "1.5 V", "TJ": 150}),
        (B, {"PWM": clock("1 kHz", "0.04 %")}),
        (B, {"PWM": clock("1 kHz", "99.9 %")}),
        (B, {"SYNC": clock("2.3 MHz")}),
        (B, {"SYNC": clock("260 kHz")}),
        (B, {"SYNC": clock("2 MHz", "70 %"), "ADIM": clock("1 MHz", "85 %")}),
        (B, {"ADIM": clock("40 kHz", "0.6 %")}),
        (C, {"PWM": clock("5 kHz"), "VIN": 4.3}),
        (E, {"EN": pulse("100 us", "100 us", 5)}),
        (E, {"EN": pulse("500 ns", "500 ns", 5)}),
        (F, {"VIN": 2.7}),
    ],
)
def test_the_limit_itself_is_allowed(board, pins):
    twin, watcher = watched(board)
    twin.set(pins)
    twin.advance("3 ms")
    assert [str(each) for each in watcher.warnings if each.kind != "note"] == []


def test_a_pin_near_the_short_threshold_warns_and_a_clear_short_does_not():
    for vf, depends in ((2.2, True), (3.2, False)):
        twin, watcher = watched(leds={"vf": vf})
        twin.inject("leds_shorted", channel=3, count=2)
        twin.advance("1 ms")
        assert ("partial_short" in broken(watcher)) == depends


def test_ripple_on_the_way_through_a_spread_is_no_warning():
    twin, watcher = watched()
    for degrees in (155.5, 154.5, 156, 171, 25):
        twin.set(TJ=degrees)
        twin.advance("1 ms")
    assert broken(watcher) == {"junction", "tripped.thermal.shutdown"}


def test_a_ramp_is_timed_from_its_crossing_and_reported_at_its_worst():
    twin, watcher = watched()
    for _ in range(2):
        twin.set(TA={"to": 135, "over": "11 ms"})
        twin.advance("11 ms")
        twin.set(TA=25)
    (warning,) = watcher.warnings
    assert (warning.first_ns, warning.last_ns) == pytest.approx((35e6, 46e6), abs=100)
    assert warning.count == 2
    assert "reaches 135 °C, above the absolute maximum of 125 °C" in warning.message


def test_neither_slicing_nor_asking_changes_the_warnings_or_the_run():
    def play(slices, watch):
        twin = Twin(B)
        watcher = Watcher(twin) if watch else None
        twin.set(VIN={"to": 45, "over": "20 ms"}, EN=1, PWM=clock("2 kHz", "0.05 %"))
        for _ in range(slices):
            twin.advance(0.03 / slices)
            told = watcher and list(map(str, watcher.warnings))
        return twin.values(), told

    assert play(1, True)[1] == play(300, True)[1]
    assert len(play(1, True)[1]) >= 2
    assert play(300, True)[0] == pytest.approx(play(1, False)[0])


def test_the_callback_runs_once_for_each_limit():
    twin, heard = Twin(B), []
    Watcher(twin, heard.append)
    twin.set(VIN=12, EN=1, PWM=clock("5 kHz", "0.1 %"))
    twin.advance("5 ms")
    assert [warning.limit for warning in heard] == ["t_PWMH"]


def test_restoring_a_snapshot_forgets_what_came_after():
    twin, watcher = watched()
    saved = twin.snapshot()
    twin.advance("1 ms")
    twin.set(EN=pulse("16 ms"))
    twin.advance("20 ms")
    assert broken(watcher) == {"en_reset"}
    twin.restore(saved)
    twin.advance("1 ms")
    assert broken(watcher) == set()


@pytest.mark.parametrize("later", ["0 ms", "1 s"])
def test_a_snapshot_that_is_not_in_the_past_leaves_no_fault_behind(later):
    (twin, watcher), (healthy, _) = watched("a80604-boost"), watched("a80604-boost")
    twin.inject("leds_shorted", channel=1, count=1)
    healthy.advance(later)
    twin.restore(healthy.snapshot())
    twin.advance("50 ms")
    assert broken(watcher) == set()


def test_a_breach_that_a_later_snapshot_ends_is_kept():
    (twin, watcher), (healthy, _) = watched(), watched()
    twin.set(VIN=42)
    twin.advance("1 ms")
    healthy.advance("5 ms")
    twin.restore(healthy.snapshot())
    assert "vin_rating" in broken(watcher)


def test_restoring_the_present_changes_no_warning():
    pairs = watched(), watched()
    for twin, _ in pairs:
        twin.inject("pin_to_ground", channel=2)
        twin.advance("5 ms")
    pairs[0][0].restore(json.loads(json.dumps(pairs[0][0].snapshot())))
    for twin, _ in pairs:
        twin.advance("5 ms")
    assert pairs[0][1].warnings == pairs[1][1].warnings != []


def test_a_limit_that_several_channels_break_names_them_all():
    twin, watcher = watched("a8504-example")
    for channel in (3, 1):
        twin.inject("string_open", channel=channel)
        twin.advance("2 ms")
    (note,) = (each for each in watcher.warnings if "carries no current" in each.message)
    assert " on channels 1,3: " in str(note)


def test_chips_that_share_a_pin_share_a_warning():
    twin, watcher = watched("a80604-1-pair")
    twin.set(EN="6 V")
    assert [warning.chip for warning in watcher.warnings] == ["U1 and U2"]


@pytest.mark.parametrize("chip", builtin("chip"))
def test_every_chip_has_each_kind_of_limit(chip):
    kinds = {limit.kind for limit in limits_of(load_chart(chip))}
    assert kinds >= {"absolute", "operating", "timing", "spread"}


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("value: VINN, max: 1 V", "did you mean VIN"),
        ("value: VIN, max: 1 A", "must be"),
        ("value: VIN", "needs `min` or `max`"),
        ("value: EN, max: 1", "takes a quantity"),
        ("value: VIN, pulse: EN, max: 1 V", "exactly one of"),
        ("value: VIN, max: 1 V, gap_under: 1 ms", "does not go with"),
        ("peak: VIN, max: 1 V", "goes with the kind `spread`"),
        ("frequency: EN", "needs `min` or `max`"),
        ("change: EN, min: 1 us", "needs `since` and `min`"),
        ("asked: 1 mA", "goes with the kind `starved`"),
        ("value: VIN, max: 1 V, driven: true", "goes with the voltage of a pin"),
        ("frequency: ENN, max: 1 Hz", "unknown pin"),
        ("value: VIN, maxx: 1 V", "did you mean max"),
        ("value: VIN, max: 1 V, then: '{nothing}'", "unknown name"),
    ],
)
def test_a_bad_limit_is_refused_at_its_line(tmp_path, entry, words):
    path = tmp_path / "chip.yaml"
    head = "chip: X\nextends: A80604\nlimits:\n"
    path.write_text(f"{head}  mine: {{kind: timing, about: x, source: y, {entry}}}\n")
    with pytest.raises(InputError, match=words) as raised:
        limits_of(load_chart(path))
    assert (raised.value.location.file, raised.value.location.line) == (str(path), 4)
