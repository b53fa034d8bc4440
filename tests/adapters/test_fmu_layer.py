"""What both kinds of FMU owe their hosts, and the child process of the board's."""

import math
import os
import re
import struct
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import numpy as np
import psutil
import pytest
from fmu_host import Instance

from twin.adapters.fmi import binaries, export_fmu

pytestmark = [pytest.mark.needs(module="fmpy"), pytest.mark.needs(module="ziglang")]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the C hosts are built for Linux")
both_kinds = pytest.mark.parametrize("chip_only", [False, True], ids=["board", "chip"])
EXAMPLES = Path(__file__).parents[2] / "examples"
SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
STRICT = ["-std=c99", "-Wall", "-Wextra", "-Werror"]


@pytest.fixture(scope="module", params=[False, True], ids=["board", "chip"])
def shared(request, exported, tmp_path_factory):
    with Instance(exported("a80604-boost", request.param), tmp_path_factory.mktemp("fmu")) as unit:
        yield unit


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda unit: unit.fmu.doStep(100, 1e-6), "cannot go back from 100.000001 s to 100 s"),
        (lambda unit: unit.fmu.doStep(100.000001, -1e-7), "cannot go back"),
        (lambda unit: unit.fmu.doStep(100.000001, math.nan), "out of range"),
        (lambda unit: unit.set({"VIN": math.nan}), "VIN cannot be nan"),
        (lambda unit: unit.set({"RISET": 1.0}), "only before the simulation starts"),
        (lambda unit: unit.set({"FSW": 1.0}), "FSW is no input"),
        (lambda unit: unit.set({"PWM.duty": 50}), "PWM.duty must be from 0 to 1, not 50"),
        (lambda unit: [unit.set({"PWM.frequency": -5}), unit.fmu.doStep(101, 1)], "frequency"),
        (lambda unit: unit.fmu.getReal([99999]), "no Real has the value reference 99999"),
        (lambda unit: unit.restart(corner="worst #1 %s"), "worst ##1 %s"),
        (lambda unit: unit.restart(**{"param.t_EN_OFF": "3 V"}), "t_EN_OFF"),
        (lambda unit: unit.restart(**{"reading.uvp": "never"}), "retry"),
        (lambda unit: unit.restart(RISET=-1), "negative"),
    ],
)
def test_misuse_is_an_error_with_its_reason(shared, misuse, message):
    from fmpy.fmi1 import FMICallException

    shared.restart(100.0).fmu.doStep(100, 1e-6)
    with pytest.raises(FMICallException) as caught:
        misuse(shared)
    assert (caught.value.status, shared.log[-1][0]) == (3, 3)
    assert message in shared.log[-1][1]


@pytest.mark.parametrize(
    ("duty", "state"), [(1 + 2e-16, b"light"), (1 - 1e-12, b"light"), (-1e-9, b"dark")]
)
def test_a_rounded_duty_is_a_level(shared, duty, state):
    unit = shared.restart(VIN=12, EN=True, **{"PWM.frequency": 200, "PWM.duty": duty})
    unit.fmu.doStep(0, 5e-5)
    assert unit["state.dimming"] == state


@pytest.mark.parametrize("summed", [False, True])
def test_a_32_bit_clock_is_forgiven(shared, summed):
    unit, step, now = shared.restart(3.0), np.float32(0.01), np.float32(3)
    for count in range(1, 200):
        unit.fmu.doStep(float(now), float(step))
        now = now + step if summed else np.float32(3 + count * 0.01)
    assert unit.fmu.getRealStatus(2) == pytest.approx(4.99, abs=1e-4)


def test_debug_logging_adds_the_transitions(shared):
    unit = shared.restart(VIN=12)
    unit.fmu.setDebugLogging(True, ["logEvents"])
    unit.set({"EN": True})
    unit.fmu.doStep(0, 1e-6)
    unit.fmu.setDebugLogging(False, [])
    assert (0, "at 0 s, power: sleep -> enabled: EN went high") in unit.log


