"""Whether a capture shows enough for a pass to mean anything."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from twin.replay.corner_search import CornerSearch
from twin.replay.envelope import Envelope
from twin.sim.steps import Set
from twin.sim.stimuli import Clock


def what_is_missing(search: CornerSearch, probed: Sequence[str]) -> list[str]:
    """What a capture that broke nothing must show to pass. `probed` are its inputs."""
    simulator = search.simulator
    ports = simulator.nominal.ports
    controls = {n for n, p in ports.items() if (p.direction, p.kind) == ("input", "logic")}
    pins = " or ".join(name for name in simulator.board.nominal if name in controls) or "an input"
    sets = [step for step in simulator.steps if isinstance(step, Set)]
    if not simulator.captured:
        for name in probed:
            seen = [each.pins[name] for each in sets if each.at_ns >= 0 and name in each.pins]
            edges = sum(a != b for a, b in pairwise(seen))
            if any(isinstance(each, Clock) for each in seen) or (name in controls and edges > 1):
                return []
        return [
            f"the capture has no output and no whole pulse. It must show a pulse on {pins} for "
            "the stimulus to be judged, or VOUT or an LED current for the chip"
        ]
    # The same board with its control pins cut stands for a chip that does nothing.
    steps = [
        replace(step, pins={n: v for n, v in step.pins.items() if n not in controls})
        if isinstance(step, Set)
        else step
        for step in simulator.steps
    ]
    dead = simulator.with_steps(steps).run(search.parts[0], search.end_ns)
    if Envelope(simulator.captured, [dead], 0, search.end_ns).excursions():
        return []
    signals = ", ".join(each.signal for each in simulator.captured)
    flag = ", or FAULT answering a fault" if "FAULT" in ports else ""
    advice = (
        f"a chip that does nothing would show the same {signals}. The capture must show, "
        f"clear of the noise, VOUT or an LED current once {pins} has started the chip{flag}"
    )
    if probed and len(simulator.captured) == 1:
        advice += f". To judge the stimulus alone, give --map {signals}=none"
    return [advice]
