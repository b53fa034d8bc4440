"""Captures made by the twin: as it writes them, and as a noisy scope would."""

from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from twin.captures import read_capture
from twin.captures.model import Capture, Channel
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


def record(scenario, folder, only=None, **overrides):
    """Run a scenario, leaving own.csv, own.vcd and digital.vcd in the folder, or `only` one."""
    run = ScenarioRun(scenario, overrides, record=True)
    with ExitStack() as stack:
        for name in ("own.csv", "own.vcd", "digital.vcd"):
            if only in (None, name):
                file = stack.enter_context((folder / name).open("w"))
                if name.endswith(".csv"):
                    stream_csv(run.twin, file)
                else:
                    stack.callback(VcdStream(run.twin, file, digital="digital" in name).close)
        return run.finish()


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


def probed(scenario, names, *, distort=None, samples=2000, start="3.7 us", **overrides):
    """A run as an 8-bit scope shows it. `distort` maps names to functions of (seconds, values)."""
    result = ScenarioRun(scenario, overrides, record=True).finish()
    trace, ports, rng = result.trace, result.twin.ports, np.random.default_rng(1)
    times = np.linspace(parse_time(start), trace.times[-1], samples, endpoint=False)
    channels = []
    for name in names:
        values = np.interp(times, trace.times, np.array(trace.column(name), dtype=float))
        is_logic = ports[name].kind == "logic"
        values = (distort or {}).get(name, lambda _, v: v)(
            times / 1e9, values * (3.3 if is_logic else 1)
        )
        code = max(np.abs(values).max(), 3.3 * is_logic, 0.01) / 128
        values = np.round(values / code + rng.normal(0, 0.6, samples)) * code
        channels.append(Channel(name, "analog", times / 1e9, values, ports[name].unit or "V"))
    period = (times[1] - times[0]) / 1e9
    return Capture("bench.csv", "csv", times[0] / 1e9, times[-1] / 1e9, period, tuple(channels))


def lagging(seconds, rising_only=False):
    """A distortion: a first-order lag, as of a slow probe or a pull-up."""

    def distort(times, values):
        kept, slow = np.exp(-(times[1] - times[0]) / seconds), values.copy()
        for n in range(1, len(slow)):
            if not rising_only or values[n] > slow[n - 1]:
                slow[n] += kept * (slow[n - 1] - values[n])
        return slow

    return distort
