"""Operating points: the twin, started with the board's nominal inputs and left to settle."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from twin.chart import Change
from twin.names import fold, match
from twin.sim.board import Board, overlaid
from twin.sim.limits import Watcher
from twin.sim.supply_pins import stage_supply
from twin.sim.twin import Twin
from twin.units import format_quantity

_SETTLED_NS = 2_000_000_000  # ten thermal time constants
_START_UP_NS = 200_000_000  # a protection may trip and recover before this
_MAX_EVENTS = 4000
_MAX_REPEATS = 20  # of one transition
MIN_CURRENT_RATIO = 0.95  # of the programmed current
_EVENTS_SAMPLED = 100
_LIMITS = {
    "supply": "the supply cannot give the power (RSUPPLY, ISUPPLY)",
    "collapse": "the supply collapses under the start-up current (RSUPPLY, ISUPPLY)",
    "duty_limit": "the duty limit binds",
    "switch_limit": "the switch current limit binds",
    "losses": "the stage's resistance takes too much of the supply",
    "breakdown": "the switch breaks down",
    "pump_limit": "the pump's current limit binds",
    "pump_headroom": "the pump has no headroom left",
    "headroom": "the supply is under what the strings need",
    "clamp": "the OVP clamp binds",
}


class Conditions(NamedTuple):
    """What a board is run at: the supply and one LED's drop in volts, and the ambient in °C."""

    name: str
    supply: float
    vf: float
    ambient: float


@dataclass(frozen=True)
class OperatingPoint:
    """A steady state, in base SI units and °C. `trouble` says what is wrong, or is empty.

    `supply` is the source's voltage, and `VSUPPLIED` what reaches the board. `limit` names what
    binds, such as duty_limit, where the trouble has such a cause. `outside` has the operating
    ranges that are left, as pairs of a limit's name and its message.
    """

    name: str
    supply: float
    vf: float
    ambient: float
    VOUT: float
    IIN: float
    ILED_min: float
    ILED_max: float
    VLED_min: float
    VLED_max: float
    efficiency: float
    TJ: float
    trouble: str
    VSUPPLIED: float
    limit: str | None = None
    outside: tuple[tuple[str, str], ...] = ()

    @property
    def conditions(self) -> Conditions:
        return Conditions(self.name, self.supply, self.vf, self.ambient)


def supply_rail(board: Board) -> str:
    """The supply that feeds the power stage."""
    return stage_supply(board.chart)


def with_vf(board: Board, vf: float) -> Board:
    """The board with this Vf in its first string, and the other strings in proportion."""
    ratio = vf / board.strings[0].vf
    return replace(board, strings=tuple(s._replace(vf=s.vf * ratio) for s in board.strings))


def clocked_inputs(twin: Twin) -> list[str]:
    """The straps and nominal inputs that are clocks."""
    inputs = overlaid(twin.board.straps, twin.board.nominal)
    return [name for name, it in inputs.items() if isinstance(it, Mapping) and match("duty", it)]


def pulsed_inputs(twin: Twin) -> list[str]:
    """The inputs that are chopped by a clock, under which there is no steady state."""
    ports = twin.ports
    return [name for name in clocked_inputs(twin) if not ports[str(match(name, ports))].clockable]


def operating_point(
    board: Board, conditions: Conditions, overrides: Mapping[str, Any], *, watched: bool = False
) -> OperatingPoint:
    """Simulate the board from power-up to its steady state. `overrides` are keywords of `Twin`.

    If `watched`, it is also held to the chart's ratings and operating ranges.
    """
    name, supply, vf, ambient = conditions
    twin = Twin(with_vf(board, vf), **overrides)
    changes: list[Change] = []
    twin.observe(change=changes.append)
    watcher = Watcher(twin) if watched else None
    twin.set(overlaid(board.nominal, {supply_rail(board): supply, "TA": ambient}))
    settled = _settle(twin, changes)
    prefixes = [f"{label}." if label else "" for label in board.chips]
    strings = board.fitted_strings()
    currents = [sum(twin[f"{c}ILED{pin}"] for pin in s.pins) for c in prefixes for s in strings]
    pin_volts = [twin[f"{c}VLED{s.pins[0]}"] for c in prefixes for s in strings]
    delivered = sum(i * (twin["VOUT"] - v) for i, v in zip(currents, pin_volts, strict=True))
    drawn = twin["VSUPPLIED"] * twin["IIN"]
    unrest = list(_unrest(twin, changes, settled))
    findings = watcher.warnings if watcher else []
    troubles = [
        *_fault_reasons(twin, _arrivals(changes)),
        *unrest,
        *_unfinished_start(twin, changes),
        *_underdriven_strings(twin),
        *(each.message for each in findings if each.kind == "absolute"),
    ]
    point = OperatingPoint(
        name=name,
        supply=supply,
        vf=vf,
        ambient=ambient,
        VOUT=twin["VOUT"],
        IIN=twin["IIN"],
        ILED_min=min(currents),
        ILED_max=max(currents),
        VLED_min=min(pin_volts),
        VLED_max=max(pin_volts),
        efficiency=delivered / drawn if drawn > 0 else 0.0,
        TJ=max(twin[f"{chip}TJ"] for chip in prefixes),
        trouble=troubles[0] if troubles else "",
        VSUPPLIED=twin["VSUPPLIED"],
        outside=tuple((each.limit, each.message) for each in findings if each.kind == "operating"),
    )
    if troubles and (limit := _binding_limit(twin, _EVENTS_SAMPLED if unrest else 1)):
        return replace(point, trouble=f"{point.trouble}; {_LIMITS[limit]}", limit=limit)
    if troubles and (cause := next((each for each in findings if each.kind == "starved"), None)):
        return replace(point, trouble=f"{point.trouble}; {cause.message}")
    return point


