"""Finding which actions restore a board once its fault is removed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twin.campaign.dut import (
    MS,
    PERIOD_NS,
    SAMPLE_LIT_NS,
    BoardUnderTest,
    InjectionPhase,
    play,
    round_up,
)
from twin.campaign.faults import Fault
from twin.sim.steps import Clear, Set
from twin.sim.twin import Twin

TOLERANCE = 0.05  # of the baseline LED current
LONG_POWER_CYCLE = "long power cycle"

_HOLD_NS = 100 * MS  # longer than any reset time in a datasheet
_DRAIN_NS = 600_000 * MS  # for the output capacitor to leak away
_PULSES = {"pulses": 4, "low": "100 us", "high": "900 us"}
_MARGIN_NS = 20 * MS
_HOT_TJ = 110.0  # °C; a hotter die gets time to cool
_MAX_COOLING_NS = 1000 * MS


class RecoveryAction(NamedTuple):
    """Stimuli after which the board was seen healthy, at `healthy_ns`."""

    name: str
    stimuli: Sequence[Clear | Set]
    healthy_ns: int


def find_recoveries(
    dut: BoardUnderTest, phase: InjectionPhase, faults: Sequence[Fault], faulty: Twin
) -> list[RecoveryAction]:
    """Each action that works, the least disruptive first. `faulty` is not changed."""
    twin = dut.build()  # with no observers, it runs faster
    twin.restore(faulty.snapshot())
    clearing = [Clear(twin.now_ns, each.kind, each.site) for each in faults]
    play(twin, clearing)
    if healthy_ns := _wait_until_healthy(dut, phase, twin):
        return [RecoveryAction("removal", clearing, healthy_ns)]
    start_ns = round_up(twin.now_ns) + PERIOD_NS
    twin.advance_to_ns(start_ns)
    latched = twin.snapshot()
    found: list[RecoveryAction] = []
    for name, stimuli in _candidates(dut, phase, start_ns):
        if found and name == LONG_POWER_CYCLE:
            break
        twin.restore(latched)
        play(twin, stimuli)
        if healthy_ns := _wait_until_healthy(dut, phase, twin):
            found.append(RecoveryAction(name, [*clearing, *stimuli], healthy_ns))
    return found


def _candidates(
    dut: BoardUnderTest, phase: InjectionPhase, now_ns: int
) -> Iterator[tuple[str, list[Set]]]:
    def held_low(pins: Sequence[str], hold_ns: int = _HOLD_NS) -> list[Set]:
        restored = {pin: phase.inputs[pin] for pin in pins}
        return [Set(now_ns, dict.fromkeys(pins, 0)), Set(now_ns + hold_ns, restored)]

    enables = [pin for pin in dict.fromkeys([*dut.enables, "PWM"]) if phase.inputs.get(pin)]
    if "PWM" in enables and not isinstance(phase.inputs["PWM"], dict):
        yield "PWM pulses", [Set(now_ns, {"PWM": _PULSES})]
    if dut.dimming and len(dut.dimming.pins) > 1:  # pins that only shut the chip down together
        yield f"{' and '.join(enables)} low", held_low(enables)
    else:
        yield from [(f"{pin} low", held_low([pin])) for pin in enables]
    supplies = [pin for pin in dut.supplies if pin in phase.inputs]
    yield "power cycle", held_low(supplies)
    # An output that the fault left charged can trip the chip again at each restart.
    clocked = [pin for pin, value in phase.inputs.items() if isinstance(value, dict)]
    yield LONG_POWER_CYCLE, held_low([*supplies, *clocked], _DRAIN_NS)


def _wait_until_healthy(dut: BoardUnderTest, phase: InjectionPhase, twin: Twin) -> int | None:
    """When two samples in a row first show the right light and FAULT high, or None on a timeout."""
    allowance_ns = 2 * dut.baseline.lit_ns + _MARGIN_NS
    share = phase.dimming.lit if phase.dimming else 1.0
    if phase.dimming and share < 1:  # its filter has to settle again
        allowance_ns += 2 * phase.dimming.settle_ns
    deadline_ns, cool_by_ns = twin.now_ns + allowance_ns, twin.now_ns + _MAX_COOLING_NS
    dies = [name for name in twin.ports if name.endswith("TJ")]
    sample_ns, was_healthy = round_up(twin.now_ns) + SAMPLE_LIT_NS, False
    while sample_ns <= deadline_ns or was_healthy:
        twin.advance_to_ns(sample_ns)
        healthy = _is_healthy(dut, twin, share)
        if healthy and was_healthy:
            return sample_ns
        if sample_ns < cool_by_ns and any(twin[die] > _HOT_TJ for die in dies):
            deadline_ns = sample_ns + allowance_ns
        sample_ns, was_healthy = sample_ns + PERIOD_NS, healthy
    return None


def _is_healthy(dut: BoardUnderTest, twin: Twin, share: float) -> bool:
    wanted = (share * amps for amps in dut.baseline.currents)
    currents = zip(dut.currents(twin), wanted, strict=True)
    released = not dut.has_fault_pin or twin["FAULT"]
    return released and all(abs(amps - want) <= TOLERANCE * want for amps, want in currents)
