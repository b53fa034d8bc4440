import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twin import InputError
from twin.units import (
    OPEN_OHMS,
    format_quantity,
    format_time,
    parse_level,
    parse_quantity,
    parse_time,
    read_quantity,
)

SPELLINGS = [
    (14300, "Ω", ["14k3", "14.3K", "14.3 kOhm", "14K3", "14.3 k\u2126", "14.3\u00a0k\u03a9"]),
    (0.047, "Ω", ["0R047", "R047", "47m", "47 mΩ", "47 mohm", ".047", "4.7e-2"]),
    (47e6, "Ω", ["47M", "47Meg", "47 MΩ", "47 MEG", "47M0"]),
    (4.7e-6, "F", ["4u7", "4.7 \u00b5F", "4.7\u03bcF", "4.7UF", "4u7F", "4.7 uf", "4700n"]),
    (3.3, "V", ["3V3", "3.3 v", "+3.3 volts", "3300 mV", 3.3]),
    (-40, "°C", ["-40 °C", "\u221240 ℃", "-40C", "-40 degC"]),
    (2e6, "Hz", ["2 MHz", "2000 KHZ", "2M"]),
    (0.5, "", ["50 %", "50%", "0.5"]),
    (1e6, "V/s", ["1 V/us", "1 kV/ms"]),
    (OPEN_OHMS, "Ω", ["open", "OPEN"]),
]


@pytest.mark.parametrize(("value", "unit", "spellings"), SPELLINGS)
def test_every_spelling_gives_the_same_float(value, unit, spellings):
    assert {text: parse_quantity(text, unit) for text in spellings} == dict.fromkeys(
        spellings, value
    )


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("1,5 V", "V", "comma"),
        ("1,500", "Ω", "comma"),
        ("1 000", "Ω", "cannot read"),
        ("12 A", "V", "is in A"),
        ("50 %", "V", "is in %"),
        ("10 MS", "s", "m is milli and M is mega"),
        ("2 mhz", "Hz", "m is milli and M is mega"),
        ("10³", "Ω", "cannot read"),
        ("1e999", "V", "not a finite"),
        ("nan", "V", "cannot read"),
        (math.inf, "V", "not a finite"),
        (None, "V", "an empty value"),
        ([1], "V", "a list"),
        ("open", "V", "cannot read"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, unit)


def test_times_keep_their_nanoseconds():
    assert parse_time("100000000.000000001 s") == 10**17 + 1
    assert [parse_time(t) for t in ("300 ns", 0.025, "1 h", "2 min")] == [
        300,
        25_000_000,
        3600 * 10**9,
        120 * 10**9,
    ]


def test_levels():
    assert [parse_level(v) for v in ("HIGH", "on", 1, "Low", "off", 0.0, "1.8 V", 2)] == [
        *[True] * 3,
        *[False] * 3,
        *[None] * 2,
    ]


def test_rounding_carries_into_the_prefix():
    assert format_quantity(0.99999, "V") == "1 V"
    assert format_quantity(-1.5e-4, "A") == "-150 µA"


@given(st.integers(-(2**62), 2**62))
def test_a_printed_time_reads_back_exactly(ns):
    assert parse_time(format_time(ns)) == ns


@given(st.floats(1e-11, 1e5), st.sampled_from(["V", "A", "Ω", "F", "H", "s", "°C", ""]))
def test_a_printed_quantity_reads_back(value, unit):
    assert parse_quantity(format_quantity(value, unit), unit) == pytest.approx(value, rel=1e-3)


@given(st.text() | st.text("0123456789.,eE+-kMmuRVΩ/% s", max_size=12))
def test_any_text_is_a_finite_number_or_refused(text):
    try:
        value, _ = read_quantity(text)
    except InputError as error:
        assert error.message
    else:
        assert math.isfinite(value)
