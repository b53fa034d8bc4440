"""The peak-current-mode loop: error amplifier, COMP network, oscillator and modulator."""

import math
from functools import reduce

from twin.adapters.spice.netlist.deck import Deck, number
from twin.adapters.spice.netlist.power import on_time
from twin.adapters.spice.netlist.strings import follows_pins
from twin.adapters.spice.netlist.window import MIN_HERTZ, Window
from twin.analog import slots
from twin.analog.converter import slope_ramp
from twin.analog.hardware import SHORT_OHMS, Components

_NO_CEILING = 1e3
_MAX_AMPS = 1e3
_MIN_ON_TIME, _MIN_OFF_TIME = 20e-9, 5e-9
_SATURATES_AT_VOLTS = 1 / 3
# A stand-in loop crosses over at these shares of the switching frequency and the right-half-plane
# zero, whichever is lower, and has its own zero at the last share of that.
_OF_SWITCHING, _OF_RHP_ZERO, _ZERO_AT = 1 / 40, 1 / 4, 1 / 4


def add_loop(deck: Deck, feedback: list[str]) -> None:
    """Drive `gate` from the current `il` and the pin voltages in `feedback`."""
    window = deck.window
    if not window.frequency:
        deck.section("Loop")
        deck.add("The chip does not switch in this window.", "Vgate gate 0 -1", "Vcomp comp 0 0")
        return
    has_comp = window.parts.comp_capacitance > 0 and window.parts.comp_gain > 0
    parts = window.parts if has_comp else _stand_in_loop(window)
    slope = _slope_compensation(deck)
    _comp_parameters(deck, parts, deck.given if has_comp else deck.assumed)
    peak = window.before.values[slots.ISWITCH]
    charge = parts.comp_offset + peak / parts.comp_gain
    if has_comp:
        charge = window.before.values[slots.COMP_CHARGE]
        peak = min(max(charge - parts.comp_offset, 0.0) * parts.comp_gain, _highest_limit(window))
    # The twin's COMP commands the peak alone. Here it must also make up for the ramp.
    ramp = slope * on_time(window, peak) * (window.before.drive.FSW or window.frequency)
    charge = min(charge + ramp / parts.comp_gain, parts.comp_ceiling)
    deck.param("vcomp0", charge, "on COMP, raised by what the slope ramp takes", deck.initial)
    _error_amplifier(deck, parts, feedback)
    _modulator(deck, parts)


def _highest_limit(window: Window) -> float:
    return min(max(each.drive.switch_limit for each in window.samples), _MAX_AMPS)


def _string_voltage(window: Window) -> float:
    strings = window.hardware.chips[0].strings
    return max((each.series * each.vf for each in strings), default=1.0)


def _stand_in_loop(window: Window) -> Components:
    """A well-damped loop, for a chart that describes no COMP pin."""
    parts, limit = window.parts, min(_highest_limit(window), 10.0) or 1.0
    supply = max(*(each.sources.source for each in window.samples), 1.0)
    off_share = min(supply / (_string_voltage(window) + supply * window.is_sepic), 1.0)
    rhp_zero = supply / (parts.inductance * limit)
    crossover = min(_OF_SWITCHING * math.tau * window.frequency, _OF_RHP_ZERO * rhp_zero)
    siemens = 1e-3
    ohms = crossover * parts.output_capacitance / (off_share * siemens * limit)
    return parts._replace(
        comp_capacitance=1 / (_ZERO_AT * crossover * ohms),
        comp_resistance=ohms,
        comp_transconductance=siemens,
        comp_source=siemens,
        comp_sink=siemens,
        comp_gain=limit,
        comp_offset=0.5,
        comp_ceiling=5.0,
    )


