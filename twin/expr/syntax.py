"""Expression text to a Python syntax tree that holds nothing but names and operators.

Every word and quantity is swapped for a placeholder before `ast` sees the text. So any word can
be a name, and no string, keyword or comment of Python's gets through.
"""

import ast
import re
from functools import lru_cache
from typing import NamedTuple

from twin.errors import InputError
from twin.units import read_quantity

MAX_LENGTH = 2000
KEYWORDS = frozenset({"and", "or", "not", "if", "else"})

_UNIT = r"[^\W\d][\w]*|°[CF]|%"
_DIVISOR = r"[numµμ]?s|m?[WAV]|°C"
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        (?P<unit>\s*(?!(?i:and|or|not|if|else|in)\b)(?:{_UNIT}))?
        (?P<per>/(?:{_DIVISOR})(?!\w))?
      | (?P<word>[^\W\d]\w*)
      | (?P<sign>\*\*|<<|>>|[<>=!]=|[-+*/<>(),.\[\]]|&(?!&)|\|(?!\|))
      | (?P<stray>&&|\|\||\S)
    )""",
    re.VERBOSE,
)
_HINTS = {
    "&&": "write 'and'",
    "||": "write 'or'",
    "!": "write 'not'",
    "~": "write 'not'",
    "=": "write '==' to compare",
    "^": "write '**' for a power, or xor(a, b)",
    "%": "write mod(a, b) for a remainder",
    "?": "write 'a if condition else b'",
    "'": "names and choices take no quotes",
    '"': "names and choices take no quotes",
    "≥": "write '>='",
    "≤": "write '<='",
    "\u00d7": "write '*'",
    "\u2212": "write '-'",
}


class Literal(NamedTuple):
    """A quantity in base units, and as it was written."""

    number: float
    unit: str
    text: str


class Syntax(NamedTuple):
    """A parsed expression. Each name in `tree` is a key of `words` or of `quantities`."""

    tree: ast.expr
    words: dict[str, str]
    quantities: dict[str, Literal]


def is_reserved(word: str) -> bool:
    """Whether a word can be read as a keyword, or as the divisor in a unit such as `V/ms`."""
    return word.lower() in KEYWORDS or bool(re.fullmatch(_DIVISOR, word))


@lru_cache(maxsize=4096)
def parse(text: str, names: frozenset[str] = frozenset()) -> Syntax:
    """Parse an expression, or raise InputError. Reserved words in `names` are read as names."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"this expression is over {MAX_LENGTH} characters long", hint="name its parts as values"
        )
    words: dict[str, str] = {}
    quantities: dict[str, Literal] = {}
    tokens: list[str] = []
    spaced = re.sub(rf"/(?=({'|'.join(names)})\b)", "/ ", text) if names else text
    for index, found in enumerate(_TOKEN.finditer(spaced.strip())):
        token, written = f"_{index}", found[0].strip()
        keyword = written.lower() in KEYWORDS and written not in names
        # Only after an operand is `in` an operator, so a pin can be called IN.
        keyword |= written.lower() == "in" and bool(tokens) and tokens[-1][0] in "_)]"
        if found["stray"]:
            message = f"{found['stray']!r} has no meaning in an expression"
            raise InputError(message, hint=_HINTS.get(found["stray"]))
        if found["number"]:
            quantities[token] = Literal(*read_quantity(written), written)
        elif found["sign"] or keyword:
            token = written.lower()
        else:
            words[token] = written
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
