"""A proof as text and as JSON."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from textwrap import fill
from typing import Any

from twin.prove.results import CHECKS, Counterexample, PathStep, Proof, ProofFinding

VERSION = 1


def as_json(proof: Proof) -> dict[str, Any]:
    """The whole proof as plain data."""
    return {"version": VERSION, "passed": proof.passed, **asdict(proof)}


def as_text(proof: Proof, with_notes: bool = False) -> str:
    """The verdict of each check, what was abstracted, and each defect with its path."""
    lines = [
        f"{proof.chip}: {proof.states:,} states on {_plural(proof.channels, 'channel')}, "
        f"none more than {_plural(proof.depth, 'microstep')} from power-on",
        "",
        *_check_lines(proof),
        "",
        "Abstracted:",
        *(
            fill(each, 96, initial_indent="  - ", subsequent_indent="    ")
            for each in proof.abstractions
        ),
    ]
    for finding in proof.defects:
        lines += ["", *_finding("defect", finding)]
    for finding in proof.notes if with_notes else ():
        lines += ["", *_finding("note", finding)]
    summary = f"{_plural(len(proof.defects), 'defect')} found." if proof.defects else "No defects."
    if proof.notes and not with_notes:
        summary += f" --notes shows {_plural(len(proof.notes), 'note')}."
    return "\n".join([*lines, "", summary])


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _check_lines(proof: Proof) -> Iterator[str]:
    failed = {finding.check for finding in proof.defects}
    for check, claim in CHECKS.items():
        if check in proof.skipped:
            yield f"  skipped {claim} ({proof.skipped[check]})"
        else:
            yield f"  {'FAILED' if check in failed else 'ok':7} {claim}"
    for name, holds in proof.invariants.items():
        yield f"    {'ok' if holds else 'FAILED':7} {name}"


def _finding(level: str, finding: ProofFinding) -> Iterator[str]:
    place = f"{finding.location}: " if finding.location else ""
    yield f"{place}{level}: {finding.message}"
    if finding.witness:
        yield from _counterexample(finding.witness)


def _counterexample(witness: Counterexample) -> Iterator[str]:
    given = f", given {' and '.join(witness.given)}" if witness.given else ""
    yield f"  From power-on{given}:"
    yield from _steps(witness.steps, 1)
    if witness.cycle:
        yield "  and then for ever:"
        yield from _steps(witness.cycle, len(witness.steps) + 1)
    else:
        states = ", ".join(f"{region}.{leaf}" for region, leaf in witness.ends_in.items())
        yield f"  It ends in {states or 'the initial states'}."


def _steps(steps: Iterable[PathStep], first: int) -> Iterator[str]:
    for number, step in enumerate(steps, first):
        moves = [f"{m.region}: {m.source} → {m.target}  ({m.condition})" for m in step.moves]
        lines = [", ".join(step.causes)] if step.causes else []
        for index, line in enumerate([*lines, *moves, *step.counters] or ["outputs change"]):
            yield f"  {'' if index else number:>3}  {line}"
