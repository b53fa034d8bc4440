"""Tolerances: how far each part on a board, and each figure of its chip, may stray."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from twin.chart import Chart
from twin.chart.settings import canonical_name
from twin.documents import locate
from twin.errors import InputError, map_collecting, quoted
from twin.names import match
from twin.sim.board import merged_options
from twin.sim.scenarios.bounds import parse_bounds
from twin.sim.supply_parts import SUPPLY_PARTS
from twin.sim.twin import Twin
from twin.units import OPEN_OHMS

Tolerance = tuple[float, float]
"""The lowest and highest deviation as shares of the value, such as (-0.2, 0.2)."""

_KINDS = {"Ω": "resistors", "F": "capacitors", "H": "inductors"}
DEFAULT_TOLERANCES: Mapping[str, Tolerance] = {
    "resistors": (-0.01, 0.01),
    "capacitors": (-0.1, 0.1),
    "inductors": (-0.2, 0.2),
}
"""Assumed: the usual grades of E96 resistors, X7R capacitors and power inductors."""


class Extreme(NamedTuple):
    """One end of the spread of a part, by its `deviation`, or of a chip's parameter."""

    name: str
    is_high: bool
    deviation: float | None = None

    def __str__(self) -> str:
        if self.deviation is None:
            return f"{self.name} {'max' if self.is_high else 'min'}"
        return f"{self.name} {format_deviation(self.deviation)}"


Corner = tuple[Extreme, ...]
"""The parts and parameters that are at an extreme. All others are typical."""


def format_deviation(share: float) -> str:
    return f"{100 * share:+.3g} %"


def parse_tolerances(written: Mapping[str, object], chart: Chart) -> dict[str, Tolerance]:
    """Tolerances by the chart's name for a part, or by a key of DEFAULT_TOLERANCES."""

    def parse(key: str) -> tuple[str, Tolerance]:
        try:
            name = match(key, (*DEFAULT_TOLERANCES, *SUPPLY_PARTS))
            name = name or canonical_name(key, chart.parts, "part")
            return name, _parse_tolerance(name, written[key])
        except InputError as error:
            raise error.at(locate(written[key]) or locate(key)) from None

    return dict(map_collecting(parse, written))


def _parse_tolerance(name: str, value: object) -> Tolerance:
    hint = "write it like 1 %, or -30 % .. 10 %"
    text = str(value).strip().removeprefix("±").removeprefix("+/-").removeprefix("+-")
    ends = [end.strip() for end in text.split("..")]
    if not all(end.endswith("%") or end == "0" for end in ends):
        raise InputError(f"the tolerance of {name} must be in %, not {quoted(value)}", hint=hint)
    bounds = parse_bounds(text, "")
    low, high = bounds.low if len(ends) > 1 else -bounds.high, bounds.high
    if not -1 < low <= 0 <= high:
        rule = "it must span 0 % and stay above -100 %"
        raise InputError(f"the tolerance of {name} cannot be {quoted(value)}: {rule}", hint=hint)
    return low, high


def spreads(
    twin: Twin, tolerances: Mapping[str, Tolerance], overrides: Mapping[str, Any]
) -> Iterator[tuple[Extreme, Extreme]]:
    """Both ends of all that can stray. A parameter that `overrides` sets stays where it is."""
    chart, runners = twin.board.chart, twin.runners.values()
    names = (str(key).rpartition(".")[2] for key in overrides.get("params") or ())
    pinned = {canonical_name(name, chart.params, "parameter") for name in names}
    if all(runner.corner == "typ" for runner in runners):
        for name, param in chart.params.items():
            if name not in pinned and param.at("min") != param.at("max"):
                yield Extreme(name, False), Extreme(name, True)
    for name, unit in (SUPPLY_PARTS | {n: part.unit for n, part in chart.parts.items()}).items():
        low, high = tolerances.get(name) or tolerances.get(_KINDS.get(unit, ""), (0, 0))
        if low != high and _fitted_values(twin, name):
            yield Extreme(name, False, low), Extreme(name, True, high)


def at_corner(twin: Twin, overrides: Mapping[str, Any], corner: Corner) -> dict[str, Any]:
    """`overrides`, which built `twin`, with every chip and its parts moved to a corner."""
    params: dict[str, str] = {}
    parts: dict[str, float] = {}
    for name, is_high, deviation in corner:
        if deviation is None:
            params[name] = "max" if is_high else "min"
            continue
        parts |= {key: value * (1 + deviation) for key, value in _fitted_values(twin, name).items()}
    return merged_options(overrides, {"params": params, "parts": parts})


def _fitted_values(twin: Twin, name: str) -> dict[str, float]:
    """A part's value on each chip where it is neither 0 nor open, by the key that overrides it."""
    values = {
        f"{label}.{name}".lstrip("."): runner.parts.get(name, twin.parts.get(name, 0))
        for label, runner in twin.runners.items()
    }
    return {key: value for key, value in values.items() if 0 < abs(value) < OPEN_OHMS}
