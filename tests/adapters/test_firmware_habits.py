"""Firmware as people write it fails one test with a reason, and never the whole run."""

import ctypes
import platform

import pytest

from twin import InputError, SimulationError, Twin, TwinWarning
from twin.adapters.firmware import Firmware

pytestmark = pytest.mark.needs(program="cc")


def boot(firmware, **options):
    twin = Twin("a80604-boost")
    twin.set(VIN=12)
    return firmware.boot(twin, **options)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("trap", "did not return within 50 ms"),
        ("leave", r"called exit\(0\)"),
        ("leave_at_once", r"called _exit\(1\)"),
        ("give_up", r"called abort\(\)"),
        *[("divide", "divided by zero")] * (platform.machine() in ("x86_64", "AMD64")),
        ("break_here", "a trap"),
        ("insist", r"failed the assertion .*FAULT.*habits.c:19"),
        ("poke_register", "address 0x40"),
        ("name_no_pin", "address 0x8"),
        ("recurse", "full stack"),
    ],
)
def test_a_dead_end_raises_each_time(firmware, name, reason):
    mcu = boot(firmware("habits.c"))
    for _ in range(2):
        with pytest.raises(SimulationError, match=f"{name} .*{reason}"):
            mcu.call(name, 0, within="50 ms")
    assert mcu.call("divide", 10) == 100


def test_firmware_may_print_export_and_use_the_names_of_the_host(firmware, capfd):
    assert boot(firmware("habits.c")).call("Sleep", 3) == 4
    assert capfd.readouterr().out == "asleep"


def test_a_busy_wait_ends_at_the_interrupt(firmware):
    mcu, falls = boot(firmware("habits.c")), []
    mcu.twin.inject("string_open", channel=1)
    mcu.twin.on_change("FAULT", lambda time, _: falls.append(time))
    mcu.call("wait_for_interrupt", within="50 ms")
    assert falls == [mcu.twin.now]


def test_polling_the_time_gives_the_same_run_without_asking_the_host(firmware, monkeypatch):
    def run():
        mcu, seen, asked = boot(firmware("habits.c"), call_time="5 us"), [], []
        answer = mcu._on_call
        mcu._on_call = lambda *call: (asked.append(call[0]), answer(*call))
        for signal in ("PWM", "FAULT"):
            mcu.twin.on_change(signal, lambda *edge: seen.append(edge))
        mcu.at("20.0031 ms", lambda: mcu.twin.inject("string_open", channel=1))
        mcu.run("poll_the_time", "30 ms")
        counts = [mcu.variable(name, ctypes.c_uint64).value for name in ("polls", "fell_at_poll")]
        assert all(counts)
        return (seen, counts, mcu.twin.now_ns, mcu.twin.values()), len(asked)

    quick, seldom = run()
    monkeypatch.setattr("twin.adapters.firmware.mcu._MAX_UNASKED_CALLS", 0)
    plain, often = run()
    assert (quick, seldom < often / 5) == (plain, True)


def test_a_timing_breach_is_raised_once(firmware):
    mcu = boot(firmware("habits.c"))
    with pytest.warns(TwinWarning) as raised:
        mcu.call("too_short")
        mcu.idle("5 ms")
    (breach,) = (each for each in raised if "PWMH" in str(each.message))
    assert breach.filename == __file__


def test_a_delay_skips_what_repeats_though_an_interrupt_is_armed(firmware):
    mcu = boot(firmware("habits.c"))
    mcu.call("dim_for_a_minute", within="61 s")
    assert mcu.twin._engine.skipper.cycles_skipped > 299_000


def test_a_sketch_runs_as_it_is(firmware, capfd):
    mcu = boot(firmware("fade.ino"), pins={7: "EN", "D9": "PWM", 2: "FAULT", "A0": "VDD"})
    mcu.at("40 ms", lambda: mcu.twin.inject("string_open", channel=1))
    rises = []
    mcu.twin.on_change("PWM", lambda time, level: rises.append(time) if level else None)
    with pytest.warns(TwinWarning, match="pin 13, which is wired to nothing"):
        mcu.run_sketch("50 ms")
    assert rises[2] - rises[1] == pytest.approx(2.04e-3)
    assert capfd.readouterr().out.splitlines() == ["fault { at 40 ms, 1.50", "366"]


def test_an_error_in_a_sketch_names_its_line(tmp_path):
    (tmp_path / "bad.ino").write_text("int n;\nvoid setup() {}\n\nvoid loop() { oops(); }\n")
    with pytest.raises(InputError, match=r"bad\.ino:4:"):
        Firmware(tmp_path / "bad.ino")


def test_cpp_links_and_an_exception_fails_one_call(tmp_path):
    source = tmp_path / "main.cpp"
    source.write_text(
        "#include <vector>\nstd::vector<int> levels{1, 2};\n"
        "int beyond() { return levels.at(5); }\n"
        "int count() { try { return beyond(); } catch (...) { return levels.size(); } }\n"
    )
    mcu = boot(Firmware(source))
    with pytest.raises(SimulationError, match=r"beyond .*exception"):
        mcu.call("beyond")
    assert mcu.call("count") == 2


QUIRKY_PINS = {7: "EN", 8: "PWM", 2: "FAULT", 4: "SYNC", 13: None}


def test_a_sketch_is_told_what_an_uno_would_not_do(firmware, capfd):
    mcu = boot(firmware("quirks.ino"), pins=QUIRKY_PINS)
    with pytest.warns(TwinWarning) as raised:
        mcu.run_sketch("30 ms")
    said = "\n".join(str(each.message) for each in raised)
    for text in ("SYNC is no OUTPUT", "outside 0 to 255", "no PWM there", "above 16383"):
        assert said.count(text) == 1
    assert said.count("no OUTPUT") == 1
    assert capfd.readouterr().out.splitlines() == ["63", "word 258"]
    assert mcu.twin["EN"] == 1  # which only a static constructor writes
    mcu.run_sketch("1 ms")


@pytest.mark.filterwarnings("ignore::twin.TwinWarning")
def test_the_rest_of_setup_is_not_dropped_in_silence(firmware):
    mcu = boot(firmware("quirks.ino"), pins=QUIRKY_PINS)
    mcu.run_sketch("1 ms")
    with pytest.raises(SimulationError, match="ended inside setup"):
        mcu.run_sketch("30 ms")


def test_a_main_cpp_is_a_sketch(tmp_path):
    source = tmp_path / "main.cpp"
    source.write_text(
        "#include <Arduino.h>\nvoid yield() { analogWrite(5, 63); }\n"
        "void setup() { yield(); }\nvoid loop() {}"
    )
    mcu, edges = boot(Firmware(source), pins={5: "PWM"}), []
    mcu.twin.on_change("PWM", lambda time, _: edges.append(time))
    mcu.run_sketch("1 ms")
    assert edges[1] - edges[0] == pytest.approx(256e-6)
