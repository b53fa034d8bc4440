"""Run with `pytest examples/firmware`. The 16 ms version fails, as it would on some real parts."""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from twin import Twin


@pytest.mark.parametrize("pulse_ms", [16, 25])
@settings(deadline=None, max_examples=30, phases=[Phase.generate, Phase.shrink])
@given(t_en_off_us=st.integers(10_000, 22_000), channel=st.integers(1, 4))
def test_recovers_on_every_legal_part(firmware, pulse_ms, t_en_off_us, channel):
    twin = Twin("a80604-boost", params={"t_EN_OFF": f"{t_en_off_us} us"})
    mcu = firmware("backlight.c", defines={"RESET_PULSE_MS": pulse_ms}).boot(twin)
    twin.set(VIN=12)
    mcu.call("backlight_start")

    twin.inject("string_open", channel=channel)  # a connector bounces
    mcu.idle("10 ms")
    twin.clear("string_open", channel=channel)
    assert twin["FAULT"] == 0

    assert mcu.call("backlight_recover"), "the fault is still latched"
