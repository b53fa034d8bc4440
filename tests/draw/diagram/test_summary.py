"""The summary says what the search found, in words that its own sheet explains."""

import re

import pytest

from twin.chart import load_chart
from twin.chart.load import parse_chart
from twin.draw.canvas.text import plain
from twin.draw.diagram.config import configure
from twin.draw.diagram.model import Highlight
from twin.draw.diagram.summary import summary, summary_diff
from twin.draw.diagram.terms import terms_of
from twin.errors import InputError
from twin.library import builtin
from twin.prove.mode_graph import mode_graph

CHIPS = sorted(builtin("chip"))


def config_of(chip, **overrides):
    return configure(load_chart(chip), overrides)


def labels(diagram, highlight=Highlight.NONE):
    ids = {state.name: state.key.removeprefix("mode.") for state in diagram.regions[0].states}
    arrows = (each for each in diagram.regions[0].arrows if each.highlight is highlight)
    return {(ids[each.source], ids[each.target], plain(each.text)) for each in arrows}


def numbers(text):
    spans = re.findall(r"(\d+)(?:–(\d+))?", text)
    return {n for first, last in spans for n in range(int(first), int(last or first) + 1)}


@pytest.mark.parametrize("chip", CHIPS)
def test_the_lines_and_numbers_are_exactly_the_changes_of_the_search(chip):
    config = config_of(chip)
    region, shown = summary(config).regions[0], set()
    for arrow in region.arrows:
        sources, targets = ({int(name.split()[0])} for name in (arrow.source, arrow.target))
        (sources if arrow.note.startswith("from") else targets).update(numbers(arrow.note))
        shown |= {(source, target) for source in sources for target in targets}
    ids = {n: state.key.removeprefix("mode.") for n, state in enumerate(region.states, 1)}
    changes = mode_graph(config.chart, config.params, config.readings).changes
    assert {(ids[source], ids[target]) for source, target in shown} == set(changes)


def test_the_a80604_reads_as_its_datasheet_does():
    diagram = summary(config_of("A80604"))
    assert labels(diagram) >= {
        ("unpowered", "sleep", "VIN > 4.35 V"),
        ("running", "unpowered", "VIN < 3.95 V for 50 µs"),
        ("running", "sleep", "EN low for 16 ms"),
        ("running", "overtemperature", "TJ > 170 °C"),
        ("overtemperature", "soft_start", "TJ < 150 °C"),
        ("latched", "checks", "PWM low for 16 ms"),
        ("soft_start", "running", "all strings lit"),
        ("soft_start", "running", "VOVP ≥ 93 % × OVP level"),
        ("setting_fault", "running", "causes of ISET fault gone"),
        ("setting_fault", "soft_start", "causes of FSET fault gone"),
        ("string_open", "checks", "PWM low for 16 ms"),
    }
    assert ("string_short", "running") in {each[:2] for each in labels(diagram)}
    boxes = {state.key: state for state in diagram.regions[0].states}
    assert boxes["mode.latched"].kind == "latched"
    assert plain(boxes["mode.setting_fault"].rows[0].text) == (
        "FAULT low, boost off, input switch on, sinks off"
    )


def test_a_way_back_is_drawn_for_a_chip_that_was_running():
    # One that starts while hot, with VOUT still charged, skips soft start.
    assert ("overtemperature", "soft_start", "TJ < 145 °C") in labels(summary(config_of("A8435")))


def test_one_out_all_out_is_one_picture():
    diagram = summary_diff(config_of("A80604"), config_of("A80604-1"), "")
    boxes = {state.key: state for state in diagram.regions[0].states}
    added = next(row for row in boxes["mode.string_short"].rows if row.highlight is Highlight.ADDED)
    assert plain(added.text).startswith("latched, boost off, input switch off, sinks off")
    assert boxes["mode.fault_pulled"].highlight is Highlight.ADDED
    assert {each[:2] for each in labels(diagram, Highlight.REMOVED)} == {
        ("string_short", "running")
    }
    assert "mode.overtemperature" not in boxes and "Overtemperature" in diagram.subtitle


def test_a_reading_moves_an_arrow(small):
    diagram = summary_diff(config_of(small), config_of(small, readings={"heat": "retry"}), "")
    assert {each[1] for each in labels(diagram, Highlight.REMOVED)} >= {"power.tripped"}
    assert {each[1] for each in labels(diagram, Highlight.ADDED)} >= {"power.cooling"}


FUSE = """
chip: fuse
pins: {EN: {kind: logic, low: 0.4 V, high: 1.5 V}}
senses: {TJ: {unit: °C}}
comparators: {hot: TJ > 100 °C}
regions:
  main:
    states:
      whole: {transitions: [{to: blown, if: hot and EN}]}
      blown: {kind: latched, final: true}
terms: {hot: too hot, hot  and EN: overworked}
"""


def glossary(diagram):
    return {row.term: (plain(row.text), row.highlight) for row in diagram.notes[0].rows}


def test_a_whole_condition_may_have_a_term_which_the_sheet_defines():
    diagram = summary(configure(parse_chart(FUSE)))
    assert labels(diagram) == {("main.whole", "main.blown", "overworked")}
    assert glossary(diagram) == {"overworked": ("too hot and EN high", Highlight.NONE)}


def test_each_alternative_gives_its_level():
    text = FUSE.replace("hot and EN}", "not hot or EN}").partition("terms")[0]
    text = text.replace("TJ > 100 °C", "{sets: TJ > 100 °C, clears: TJ < 80 °C}")
    assert {each[2] for each in labels(summary(configure(parse_chart(text))))} == {
        "TJ < 80 °C or EN high"
    }


def test_a_level_that_the_summary_leaves_unsaid_still_differs():
    old, new = (configure(parse_chart(text)) for text in (FUSE, FUSE.replace("100", "120")))
    assert glossary(summary_diff(old, new, ""))["too hot"] == ("TJ > 120 °C", Highlight.ADDED)


def test_a_chart_that_names_nothing(twin, small, awkward):
    text = twin("diagram", small, "--summary").stdout
    assert "Tripped (latched)" in text and "VIN #62; 4.35 V" in text
    assert "Cooling" not in text
    assert "Cooling" in twin("diagram", small, "--summary", "--reading", "heat=retry").stdout
    assert "<script" not in twin("diagram", small, "--summary", "--format", "svg").stdout


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ("{overheted: hot}", "overheated"),
        ("{en_low: clears}", "for each choice"),
        ("{awake and not EN: idle}", "no transition has the condition"),
        ("{awake: []}", "one phrase"),
    ],
)
def test_bad_terms(terms, message):
    with pytest.raises(InputError, match=message):
        terms_of(parse_chart(f"chip: X\nextends: A8507\nterms: {terms}"))
