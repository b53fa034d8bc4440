"""Time and memory to read a scope file: `python benchmarks/read_capture.py [ROWS]`.

The file has a time and four channels. It is read at a tenth of its length too, to show that the
cost is in proportion. Times are CPU time, and memory is the peak of the whole process (Linux).
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = 1000


def write_scope_file(path, rows):
    cells = [",".join(f"{(n * k % 330) / 100:.6e}" for k in (1, 3, 7, 11)) for n in range(BLOCK)]
    with path.open("w") as file:
        file.write("x-axis,1,2,3,4\nsecond,Volt,Volt,Volt,Volt\n")
        for first in range(0, rows, BLOCK):
            file.writelines(f"{(first + n) * 1e-8:.8e},{text}\n" for n, text in enumerate(cells))


def measure(path):
    command = [sys.executable, "-m", "twin", "inspect", path, "--json"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"twin inspect failed on {path}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


if __name__ == "__main__":
    rows = int(sys.argv[1]) if sys.argv[1:] else 10_000_000
    with tempfile.TemporaryDirectory() as folder:
        for count in (rows // 10, rows):
            write_scope_file(scope := Path(folder) / "scope.csv", count)
            seconds, megabytes = measure(scope)
            size = scope.stat().st_size / 2**20
            print(
                f"{count:>12,} rows  {size:5.0f} MiB file  {seconds:5.1f} s  {megabytes:5.0f} MiB"
            )