def _binding_limit(twin: Twin, events: int) -> str | None:
    """What most often holds the stage back over the next events. It may be off at some of them."""
    seen: Counter[str] = Counter()
    for _ in range(events):
        # A source that could run the board may still collapse under its start, and stay down.
        collapsed = twin["VSUPPLIED"] < twin[supply_rail(twin.board)] / 2
        collapsed |= twin["IIN"] >= twin.parts.get("ISUPPLY", math.inf)
        if (limit := twin._circuit.bottleneck() or ("collapse" if collapsed else None)) in _LIMITS:
            seen[limit] += 1
        twin.advance_to_ns(twin.next_event_ns() or twin.now_ns)
    # The supply binds only where the stage would do, so the stage's other limits are passing ones.
    return "supply" if seen["supply"] else max(+seen, key=seen.__getitem__, default=None)


def _settle(twin: Twin, changes: list[Change]) -> bool:
    """Run to the steady state. False if events keep coming, as when a protection cycles."""
    counts: Counter[object] = Counter()
    for _ in range(_MAX_EVENTS):
        known = len(changes)
        twin.advance_to_ns(min(twin.next_event_ns() or _SETTLED_NS, _SETTLED_NS))
        if twin.now_ns == _SETTLED_NS:
            return True
        counts.update(map(_arrow, changes[known:]))
        if max(counts.values(), default=0) > _MAX_REPEATS:
            break
    return False


def _fault_reasons(twin: Twin, changes: list[Change]) -> Iterator[str]:
    regions = twin.board.chart.regions
    return (each.why for each in changes if regions[each.region].is_fault(each.target))


def _arrivals(changes: list[Change]) -> list[Change]:
    """The transition that led to each active state, the earliest first."""
    last = {(change.chip, change.instance): change for change in changes}
    return sorted(last.values(), key=lambda change: change.time_ns)


def _unrest(twin: Twin, changes: list[Change], settled: bool) -> Iterator[str]:
    """Why the board keeps moving. A restart through UVLO is no fault state, but it repeats."""
    late = [change for change in changes if not settled or change.time_ns > _START_UP_NS]
    counts, regions = Counter(map(_arrow, late)), twin.board.chart.regions
    repeated = [change for change in late if counts[_arrow(change)] > 1]
    resets = [each for each in repeated if each.target == regions[each.region].leaves[0].name]
    for why in (*_fault_reasons(twin, late), *(each.why for each in (*resets, *repeated))):
        yield f"it does not settle: {why}"
    if not settled:
        yield "it does not settle"


def _arrow(change: Change) -> tuple[str, str, int | None]:
    return change.chip, change.transition.id, change.channel


def _unfinished_start(twin: Twin, changes: list[Change]) -> Iterator[str]:
    """Soft start programs a small current, and the strings may well carry all of that."""
    for change in _arrivals(changes):
        states = twin.board.chart.regions[change.region].lineage(change.target)
        if any("softstart" in fold(state.name) for state in states):
            yield f"it is stuck in soft start, with VOUT at {format_quantity(twin['VOUT'], 'V')}"


def _underdriven_strings(twin: Twin) -> Iterator[str]:
    for label, runner in twin.runners.items():
        outputs: dict[str, Any] = dict(zip(runner.output_names, runner.outputs, strict=True))
        outputs = {"sink_current": 0.0, "dim_level": 1.0, **runner.circuit, **outputs}
        for string in twin.board.fitted_strings():
            names = [f"{label}.ILED{pin}".lstrip(".") for pin in string.pins]
            amps = outputs["sink_current"]
            least = min(amps[pin - 1] for pin in string.pins) if isinstance(amps, tuple) else amps
            current, programmed = min(twin[name] for name in names), least * outputs["dim_level"]
            if current <= 0:
                yield f"{names[0]} is 0: the string is dark"
            elif current < MIN_CURRENT_RATIO * programmed:
                actual, expected = format_quantity(current, "A"), format_quantity(programmed, "A")
                yield f"{names[0]} is {actual}, not {expected}"
