"""How much a scenario asks for, known before it runs."""

from collections.abc import Iterator

from twin.errors import InputError
from twin.names import require
from twin.sim.scenarios.running import ScenarioRun
from twin.sim.steps import Set
from twin.sim.stimuli import Clock, Pulses, Stimulus, read_stimulus
from twin.units import format_time

# An edge makes about 2 kB of CSV, or 4 kB in memory. 20 kHz makes 2.4 million in a minute.
MAX_EDGES_WRITTEN = 50_000_000
MAX_EDGES_KEPT = 5_000_000
_SLOW_EDGES = 20_000  # about ten seconds of work, if none is skipped


def count_edges(run: ScenarioRun) -> int:
    """The edges of clocks and trains of pulses that a trace would show."""
    return round(sum(edges for _, _, edges in _stimuli(run)))


def check_edges(run: ScenarioRun, limit: int) -> None:
    """Refuse a run whose trace would have more edges than `limit`."""
    if (edges := count_edges(run)) > limit:
        message = f"this scenario has {edges:,} edges, and a trace is limited to {limit:,}"
        hint = f"shorten it, ask for no trace, or lift the limit with --max-edges {edges}"
        raise InputError(message, run.scenario.location, hint)


def slow_clocks(run: ScenarioRun) -> Iterator[str]:
    """A note on each long clock whose periods cannot be skipped, with one that could be."""
    for pin, clock, edges in _stimuli(run):
        if isinstance(clock, Clock) and not clock.cycle_ns and edges > _SLOW_EDGES:
            period = format_time(round(1e9 / clock.frequency))
            yield (
                f"at {clock.frequency:.15g} Hz the edges of {pin} do not repeat to the nanosecond, "
                f"so all {edges:,.0f} are simulated. With `period: {period}` in place of the "
                "frequency, steady dimming is skipped"
            )


def _stimuli(run: ScenarioRun) -> Iterator[tuple[str, Stimulus, float]]:
    """Each stimulus on a pin whose edges are played, with that pin and their number."""
    ports, end_ns = run.twin.ports, run.scenario.end_ns
    sets = (step for step in run.scenario.steps if isinstance(step, Set) and step.at_ns <= end_ns)
    until_ns = dict.fromkeys(ports, end_ns)
    for step in sorted(sets, key=lambda step: step.at_ns)[::-1]:
        for spelling, value in step.pins.items():
            port = ports[require(spelling, ports, "input")]
            if not port.clockable:
                stimulus = read_stimulus(port, value, is_pin=True)
                yield port.name, stimulus, _edges(stimulus, until_ns[port.name] - step.at_ns)
            until_ns[port.name] = step.at_ns


def _edges(stimulus: Stimulus, ns: int) -> float:
    if isinstance(stimulus, Clock):
        return 2e-9 * stimulus.frequency * ns
    if isinstance(stimulus, Pulses):
        return 2 * min(stimulus.count, ns / stimulus.cycle_ns)
    return 0
