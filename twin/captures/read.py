"""Tell a capture's format from its content, and read it."""

import re
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from twin.captures import bounds
from twin.captures.model import Capture, Progress, ReadOptions
from twin.captures.session import read_session
from twin.captures.source import text_blocks
from twin.captures.table import read_table
from twin.captures.vcd import read_vcd
from twin.errors import InputError, Location
from twin.files import PathLike

_VCD_KEYWORD = re.compile(r"^[ \t]*\$(date|version|timescale|scope|var|comment)\b", re.M)


def read_capture(
    path: PathLike, options: ReadOptions | None = None, progress: Progress | None = None
) -> Capture:
    """Read a VCD, a sigrok session or a table. `progress` is called with the share done."""
    options, file = options or ReadOptions(), str(path)
    try:
        # Overflow and the like leave infinities, which the readers refuse or report.
        with np.errstate(all="ignore"):
            capture = _read(Path(path), file, options, progress or (lambda share: None))
    except OSError as error:
        message = f"cannot read the file: {error.strerror or error}"
        raise InputError(message, Location(file)) from None
    if not np.isfinite(capture.end - capture.start):
        raise InputError("the times are too large to be real", Location(file))
    if options.sample_period:
        return replace(capture, sample_period=options.sample_period, period_is_guess=False)
    return capture


def _read(path: Path, file: str, options: ReadOptions, progress: Progress) -> Capture:
    size = path.stat().st_size
    if not path.is_file():
        raise InputError("this is not a file", Location(file), "name the capture file itself")
    bounds.refuse_above(bounds.FILE_BYTES, size, "bytes", Location(file))
    with path.open("rb") as stream:
        is_zip = stream.read(4) == b"PK\3\4"
        stream.seek(0)
        if is_zip:
            return read_session(stream, file, options, progress)
        blocks = text_blocks(stream, size, file, progress)
        head = next(blocks, "")
        if not head.strip():
            raise InputError("the file is empty", Location(file))
        reader = read_vcd if _VCD_KEYWORD.search(head, 0, 4096) else read_table
        return reader(chain([head], blocks), file, options)
