"""The supply, the input switch and the boost or SEPIC stage, with the ways in which they fail."""

import math

from twin.adapters.spice.netlist.deck import Deck, number
from twin.adapters.spice.netlist.window import Window
from twin.analog import inductive, slots
from twin.analog.faults import FaultSite, output_shunt
from twin.analog.hardware import SHORT_OHMS
from twin.units import OPEN_OHMS

MIN_OHMS = 1e-3
_DIODE_VOLTS_PER_DECADE, _AT_REST_VOLTS = 0.012, 0.005
_COUPLING = 0.99
# The SEPIC's capacitor must ring with the windings' leakage well under the switching frequency.
_MIN_COUPLING_FARADS, _RINGING_CYCLES = 4.7e-6, 8
# With these the switch's peak is not the inductor's.
_BYPASSING_FAULTS = {FaultSite("diode_short"), FaultSite("inductor_short")}


def add_power_stage(deck: Deck) -> None:
    """From the source to the node `out`. The switch follows `gate`, and `il` is the current."""
    deck.section("Supply")
    _supply(deck)
    node = _input_switch(deck)
    deck.section(f"Power stage: {'SEPIC' if deck.window.is_sepic else 'boost'}")
    anode = _inductor(deck, node)
    _switch(deck)
    _output(deck, anode)
    if deck.window.is_sepic:
        _precharge(deck)


def on_time(window: Window, peak: float) -> float:
    """The seconds for which the switch is on to reach `peak` amperes, at the start."""
    parts, values = window.parts, window.before.values
    supply = values[slots.VSUPPLIED] * window.before.sources.feed.closed
    off_voltage = values[slots.VOUT] + parts.diode_drop + (supply if window.is_sepic else 0.0)
    if not window.frequency or not 0 < supply < off_voltage:
        return 0.0
    ohms = parts.disconnect_resistance + parts.inductor_resistance
    duty = (off_voltage - supply + ohms * peak) / max(
        off_voltage - parts.switch_resistance * peak, supply
    )
    period = 1 / (window.before.drive.FSW or window.frequency)
    return max(min(duty * period, period - parts.min_off_time, parts.inductance * peak / supply), 0)


def _initial_state(window: Window) -> tuple[float, float]:
    """The inductor's current and VOUT. A cycle starts at the current's valley and VOUT's top."""
    values = window.before.values
    mean, peak, vout = values[slots.INDUCTOR], values[slots.ISWITCH], values[slots.VOUT]
    supplied = values[slots.VSUPPLIED] * window.before.sources.feed.closed
    if not window.is_sepic and abs(supplied - window.parts.diode_drop - vout) < _AT_REST_VOLTS:
        # This diode drops less than the twin's at a small current, which would start a ring.
        vout += _DIODE_VOLTS_PER_DECADE * max(-math.log10(max(mean, 1e-6)), 0.0)
    is_bypassed = window.before.faults.keys() & _BYPASSING_FAULTS
    if not window.before.is_switching or peak <= mean or is_bypassed:
        return mean, vout
    load = sum(
        values[slots.chip_slots(index, chip.channels)["ILED"] + offset]
        for index, chip in enumerate(window.hardware.chips)
        for offset in range(chip.channels)
    )
    droop = load * on_time(window, peak) / window.parts.output_capacitance
    return max(2 * mean - peak, 0.0), vout + droop / 2


def _supply(deck: Deck) -> None:
    window, supply = deck.window, deck.window.hardware.supply
    rail = window.hardware.rail
    volts = deck.replay("vsource", lambda each: max(each.sources.source, 0), f"{rail} as set, V")
    if supply.is_ideal:
        deck.add("An ideal source.", f"Bsource source 0 V = {volts}", "Viin source in 0")
    else:
        deck.param("rsupply", max(supply.resistance, MIN_OHMS), "RSUPPLY")
        deck.param("cin", supply.capacitance, "CIN")
        deck.param("vin0", window.before.values[slots.VSUPPLIED], "on CIN", deck.initial)
        amps = f"({volts}-v(source))/rsupply"
        if supply.current_limit < math.inf:
            deck.param("isupply", supply.current_limit, "ISUPPLY")
            amps = f"max(-isupply, min(isupply, {amps}))"
        deck.add(
            "The source with its leads and its current limit, and the board's input capacitor.",
            f"Bsource 0 source I = {amps}",
            "Viin source in 0",
            "Cin in 0 {cin} ic={vin0}",
        )
    if rail == "VIN":
        amps = deck.replay(
            "ichip", lambda each: sum(d.supply_current for d in each.drives), "supply current, A"
        )
        deck.add("What the chip itself draws.", f"Bchip in 0 I = {amps}*min(1, 10*v(in))")


def _input_switch(deck: Deck) -> str:
    ohms = deck.window.parts.disconnect_resistance
    if ohms <= 0:
        return "in"
    deck.param("rinput", ohms, "the input switch and its sense resistor")
    closed = deck.replay(
        "closed", lambda each: each.sources.feed.closed, "the input switch's gate ramp, 0 to 1"
    )
    deck.add(
        "The input switch, whose drain follows its gate ramp; its body diode; a freewheel diode.",
        f"Binput in drain I = min(1, 1k*{closed})*({closed}*v(in)-v(drain))/rinput",
        "Dbody drain in sharp",
        "Dfree 0 drain sharp",
        "Rdrain drain 0 10Meg",
    )
    deck.short("input_switch_short", "drain")
    return "drain"


