"""The summary says what the search found, in words that its own sheet explains."""

import re

import pytest

from twin.chart import load_chart
from twin.chart.load import parse_chart
from twin.draw.canvas.text import plain
from twin.draw.diagram import builder
from twin.draw.diagram.config import configure
from twin.draw.diagram.model import Highlight
from twin.draw.diagram.summary import summary, summary_diff
from twin.draw.diagram.terms import terms_of
from twin.draw.layout.paging import overview_pages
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
        ("overtemperature", "ready", "TJ < 150 °C"),
        ("overcurrent", "checks", "PWM low for 16 ms"),
        ("string_open", "checks", "PWM low for 16 ms"),
    }
    assert ("string_short", "running") in {each[:2] for each in labels(diagram)}
    boxes = {state.key: state for state in diagram.regions[0].states}
    assert boxes["mode.overcurrent"].kind == "latched"
    assert plain(boxes["mode.iset_fault"].rows[0].text) == (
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


def test_a_reading_moves_an_arrow():
    kept = config_of("A8507", readings={"en_low": "keeps_latch"})
    diagram = summary_diff(config_of("A8507"), kept, "")
    assert ("led_short", "shutdown", "EN low") in labels(diagram, Highlight.REMOVED)


def test_a_level_that_only_a_definition_gives_still_differs():
    edited = configure(parse_chart("chip: X\nextends: A8507\nparams: {V_AT_OVP: {typ: 0.3 V}}"))
    diagram = summary_diff(config_of("A8507"), edited, "")
    added = [plain(row.text) for row in diagram.notes[0].rows if row.highlight is Highlight.ADDED]
    assert len(added) == 1 and "300 mV" in added[0]


def test_a_chart_that_names_nothing(twin, small, awkward):
    text = twin("diagram", small, "--summary").stdout
    assert "Power#58; tripped (latched)" in text and "VIN #62; 4.35 V" in text
    assert "cooling" not in text
    assert "cooling" in twin("diagram", small, "--summary", "--reading", "heat=retry").stdout
    assert "<script" not in twin("diagram", small, "--summary", "--format", "svg").stdout


@pytest.mark.parametrize("chip", CHIPS)
def test_no_sheet_uses_a_name_of_the_chart_that_it_does_not_explain(chip):
    config = config_of(chip)
    chart = config.chart
    assert chart.extends or set(chart.data["terms"]) <= set(terms_of(chart))
    sections = (chart.comparators, chart.values, chart.senses, chart.outputs, chart.parts)
    names = {name for section in (*sections, chart.counters, chart.readings) for name in section}
    prose = {each.about for section in sections for each in section.values()}
    sheets = [summary(config), builder.overview(config), *overview_pages(config)]
    for sheet in (*sheets, *builder.each_region(config).values()):
        rows = [row for note in sheet.notes for row in note.rows]
        texts = [re.sub(r"\[\w+\]$|^(an event|see|the region) .*", "", row.text) for row in rows]
        texts = [text for text in texts if text.strip() not in prose]
        for region in sheet.regions:
            texts += [arrow.text.rpartition(": ")[2] for arrow in region.arrows]
            texts += [row.text for state in region.by_name.values() for row in state.rows]
        words = set(re.findall(r"[A-Za-z]\w*(?:\.[a-z]\w*)?", " ".join(texts)))
        # A plain word may be part of a phrase, and these three are the datasheets' own.
        used = {w for w in words if re.search("[_.]", w) or (w in names and not w.islower())}
        assert used - {"VOUT", "VDD", "FSW"} <= {row.term for row in rows}, sheet.title


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ("{overheted: hot}", "overheated"),
        ("{en_low: clears}", "for each choice"),
        ("{awake: []}", "one phrase"),
    ],
)
def test_bad_terms(terms, message):
    with pytest.raises(InputError, match=message):
        terms_of(parse_chart(f"chip: X\nextends: A8507\nterms: {terms}"))
