"""The parts that every board has, whatever its chart declares: those of its supply."""

import math
from collections.abc import Mapping
from typing import Any

from twin.analog.supply import Supply
from twin.chart import Chart
from twin.names import fold, match
from twin.sim.values import bounded

SUPPLY_PARTS = {"RSUPPLY": "Ω", "ISUPPLY": "A", "CIN": "F"}
_RANGES = {"RSUPPLY": (0.0, 1e6), "ISUPPLY": (1e-6, 1e6), "CIN": (0.0, 1e3)}
_DEFAULTS = {"RSUPPLY": 0.0, "ISUPPLY": math.inf, "CIN": 10e-6}


def chart_parts(chart: Chart, parts: Mapping[str, Any]) -> dict[str, Any]:
    """`parts` without the supply's, unless the chart declares them too."""
    undeclared = {fold(name) for name in SUPPLY_PARTS if not match(name, chart.parts)}
    return {name: value for name, value in parts.items() if fold(str(name)) not in undeclared}


def supply_of(written: Mapping[str, Any], declared: Mapping[str, float]) -> Supply:
    """The supply from the parts as written, and as the chart took them, with its defaults."""
    values = {name: declared.get(name, default) for name, default in _DEFAULTS.items()}
    for spelling, value in written.items():
        name = match(str(spelling), SUPPLY_PARTS)
        if name == "ISUPPLY" and (value is None or str(value).strip().lower() == "none"):
            values[name] = math.inf
        elif name:
            values[name] = bounded(value, name, SUPPLY_PARTS[name], *_RANGES[name])
    return Supply(values["RSUPPLY"], values["ISUPPLY"], values["CIN"])


def fitted(supply: Supply) -> dict[str, float]:
    """The supply's parts by name. An ideal supply has none, and an unlimited one no ISUPPLY."""
    values = zip(SUPPLY_PARTS, supply, strict=True)
    return {name: value for name, value in values if value < math.inf and not supply.is_ideal}
