"""Expression text to a syntax tree, and the dimensions of quantities."""

from __future__ import annotations

import ast
import re
from functools import lru_cache

from twin.errors import InputError
from twin.units import read_quantity

# Powers of volt, ampere, second and degree.
Dimension = tuple[int, ...]
PLAIN: Dimension = (0, 0, 0, 0)
DIMENSIONS: dict[str, Dimension] = {
    "": PLAIN,
    "V": (1, 0, 0, 0),
    "A": (0, 1, 0, 0),
    "s": (0, 0, 1, 0),
    "°C": (0, 0, 0, 1),
    "Ω": (1, -1, 0, 0),
    "W": (1, 1, 0, 0),
    "Hz": (0, 0, -1, 0),
    "F": (-1, 1, 1, 0),
    "H": (1, -1, 1, 0),
    "V/s": (1, 0, -1, 0),
}
SECONDS = DIMENSIONS["s"]
QUANTITY = "__quantity__"
_LONGEST = 2000
_LITERAL = re.compile(
    r"(?<![\w.])\d+\.?\d*(?:[eE][-+]?\d+)?\s*(?:%|°C|[pnuµμmkM]?(?:Hz|ohm|[VAsWFHΩΩ])(?!\w))"
)


def unit_of(dimension: Dimension) -> str:
    """The unit that a dimension is written in."""
    for unit, known in DIMENSIONS.items():
        if known == dimension:
            return unit
    powers = zip(("V", "A", "s", "°C"), dimension, strict=True)
    return "·".join(unit if power == 1 else f"{unit}^{power}" for unit, power in powers if power)


@lru_cache(maxsize=4096)
def parse(text: str) -> ast.expr:
    """Parse an expression. A quantity becomes a call of QUANTITY with its value and unit."""
    if len(text) > _LONGEST:
        raise InputError("this expression is too long", hint="split it into named terms")
    source = _LITERAL.sub(lambda found: f"{QUANTITY}{read_quantity(found[0])!r}", text)
    try:
        return ast.parse(" ".join(source.split()), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"cannot read the expression '{text.strip()}'",
            hint="write it as in Python, with units on numbers: held(VIN < 4 V, 50 us)",
        ) from None
