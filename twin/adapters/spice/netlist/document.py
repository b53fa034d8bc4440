"""The whole netlist: what it is, its parameters, the circuit, and the measurements."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from twin.adapters.spice.netlist.deck import Deck, comment, heading, number, one_line
from twin.adapters.spice.netlist.loop import add_loop
from twin.adapters.spice.netlist.power import add_power_stage
from twin.adapters.spice.netlist.strings import add_strings
from twin.adapters.spice.netlist.window import Window, record_window
from twin.analog import slots
from twin.sim.scenarios import Scenario
from twin.sim.twin import Time
from twin.units import format_quantity, format_time, parse_time

_MIN_STEPS_IN_A_CYCLE, _MIN_STEPS = 5, 1000
_SLOW_CYCLES = 30_000
_MAX_CHANGES_LISTED = 30
_ABOUT = (
    "Written by led-twin. Run it with: ngspice -b FILE",
    "SIMULATED here, cycle by cycle: the supply, the power stage, the strings and sinks, the error "
    "amplifier with COMP, and the peak-current modulator. Every measurement comes from these.",
    "REPLAYED from the twin, at the twin's times: the source's setting, the faults, and the chip's "
    "commands. The chip's logic is not here, so no protection trips on a voltage of this circuit.",
    "The capacitors and the inductor START from the twin's state, and then go their own way.",
)


@dataclass(frozen=True)
class Netlist:
    """A netlist's `text`, and `notices` of what to keep in mind when reading its results.

    `twin_figures` has the twin's own values for the measurements, in volts and amperes.
    """

    text: str
    notices: tuple[str, ...]
    twin_figures: Mapping[str, float]


def make_netlist(
    scenario: Scenario,
    start: Time,
    end: Time,
    *,
    progress: Callable[[int, int], object] | None = None,
    **overrides: Any,
) -> Netlist:
    """A window of a boost or SEPIC scenario at switching level, starting from the twin's state.

    `start` and `end` are seconds, or texts such as "25 ms". `overrides` are options of `Twin`.
    `progress(now_ns, end_ns)` is called as the twin runs.
    """
    window = record_window(scenario, parse_time(start), parse_time(end), overrides, progress)
    deck = Deck(window)
    add_power_stage(deck)
    add_loop(deck, add_strings(deck))
    figures, notices = _twin_figures(window), (*window.twin.notices, *_notices(window))
    lines = [
        *_header(window, figures, notices),
        *heading("From the board and the chart, which mark their own assumptions"),
        *deck.given,
        *(heading("Assumed for this netlist") if deck.assumed else ()),
        *deck.assumed,
        *heading("The state at the start"),
        *deck.initial,
        *heading("Replayed from the twin"),
        *deck.replayed,
        *deck.circuit,
        *_analysis(deck),
    ]
    return Netlist("\n".join(lines) + "\n", notices, figures)


def _header(
    window: Window, figures: Mapping[str, float], notices: tuple[str, ...]
) -> Iterator[str]:
    span = f"{format_time(window.start_ns)} to {format_time(window.end_ns)}"
    yield one_line(f"Board {window.twin.board.name}, {span} of: {window.scenario.name}")[:200]
    for paragraph in (*_ABOUT, *(f"Note: {notice}." for notice in notices)):
        yield from comment(paragraph)
    yield "*"
    yield from comment(f"Time 0 here is {format_time(window.start_ns)} in the scenario.")
    for change in window.changes[:_MAX_CHANGES_LISTED]:
        move = f"{change.chip} {change.instance}: {change.source} -> {change.target}"
        yield from comment(
            f"{format_time(change.time_ns - window.start_ns)} {move} ({change.why})", "  "
        )
    if (more := len(window.changes) - _MAX_CHANGES_LISTED) > 0:
        yield from comment(f"and {more} more transitions", "  ")
    yield from comment("For comparison only, the twin's figures. They have no ripple in them.")
    for name, value in figures.items():
        yield from comment(f"{name} {format_quantity(value, 'V' if name[0] == 'v' else 'A')}", "  ")


def _analysis(deck: Deck) -> Iterator[str]:
    window = deck.window
    step = window.seconds / max(
        _MIN_STEPS, _MIN_STEPS_IN_A_CYCLE * window.seconds * window.frequency
    )
    measured = {
        "vout_avg": "avg v(out)",
        "vout_pp": "pp v(out)",
        "iin_avg": "avg i(Viin)",
        "il_peak": "max v(il)",
        "iled1_avg": "avg par('0')",
        **deck.measured,
        "vout_min": "min v(out)",
        "vout_max": "max v(out)",
    }
    yield from heading("Analysis")
    yield from comment("Raise tmeasure to leave the start out of the measurements.")
    yield f".param tstop={number(window.seconds)} tmeasure=0 tstep={number(float(f'{step:.3g}'))}"
    yield from comment(
        "A looser reltol lets the diode conduct backwards for a step. A tighter abstol is under "
        "the rounding error in a large capacitor's current at the shortest steps."
    )
    yield ".options method=gear reltol=1e-4 trtol=50 abstol=10u vntol=100u itl4=50 noinit"
    strings = dict.fromkeys(re.findall(r"i\(Vled\w+\)", " ".join(deck.measured.values())))
    yield " ".join([".save v(out) v(in) v(sw) v(comp) v(il) i(Viin)", *strings])
    yield ".tran {tstep} {tstop} 0 {tstep} uic"
    for name, how in measured.items():
        yield f".meas tran {name} {how} from={{tmeasure}} to={{tstop}}"
    yield ".end"


def _twin_figures(window: Window) -> dict[str, float]:
    def values(slot: int) -> list[float]:
        return [each.values[slot] for each in window.samples]

    def mean(slot: int) -> float:
        pairs = pairwise(window.samples)
        area = sum(
            (b.time_ns - a.time_ns) * (a.values[slot] + b.values[slot]) / 2 for a, b in pairs
        )
        return area / (window.end_ns - window.start_ns)

    # Under some faults the switch's peak is not the inductor's.
    switch = [] if window.has_fault("diode_short") else values(slots.ISWITCH)
    return {
        "vout_avg": mean(slots.VOUT),
        "vout_pp": max(values(slots.VOUT)) - min(values(slots.VOUT)),
        "iin_avg": mean(slots.IIN),
        "il_peak": max(values(slots.INDUCTOR) + switch),
        "iled1_avg": mean(slots.chip_slots(0, window.hardware.chips[0].channels)["ILED"]),
    }


def _notices(window: Window) -> Iterator[str]:
    regions = window.twin.board.chart.regions
    trips = (each for each in window.changes if regions[each.region].is_fault(each.target))
    if trip := next(trips, None):
        yield (
            f"at {format_time(trip.time_ns)} the twin's chip protects itself ({trip.why}). The "
            "netlist does so at that same time, whatever its own voltages are; in `twin spice` "
            "the chart reacts to ngspice's"
        )
    if (cycles := window.seconds * window.frequency) > _SLOW_CYCLES:
        yield f"the window is {cycles:,.0f} switching cycles long, so ngspice may take minutes"
