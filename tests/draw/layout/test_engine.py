"""The layout engine in a process whose address space is limited, as by `ulimit -v`."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")

PROGRAM = """
import resource, sys, psutil, wasmtime
from twin.cli.main import main
import twin.draw.export, twin.draw.diagram.builder
limit = psutil.Process().memory_info().vms + (int(sys.argv[1]) << 20)
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
main(sys.argv[2:])
"""


def draw(spare_mib, chart, output):
    command = [sys.executable, "-c", PROGRAM, str(spare_mib), "diagram", chart, "-o", output]
    return subprocess.run(command, capture_output=True, text=True, timeout=200)


def test_it_draws_the_same_picture_under_a_limit(twin, small, tmp_path):
    assert draw(330, small, tmp_path / "limited.svg").returncode == 0
    twin("diagram", small, "-o", tmp_path / "free.svg")
    assert (tmp_path / "limited.svg").read_bytes() == (tmp_path / "free.svg").read_bytes()


def test_it_refuses_with_the_reason_when_there_is_too_little(small, tmp_path):
    result = draw(150, small, tmp_path / "limited.svg")
    assert result.returncode == 2
    assert "ulimit -v" in result.stderr
    assert "Traceback" not in result.stderr
