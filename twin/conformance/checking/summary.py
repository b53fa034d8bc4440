"""A report as text for people, and as JUnit XML for a CI server."""

import textwrap
from collections import Counter
from collections.abc import Mapping

from twin.conformance.checking.report import NOT_APPLICABLE, NOT_REACHED, VERIFIED, Failure, Report
from twin.units import format_time
from twin.writers.junit import JUnitCase, junit_xml
from twin.writers.tables import aligned

_WIDTH = 100


def as_text(report: Report) -> str:
    """`report` as `twin check` prints it: the rows, the coverage, any failure and the verdict."""
    table = [("row", "triggered", "verified", "result")]
    for row in report.rows:
        if row.status not in (NOT_APPLICABLE, NOT_REACHED):
            status = row.status.upper() if row.fails else row.status
            note = f" ({row.note})" if row.note else ""
            title = f"{row.title} (ours)" if row.assumed else row.title
            table.append((title, str(row.triggered), str(row.verified), status + note))
    lines = [
        f"{report.board} against the {report.chip} fault table: {report.trials} directed trials, "
        f"{report.examples} random runs (seed {report.seed})",
        *_forgiven(report),
        "",
        *aligned(table, right=(1, 2)),
    ]
    if not report.failures:
        lines += _coverage("states", report.states) + _coverage("transitions", report.transitions)
    lines += [line for note in report.notes for line in ("", *_wrapped(f"Not judged: {note}"))]
    if report.differences:
        lines += ["", "It differs from these assumptions of ours, which is no fault:"]
    for each in report.differences:
        lines += _wrapped(f"{each.violation} Found by: {each.found_by}.", "  ")
    for failure in report.failures:
        lines += ["", describe(failure)]
    if report.lacking:
        lines += ["", "Too little could be judged to mean anything. To get further:"]
        lines += [line for advice in report.lacking for line in _wrapped(advice, "  ")]
    return "\n".join([*lines, "", f"{report.verdict}: rows {_counts(report)}"])


def _forgiven(report: Report) -> list[str]:
    errors = [f"{report.tolerance * 100:g} % in every analog output"] * bool(report.tolerance)
    errors += [f"{format_time(round(report.slack * 1e9))} in every time"] * bool(report.slack)
    return [f"Forgiven: {', and '.join(errors)}."] if errors else []


def _counts(report: Report) -> str:
    """How many rows had each result, the worst first."""
    rows = sorted(report.rows, key=lambda row: not row.fails)
    tally = Counter(row.status for row in rows if row.status != NOT_APPLICABLE)
    stopped = tally.pop(NOT_REACHED, 0)
    counts = ", ".join(f"{count} {status}" for status, count in tally.items())
    return counts + f"; it stopped there, before {stopped} more (see --keep-going)" * bool(stopped)


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=indent, subsequent_indent=f"{indent}  ")


def describe(failure: Failure) -> str:
    """A violation, and the scenario that shows it."""
    violation = failure.violation
    count = f"{failure.stimuli} stimul{'us' if failure.stimuli == 1 else 'i'}"
    scenario = textwrap.indent(failure._as_yaml().rstrip(), "    ")
    lines = [str(violation)]
    if failure.would_pass_with:
        lines.append(f"This run would pass with {', or with '.join(failure.would_pass_with)}.")
    lines += [f"Found by: {failure.found_by}. Shrunk to {count}:", "", scenario]
    return "\n".join([*lines, "", *_wrapped(failure.replay_note)]).rstrip()


def _coverage(what: str, counts: Mapping[str, int]) -> list[str]:
    if not counts:
        return []
    missed = [name for name, count in counts.items() if not count]
    text = f"{what} covered: {len(counts) - len(missed)} of {len(counts)}"
    text += f"; not {', '.join(missed)}" if missed else ""
    return ["", *_wrapped(text)]


def as_junit(report: Report) -> str:
    """One test case a row. A row that could not be judged is skipped."""
    cases = []
    for row in report.rows:
        if row.status == NOT_APPLICABLE:
            continue
        counts = f"triggered {row.triggered}, verified {row.verified}"
        case = JUnitCase(report.board, row.id, f"{row.title} [{row.source}]: {counts}")
        reason = f"{row.status}: {row.note}" if row.note else row.status
        if row.fails:
            failures = [each for each in report.failures if each.violation.row == row.id]
            case.failure = str(failures[0].violation) if failures else reason
            case.failure_details = "\n".join(map(describe, failures))
        elif row.status != VERIFIED:
            case.skipped = reason
        cases.append(case)
    if report.lacking:
        cases.append(JUnitCase(report.board, "enough_judged", "Enough could be judged"))
        cases[-1].failure, cases[-1].failure_details = report.verdict, "\n".join(report.lacking)
    return junit_xml("twin check", cases)
