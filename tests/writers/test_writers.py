from xml.etree import ElementTree

from twin.writers.junit import JUnitCase, junit_xml
from twin.writers.tables import aligned, markdown_table, terminal_table


def test_junit_counts_its_cases_and_replaces_what_xml_cannot_hold():
    cases = [
        JUnitCase("board", "good", "bell \a", "a warning"),
        JUnitCase("board", "bad", failure="<why>", failure_details="at length"),
        JUnitCase("board", "unjudged", skipped="no stimulus"),
    ]
    suite = ElementTree.fromstring(junit_xml("suite", cases)).find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    good, bad, unjudged = suite
    assert [child.text for child in good] == ["bell \ufffd", "a warning"]
    assert (bad[0].get("message"), bad[0].text) == ("<why>", "at length")
    assert unjudged.find("skipped").get("message") == "no stimulus"


def test_columns_align_and_an_empty_one_takes_no_room():
    rows = [("name", "", "count", "note"), ("a", "", "1", "")]
    assert aligned(rows, right=[2]) == ["name  count  note", "a         1"]
    assert aligned([]) == []


def test_a_piped_table_keeps_optional_columns_and_square_brackets():
    text = terminal_table(["name", "peaks"], [["[bold]", "3 V"]], optional=["peaks"])
    assert text.splitlines()[-1].split() == ["[bold]", "3", "V"]


def test_markdown():
    assert markdown_table("ab", ["12"]) == "| a | b |\n| --- | --- |\n| 1 | 2 |"