def _inductor(deck: Deck, node: str) -> str:
    """The result is the node that feeds the diode."""
    window, parts = deck.window, deck.window.parts
    deck.param("lval", parts.inductance, "the inductor")
    deck.param("rl", max(parts.inductor_resistance, MIN_OHMS), "its resistance")
    current, _ = _initial_state(window)
    values, second = window.before.values, 0.0
    if window.is_sepic:
        # The windings share the ripple, and differ by their means.
        second = current / 2 + values[slots.INDUCTOR] / 2 - values[slots.ISENSE]
    is_shorted = FaultSite("inductor_short") in window.before.faults
    deck.param("il0", 0.0 if is_shorted else current - second, "in the inductor", deck.initial)
    node = deck.broken("inductor_open", node)
    deck.add("", f"Vil {node} coil 0", "Rl coil winding {rl}", "L1 winding sw {lval} ic={il0}")
    if window.has_fault("inductor_short"):
        stray = f"{number(inductive.SHORTED_INDUCTANCE)} ic={number(current * is_shorted)}"
        deck.short("inductor_short", "coil", "stray")
        deck.add("", f"Lstray stray sw {stray}", "Rstray stray sw 100")
    if not window.is_sepic:
        deck.add("The inductor's current, at 1 V/A.", "Bil il 0 V = i(Vil)")
        return "sw"
    leakage = 2 * parts.inductance * (1 - _COUPLING)
    ringing = _RINGING_CYCLES / (math.tau * window.frequency) if window.frequency else 0.0
    farads = max(float(f"{ringing**2 / leakage:.2g}"), _MIN_COUPLING_FARADS)
    deck.param("kwindings", _COUPLING, "coupling of the two windings", deck.assumed)
    deck.param("ccouple", farads, "the SEPIC's coupling capacitor", deck.assumed)
    deck.param("il20", second, "in its second winding", deck.initial)
    supplied = values[slots.VSUPPLIED] * window.before.sources.feed.closed
    volts = supplied - parts.disconnect_resistance * values[slots.ISENSE]
    deck.param("vcouple0", volts, "the mean on the coupling capacitor", deck.initial)
    taken = (values[slots.INDUCTOR] - values[slots.ISENSE]) * on_time(window, values[slots.ISWITCH])
    deck.param("vripple0", taken / (2 * farads), "its ripple's top over that", deck.initial)
    deck.add(
        "The second winding and the coupling capacitor. il is the sum of both windings, at 1 V/A.",
        "Vil2 0 coil2 0",
        "Rl2 coil2 winding2 {rl}",
        "L2 winding2 anode {lval} ic={il20}",
        "K12 L1 L2 {kwindings}",
        "Resr sw plate 5m",
        "Ccouple plate anode {ccouple} ic={vcouple0+vripple0}",
        "Rdamp sw damp {sqrt(2*lval*(1-kwindings)/ccouple)}",
        "Cdamp damp anode {2*ccouple} ic={vcouple0}",
        "Bil il 0 V = i(Vil)+i(Vil2)",
    )
    return "anode"


def _switch(deck: Deck) -> None:
    parts = deck.window.parts
    deck.param(
        "rswitch", max(parts.switch_resistance, MIN_OHMS), "the switch and its sense resistor"
    )
    deck.param("vbreak", parts.breakdown_voltage, "the switch's breakdown")
    deck.add(
        "The switch and its avalanche. Its hysteresis is the modulator's latch: see Bgate.",
        "S1 sw 0 gate 0 power OFF",
        ".model power sw vt=100 vh=100 ron={rswitch} roff=100Meg",
        "Dbreak sw break avalanche",
        "Vbreak break 0 {vbreak-0.5}",
        ".model avalanche d is=1n rs=0.1",
    )
    deck.short("switch_short", "sw")


def _output(deck: Deck, anode: str) -> None:
    window, parts = deck.window, deck.window.parts
    deck.param("vdiode", parts.diode_drop, "the diode's drop")
    deck.param("cout", parts.output_capacitance, "the output capacitor")
    deck.param("vout0", _initial_state(window)[1], "on the output capacitor", deck.initial)
    anode = deck.broken("diode_open", anode)
    deck.add(
        "The diode drops vdiode at 1 A, and 12 mV less for each decade under that.",
        f"D1 {anode} junction sharp",
        "Vdiode junction out {vdiode-0.108}",
        ".model sharp d is=1n n=0.2 rs=1m",
        "Cout out 0 {cout} ic={vout0}",
        ".ic v(out)={vout0}",
    )
    deck.short("diode_short", anode, "out")
    if parts.leakage_resistance < OPEN_OHMS:
        deck.param(
            "rleak", max(parts.leakage_resistance, SHORT_OHMS), "all leakage from the output"
        )
        deck.add("", "Rleak out 0 {rleak}")
    if deck.ever(lambda each: output_shunt(each.faults)):
        siemens = deck.replay(
            "gfault", lambda each: output_shunt(each.faults), "overload or vout_short, in siemens"
        )
        deck.add("Fault: a load on the output", f"Bfault out 0 I = {siemens}*v(out)")


def _precharge(deck: Deck) -> None:
    if not deck.ever(lambda each: each.drive.VDD):
        return
    vdd = deck.replay("vdd", lambda each: each.sources.feed.vdd, "the chip's bias rail, V")
    limit = deck.replay(
        "iprecharge", lambda each: inductive.precharge_limit(each.faults), "its limit, A"
    )
    source = "in" if deck.window.hardware.rail == "VIN" else "0"
    amps = f"max(0, min({limit}, ({vdd}-vdiode-v(out))/{number(inductive.PRECHARGE_OHMS)}))"
    deck.add("VDD precharges the output through a diode.", f"Bprecharge {source} out I = {amps}")
