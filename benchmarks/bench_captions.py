"""What each figure of the datasheets states, and how the same is read from its scenario.

A key is the start of a scenario's name. A measure takes a `bench_figures.Run`.
"""

from collections.abc import Callable
from typing import NamedTuple


class Claim(NamedTuple):
    """`printed` is a quantity, rough if it starts with ~, or the words that `measure` must give."""

    what: str
    printed: str
    measure: Callable | None = None
    basis: str = "chart"


def predicted(what, printed, measure):
    return Claim(what, printed, measure, "physics")


def flag(run, time=None):
    return "high" if run.at("FAULT", time) else "low"


def lit(run):
    pins = range(1, run.twin.board.chart.channels + 1)
    return ", ".join(str(pin) for pin in pins if run.at(f"ILED{pin}") > 1e-3) or "none"


def total(printed):
    return Claim("total LED current", printed, lambda run: run.total())


def string(printed, sinks=1, time=None):
    pins = range(1, sinks + 1)
    return Claim("current in a string", printed, lambda run: run.total(time, pins))


def outcome(strings, fault):
    return Claim(
        "strings lit; FAULT", f"{strings}; {fault}", lambda run: f"{lit(run)}; {flag(run)}"
    )


def ripple(printed):
    """Over the 20 µs that the oscilloscope shows, from 2 µs before a pulse."""
    window = 29.998, 30.018
    return [
        predicted("VOUT ripple, averaged", printed, lambda run: run.swing("VOUT", *window)),
        predicted("the same in ngspice", printed, lambda run: run.ngspice("vout_pp", *window)),
    ]


def peb_delay(volts, printed, edge):
    return Claim(f"PEB delay at {volts} V †", printed, lambda run: run.delay("ILED1", 0.05, edge))


def ovp(what, printed):
    return Claim(what, printed, lambda run: run.highest("VOUT"))


def clock_without_boost(run):
    return f"{'runs' if run.at('CLKOUT') else 'stops'}; {'on' if run.at('BOOST') else 'off'}"


def dimming_ratio(run):
    return run.at("ILED1", 18) / run.mean("ILED1", 39, 44)


def pin_when_dropped(run):
    return run.at("VLED2", run.crossing("FAULT", 0.5) - 1e-6)


def current_when_latched(run):
    return run.at("IIN", run.crossing("FAULT", 0.5) - 1e-6)


def limit_acts(run):
    limit = run.twin.params["V_CS_LIM1"] / run.twin.parts["RCS"]
    return "yes" if run.at("ISWITCH") >= 0.999 * limit else "no"


def mismatch(run):
    columns = zip(*(run.trace.column(f"ILED{pin}") for pin in range(1, 5)), strict=True)
    return "under 1 %" if all(max(row) - min(row) <= 0.01 * max(row) for row in columns) else "more"


