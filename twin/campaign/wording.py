"""A campaign's summary as text, for the terminal and for the HTML page."""

from collections.abc import Callable, Collection, Iterator
from itertools import groupby

from twin.campaign.dut import PHASES
from twin.campaign.rates import Rate
from twin.campaign.row import NO_FAULT
from twin.campaign.summary import RowGroup, Summary
from twin.chart.model import CORNERS
from twin.units import format_quantity, format_range, format_time
from twin.writers.tables import terminal_table

SECTIONS = {
    "error": "Runs that could not be simulated",
    "dangerous": "Dangerous: a rating is exceeded, a string overdriven or the supply overloaded",
    "false_trip": "False trips: the board flags, protects or loses light with no fault",
    "undetected": "Undetected: FAULT never falls",
    "brief": "Flagged briefly: FAULT falls, and is released with the fault still there",
    "protected": "Protected: the chip has no FAULT pin, but ends in a fault state",
    "detected": "Detected",
    "healthy": "With no fault",
}
HEADINGS = ("fault", "when", "FAULT", "ends in", "lit", "peaks", "recovery")
RATE_HEADINGS = ("what", "count", "rate", "95 % interval")

_COLOURS = {"error": "red", "dangerous": "red"}
_COLOURS |= dict.fromkeys(("protected", "detected", "healthy"), "green")
_MAX_FINDINGS = 60


def as_text(summary: Summary, style: Callable[..., str]) -> str:
    """The report for a terminal. `style` takes the arguments of `click.style`."""
    lines = [f"{summary.campaign.board.name}: {setting(summary)}"]
    lines.append(style("\n".join(headline(summary)), bold=True))
    if summary.campaign.samples:
        lines += ["", terminal_table(RATE_HEADINGS, rate_rows(summary))]
    for verdict, group in groupby(summary.findings, lambda finding: finding.worst.verdict):
        findings = list(group)
        shown = findings[:_MAX_FINDINGS]
        heading = section(summary, verdict)
        lines.append(style(f"\n{heading}", bold=True, fg=_COLOURS.get(verdict, "yellow")))
        rows = [cells(summary, each) for each in shown]
        lines.append(terminal_table(HEADINGS, rows, optional=["peaks"]))
        lines += [f"  {f.worst.id}: {'; '.join(remarks(f))}" for f in shown if remarks(f)]
        if len(findings) > len(shown):
            lines.append(f"  ... and {len(findings) - len(shown):,} more; see --html or --csv")
    return "\n".join(lines)


def section(summary: Summary, verdict: str) -> str:
    """The heading over the rows that have a verdict."""
    if verdict == "undetected" and not summary.campaign.has_fault_pin:
        return "Undetected: the chip ends in no fault state"
    return SECTIONS[verdict]


def setting(summary: Summary) -> str:
    """The chip, inputs, corners and watch time, in one line."""
    campaign = summary.campaign
    given = {**campaign.inputs, **{k: v for o in campaign.options.values() for k, v in o.items()}}
    spread = f"{campaign.samples:,} random boards from seed {campaign.seed}"
    return (
        f"{campaign.board.chart.name}; {', '.join(f'{k} = {v}' for k, v in given.items())}; "
        f"{spread if campaign.samples else 'corners ' + ', '.join(campaign.corners)}; "
        f"each fault watched for {format_time(campaign.watch_ns)}"
    )


def headline(summary: Summary) -> Iterator[str]:
    """The few sentences to read first."""
    counts = {verdict.replace("_", " "): n for verdict, n in summary.counts.items() if n}
    listed = ", ".join(f"{n:,} {verdict}" for verdict, n in counts.items())
    total = sum(counts.values())
    yield f"{total:,} {'run' if total == 1 else 'runs'}: {listed}."
    if summary.faulty:
        missed = "FAULT never fell"
        if not summary.campaign.has_fault_pin:
            missed = "This chip has no FAULT pin. It ended in no fault state"
        runs = f"{summary.missed:,} of the {summary.faulty:,} runs"
        if summary.faulty == 1:
            runs = f"{summary.missed} of 1 run"
        dangerous = f", and {summary.dangerous_and_missed:,} of those were dangerous"
        yield f"{missed} in {runs} with a fault{dangerous if summary.missed else ''}."


def cells(summary: Summary, finding: RowGroup) -> list[str]:
    """A table row, with one cell for each of HEADINGS."""
    campaign, row = summary.campaign, finding.worst
    fault = "no fault" if row.fault == NO_FAULT else row.fault.replace("+", " + ")
    if len(finding.places) < len(summary.places[row.fault]):
        fault += f" on {_list_some(finding.places)}"
    # Against all that there are: a narrowed campaign cannot say "always".
    phases = _list_some(finding.phases) if len(finding.phases) < len(PHASES) else ""
    some_corners = 0 < len(finding.corners) < len(CORNERS)
    when = " ".join(filter(None, (phases, f"at {_list_some(finding.corners)}" * some_corners)))
    when = when.replace("_", " ") or ("any phase" if campaign.samples else "always")
    when += f" ({finding.rows:,})"
    if row.verdict == "error":
        return [fault, when, "", "", "", "", ""]
    line = "stays high" if row.fault_line == "high" else row.fault_line
    if "latency" in finding.ranges:
        verb = {"released": "blips", "pulsing": "pulses"}.get(line, line)
        line = f"{verb} after {format_range(finding.ranges['latency'], 's', 3)}"
    units = {"peak_vout": "V", "peak_iled": "A", "peak_iin": "A", "peak_tj": "°C"}
    vout, iled, iin, tj = (quantity(finding.ranges[key][1], unit) for key, unit in units.items())
    return [
        fault,
        when,
        line,
        finding.end_state,
        f"{format_range(finding.ranges['lit'], '', 3)} of {row.strings}",
        f"{vout}, LED {iled}, in {iin}, {tj}",
        "; ".join(finding.recoveries),
    ]


def remarks(finding: RowGroup) -> list[str]:
    """The dangers and the note of a finding's worst row."""
    return [*finding.worst.dangers, *filter(None, [finding.worst.note])]


def rate_rows(summary: Summary) -> list[list[str]]:
    """One cell for each of RATE_HEADINGS."""
    rates = summary.rates
    overall = [each for each in (rates.false_trips, rates.missed) if each]
    by_fault = [_rate(f"missed {each.name}", each) for each in rates.missed_by_fault]
    return [*(_rate(each.name, each) for each in overall), *by_fault]


def quantity(value: float | None, unit: str) -> str:
    """A value to three digits, with its unit."""
    return "" if value is None else format_quantity(value, unit, 3)


def _rate(name: str, rate: Rate) -> list[str]:
    share, low, high = (f"{100 * each:.3g}" for each in (rate.rate, rate.low, rate.high))
    return [name, f"{rate.count:,} of {rate.total:,}", f"{share} %", f"{low} to {high} %"]


def _list_some(names: Collection[str], limit: int = 4) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(list(names)[:limit]) + more
