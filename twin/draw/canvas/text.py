"""Measure, wrap and clean text without a font engine, so that every machine draws alike."""

from __future__ import annotations

import re
import unicodedata

FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"

# The widths of ASCII 32 to 126 in those fonts, in fiftieths of an em, counted from "0".
_REGULAR = (
    r">>BLL\Q:AACM>A>>LLLLLLLLLL>>MMMLcQQTTQOWT>IQLZTW"
    r"QWTQOTQ_QQO>>>GLALLILL>LL;;I;ZLLLLAI>LITIIIA=AM"
)
_BOLD = (
    r">AHLL\T<AACM>A>>LLLLLLLLLLAAMMMOaTTTTQOWT>LTOZTW"
    r"QWTQOTQ_QQOA>AMLALOLOLAOO>>L>\OOOOCLAOLWLLIC>CM"
)
_SIGNS = {"\u00a0": 0.28, "·": 0.33, "°": 0.4, "→": 1.0, "⇒": 1.0, "…": 1.0} | dict.fromkeys(
    "µ≥≤≠×÷−±", 0.58
)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def one_line(text: str) -> str:
    """The text without line breaks and the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text).strip()


def width_of(text: str, size: float, bold: bool = False) -> float:
    """The width in points; an estimate on the wide side beyond ASCII."""
    return size * sum(_ems(letter, _BOLD if bold else _REGULAR) for letter in text)


def _ems(letter: str, widths: str) -> float:
    if " " <= letter <= "~":
        return (ord(widths[ord(letter) - 32]) - ord("0")) / 50
    if letter in _SIGNS:
        return _SIGNS[letter]
    if unicodedata.combining(letter):
        return 0.0
    return 1.1 if unicodedata.east_asian_width(letter) in "WF" else 0.76


def wrap(text: str, limit: float, size: float, bold: bool = False) -> list[str]:
    """Lines of about equal length, broken at plain spaces; a long word may pass `limit`."""
    words = [piece for word in one_line(text).split(" ") for piece in _cut(word, limit, size)]
    lines = _fill(words, limit, size, bold)
    while len(lines) > 1 and limit > size:
        limit *= 0.92
        tighter = _fill(words, limit, size, bold)
        if len(tighter) > len(lines):
            break
        lines = tighter
    return lines


def _cut(word: str, limit: float, size: float) -> list[str]:
    """Break what no line could hold, such as a sentence in a script without spaces."""
    if width_of(word, size) <= max(limit, 20 * size):
        return [word]
    half = len(word) // 2
    return _cut(word[:half], limit, size) + _cut(word[half:], limit, size)


def _fill(words: list[str], limit: float, size: float, bold: bool) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= limit:
            lines[-1] += f" {word}"
        elif word:
            lines.append(word)
    return lines
