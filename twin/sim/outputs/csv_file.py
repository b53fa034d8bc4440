"""A trace as CSV, written row by row as the twin runs."""

from collections.abc import Sequence
from typing import IO, Any

from twin.sim.twin import Twin


def stream_csv(twin: Twin, file: IO[str]) -> None:
    """Write the header now and each row as it comes. Call `twin.flush()` at the end."""
    # Names and states are identifiers, so no cell needs quoting.
    file.write(",".join(["time", *twin.columns]) + "\n")

    def write(time_ns: int, values: Sequence[Any]) -> None:
        cells = [v if isinstance(v, str) else "" if v is None else f"{v + 0:.9g}" for v in values]
        file.write(f"{time_ns // 10**9}.{time_ns % 10**9:09d},{','.join(cells)}\n")

    twin.observe(row=write, skip=True)
