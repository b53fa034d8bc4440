"""Expression text to a syntax tree."""

from __future__ import annotations

import ast
import re
from functools import lru_cache

from twin.errors import InputError
from twin.units import read_quantity

QUANTITY = "__quantity__"
_LONGEST = 2000
_LITERAL = re.compile(
    r"(?<![\w.])\d+\.?\d*(?:[eE][-+]?\d+)?\s*(?:%|°C|[pnuµμmkM]?(?:Hz|ohm|[VAsWFHΩΩ])(?!\w))"
)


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
