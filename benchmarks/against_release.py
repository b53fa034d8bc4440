"""Dimming and checking, beside release 0.1.0: `python benchmarks/against_release.py [WORK...]`.

It needs a clone, since it takes the release from git. Each tree runs in a process of its own, and
they take turns, so both meet the same machine. A figure is the best of its rounds.
"""

import io
import os
import random
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

RELEASE = "19570be"
ROOT = Path(__file__).parents[1]
BOARD = "a80604-boost"


def steady(twin, _):
    twin.set(PWM={"frequency": 200, "duty": 0.5})
    twin.advance(60)


def new_duties(twin, draw, frequency, seconds, times):
    for _ in range(times):
        twin.set(PWM={"frequency": frequency, "duty": draw.uniform(0.05, 0.95)})
        twin.advance(seconds)


DIMMING = {
    "steady": ("60 s of 200 Hz PWM", 2, steady),
    "fast": (
        "0.5 s of 20 kHz PWM, with a new duty every 100 ms",
        2,
        lambda twin, draw: new_duties(twin, draw, 20e3, 0.1, 5),
    ),
    "changing": (
        "1 s of 200 Hz PWM, with a new duty in every period",
        25,
        lambda twin, draw: new_duties(twin, draw, 200, 0.005, 200),
    ),
}


def serve():
    """Answer each line that names a work and a seed with its CPU seconds, on a lit board."""
    from twin import Twin

    for line in sys.stdin:
        name, seed = line.split()
        if cache := sys.modules.get("twin.analog.segment_cache"):  # the release has none
            cache.SEGMENTS.clear()  # or a round would gain from the one before
        twin = Twin(BOARD)
        twin.set(twin.board.nominal)
        twin.advance("30 ms")
        start = time.process_time()
        DIMMING[name][2](twin, random.Random(seed))
        print(time.process_time() - start, flush=True)


def start(tree, *arguments, **streams):
    environment = {**os.environ, "PYTHONPATH": str(tree)}
    return subprocess.Popen([sys.executable, *arguments], cwd=tree, env=environment, **streams)


def dimming_cpu(trees, name):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    workers = [start(tree, Path(__file__).resolve(), "--serve", **pipes) for tree in trees]
    rounds = []
    for seed in range(DIMMING[name][1]):
        rounds.append([])
        for worker in workers:
            print(name, seed, file=worker.stdin, flush=True)
            rounds[-1].append(float(worker.stdout.readline()))
    for worker in workers:
        worker.communicate()
    return [min(column) for column in zip(*rounds, strict=True)]


def check_wall(trees):
    def wall(tree):
        began = time.perf_counter()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if start(tree, "-m", "twin", "check", BOARD, **quiet).wait():
            sys.exit(f"twin check failed in {tree}")
        return time.perf_counter() - began

    rounds = [[wall(tree) for tree in trees] for _ in range(2)]
    return [min(column) for column in zip(*rounds, strict=True)]


def main(names):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        trees = (Path(folder), ROOT.resolve())
        print("| work | 0.1.0 | now | times faster |\n| --- | --- | --- | --- |")
        for name in names or [*DIMMING, "check"]:
            if name == "check":
                work, (then, now) = "the default `twin check`, wall time", check_wall(trees)
            else:
                work, (then, now) = DIMMING[name][0], dimming_cpu(trees, name)
            print(f"| {work} | {then:.3g} s | {now:.3g} s | {then / now:.3g} |", flush=True)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main(sys.argv[1:])
