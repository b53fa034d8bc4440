"""Interval arithmetic for generated code. An operand is two arguments: its low and high end.

NaN, which is a sample not taken, passes through.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from twin.expr.arithmetic import HUGE, OPERATIONS, clamp, floor, mod, power, sqrt
from twin.expr.tree import BITWISE

Bounds = tuple[float, float]
UNBOUNDED = (-HUGE, HUGE)  # finite, so that an unknown times zero is zero and not NaN


def _product(a: float, b: float, c: float, d: float) -> Bounds:
    if 0 <= a <= b and 0 <= c <= d:
        return a * c, b * d
    corners = (a * c, a * d, b * c, b * d)
    return min(corners), max(corners)


def _quotient(a: float, b: float, c: float, d: float) -> Bounds:
    if 0 <= a <= b and 0 < c <= d:
        return a / d, b / c
    if c <= 0 <= d or 0 in (c, d):  # between() may have its ends reversed
        return _product(a, b, *UNBOUNDED)
    corners = (a / d, a / c, b / d, b / c)
    return min(corners), max(corners)


def _power(a: float, b: float, c: float, d: float) -> Bounds:
    if a < 0 and (c < d or a <= -HUGE or d < 0 <= b):
        return UNBOUNDED
    corners = [power(x, y) for x in ((a, 0.0, b) if a < 0 < b else (a, b)) for y in (c, d)]
    return min(corners), max(corners)


def _remainder(a: float, b: float, c: float, d: float, step: float = 0.0) -> Bounds:
    """Where the dividend wraps, the result reaches to `step` under the modulus."""
    if c == d and (a == b or (b - a < abs(c) and mod(a, c) <= mod(b, c))):
        return mod(a, c), mod(b, c)
    return min(c, 0.0), max(d, 0.0) - step


def _clamp(a: float, b: float, c: float, d: float, e: float, f: float) -> Bounds:
    if d <= e or (a, c, e) == (b, d, f):
        return clamp(a, c, e), clamp(b, d, f)
    return min(c, e), max(d, f)


def _bitwise(operation: Callable[..., float], *ends: float) -> Bounds:
    """Exact where each operand has one whole part, and otherwise unknown."""
    lows, highs = ends[::2], ends[1::2]
    if any(end != end for end in ends):
        return math.nan, math.nan
    if list(map(floor, lows)) != list(map(floor, highs)):
        return UNBOUNDED
    return (float(operation(*lows)),) * 2


FUNCTIONS: dict[str, Any] = {
    **{OPERATIONS[op].__name__: partial(_bitwise, OPERATIONS[op]) for op in BITWISE},
    "product": _product,
    "quotient": _quotient,
    "power": _power,
    "remainder": _remainder,
    "wrapped_count": lambda a, b, c, _: _remainder(a, b, c, c, 1.0),
    "clamp": _clamp,
    "sqrt": lambda a, b: (sqrt(a), sqrt(b)) if a == a else (a, b),
    "floor": lambda a, b: (floor(a), floor(b)),
}
