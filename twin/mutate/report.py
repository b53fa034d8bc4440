"""A mutation score as text."""

from collections.abc import Callable

from twin.mutate.fixture import CANNOT_SIMULATE
from twin.mutate.score import STATUSES, Score
from twin.writers.tables import terminal_table

_SECTIONS = {"survived": "Survived", "equivalent": "Proved equivalent, so not counted"}


def as_text(score: Score, style: Callable[..., str]) -> str:
    """The report for a terminal. `style` takes the arguments of `click.style`."""
    counts = score.counts()
    counted = counts["caught"] + counts["survived"]
    # Rounded down, so that a score just short of a goal never reads as meeting it.
    share = f" ({1000 * counts['caught'] // counted / 10} %)" if counted else ""
    headline = f"{score.chip}: {counts['caught']} of {counted} mutants caught{share}\n"
    operators = dict.fromkeys(each.operator for each in score.outcomes)
    rows = [[name, *(str(score.counts(name)[status]) for status in STATUSES)] for name in operators]
    lines = [style(headline, bold=True), terminal_table(("operator", *STATUSES), rows)]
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
