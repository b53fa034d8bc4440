"""Assorted timings for docs/reference/speed.md: `python benchmarks/speed.py`.

It takes about five minutes, needs the `dev` extra, and wants an idle machine.
"""

import os
import platform
import statistics
import tempfile
import time
from pathlib import Path

import campaign
import chart_events
import run_time
from commands import measure_command

from twin import Twin
from twin.analog.segment_cache import SEGMENTS
from twin.writers.tables import markdown_table

PWM = {"frequency": "200 Hz", "duty": "50 %"}
REPEATS = 7


def row(work, measured):
    print(f"| {work} | {measured} |", flush=True)


def twin_cpu(seconds, **pins):
    """CPU seconds to run a lit board on for `seconds`, with these inputs."""
    SEGMENTS.clear()  # or a round would gain from the one before
    twin = Twin("a80604-boost")
    twin.set(twin.board.nominal)
    twin.advance("30 ms")
    twin.set(pins)
    twin.advance("10 ms")
    start = time.process_time()
    twin.advance(seconds)
    return time.process_time() - start


def against_other_charts():
    rates = chart_events.measure()
    ratio = rates["led-twin"] / max(rate for name, rate in rates.items() if name != "led-twin")
    each = ", ".join(f"{name} {round(rate, -2):,.0f}" for name, rate in rates.items())
    row("chart events a second", f"{each}: {ratio:.1f} times")


def fast_clocks():
    clock = {"frequency": "2 MHz", "duty": "25 %"}
    cases = ({"ADIM": "1.5 V"}, {"ADIM": clock}, {"SYNC": clock})
    rounds = [[twin_cpu(1, PWM=PWM, **pins) for pins in cases] for _ in range(REPEATS)]
    level, *clocks = (min(column) for column in zip(*rounds, strict=True))
    ratios = [cost / level for cost in clocks]
    work = "a 2 MHz clock on ADIM, and on SYNC, against a steady level"
    row(work, "{:.2f} and {:.2f} times the CPU".format(*ratios))


def start_up(folder):
    short = folder / "short.yaml"
    short.write_text(run_time.START + "duration: 30 ms\n", "utf-8")
    for work, arguments in (("`twin --help`", ["--help"]), ("`twin run`, 30 ms", ["run", short])):
        wall = statistics.median(measure_command(*arguments).wall for _ in range(REPEATS))
        row(work, f"{wall:.2f} s")


def longer_runs(folder):
    def run(seconds):
        path = folder / "long.yaml"
        path.write_text(run_time.START + run_time.DIM + f"duration: {seconds} s\n", "utf-8")
        return measure_command("run", path, "--csv", folder / "long.csv")

    row("100 s of PWM against 10 s, streamed to CSV", run(100).against(run(10)))


def main():
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print(markdown_table(("work", "measured"), []))
    against_other_charts()
    fast_clocks()
    with tempfile.TemporaryDirectory() as folder:
        start_up(Path(folder))
        longer_runs(Path(folder))
    for result in (*campaign.compare_cores(3), campaign.compare_samples()):
        row(*result)


if __name__ == "__main__":
    main()
