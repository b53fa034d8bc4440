"""Quantities as engineers write them. Inside, they are floats in base SI units and °C."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from twin.errors import InputError, quoted

OPEN_OHMS = 1e12
NEVER = 2**63 - 1
"""The time, in nanoseconds, of what will not happen. It fits int64."""
MAX_TIME_NS = NEVER - 1

_PREFIXES = {"p": -12, "n": -9, "u": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6, "G": 9}
_PREFIXES |= {"meg": 6, "Meg": 6, "MEG": 6, "T": 12, "U": -6, "N": -9, "P": -12, "": 0}
_PRINTED_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
_SPELLINGS = {
    "V": ("v", "volt", "volts"),
    "A": ("a", "amp", "amps"),
    "Ω": ("ω", "r", "ohm", "ohms"),
    "F": ("f",),
    "H": ("h",),
    "Hz": ("hz",),
    "s": ("s", "sec", "secs", "second", "seconds"),
    "W": ("w",),
    "°C": ("°c", "oc", "c", "degc"),  # NFKC makes an "o" of the look-alike º
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}
_LONG_TIMES = {"min": 60, "h": 3600, "hr": 3600, "hour": 3600, "hours": 3600}
_LEVELS = dict.fromkeys(("1", "high", "on", "true"), True)
_LEVELS |= dict.fromkeys(("0", "low", "off", "false"), False)

_NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\s*(.*)", re.S)
# The RKM code: 4k7, 0R047, 3V3.
_RKM_CODE = re.compile(r"([0-9]+|(?=R))([pPnNuUμmkKMrRvV])([0-9]+)\s*([^0-9]*)")
_HEX_OR_BINARY = re.compile(r"0x[0-9a-f]+(_[0-9a-f]+)*|0b[01]+(_[01]+)*", re.I)
_MAX_TEXT_LENGTH = 100


def read_quantity(text: str) -> tuple[float, str]:
    """The value and the unit that `text` states. The unit is "" if it has none, or is %."""
    value, unit = _read(str(text))
    return _finite(value, text), "" if unit == "%" else unit


def parse_quantity(value: object, unit: str) -> float:
    """A number or a text such as `4.7 uF`, which must be in `unit` if it names one."""
    if type(value) is float and math.isfinite(value):
        return value
    return _finite(_parse(value, unit), value)


def parse_time(value: object) -> int:
    """A time in nanoseconds, from seconds or a text such as `25 ms`."""
    seconds = _parse(value, "s")
    _finite(seconds, value)
    nanoseconds = round(seconds.scaleb(9))
    if abs(nanoseconds) > MAX_TIME_NS:
        raise InputError(f"{quoted(value)} is too long a time", hint="the limit is 292 years")
    return nanoseconds


def parse_level(value: object) -> bool | None:
    """The logic level that `value` names, or None if it names none."""
    if isinstance(value, str):
        return _LEVELS.get(value.strip().lower())
    return True if value == 1 else False if value == 0 else None


def format_quantity(value: float, unit: str, digits: int = 4) -> str:
    """The value with an engineering prefix, in a form that `parse_quantity` reads."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    if unit == "Ω" and value >= OPEN_OHMS:
        return "open"
    exponent = 0
    if unit and unit != "%" and "°" not in unit and rounded and math.isfinite(rounded):
        exponent = 3 * (Decimal(repr(rounded)).adjusted() // 3)
    if exponent not in _PRINTED_PREFIXES or (unit == "s" and exponent > 0):
        exponent = 0
    number = f"{rounded / 10.0**exponent:.{max(digits, 6)}g}"
    return f"{number} {_PRINTED_PREFIXES[exponent]}{unit}".rstrip()


def format_range(ends: Iterable[float], unit: str, digits: int = 4) -> str:
    """A range as `1 V to 2 V`, or as one value if both ends read the same."""
    return " to ".join(dict.fromkeys(format_quantity(end, unit, digits) for end in ends))


def format_time(ns: int) -> str:
    """A time to the nanosecond, in the largest unit that it fills."""
    for digits, unit in ((9, "s"), (6, "ms"), (3, "µs")):
        if abs(ns) >= 10**digits:
            return f"{Decimal(int(ns)).scaleb(-digits).normalize():f} {unit}"
    return f"{ns} ns" if ns else "0 s"


def _parse(value: object, unit: str) -> Decimal:
    if not isinstance(value, str):
        try:
            return Decimal(repr(float(value)))  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"expected {_expected(unit)}, not {_kind(value)}") from None
    if unit == "Ω" and value.strip().lower() == "open":
        return Decimal(OPEN_OHMS)
    number, found = _read(str(value))
    if found not in ("", unit or "%"):
        raise InputError(f"expected {_expected(unit)}, but {quoted(value)} is in {found}")
    return number


