"""What a capture may have to tell us: the chip's figures, and what the bench adds to them.

Each unknown has an allowed range, and says whose word that range is. Only leaving a range that the
datasheet publishes can fail a capture.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from twin.chart.model import Chart, Param
from twin.chart.settings import canonical_name
from twin.expr.tree import Expression
from twin.replay.outputs import CapturedOutput
from twin.sim.supply_parts import chart_parts
from twin.sim.twin import Twin
from twin.units import OPEN_OHMS

VF_SHARE = 0.10
STRING_VF_SHARE = 0.06
SUPPLY_SHARE = 0.05
PROBE_GAIN = {"V": 0.03, "A": 0.02}
_LEVELS = re.compile(r"(VOUT|VDD|ILED\d+)$")  # on the others, gain is lost in what else may vary
_PART_TOLERANCE = {"Ω": (0.99, 1.01), "F": (0.5, 1.2), "H": (0.7, 1.3), "V": (0.9, 1.1)}
_THERMAL_TOLERANCE = (0.5, 2.0)
TYPICAL_SHARE = 0.2  # further than this from a typical level, a capture proves nothing either way
_ASSUMED_FACTOR, _ASSUMED_THRESHOLD_FACTOR = 3, 1.5
_LEAKAGE_OHMS, _LEAKAGE_FACTOR = 1e5, 1000
_TIME_FACTOR, _LEVEL_FACTOR, _MEASURED_FACTOR = 10, 2, 4
_SHORT_TIME = 1e-3

Kind = Literal["bench", "published", "typical", "assumed"]


@dataclass(frozen=True, eq=False)
class Unknown:
    """One number to estimate. `key` is a parameter's name, or `what:which` for the bench.

    It is `allowed` between two ends, and looked for as far as `searched`. Moving it by `spread`
    is about as surprising as moving any other by its own.
    """

    key: str
    name: str
    kind: Kind
    unit: str
    nominal: float
    allowed: tuple[float, float]
    searched: tuple[float, float]
    spread: float
    param: Param | None = None
    is_time: bool = False
    is_threshold: bool = False

    def allows(self, value: float) -> bool:
        """Whether a value is within the allowed range."""
        return self.allowed[0] <= value <= self.allowed[1]

    def is_violated_by(self, value: float) -> bool:
        """Whether a value is beyond a limit that the datasheet publishes."""
        if not self.param:
            return False
        low, high = self.param.min, self.param.max
        return (low is not None and value < low) or (high is not None and value > high)


def chip_unknowns(chart: Chart, options: Mapping[str, Any]) -> list[Unknown]:
    """The chart's parameters, less those that the user or another figure's limits pin down."""
    if options.get("corner"):
        return []
    pinned = {
        canonical_name(name.rpartition(".")[2], chart.params, "parameter")
        for name in options.get("params") or ()
    }
    timed = _params_in(list(_timers(chart)))
    compared = _params_in([e for each in chart.comparators.values() for e in each.expressions])
    left_out = pinned | _bounded_by_others(chart)
    return [
        _figure(
            param,
            is_time=param.unit == "s" or (not param.unit and name in timed),
            is_threshold=name in compared or name in timed,
        )
        for name, param in chart.params.items()
        if name not in left_out and (param.typ or param.min or param.max)
    ]


def _figure(param: Param, is_time: bool, is_threshold: bool) -> Unknown:
    typ = param.typ
    is_limited = param.min is not None or param.max is not None
    kind: Kind = "published" if is_limited else "assumed" if param.assumed else "typical"
    size = max(abs(each) for each in (typ, param.min or 0, param.max or 0))
    if is_time:
        floor = _SHORT_TIME if param.unit == "s" and typ >= 1e-6 else 0
        allowed = searched = (typ / 1000, max(_TIME_FACTOR * typ, floor))
        spread = max(typ / 2, floor / 50)
    elif not typ:
        allowed = searched = (-0.5, 1.0) if param.percent else (-size, size)
        spread = size
    elif kind == "assumed":
        # Moved further, a threshold could switch off a protection that the datasheet does demand.
        factor = _ASSUMED_THRESHOLD_FACTOR if is_threshold else _ASSUMED_FACTOR
        allowed = searched = (typ / factor, typ * factor)
        spread = size / 2
    else:
        allowed = (typ * (1 - TYPICAL_SHARE), typ * (1 + TYPICAL_SHARE))
        searched = (typ / _LEVEL_FACTOR, typ * _LEVEL_FACTOR)
        spread = size / 30
    (low, high), (least, most) = sorted(allowed), sorted(searched)
    if param.percent and 0 < typ <= 1:
        high, most = min(high, 1), min(most, 1)
    if param.min is not None and param.max is not None and param.max > param.min:
        spread = (param.max - param.min) / 2
    elif is_limited and not is_time:
        # With one side published, the other is not bounded by a guess of ours.
        low, high, spread = least / 100, most, size / 5
    low, high = (low if param.min is None else param.min), high if param.max is None else param.max
    searched = (min(least, low), max(most, high * (1.5 if param.max is not None else 1)))
    if is_limited and not (is_time or is_threshold):
        # A gain or a level shows in proportion, so it can be measured however far out it is.
        ends = (1 / _MEASURED_FACTOR, _MEASURED_FACTOR)
        far = [typ * each if typ else (each - 1) * param.percent for each in ends]
        searched = (min(*far, searched[0]), max(*far, searched[1]))
    name = param.name
    return Unknown(
        name,
        name,
        kind,
        param.unit,
        typ,
        (low, high),
        searched,
        spread,
        param,
        is_time,
        is_threshold,
    )


def _timers(chart: Chart) -> Iterator[Expression]:
    yield from (each.after for each in chart.transitions.values() if each.after)
    for each in chart.comparators.values():
        yield from filter(None, (each.sets_for, each.clears_for, each.delay))


def _params_in(expressions: Sequence[Expression]) -> set[str]:
    return {name for each in expressions for name in each.names("param")}


def _bounded_by_others(chart: Chart) -> set[str]:
    """Figures with no limits that only ever act together with one that has them.

    The accuracy of a current bounds its gain too, and so does a limit in the same row of the table.
    """
    states = (state for region in chart.regions.values() for state in region.by_name.values())
    driven = [each for state in states for each in state.outputs.values()]
    driven += [*(each.default for each in chart.outputs.values()), *_timers(chart)]
    groups = [set(each.names("param")) for each in driven]
    unlimited = {n for n, each in chart.params.items() if each.min is None and each.max is None}
    bounded: set[str] = set()
    for name, param in chart.params.items():
        together = [each for each in groups if name in each]
        if together and param.min is not None and param.max is not None:
            bounded |= set.intersection(*together)
            bounded |= {n for n in set.union(*together) if chart.params[n].source == param.source}
    return bounded & unlimited


def bench_unknowns(
    twin: Twin, options: Mapping[str, Any], captured: Sequence[CapturedOutput]
) -> list[Unknown]:
    """What is not the chip's doing. Each is a factor on the nominal value."""
    found = [
        _factor("leds:vf", "LED Vf", _around(VF_SHARE)),
        _factor("leds:rd", "LED rd", (1 / _ASSUMED_FACTOR, _ASSUMED_FACTOR), "assumed"),
    ]
    seen = {int(end[1]) for each in captured if (end := re.search(r"VLED(\d+)$", each.signal))}
    for string in twin.board.fitted_strings(options.get("leds"), options.get("unused")):
        if seen & set(string.pins):
            pin = min(string.pins)
            name = f"Vf of string {pin}, against the highest"
            found.append(_factor(f"string:{pin}", name, (1 - STRING_VF_SHARE, 1)))
    for each in captured:
        if _LEVELS.search(each.signal) and not each.logic_bounds:
            ends = _around(PROBE_GAIN[each.unit])
            found.append(_factor(f"gain:{each.signal}", f"gain of the {each.signal} probe", ends))
    for name, port in twin.ports.items():
        if (port.direction, port.kind, port.unit) == ("input", "analog", "V"):
            found.append(_factor(f"input:{name}", f"{name} at the board", _around(SUPPLY_SHARE)))
    return [*found, *_part_unknowns(twin, options)]


