"""The datasheets' design examples, figure by figure."""

import pytest
from pytest import approx

from twin.design import check_design

# As printed, but for the input and valley currents at 18 V, which are misprinted 865 and 718 mA.
APPENDIX_A = {
    "RFSET_needed": "9.8e3",
    "CDITH_needed": "25e-9",
    "RDITH_needed": "40e3",
    "f_lowest": "2.04e6",
    "f_highest": "2.26e6",
    "RISET_needed": "9.63e3",
    "V_OUT": "23.25",
    "V_OVP_advised": "25.6",
    "ROVP_needed": "154e3",
    "D_limit": "0.774",
    "D_nom": "0.493",
    "I_IN_nom": "1.29",
    "ripple_advised": "0.39",
    "L_needed": "7.1e-6",
    "I_IN_max": "3.01",
    "D_low": "0.769",
    "ripple_low": "0.316",
    "I_peak": "3.17",
    "I_saturation": "3.8",
    "I_IN_min": "0.861",
    "D_high": "0.239",
    "ripple_high": "0.294",
    "I_valley": "0.714",
    "slope_added": "4.84e6",
    "slope_falling": "2.94e6",
    "RCS_needed": "55e-3",
    "I_limit": "4.5",
    "RSC_needed": "18.1e-3",
    "RADJ_needed": "40",
    "I_trip": "5.4",
    "COUT_needed": "2.2e-6",
    "CIN_needed": "0.306e-6",
    "CIN_bulk": "47e-6",
}

# As printed, with its 0.5 V of headroom, but for RISET (14.2 kΩ) and the RMS current (0.48 A).
A8504_EXAMPLE = {
    "RISET_needed": "14.145e3",
    "RFSET_needed": "13e3",
    "V_OUT": "27.7",
    "ROVP_needed": "40.8e3",
    "V_OVP_set": "32.02",
    "D_max": "0.74",
    "t_on": "370e-9",
    "I_BAT_max": "0.923",
    "ripple_advised": "0.554",
    "L_needed": "5.3e-6",
    "I_peak_advised": "1.20",
    "ripple": "0.435",
    "V_ripple_allowed": "0.14",
    "COUT_needed": "0.64e-6",  # printed 0.63 µF, from the ripple rounded up to 0.14 V
    "I_COUT_rms": "0.413",
    "CBAT_needed": "0.43e-6",
    "I_CBAT_rms": "0.160",
}
A8504_TARGETS = {"I_LED": "40 mA", "f_switch": "2 MHz", "V_OVP_advised": "32 V"}


def figures(board, column="targeted", design=None, **overrides):
    (sheet,) = check_design(board, design, **overrides).worksheets
    return {figure.term.name: getattr(figure, column) for figure in sheet.figures}


def to_its_digits(printed):
    digits, _, exponent = printed.partition("e")
    last_place = int(exponent or 0) - len(digits.partition(".")[2])
    return approx(float(printed), abs=0.5 * 10.0**last_place, rel=0)


@pytest.fixture(scope="module")
def appendix_a():
    return figures("a80604-boost")


@pytest.fixture(scope="module")
def a8504_example():
    return figures("a8504-example", design={"targets": A8504_TARGETS | {"V_REG": "0.5 V"}})


@pytest.mark.parametrize("name", APPENDIX_A)
def test_appendix_a(appendix_a, name):
    assert appendix_a[name] == to_its_digits(APPENDIX_A[name])


def test_appendix_a_rounds_its_highest_frequency_before_step_3a(appendix_a):
    assert appendix_a["V_OUT_reach"] == to_its_digits("26.18")
    rounded = figures("a80604-boost", design={"targets": {"f_highest": "2.26 MHz"}})
    assert rounded["V_OUT_reach"] == to_its_digits("26.15")


def test_the_dithering_and_gate_charge_examples():
    fitted = figures("a80604-boost", "fitted", {"gate_charge_nC": 27})
    assert fitted["dither_range"] == to_its_digits("0.050")
    assert fitted["dither_rate"] == to_its_digits("1.1e3")
    assert fitted["f_gate_limit"] == approx(925e3, abs=1e3)


@pytest.mark.parametrize("name", A8504_EXAMPLE)
def test_the_a8504_example(a8504_example, name):
    assert a8504_example[name] == to_its_digits(A8504_EXAMPLE[name])


def test_the_a8504_board_uses_the_right_headroom():
    assert figures("a8504-example")["V_OUT"] == approx(28.0)
