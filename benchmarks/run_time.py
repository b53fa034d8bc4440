"""How long `twin run` takes as a whole command: `python benchmarks/run_time.py [REPEATS]`."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

START = "board: a80604-boost\nsteps:\n  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}\n"
DIM = "  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}\n"
OPEN = "  - {at: 51 ms, inject: {fault: string_open, channel: 2}}\n"
CASES = {
    "no time at all": START,
    "100 ms: start, dim, lose a string": START
    + DIM
    + OPEN
    + "  - {at: 100 ms, expect: {FAULT: 0}}",
    "an hour of steady light": START + "  - {from: 20 ms, to: 1 h, expect: {ILED1: 150 mA ..}}",
    "10 s of 200 Hz PWM": START + DIM + "  - {from: 0 s, to: 10 s, expect: {FAULT: 1}}",
}


def seconds(path: Path) -> tuple[float, float]:
    """Wall time and CPU time; the second is 0 on Windows."""
    command = [
        sys.executable,
        "-m",
        "twin",
        "run",
        str(path),
        "--csv",
        str(path.with_suffix(".csv")),
    ]
    before, start = os.times(), time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    wall, after = time.perf_counter() - start, os.times()
    return wall, sum(after[2:4]) - sum(before[2:4])


def main(repeats: int) -> None:
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in CASES}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        for _ in range(repeats):
            for name, text in CASES.items():
                path.write_text(text, "utf-8")
                times[name].append(seconds(path))
    print(f"Python {platform.python_version()}, {platform.machine()}, median of {repeats}")
    print("| scenario, with `--csv` | wall | CPU |\n| --- | --- | --- |")
    for name, runs in times.items():
        wall, cpu = (statistics.median(column) for column in zip(*runs, strict=True))
        print(f"| {name} | {wall:.2f} s | {cpu:.2f} s |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
