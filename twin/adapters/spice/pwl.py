"""A recorded run as piecewise-linear sources, for any SPICE."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from twin.errors import InputError
from twin.files import PathLike, atomic_write
from twin.names import require
from twin.series import Series
from twin.sim.ports import Port
from twin.sim.stimuli import HIGH_VOLTS, Clock
from twin.sim.trace import Trace
from twin.sim.twin import Twin
from twin.units import NEVER

_EDGE_NS = 10
_POINTS_PER_LINE = 40  # ngspice copies the whole source for each line that it joins on
_MAX_EDGES = 2_000_000


def write_pwl(twin: Twin, path: PathLike, signals: Iterable[str] | None = None) -> None:
    """Write to `path` a PWL voltage source for each of `signals`, by default all.

    `twin` must have been built with `record=True`.
    An input drives the node of its own name, and an output the node `twin_<name>`.
    """
    trace = twin.trace
    names = [require(name, twin.ports, "signal") for name in signals or twin.ports]
    with atomic_write(path) as file:
        file.write(f"* {ascii(twin.board.name)[1:-1]}, as simulated by led-twin.\n")
        file.write(
            f"* A logic high is {HIGH_VOLTS} V. Other units are 1 V for each A, Hz or degC.\n"
        )
        for name in names:
            file.writelines(_source(trace, twin.ports[name]))


def _source(trace: Trace, port: Port) -> Iterator[str]:
    node = ("twin_" * (port.direction == "output") + port.name).replace(".", "_")
    points = list(_points(trace, port))
    if all(value is None for _, value in points):
        yield f"* {port.name} is open throughout, so it has no source.\n"
        return
    if any(value is None for _, value in points):
        yield f"* {port.name} is open for a time. A source cannot float, so it gives 0 V then.\n"
    yield f"V{node} {node} 0 PWL(\n"
    times, volts = zip(*with_edges([(time, v or 0.0) for time, v in points]), strict=True)
    corners = Series(list(times), list(volts)).corners()
    pairs = [f"{t:.15g}n {v:.7g}" for t, v in zip(corners.times, corners.values, strict=True)]
    for first in range(0, len(pairs), _POINTS_PER_LINE):
        yield f"+ {' '.join(pairs[first : first + _POINTS_PER_LINE])}\n"
    yield "+ )\n"


def _points(trace: Trace, port: Port) -> Iterator[tuple[int, float | None]]:
    """The signal in volts, with a clock's frequency and duty expanded into edges."""
    scale = HIGH_VOLTS if port.kind == "logic" else 1.0
    levels = [value and value * scale for value in trace.column(port.name)]
    if not port.clockable:
        yield from zip(trace.times, levels, strict=True)
        return
    clocks = zip(*(trace.column(f"{port.name}.{p}") for p in ("frequency", "duty")), strict=True)
    rows = zip(trace.times, levels, clocks, strict=True)
    for (frequency, duty), group in groupby(rows, key=lambda row: row[2]):
        segment = [(time, level) for time, level, _ in group]
        if frequency:
            yield from _clock_points(port, Clock(frequency, duty), segment[0][0], segment[-1][0])
        else:
            yield from segment


def _clock_points(port: Port, clock: Clock, start: int, end: int) -> Iterator[tuple[int, float]]:
    if (end - start) * clock.frequency * 2e-9 > _MAX_EDGES:
        hint = "shorten the run, or give that clock a PULSE source of its own"
        raise InputError(f"the clock on {port.name} has over {_MAX_EDGES:,} edges", hint=hint)
    for (this, high), (following, _) in pairwise(clock.edges()):
        if start + this >= end:
            return
        volts = HIGH_VOLTS if high else 0.0
        yield from ((start + this, volts), (min(start + following, end), volts))


def with_edges(points: list[tuple[int, float]]) -> Iterator[tuple[float, float]]:
    """SPICE needs times that increase, so each step becomes an edge that starts at its time."""
    steps = [(time, [v for _, v in group]) for time, group in groupby(points, key=lambda p: p[0])]
    for index, (time, values) in enumerate(steps):
        yield time, values[0 if index else -1]
        if index and values[-1] != values[0]:
            later, following = steps[index + 1] if index + 1 < len(steps) else (NEVER, values[-1:])
            edge = min(_EDGE_NS, (later - time) / 2)
            yield time + edge, values[-1] + (following[0] - values[-1]) * edge / (later - time)
