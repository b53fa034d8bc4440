import json

import pytest
from pytest import approx

from twin import Twin
from twin.chart import parse_chart
from twin.errors import InputError

FOLDBACK = {"RISET": "12.5k", "RNTC": "680k", "RNTC_PARALLEL": "336k", "RNTC_SERIES": "39.2k"}


def lit(parts, **inputs):
    twin = Twin("a80604-boost", parts=parts)
    twin.set({"VIN": 12, "EN": 1, "PWM": 1} | inputs)
    twin.advance("30 ms")
    return twin


@pytest.mark.parametrize(("ambient", "current"), [(25, 0.097), (125, 0.034)])
def test_a_thermistor_folds_the_current_back(ambient, current):
    assert lit(FOLDBACK, TA=ambient)["ILED1"] == approx(current, abs=0.0005)


def test_the_current_follows_a_ramp_however_it_is_sliced_or_restored():
    whole, sliced = lit(FOLDBACK), lit(FOLDBACK)
    for twin in (whole, sliced):
        twin.set(TA={"to": 125, "over": "100 s"})
    whole.advance(20.1)
    for _ in range(3):
        sliced.advance(6.7)
        sliced.restore(json.loads(json.dumps(sliced.snapshot())))
    assert sliced.values() == whole.values()
    assert whole["ILED1"] == approx(lit(FOLDBACK, TA=45.1)["ILED1"])


@pytest.mark.parametrize(("supply", "pin_current"), [(6, 90), (12, 80), (18, 70)])
def test_a_resistor_to_vin_lengthens_the_peb_delay_as_vin_falls(supply, pin_current):
    twin = lit({"RPB": "8.45k", "RPT": "604k"})
    twin.set(PWM=0, VIN=supply)
    twin.advance("1 ms")
    twin.set(PWM=1)
    start = twin.now
    twin.advance_until_change("1 ms", ["ILED1"])
    from_the_table = 4.6e-6 + (pin_current - 60) * 3.5e-6 / 40
    assert twin.now - start == approx(from_the_table, rel=0.01)


@pytest.mark.parametrize(
    ("expression", "said"),
    [
        ("stepped(VIN + 1 V, 1 V)", "takes a supply pin"),
        ("stepped(VLED, 1 V)", "all channels share"),
        ("stepped(VIN, 0)", "above 0"),
        ("stepped(VIN, 1 A)", "units do not match"),
    ],
)
def test_stepped_refuses_what_it_cannot_follow(expression, said):
    with pytest.raises(InputError, match=said):
        parse_chart(f"chip: X\nextends: A80604\nvalues: {{x: '{expression}'}}\n")
