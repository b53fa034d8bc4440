"""What an input can be set to: a level, a clock, a train of pulses, a word or a ramp.

`read_stimulus` and `write_stimulus` convert from and to the texts, numbers and dictionaries that
scenarios, devices and the line protocol use.
"""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from twin.documents import locate
from twin.errors import InputError, quoted
from twin.names import require
from twin.sim.ports import Port
from twin.sim.values import bounded, duration, whole_number
from twin.units import parse_level

HIGH_VOLTS = 3.3
_MAX_VOLTS = 1000.0
_MIN_CELSIUS, _MAX_CELSIUS = -273.15, 1000.0
_MIN_HERTZ, _MAX_HERTZ = 1e-6, 5e8
_MAX_PULSES = 10**9
_MAX_PERIODS_IN_CYCLE = 1000
_MAX_BITS = 48
_SHAPES = {
    "clock": ("frequency", "duty"),
    "clock by its period": ("period", "duty"),
    "train of pulses": ("pulses", "low", "high"),
    "word": ("send", "bits", "short", "long"),
    "ramp": ("to", "over"),
}


@dataclass(frozen=True, slots=True)
class Level:
    """Volts or °C; None for `open` or `auto`. If `high` is None, the pin's thresholds decide."""

    value: float | None
    high: bool | None = None


