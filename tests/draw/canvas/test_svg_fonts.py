"""An SVG file looks the same whatever fonts its reader has."""

import os
import shutil
import subprocess
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

from twin.draw.canvas.blocks import Block
from twin.draw.canvas.shapes import TextLabel
from twin.draw.canvas.svg import to_svg

LABEL = TextLabel(5, 20, "illicit fill: VLED ≥ 5.5 V for 2 µs → 10 kΩ", 12)
PICTURE = Block(400, 30, (LABEL,))


def painted_with_only(font, folder):
    program = shutil.which("rsvg-convert") or pytest.skip("needs the program rsvg-convert")
    folder.mkdir()
    shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", font), folder)
    config = folder / "fonts.conf"
    config.write_text(f"<fontconfig><dir>{folder}</dir><cachedir>{folder}</cachedir></fontconfig>")
    png = subprocess.check_output(
        [program, "--width", "400"],
        input=to_svg(PICTURE, "", outlined=True).encode(),
        env={**os.environ, "FONTCONFIG_FILE": str(config)},
    )
    return np.asarray(Image.open(BytesIO(png)).convert("L"), dtype=int)


def test_rsvg_paints_it_alike_and_within_its_room(tmp_path):
    fonts = "DejaVuSansMono.ttf", "DejaVuSerif-Bold.ttf"
    one, other = (painted_with_only(font, tmp_path / font) for font in fonts)
    assert np.abs(one - other).max() <= 2
    right_edge = np.nonzero((one < 128).any(axis=0))[0].max()
    assert 0.95 * LABEL.width < right_edge - LABEL.x <= LABEL.width


@pytest.mark.parametrize("outlined", [False, True])
def test_a_browser_finds_the_text_and_fits_it_in_any_font(tab, outlined):
    svg = to_svg(PICTURE, "", outlined=outlined)
    tab.set_content(f"<style>text {{ font-family: monospace }}</style>{svg}")
    assert tab.evaluate("window.find('5.5 V for 2 µs')")
    width = tab.locator("text").evaluate("(text) => text.getBBox().width")
    assert width == pytest.approx(LABEL.width, abs=1)


@pytest.mark.parametrize("text", ["温度", "שלום"])
def test_a_script_that_we_cannot_outline_stays_visible_text(text):
    svg = to_svg(Block(50, 30, (TextLabel(5, 20, text, 12),)), "", outlined=True)
    (element,) = ElementTree.fromstring(svg).findall("{*}text")
    assert element.text == text
    assert element.get("fill-opacity") is None
