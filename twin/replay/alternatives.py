"""What else would pass a capture that fails: another reading, or a small allowance."""

from collections.abc import Iterator
from dataclasses import replace

from twin.replay.corner_search import CornerSearch
from twin.replay.envelope import Envelope
from twin.replay.fit import calls_for_a_fit
from twin.replay.outputs import Allowance, CapturedOutput
from twin.replay.simulator import Parameters
from twin.sim.board import merged_options
from twin.units import format_quantity

_TOLERANCES = (0.02, 0.03, 0.04, 0.05)
_SLACKS_NS = (2_000, 5_000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000)


def other_readings(search: CornerSearch, fitted: Parameters) -> list[str]:
    """The readings of the datasheet, as options, under which the capture fits."""
    simulator, found = search.simulator, []
    for name, reading in simulator.board.chart.readings.items():
        for choice in reading.choices:
            if choice == simulator.nominal.readings[name]:
                continue
            options = merged_options(simulator.options, {"readings": {name: choice}})
            other = CornerSearch(replace(simulator, options=options), search.prehistory, fitted)
            if not other.envelope.excursions():
                found.append(f"--reading {name}={choice}")
    return found


def small_allowances(search: CornerSearch, given: Allowance) -> Iterator[str]:
    """The least tolerance and the least slack, as options, with which the capture fits."""
    captured = search.simulator.captured

    def fits(outputs: list[CapturedOutput]) -> bool:
        return not calls_for_a_fit(Envelope(outputs, search.runs, 0, search.end_ns))

    for share in (each for each in _TOLERANCES if each > given.tolerance):
        more = share - given.tolerance
        if fits([c if c.is_logic else replace(c, tolerance=c.tolerance + more) for c in captured]):
            yield f"--tolerance {share:.0%}"
            break
    for slack in (each for each in _SLACKS_NS if each > given.slack_ns):
        if fits([replace(c, slack_ns=c.slack_ns + slack - given.slack_ns) for c in captured]):
            yield f"--slack {format_quantity(slack / 1e9, 's').replace(' ', '').replace('µ', 'u')}"
            break
