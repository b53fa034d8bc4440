"""What a twin does in a window of a scenario: its state at the start, and its commands after."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from twin.analog.faults import Faults
from twin.analog.hardware import Components, Drive, Hardware
from twin.analog.network import SourceValues
from twin.chart import Change
from twin.errors import InputError, Location
from twin.sim.scenarios import Expect, Scenario
from twin.sim.scenarios.running import ScenarioRun
from twin.sim.twin import Twin
from twin.units import format_quantity, format_time

MAX_CYCLES = 500_000
MIN_HERTZ = 1.0
_MIN_NS = 100
_MAX_SAMPLES = 200_000


class Sample(NamedTuple):
    """The circuit at one instant, in nanoseconds from the start of the window."""

    time_ns: int
    drives: tuple[Drive, ...]
    faults: Faults
    sources: SourceValues
    values: list[float]

    @property
    def drive(self) -> Drive:
        """The commands of the chip that runs the stage."""
        return self.drives[0]

    @property
    def is_switching(self) -> bool:
        return self.drive.BOOST and self.drive.FSW >= MIN_HERTZ


@dataclass(frozen=True)
class Window:
    """`before` is the state just ahead of any step at the start. A step is two `samples`."""

    scenario: Scenario
    twin: Twin
    hardware: Hardware
    start_ns: int
    end_ns: int
    before: Sample
    samples: list[Sample]
    changes: list[Change]

    @property
    def parts(self) -> Components:
        return self.hardware.chips[0].components

    @property
    def is_sepic(self) -> bool:
        return self.hardware.stage == "sepic"

    @property
    def seconds(self) -> float:
        return (self.end_ns - self.start_ns) * 1e-9

    @property
    def frequency(self) -> float:
        """The highest switching frequency; 0 if the switch rests throughout."""
        return max((each.drive.FSW for each in self.samples if each.is_switching), default=0.0)

    def has_fault(self, kind: str) -> bool:
        return any(site.kind == kind for each in self.samples for site in each.faults)


def record_window(
    scenario: Scenario,
    start_ns: int,
    end_ns: int,
    overrides: Mapping[str, Any],
    progress: Callable[[int, int], object] | None = None,
) -> Window:
    """Run the scenario up to `end_ns`. `overrides` are options of `Twin`."""
    twin = ScenarioRun(scenario, overrides, record=False).twin
    _check(scenario, twin, start_ns, end_ns)
    circuit, length_ns = twin._circuit, end_ns - start_ns
    actions = [step for step in scenario.steps if not isinstance(step, Expect)]
    actions.sort(key=lambda step: step.at_ns)
    samples: list[Sample] = []
    changes: list[Change] = []

    def run(first_ns: int, last_ns: int) -> None:
        for step in actions:
            if first_ns <= step.at_ns < last_ns:
                twin.advance_to_ns(step.at_ns)
                step.apply(twin)
        twin.advance_to_ns(last_ns)

    def take(now_ns: int) -> None:
        state = circuit.drives, circuit.faults, circuit.source_values(), list(circuit.values)
        samples.append(sample := Sample(now_ns - start_ns, *state))
        _check_size(sample, len(samples), length_ns)

    if progress:
        twin.observe(settled=lambda now_ns: progress(now_ns, end_ns), skip=True)
    run(0, start_ns)
    take(start_ns)
    twin.observe(due=take, settled=take, change=changes.append)
    run(start_ns, end_ns)
    take(end_ns)
    first = max(index for index, each in enumerate(samples) if each.time_ns == 0)
    last = next(index for index, each in enumerate(samples) if each.time_ns == length_ns)
    inside = samples[first : last + 1]
    changes = [change for change in changes if change.time_ns < end_ns]
    return Window(scenario, twin, circuit.hardware, start_ns, end_ns, samples[0], inside, changes)


def _check(scenario: Scenario, twin: Twin, start_ns: int, end_ns: int) -> None:
    where = Location(scenario.location.file) if scenario.location else None
    if kind := {"pump": "a charge pump", "linear": "linear"}.get(twin.board.stage):
        message = f"{twin.board.name} is {kind}, and only a boost or SEPIC has a netlist"
        raise InputError(message, where, "`twin run --pwl` writes any board's pins for SPICE")
    span = f"the window from {format_time(start_ns)} to {format_time(end_ns)}"
    if start_ns < 0 or end_ns <= start_ns:
        raise InputError(f"{span} is empty", hint="it must start at 0 or later, and end after that")
    if end_ns > scenario.end_ns:
        message = f"{span} passes the scenario's end, at {format_time(scenario.end_ns)}"
        hint = "a time with no unit is in seconds; to go further, lengthen `duration`"
        raise InputError(message, where, hint)
    if end_ns - start_ns < _MIN_NS:
        raise InputError(f"{span} is shorter than a switching cycle", hint="try 100 us")


def _check_size(sample: Sample, count: int, length_ns: int) -> None:
    hint = "take a few milliseconds around what you want to see"
    frequency = sample.drive.FSW if sample.is_switching else 0.0
    if (cycles := frequency * length_ns * 1e-9) > MAX_CYCLES:
        span = f"{format_time(length_ns)} at {format_quantity(frequency, 'Hz')}"
        message = f"{span} is {cycles:,.0f} switching cycles, and the limit is {MAX_CYCLES:,}"
        raise InputError(message, hint=hint)
    if count > _MAX_SAMPLES:
        raise InputError(f"the window has over {_MAX_SAMPLES // 2:,} events", hint=hint)