A80604 = {
    "Figure 3": [Claim("CLKOUT and the boost, with PWM low", "runs; off", clock_without_boost)],
    "Figure 6": [total("400 mA")],
    "Figure 7": [total("300 mA")],
    "Figure 8": [
        Claim("FAULT during the short", "low", lambda run: flag(run, 9)),
        outcome("1, 2, 3, 4", "high"),
    ],
    "Figure 14": [
        Claim("centre frequency †", "2.15 MHz", lambda run: run.at("FSW")),
        Claim("dithering †", "±5 % at 1.1 kHz"),
    ],
    "Figure 15": [Claim("CLKOUT's duty, and its lead on SW", "50 %, ~50 ns")],
    "Figure 16": [Claim("CLKOUT's low time, and its lag on SYNC", "200 ns, ~60 ns")],
    "Figure 18": ripple("~0.2 V"),
    "Figure 19": [
        predicted("current in a 300 ns pulse", "100 mA", lambda run: run.highest("ILED1", 40, 45))
    ],
    "Figure 20": ripple("~0.5 V"),
    "Figure 21": ripple("~0.2 V"),
    "Figure 23": [
        peb_delay(6, "6.8 µs", 25),
        peb_delay(12, "~5.88 µs", 30),
        peb_delay(18, "5.2 µs", 35),
    ],
    "Figure 25": [
        Claim("current at 0.2 V", "~10 mA", lambda run: run.at("ILED1", 24)),
        Claim("current at 2 V", "~100 mA", lambda run: run.at("ILED1")),
    ],
    "Figure 26": [total("100 mA")],
    "Figure 27": [
        total("300 mA"),
        Claim(
            "time to settle, to 1 % of the step",
            "~0.5 ms",
            lambda run: run.delay("ILED1", 0.7525 * run.at("ILED1", 29), 30),
        ),
    ],
    "Figure 28": [total("300 mA")],
    "Figure 29": [predicted("dimming ratio", "100000", dimming_ratio)],
    "Figure 32": [
        Claim("current at 25 °C †", "97 mA", lambda run: run.at("ILED1", 19)),
        Claim("current at 125 °C †", "34 mA", lambda run: run.at("ILED1")),
    ],
    "Figure 33": [Claim("EN low until VDD falls", "~16 ms", lambda run: run.delay("VDD", 2, 20))],
    "Figure 34": [
        Claim("PWM low until FAULT clears", "~16 ms", lambda run: run.delay("FAULT", 0.5, 20))
    ],
    "Figure 37": [predicted("total LED current from 6 V", "400 mA", lambda run: run.total())],
    "Figure 38": [
        predicted("LED2 when it is turned off", "~5 V", pin_when_dropped),
        outcome("1, 3, 4", "low"),
    ],
    "Figure 39": [outcome("1, 3, 4", "high")],
    "Figure 40": [ovp("highest VOUT", "~28 V"), outcome("1, 3, 4", "low")],
    "Figure 41": [outcome("none", "low")],
    "Figure 42": [Claim("strings lit", "1, 3, 4", lit)],
    "Figure 43": [Claim("strings lit", "none", lit)],
    "Figure 45": [predicted("input current †", "~4.5 A", lambda run: run.at("IIN"))],
    "Figure 46": [
        predicted("peak switch current", "~5.4 A", lambda run: run.at("ISWITCH")),
        predicted("the current limit acts", "yes", limit_acts),
    ],
    "Figure 48": [predicted("input current when it latches", "~6.5 A", current_when_latched)],
}
A8507 = {
    "Figure 2": [Claim("frequency", "500 kHz", lambda run: run.at("FSW")), string("55 mA")],
    "Figure 12, top": [string("55 mA", time=30)],
    "Figure 12, bottom": [string("55 mA", time=30)],
    "Figure 13": [
        Claim(
            "PWM to 90 % of the current †",
            "3 µs",
            lambda run: run.delay("ILED1", 0.9 * run.at("ILED1"), 31),
        )
    ],
    "Figure 15": [string("80 mA")],
    "Figure 16": [string("240 mA", sinks=3)],
    "Figure 17": [string("160 mA", sinks=2)],
    "Figure 18": [string("80 mA")],
    "Figure 19": [string("80 mA")],
}
A8504 = {
    "Figure 1: the OVP": [ovp("OVP level", "45 V")],
    "Figure 1: the lowest": [ovp("lowest OVP level", "40.5 V")],
    "Figure 4": [
        Claim("PWM to half the current †", "~6 µs", lambda run: run.delay("ILED1", 0.02, 20))
    ],
    "Figure 11": [string("160 mA", sinks=4)],
}
A8500 = {
    "Figure 1: the OVP": [string("20 mA", time=9), ovp("OVP level", "45 V")],
    "Figure 1: the lowest": [ovp("lowest OVP level", "40.5 V")],
    "Figure 12": [Claim("strings lit, with APWM high and PWM low", "none", lit)],
    "Figure 15": [string("100 mA", sinks=4)],
}
A8435 = {"LED Current versus Supply Voltage": [Claim("mismatch", "under 1 %", mismatch)]}

CAPTIONS = {"A80604": A80604, "A8507": A8507, "A8504": A8504, "A8500": A8500, "A8435": A8435}