def _slope_compensation(deck: Deck) -> float:
    """Define the node `slope`, in amperes a cycle. The result is its value at the start."""
    window, parts = deck.window, deck.window.parts
    deck.section("Slope compensation, in amperes for each cycle")
    if not parts.slope_floor and not parts.slope_ceiling:
        amps = _string_voltage(window) / (2 * parts.inductance * window.frequency)
        deck.param("islope", amps, "slope ramp in a cycle; stable at any duty", deck.assumed)
        deck.add("", "Vslope slope 0 {islope}")
        return amps
    floor, ceiling, gain = parts.slope_floor, parts.slope_ceiling, parts.slope_per_volt
    amps_formula = f"max({number(floor)}, min({number(ceiling)}, {number(gain)}*v(in)))"
    deck.add("", f"Bslope slope 0 V = {amps_formula}")
    return slope_ramp(parts, window.before.values[slots.VSUPPLIED])


def _comp_parameters(deck: Deck, parts: Components, into: list[str]) -> None:
    siemens = parts.comp_transconductance or parts.comp_source / _SATURATES_AT_VOLTS
    source = into if parts.comp_transconductance else deck.assumed
    deck.param("gm", siemens, "the error amplifier's gain, A/V", source)
    deck.param("isource", parts.comp_source, "its highest current into COMP", into)
    deck.param("isink", parts.comp_sink, "and out of COMP", into)
    if parts.comp_resistance > 0:
        deck.param("rz", parts.comp_resistance, "the compensation resistor", into)
    deck.param("cz", parts.comp_capacitance, "the compensation capacitor", into)
    deck.param("gcs", parts.comp_gain, "switch amperes for each COMP volt", into)
    deck.param("vzero", parts.comp_offset, "COMP for no current", into)
    deck.param("vceiling", parts.comp_ceiling, "the highest COMP", into)


def _error_amplifier(deck: Deck, parts: Components, feedback: list[str]) -> None:
    deck.section("Error amplifier and COMP")
    lowest = reduce(lambda one, other: f"min({other},\n+ {one})", reversed(feedback or ["1k"]))
    deck.add("The lowest pin that is in the loop.", f"Blowest lowest 0 V = {lowest}")
    held_at = deck.replay(
        "vreg", lambda each: each.drive.regulation_voltage, "where the lowest LED pin is held"
    )
    error = f"{held_at}-v(lowest)"
    if not all(map(follows_pins, deck.window.samples)):
        ignores = deck.replay(
            "unregulated", lambda each: not follows_pins(each), "1 while the loop ignores the pins"
        )
        error += f"+2k*{ignores}"
    if deck.ever(lambda each: each.drive.ramp_rate > 0 or each.drive.output_clamp > 0):
        ceiling = deck.replay(
            "vlimit",
            lambda each: min(each.sources.ramp, each.drive.output_clamp or _NO_CEILING),
            "soft start's ramp, or a clamp on the output, V; 1k is none",
        )
        error = f"min({error}, {ceiling}-v(out))"
    runs = deck.replay("comp_runs", lambda each: each.drive.comp_runs, "0 while COMP is held")
    deck.add(
        "The amplifier, and the clamps that keep COMP between 0 V and its ceiling.",
        f"Bamp 0 comp I = {runs}*max(-isink, min(isource, gm*({error})))",
        "Bclamp comp 0 I = 0.1*(max(0, v(comp)-vceiling)+min(0, v(comp)))",
    )
    node = "comp"
    if parts.comp_resistance > 0:
        node = "zero"
        deck.param("cp", 100e-12, "from COMP to ground", deck.assumed)
        deck.add("", "Cp comp 0 {cp} ic={vcomp0}", "Rz comp zero {rz}")
    deck.add("", f"Cz {node} 0 {{cz}} ic={{vcomp0}}")
    if deck.ever(lambda each: each.drive.comp_reset):
        reset = deck.replay("comp_reset", lambda each: each.drive.comp_reset, "1 empties COMP")
        deck.add("", f"Breset {node} 0 I = {reset}*v({node})*cz/100n")


