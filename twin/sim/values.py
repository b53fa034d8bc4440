"""Numbers that users give, checked against what the model can take."""

from contextlib import suppress

from twin.documents import locate
from twin.errors import InputError, quoted
from twin.units import format_quantity, format_time, parse_quantity, parse_time


def bounded(value: object, what: str, unit: str, low: float, high: float) -> float:
    """A quantity from `low` to `high`."""
    try:
        number = parse_quantity(value, unit)
    except InputError as error:
        raise InputError(f"{what}: {error.message}", locate(value), error.hint) from None
    if not low <= number <= high:
        start, end, given = (format_quantity(each, unit) for each in (low, high, number))
        raise InputError(f"{what} must be from {start} to {end}, not {given}", locate(value))
    return number


def whole_number(value: object, what: str, low: int, high: int) -> int:
    """An integer from `low` to `high`."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    if text[:2].lower() in ("0x", "0b"):
        with suppress(ValueError):
            text = str(int(text, 0))
    if not (text.isascii() and text.isdigit() and len(text) < 19 and low <= int(text) <= high):
        message = f"{what} must be a whole number from {low} to {high}, not {quoted(value)}"
        raise InputError(message, locate(value))
    return int(text)


def duration(value: object, what: str, least_ns: int = 0) -> int:
    """A length of time, in nanoseconds."""
    try:
        ns = parse_time(value)
    except InputError as error:
        raise InputError(f"{what}: {error.message}", locate(value), error.hint) from None
    if ns < least_ns:
        message = f"{what} must be at least {format_time(least_ns)}, not {value}"
        raise InputError(message, locate(value))
    return ns
