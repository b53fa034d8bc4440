import importlib
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def bench(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks")
    return importlib.import_module("bench_figures")


@pytest.mark.skipif(not shutil.which("ngspice"), reason="needs ngspice")
def test_the_table_is_current(bench):
    assert bench.PAGE.read_text("utf-8") == bench.page(), "run: python benchmarks/bench_figures.py"


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("~4.5 A", 4.1, "agrees"),
        ("~4.5 A", 4.0, "**miss**"),
        ("4.5 A", 4.3, "**miss**"),
        ("low", "high", "**miss**"),
    ],
)
def test_a_miss_is_called_a_miss(bench, printed, ours, verdict):
    assert bench.compared(bench.Claim("", printed, lambda _: ours), None)[-1] == verdict
