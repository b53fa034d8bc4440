"""A program as a device: faithful when it behaves, and ended with a clear error when not."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from click.testing import CliRunner

from twin import InputError
from twin.cli.main import main
from twin.conformance import DeviceError, TwinDevice
from twin.conformance.devices.process import ProcessDevice

BOARD = "a80604-boost"
UNRULY = str(Path(__file__).with_name("unruly_device.py"))
SERVE = [sys.executable, "-c", "from twin.cli.main import main; main()", "serve", BOARD]
SERVE_LEVELS_ONLY = f"""
import json, sys
from twin import Twin
from twin.adapters.serve import Server
server = Server(Twin({BOARD!r}))
for line in sys.stdin.buffer:
    assert b"frequency" not in line and b"pulses" not in line and b" V" not in line
    reply = server.answer(line)
    reply.pop("plays", None)
    print(json.dumps(reply), flush=True)
"""


def unruly(how, pid_file):
    return [sys.executable, "-S", UNRULY, how, str(pid_file)]


def survivors(pid_file):
    """The device's processes that still run, after a moment for the kill to land."""
    pids, deadline = [int(pid) for pid in pid_file.read_text().split()], time.monotonic() + 5

    def runs(pid):
        with suppress(psutil.NoSuchProcess):
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        return False

    while (pids := list(filter(runs, pids))) and time.monotonic() < deadline:
        time.sleep(0.02)
    return pids


def exercise(device):
    rows = []
    device.reset()
    device.set({"VIN": {"to": "12 V", "over": "1 ms"}, "en": "high", "PWM": "1.8 V"})
    rows += device.advance(20_000_000)
    device.set({"PWM": {"frequency": "1 kHz", "duty": "25 %"}, "ADIM": "1 V"})
    device.inject("leds_shorted", {"channel": "2", "count": "all"})
    rows += device.advance(23_000_000)
    device.set({"TJ": "90 °C"})
    device.set({"PWM": 0, "EN": {"pulses": 2, "low": "10 us", "high": "20 us"}})
    device.clear("leds_shorted", {"channel": 2})
    rows += device.advance(24_000_000)
    device.set({"PWM": "1 V", "TJ": "auto", "SYNC": "open"})
    device.inject("overload", {"resistance": "1k"})
    rows += device.advance(25_000_000)
    return rows


@pytest.mark.parametrize("command", [SERVE, [sys.executable, "-c", SERVE_LEVELS_ONLY]])
def test_a_served_twin_gives_the_rows_of_the_twin_after_each_reset(command):
    own = TwinDevice(BOARD)
    expected = exercise(own)
    with ProcessDevice(command, BOARD) as device:
        assert device.signals == own.signals
        assert device.accepts("TJ") and device.accepts("string_open")
        for _ in range(2):
            rows = exercise(device)
            assert [time for time, _ in rows] == [time for time, _ in expected]
            for (_, values), (_, wanted) in zip(rows, expected, strict=True):
                assert values == pytest.approx(wanted, rel=1e-9, abs=1e-12)


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ("dies_at_once", "(?s)exited with status 1 .*no licence for the simulator"),
        ("exits", "exited with status 3"),
        ("stalls", "did not answer within 2 s"),
        ("babbles", "'Segmentation fault\\?', which is not a JSON object"),
        ("floods", "more than 64 MiB|did not answer"),
        ("refuses", "refused a request: 'I cannot'"),
        ("newer", "speaks protocol '2'"),
        ("no_outputs", 'no list of names as "outputs"'),
        ("no_rows", 'without "rows"'),
        ("short_row", "a list of the time and 1 values"),
        ("late_start", "must be at time 0"),
        ("backwards", "must be from 8 to 10"),
        ("overshoot", "must be from 0 to 10"),
        ("early_end", "ended its rows at 9 ns"),
        ("nan", "FAULT must be a finite number"),
        ("text", "FAULT must be a finite number"),
        ("half", "FAULT must be 0 or 1"),
    ],
)
def test_a_bad_device_gets_a_clear_error_and_nothing_is_left_running(how, message, tmp_path):
    pids = tmp_path / "pids"
    timeout = 2 if how == "stalls" else 20
    with pytest.raises(DeviceError, match=message):
        device = ProcessDevice(unruly(how, pids), BOARD, timeout=timeout)
        device.reset()
        device.advance(10)
    assert survivors(pids) == []


def test_a_device_that_ignores_quit_is_ended_and_a_misspelt_name_is_pointed_out(tmp_path, capsys):
    with ProcessDevice(unruly("misspelt", tmp_path / "pids"), BOARD) as device:
        assert not device.accepts("EN")
    assert survivors(tmp_path / "pids") == []
    assert "did you mean EN?" in capsys.readouterr().err
    with pytest.raises(DeviceError, match="no longer running"):
        device.reset()


def test_the_device_ends_even_if_the_checker_is_killed(tmp_path):
    device = "import os, time; print(os.getpid(), flush=True); time.sleep(60)"
    checker = f"""
import sys, time
from twin.conformance.devices.process_tree import ProcessTree
tree = ProcessTree([sys.executable, "-c", {device!r}])
print(tree.process.stdout.readline().decode().strip(), flush=True)
time.sleep(60)
"""
    with subprocess.Popen([sys.executable, "-c", checker], stdout=subprocess.PIPE) as process:
        (tmp_path / "pids").write_bytes(process.stdout.readline())
        process.kill()
    assert (tmp_path / "pids").read_text().strip().isdigit()
    assert survivors(tmp_path / "pids") == []


def test_a_command_that_cannot_run_is_bad_input(tmp_path):
    result = CliRunner().invoke(main, ["check", BOARD, "--dut", "no-such-model --fast"])
    assert result.exit_code == 2
    assert "the device 'no-such-model --fast' exited with status" in result.stderr
    with pytest.raises(DeviceError, match="cannot be started"):
        ProcessDevice([tmp_path / "absent"], BOARD)
    with pytest.raises(InputError, match="command is empty"):
        ProcessDevice(" ", BOARD)
