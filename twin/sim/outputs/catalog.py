"""The built-in chips, boards, scenarios, faults and readings, as rows for `twin list`."""

from twin.analog.faults import KINDS
from twin.chart import load_chart
from twin.library import builtin
from twin.sim.board import load_board
from twin.sim.scenarios import load_scenarios

Rows = list[dict[str, str]]


def chips() -> Rows:
    return [{"name": c.name, "about": c.title} for c in map(load_chart, builtin("chip"))]


def boards() -> Rows:
    loaded = map(load_board, builtin("board"))
    return [{"name": b.name, "chip": b.chart.name, "about": b.title} for b in loaded]


def scenarios() -> Rows:
    firsts = {name: load_scenarios(name)[0] for name in builtin("scenario")}
    return [{"name": name, "about": first.about or first.name} for name, first in firsts.items()]


def faults() -> Rows:
    return [
        {"name": name, "arguments": ", ".join(fault.arguments), "about": fault.about}
        for name, fault in KINDS.items()
    ]


def readings() -> Rows:
    """One row for a reading that several chips have in common."""
    chips_of: dict[tuple[str, str, str], list[str]] = {}
    for chart in map(load_chart, builtin("chip")):
        for reading in chart.readings.values():
            key = (reading.name, " | ".join(reading.choices), reading.about)
            chips_of.setdefault(key, []).append(chart.name)
    return [
        {"name": name, "chips": ", ".join(names), "choices": choices, "about": about}
        for (name, choices, about), names in chips_of.items()
    ]
