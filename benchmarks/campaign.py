"""A campaign on one core and on two: `python benchmarks/campaign.py [REPEATS] [--samples]`.

It times whole commands, so run it on an idle machine. `--samples` adds how time and memory grow.
"""

import os
import platform
import statistics
import sys
import tempfile
from pathlib import Path

from commands import Cost, measure_command

from twin.writers.tables import markdown_table

BOARD = "a80604-boost"
SAMPLES = (10, 100)


def measure(*options: object) -> tuple[Cost, bytes]:
    """The cost of a campaign that starts from an empty journal, and its rows."""
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rows.csv")
        files = ("--csv", rows, "--journal", Path(folder, "journal"))
        cost = measure_command("campaign", BOARD, *options, *files, poll_seconds=0.02)
        return cost, rows.read_bytes()


def compare_cores(repeats: int) -> list[tuple[str, str]]:
    runs = [[measure("--jobs", jobs) for jobs in (1, 2)] for _ in range(repeats)]
    tables = {rows for pair in runs for _, rows in pair}
    if len(tables) != 1:
        raise SystemExit("the rows differ from one run to another")
    one, two = (statistics.median(pair[n][0].wall for pair in runs) for n in (0, 1))
    count = len(tables.pop().splitlines()) - 1
    return [
        (f"`twin campaign {BOARD}`, {count} runs, one job", f"{one:.1f} s"),
        ("the same with two jobs", f"{two:.1f} s: {one / two:.2f} times as fast"),
    ]


def compare_samples() -> tuple[str, str]:
    few, many = (measure("-j2", "--samples", count)[0] for count in SAMPLES)
    return f"a campaign of {SAMPLES[1]} samples against {SAMPLES[0]}", many.against(few)


if __name__ == "__main__":
    numbers = [each for each in sys.argv[1:] if each.isdigit()]
    repeats = int(numbers[0]) if numbers else 3
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, median of {repeats}")
    results = compare_cores(repeats)
    if "--samples" in sys.argv:
        results.append(compare_samples())
    print(markdown_table(("work", "measured"), results))