def _part_unknowns(twin: Twin, options: Mapping[str, Any]) -> Iterator[Unknown]:
    chart = twin.board.chart
    written = chart_parts(chart, {**twin.board.parts, **(options.get("parts") or {})})
    given = {canonical_name(name.rpartition(".")[2], chart.parts, "part") for name in written}
    for name, part in chart.parts.items():
        value = twin.parts[name]
        if not 0 < value < OPEN_OHMS or any(r.parts[name] != value for r in twin.runners.values()):
            continue
        if part.assumed or (name not in given and part.unit in ("Ω", "V") and value < 1):
            # Losses and leakage are guesses, where the other parts are bought to a tolerance.
            reach = _LEAKAGE_FACTOR if value >= _LEAKAGE_OHMS else _ASSUMED_FACTOR
            yield _factor(f"part:{name}", name, (1 / reach, _ASSUMED_FACTOR), "assumed")
        else:
            yield _factor(f"part:{name}", name, _PART_TOLERANCE.get(part.unit, _THERMAL_TOLERANCE))


def _around(share: float) -> tuple[float, float]:
    return 1 - share, 1 + share


def _factor(key: str, name: str, ends: tuple[float, float], kind: Kind = "bench") -> Unknown:
    return Unknown(key, name, kind, "", 1.0, ends, ends, min(1 - ends[0], 0.5))
