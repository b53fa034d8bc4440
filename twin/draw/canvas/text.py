"""Measure, wrap and clean text without a font engine, so that every machine draws alike."""

import re
import unicodedata
from functools import lru_cache

FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"

# The widths of ASCII 32 to 126 in those fonts: each is ord(character) - ord("0"), in 1/50 em.
_REGULAR = (
    r">>BLL\Q:AACM>A>>LLLLLLLLLL>>MMMLcQQTTQOWT>IQLZTW"
    r"QWTQOTQ_QQO>>>GLALLILL>LL;;I;ZLLLLAI>LITIIIA=AM"
)
_BOLD = (
    r">AHLL\T<AACM>A>>LLLLLLLLLLAAMMMOaTTTTQOWT>LTOZTW"
    r"QWTQOTQ_QQOA>AMLALOLOLAOO>>L>\OOOOCLAOLWLLIC>CM"
)
_SYMBOL_WIDTHS = {"\u00a0": 0.28, "·": 0.33, "°": 0.4, "→": 1.0, "⇒": 1.0, "…": 1.0}
_SYMBOL_WIDTHS |= dict.fromkeys("µ≥≤≠×÷−±", 0.58)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def one_line(text: str) -> str:
    """The text without line breaks and the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text).strip()


def plain(text: str) -> str:
    """The text on one line, with ordinary spaces for the non-breaking ones that guide `wrap`."""
    return one_line(text).replace("\u00a0", " ")


def width_of(text: str, size: float, bold: bool = False) -> float:
    """The width in points. Beyond ASCII it is an overestimate."""
    return size * _ems(text, bold)


@lru_cache(maxsize=1 << 15)
def _ems(text: str, bold: bool) -> float:
    return sum(_em_width(char, _BOLD if bold else _REGULAR) for char in text)


def _em_width(char: str, widths: str) -> float:
    if " " <= char <= "~":
        return (ord(widths[ord(char) - 32]) - ord("0")) / 50
    if char in _SYMBOL_WIDTHS:
        return _SYMBOL_WIDTHS[char]
    if unicodedata.combining(char):
        return 0.0
    return 1.1 if unicodedata.east_asian_width(char) in "WF" else 0.76


def wrap(text: str, limit: float, size: float, bold: bool = False) -> list[str]:
    """Lines of about equal length, broken at plain spaces; a long word may pass `limit`."""
    words = [part for word in one_line(text).split(" ") for part in _split_word(word, limit, size)]
    lines = _fill(words, limit, size, bold)
    while len(lines) > 1 and limit > size:
        limit *= 0.92
        tighter = _fill(words, limit, size, bold)
        if len(tighter) > len(lines):
            break
        lines = tighter
    return lines


def _split_word(word: str, limit: float, size: float) -> list[str]:
    """Split a word too long for any line, such as a sentence in a script without spaces."""
    if width_of(word, size) <= max(limit, 20 * size):
        return [word]
    half = len(word) // 2
    return _split_word(word[:half], limit, size) + _split_word(word[half:], limit, size)


def _fill(words: list[str], limit: float, size: float, bold: bool) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= limit:
            lines[-1] += f" {word}"
        elif word:
            lines.append(word)
    return lines
