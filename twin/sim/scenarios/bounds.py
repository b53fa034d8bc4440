"""The syntax of an expectation, such as `max(VOUT): 25 V .. 28 V`."""

import math
import re
from dataclasses import dataclass

from twin.errors import InputError, quoted
from twin.names import require
from twin.units import parse_level, parse_quantity

MEASURES = ("mean", "min", "max", "rises", "falls")
COUNTS = ("rises", "falls")

_CALL = re.compile(r"\s*(\w+)\s*\((.*)\)\s*", re.S)
_FORMS = "write a value, a value ± a tolerance, or a range such as 1 V .. 2 V or .. 1 mA"
_ROUNDING = 1e-9  # relative slack, so that floating-point error fails no check


@dataclass(frozen=True)
class Bounds:
    """A closed range."""

    low: float
    high: float

    def __contains__(self, value: float) -> bool:
        return not self.below(value) and not self.above(value)

    def below(self, value: float) -> bool:
        return value < self.low - _ROUNDING * max(1.0, abs(self.low))

    def above(self, value: float) -> bool:
        return value > self.high + _ROUNDING * max(1.0, abs(self.high))


def split_key(key: str) -> tuple[str, str]:
    """The measure ("" for none) and the signal in a key such as `max(VOUT)`."""
    call = _CALL.fullmatch(key)
    if not call:
        return "", key.strip()
    return require(call[1], MEASURES, "measure"), call[2].strip()


def parse_bounds(expected: object, unit: str, logic: bool = False) -> Bounds:
    """The range that `expected` allows a signal measured in `unit`."""
    if logic and (level := parse_level(expected)) is not None:
        return Bounds(level, level)
    if isinstance(expected, str):
        text = expected.replace("+/-", "±").replace("+-", "±").replace("…", "..").strip()
        if text.startswith(("<", ">", "≤", "≥")):
            raise InputError(f"cannot read {quoted(expected)}", hint=_FORMS)
        if ".." in text:
            return _range(text, unit)
        if "±" in text:
            return _tolerance(text, unit)
    value = parse_quantity(expected, unit)
    return Bounds(value, value)


def _range(text: str, unit: str) -> Bounds:
    ends = [end.strip() for end in text.split("..")]
    if len(ends) != 2 or not any(ends) or "..." in text:
        raise InputError(f"cannot read the range {quoted(text)}", hint=_FORMS)
    _refuse_mixed_scales(text, ends[0], ends[1], unit)
    low = parse_quantity(ends[0], unit) if ends[0] else -math.inf
    high = parse_quantity(ends[1], unit) if ends[1] else math.inf
    if low > high:
        raise InputError(f"the range {quoted(text)} is empty", hint="write the low end first")
    return Bounds(low, high)


def _tolerance(text: str, unit: str) -> Bounds:
    centre, _, tolerance = (part.strip() for part in text.partition("±"))
    if not centre or not tolerance:
        raise InputError(f"cannot read {quoted(text)}", hint=_FORMS)
    value = parse_quantity(centre, unit)
    if tolerance.endswith("%"):
        slack = abs(value) * parse_quantity(tolerance, "")
    else:
        _refuse_mixed_scales(text, centre, tolerance, unit)
        slack = parse_quantity(tolerance, unit)
    if slack < 0:
        raise InputError(f"the tolerance in {quoted(text)} is negative")
    return Bounds(value - slack, value + slack)


def _refuse_mixed_scales(text: str, first: str, second: str, unit: str) -> None:
    """In `100 mA ± 5` the 5 would be amperes, and the check could never fail."""
    for bare, other in ((first, second), (second, first)):
        if _is_bare(bare) and float(bare) and other and not _is_bare(other):
            number = re.match(r"[-+]?[0-9.]+", other)
            if number and _is_bare(number[0]) and float(number[0]) != parse_quantity(other, unit):
                raise InputError(f"{quoted(text)} is ambiguous", hint="give both numbers a unit")


def _is_bare(text: str) -> bool:
    return re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)", text) is not None
