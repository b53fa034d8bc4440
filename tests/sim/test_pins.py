"""Stimuli on pins: levels, voltages, clocks, pulse trains and ramps."""

import pytest

from twin import InputError, Twin


def lit(board="a80604-boost", **options):
    twin = Twin(board, record=True, **options)
    twin.set(twin.board.nominal)
    twin.advance("25 ms")
    return twin


def edges(twin, name):
    trace = twin.trace
    levels = trace.column(name)
    return [
        (trace.times[n], levels[n]) for n in range(1, len(levels)) if levels[n] != levels[n - 1]
    ]


def test_a_voltage_between_the_thresholds_keeps_the_level():
    twin, seen = Twin("a80604-boost"), []
    for volts in ("1 V", "1.8 V", "0.5 V", "0.4 V", "1.49 V", 3.3):
        twin.set(EN=volts)
        seen.append(twin["EN"])
    assert seen == [0, 1, 1, 0, 0, 1]


def test_a_ramp_on_a_logic_pin_switches_at_the_threshold():
    twin = Twin("a80604-boost", record=True)
    twin.set(EN={"to": "3 V", "over": "10 ms"})
    twin.advance("20 ms")
    twin.set(EN={"to": "0 V", "over": "30 ms"})
    twin.advance("40 ms")
    (rise, high), (fall, low) = edges(twin, "EN")
    assert (high, low) == (1, 0)
    assert (rise, fall) == pytest.approx((5_000_000, 46_000_000), abs=2)


def test_a_ramp_starts_from_where_the_last_one_had_got_to():
    twin = Twin("a80604-boost")
    twin.set(VIN={"to": 10, "over": "10 ms"})
    twin.advance("4 ms")
    twin.set(VIN={"to": 0, "over": "2 ms"})
    twin.advance("1 ms")
    assert twin["VIN"] == pytest.approx(2)


def test_a_pulse_train_starts_low_and_ends_high():
    twin = lit()
    twin.set(EN={"pulses": 2, "low": "300 ns", "high": "1 us"})
    twin.advance("1 ms")
    offsets = [(time - 25_000_000, level) for time, level in edges(twin, "EN")]
    assert offsets == [(0, 0), (300, 1), (1300, 0), (1600, 1)]


def test_a_clock_does_not_drift():
    twin = Twin("a80604-boost", record=True)
    twin.set(PWM={"frequency": 300, "duty": "25 %"})
    twin.advance("1 s")
    assert edges(twin, "PWM")[-1] == (1_000_000_000, 1)


def test_a_clock_replaced_at_its_own_edge_makes_no_empty_pulse():
    twin = lit()
    twin.set(PWM={"frequency": 200, "duty": "50 %"})
    twin.advance("10 ms")
    twin.set(PWM=0)
    twin.advance("30 ms")
    resets = [c.time_ns for c in twin.trace.changes if c.target == "gate_ramp"]
    assert resets[-1] == 32_500_000 + 16_000_000


@pytest.mark.parametrize(
    ("board", "pin", "then"),
    [
        ("a80604-boost", "ADIM", 0),
        ("a80604-boost", "SYNC", 0),
        ("a80604-boost", "SYNC", "open"),
        ("a8500-example", "APWM", 0),
    ],
)
@pytest.mark.parametrize("stop_ns", [100_000, 100_200, 100_700])
def test_a_declared_clock_equals_the_same_edges(board, pin, then, stop_ns):
    twins = [Twin(board, record=True) for _ in range(2)]
    for twin in twins:
        twin.set({**twin.board.nominal, **({"EN": 0, "APWM": 1} if pin == "APWM" else {})})
        twin.advance("25 ms")
    declared, by_hand = twins
    declared.set({pin: {"frequency": "1 MHz", "duty": "30 %"}})
    for offset in range(0, stop_ns, 100):
        by_hand.advance_to_ns(25_000_000 + offset)
        if offset % 1000 in (0, 300):
            by_hand.set({pin: "high" if offset % 1000 == 0 else "low"})
    for twin in twins:
        twin.advance_to_ns(25_000_000 + stop_ns)
    assert declared["ILED1"] == pytest.approx(by_hand["ILED1"], rel=1e-9)
    assert declared["FSW"] == pytest.approx(by_hand["FSW"], rel=1e-9)
    for twin in twins:
        twin.set({pin: then})
        twin.advance("1 ms")
    first, second = ([(c.time_ns, c.target) for c in twin.trace.changes] for twin in twins)
    assert first == second


def test_a_fast_clock_makes_no_events():
    twin = lit()
    twin.set(SYNC={"frequency": "2 MHz", "duty": 0.5}, ADIM={"frequency": "1 MHz", "duty": 0.25})
    twin.advance("1 h")
    assert twin.next_event() is None
    assert len(twin.trace.times) < 300
    assert (twin["SYNC"], twin["SYNC.frequency"], twin["FSW"]) == (None, 2e6, 2e6)


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ({"PMW": 1}, "did you mean PWM"),
        ({"VOUT": 1}, "is an output"),
        ({"VDAC": 1}, "give RDAC"),
        ({"VIN": float("nan")}, "VIN"),
        ({"VIN": -1}, "must be from 0 V"),
        ({"VIN": "12 A"}, "VIN"),
        ({"VIN": {"frequency": 1, "duty": 0.5}}, "not a clock"),
        ({"EN": "open"}, "cannot be left open"),
        ({"TA": "auto"}, "TA"),
        ({"PWM": {"frequency": 200, "duty": 50}}, "write 50 %"),
        ({"PWM": {"frequency": 200}}, "a clock has frequency, duty"),
        ({"PWM": {"frequency": "1 MHz", "duty": 1e-4}}, "less than 1 ns"),
        ({"PWM": {"period": 0, "duty": 0.5}}, "period must be from 2 ns"),
        ({"PWM": {"period": "200 Hz", "duty": 0.5}}, "period: "),
        ({"PWM": {"period": 1, "frequency": 1, "duty": 0.5}}, "is no stimulus"),
        ({"PWM": 1, "pwm": 0}, "twice"),
    ],
)
def test_a_bad_set_says_why_and_changes_nothing(pins, message):
    twin = Twin("a80604-boost")
    before = twin.snapshot()
    with pytest.raises(InputError, match=message):
        twin.set({"FAULT_EXT": 0, **pins})
    assert twin.snapshot() == before


@pytest.mark.parametrize(("volts", "stops"), [(0.79, True), (0.81, False)])
def test_the_fault_line_has_its_own_low_threshold(volts, stops):
    twin = Twin("a80604-1-boost")
    twin.set(twin.board.nominal)
    twin.advance("20 ms")
    twin.set(FAULT_EXT=f"{volts} V")
    twin.advance("1 ms")
    assert twin["BOOST"] == (not stops)


@pytest.mark.parametrize(("period", "hertz"), [("25 us", 40e3), (1e-6, 1e6), ("3 us", 1e6 / 3)])
def test_a_clock_may_be_given_by_its_period(period, hertz):
    twin = Twin("a80604-boost")
    twin.set(ADIM={"period": period, "duty": "25 %"})
    assert (twin["ADIM.frequency"], twin["ADIM.duty"]) == (hertz, 0.25)
