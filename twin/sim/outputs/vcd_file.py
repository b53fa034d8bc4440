"""A trace as a value change dump, written as the twin runs."""

import math
from collections.abc import Sequence
from typing import IO, Any

from vcd import VCDWriter

from twin import __version__
from twin.sim.signals import Signal, signals_of
from twin.sim.twin import Twin

_LED_ON_AMPERES = 1e-4
_RAMP_STEP = 0.01  # of a signal's magnitude
_MAX_RAMP_STEPS = 100


class VcdStream:
    """Logic as wires, analog signals as reals, and states as strings.

    With `digital` there are only wires, since PulseView stops at anything else. Each LED
    current then becomes a wire such as `ILED1_on`.
    """

    def __init__(self, twin: Twin, file: IO[str], digital: bool = False) -> None:
        self._twin = twin
        self._writer = VCDWriter(file, "1 ns", date="", version=f"led-twin {__version__}")
        self._last: tuple[int, Sequence[Any]] | None = None
        self._signals = signals_of(twin)
        self._wires, self._reals, self._strings, self._leds = [], [], [], []
        for signal in self._signals.values():
            if signal.kind == "logic":
                self._wires.append((signal, self._register(signal.name, "wire", digital)))
            elif digital and signal.name.rpartition(".")[2].startswith("ILED"):
                self._leds.append((signal, self._register(f"{signal.name}_on", "wire", True)))
            elif not digital and signal.kind == "state":
                self._strings.append((signal, self._register(signal.name, "string", False)))
            elif not digital:
                self._reals.append((signal, self._register(signal.name, "real", False)))
        twin.observe(row=self._row, skip=True)

    def close(self) -> None:
        self._twin.flush()
        self._writer.close(self._twin.now_ns)

    def _register(self, name: str, kind: str, flat: bool) -> Any:
        *scopes, leaf = name.split(".")
        if flat or leaf in ("frequency", "duty"):
            scopes, leaf = [], name.replace(".", "_")
        return self._writer.register_var(
            ["twin", *scopes], leaf, kind, 1 if kind == "wire" else None
        )

    def _row(self, time_ns: int, values: Sequence[Any]) -> None:
        change = self._writer.change
        if self._last and time_ns > self._last[0]:
            for time, _, variable, value in sorted(self._interpolate(*self._last, time_ns, values)):
                change(variable, time, value)
        for signal, variable in self._wires:
            level = values[signal.column]
            bit = self._no_level(signal, values) if level is None else int(level)
            change(variable, time_ns, bit)
        for signal, variable in self._leds:
            change(variable, time_ns, int(values[signal.column] > _LED_ON_AMPERES))
        for signal, variable in self._reals:
            value = values[signal.column]
            change(variable, time_ns, math.nan if value is None else float(f"{value:.7g}"))
        for signal, variable in self._strings:
            change(variable, time_ns, values[signal.column])
        self._last = (time_ns, values)

    def _no_level(self, signal: Signal, values: Sequence[Any]) -> str:
        """x under a clock that is held as frequency and duty, and z when open."""
        frequency = self._signals.get(f"{signal.name}.frequency")
        return "x" if frequency and values[frequency.column] else "z"

    def _interpolate(
        self, start_ns: int, old: Sequence[Any], end_ns: int, new: Sequence[Any]
    ) -> list[tuple[int, int, Any, float]]:
        """A viewer holds each value until the next, so a ramp is written as small steps."""
        points: list[tuple[int, int, Any, float]] = []
        span = end_ns - start_ns
        for signal, variable in self._reals:
            a, b = old[signal.column], new[signal.column]
            if a is not None and b is not None and a != b:
                change = abs(b - a) / max(abs(a), abs(b))
                steps = min(int(change / _RAMP_STEP), _MAX_RAMP_STEPS, span)
                for fraction in (step / steps for step in range(1, steps)):
                    value = float(f"{a + (b - a) * fraction:.7g}")
                    points.append((start_ns + round(span * fraction), len(points), variable, value))
        for signal, variable in self._leds:
            a, b = old[signal.column], new[signal.column]
            if (a > _LED_ON_AMPERES) != (b > _LED_ON_AMPERES):
                time = start_ns + round(span * (_LED_ON_AMPERES - a) / (b - a))
                points.append((time, len(points), variable, int(b > _LED_ON_AMPERES)))
        return points