def _expected(unit: str) -> str:
    return f"a value in {unit}" if unit else "a plain number"


def _kind(value: object) -> str:
    kinds = {dict: "a mapping", list: "a list", type(None): "an empty value", int: "one so large"}
    return kinds.get(type(value), f"a {type(value).__name__}")


def _finite(number: Decimal, written: object) -> float:
    if not math.isfinite(value := float(number)):
        raise InputError(f"{quoted(written)} is not a finite number")
    return value


@lru_cache(maxsize=4096)
def _read(written: str) -> tuple[Decimal, str]:
    text = written.strip().replace("−", "-").replace("–", "-")
    # NFKC merges the look-alikes of Ω and µ, but would also turn 10³ into 103.
    if len(text) > _MAX_TEXT_LENGTH or any(c.isdigit() and not c.isdecimal() for c in text):
        raise _unreadable(written)
    text = unicodedata.normalize("NFKC", text)
    if _HEX_OR_BINARY.fullmatch(text):
        return Decimal(int(text, 0)), ""
    if code := _RKM_CODE.fullmatch(text):
        text = "{0}.{2} {1}{3}".format(*code.groups())
    parts = _NUMBER.fullmatch(text)
    if not parts:
        raise _unreadable(written)
    number, suffix = Decimal(parts[1]), "".join(parts[2].split())
    if suffix == "%":
        return number.scaleb(-2), "%"
    if suffix in _LONG_TIMES:
        return number * _LONG_TIMES[suffix], "s"
    above, slash, below = suffix.partition("/")
    exponent, unit = _read_unit(above, written)
    if slash:
        divisor_exponent, divisor = _read_unit(below, written)
        if not divisor:
            raise _unreadable(written)
        exponent, unit = exponent - divisor_exponent, f"{unit or 1}/{divisor}"
    return number.scaleb(exponent), unit


def _read_unit(suffix: str, written: str) -> tuple[int, str]:
    for prefix, exponent in _PREFIXES.items():
        rest = suffix.removeprefix(prefix).lower()
        if suffix.startswith(prefix) and (not rest or rest in _UNITS):
            unit = _UNITS.get(rest, "")
            if unit == "°C" and prefix:
                break
            if (prefix == "M" and unit not in ("", "Ω", "Hz")) or prefix + rest == "mhz":
                raise InputError(
                    f"{quoted(written)} is ambiguous", hint="m is milli and M is mega: mA, ms, MHz"
                )
            return exponent, unit
    raise _unreadable(written)


def _unreadable(written: str) -> InputError:
    hint = "write a number, then a prefix and a unit if you like: 12, 9.53k, 4.7 uF, 25 ms"
    if re.search(r"[^\0-\x7f°µμΩ\u2126±]", written):
        hint = "if the file is in another code page, save it as UTF-8, or write ohm and u"
    if re.search(r"[0-9],[0-9]", written):
        hint = "write a decimal point, and no thousands separator: 1.5, 1500"
        return InputError(f"the comma in {quoted(written)} is ambiguous", hint=hint)
    return InputError(f"cannot read {quoted(written)} as a quantity", hint=hint)
