"""Every timing in docs/reference/speed.md, in one run: `python benchmarks/speed.py`.

It takes about five minutes, needs ngspice and the `dev` extra, and wants an idle machine.
"""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import campaign
import chart_events
import psutil
import run_time
from spice_validation import NETLISTS, run_ngspice

from twin import Twin

PWM = {"frequency": "200 Hz", "duty": "50 %"}
NETLIST_SECONDS = 5.5e-3
REPEATS = 7


def row(work, measured, target, met):
    print(f"| {work} | {measured} | {target} | {'yes' if met else 'no'} |", flush=True)


def twin_cpu(seconds, **pins):
    """CPU seconds to run a lit board on for `seconds`, with these inputs."""
    twin = Twin("a80604-boost")
    twin.set(twin.board.nominal)
    twin.advance("30 ms")
    twin.set(pins)
    twin.advance("10 ms")
    start = time.process_time()
    twin.advance(seconds)
    return time.process_time() - start


def command(*arguments):
    """Wall seconds and peak megabytes of a whole command."""
    start, peak = time.perf_counter(), 0
    line = [sys.executable, "-m", "twin", *map(str, arguments)]
    process = psutil.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.002)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, line)
    return time.perf_counter() - start, peak / 1e6


def against_ngspice():
    before = os.times()
    run_ngspice(NETLISTS / "a80604-boost.cir")
    theirs = (sum(os.times()[2:4]) - sum(before[2:4])) / NETLIST_SECONDS
    ours = statistics.median(twin_cpu(2, PWM=PWM) / 2 for _ in range(REPEATS))
    measured = f"{ours:.2f} s against {theirs:,.0f} s: {theirs / ours:,.0f} times less"
    work = "200 Hz PWM at 50 %, CPU for a simulated second, against ngspice"
    row(work, measured, "15,000 times less", theirs / ours >= 15_000)


def against_other_charts():
    rates = chart_events.measure()
    ratio = rates["led-twin"] / max(rate for name, rate in rates.items() if name != "led-twin")
    each = ", ".join(f"{name} {round(rate, -2):,.0f}" for name, rate in rates.items())
    row("chart events a second", f"{each}: {ratio:.1f} times", "5 times the faster", ratio >= 5)


def fast_clocks():
    clock = {"frequency": "2 MHz", "duty": "25 %"}
    cases = ({"ADIM": "1.5 V"}, {"ADIM": clock}, {"SYNC": clock})
    rounds = [[twin_cpu(1, PWM=PWM, **pins) for pins in cases] for _ in range(REPEATS)]
    level, *clocks = (min(column) for column in zip(*rounds, strict=True))
    ratios = [cost / level for cost in clocks]
    work = "a 2 MHz clock on ADIM, and on SYNC, against a steady level"
    row(work, "{:.2f} and {:.2f} times the CPU".format(*ratios), "the same", max(ratios) < 1.1)


def campaigns():
    rounds = [[campaign.measure("--jobs", str(jobs))[0] for jobs in (1, 2)] for _ in range(3)]
    one, two = (statistics.median(column) for column in zip(*rounds, strict=True))
    row("the default campaign, two jobs", f"{two:.1f} s", "under 20 s", two < 20)
    row("the same against one job", f"{one / two:.2f} times as fast", "1.7", one / two >= 1.7)
    few, many = (campaign.measure("-j2", "--samples", str(n))[:2] for n in campaign.SAMPLES)
    growth("ten times the samples in a campaign", few, many)


def start_up(folder):
    short = folder / "short.yaml"
    short.write_text(run_time.START + "duration: 30 ms\n", "utf-8")
    cases = (("`twin --help`", ["--help"], 0.15), ("`twin run`, 30 ms", ["run", short], 0.6))
    for work, arguments, target in cases:
        wall = statistics.median(command(*arguments)[0] for _ in range(REPEATS))
        row(work, f"{wall:.2f} s", f"{target} s", wall <= target)


def longer_runs(folder):
    def run(seconds):
        path = folder / "long.yaml"
        path.write_text(run_time.START + run_time.DIM + f"duration: {seconds} s\n", "utf-8")
        return command("run", path, "--csv", folder / "long.csv")

    growth("100 s of PWM against 10 s, streamed to CSV", run(10), run(100))


def growth(work, small, large):
    ratio = large[0] / small[0]
    measured = f"{ratio:.1f} times the time; {large[1]:.0f} MB against {small[1]:.0f} MB"
    row(work, measured, "at most 11 times; memory flat", ratio <= 11 and large[1] < 1.1 * small[1])


def main():
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured | target | met |\n| --- | --- | --- | --- |")
    against_ngspice()
    against_other_charts()
    fast_clocks()
    with tempfile.TemporaryDirectory() as folder:
        start_up(Path(folder))
        longer_runs(Path(folder))
    campaigns()


if __name__ == "__main__":
    main()
