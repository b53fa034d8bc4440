"""Scenario results as a line of text, as JSON, and as JUnit XML for a CI server."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from twin.sim.scenarios import Result
from twin.sim.scenarios.entries import TimelineEntry, TimelineItem
from twin.sim.scenarios.expectations import ExpectationResult
from twin.sim.scenarios.expected_warnings import is_expected
from twin.writers.junit import JUnitCase, junit_xml


def result_summary(result: Result, strict: bool = False) -> str:
    """One line: whether the scenario passed, and the counts behind that."""
    total, failed = len(result.verdicts), len(result.failures)
    counts = f"{total - failed} of {total} expectations held" if total else "no expectations"
    if warnings := len(result.breaches):
        counts += f"; {warnings} warning{'s' * (warnings > 1)}{', and --strict is given' * strict}"
    return f"{'passed' if result.succeeded(strict) else 'FAILED'}: {counts}"


def failure_messages(result: Result) -> Iterator[str]:
    """Each failed expectation. Failures tend to share their causes, so each cause appears once."""
    shown: set[object] = set()
    for failure in result.failures:
        yield str(replace(failure, causes=[each for each in failure.causes if each not in shown]))
        shown.update(failure.causes)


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
        "warnings": [
            warning.as_json() | {"expected": is_expected(result.scenario, warning)}
            for warning in result.warnings
        ],
        "final": {name: int(value) if isinstance(value, bool) else value for name, value in final},
    }


def _item(item: TimelineItem) -> dict[str, Any]:
    common = {"time": item.time_ns / 1e9, "text": item.text}
    if isinstance(item, TimelineEntry):
        fields = ("kind", "subject", "change", "why", "source")
        return common | {name: getattr(item, name) for name in fields}
    return common | {
        "kind": "repeat",
        "periods": item.periods,
        "end": item.end_ns / 1e9,
        "first": [_item(each) for each in item.first],
        "last": [_item(each) for each in item.last],
    }


def _verdict(verdict: ExpectationResult) -> dict[str, Any]:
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
    """One test case a scenario, with its timeline as stdout and its warnings as stderr."""
    cases = []
    for result in results:
        warnings = "\n".join(f"{each.kind}: {each}" for each in result.warnings)
        case = JUnitCase(result.twin.board.name, result.scenario.name, result.story, warnings)
        if not result.succeeded(strict):
            reasons = [*result.failures, *(result.breaches if strict else ())]
            case.failure = result.failures[0].summary if result.failures else str(reasons[0])
            case.failure_details = "\n\n".join(map(str, reasons))
        cases.append(case)
    return junit_xml("twin run", cases)
