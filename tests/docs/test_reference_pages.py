"""The reference's examples do what it says, and its lists are complete."""

import json
import re
from pathlib import Path

import pytest
from manual import ROOT, Page, twin

from twin import InputError, Twin
from twin.chart import load_chart
from twin.conformance import check
from twin.expr.checker import FUNCTIONS
from twin.library import builtin
from twin.units import parse_quantity, read_quantity


@pytest.mark.parametrize("name", ["scenarios", "snapshots"])
def test_the_examples_run(name):
    Page(f"reference/{name}.md").run()


def test_the_limit_examples_run_and_lint():
    Page("reference/limits.md").run()
    twin("twin lint derated.yaml")


def test_the_example_charts_lint_and_prove():
    Page("reference/charts.md").run()
    Page("guide/prove.md").run()
    for name in ("toy.yaml", "retrying.yaml"):
        twin(f"twin lint {name}")
        twin(f"twin prove {name}")


def keys_in(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", ())
        schema = list(schema.values())
    for each in schema if isinstance(schema, list) else ():
        yield from keys_in(each)


def test_every_key_and_function_of_a_chart_is_described():
    pages = ["charts", "expressions", "limits", "errata/README", "../guide/prove"]
    pages += ["../guide/design-rules"]
    text = "".join(Page(f"reference/{name}.md").text for name in pages)
    schema = json.loads((ROOT / "spec" / "schemas" / "chart.json").read_text("utf-8"))
    words = {*keys_in(schema), *FUNCTIONS}
    assert [word for word in words if not re.search(rf"[`{{]{word}\b", text)] == []


def test_the_example_board_lights():
    Path("two-strings.yaml").write_text(Page("reference/boards.md").blocks("yaml")[0], "utf-8")
    board = Twin("two-strings.yaml")
    board.set(board.board.nominal)
    board.advance("40 ms")
    assert board["FAULT"] == 1
    assert board["ILED3"] + board["ILED4"] == pytest.approx(0.202, rel=0.01)


def test_the_example_fault_table_passes():
    Path("mine.yaml").write_text(Page("reference/fault-tables.md").blocks("yaml")[0], "utf-8")
    assert check("a8507-example", table="mine.yaml", examples=3).passed


def test_the_protocol_session_is_what_is_served():
    text = Page("reference/protocol.md").text
    requests, shown = (re.findall(f"^{mark} (.*)", text, re.MULTILINE) for mark in "→←")
    replies = twin("twin serve a80604-boost", stdin="\n".join(requests)).splitlines()
    assert len(replies) == len(shown) > 4
    for reply, line in zip(map(json.loads, replies), shown, strict=True):
        for key, value in json.loads(line.replace(", ...", "")).items():
            rounded = key in ("time_ns", "values")
            assert reply[key] == (pytest.approx(value, rel=0.01) if rounded else value)


@pytest.mark.parametrize("chip", builtin("chip"))
def test_every_pin_and_part_is_named(chip):
    chart, sections = load_chart(chip), Page("reference/chips.md").text.split("\n## ")
    (section,) = [each for each in sections if chart.name in each.partition("\n")[0].split()]

    def listed(row):
        return re.search(rf"^\| {row} \|(.*)", section, re.MULTILINE)[1]

    def names(text):
        return set(re.findall(r"`(\w+)`", text))

    needed, _, optional = listed("parts").partition("(")
    assert names(listed("pins")) == set(chart.pins)
    assert names(needed) == {name for name, part in chart.parts.items() if part.default is None}
    assert names(needed + optional) == set(chart.parts)


def quantity_rows(heading):
    table = Page("reference/files.md").text.split(heading)[1].split("\n\n")[0]
    rows = [line.strip("|").split("|") for line in table.splitlines()[2:]]
    return [(text, *rest) for first, *rest in rows for text in re.findall("`(.+?)`", first)]


@pytest.mark.parametrize(("text", "value", "unit"), quantity_rows("| written |"))
def test_the_quantities_that_are_read(text, value, unit):
    assert parse_quantity(text, unit.strip()) == float(value)


@pytest.mark.parametrize("text", [row[0] for row in quantity_rows("| refused | why")])
def test_the_quantities_that_are_refused(text):
    with pytest.raises(InputError):
        read_quantity(text)
