"""Quantities that follow a known waveform, whatever the rest of the circuit does."""

import math
from typing import NamedTuple

_TIME_CONSTANTS_TO_SETTLE = 12
_LEFT_WHEN_SETTLED = math.exp(-_TIME_CONSTANTS_TO_SETTLE)


class Waveform(NamedTuple):
    """Holds `start`, moves to `end` linearly or exponentially, and holds that."""

    start_ns: int
    start: float
    end_ns: int
    end: float
    exponential: bool = False

    def at(self, ns: int) -> float:
        start_ns, start, end_ns, end, exponential = self
        if ns >= end_ns:
            return end
        if ns <= start_ns:
            return start
        done = (ns - start_ns) / (end_ns - start_ns)
        if exponential:
            # Stretched by a few parts in a million, so that it arrives without a jump.
            done = -math.expm1(-_TIME_CONSTANTS_TO_SETTLE * done) / (1 - _LEFT_WHEN_SETTLED)
        return start + (end - start) * done

    def next_breakpoint(self, ns: int) -> int | None:
        """When it next starts or stops moving."""
        if ns >= self.end_ns:
            return None
        return self.start_ns if ns < self.start_ns else self.end_ns


def constant(value: float) -> Waveform:
    return Waveform(0, value, 0, value)


def ramp(now_ns: int, start: float, end: float, seconds: float) -> Waveform:
    if start == end:
        return constant(end)
    return Waveform(now_ns, start, now_ns + round(seconds * 1e9), end)


def exponential(now_ns: int, start: float, end: float, time_constant: float) -> Waveform:
    return ramp(now_ns, start, end, time_constant * _TIME_CONSTANTS_TO_SETTLE)._replace(
        exponential=True
    )
