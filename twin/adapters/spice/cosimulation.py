"""Running a netlist under a chart. ngspice gets a process of its own, as it can crash."""

import pickle
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from twin.errors import InputError, Location, SimulationError
from twin.files import PathLike, atomic_write, read_text
from twin.sim.board import Board
from twin.sim.trace import Trace
from twin.sim.twin import Time, Twin
from twin.units import parse_time

JOB, OUTCOME, PERCENT, RAW = "job", "outcome", "percent", "run.raw"
_PROGRESS_SECONDS = 0.25

_UNSUPPORTED_LINES = {
    r"\.control\b": ("a .control block would run without the chart", "remove it; .meas works"),
    r"[vi]\S*\s+\S+\s+\S+\s+[^;$]+\sexternal\b": (
        "a value before `external` crashes ngspice",
        "write only: Vboost boost 0 external",
    ),
}


@dataclass(frozen=True)
class Cosimulation:
    """The result of `cosimulate`. `trace` has the chart's signals, states and transitions.

    `notices` are warnings, `log` is what ngspice printed, and `points` counts its time points.
    """

    trace: Trace
    notices: list[str]
    log: str
    points: int


class WorkerJob(NamedTuple):
    """What the worker process is to simulate."""

    netlist: str
    lines: list[str]
    twin: Twin
    signals: dict[str, Any]
    row_ns: int
    wants_raw: bool


def cosimulate(
    netlist: PathLike,
    board: PathLike | Board,
    *,
    signals: Mapping[str, Any] | None = None,
    resolution: Time = "1 us",
    raw: PathLike | None = None,
    progress: bool | Callable[[float], object] = False,
    **options: Any,
) -> Cosimulation:
    """Run the `.tran` in the file `netlist`, with the chart of `board` as its controller.

    `signals` maps what the chart reads to `v(node)`, `i(Vsource)` or a constant, where the netlist
    has no node of that name. The trace has a row for each change and each `resolution`; `raw` gets
    ngspice's own file with every point. `progress` is called with the share that is simulated,
    from 0 to 1, and True shows it on standard error. `options` are the keywords of `Twin`.
    """
    twin, lines = Twin(board, **options), _read_netlist(netlist)
    row_ns = parse_time(resolution)
    job = WorkerJob(str(netlist), lines, twin, dict(signals or {}), row_ns, bool(raw))
    report = _show_share if progress is True else progress or None
    with tempfile.TemporaryDirectory(prefix="twin-spice-") as name:
        folder = Path(name)
        (folder / JOB).write_bytes(pickle.dumps(job))
        status = _run_worker(folder, Path(netlist).resolve().parent, report)
        if not (folder / OUTCOME).exists():
            raise SimulationError(
                f"ngspice crashed on {netlist}, with status {status}. Known causes are a node "
                "named like a function, such as limit, and a value before `external`."
            )
        outcome: Cosimulation | Exception = pickle.loads((folder / OUTCOME).read_bytes())
        if isinstance(outcome, Exception):
            raise outcome
        if raw:
            with (folder / RAW).open("rb") as source, atomic_write(raw, binary=True) as target:
                shutil.copyfileobj(source, target)
    return outcome


def _show_share(share: float) -> None:
    print(f"\rsimulated {share:.1%}\r", end="", file=sys.stderr, flush=True)


def _run_worker(folder: Path, includes: Path, progress: Callable[[float], object] | None) -> int:
    # -P keeps Python files that lie beside the netlist from being imported.
    command = [sys.executable, "-P", "-m", "twin.adapters.spice.worker", str(folder)]
    # The worker ends itself when its input closes, so it cannot outlive us.
    with subprocess.Popen(
        command, cwd=includes, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    ) as worker:
        try:
            share = 0.0
            while progress:
                with suppress(subprocess.TimeoutExpired):
                    return worker.wait(_PROGRESS_SECONDS)
                with suppress(OSError, ValueError):  # it is not there yet, or is being written
                    share = float((folder / PERCENT).read_bytes()) / 100
                progress(share)
            return worker.wait()
        finally:
            worker.kill()


def _read_netlist(path: PathLike) -> list[str]:
    """The lines before `.end`."""
    title, *rest = read_text(path).split("\n")
    lines = [title.strip() or "*"]
    for number, line in enumerate(map(str.strip, rest), 2):
        if line.lower().split()[:1] == [".end"]:
            break
        for pattern, (message, hint) in _UNSUPPORTED_LINES.items():
            if re.match(pattern, line, re.IGNORECASE):
                raise InputError(message, Location(str(path), number), hint)
        # ngspice would drop an empty line, and then count the lines in its errors wrongly.
        lines.append(line or "*")
    if not any(line.lower().startswith((".tran", ".inc", ".lib")) for line in lines[1:]):
        raise InputError("the netlist has no .tran line", Location(str(path)))
    return lines
