"""A report as text for people, and as JUnit XML for a CI server."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Mapping
from xml.etree import ElementTree

from twin.conformance.checking.report import (
    FAILED,
    NEVER_EXERCISED,
    NOT_APPLICABLE,
    NOT_REACHED,
    VERIFIED,
    Failure,
    Report,
)
from twin.sim.scenarios import dump_scenario

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_WIDTH = 100


def as_text(report: Report) -> str:
    """The table of rows, the coverage, any failure, and the verdict."""
    rows = [row for row in report.rows if row.status not in (NOT_APPLICABLE, NOT_REACHED)]
    width = max((len(row.title) for row in rows), default=0)
    lines = [
        f"{report.board} against the {report.chip} fault table: {report.trials} directed trials, "
        f"{report.examples} random runs (seed {report.seed})",
        "",
        f"{'row':<{width}}  triggered  verified  result",
    ]
    for row in rows:
        status = row.status.upper() if row.status in (FAILED, NEVER_EXERCISED) else row.status
        note = f" ({row.note})" if row.note else ""
        lines.append(f"{row.title:<{width}}  {row.triggered:>9}  {row.verified:>8}  {status}{note}")
    if not report.failures:
        lines += _coverage("states", report.states) + _coverage("transitions", report.transitions)
    for failure in report.failures:
        lines += ["", describe(failure)]
    tally = Counter(row.status for row in report.rows if row.status != NOT_APPLICABLE)
    counts = ", ".join(f"{count} {status}" for status, count in tally.most_common())
    nothing = "" if VERIFIED in tally or report.failures else "; no row could be verified"
    return "\n".join(
        [*lines, "", f"{'PASSED' if report.passed else 'FAILED'}: rows {counts}{nothing}"]
    )


def describe(failure: Failure) -> str:
    """A violation, and the scenario that shows it."""
    violation = failure.violation
    count = f"{failure.stimuli} stimul{'us' if failure.stimuli == 1 else 'i'}"
    scenario = textwrap.indent(dump_scenario(failure.scenario).rstrip(), "    ")
    return f"{violation}\nFound by: {failure.found_by}. Shrunk to {count}:\n\n{scenario}"


def _coverage(what: str, counts: Mapping[str, int]) -> list[str]:
    if not counts:
        return []
    missed = [name for name, count in counts.items() if not count]
    text = f"{what} covered: {len(counts) - len(missed)} of {len(counts)}"
    text += f"; not {', '.join(missed)}" if missed else ""
    return ["", *textwrap.wrap(text, _WIDTH, subsequent_indent="  ")]


def as_junit(report: Report) -> str:
    """One test case a row. A row that could not be judged is skipped."""
    rows = [row for row in report.rows if row.status != NOT_APPLICABLE]
    failed = sum(row.status in (FAILED, NEVER_EXERCISED) for row in rows)
    skipped = len(rows) - failed - sum(row.status == VERIFIED for row in rows)
    totals = {"tests": str(len(rows)), "failures": str(failed), "errors": "0"}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(
        root, "testsuite", totals, name="twin check", skipped=str(skipped)
    )
    for row in rows:
        case = ElementTree.SubElement(suite, "testcase", classname=report.board, name=row.id)
        reason = f"{row.status}: {row.note}" if row.note else row.status
        if row.status in (FAILED, NEVER_EXERCISED):
            mine = [each for each in report.failures if each.violation.row == row.id]
            message = str(mine[0].violation) if mine else reason
            ElementTree.SubElement(case, "failure", message=message).text = "\n".join(
                map(describe, mine)
            )
        elif row.status != VERIFIED:
            ElementTree.SubElement(case, "skipped", message=reason)
        counts = f"triggered {row.triggered}, verified {row.verified}"
        ElementTree.SubElement(case, "system-out").text = f"{row.title} [{row.source}]: {counts}"
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
