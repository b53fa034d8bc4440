"""Compare the twin with ngspice on seeded random sound boards, through `twin netlist`.

docs/reference/netlist.md has the method and the results. The exit status is 1 if a steady value or
a dip at the edge is out of tolerance.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np

from twin import Twin
from twin.adapters.spice import make_netlist
from twin.design.random_boards import sound_board
from twin.sim.scenarios import Scenario, Set, run_scenario
from twin.units import format_quantity
from twin.writers.tables import markdown_table

BASES = (
    *("a80604-boost", "a80604-sepic", "a8507-example", "a8504-example", "a8500-example"),
    *("a80604-1-boost", "a80604-cascode", "a80604-1-pair"),
)
STEADY = {"vout": "VOUT", "iled": "LED current", "iin": "input current", "peak": "peak current"}
STEADY_SHARE, DIP_SHARE, DIP_VOLTS = 0.02, 0.30, 0.020

LIT_NS, DARK_NS, WATCHED_NS = 100_000_000, 100_000, 200_000
EDGE_CYCLES = 10
DIPS = {"edge": "dip at the edge", "deepest": "deepest dip"}
# Only ngspice's own equilibrium can hold this still, wherever the twin started it.
SETTLING_CYCLES, SETTLED_VOLTS, SETTLED_SHARE = (600, 2400), 0.006, 0.01
MORE_COMPENSATION = 6.8


class Row(NamedTuple):
    name: str
    supply: float
    frequency: float
    twin: dict
    ngspice: dict

    def error(self, figure):
        return self.twin[figure] / self.ngspice[figure] - 1

    def excess(self, figure):
        """The error as a share of what is allowed."""
        theirs = self.ngspice[figure]
        allowed = max(DIP_SHARE * theirs, DIP_VOLTS) if figure in DIPS else STEADY_SHARE * theirs
        return abs(self.twin[figure] - theirs) / allowed

    def text(self, figure):
        if figure in DIPS:
            return " / ".join(f"{max(side[figure], 0) * 1e3:.0f}" for side in self[-2:]) + " mV"
        return f"{round(self.error(figure) * 100, 2) + 0:+.2f} %"


def dimming_scenario(drawn):
    """Lit until all is steady, dark for a moment, and lit again."""
    inputs = dict(drawn.nominal)
    if "PWM" not in inputs:  # the A8500 takes PWM in place of EN
        inputs |= {"EN": 0, "PWM": 1}
    steps = [Set(0, inputs), Set(LIT_NS, {"PWM": 0}), Set(LIT_NS + DARK_NS, {"PWM": 1})]
    return Scenario("a PWM gap", drawn.base, drawn.options, LIT_NS + DARK_NS + WATCHED_NS, steps)


def lit_twin(scenario):
    twin = Twin(scenario.board, **scenario.options)
    scenario.steps[0].apply(twin)
    twin.advance_to_ns(LIT_NS)
    return twin


def edge_ends(scenario):
    """The nanoseconds from the PWM rise until the sinks have been on for EDGE_CYCLES."""
    twin = lit_twin(scenario)
    period_ns = 1e9 / twin["FSW"]
    for step in scenario.steps[1:]:
        twin.advance_to_ns(step.at_ns)
        step.apply(twin)
    if not twin[first_string(twin)]:
        twin.advance_until_change("100 us", [first_string(twin)])
    return round(twin.now_ns - LIT_NS - DARK_NS + EDGE_CYCLES * period_ns)


def first_string(twin):
    return "U1.ILED1" if len(twin.board.chips) > 1 else "ILED1"


def twin_figures(scenario):
    twin, vout = lit_twin(scenario), run_scenario(scenario).trace.series("VOUT")
    rise = LIT_NS + DARK_NS

    def dip(until_ns):
        inside = [time for time in vout.times if rise < time < rise + until_ns]
        return vout.at(rise) - min(map(vout.at, (rise, *inside, rise + until_ns)))

    steady = {"vout": "VOUT", "iled": first_string(twin), "iin": "IIN", "peak": "ISWITCH"}
    dips = {"edge": dip(edge_ends(scenario)), "deepest": dip(WATCHED_NS)}
    return {figure: twin[signal] for figure, signal in steady.items()} | dips


def simulate(text):
    """ngspice's waveforms: the times, and each signal by name."""
    with tempfile.TemporaryDirectory() as folder:
        netlist, raw = Path(folder, "board.cir"), Path(folder, "board.raw")
        netlist.write_text(text, encoding="ascii")
        subprocess.run(["ngspice", "-b", "-r", raw, netlist], capture_output=True, check=True)
        header, _, data = raw.read_bytes().partition(b"Binary:\n")
    names = re.findall(r"^\t\d+\t(\S+)", header.decode(), re.MULTILINE)
    waves = dict(zip(names, np.frombuffer(data).reshape(-1, len(names)).T, strict=True))
    return waves["time"], waves


