"""The waveforms that drive the circuit: supplies, temperatures, gates, dimming and soft start."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from twin.analog.hardware import Components, Drive, Hardware
from twin.analog.heat import ROOM
from twin.analog.network import SourceValues, vdd
from twin.analog.stage import StageFeed
from twin.analog.waveforms import Waveform, constant, exponential, ramp
from twin.units import NEVER

_GATE_THRESHOLD = 1.5
_ZERO = constant(0.0)
ROOM_AIR = constant(ROOM)


class Sources:
    def __init__(self, hardware: Hardware) -> None:
        self._hardware = hardware
        chips = hardware.chips
        self.inputs = {"VIN": _ZERO, "VBAT": _ZERO, "TA": ROOM_AIR}
        self.forced: list[Waveform | None] = [None] * len(chips)
        self._gates = [_ZERO] * len(chips)
        self._levels = [_ZERO] * len(chips)
        self._closed = _ZERO if chips[0].components.disconnect_resistance > 0 else constant(1.0)
        self._ramp_origin = (0, 0.0)
        self._steady: dict[float, SourceValues] = {}
        self.steady_from = 0
        """When the last electrical waveform stops moving."""

    def set_input(self, name: str, waveform: Waveform) -> None:
        self.inputs[name] = waveform
        self._find_end()

    def follow(self, now: int, vout: float, old: tuple[Drive, ...], new: tuple[Drive, ...]) -> None:
        """Start the waveforms that a change of commands sets off."""
        for index, (before, drive) in enumerate(zip(old, new, strict=True)):
            if drive.INPUT_SWITCH != before.INPUT_SWITCH:
                self._move_gate(now, index, drive.INPUT_SWITCH)
                self._find_end()
            dimming = (drive.dim_level, drive.dim_slew, drive.dim_time_constant)
            if dimming != (before.dim_level, before.dim_slew, before.dim_time_constant):
                self._levels[index] = _dimming(now, self._levels[index].at(now), drive)
                self._find_end()
        if new[0].ramp_rate != old[0].ramp_rate:
            self._ramp_origin = (now, vout)

    def start(self, drives: tuple[Drive, ...]) -> None:
        """Take the first commands as the steady state."""
        self._levels = [constant(max(drive.dim_level, 0.0)) for drive in drives]
        for index, drive in enumerate(drives):
            if drive.INPUT_SWITCH:
                self._move_gate(0, index, True)
        self._find_end()

    def at(self, ns: int, drive: Drive) -> SourceValues:
        """While nothing moves this is one object, so what follows from it can be kept."""
        if ns < self.steady_from or drive.ramp_rate > 0:
            return self._values_at(ns, drive)
        if drive.VDD not in self._steady:
            self._steady[drive.VDD] = self._values_at(ns, drive)
        return self._steady[drive.VDD]

    def course(self, ns: int, drive: Drive) -> Hashable:
        """Everything that `at` gives from a time on, with times counted from there."""
        if ns >= self.steady_from and not drive.ramp_rate:
            return self._ends
        moving = tuple(
            (index, start_ns - ns, start, end_ns - ns, is_exponential)
            for index, (start_ns, start, end_ns, _, is_exponential) in enumerate(self._electrical())
            if end_ns > ns
        )
        origin_ns, origin_volts = self._ramp_origin if drive.ramp_rate else (ns, 0.0)
        return self._ends, moving, origin_ns - ns, origin_volts

    def _values_at(self, ns: int, drive: Drive) -> SourceValues:
        vin, vbat = self.inputs["VIN"].at(ns), self.inputs["VBAT"].at(ns)
        supply = vin if self._hardware.rail == "VIN" else vbat
        ramp_ceiling = math.inf
        if drive.ramp_rate > 0:
            ramp_ceiling = (
                self._ramp_origin[1] + drive.ramp_rate * (ns - self._ramp_origin[0]) * 1e-9
            )
        return SourceValues(
            vin,
            vbat,
            StageFeed(max(supply, 0.0), self._closed.at(ns), vdd(drive, vin)),
            [gate.at(ns) for gate in self._gates],
            self.levels(ns),
            ramp_ceiling,
            supply,
        )

    def levels(self, ns: int) -> list[float]:
        return [level.at(ns) for level in self._levels]

    def is_dimming_after(self, ns: int) -> bool:
        return ns < self.steady_from and any(level.end_ns > ns for level in self._levels)

    def next_breakpoint(self, ns: int) -> int | None:
        """When an electrical waveform next starts or stops moving; None if all are steady."""
        if ns >= self.steady_from:
            return None
        return min(each.next_breakpoint(ns) or NEVER for each in self._electrical())

    def restart_or_rest_since(self, ns: int, drive: Drive) -> bool:
        """Whether each waveform has started anew since a time, or has been at rest."""
        waveforms = (*self._electrical(), *filter(None, self.forced))
        if any(each.start_ns <= ns < each.end_ns for each in waveforms):
            return False
        return self._ramp_origin[0] > ns or not drive.ramp_rate

    def shapes(self) -> list[float]:
        """Where the waveforms that commands set off start and end, and the ramp's origin."""
        ends = (value for each in self._commanded() for value in (each.start, each.end))
        return [self._ramp_origin[1], *ends]

    def times(self) -> list[int]:
        """When those do."""
        ends = (ns for each in self._commanded() for ns in (each.start_ns, each.end_ns))
        return [self._ramp_origin[0], *ends]

    def set_times(self, times: Sequence[int]) -> None:
        new = iter(times)
        self._ramp_origin = next(new), self._ramp_origin[1]
        moved = [each._replace(start_ns=next(new), end_ns=next(new)) for each in self._commanded()]
        chips = len(self._gates)
        self._gates, self._levels, self._closed = moved[:chips], moved[chips:-1], moved[-1]
        self._find_end()

    def snapshot(self) -> dict[str, Any]:
        """Each waveform by name. A chip's own are keyed by its number, from 1."""
        waveforms: dict[str, Waveform | None] = {**self.inputs, "input_switch": self._closed}
        for name, each_chip in self._per_chip().items():
            waveforms |= {f"{name}[{chip}]": each for chip, each in enumerate(each_chip, 1)}
        saved = {name: each._asdict() for name, each in waveforms.items() if each}
        time_ns, volts = self._ramp_origin
        return saved | {"soft_start_origin": {"time_ns": time_ns, "VOUT": volts}}

    def restore(self, data: Mapping[str, Any]) -> None:
        self.inputs = {name: Waveform(**data[name]) for name in self.inputs}
        self._closed = Waveform(**data["input_switch"])
        for name, each_chip in self._per_chip().items():
            for index in range(len(each_chip)):
                key = f"{name}[{index + 1}]"
                is_unforced = each_chip is self.forced and key not in data
                each_chip[index] = None if is_unforced else Waveform(**data[key])
        origin = data["soft_start_origin"]
        self._ramp_origin = (origin["time_ns"], origin["VOUT"])
        self._find_end()

    def _electrical(self) -> tuple[Waveform, ...]:
        return (self.inputs["VIN"], self.inputs["VBAT"], *self._commanded())

    def _commanded(self) -> tuple[Waveform, ...]:
        return (*self._gates, *self._levels, self._closed)

    def _find_end(self) -> None:
        self.steady_from = max(each.end_ns for each in self._electrical())
        self._ends = tuple(each.end for each in self._electrical())
        self._steady.clear()

    def _per_chip(self) -> dict[str, list[Any]]:
        return {"forced_TJ": self.forced, "VGATE": self._gates, "dim_level": self._levels}

    def _move_gate(self, now: int, index: int, on: bool) -> None:
        parts = self._hardware.chips[index].components
        gate = ramp(now, 0.0, parts.gate_voltage, _gate_time(parts)) if on else _ZERO
        self._gates[index] = gate
        if index or parts.disconnect_resistance <= 0:
            return
        self._closed = constant(float(on))
        if gate.end_ns > now:
            # The drain follows the gate from its threshold on, which limits the inrush.
            delay = (gate.end_ns - now) * min(_GATE_THRESHOLD / parts.gate_voltage, 0.5)
            self._closed = Waveform(now + round(delay), 0.0, gate.end_ns, 1.0)


def _gate_time(parts: Components) -> float:
    charge = parts.gate_capacitance * parts.gate_voltage
    return charge / max(parts.gate_current, 1e-12)


def _dimming(now: int, level: float, drive: Drive) -> Waveform:
    final = max(drive.dim_level, 0.0)
    if drive.dim_slew > 0:
        return ramp(now, level, final, abs(final - level) / drive.dim_slew)
    return exponential(now, level, final, drive.dim_time_constant)
