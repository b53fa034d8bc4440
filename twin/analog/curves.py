"""Quantities that follow a known curve in time, whatever the rest of the circuit does."""

import math
from typing import NamedTuple

_TIME_CONSTANTS_TO_SETTLE = 12
_LEFT_WHEN_SETTLED = math.exp(-_TIME_CONSTANTS_TO_SETTLE)


class Curve(NamedTuple):
    """Holds `start`, moves to `end` in a line or as a lag, and holds that."""

    start_ns: int
    start: float
    end_ns: int
    end: float
    lags: bool = False

    def at(self, ns: int) -> float:
        start_ns, start, end_ns, end, lags = self
        if ns >= end_ns:
            return end
        if ns <= start_ns:
            return start
        done = (ns - start_ns) / (end_ns - start_ns)
        if lags:
            # Stretched by a few parts in a million, so that it arrives without a jump.
            done = -math.expm1(-_TIME_CONSTANTS_TO_SETTLE * done) / (1 - _LEFT_WHEN_SETTLED)
        return start + (end - start) * done

    def corner_after(self, ns: int) -> int | None:
        """When it next starts or stops moving."""
        if ns >= self.end_ns:
            return None
        return self.start_ns if ns < self.start_ns else self.end_ns


def constant(value: float) -> Curve:
    return Curve(0, value, 0, value)


def line(now_ns: int, start: float, end: float, seconds: float) -> Curve:
    if start == end:
        return constant(end)
    return Curve(now_ns, start, now_ns + round(seconds * 1e9), end)


def lag(now_ns: int, start: float, end: float, time_constant: float) -> Curve:
    return line(now_ns, start, end, time_constant * _TIME_CONSTANTS_TO_SETTLE)._replace(lags=True)
