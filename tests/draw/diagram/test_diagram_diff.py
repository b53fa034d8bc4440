"""`--diff` reports every edit, and nothing else."""

import pytest

from twin.chart import load_chart, parse_chart
from twin.draw.diagram.config import configure
from twin.draw.diagram.diff import compare
from twin.draw.diagram.model import Highlight

LEAVE = "          - {to: end, if: not supplied, source: Supply}\n"
LATCH = "          - {to: tripped, if: heat == latch and any(high), source: Heat}\n"


def comparison(text, old, new):
    assert old in text
    sides = (configure(parse_chart(each)) for each in (text, text.replace(old, new)))
    return compare(*sides, "title")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("max: 3 ms", "max: 4 ms", ["Δ parameter t_wait"]),
        ("typ: 2 ms, max", "typ: 2.00001 ms, max", ["Δ parameter t_wait"]),
        ("typ: 2 ms, max", "typ: 0.002 s, max", []),
        ("after: t_wait", "after: t_same", ["Δ transition power.graph → resting"]),
        ("if: not EN", "if: EN", ["Δ transition power.graph → resting"]),
        ("kind: latched", "kind: auto_restart", ["Δ state power.tripped"]),
        ("BOOST: true", "BOOST: false", ["Δ state power.note"]),
        ("channels: 2", "channels: 3", ["Δ chart channels"]),
        ("low: 0.4 V", "low: 0.5 V", ["Δ pin EN"]),
        ("source: Logic", "source: Table 2", ["Δ pin EN"]),
        (LEAVE + LATCH, LATCH + LEAVE, ["Δ priority in power.note"]),
        (LEAVE, "", ["− transition power.note → end"]),
        (
            "after: 7 ms",
            "after: 8 ms",
            [f"{sign} transition of another reading power.cooling → graph" for sign in "−+"],
        ),
    ],
)
def test_one_edit(small_text, old, new, expected):
    found = comparison(small_text, old, new).differences
    assert [f"{each.highlight.sign} {each.section} {each.name}" for each in found] == expected


def test_the_picture_keeps_what_was_removed_and_leaves_out_what_is_alike(small_text):
    (region,) = comparison(small_text, LEAVE, "").diagram.regions
    marked = [
        (each.source, each.target, each.highlight) for each in region.arrows if each.highlight.sign
    ]
    assert marked == [("note", "end", Highlight.REMOVED)]


def test_the_variants():
    found = compare(*(configure(load_chart(name)) for name in ("A80604", "A80604-1")), "")
    regions = {region.name: region for region in found.diagram.regions}
    assert regions["fault_line"].highlight is Highlight.ADDED
    assert regions["string"].by_name["short"].highlight is Highlight.CHANGED
    assert regions["string"].by_name["on_trial"].highlight is Highlight.REMOVED
    assert "Δ parameter I_EA_SRC: 500 µA ⇒ 700 µA" in map(str, found.diagram.notes[0].rows)


def test_one_reading_against_the_other(twin, small):
    text = twin("diagram", small, "--diff", "heat=retry").stdout
    assert "from heat = latch to heat = retry" in text
    assert "\n- power.note → tripped: any VLED > 100 µA × R\n" in text
    assert "\n+ power.cooling → graph: after 7 ms\n" in text
    assert "<b>" not in text


def test_a_chart_against_itself(twin, small):
    assert twin("diagram", small, "--diff", small).stdout.endswith("No differences.\n")
    assert "None." in twin("diagram", small, "--diff", small, "--format", "svg").stdout
