"""The CPU of a whole `twin run` against ngspice's: `python benchmarks/against_ngspice.py`.

Both simulate the same board under 200 Hz PWM that is lit for half of the time. ngspice runs one
period, as `twin netlist` writes it, and its cost grows in proportion to the time simulated.
"""

import os
import random
import statistics
import subprocess
import tempfile
from pathlib import Path

from commands import measure_command
from run_time import DIM, START

PERIOD = 0.005
SECONDS = 10
REPEATS = 3


def changing_duties():
    draw = random.Random(0)
    steps = (
        f"  - {{at: {20 + 5 * n} ms, set: {{PWM: {{frequency: 200 Hz, duty: {duty:.4f}}}}}}}\n"
        for n in range(round(SECONDS / PERIOD))
        for duty in [draw.uniform(0.05, 0.95)]
    )
    return "".join(steps)


def ngspice_cpu(scenario, folder):
    netlist = folder / "period.cir"
    measure_command("netlist", scenario, "--from", "29.9 ms", "--to", "34.9 ms", "-o", netlist)
    before = os.times()
    subprocess.run(["ngspice", "-b", netlist], check=True, capture_output=True)
    return (sum(os.times()[2:4]) - sum(before[2:4])) * SECONDS / PERIOD


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, ours = Path(name), {}
        works = {"a new duty in every period": changing_duties(), "steady dimming": DIM}
        for work, steps in works.items():
            scenario = folder / "dimming.yaml"
            scenario.write_text(f"{START}{steps}duration: {SECONDS + 0.02} s\n", "utf-8")
            costs = (
                measure_command("run", scenario, "-q", poll_seconds=0.1) for _ in range(REPEATS)
            )
            ours[work] = statistics.median(cost.cpu for cost in costs)
        theirs = ngspice_cpu(scenario, folder)
    print(
        f"| {SECONDS} s of 200 Hz PWM | `twin run` | ngspice | ratio |\n| --- | --- | --- | --- |"
    )
    for work, cpu in ours.items():
        print(f"| {work} | {cpu:.2f} s | {theirs:,.0f} s | {theirs / cpu:,.0f} |")


if __name__ == "__main__":
    main()
