"""A chart's `invariants` section."""

from dataclasses import dataclass

from twin.chart.elapsed import TimeUse
from twin.chart.entries import PLACEHOLDER, ChartEntry
from twin.chart.model import Chart, Element
from twin.chart.scope import Scope
from twin.errors import InputError, Problem
from twin.expr.tree import Expression, Variation

KINDS = ("holds", "at_rest", "stays")


@dataclass(frozen=True, kw_only=True)
class Invariant(Element):
    """`kind` is one of KINDS, and `claim` is the condition under that key."""

    name: str
    kind: str
    claim: Expression
    when: Expression | None = None
    until: Expression | None = None
    per_channel: bool = False

    @property
    def wording(self) -> str:
        """The claim as a sentence."""
        if self.kind == "stays":
            return f"once true, '{self.claim}' stays so" + (
                f" until '{self.until}'" if self.until else ""
            )
        parts = [f"when '{self.when}'"] if self.when else []
        parts += ["once every timer has run out"] if self.kind == "at_rest" else []
        return ", ".join([*parts, f"'{self.claim}' holds"])


def read_invariants(chart: Chart) -> list[Invariant]:
    """The chart's invariants, or InputError with all that is wrong with them."""
    problems: list[Problem] = []
    top = ChartEntry(chart.name, dict(chart.data), (), None, Scope.of(chart), problems)
    found = []
    for entry in top.named("invariants"):
        with entry.reporting():
            found.append(_invariant(entry))
    if problems:
        raise InputError.of(problems)
    return found


def _invariant(entry: ChartEntry) -> Invariant:
    kinds = [kind for kind in KINDS if entry.get(kind) is not None]
    if len(kinds) != 1:
        raise InputError(f"'{entry.name}' needs exactly one of {', '.join(KINDS)}")
    misplaced = "when" if kinds == ["stays"] else "until"
    if entry.get(misplaced) is not None:
        entry.report(f"'{misplaced}' does not go with '{kinds[0]}'", entry.get(misplaced))
    claim, when, until = (
        entry.expression(
            entry.get(key), None, Variation.CONTINUOUS, entry.per_channel, time=TimeUse.NONE
        )
        for key in (kinds[0], "when", "until")
    )
    for each in (claim, until) if kinds == ["stays"] else ():
        if each and (senses := each.names("sense")):
            message = f"'stays' and 'until' speak of the chart's state, not of '{senses[0]}'"
            entry.report(message, each, "use a comparator")
    return Invariant(
        kind=kinds[0],
        claim=claim or PLACEHOLDER,
        when=when,
        until=until,
        per_channel=entry.per_channel,
        **entry.common_fields(),
    )