def _modulator(deck: Deck, parts: Components) -> None:
    window = deck.window
    deck.section("Oscillator and peak-current modulator")
    deck.param("tonmin", max(parts.min_on_time, _MIN_ON_TIME), "the minimum on-time")
    deck.param("toffmin", max(parts.min_off_time, _MIN_OFF_TIME), "the minimum off-time")
    deck.param("tloss", parts.switching_time, "switching time lost in each cycle")
    runs = deck.replay("boost", lambda each: each.is_switching, "1 while the chip may switch")
    hertz = deck.replay(
        "fsw",
        lambda each: each.drive.FSW if each.drive.FSW >= MIN_HERTZ else window.frequency,
        "the switching frequency, Hz",
    )
    limit = deck.replay(
        "ilimit", lambda each: min(each.drive.switch_limit, _MAX_AMPS), "the switch limit, A"
    )
    longest = deck.derive("tonmax", f"max(1/{hertz}-toffmin, tonmin)", "the longest on-time")
    deck.add(
        "phase rises from 0 to 1 in that time, and falls back in the minimum off-time, while "
        "retrace is 1. It waits at 0 while the chip does not switch. ngspice shortens its step as "
        "a switch nears its threshold, so the gain in trip and gate sets how exact the edges are.",
        f"Bphase 0 phase I = {runs} < 0.5 ? -v(phase)/10 :",
        f"+ (v(retrace) > 0.5 ? -1n/toffmin : 1n/{longest})",
        "Cphase phase 0 1n ic=0",
        f"Btrip trip 0 V = {runs} < 0.5 ? -1 : 20*v(phase)",
        "Sretrace one retrace trip 0 toggle OFF",
        ".model toggle sw vt=10 vh=10 ron=1m roff=1G",
        "Vone one 0 1",
        "Rretrace retrace 0 1k",
    )
    sensed = "v(il)"
    if window.has_fault("diode_short"):
        anode = "anode" if window.is_sepic else "sw"
        shorted = f"{deck.fault('diode_short')}*v(out,{anode})/{number(SHORT_OHMS)}"
        deck.add(
            "The switch also carries what the shorted diode takes from the output; 2 ns lag.",
            f"Bsense 0 sense I = v(il)+{shorted}",
            "Rsense sense 0 1",
            "Csense sense 0 2n",
        )
        sensed = "v(sense)"
    full_scale = max(min(_highest_limit(window), parts.comp_gain * parts.comp_ceiling), 1e-3)
    gain = number(float(f"{100 / full_scale:.2g}"))
    deck.add(
        "margin is how far the current is under COMP's command less the slope ramp, or under the "
        "switch limit. S1 opens when gate falls under 0 V, and closes over 200 V, which only start "
        "can give. That lasts for the minimum on-time. A cycle that starts with no margin is "
        "skipped. The gate's lag spares ngspice a jump that stops just short of a threshold.",
        "Bcommand command 0 V = gcs*(v(comp)-vzero)",
        f"Bramp ramp 0 V = v(slope)*v(phase)*({longest}*{hertz})",
        f"Bmargin margin 0 V = {gain}*(min(v(command)-v(ramp), {limit})-{sensed})",
        f"Bstart start 0 V = max(0, 1-v(phase)*({longest}/tonmin))",
        "Bdemand demand 0 V = max(-3, v(margin))+v(start)*(100+700*max(0, min(1, 10*v(margin))))",
        f"Bgate 0 gate I = v(retrace) > {runs}-0.5 ? -20 : v(demand)",
        "Rgate gate 0 1",
        "Cgate gate 0 0.3n",
    )
    lost = f"v(active)*tloss*{hertz}*max(0, v(il))*min(1, v(out))"
    deck.add(
        "Switching loss. The edges are ideal, so the charge that the switch would take from the "
        "diode during tloss is drawn as a steady current, unless cycles are being skipped.",
        f"Bactive active 0 V = {runs}*max(0, min(1, 100*(v(command)-0.9*v(il))))",
        f"Bloss out 0 I = {lost}",
        *([f"Bloss2 sw anode I = {lost}"] if window.is_sepic else []),
    )
