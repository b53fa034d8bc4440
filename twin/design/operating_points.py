"""Operating points: the twin, started with the board's nominal inputs and left to settle."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from twin.chart import Change
from twin.sim.board import Board, overlaid
from twin.sim.twin import Twin
from twin.units import format_quantity

_SETTLED_NS = 2_000_000_000  # ten thermal time constants
_START_UP_NS = 200_000_000  # a protection may trip and recover before this
_MAX_EVENTS = 4000
_MIN_CURRENT_RATIO = 0.95  # of the programmed current


@dataclass(frozen=True)
class OperatingPoint:
    """A steady state, in base SI units and °C. `trouble` says what is wrong, or is empty."""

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


def supply_rail(board: Board) -> str:
    """The supply that feeds the power stage."""
    return "VBAT" if "VBAT" in board.chart.pins else "VIN"


def with_vf(board: Board, vf: float) -> Board:
    """The board with this Vf in its first string, and the other strings in proportion."""
    ratio = vf / board.strings[0].vf
    return replace(board, strings=tuple(s._replace(vf=s.vf * ratio) for s in board.strings))


def operating_point(
    name: str, board: Board, supply: float, ambient: float, overrides: Mapping[str, Any]
) -> OperatingPoint:
    """Simulate the board from power-up to its steady state, at `supply` V and `ambient` °C."""
    twin = Twin(board, **overrides)
    changes: list[Change] = []
    twin.observe(change=changes.append)
    twin.set(overlaid(board.nominal, {supply_rail(board): supply, "TA": ambient}))
    settled = _settle(twin)
    prefixes = [f"{label}." if label else "" for label in board.chips]
    strings = board.fitted_strings()
    currents = [sum(twin[f"{c}ILED{pin}"] for pin in s.pins) for c in prefixes for s in strings]
    pin_volts = [twin[f"{c}VLED{s.pins[0]}"] for c in prefixes for s in strings]
    delivered = sum(i * (twin["VOUT"] - v) for i, v in zip(currents, pin_volts, strict=True))
    drawn = supply * twin["IIN"]
    late = [change for change in changes if not settled or change.time_ns > _START_UP_NS]
    cycling = [f"it does not settle: {why}" for why in _fault_reasons(twin, late)]
    troubles = [*_active_faults(twin, changes), *cycling, *_underdriven_strings(twin)]
    return OperatingPoint(
        name=name,
        supply=supply,
        vf=board.strings[0].vf,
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
    )


def _settle(twin: Twin) -> bool:
    """Run to the steady state. False if events keep coming, as when a protection cycles."""
    for _ in range(_MAX_EVENTS):
        twin.advance_to_ns(min(twin.next_event_ns() or _SETTLED_NS, _SETTLED_NS))
        if twin.now_ns == _SETTLED_NS:
            return True
    return False


def _fault_reasons(twin: Twin, changes: list[Change]) -> Iterator[str]:
    regions = twin.board.chart.regions
    return (each.why for each in changes if regions[each.region].is_fault(each.target))


def _active_faults(twin: Twin, changes: list[Change]) -> Iterator[str]:
    """The reasons for the fault states that are still active, the earliest first."""
    last = {(change.chip, change.instance): change for change in changes}
    return _fault_reasons(twin, sorted(last.values(), key=lambda change: change.time_ns))


def _underdriven_strings(twin: Twin) -> Iterator[str]:
    for label, runner in twin.runners.items():
        outputs: dict[str, Any] = dict(zip(runner.output_names, runner.outputs, strict=True))
        outputs = {"sink_current": 0.0, "dim_level": 1.0, **runner.circuit, **outputs}
        programmed = outputs["sink_current"] * outputs["dim_level"]
        for string in twin.board.fitted_strings():
            names = [f"{label}.ILED{pin}".lstrip(".") for pin in string.pins]
            current = min(twin[name] for name in names)
            if current <= 0:
                yield f"{names[0]} is 0: the string is dark"
            elif current < _MIN_CURRENT_RATIO * programmed:
                actual, expected = format_quantity(current, "A"), format_quantity(programmed, "A")
                yield f"{names[0]} is {actual}, not {expected}"
