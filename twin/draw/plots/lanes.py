"""Which signals share an axis. The waveform plot, timing plots and run report all use these."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from twin.series import Series
from twin.sim.signals import Signal
from twin.sim.trace import Trace


class _Family(NamedTuple):
    label: str  # empty if each signal has a lane of its own
    pattern: str
    unit: str  # for a trace that comes without its signals' units
    always_shown: bool = False


_FAMILIES = (
    _Family("supply, output", "VIN|VCC|VBAT|VOUT", "V", True),
    _Family("LED current", r"ILED\d+", "A", True),
    _Family("LED pins", r"VLED\d+", "V", True),
    _Family("input current", "IIN", "A"),
    _Family("temperature", "TJ|TA", "°C"),
    _Family("pump gain", "PUMP", "", True),
    _Family("frequency", "FSW|CLKOUT", "Hz"),
    _Family("", "ADIM|VDAC|VA|VSUPPLIED", "V"),
    _Family("", "duty", ""),
)
_OTHER = _Family("", "", "")
_ALWAYS_SHOWN_LOGIC = ("EN", "EN1", "EN2", "PWM", "FAULT", "BOOST", "INPUT_SWITCH")
_CLOCK_COLUMNS = ("frequency", "duty")


@dataclass(frozen=True)
class Lane:
    """Analog signals on one axis, or one logic signal, each reduced to its corners."""

    label: str
    unit: str
    series: tuple[Series, ...]
    is_logic: bool = False
    shown: bool = True  # whether it is of enough interest to show by default


def lanes_of(trace: Trace, signals: Mapping[str, Signal] | None = None) -> list[Lane]:
    """A trace's lanes, logic first. Without `signals`, an analog column needs a known name."""
    logic, groups = [], dict[tuple[str, str], list[tuple[Series, bool]]]()
    for signal in (signals or _infer_signals(trace)).values():
        if signal.kind == "state":
            continue
        series, name = trace.series(signal.name).corners(), _base_name(signal.name)
        if set(series.values) <= ({None, 0.0} if name in _CLOCK_COLUMNS else {None}):
            continue
        if signal.kind == "logic":
            shown = series.moves or name in _ALWAYS_SHOWN_LOGIC
            logic.append(Lane(signal.name, "", (series,), is_logic=True, shown=shown))
        else:
            family = _family(name)
            shown = family.always_shown or _is_active(signal, series)
            key = family.label or signal.name, signal.unit
            groups.setdefault(key, []).append((series, shown))
    analog = [
        Lane(*key, tuple(each for each, _ in group), shown=any(shown for _, shown in group))
        for key, group in groups.items()
    ]
    order = {family.label: number for number, family in enumerate(_FAMILIES)}
    return logic + sorted(analog, key=lambda lane: order.get(lane.label, len(order)))


def _infer_signals(trace: Trace) -> dict[str, Signal]:
    signals = {}
    for column, name in enumerate(trace.columns):
        if all(level is None or isinstance(level, int) for level in trace.column(name)):
            signals[name] = Signal(name, column, "logic")
        elif (family := _family(name)) is not _OTHER and not name.startswith("state."):
            signals[name] = Signal(name, column, "analog", family.unit)
    return signals


def _base_name(name: str) -> str:
    return name.rpartition(".")[2]


def _family(name: str) -> _Family:
    return next((f for f in _FAMILIES if re.fullmatch(f.pattern, _base_name(name))), _OTHER)


def _is_active(signal: Signal, series: Series) -> bool:
    name = _base_name(signal.name)
    if name == "TJ":
        # The die always warms a little, so only a large swing is of interest.
        low, high = series.extent
        return high - low > 40
    if _family(name) is _OTHER and name != "VDD":
        return series.moves  # what a chart of the user's own asks to have traced
    return signal.is_input and (series.moves or name in _CLOCK_COLUMNS)