def compile_c(*arguments):
    import fmpy

    headers = Path(fmpy.__file__).with_name("c-code")
    done = subprocess.run(["cc", "-I", headers, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def unzipped(path, folder):
    with zipfile.ZipFile(path) as archive:
        archive.extractall(folder)
    return folder


@linux_only
@both_kinds
@pytest.mark.needs(program="cc")
def test_a_c_host_finds_the_standards_rules_kept(chip_only, exported, tmp_path):
    """The unit is built anew from its sources, under ASan and UBSan."""
    folder = unzipped(exported("a80604-boost", chip_only), tmp_path / "Jürgen" / "a%20b #1")
    source = folder / "sources" / "all.c" if chip_only else binaries.NATIVE / "fmu_board.c"
    rules = Path(__file__).with_name("fmi_rules.c")
    compile_c(*STRICT, *SANITIZED, source, rules, "-lm", "-o", tmp_path / "host")
    command = [tmp_path / "host", folder / "modelDescription.xml", (folder / "resources").as_uri()]
    done = subprocess.run(command, env={}, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, "all rules kept\n", "")


@pytest.fixture(scope="module")
def example_host(tmp_path_factory):
    compile_c(EXAMPLES / "fmi" / "host.c", "-ldl", "-o", host := tmp_path_factory.mktemp("c") / "h")
    return host


@linux_only
@pytest.mark.needs(program="cc")
def test_the_example_host_needs_no_environment(example_host, exported, tmp_path):
    command = [example_host, unzipped(exported("a80604-boost"), tmp_path), "twin_a80604_boost"]
    done = subprocess.run(command, env={}, capture_output=True, text=True, cwd="/")
    assert done.stdout.splitlines() == [
        "25 ms: ILED2 151.5 mA, FAULT 1",
        "30 ms: ILED2 0.0 mA, FAULT 0",
        "30 ms: ILED2 151.5 mA, FAULT 1",
    ], done.stderr


@linux_only
@pytest.mark.needs(program="cc")
def test_on_another_machine_it_searches_and_says_what_it_tried(example_host, exported, tmp_path):
    folder = unzipped(exported("a80604-boost"), tmp_path / "unit")
    (folder / "resources" / "python.txt").write_text("/gone/python\n/gone\n")
    bare = tmp_path / "python3"
    bare.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
    bare.chmod(0o755)

    def run(**environment):
        command = [example_host, folder, "twin_a80604_boost"]
        environment["PATH"] = str(tmp_path)
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    said = run().stderr
    assert said.startswith("cannot find led-twin") and "LED_TWIN_PYTHON" in said
    assert "/gone/python: not found" in said
    assert re.search(r"python3: Python 3\S+ No module named 'twin'", said)
    home = str(binaries.NATIVE.parents[3])
    (folder / "resources" / "python.txt").write_text(f"{sys.executable}\n{home}\n")
    assert "No module named" in run(LED_TWIN_PYTHON=str(bare)).stderr
    assert run(LED_TWIN_PYTHON=sys.executable, PYTHONHOME="/a/hosts/own").returncode == 0


def servers(parent):
    return [each for each in parent.children() if "run_twin.py" in " ".join(each.cmdline())]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


# Its fork keeps the child's input open, so that only the watch on the host can end the child.
FORKING_HOST = """
import os, sys
from fmu_host import Instance
unit = Instance(*sys.argv[1:])
if not hasattr(os, "fork") or os.fork():
    print(flush=True)
sys.stdin.read()
"""


def test_the_child_dies_with_a_host_that_is_killed(exported, tmp_path):
    command = [sys.executable, "-c", FORKING_HOST, exported("a80604-boost"), tmp_path]
    path = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with psutil.Popen(command, env={**os.environ, "PYTHONPATH": path}, **pipes) as host:
        host.stdout.readline()
        (child,) = servers(host)
        host.kill()
        deadline = time.monotonic() + 30
        while not has_ended(child) and time.monotonic() < deadline:
            time.sleep(0.05)
        assert has_ended(child)


def test_a_dead_child_is_an_error_and_a_saved_state_revives_it(exported, tmp_path):
    before = servers(psutil.Process())
    with Instance(exported("a80604-boost"), tmp_path, VIN=12, EN=True, PWM=True) as unit:
        unit.fmu.doStep(0, 0.02)
        state, lit = unit.fmu.getFMUstate(), unit["ILED1"]
        (child,) = set(servers(psutil.Process())) - set(before)
        child.kill()
        with pytest.raises(Exception, match="fmi2DoStep failed with status 3"):
            unit.fmu.doStep(0.02, 0.01)
        assert "has ended" in unit.log[-1][1]
        unit.fmu.setFMUstate(state)
        assert unit["ILED1"] == lit > 0.1
    assert set(servers(psutil.Process())) <= set(before)


@pytest.mark.parametrize(("board", "chip_only"), [("a80604-boost", False), ("a8504-example", True)])
def test_every_platform_gets_a_library_with_every_function(board, chip_only, tmp_path):
    import fmpy

    export_fmu(board, tmp_path / "unit.fmu", chip_only=chip_only)
    with zipfile.ZipFile(tmp_path / "unit.fmu") as archive:
        files = {n.split("/")[1]: archive.read(n) for n in archive.namelist() if "binaries/" in n}
    header = (Path(fmpy.__file__).with_name("c-code") / "fmi2Functions.h").read_text("utf-8")
    functions = re.findall(r"FMI2_Export \w+TYPE +(\w+);", header)
    exchange = slice(functions.index("fmi2EnterEventMode"), -9)
    del functions[exchange]
    assert len(functions) == 34
    for name, magic in {"linux64": b"\x7fELF", "win64": b"MZ"}.items():
        assert files[name].startswith(magic)
        assert [each for each in functions if each.encode() + b"\0" not in files[name]] == []
    mac = files["darwin64"]
    assert struct.unpack_from(">2I", mac) == (0xCAFEBABE, 2)
    for entry, wanted in enumerate((0x01000007, 0x0100000C)):  # x86-64 and arm64
        cpu, _, offset, size, _ = struct.unpack_from(">5I", mac, 8 + 20 * entry)
        assert struct.unpack_from("<2I", mac, offset) == (0xFEEDFACF, cpu) and cpu == wanted
        assert all(f"_{each}\0".encode() in mac[offset : offset + size] for each in functions)
