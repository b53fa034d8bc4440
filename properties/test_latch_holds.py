"""A latched A80604-1 stays off until a real reset.

This machine uses no fault table. It states the one property in plain Python, from Table 6 and
the sections Shutdown and Input UVLO, and so it also shows how to write one's own.
"""

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from twin import Twin

US, MS = 1_000, 1_000_000
LATCHING_FAULTS = [
    ("string_open", {"channel": 2}, {}),
    ("leds_shorted", {"channel": 3}, {"count": 2}),
    ("diode_short", {}, {}),
    ("vout_short", {}, {}),
]
RUNNING = {"VIN": 12, "EN": 1, "PWM": 1, "FAULT_EXT": 1, "TJ": 25}
# A low on EN or PWM resets after 10 to 22 ms, and a low supply after about 50 µs.
NOT_RESETS = st.one_of(
    st.tuples(st.just({"EN": 0}), st.sampled_from([9_900 * US, 1 * MS, 1 * US])),
    st.tuples(st.just({"PWM": 0}), st.sampled_from([9_900 * US, 1 * MS, 1 * US])),
    st.tuples(st.just({"VIN": 0}), st.integers(1, 45 * US)),
    st.tuples(
        st.sampled_from([{"VIN": 4.1}, {"FAULT_EXT": 0}, {"TJ": 190}]), st.integers(1, 50 * MS)
    ),
)
RESETS = st.one_of(
    st.tuples(st.sampled_from([{"EN": 0}, {"PWM": 0}]), st.integers(22_010 * US, 40 * MS)),
    st.tuples(st.just({"VIN": 3.5}), st.integers(55 * US, 5 * MS)),
)


class LatchHolds(RuleBasedStateMachine):
    params = None

    @initialize(
        corner=st.sampled_from(["typ", "min", "max"]), fault=st.sampled_from(LATCHING_FAULTS)
    )
    def power_up(self, corner, fault):
        self.twin = Twin("a80604-1-boost", corner=corner, params=self.params)
        self.latched = False
        self.twin.observe(row=self.stays_off)
        self.twin.set(RUNNING)
        self.twin.advance("30 ms")
        self.latch(fault)

    def latch(self, fault):
        name, where, size = fault
        assert self.twin["FAULT"] == 1
        assert self.twin["ILED1"] > 0.14
        self.twin.inject(name, **where, **size)
        self.twin.advance("3 ms")
        self.twin.clear(name, **where)
        self.twin.advance("1 us")
        self.latched = True

    def stays_off(self, time_ns, values):
        """Every row of the trace, not only the ends of steps."""
        if self.latched:
            row = dict(zip(self.twin.columns, values, strict=True))
            assert (row["FAULT"], row["BOOST"], row["INPUT_SWITCH"]) == (0, 0, 0), time_ns
            assert max(row[f"ILED{n}"] for n in range(1, 5)) < 1e-3, time_ns

    def hold(self, pins, span_ns):
        self.twin.set(pins)
        self.twin.advance_to_ns(self.twin.now_ns + span_ns)
        self.twin.set(RUNNING)
        self.twin.advance("30 ms")
        self.twin.flush()

    @rule(stimulus=NOT_RESETS)
    def apply_less_than_a_reset(self, stimulus):
        self.hold(*stimulus)

    @rule(stimulus=RESETS, fault=st.sampled_from(LATCHING_FAULTS))
    def reset_and_latch_again(self, stimulus, fault):
        self.latched = False
        self.hold(*stimulus)
        self.latch(fault)


def test_a_latched_a80604_1_stays_off_until_a_real_reset(machine_settings):
    run_state_machine_as_test(LatchHolds, settings=machine_settings(10))


def test_the_machine_notices_a_part_that_resets_too_soon():
    machine = type("EarlyReset", (LatchHolds,), {"params": {"t_EN_OFF": "9 ms"}})()
    machine.power_up("typ", LATCHING_FAULTS[0])
    with pytest.raises(AssertionError):
        machine.apply_less_than_a_reset(({"EN": 0}, 9_900 * US))
