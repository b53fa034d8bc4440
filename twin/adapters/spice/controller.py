"""A chart alone, stepped at the points that SPICE accepts."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from twin.adapters.spice.wiring import Wiring
from twin.chart import Runner
from twin.errors import InputError
from twin.names import match, require
from twin.sim.pins import Pin
from twin.sim.stimuli import Level
from twin.sim.trace import Trace
from twin.sim.twin import Twin
from twin.units import NEVER

# A source that steps in no time makes false current peaks.
EDGE_SECONDS = 10e-9

Reader = Callable[[], float]


class Source:
    """One of the chart's outputs as a voltage, which goes to a new value along an edge."""

    __slots__ = ("after", "before", "settles")

    def __init__(self, value: float) -> None:
        self.before = self.after = value
        self.settles = -math.inf

    def at(self, time: float) -> float:
        """This changes nothing, as SPICE also asks about steps that it then rejects."""
        if time >= self.settles:
            return self.after
        return self.after + (self.before - self.after) * min(
            (self.settles - time) / EDGE_SECONDS, 1
        )

    def go_to(self, time: float, value: float) -> None:
        if value != self.after:
            self.before, self.after, self.settles = self.at(time), value, time + EDGE_SECONDS


class Controller:
    """Takes the chart and its settings from a twin that has not run. `row_ns` thins the trace."""

    def __init__(self, twin: Twin, signals: Mapping[str, Any], row_ns: int) -> None:
        if len(twin.runners) > 1:
            raise InputError(f"{twin.board.name} has several chips; SPICE co-simulation takes one")
        (settled,) = twin.runners.values()
        self._runner = runner = Runner(
            settled.chart,
            corner=settled.corner,
            params=settled.params,
            parts=settled.parts,
            readings=settled.readings,
        )
        self._wiring, self._row_ns = Wiring(twin, runner, signals), row_ns
        self.constants = {name: float(value) for name, value in runner.circuit.items()}
        self.notices, self._nominal = list(twin.notices), twin.board.nominal
        self.sources = {name: Source(value) for name, value in self._outputs().items()}
        self._traced = [name for name in self.sources if name in twin.ports]
        self._levels = {name for name in self._traced if twin.ports[name].kind == "logic"}
        self._senses = [math.nan] * len(runner.memory.senses)
        self._sensed: list[tuple[int, Reader]] = []
        self._pins: dict[str, Pin] = {}
        self._driven: list[tuple[Pin, Reader]] = []
        self._readers: list[Callable[[], Any]] = []
        self._row_due = self.now_ns = 0
        self._announced: int | None = None
        self.trace = Trace(())

    def source(self, element: str) -> Source:
        """What drives the netlist's `V<output>`."""
        return self.sources[require(element[1:], self.sources, "chart output")]

    def connect(self, vectors: Mapping[str, Reader]) -> None:
        """Find each signal among the circuit's vectors, each named `v(node)` or `i(source)`."""
        runner, shown = self._runner, dict[str, Callable[[], Any]]()
        for name, source in self._wiring.resolve(vectors).items():
            slot = self._wiring.signals[name].slot
            read = vectors[source] if isinstance(source, str) else None
            if slot is None and name in runner.chart.pins:
                pin = Pin(name, runner.pin_settings[name], runner.pins, runner.pin_slots)
                pin.tie(source if isinstance(source, Level) else Level(vectors[str(source)]()))
                self._pins[name], shown[name] = pin, _shown(pin)
                self._driven += [(pin, read)] if read else []
                if not read and not pin.high and match(name, self._nominal):
                    self.notices.append(f"the netlist has no node {name.lower()}, so it stays low")
            elif read:
                self._sensed += [] if slot is None else [(slot, read)]
                shown[name] = read
            elif slot is not None and isinstance(source, float):
                self._senses[slot] = source
                if name == "TJ":
                    self.notices.append(
                        f"the netlist has no node tj, so the die is at {source:g} °C"
                    )
        states = [f"state.{region}" for region in runner.region_names]
        self._readers = list(shown.values())
        self.trace = Trace([*shown, *self._traced, *states])

    def accept(self, time: float) -> list[float]:
        """Step the chart at an accepted point, and give new times at which SPICE must stop."""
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
        leaves, outputs, stops = runner.leaves, runner.outputs, []
        while runner.step(now, senses):
            pass
        moved = runner.outputs is not outputs or bool(runner.changes)
        if moved or now >= self._row_due:
            self._add_row(leaves)
        if moved:
            for name, value in self._outputs().items():
                self.sources[name].go_to(time, value)
            stops.append(time + EDGE_SECONDS)
            self.trace.changes += runner.changes
            runner.changes.clear()
            self._add_row(runner.leaves)
        due = min(due, runner.next_deadline() or NEVER)
        if due != NEVER and due != self._announced:
            self._announced = due
            stops.append(due / 1e9)
        return stops

    def finish(self) -> None:
        """End the trace at the last accepted point."""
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


def _shown(pin: Pin) -> Callable[[], Any]:
    return lambda: pin.shown(0)
