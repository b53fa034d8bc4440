"""A mutation score as text."""

from collections.abc import Callable

from twin.mutate.fixture import CANNOT_SIMULATE
from twin.mutate.mutant import GROUPS
from twin.mutate.score import STATUSES, Score, wilson_interval
from twin.writers.tables import terminal_table

_SECTIONS = {"survived": "Survived", "equivalent": "Proved equivalent, so not counted"}


def as_text(score: Score, style: Callable[..., str]) -> str:
    """The report for a terminal. `style` takes the arguments of `click.style`."""
    counts = score.counts()
    counted = counts["caught"] + counts["survived"]
    share = f" ({_percent(counts['caught'], counted)})" if counted else ""
    headline = f"{score.chip}: {counts['caught']} of {counted} mutants caught{share}\n"
    operators = dict.fromkeys(each.operator for each in score.outcomes)
    rows = [[name, *(str(score.counts(name)[status]) for status in STATUSES)] for name in operators]
    lines = [style(headline, bold=True), terminal_table(("operator", *STATUSES), rows)]
    lines += _by_group(score)
    if chatter := sum(each.detail.startswith(CANNOT_SIMULATE) for each in score.outcomes):
        lines.append(f"\n{chatter} were caught because they chatter, which stops the simulation.")
    for status, title in _SECTIONS.items():
        if counts[status]:
            lines.append(style(f"\n{title}", bold=True))
        for each in (each for each in score.outcomes if each.status == status):
            trial = f"; {each.trial} on {each.board}" if each.trial else ""
            lines += [
                f"  {each.id}  ({each.where})",
                f"    {each.change}",
                f"    {each.detail}{trial}",
            ]
    if score.unbounded:
        lines.append(f"\nAssumed, so with no range to leave: {', '.join(score.unbounded)}")
    return "\n".join(lines)


def _by_group(score: Score) -> list[str]:
    lines = []
    for group, operators in GROUPS.items():
        caught, counted = score.strictly(operators)
        if counted:
            low, high = (round(100 * end) for end in wilson_interval(caught, counted))
            doubt = f", 95 % interval {low} to {high} %" if score.drawn_from else ""
            lines.append(
                f"  {group} kinds: {caught} of {counted}, {_percent(caught, counted)}{doubt}"
            )
    if score.drawn_from:
        lines.append(f"These are a random sample of {len(score.outcomes)} from {score.drawn_from}.")
    return ["\nWith the weakest proof's mutants as survivors:", *lines] if lines else []


def _percent(caught: int, counted: int) -> str:
    """Rounded down, so that a score just short of a goal never reads as meeting it."""
    return f"{1000 * caught // counted / 10} %"
