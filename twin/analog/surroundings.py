"""The curves that drive the circuit: supplies, temperatures, gates, dim levels and the ramp."""

import math
from typing import Any

from twin.analog.curves import Curve, constant, lag, line
from twin.analog.hardware import Components, Drive, Hardware
from twin.analog.network import Moment, bias
from twin.analog.stage import Feed

_GATE_THRESHOLD = 1.5
_ZERO = constant(0.0)


class Surroundings:
    def __init__(self, hardware: Hardware) -> None:
        self._hardware = hardware
        chips = hardware.chips
        self.inputs = {"VIN": _ZERO, "VBAT": _ZERO, "TA": constant(25.0)}
        self.forced: list[Curve | None] = [None] * len(chips)
        self._gates = [_ZERO] * len(chips)
        self._levels = [_ZERO] * len(chips)
        self._closed = _ZERO if chips[0].components.disconnect_resistance > 0 else constant(1.0)
        self._ramp_origin = (0, 0.0)

    def follow(self, now: int, vout: float, old: tuple[Drive, ...], new: tuple[Drive, ...]) -> None:
        """Start the curves that a change of commands sets off."""
        for index, (before, drive) in enumerate(zip(old, new, strict=True)):
            if drive.INPUT_SWITCH != before.INPUT_SWITCH:
                self._move_gate(now, index, drive.INPUT_SWITCH)
            dimming = (drive.dim_level, drive.dim_slew, drive.dim_time_constant)
            if dimming != (before.dim_level, before.dim_slew, before.dim_time_constant):
                self._levels[index] = _dimming(now, self._levels[index].at(now), drive)
        if new[0].ramp_rate != old[0].ramp_rate:
            self._ramp_origin = (now, vout)

    def start(self, drives: tuple[Drive, ...]) -> None:
        """Take the first commands as having stood for ever."""
        self._levels = [constant(max(drive.dim_level, 0.0)) for drive in drives]

    def at(self, ns: int, drive: Drive) -> Moment:
        vin, vbat = self.inputs["VIN"].at(ns), self.inputs["VBAT"].at(ns)
        supply = vin if self._hardware.rail == "VIN" else vbat
        ramp = math.inf
        if drive.ramp_rate > 0:
            ramp = self._ramp_origin[1] + drive.ramp_rate * (ns - self._ramp_origin[0]) * 1e-9
        return Moment(
            vin,
            vbat,
            self.inputs["TA"].at(ns),
            Feed(max(supply, 0.0), self._closed.at(ns), bias(drive, vin)),
            [gate.at(ns) for gate in self._gates],
            self.levels(ns),
            ramp,
        )

    def levels(self, ns: int) -> list[float]:
        return [level.at(ns) for level in self._levels]

    def dims_after(self, ns: int) -> bool:
        return any(level.end_ns > ns for level in self._levels)

    def corner_after(self, ns: int) -> int | None:
        """When a curve next starts or stops moving; None if all are still."""
        curves = (*self.inputs.values(), *self._gates, *self._levels, self._closed, *self.forced)
        corners = [curve.corner_after(ns) for curve in curves if curve and curve.end_ns > ns]
        return min(filter(None, corners)) if corners else None

    def snapshot(self) -> dict[str, Any]:
        return {
            "inputs": {name: list(curve) for name, curve in self.inputs.items()},
            "forced": [curve and list(curve) for curve in self.forced],
            "gates": [list(curve) for curve in self._gates],
            "levels": [list(curve) for curve in self._levels],
            "closed": list(self._closed),
            "ramp_origin": list(self._ramp_origin),
        }

    def restore(self, data: dict[str, Any]) -> None:
        self.inputs = {name: Curve(*data["inputs"][name]) for name in self.inputs}
        self.forced = [curve and Curve(*curve) for curve in data["forced"]]
        self._gates = [Curve(*curve) for curve in data["gates"]]
        self._levels = [Curve(*curve) for curve in data["levels"]]
        self._closed = Curve(*data["closed"])
        self._ramp_origin = (data["ramp_origin"][0], data["ramp_origin"][1])

    def _move_gate(self, now: int, index: int, on: bool) -> None:
        parts = self._hardware.chips[index].components
        gate = line(now, 0.0, parts.gate_voltage, _gate_time(parts)) if on else _ZERO
        self._gates[index] = gate
        if index or parts.disconnect_resistance <= 0:
            return
        self._closed = constant(float(on))
        if gate.end_ns > now:
            # The drain follows the gate from its threshold on, which limits the inrush.
            delay = (gate.end_ns - now) * min(_GATE_THRESHOLD / parts.gate_voltage, 0.5)
            self._closed = Curve(now + round(delay), 0.0, gate.end_ns, 1.0)


def _gate_time(parts: Components) -> float:
    charge = parts.gate_capacitance * parts.gate_voltage
    return charge / max(parts.gate_current, 1e-12)


def _dimming(now: int, level: float, drive: Drive) -> Curve:
    goal = max(drive.dim_level, 0.0)
    if drive.dim_slew > 0:
        return line(now, level, goal, abs(goal - level) / drive.dim_slew)
    return lag(now, level, goal, drive.dim_time_constant)
