"""cocotb tests of the bridge itself. test_cocotb_host.py runs them in Icarus."""

import cocotb
import pytest
from cocotb.simtime import convert, get_sim_time
from cocotb.triggers import FallingEdge, Timer

from twin import InputError, Twin
from twin.adapters.cocotb import TwinBridge


async def lit(dut):
    inputs = {"EN": dut.en, "PWM": dut.pwm, "SYNC": dut.sync, "VIN": dut.vin}
    twin = Twin("a80604-boost", record=True)
    board = TwinBridge(twin, inputs=inputs, outputs={"FAULT": dut.fault_n, "ILED1": dut.iled})
    dut.vin.value, dut.en.value, dut.pwm.value, dut.sync.value = 12.0, 1, 1, "Z"
    await Timer(25, "ms")
    return board


@cocotb.test()
async def fault_falls_when_the_twin_alone_says(dut):
    board = await lit(dut)
    assert dut.iled.value == pytest.approx(0.15, rel=0.02) and board.wakes < 100
    alone = Twin("a80604-boost")
    alone.set(VIN=12, EN=1, PWM=1)
    alone.advance("25 ms")
    for each in (board, alone):
        each.inject("string_open", channel=2)
    start = get_sim_time("ns")
    alone.advance_until_change("5 ms", ["FAULT"])
    await FallingEdge(dut.fault_n)
    late_ns = get_sim_time("ns") - start - (alone.now_ns - 25_000_000)
    assert -1e-3 < late_ns < max(convert(1, "step", to="ns"), 1)


@cocotb.test()
async def an_unknown_level_changes_nothing_and_pins_change_together(dut):
    board = await lit(dut)
    dut.en.value = "X"
    await Timer(1, "ms")
    assert (board["EN"], board["SYNC"]) == (1, None)
    dut.en.value, dut.pwm.value = 1, 0
    await Timer(1, "ms")
    before = len(board.twin.trace.changes)
    dut.pwm.value, dut.en.value = 1, 0
    await Timer(1, "ms")
    assert [change.target for change in board.twin.trace.changes[before:]] == ["standby"]


@cocotb.test()
async def wrong_wiring_is_named(dut):
    for inputs, message in [
        ({"ENN": dut.en}, "did you mean EN"),
        ({"FAULT": dut.fault_n}, "unknown input"),
        ({"EN": dut.bus}, "has 4"),
        ({"VIN": dut.en}, "no real"),
        ({"EN": 1}, "wired to a signal"),
    ]:
        with pytest.raises(InputError, match=message):
            TwinBridge(Twin("a80604-boost"), inputs=inputs)
