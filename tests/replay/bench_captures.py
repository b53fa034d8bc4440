"""Captures made by the twin: as it writes them, and as a noisy scope would."""

from dataclasses import replace

import numpy as np

from twin.captures import read_capture
from twin.sim.outputs.csv_file import stream_csv
from twin.sim.outputs.vcd_file import VcdStream
from twin.sim.scenarios import Scenario, Set
from twin.sim.scenarios.running import ScenarioRun
from twin.units import parse_time

BOARD = "a80604-boost"
ON = {"VIN": 12, "EN": 1, "PWM": 1}


def scenario_of(duration, *steps, board=BOARD):
    """A scenario from (time, pins) pairs and ready-made steps."""
    made = [Set(parse_time(s[0]), s[1]) if isinstance(s, tuple) else s for s in steps]
    return Scenario("bench", board, {}, parse_time(duration), made)


def record(scenario, folder, **overrides):
    """Run a scenario, leaving own.csv, own.vcd and digital.vcd in the folder."""
    run = ScenarioRun(scenario, overrides, record=True)
    with (
        (folder / "own.csv").open("w") as table,
        (folder / "own.vcd").open("w") as dump,
        (folder / "digital.vcd").open("w") as wires,
    ):
        stream_csv(run.twin, table)
        streams = [VcdStream(run.twin, dump), VcdStream(run.twin, wires, digital=True)]
        result = run.finish()
        for stream in streams:
            stream.close()
    return result


def scope(result, path, *, names=None, start="137 ns", samples=4000, noise=0.01):
    """The run sampled evenly, with logic at 3.3 V and noise as a share of each signal's size."""
    trace, ports, rng = result.trace, result.twin.ports, np.random.default_rng(1)
    times = np.linspace(parse_time(start), trace.times[-1], samples, endpoint=False)
    columns = {"Time (s)": times / 1e9}
    for name in names or [name for name in trace.columns if not name.startswith("state.")]:
        values = np.interp(times, trace.times, np.array(trace.column(name), dtype=float))
        if name in ports:
            values *= 3.3 if ports[name].kind == "logic" else 1
            values += rng.normal(0, noise * np.nan_to_num(values).max(), samples)
        columns[name] = values
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, "%.9g", ",", header=",".join(columns), comments="")
    return read_capture(path)


def with_edge_moved(capture, name, index, time):
    """The capture with one edge of a digital channel at another time."""
    channel = capture.channel(name)
    times = channel.times.copy()
    times[index] = parse_time(time) / 1e9
    moved = [replace(each, times=times) if each is channel else each for each in capture.channels]
    return replace(capture, channels=tuple(moved))
