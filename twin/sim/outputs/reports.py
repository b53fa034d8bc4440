"""Results for other programs: JSON, and JUnit XML for a CI server."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from twin.sim.scenarios.timeline import Entry, Item

if TYPE_CHECKING:
    from twin.sim.scenarios import Result
    from twin.sim.scenarios.expectations import Verdict

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def results_json(results: Sequence[Result], strict: bool = False) -> dict[str, Any]:
    """Plain data, with times in seconds and quantities in base SI units."""
    return {
        "version": 1,
        "passed": all(result.succeeded(strict) for result in results),
        "scenarios": [_scenario(result, strict) for result in results],
    }


def _scenario(result: Result, strict: bool) -> dict[str, Any]:
    twin = result.twin
    final = zip(twin.columns, twin.values(), strict=True)
    return {
        "name": result.scenario.name,
        "board": twin.board.name,
        "passed": result.succeeded(strict),
        "duration": result.scenario.end_ns / 1e9,
        "timeline": [_item(item) for item in result.timeline],
        "expectations": [_verdict(verdict) for verdict in result.verdicts],
        "warnings": [warning.as_json() for warning in result.warnings],
        "final": {name: int(value) if isinstance(value, bool) else value for name, value in final},
    }


def _item(item: Item) -> dict[str, Any]:
    common = {"time": item.time_ns / 1e9, "text": item.text}
    if isinstance(item, Entry):
        fields = ("kind", "subject", "change", "why", "source")
        return common | {name: getattr(item, name) for name in fields}
    return common | {
        "kind": "repeat",
        "periods": item.periods,
        "end": item.end_ns / 1e9,
        "first": [_item(each) for each in item.first],
        "last": [_item(each) for each in item.last],
    }


def _verdict(verdict: Verdict) -> dict[str, Any]:
    start = verdict.at_ns / 1e9
    when = {"at": start} if verdict.to_ns is None else {"from": start, "to": verdict.to_ns / 1e9}
    return when | {
        "signal": verdict.key,
        "expected": verdict.expected,
        "seen": verdict.seen,
        "passed": verdict.passed,
        "location": str(verdict.location) if verdict.location else None,
        "causes": [_item(entry) for entry in verdict.causes],
    }


def results_junit(results: Sequence[Result], strict: bool = False) -> str:
    """One test case a scenario, with its timeline as output and its warnings as errors' stream."""
    failed = sum(not result.succeeded(strict) for result in results)
    totals = {"tests": str(len(results)), "failures": str(failed), "errors": "0"}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name="twin run", skipped="0")
    for result in results:
        names = {"classname": result.twin.board.name, "name": result.scenario.name}
        case = ElementTree.SubElement(suite, "testcase", names)
        if not result.succeeded(strict):
            reasons = [*result.failures, *(result.breaches if strict else ())]
            summary = result.failures[0].summary if result.failures else str(reasons[0])
            failure = ElementTree.SubElement(case, "failure", message=summary)
            failure.text = "\n\n".join(map(str, reasons))
        ElementTree.SubElement(case, "system-out").text = result.story
        if result.warnings:
            ElementTree.SubElement(case, "system-err").text = "\n".join(map(str, result.warnings))
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
