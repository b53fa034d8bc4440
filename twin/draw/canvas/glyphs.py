"""The outlines of letters, from the DejaVu Sans that comes with Matplotlib."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

UNITS_PER_EM = 200


class Glyph(NamedTuple):
    """A letter's SVG path, with y upwards, and its advance. Both are in `UNITS_PER_EM`."""

    name: str
    path: str
    advance: float


def glyphs_of(text: str, bold: bool) -> list[Glyph] | None:
    """One for each character, or None if the text needs another font or a shaping engine."""
    glyphs = [glyph for char in text if (glyph := _glyph(char, bold))]
    return glyphs if len(glyphs) == len(text) else None


@cache
def _glyph(char: str, bold: bool) -> Glyph | None:
    from fontTools.pens.svgPathPen import SVGPathPen

    names, outlines, scale = _font(bold)
    if ord(char) not in names or unicodedata.bidirectional(char) in ("R", "AL", "NSM"):
        return None
    pen = SVGPathPen(outlines, lambda value: str(round(value * scale)))
    outline = outlines[names[ord(char)]]
    outline.draw(pen)
    return Glyph(f"{'b' if bold else 'r'}{ord(char):x}", pen.getCommands(), outline.width * scale)


@cache
def _font(bold: bool) -> tuple[dict[int, str], Any, float]:
    from fontTools.ttLib import TTFont

    # Found without importing Matplotlib, which is slow.
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    folder = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    font = TTFont(BytesIO((folder / f"DejaVuSans{'-Bold' * bold}.ttf").read_bytes()))
    return font.getBestCmap(), font.getGlyphSet(), UNITS_PER_EM / font["head"].unitsPerEm
