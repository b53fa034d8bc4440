"""What each operator and function computes. Each gives a number for any input."""

import math
import operator
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

HUGE = 1e30
TINY = 1 / HUGE
"""Stands in for a divisor of 0, so that x / 0 is huge and 0 / 0 is 0."""

_MAX_SECONDS = 1e9
_WHOLE_BITS = 53  # of a float

Rows = tuple[tuple[float, float], ...]


def nanoseconds(seconds: float) -> int:
    """A duration in whole nanoseconds, never negative."""
    return round(min(seconds, _MAX_SECONDS) * 1e9) if seconds > 0 else 0


def clamp(value: float, low: float, high: float) -> float:
    """`value`, kept between the two."""
    return low if value < low else high if value > high else value


def sqrt(value: float) -> float:
    """The square root, or 0 of a negative number."""
    return math.sqrt(value) if value > 0 else 0.0


def floor(value: float) -> float:
    """The whole part, tolerating the rounding that leaves 0.3 / 0.1 just under 3."""
    return float(math.floor(value + 1e-9)) if abs(value) < HUGE else value


def mod(value: float, divisor: float) -> float:
    """The remainder, or 0 if the divisor is 0."""
    return value % divisor if divisor else 0.0


def power(base: float, exponent: float) -> float:
    """The power; huge where it overflows or divides by 0, and 0 where it is not real."""
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return HUGE
    except ValueError:
        return 0.0 if base else HUGE


def _whole(value: float) -> int:
    limit = 1 << _WHOLE_BITS
    return int(floor(value)) if abs(value) < limit else limit - 1 if value > 0 else -limit


def _places(value: float) -> int:
    return min(max(_whole(value), 0), _WHOLE_BITS)


def shift_left(value: float, places: float) -> float:
    """`<<`. Like all bitwise operations, it takes the whole part of each operand."""
    return float(_whole(value) << _places(places))


def shift_right(value: float, places: float) -> float:
    """`>>`, which keeps the sign."""
    return float(_whole(value) >> _places(places))


def bit_and(a: float, b: float) -> float:
    """`&`, in two's complement."""
    return float(_whole(a) & _whole(b))


def bit_or(a: float, b: float) -> float:
    """`|`, in two's complement."""
    return float(_whole(a) | _whole(b))


def xor(a: float, b: float) -> float:
    """The bits that differ."""
    return float(_whole(a) ^ _whole(b))


def bit(value: float, place: float) -> bool:
    """Whether a bit is set. The least significant is bit 0."""
    return bool(_whole(value) >> _places(place) & 1)


def bits(value: float, one_end: float, other_end: float) -> float:
    """The field between two bits, both included, as a number."""
    low, high = sorted((_places(one_end), _places(other_end)))
    return float(_whole(value) >> low & (2 << (high - low)) - 1)


def step_lookup(rows: Rows, key: float) -> float:
    """The value of the last row at or under `key`, or else of the first."""
    return rows[max(bisect_right(rows, (key + abs(key) * 1e-12, math.inf)) - 1, 0)][1]


def line_lookup(rows: Rows, key: float) -> float:
    """The value interpolated linearly between the rows, and constant beyond them."""
    after = bisect_right(rows, (key, math.inf))
    if after in (0, len(rows)):
        return rows[max(after - 1, 0)][1]
    (x0, y0), (x1, y1) = rows[after - 1], rows[after]
    return y0 + (y1 - y0) * (key - x0) / (x1 - x0)


def counted(value: float, least: int, most: int, wraps: bool) -> int:
    """What a counter holds after it is given `value`."""
    whole = int(floor(value)) if abs(value) < HUGE else most if value > 0 else least
    return least + (whole - least) % (most - least + 1) if wraps else min(max(whole, least), most)


OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "**": power, "neg": operator.neg,
    "/": lambda dividend, divisor: dividend / (divisor or TINY),
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "!=": operator.ne, "not": operator.not_,
    "min": min, "max": max, "abs": abs, "clamp": clamp, "sqrt": sqrt, "floor": floor, "mod": mod,
    "<<": shift_left, ">>": shift_right, "&": bit_and, "|": bit_or,
    "xor": xor, "bit": bit, "bits": bits,
}  # fmt: skip
"""The function behind each `Node.op` that needs only the values of its arguments."""


def namespace() -> dict[str, Any]:
    """All that generated code can reach."""
    own = (nanoseconds, clamp, sqrt, floor, mod, power, step_lookup, line_lookup, counted)
    bitwise = (shift_left, shift_right, bit_and, bit_or, xor, bit, bits)
    names: dict[str, Any] = {function.__name__: function for function in (*own, *bitwise)}
    names |= {function.__name__: function for function in (min, max, abs, len)}
    return names | {"__builtins__": {}, "inf": math.inf}