@dataclass(frozen=True, slots=True)
class Clock:
    """A square wave that starts high. `frequency` is in hertz, and `duty` from 0 to 1."""

    frequency: float
    duty: float

    def edge(self, index: int) -> int:
        """Nanoseconds from the start to an edge. Even ones rise."""
        period, (cycle_ns, periods) = 1e9 / self.frequency, _whole_cycle(self.frequency)
        if cycle_ns:
            start = (index // 2 * 2 * cycle_ns + periods) // (2 * periods)
        else:
            start = round(index // 2 * period)
        return start + (round(self.duty * period) if index % 2 else 0)

    @property
    def cycle_ns(self) -> int:
        """The time after which the edges repeat to the nanosecond, or 0 if that is very long."""
        return _whole_cycle(self.frequency)[0]

    def edges(self) -> Iterator[tuple[int, bool]]:
        """Each edge without end, as nanoseconds from the start and the level after it."""
        return ((self.edge(index), index % 2 == 0) for index in itertools.count())


@dataclass(frozen=True, slots=True)
class Pulses:
    """`count` low pulses, after which the pin stays high."""

    count: int
    low_ns: int
    high_ns: int

    def edge(self, index: int) -> int:
        """Nanoseconds from the start to an edge. Even ones fall."""
        return index // 2 * self.cycle_ns + index % 2 * self.low_ns

    @property
    def cycle_ns(self) -> int:
        """The time from one pulse to the next."""
        return self.low_ns + self.high_ns

    def edges(self) -> Iterator[tuple[int, bool]]:
        """Each edge, as nanoseconds from the start and the level after it."""
        return ((self.edge(index), index % 2 == 1) for index in range(2 * self.count))


@dataclass(frozen=True, slots=True)
class Word:
    """Bits by pulse width, the most significant first. A short low pulse ends the last one.

    A 1 is low for `short_ns` and then high for `long_ns`, and a 0 is the other way round.
    """

    value: int
    bits: int
    short_ns: int
    long_ns: int

    @property
    def count(self) -> int:
        """The number of low pulses."""
        return self.bits + 1

    def edge(self, index: int) -> int:
        """Nanoseconds from the start to an edge. Even ones fall."""
        sent = index // 2
        is_short = sent == self.bits or self.value >> (self.bits - 1 - sent) & 1
        low_ns = self.short_ns if is_short else self.long_ns
        return sent * (self.short_ns + self.long_ns) + index % 2 * low_ns

    def edges(self) -> Iterator[tuple[int, bool]]:
        """Each edge, as nanoseconds from the start and the level after it."""
        return ((self.edge(index), index % 2 == 1) for index in range(2 * self.count))


@dataclass(frozen=True, slots=True)
class Ramp:
    """A straight line from the present value to `to`, in volts or °C."""

    to: float
    over_ns: int


Stimulus = Level | Clock | Pulses | Word | Ramp
LOW, HIGH, OPEN = Level(0.0, False), Level(HIGH_VOLTS, True), Level(None)


@lru_cache(maxsize=256)
def _whole_cycle(frequency: float) -> tuple[int, int]:
    """The fewest whole nanoseconds that hold whole periods, and how many; zeros if too many."""
    period = 1e9 / frequency
    fraction = Fraction(period).limit_denominator(_MAX_PERIODS_IN_CYCLE)
    return fraction.as_integer_ratio() if abs(fraction - period) < 1e-14 * period else (0, 0)


def read_stimulus(port: Port, value: object, is_pin: bool) -> Stimulus:
    """Check a value that `set` was given. Supplies and temperatures are not pins: no edges."""
    if isinstance(value, Stimulus):
        if isinstance(value, Level) and value.value is not None:
            return Level(_quantity(port, value.value, is_pin), value.high)
        value = write_stimulus(value, port.forceable)
    if isinstance(value, Mapping):
        return _waveform(port, value, is_pin)
    word = value.strip().lower() if isinstance(value, str) else None
    if word == "open" and not port.may_float:
        raise InputError(f"{port.name} cannot be left open", locate(value), "give it a value")
    if word == "open" or (word == "auto" and port.forceable):
        return OPEN
    level = parse_level(value) if is_pin else None
    if level is None:
        return Level(_quantity(port, value, is_pin))
    # On an analog pin a bare 1 is one volt; it is also high, so that edges make a clock.
    if level and port.kind == "analog" and value is not True and word in (None, "1"):
        return Level(1.0, True)
    return HIGH if level else LOW


def write_stimulus(stimulus: Stimulus, forceable: bool = False) -> object:
    """A stimulus as plain data in base units. A `forceable` output is released by `auto`."""
    match stimulus:
        case Clock(frequency, duty):
            return {"frequency": frequency, "duty": duty}
        case Pulses(count, low_ns, high_ns):
            return {"pulses": count, "low": low_ns / 1e9, "high": high_ns / 1e9}
        case Word(value, bits, short_ns, long_ns):
            return {"send": value, "bits": bits, "short": short_ns / 1e9, "long": long_ns / 1e9}
        case Ramp(to, over_ns):
            return {"to": to, "over": over_ns / 1e9}
        case Level(None):
            return "auto" if forceable else "open"
        case Level(1.0, None):
            # On a pin a bare 1 means high, and one volt is not.
            return math.nextafter(1.0, 2.0)
    return stimulus.value if stimulus.high is None or stimulus.value == 1 else stimulus.high


def _quantity(port: Port, value: object, is_pin: bool) -> float:
    if port.unit == "°C":
        return bounded(value, port.name, "°C", _MIN_CELSIUS, _MAX_CELSIUS)
    return bounded(value, port.name, port.unit or "V", -_MAX_VOLTS if is_pin else 0.0, _MAX_VOLTS)


def _waveform(port: Port, written: Mapping[str, Any], is_pin: bool) -> Stimulus:
    if is_pin and tuple(written) == _SHAPES["clock"]:
        return _clock(written)
    known = [key for keys in _SHAPES.values() for key in keys]
    given = {require(key, known, f"key for {port.name}"): item for key, item in written.items()}
    where = locate(dict(written))
    shape = next((name for name, keys in _SHAPES.items() if set(keys) == set(given)), None)
    if shape is None:
        hint = "; ".join(f"a {name} has {', '.join(keys)}" for name, keys in _SHAPES.items())
        raise InputError(f"{port.name}: {quoted(', '.join(given))} is no stimulus", where, hint)
    if shape == "ramp":
        to, over = _quantity(port, given["to"], is_pin), duration(given["over"], "over")
        return Ramp(to, over) if over else Level(to)
    if not is_pin:
        raise InputError(f"{port.name} takes a value or a ramp, not a {shape}", where)
    if "duty" in given:
        return _clock(given)
    if shape == "word":
        bits = whole_number(given["bits"], "bits", 1, _MAX_BITS)
        short, long = (duration(given[key], key, 1) for key in ("short", "long"))
        return Word(whole_number(given["send"], "send", 0, (1 << bits) - 1), bits, short, long)
    count = whole_number(given["pulses"], "pulses", 0, _MAX_PULSES)
    low, high = (duration(given[key], key, 1) for key in ("low", "high"))
    return Pulses(count, low, high) if count else HIGH


def _clock(given: Mapping[str, Any]) -> Stimulus:
    if "period" in given:
        seconds = bounded(given["period"], "period", "s", 1 / _MAX_HERTZ, 1 / _MIN_HERTZ)
        frequency = 1e12 / round(seconds * 1e12)  # in whole picoseconds, so that its edges repeat
    else:
        frequency = bounded(given["frequency"], "frequency", "Hz", _MIN_HERTZ, _MAX_HERTZ)
    try:
        duty = bounded(given["duty"], "duty", "", 0, 1)
    except InputError as error:
        raise InputError(error.message, error.location, "write 50 % or 0.5") from None
    if duty in (0, 1):
        return HIGH if duty else LOW
    clock = Clock(frequency, duty)
    if not 0 < clock.edge(1) < int(1e9 / frequency):
        message = "the clock is high or low for less than 1 ns, the twin's resolution"
        raise InputError(message, locate(given["duty"]))
    return clock
