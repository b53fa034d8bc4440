"""A campaign on one core and on two: `python benchmarks/campaign.py [REPEATS] [--samples]`.

It times whole commands, so run it on an idle machine. `--samples` adds how time and memory grow.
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

import psutil

BOARD = "a80604-boost"
SAMPLES = (10, 100)


def measure(*options: str) -> tuple[float, float, bytes]:
    """Wall seconds, the parent's peak MB and the rows, from an empty journal."""
    with tempfile.TemporaryDirectory() as folder:
        rows, journal = Path(folder, "rows.csv"), Path(folder, "journal")
        command = [sys.executable, "-m", "twin", "campaign", BOARD, *options]
        command += ["--csv", str(rows), "--journal", str(journal)]
        start, peak = time.perf_counter(), 0
        run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, run.memory_info().rss)
            time.sleep(0.02)
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, command)
        return time.perf_counter() - start, peak / 1e6, rows.read_bytes()


def compare_cores(repeats: int) -> None:
    runs = [[measure("--jobs", str(jobs)) for jobs in (1, 2)] for _ in range(repeats)]
    tables = {rows for pair in runs for _, _, rows in pair}
    if len(tables) != 1:
        raise SystemExit("the rows differ from one run to another")
    one, two = (statistics.median(pair[n][0] for pair in runs) for n in (0, 1))
    count = len(tables.pop().splitlines()) - 1
    print(f"| `twin campaign {BOARD}`, {count} runs | measured | target |\n| --- | --- | --- |")
    print(f"| one job | {one:.1f} s | |")
    print(f"| two jobs | {two:.1f} s | under 20 s |")
    print(f"| two against one | {one / two:.2f} times as fast | 1.7 |")


def compare_samples() -> None:
    (few, few_mb, _), (many, many_mb, _) = (measure("-j2", "--samples", str(n)) for n in SAMPLES)
    label = f"{SAMPLES[1]} samples against {SAMPLES[0]}"
    print(f"| {label} | {many / few:.1f} times the time ({many:.0f} s) | at most 11 |")
    print(f"| {label}, memory | {many_mb:.0f} MB against {few_mb:.0f} MB | flat |")


if __name__ == "__main__":
    numbers = [each for each in sys.argv[1:] if each.isdigit()]
    repeats = int(numbers[0]) if numbers else 3
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, median of {repeats}")
    compare_cores(repeats)
    if "--samples" in sys.argv:
        compare_samples()
