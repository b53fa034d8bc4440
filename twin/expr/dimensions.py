"""Units as exponents of volt, ampere, second and degree Celsius."""

from twin.errors import InputError
from twin.expr.tree import Dimension

PLAIN: Dimension = (0, 0, 0, 0)
SECONDS: Dimension = (0, 0, 1, 0)

_UNITS: dict[str, Dimension] = {
    "": PLAIN,
    "V": (1, 0, 0, 0),
    "A": (0, 1, 0, 0),
    "s": SECONDS,
    "°C": (0, 0, 0, 1),
    "Ω": (1, -1, 0, 0),
    "F": (-1, 1, 1, 0),
    "H": (1, -1, 1, 0),
    "Hz": (0, 0, -1, 0),
    "W": (1, 1, 0, 0),
    "S": (-1, 1, 0, 0),
    "J": (1, 1, 1, 0),
    "V/s": (1, 0, -1, 0),
    "A/s": (0, 1, -1, 0),
    "°C/W": (-1, -1, 0, 1),
}
_SPELLINGS = {"ohm": "Ω", "ohms": "Ω", "\u2126": "Ω", "degc": "°C", "ºc": "°C", "%": "", "1": ""}
_NAMES = {dimension: unit for unit, dimension in _UNITS.items()}


def tidy_unit(unit: str) -> str:
    """The usual spelling of a unit or a ratio of units, such as `ohm` or `degC/W`."""
    names = [name.strip() for name in unit.split("/")]
    names = [_SPELLINGS.get(name, _SPELLINGS.get(name.lower(), name)) for name in names]
    if len(names) > 2 or any(name not in _UNITS for name in names):
        simple = ", ".join(name for name in _UNITS if name and "/" not in name)
        hint = f'use {simple} without a prefix, a ratio of two, or "" for a plain number'
        raise InputError(f"unknown unit '{unit}'", hint=hint)
    return "/".join(names)


def dimension_of(unit: str) -> Dimension:
    """The exponents of a unit."""
    if unit in _UNITS:
        return _UNITS[unit]
    above, _, below = tidy_unit(unit).partition("/")
    return multiply(_UNITS[above], raised(_UNITS[below], -1))


def multiply(a: Dimension, b: Dimension) -> Dimension:
    """The dimension of a product."""
    return (a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3])


def raised(a: Dimension, exponent: float) -> Dimension:
    """The dimension of a power."""
    return (a[0] * exponent, a[1] * exponent, a[2] * exponent, a[3] * exponent)


def unit_of(dimension: Dimension) -> str:
    """The unit's usual name, or else its factors."""
    if dimension in _NAMES:
        return _NAMES[dimension]
    factors = zip(("V", "A", "s", "°C"), dimension, strict=True)
    return "·".join(name if n == 1 else f"{name}^{n:g}" for name, n in factors if n)


def describe(dimension: Dimension | None) -> str:
    """The type of a value, for an error message."""
    if dimension is None:
        return "a condition"
    return "a plain number" if dimension == PLAIN else f"in {unit_of(dimension)}"
