"""C firmware against the twin, through a real compiler."""

import ctypes
import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from twin import InputError, SimulationError, Twin
from twin.adapters.firmware import Firmware
from twin.adapters.firmware.build import find_compiler

EXAMPLE = Path(__file__).parents[2] / "examples" / "firmware"


@pytest.fixture
def mcu(firmware):
    twin = Twin("a80604-boost")
    twin.set(VIN=12)
    mcu = firmware("probe.c", flags=["-Wall", "-Wextra", "-Werror", "-fno-builtin"]).boot(twin)
    mcu.call("light")
    return mcu


def edges_of(twin, signal):
    edges = []
    twin.on_change(signal, lambda time, level: edges.append((round(time * 1e9), level)))
    return edges


@pytest.mark.slow
@pytest.mark.needs(program="cc")
def test_hypothesis_finds_the_slow_part_and_passes_the_fixed_routine(tmp_path):
    command = [sys.executable, "-m", "pytest", "-rA", "-p", "no:cacheprovider", str(EXAMPLE)]
    env = {**os.environ, "TMPDIR": str(tmp_path)}
    output = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=env).stdout
    assert not list(tmp_path.glob("twin-firmware-*"))
    verdicts = {
        line.partition("[")[2][:2]: line[:6] for line in output.splitlines() if "::" in line
    }
    assert verdicts == {"16": "FAILED", "25": "PASSED"}
    assert "t_en_off_us=16002" in output


def test_a_delay_is_exact_and_each_other_call_takes_its_time(mcu):
    assert mcu.twin.now_ns == 25_002_000
    assert mcu.twin["ILED1"] == pytest.approx(0.15, rel=0.02)


def test_each_boot_has_fresh_statics_and_its_own_functions(firmware):
    first, second = (firmware("probe.c").boot(Twin("a80604-boost")) for _ in range(2))
    assert [first.call("boot"), first.call("boot"), second.call("boot")] == [1, 2, 1]
    assert first.variable("boots").value == 2
    assert first.call("roll") == 4
    assert [first.call("is_negative", n, returns=ctypes.c_bool) for n in (-256, 256)] == [1, 0]


def test_analog_calls(mcu):
    amperes = ctypes.c_double()
    mcu.call("set_adim", 1000, returns=None)
    mcu.idle("5 ms")
    mcu.call("read_signal", b"ILED1", amperes)
    assert amperes.value == pytest.approx(0.1515 / 2, rel=0.01)


def test_a_polling_loop_sees_a_scheduled_fault(mcu):
    edges = edges_of(mcu.twin, "FAULT")
    mcu.at("26 ms", lambda: mcu.twin.inject("string_open", channel=3))
    seen_us = mcu.call("poll_for_fault", returns=ctypes.c_uint32)
    assert edges[0][0] > 26_000_000
    assert 0 <= seen_us - edges[0][0] // 1000 <= 2


def test_a_loop_that_never_ends_is_stopped(mcu):
    with pytest.raises(SimulationError, match="did not return within 2 ms"):
        mcu.call("poll_for_fault", within="2 ms")
    edges, start = edges_of(mcu.twin, "PWM"), mcu.twin.now_ns
    mcu.run("blink_for_ever", "5.5 ms")
    assert (len(edges), mcu.twin.now_ns - start) == (6, 5_500_000)
    mcu.run("boot", "1 ms")
    assert mcu.twin.now_ns - start == 6_500_000


def test_an_interrupt_comes_at_the_edge_and_in_the_middle_of_a_delay(mcu):
    edges = edges_of(mcu.twin, "FAULT")
    mcu.call("watch", True)
    mcu.twin.inject("string_open", channel=1)
    mcu.idle("30 ms")
    assert [level for _, level in edges] == [0, 1]
    assert mcu.variable("fell_at_ns", ctypes.c_uint64).value == edges[0][0]
    mcu.call("watch", False)
    mcu.call("light")
    assert (mcu.twin["FAULT"], mcu.variable("falls").value) == (0, 1)


def test_a_new_duty_waits_for_the_period_to_end(mcu):
    mcu.twin.set(PWM=0)
    edges = edges_of(mcu.twin, "PWM")
    mcu.call("fade")
    rises, falls = ([time for time, level in edges if level == wanted] for wanted in (1, 0))
    assert {second - first for first, second in pairwise(rises)} == {1_000_000}
    widths = [fall - rise for rise, fall in zip(rises, falls, strict=False)]
    assert widths == pytest.approx([300_000 + 400 * period for period in range(10)], abs=101)


@pytest.mark.parametrize(
    ("pin", "message"),
    [(b"ENN", "did you mean EN"), (b"FAULT", "is an output"), (b"VIN", "no logic pin"), (0, "''")],
)
def test_a_refused_call_stops_the_firmware_at_once(mcu, pin, message):
    with pytest.raises(InputError, match=message):
        mcu.call("write_pin", pin, 1)
    assert mcu.variable("reached_the_end").value == 0
    assert mcu.call("boot") == 1


def test_mistakes_in_a_test_are_named(mcu, tmp_path, monkeypatch):
    for call, message in [
        (lambda: mcu.call("on_fault"), "must not be static"),
        (lambda: mcu.call("set_adim", 1.5), "cannot be passed"),
        (lambda: mcu.call("boot", returns=ctypes.c_double), "integer type"),
        (lambda: mcu.at("1 ms", print), "has passed"),
        (lambda: Firmware(tmp_path / "absent.c"), "no such source"),
    ]:
        with pytest.raises(InputError, match=message):
            call()
    (tmp_path / "bad.c").write_text("int f(void) {\n return x; }")
    with pytest.raises(InputError, match=r"(?s)does not compile.*bad\.c:2"):
        Firmware(tmp_path / "bad.c")
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(InputError, match="install gcc or clang"):
        Firmware(tmp_path / "bad.c")


def test_cc_may_be_a_quoted_path_with_options(monkeypatch):
    monkeypatch.setenv("CC", f'"{sys.executable}" -m64')
    assert find_compiler() == [sys.executable, "-m64"]
