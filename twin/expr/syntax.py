"""Expression text to a Python syntax tree that holds nothing but names and operators.

Every word and quantity is swapped for a placeholder before `ast` sees the text. So any word can
be a name, and no string, keyword or comment of Python's gets through.
"""

from __future__ import annotations

import ast
import re
from functools import lru_cache
from typing import NamedTuple

from twin.errors import InputError
from twin.units import read_quantity

MAX_LENGTH = 2000
KEYWORDS = frozenset({"and", "or", "not", "if", "else"})

_UNIT = r"[^\W\d][\w]*|°[CF]|%"
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        (?P<unit>\s*(?!(?i:and|or|not|if|else)\b)(?:{_UNIT}))?
        (?P<per>/(?:[numµμ]?s|[m]?[WAV]|°C)(?!\w))?
      | (?P<word>[^\W\d]\w*)
      | (?P<sign>\*\*|[<>=!]=|[-+*/<>(),.\[\]])
      | (?P<stray>&&|\|\||\S)
    )""",
    re.VERBOSE,
)
_MENDS = {
    "&&": "write 'and'",
    "&": "write 'and'",
    "||": "write 'or'",
    "|": "write 'or'",
    "!": "write 'not'",
    "~": "write 'not'",
    "=": "write '==' to compare",
    "^": "write '**' for a power",
    "%": "write mod(a, b) for a remainder",
    "?": "write 'a if condition else b'",
    "'": "names and choices take no quotes",
    '"': "names and choices take no quotes",
    "≥": "write '>='",
    "≤": "write '<='",
    "\u00d7": "write '*'",
    "\u2212": "write '-'",
}


class Quantity(NamedTuple):
    """A literal, in base units."""

    number: float
    unit: str


class Syntax(NamedTuple):
    """A parsed expression. Each name in `tree` is a key of `words` or of `quantities`."""

    tree: ast.expr
    words: dict[str, str]
    quantities: dict[str, Quantity]


@lru_cache(maxsize=4096)
def parse(text: str) -> Syntax:
    """Parse an expression, or raise InputError without a location."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"this expression is over {MAX_LENGTH} characters long", hint="name its parts as values"
        )
    words: dict[str, str] = {}
    quantities: dict[str, Quantity] = {}
    tokens = []
    for index, found in enumerate(_TOKEN.finditer(text.strip())):
        token = f"_{index}"
        if found["stray"]:
            message = f"{found['stray']!r} has no meaning in an expression"
            raise InputError(message, hint=_MENDS.get(found["stray"]))
        if found["number"]:
            quantities[token] = Quantity(*read_quantity(found[0].strip()))
        elif found["sign"] or found["word"].lower() in KEYWORDS:
            token = found[0].strip().lower()
        else:
            words[token] = found["word"]
        tokens.append(token)
    if not tokens:
        raise InputError("an expression is missing here")
    if len(tokens) == 1 and (words or quantities):
        return Syntax(ast.Name(tokens[0]), words, quantities)
    try:
        return Syntax(ast.parse(" ".join(tokens), mode="eval").body, words, quantities)
    except (SyntaxError, RecursionError, MemoryError):
        unbalanced = tokens.count("(") != tokens.count(")")
        hint = "look for a missing or doubled operator"
        if unbalanced:
            hint = "its brackets do not pair up; inside { }, quote an expression that has a comma"
        raise InputError(f"cannot read the expression '{text}'", hint=hint) from None
