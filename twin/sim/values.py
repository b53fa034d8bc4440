"""Numbers that users give, checked against what the model can take."""

from twin.documents import locate
from twin.errors import InputError, quoted
from twin.units import format_quantity, parse_quantity, parse_time


def bounded(value: object, what: str, unit: str, least: float, most: float) -> float:
    """A quantity from `least` to `most`."""
    try:
        number = parse_quantity(value, unit)
    except InputError as error:
        raise InputError(f"{what}: {error.message}", locate(value), error.hint) from None
    if not least <= number <= most:
        low, high, given = (format_quantity(each, unit) for each in (least, most, number))
        raise InputError(f"{what} must be from {low} to {high}, not {given}", locate(value))
    return number


def whole_number(value: object, what: str, least: int, most: int) -> int:
    """An integer from `least` to `most`."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    if not (text.isascii() and text.isdigit() and len(text) < 19 and least <= int(text) <= most):
        message = f"{what} must be a whole number from {least} to {most}, not {quoted(value)}"
        raise InputError(message, locate(value))
    return int(text)


def duration(value: object, what: str, least_ns: int = 0) -> int:
    """A length of time, in nanoseconds."""
    try:
        ns = parse_time(value)
    except InputError as error:
        raise InputError(f"{what}: {error.message}", locate(value), error.hint) from None
    if ns < least_ns:
        raise InputError(f"{what} must be at least {least_ns} ns, not {value}", locate(value))
    return ns
