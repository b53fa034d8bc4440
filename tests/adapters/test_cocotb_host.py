"""The twin in cocotb, with Icarus Verilog."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.needs(program="iverilog", module="cocotb")
HERE = Path(__file__).parent


def test_the_supervisor_example_recovers_and_gives_up():
    bench = HERE.parents[1] / "examples" / "cocotb" / "supervisor_bench.py"
    done = subprocess.run([sys.executable, bench], capture_output=True, text=True)
    assert done.returncode == 0 and "TESTS=2 PASS=2" in done.stdout, done.stdout


@pytest.mark.parametrize("precision", ["1ps", "1us"])
def test_the_bridge_at_a_fine_and_a_coarse_precision(precision, tmp_path):
    from cocotb_tools.runner import get_results, get_runner

    runner, design = get_runner("icarus"), {"hdl_toplevel": "wires", "build_dir": tmp_path}
    runner.build(sources=[HERE / "wires.v"], timescale=("1us", precision), **design)
    assert get_results(runner.test(test_module="cocotb_wires", **design)) == (3, 0)
