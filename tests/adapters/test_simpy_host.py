"""The twin in SimPy."""

import importlib
import runpy
import sys
from pathlib import Path

import pytest

from twin import Twin, TwinWarning
from twin.sim.scenarios import Inject, Scenario, Set, run_scenario

pytestmark = pytest.mark.needs(module="simpy")
EXAMPLE = Path(__file__).parents[2] / "examples" / "simpy" / "cold_crank.py"
STEPS = [
    Set(0, {"VIN": 12, "EN": 1, "PWM": {"frequency": "1 kHz", "duty": 0.5}}),
    Inject(20_100_000, "string_open", {"channel": 2}),
    Set(23_000_000, {"PWM": 0}),  # just as the clock is to rise
]


def started(unit="1 s", initial_time=0):
    import simpy

    from twin.adapters.simpy import TwinProcess

    env = simpy.Environment(initial_time)
    return env, TwinProcess(env, Twin("a80604-boost", record=True), unit)


@pytest.mark.parametrize(("unit", "per_ns", "start"), [("1 s", 1e-9, 0), ("1 ns", 1, 500)])
def test_it_gives_the_transitions_of_twin_run(unit, per_ns, start):
    env, board = started(unit, start)

    def play():
        for step in STEPS:
            yield env.timeout(start + step.at_ns * per_ns - env.now)
            if isinstance(step, Set):
                board.set(step.pins)
            else:
                board.inject(step.fault, **step.args)

    env.process(play())
    env.run(board.until("FAULT", 0))
    flagged_ns = (env.now - start) / per_ns
    env.run(start + 45_000_000 * per_ns)
    expected = run_scenario(Scenario("same", "a80604-boost", {}, 45_000_000, STEPS)).trace.changes
    assert [each[:5] for each in board.twin.trace.changes] == [each[:5] for each in expected]
    assert flagged_ns == pytest.approx(next(c.time_ns for c in expected if c.target == "open"))


@pytest.mark.parametrize("start", [0, 3e8])
def test_it_stops_waking_once_the_board_has_settled(start):
    env, board = started(initial_time=start)
    board.set(VIN=12, EN=1, PWM=1)
    env.run()
    assert board.wakes < 200 and board.states["sequence"] == "normal"
    assert env.run(board.until("FAULT", 1)) == 1


def test_the_example_browns_out_restarts_and_rides_the_load_dump(capsys):
    runpy.run_path(str(EXAMPLE), run_name="__main__")
    output = capsys.readouterr().out
    assert output.count("-> lockout") == 1 and output.count("-> soft_start") == 2
    assert "overvoltage_stop -> paused" in output and "FAULT" not in output


@pytest.mark.parametrize("host", ["simpy", "cocotb"])
def test_a_missing_extra_gets_one_line(host, monkeypatch):
    monkeypatch.setitem(sys.modules, host, None)
    monkeypatch.delitem(sys.modules, f"twin.adapters.{host}", raising=False)
    with pytest.raises(ImportError, match=rf'^{host} is not .* -m pip install "{host}>=.*"$'):
        importlib.import_module(f"twin.adapters.{host}")


def test_a_broken_limit_is_raised_as_a_warning():
    import simpy

    from twin.adapters.simpy import TwinProcess

    env = simpy.Environment()
    board = TwinProcess(env, Twin("a80604-boost"))
    board.set(VIN=45)
    with pytest.warns(TwinWarning, match="absolute: .*VIN"):
        env.run(until=0.01)
    assert "absolute" in {each.kind for each in board.warnings}
