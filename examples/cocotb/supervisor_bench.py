"""A Verilog supervisor and the twin. Run with `python examples/cocotb/supervisor_bench.py`."""

import shutil
import sys
import tempfile
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge, Timer, with_timeout
from cocotb_tools.runner import get_results, get_runner

from twin import Twin
from twin.adapters.cocotb import TwinBridge


async def lit_board(dut):
    """Reset the supervisor and let it start the slowest legal part."""
    twin = Twin("a80604-boost", params={"t_EN_OFF": "max"})
    board = TwinBridge(twin, inputs={"EN": dut.en, "PWM": dut.pwm}, outputs={"FAULT": dut.fault_n})
    board.set(VIN=12)
    dut.rst.value, dut.percent.value = 1, 50
    Clock(dut.clk, 50, "us").start()
    await Timer(200, "us")
    dut.rst.value = 0
    await Timer(35, "ms")
    return board


async def current_in_a_pulse(dut, board, signal):
    await RisingEdge(dut.pwm)
    await Timer(1, "ms")
    return board[signal]


@cocotb.test()
async def recovers_from_a_connector_bounce(dut):
    board = await lit_board(dut)
    board.inject("string_open", channel=2)
    await with_timeout(FallingEdge(dut.fault_n), 10, "ms")
    board.clear("string_open", channel=2)
    await Timer(70, "ms")
    assert (dut.retries.value, dut.fault_n.value) == (1, 1)
    assert await current_in_a_pulse(dut, board, "ILED2") > 0.14


@cocotb.test()
async def gives_up_on_a_broken_string(dut):
    board = await lit_board(dut)
    board.inject("string_open", channel=2)
    await with_timeout(RisingEdge(dut.gave_up), 200, "ms")
    assert dut.retries.value == 2
    assert await current_in_a_pulse(dut, board, "ILED1") == 0


def main():
    if not shutil.which("iverilog"):
        sys.exit("Icarus Verilog is not installed: apt install iverilog")
    here, runner = Path(__file__).resolve(), get_runner("icarus")
    with tempfile.TemporaryDirectory() as folder:
        design = {"hdl_toplevel": "supervisor", "build_dir": folder}
        runner.build(sources=[here.with_name("supervisor.v")], **design)
        _, failed = get_results(runner.test(test_module=here.stem, **design))
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
