"""What a step costs through each adapter: `python benchmarks/adapters.py`.

A step is one PWM edge of a lit a80604-boost, the 50 µs after it, and a look at FAULT. Each host
takes the same steps, so the ratio to the bare twin is the adapter's and its host's overhead.
Times are CPU time, of all processes involved, and the best of three.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from shutil import which

import psutil

from twin import InputError, Twin
from twin.analog.segment_cache import SEGMENTS

BOARD, STEPS, STEP_NS, LIT_NS = "a80604-boost", 2000, 50_000, 25_000_000
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"

FIRMWARE = """
#include "twin_hal.h"
void steps(int count) {
    for (int step = 0; step < count; step++) {
        twin_gpio_write("PWM", step % 2);
        twin_delay_us(48);
        twin_gpio_read("FAULT");
    }
}
"""
COCOTB = """
import pathlib, time, cocotb
from cocotb.triggers import Timer
from adapters import STEPS, STEP_NS, lit
from twin.adapters.cocotb import TwinBridge

@cocotb.test()
async def steps(dut):
    TwinBridge(lit(), inputs={"PWM": dut.pwm}, outputs={"FAULT": dut.fault_n})
    start = time.process_time()
    for step in range(STEPS):
        dut.pwm.value = step % 2
        await Timer(STEP_NS, "ns")
        dut.fault_n.value
    pathlib.Path("seconds").write_text(str(time.process_time() - start))
"""


def lit():
    SEGMENTS.clear()  # or a round would gain from the one before
    twin = Twin(BOARD)
    twin.set(twin.board.nominal)
    twin.advance_to_ns(LIT_NS)
    return twin


def timed(action):
    start = time.process_time()
    action()
    return time.process_time() - start


def each_step(action):
    return timed(lambda: [action(step) for step in range(STEPS)])


def bare(_):
    twin = lit()

    def step(number):
        twin.set(PWM=number % 2)
        twin.advance_to_ns(twin.now_ns + STEP_NS)
        return twin["FAULT"]

    return each_step(step)


def in_simpy(_):
    import simpy

    from twin.adapters.simpy import TwinProcess

    env = simpy.Environment()
    board = TwinProcess(env, lit(), "1 ns")

    def steps():
        for step in range(STEPS):
            board.set(PWM=step % 2)
            yield env.timeout(STEP_NS)
            board["FAULT"]

    return timed(lambda: env.run(env.process(steps())))


def in_firmware(folder):
    from twin.adapters.firmware import Firmware

    (folder / "steps.c").write_text(FIRMWARE)
    mcu = Firmware(folder / "steps.c").boot(lit())
    return timed(lambda: mcu.call("steps", STEPS))


def in_fmpy(folder):
    import fmpy

    from twin.adapters.fmi import export_fmu

    export_fmu(BOARD, path := str(folder / "board.fmu"))
    description = fmpy.read_model_description(path)
    number = {each.name: [each.valueReference] for each in description.modelVariables}
    fmu = fmpy.instantiate_fmu(fmpy.extract(path, folder / "fmu"), description)
    fmu.setReal(number["VIN"], [12])
    fmu.setBoolean(number["EN"] + number["PWM"], [True, True])
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    fmu.doStep(0, LIT_NS / 1e9)

    def step(index):
        fmu.setBoolean(number["PWM"], [index % 2])
        fmu.doStep((LIT_NS + index * STEP_NS) / 1e9, STEP_NS / 1e9)
        return fmu.getBoolean(number["FAULT"])

    before = cpu_seconds(os.getpid())  # the twin is in a child process
    each_step(step)
    seconds = cpu_seconds(os.getpid()) - before
    fmu.freeInstance()
    return seconds


def in_cocotb(folder):
    from cocotb_tools.runner import get_runner

    (folder / "top.v").write_text("module top(input pwm, input fault_n); endmodule\n")
    (folder / "cocotb_steps.py").write_text(COCOTB)
    sys.path.append(str(folder))
    runner = get_runner("icarus")
    design = {"hdl_toplevel": "top", "build_dir": folder, "log_file": folder / "log"}
    runner.build(sources=[folder / "top.v"], timescale=("1ns", "1ns"), **design)
    runner.test(test_module="cocotb_steps", **design)
    return float((folder / "seconds").read_text())


def served(_):
    command = [sys.executable, "-m", "twin", "serve", BOARD]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def ask(**request):
            server.stdin.write(json.dumps(request).encode() + b"\n")
            server.stdin.flush()
            return json.loads(server.stdout.readline())

        def step(number):
            ask(op="set", pins={"PWM": number % 2})
            return ask(op="advance", to_ns=LIT_NS + (number + 1) * STEP_NS, get=["FAULT"])

        ask(op="set", pins={"VIN": 12, "EN": 1, "PWM": 1})
        ask(op="advance", to_ns=LIT_NS)
        before = cpu_seconds(server.pid)
        return each_step(step) + cpu_seconds(server.pid) - before


def cpu_seconds(pid):
    """A Windows virtual environment's python is a launcher, so children count too."""
    parent = psutil.Process(pid)
    return sum(sum(each.cpu_times()[:2]) for each in (parent, *parent.children(recursive=True)))


def spice_line():
    from twin.adapters.spice import cosimulate

    before = os.times().children_user
    try:
        result = cosimulate(EXAMPLES / "spice/stage.cir", EXAMPLES / "spice/board.yaml")
    except InputError as error:
        return f"ngspice: skipped, {error.message}"
    seconds = os.times().children_user - before
    return (
        f"ngspice: {seconds / result.points * 1e6:.0f} µs for each of {result.points} accepted "
        f"points, its own work included; {seconds:.1f} s for {result.trace.times[-1] / 1e6:g} ms"
    )


def main():
    hosts = {
        "Twin itself": (bare, True),
        "SimPy": (in_simpy, find_spec("simpy")),
        "C firmware": (in_firmware, which("cc")),
        "FMU in FMPy": (in_fmpy, find_spec("fmpy") and find_spec("ziglang")),
        "twin serve": (served, True),
        "cocotb with Icarus": (in_cocotb, find_spec("cocotb") and which("iverilog")),
    }
    costs = {name: [] for name, (_, installed) in hosts.items() if installed}
    for _ in range(3):
        for name, seconds in costs.items():
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                seconds.append(hosts[name][0](Path(folder)) / STEPS)
    for name in hosts:
        if name not in costs:
            print(f"{name:20} skipped: not installed")
            continue
        cost = min(costs[name])
        print(f"{name:20} {cost * 1e6:6.0f} µs a step  {cost / min(costs['Twin itself']):5.2f} ×")
    print(spice_line())


if __name__ == "__main__":
    main()