def means(times, values, starts, seconds):
    """The mean over `seconds` from each of `starts`."""
    area = np.append(0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))
    return (np.interp(starts + seconds, times, area) - np.interp(starts, times, area)) / seconds


def ngspice_figures(scenario, frequency):
    """Settle for longer and longer, until the last quarter of that is steady or ringing grows."""
    period = 1 / frequency
    for cycles in SETTLING_CYCLES:
        fall, block = cycles * period, 10 * period
        netlist = make_netlist(scenario, LIT_NS * 1e-9 - fall, scenario.end_ns * 1e-9)
        times, waves = simulate(netlist.text)
        assert times[-1] > fall + (DARK_NS + WATCHED_NS) * 0.99e-9, "ngspice stopped early"
        starts = np.arange(0.75 * fall, fall - block, block)
        vout, iin, iled = (
            means(times, waves[name], starts, block) for name in ("v(out)", "i(viin)", "i(vled1)")
        )
        settled = np.ptp(vout) < SETTLED_VOLTS and np.ptp(iin) < SETTLED_SHARE * iin.mean()
        earlier = means(times, waves["v(out)"], starts - fall / 2, block)
        grows = np.ptp(vout) > max(np.ptp(earlier), 10 * SETTLED_VOLTS)
        if settled or grows:
            break
    rise = fall + DARK_NS * 1e-9

    def dip(until_ns):
        cycle_starts = rise + np.arange(-period, until_ns * 1e-9 - period / 2, period / 10)
        cycle_means = means(times, waves["v(out)"], cycle_starts, period)
        return cycle_means[0] - cycle_means[cycle_starts + period < times[-1]].min()

    return {
        "vout": vout.mean(),
        "iled": iled.mean(),
        "iin": iin.mean(),
        "peak": waves["v(il)"][(times > starts[0]) & (times < fall)].max(),
        "edge": dip(edge_ends(scenario)),
        "deepest": dip(WATCHED_NS),
        "swing": 0.0 if settled else np.ptp(vout),
    }


def recompensated(scenario, twin):
    """The scenario with a larger COMP capacitor, as one would fit to a board that rings."""
    part = str(twin.board.chart.circuit["comp_capacitance"].expression)
    parts = {**scenario.options["parts"], part: twin.parts[part] * MORE_COMPENSATION}
    return replace(scenario, options={**scenario.options, "parts": parts})


def compare(base, seed):
    name, scenario = f"{base} {seed}", dimming_scenario(sound_board(base, seed))
    twin = lit_twin(scenario)
    theirs = ngspice_figures(scenario, twin["FSW"])
    if theirs["swing"] > 2 * SETTLED_VOLTS:
        name, scenario = f"{name} †", recompensated(scenario, twin)
        theirs = ngspice_figures(scenario, twin["FSW"])
    if theirs["swing"]:
        name += f", rings by {theirs['swing'] * 1e3:.0f} mV"
    return Row(name, twin["VSUPPLIED"], twin["FSW"], twin_figures(scenario), theirs)


def cells(row):
    figures = (f"**{row.text(f)}**" if row.excess(f) > 1 else row.text(f) for f in STEADY | DIPS)
    supply, frequency = format_quantity(row.supply, "V"), format_quantity(row.frequency, "Hz", 2)
    return [row.name, supply, frequency, *figures]


def summary(rows):
    for figure, title in (STEADY | DIPS).items():
        worst = max(rows, key=lambda row: row.excess(figure))
        agreeing = sum(row.excess(figure) <= 1 for row in rows)
        yield title, f"{agreeing} of {len(rows)}", worst.text(figure), worst.name


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--boards", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0, help="of the first board")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    if not shutil.which("ngspice"):
        sys.exit("this needs ngspice; on Debian: apt install ngspice")
    print(markdown_table(("board, seed", "supply", "fSW", *(STEADY | DIPS).values()), []))
    rows, seeds = [], range(options.seed, options.seed + options.boards)
    with ProcessPoolExecutor(options.jobs) as pool:
        for row in pool.map(compare, cycle(BASES), seeds):
            rows.append(row)
            print(f"| {' | '.join(cells(row))} |", flush=True)
    print()
    print(markdown_table(("figure", "within tolerance", "worst", "on"), summary(rows)))
    return int(any(row.excess(figure) > 1 for row in rows for figure in (*STEADY, "edge")))


if __name__ == "__main__":
    sys.exit(main())
