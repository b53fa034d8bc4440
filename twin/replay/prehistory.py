"""What may have happened before the first sample. A capture must fit one prehistory throughout."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from twin.captures.model import Floats
from twin.names import require
from twin.replay.simulator import PartSimulator
from twin.sim.steps import Action, Set
from twin.sim.stimuli import Ramp
from twin.sim.supply_pins import rails
from twin.units import format_quantity

_SETTLED_NS = 2 * 10**9
_MAX_START_UP_NS = 60_000_000
_REPEATED_NS = 50_000_000
_MAX_REPEATS = 200


class Prehistory(NamedTuple):
    """Steps before time 0, and their description in the verdict."""

    about: str
    steps: Sequence[Action]


def prehistories(simulator: PartSimulator, is_scripted: bool) -> Iterator[Prehistory]:
    """The prehistories to try, the likeliest first. `simulator` has the steps from time 0 on."""
    first, ports = _first_settings(simulator.steps), simulator.build({}).ports
    board, captured = simulator.board, simulator.captured
    nominal = {require(name, ports, "input"): value for name, value in board.nominal.items()}
    supplies = {name: value for name, value in first.items() if name in _analog_inputs(simulator)}
    running, settled = [Set(-_SETTLED_NS, first | nominal | supplies)], [Set(-_SETTLED_NS, first)]

    cold = Prehistory("power comes on at the first sample", [])
    warm = [Prehistory("the inputs had long been as in the first sample", settled)]
    if cycles := _cycles_before(simulator.steps, nominal):
        dimmed = running + cycles
        warm.insert(0, Prehistory("the chip had long been running, dimmed as captured", dimmed))
    warm.append(Prehistory("the chip had been running until the first sample", running))
    # Only a simulation starts at power-on. Unless an output can show that, assume a bench.
    shows_start_up = any(each.signal == "VOUT" or each.unit == "A" for each in captured)
    yield from [cold, *warm] if shows_start_up or is_scripted else [*warm, cold]
    if not captured:
        return
    for before, about in (([], "power came on"), (running, "the chip was running until")):
        if lead := _best_lead(simulator, before, first):
            steps = [replace(step, at_ns=step.at_ns - lead) for step in before]
            when = format_quantity(lead / 1e9, "s", 3)
            yield Prehistory(f"{about} {when} before the first sample", [*steps, Set(-lead, first)])


def _first_settings(steps: Sequence[Action]) -> dict[str, Any]:
    first: dict[str, Any] = {}
    for step in steps:
        if isinstance(step, Set) and step.at_ns == 0:
            first |= {name: value for name, value in step.pins.items() if not _is_ramp(value)}
    return first


def _is_ramp(value: object) -> bool:
    return isinstance(value, Ramp) or (isinstance(value, Mapping) and "to" in value)


def _cycles_before(steps: Sequence[Action], pins: Mapping[str, Any]) -> list[Set]:
    """The first whole cycle of each pin that is being dimmed, repeated backwards."""
    repeated = []
    for pin in pins:
        sets = (step for step in steps if isinstance(step, Set) and step.at_ns > 0)
        edges = [(step.at_ns, step.pins[pin]) for step in sets if pin in step.pins][:3]
        if len(edges) < 3 or {str(value) for _, value in edges} != {"low", "high"}:
            continue
        period = edges[2][0] - edges[0][0]
        if not period or edges[1][0] > 1.05 * period:
            continue
        for cycle in range(1, min(_REPEATED_NS // period + 2, _MAX_REPEATS)):
            times = [(time - cycle * period, value) for time, value in edges[:2]]
            repeated += [Set(min(t, -1), {pin: value}) for t, value in times if t > -_SETTLED_NS]
    return repeated


def _best_lead(simulator: PartSimulator, before: list[Set], first: dict[str, Any]) -> int:
    """How long the first inputs had lasted, by sliding the capture along a typical part's run."""
    captured, end_ns = simulator.captured, simulator.end_ns
    analog = _analog_inputs(simulator)
    steps = (s for s in simulator.steps if not (isinstance(s, Set) and s.pins.keys() <= analog))
    changes = (step.at_ns for step in steps if step.at_ns > 0)
    window = min(next(changes, end_ns), end_ns, _MAX_START_UP_NS)
    run = simulator.with_steps([*before, Set(0, first)]).run({}, _MAX_START_UP_NS + window)
    times = np.linspace(0, window, 400, endpoint=False) + 0.25
    ranges = [each.range_at(times) for each in captured]

    def mismatch(leads: Floats) -> Floats:
        total = np.zeros(len(leads))
        for each, (least, most) in zip(captured, ranges, strict=True):
            series = run.outputs[each.signal]
            values = series.resample(leads[:, None] + times)
            gaps = np.maximum(np.maximum(least - values, values - most), 0)
            total += gaps.mean(axis=1) / max(np.abs(series.values).max(), 1e-3)
        return total

    lead, reach = _MAX_START_UP_NS / 2, _MAX_START_UP_NS / 2
    for _ in range(2):
        leads = np.clip(np.linspace(lead - reach, lead + reach, 601), 0, None)
        costs = mismatch(leads)
        best = leads[costs <= costs.min() + 1e-9]
        lead, reach = float(best[len(best) // 2]), reach / 150
    return round(lead)


def _analog_inputs(simulator: PartSimulator) -> set[str]:
    return {*rails(simulator.board.chart), "TA"}
