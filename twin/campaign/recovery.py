"""What brings a board back once its fault is taken away."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twin.campaign.faults import Fault
from twin.campaign.rig import LIT_NS, MS, PERIOD_NS, Phase, Rig, next_period, play
from twin.sim.scenarios.model import Clear, Set
from twin.sim.twin import Twin

REMOVAL = "removal"
NOTHING = "nothing"
TOLERANCE = 0.05

_HOLD_NS = 100 * MS  # longer than any reset time in a datasheet
_PULSES = {"pulses": 4, "low": "100 us", "high": "900 us"}
_MARGIN_NS = 20 * MS
_HOT = 110.0
_MAX_COOLING_NS = 1000 * MS


class Remedy(NamedTuple):
    """Stimuli after which the board was seen healthy, at `healthy_ns`."""

    name: str
    stimuli: Sequence[Clear | Set]
    healthy_ns: int


def remedies(rig: Rig, phase: Phase, faults: Sequence[Fault], faulty: Twin) -> list[Remedy]:
    """Each remedy that works, the mildest first. `faulty` is left as it is."""
    twin = rig.build()  # with no observers, it runs faster
    twin.restore(faulty.snapshot())
    clearing = [Clear(twin.now_ns, each.kind, each.site) for each in faults]
    play(twin, clearing)
    if healthy_ns := _wait_until_healthy(rig, twin):
        return [Remedy(REMOVAL, clearing, healthy_ns)]
    start_ns = next_period(twin.now_ns) + PERIOD_NS
    twin.advance_to_ns(start_ns)
    stuck, found = twin.snapshot(), []
    for name, stimuli in _candidates(rig, phase, start_ns):
        twin.restore(stuck)
        play(twin, stimuli)
        if healthy_ns := _wait_until_healthy(rig, twin):
            found.append(Remedy(name, [*clearing, *stimuli], healthy_ns))
    return found


def _candidates(rig: Rig, phase: Phase, now_ns: int) -> Iterator[tuple[str, list[Set]]]:
    def held_low(pins: Sequence[str]) -> list[Set]:
        back = {pin: phase.inputs[pin] for pin in pins}
        return [Set(now_ns, dict.fromkeys(pins, 0)), Set(now_ns + _HOLD_NS, back)]

    enables = [pin for pin in (*rig.enables, "PWM") if phase.inputs.get(pin)]
    enables = list(dict.fromkeys(enables))
    if "PWM" in enables and not isinstance(phase.inputs["PWM"], dict):
        yield "PWM pulses", [Set(now_ns, {"PWM": _PULSES})]
    if rig.dimming and len(rig.dimming[1]) > 1:  # pins that only shut the chip down together
        yield f"{' and '.join(enables)} low", held_low(enables)
    else:
        yield from [(f"{pin} low", held_low([pin])) for pin in enables]
    yield "power cycle", held_low([pin for pin in rig.supplies if pin in phase.inputs])


def _wait_until_healthy(rig: Rig, twin: Twin) -> int | None:
    """The time of the second look in a row that finds full light and FAULT high, if one does."""
    allowance_ns = 2 * rig.healthy.lit_ns + _MARGIN_NS
    deadline_ns, cool_by_ns = twin.now_ns + allowance_ns, twin.now_ns + _MAX_COOLING_NS
    dies = [name for name in twin.ports if name.endswith("TJ")]
    look_ns, was_healthy = next_period(twin.now_ns) + LIT_NS, False
    while look_ns <= deadline_ns or was_healthy:
        twin.advance_to_ns(look_ns)
        healthy = _is_healthy(rig, twin)
        if healthy and was_healthy:
            return look_ns
        if look_ns < cool_by_ns and any(twin[die] > _HOT for die in dies):
            deadline_ns = look_ns + allowance_ns
        look_ns, was_healthy = look_ns + PERIOD_NS, healthy
    return None


def _is_healthy(rig: Rig, twin: Twin) -> bool:
    currents = zip(rig.currents(twin), rig.healthy.currents, strict=True)
    released = not rig.has_fault_pin or twin["FAULT"]
    return released and all(abs(amps - want) <= TOLERANCE * want for amps, want in currents)
