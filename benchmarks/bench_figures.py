"""The datasheets' figures against the twin: writes the table in docs/reference/bench-figures.md.

python benchmarks/bench_figures.py

It runs spec/scenarios/*-bench.yaml, and needs ngspice for the switching ripple.
"""

import re
import tempfile
from itertools import pairwise
from pathlib import Path

from bench_captions import CAPTIONS, Claim
from spice_validation import run_ngspice

from twin.adapters.spice import make_netlist
from twin.files import write_text
from twin.sim.scenarios import load_scenarios, run_scenario
from twin.units import format_quantity, read_quantity
from twin.writers.tables import markdown_table

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "bench-figures.md"
START, END = "<!-- generated -->\n", "<!-- end of generated -->\n"
HEADINGS = ("chip", "figure", "what", "datasheet", "ours", "difference", "verdict", "basis")
EXACT, ROUGH = 0.03, 0.10


class Run:
    """One scenario's trace. Times are in milliseconds."""

    def __init__(self, scenario):
        self.scenario = scenario
        result = run_scenario(scenario)
        self.twin, self.trace = result.twin, result.trace

    def at(self, signal, time=None):
        return self.twin[signal] if time is None else self.trace.at(signal, round(time * 1e6))

    def total(self, time=None, pins=None):
        pins = pins or range(1, self.twin.board.chart.channels + 1)
        return sum(self.at(f"ILED{pin}", time) for pin in pins)

    def points(self, signal, start=0, end=None):
        """The signal's corners within a span, and its values at both ends."""
        end = self.twin.now * 1e3 if end is None else end
        times = (time / 1e6 for time in self.trace.times)
        rows = zip(times, self.trace.column(signal), strict=True)
        inner = [(time, value) for time, value in rows if start < time <= end]
        return [(start, self.at(signal, start)), *inner, (end, self.at(signal, end))]

    def highest(self, signal, *span):
        return max(value for _, value in self.points(signal, *span))

    def swing(self, signal, *span):
        return self.highest(signal, *span) - min(value for _, value in self.points(signal, *span))

    def mean(self, signal, start, end):
        pairs = pairwise(self.points(signal, start, end))
        return sum((t1 - t0) * (v0 + v1) / 2 for (t0, v0), (t1, v1) in pairs) / (end - start)

    def crossing(self, signal, level, start=0):
        """When the signal first passes a level after `start`."""
        for (t0, v0), (t1, v1) in pairwise(self.points(signal, start)):
            if (v0 < level) != (v1 < level):
                return t0 + (t1 - t0) * (level - v0) / (v1 - v0)
        raise ValueError(f"{signal} never passes {level} in {self.scenario.name}")

    def delay(self, signal, level, start):
        """The seconds from `start` until the signal passes a level."""
        return (self.crossing(signal, level, start) - start) * 1e-3

    def ngspice(self, measurement, start, end):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "window.cir"
            write_text(path, make_netlist(self.scenario, start * 1e-3, end * 1e-3).text)
            return run_ngspice(path)[measurement]


def compared(claim: Claim, run: Run):
    """Our value as text, its difference from the datasheet's, and the verdict."""
    if claim.measure is None:
        return "", "", "not modelled"
    ours = claim.measure(run)
    if isinstance(ours, str):
        return ours, "", "agrees" if ours == claim.printed else "**miss**"
    is_rough = claim.printed.startswith("~")
    theirs, unit = read_quantity(claim.printed.lstrip("~"))
    off = ours / theirs - 1
    verdict = "agrees" if abs(off) <= (ROUGH if is_rough else EXACT) else "**miss**"
    shown = format_quantity(ours, unit, 3)
    return shown if unit else f"{ours:,.0f}", f"{round(100 * off):+d} %".replace("+0", "0"), verdict


def rows():
    for chip, figures in CAPTIONS.items():
        scenarios = load_scenarios(f"{chip.lower()}-bench")
        unclaimed = {each.name: each for each in scenarios}
        for figure, claims in figures.items():
            names = [name for name in unclaimed if re.match(rf"{re.escape(figure)}\b", name)]
            run = Run(unclaimed.pop(names[0])) if any(each.measure for each in claims) else None
            label = figure.partition(":")[0].removeprefix("Figure ")
            for claim in claims:
                basis = claim.basis if claim.measure else ""
                yield chip, label, claim.what, claim.printed, *compared(claim, run), basis
        if unclaimed:
            raise ValueError(f"no caption is compared with {', '.join(unclaimed)}")


def page():
    table = list(rows())

    def tally(basis):
        verdicts = [row[-2] for row in table if row[-1] == basis]
        return f"{verdicts.count('agrees')} of {len(verdicts)}"

    unmodelled = sum(not row[-1] for row in table)
    summary = (
        f"The twin agrees with {tally('physics')} results that its physics predicts, and with "
        f"{tally('chart')} that follow from its charts. {unmodelled} more are not modelled."
    )
    before, _, rest = PAGE.read_text("utf-8").partition(START)
    generated = f"{summary}\n\n{markdown_table(HEADINGS, table)}\n"
    return before + START + generated + END + rest.partition(END)[2]


if __name__ == "__main__":
    write_text(PAGE, page())
    print(f"wrote {PAGE}")
