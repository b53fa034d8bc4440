"""The time and memory that a whole `twin` command takes."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    wall: float  # seconds
    cpu: float  # seconds, workers included; 0 on Windows
    megabytes: float  # the peak of the command's own process

    def against(self, smaller: "Cost") -> str:
        memory = f"{self.megabytes:.0f} MB against {smaller.megabytes:.0f} MB"
        return f"{self.wall / smaller.wall:.1f} times the time; {memory}"


def measure_command(*arguments: object, poll_seconds: float = 0.002) -> Cost:
    """Run `twin ARGUMENTS`, which must succeed. Polling less often spares a busy core."""
    command = [sys.executable, "-m", "twin", *map(str, arguments)]
    before, start, peak = os.times(), time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(poll_seconds)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4]), peak / 1e6)
