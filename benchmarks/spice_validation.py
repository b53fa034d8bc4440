"""Rerun ngspice on the switching-level netlists, and print the table in docs/reference/analog.md.

It takes about two minutes. With --save it also rewrites spice/figures.json, which the tests
compare the twin with. The exit status is 1 if any figure is out of tolerance.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from spice_figures import FIGURES, agrees, twin_figures

from twin.files import write_text
from twin.units import format_quantity
from twin.writers.tables import markdown_table

NETLISTS = Path(__file__).parent / "spice"


def run_ngspice(netlist):
    """The netlist's measurements, by name."""
    if not shutil.which("ngspice"):
        sys.exit("this needs ngspice; on Debian: apt install ngspice")
    command = ["ngspice", "-b", str(netlist)]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    found = re.findall(r"^(\w+)\s*=\s*([-+.\de]+)", output, re.MULTILINE)
    return {name: float(value) for name, value in found}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--save", action="store_true")
    save = parser.parse_args().save
    print(markdown_table(("netlist", "figure", "ngspice", "twin", "difference", "tolerance"), []))
    saved, misses = {}, 0
    for netlist, figures in FIGURES.items():
        theirs, ours = run_ngspice(NETLISTS / f"{netlist}.cir"), twin_figures(netlist)
        saved[netlist] = {name: theirs[name] for name in figures}
        for name, (title, unit, tolerance) in figures.items():
            missed = not agrees(ours[name], theirs[name], tolerance)
            misses += missed
            cells = [
                netlist,
                title,
                *(format_quantity(side[name], unit) for side in (theirs, ours)),
                f"{(ours[name] / theirs[name] - 1) * 100:+.1f} %",
                (f"{tolerance * 100:.0f} %" if tolerance else "factor of 2") + ", missed" * missed,
            ]
            print(f"| {' | '.join(cells)} |", flush=True)
    if save:
        write_text(NETLISTS / "figures.json", json.dumps(saved, indent=2) + "\n")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
