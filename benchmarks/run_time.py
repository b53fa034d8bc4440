"""How long `twin run` takes as a whole command: `python benchmarks/run_time.py [REPEATS]`."""

import platform
import statistics
import sys
import tempfile
from pathlib import Path

from commands import Cost, measure_command

from twin.writers.tables import markdown_table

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


def main(repeats: int) -> None:
    times: dict[str, list[Cost]] = {name: [] for name in CASES}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.yaml")
        for _ in range(repeats):
            for name, text in CASES.items():
                path.write_text(text, "utf-8")
                times[name].append(measure_command("run", path, "--csv", path.with_suffix(".csv")))
    print(f"Python {platform.python_version()}, {platform.machine()}, median of {repeats}")
    rows = []
    for name, runs in times.items():
        wall, cpu, _ = (statistics.median(column) for column in zip(*runs, strict=True))
        rows.append((name, f"{wall:.2f} s", f"{cpu:.2f} s"))
    print(markdown_table(("scenario, with `--csv`", "wall", "CPU"), rows))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
