"""A chart with no analog model, stepped at the time points that SPICE accepts."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from twin.adapters.spice.signal_map import SignalMap
from twin.chart import Runner
from twin.errors import InputError
from twin.names import match, require
from twin.sim.limits.chart_watcher import ChartWatcher
from twin.sim.pins import InputPin
from twin.sim.stimuli import Level
from twin.sim.trace import Trace
from twin.sim.twin import Twin
from twin.units import NEVER

# A source that steps in no time makes false current peaks.
EDGE_SECONDS = 10e-9

Reader = Callable[[], float]


class OutputSource:
    """One of the chart's outputs as a voltage, which ramps to each new value in EDGE_SECONDS."""

    __slots__ = ("after", "before", "settles_at")

    def __init__(self, value: float) -> None:
        self.before = self.after = value
        self.settles_at = -math.inf

    def at(self, time: float) -> float:
        """The voltage at `time` seconds. It is pure, as SPICE also asks about steps it rejects."""
        if time >= self.settles_at:
            return self.after
        remaining = min((self.settles_at - time) / EDGE_SECONDS, 1)
        return self.after + (self.before - self.after) * remaining

    def ramp_to(self, time: float, value: float) -> None:
        if value != self.after:
            self.before, self.after, self.settles_at = self.at(time), value, time + EDGE_SECONDS


class ChartController:
    """Takes the chart and its settings from a twin that has not run. `row_ns` spaces the trace."""

    def __init__(self, twin: Twin, signals: Mapping[str, Any], row_ns: int) -> None:
        if len(twin.runners) > 1:
            raise InputError(f"{twin.board.name} has several chips; SPICE co-simulation takes one")
        (original,) = twin.runners.values()
        self._runner = runner = Runner(
            original.chart,
            corner=original.corner,
            params=original.params,
            parts=original.parts,
            readings=original.readings,
        )
        self._signal_map, self._row_ns = SignalMap(twin, runner, signals), row_ns
        self.constants = {name: float(value) for name, value in runner.circuit.items()}
        self.notices, self._nominal = list(twin.notices), twin.board.nominal
        self.sources = {name: OutputSource(value) for name, value in self._outputs().items()}
        self._traced = [name for name in self.sources if name in twin.ports]
        self._levels = {name for name in self._traced if twin.ports[name].kind == "logic"}
        self._senses = [math.nan] * len(runner.memory.senses)
        self._sensed: list[tuple[int, Reader]] = []
        self._pins: dict[str, InputPin] = {}
        self._driven: list[tuple[InputPin, Reader]] = []
        self._readers: list[Callable[[], Any]] = []
        self._row_due = self.now_ns = 0
        self._last_breakpoint: int | None = None
        self._watcher: ChartWatcher | None = None
        self.trace = Trace(())

    def source(self, element: str) -> OutputSource:
        """What drives the netlist's `V<output>`."""
        return self.sources[require(element[1:], self.sources, "chart output")]

    def connect(self, vectors: Mapping[str, Reader]) -> None:
        """Find each signal among the circuit's vectors, each named `v(node)` or `i(source)`."""
        runner, traced = self._runner, dict[str, Callable[[], Any]]()
        for name, source in self._signal_map.resolve(vectors).items():
            slot = self._signal_map.signals[name].slot
            read = vectors[source] if isinstance(source, str) else None
            if slot is None and name in runner.chart.pins:
                pin = InputPin(name, runner.pin_settings[name], runner.pins, runner.pin_slots)
                pin.tie(source if isinstance(source, Level) else Level(vectors[str(source)]()))
                self._pins[name], traced[name] = pin, partial(pin.shown, 0)
                self._driven += [(pin, read)] if read else []
                if not read and not pin.high and match(name, self._nominal):
                    self.notices.append(f"the netlist has no node {name.lower()}, so it stays low")
            elif read:
                self._sensed += [] if slot is None else [(slot, read)]
                traced[name] = read
            elif slot is not None and isinstance(source, float):
                self._senses[slot] = source
                if name == "TJ":
                    self.notices.append(
                        f"the netlist has no node tj, so the die is at {source:g} °C"
                    )
        states = [f"state.{region}" for region in runner.region_names]
        self._readers = list(traced.values())
        self.trace = Trace([*traced, *self._traced, *states])

    def accept(self, time: float) -> list[float]:
        """Step the chart at an accepted point, and return new breakpoints for SPICE, in seconds."""
        runner, senses = self._runner, self._senses
        self.now_ns = now = round(time * 1e9)
        for slot, read in self._sensed:
            senses[slot] = read()
        due = NEVER
        for pin, read in self._driven:
            if pin.timeout_ns <= now:
                pin.time_out()
            if (volts := read()) != pin.volts:
                pin.set(now, Level(volts))
            due = min(due, pin.timeout_ns)
        leaves, outputs, breakpoints = runner.leaves, runner.outputs, []
        while runner.step(now, senses):
            pass
        self._watcher = self._watcher or ChartWatcher(runner)
        self._watcher.sample(now)
        moved = runner.outputs is not outputs or bool(runner.changes)
        if moved or now >= self._row_due:
            self._add_row(leaves)
        if moved:
            for name, value in self._outputs().items():
                self.sources[name].ramp_to(time, value)
            breakpoints.append(time + EDGE_SECONDS)
            self.trace.changes += runner.changes
            runner.changes.clear()
            self._add_row(runner.leaves)
        due = min(due, runner.next_deadline() or NEVER)
        if due != NEVER and due != self._last_breakpoint:
            self._last_breakpoint = due
            breakpoints.append(due / 1e9)
        return breakpoints

    def finish(self) -> None:
        """End the trace at the last accepted point, and add the limits that were broken."""
        self.notices += map(str, self._watcher.close() if self._watcher else ())
        if self.trace.times[-1] < self.now_ns:
            self._add_row(self._runner.leaves)

    def _outputs(self) -> dict[str, float]:
        values = dict(self.constants)
        for name, value in zip(self._runner.output_names, self._runner.outputs, strict=True):
            if isinstance(value, tuple):
                values |= {f"{name}{channel}": float(v) for channel, v in enumerate(value, 1)}
            else:
                values[name] = float(value)
        return values | ({"FAULT": 1 - values["flag"]} if "flag" in values else {})

    def _add_row(self, leaves: tuple[str, ...]) -> None:
        outputs = ((n in self._levels, self.sources[n].after) for n in self._traced)
        traced = [int(value) if is_level else value for is_level, value in outputs]
        self.trace.add(self.now_ns, (*[read() for read in self._readers], *traced, *leaves))
        self._row_due = self.now_ns + self._row_ns
