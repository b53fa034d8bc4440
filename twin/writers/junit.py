"""JUnit XML, for a CI server."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_ILLEGAL_IN_XML = "[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]"


@dataclass
class JUnitCase:
    """One test case. It passed unless it has a `failure` or a `skipped` message."""

    classname: str
    name: str
    stdout: str = ""
    stderr: str = ""
    failure: str | None = None
    failure_details: str = ""
    skipped: str | None = None


def junit_xml(suite_name: str, cases: Sequence[JUnitCase]) -> str:
    """A document with one test suite."""
    from xml.etree import ElementTree  # a run with no --junit should not wait for it

    failed = sum(case.failure is not None for case in cases)
    skipped = sum(case.skipped is not None for case in cases)
    totals = {"tests": str(len(cases)), "failures": str(failed), "errors": "0"}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=suite_name, skipped=str(skipped))
    for case in cases:
        node = ElementTree.SubElement(suite, "testcase", classname=case.classname, name=case.name)
        if case.failure is not None:
            failure = ElementTree.SubElement(node, "failure", message=case.failure)
            failure.text = case.failure_details
        if case.skipped is not None:
            ElementTree.SubElement(node, "skipped", message=case.skipped)
        ElementTree.SubElement(node, "system-out").text = case.stdout
        if case.stderr:
            ElementTree.SubElement(node, "system-err").text = case.stderr
    ElementTree.indent(root)
    text = re.sub(_ILLEGAL_IN_XML, "\ufffd", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
