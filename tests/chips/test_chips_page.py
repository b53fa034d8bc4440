import re
from pathlib import Path

import pytest

from twin.chart import load_chart
from twin.library import builtin

PAGE = (Path(__file__).parents[2] / "docs" / "chips.md").read_text("utf-8")


@pytest.mark.parametrize("chip", builtin("chip"))
def test_the_page_names_every_pin_and_part(chip):
    chart = load_chart(chip)
    (section,) = [s for s in PAGE.split("\n## ") if chart.name in s.partition("\n")[0].split()]

    def listed(row):
        return re.search(rf"^\| {row} \|(.*)", section, re.M)[1]

    def names(text):
        return set(re.findall(r"`(\w+)`", text))

    needed, _, optional = listed("parts").partition("(")
    assert names(listed("pins")) == set(chart.pins)
    assert names(needed) == {name for name, part in chart.parts.items() if part.default is None}
    assert names(needed + optional) == set(chart.parts)
