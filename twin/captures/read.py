"""Tell a capture's format from its content, and read it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from twin.captures import bounds
from twin.captures.model import Capture, Channel, Progress, ReadOptions
from twin.captures.sigrok import read_sigrok
from twin.captures.spice_raw import is_spice_raw, read_spice_raw
from twin.captures.tables.reader import read_table
from twin.captures.text import choose_encoding, text_blocks
from twin.captures.vcd import read_vcd
from twin.errors import InputError, Location
from twin.files import PathLike

_VCD_KEYWORD = re.compile(r"^[ \t]*\$(date|version|timescale|scope|var|comment)\b", re.M)


def read_capture(
    path: PathLike, options: ReadOptions | None = None, progress: Progress | None = None
) -> Capture:
    """Read the VCD, sigrok session, SPICE raw file or table at `path`, or raise `InputError`.

    `options` settle what the file leaves open. `progress` gets the share done, from 0 to 1.
    """
    options, file = options or ReadOptions(), str(path)
    try:
        # Overflow and the like leave infinities, which the readers refuse or report.
        with np.errstate(all="ignore"):
            capture = _read(Path(path), file, options, progress or (lambda share: None))
    except OSError as error:
        message = f"cannot read the file: {error.strerror or error}"
        raise InputError(message, Location(file)) from None
    except InputError as error:
        raise error.at(Location(file)) from None
    if not np.isfinite(capture.end - capture.start):
        raise InputError("the times are too large to be real", Location(file))
    capture = replace(capture, channels=tuple(_with_unique_names(capture.channels)))
    if options.sample_period:
        return replace(capture, sample_period=options.sample_period, period_is_guess=False)
    return capture


def _with_unique_names(channels: Iterable[Channel]) -> Iterator[Channel]:
    """The channels, with a number after each name that repeats an earlier one."""
    seen: Counter[str] = Counter()
    for each in channels:
        count = seen[each.name] = seen[each.name] + 1
        yield replace(each, name=f"{each.name} #{count}") if count > 1 else each


def _read(path: Path, file: str, options: ReadOptions, progress: Progress) -> Capture:
    size = path.stat().st_size
    if not path.is_file():
        raise InputError("this is not a file", hint="name the capture file itself")
    bounds.refuse_above(bounds.MAX_FILE_BYTES, size, "bytes")
    with path.open("rb") as stream:
        start = stream.read(2**20)
        stream.seek(0)
        if start.startswith(b"PK\3\4"):
            return read_sigrok(stream, file, options, progress)
        if is_spice_raw(start[:8192]):
            return read_spice_raw(stream, file, options, progress)
        encoding, notes = choose_encoding(start, options.encoding)
        blocks = text_blocks(stream, encoding, size, file, progress)
        head = next(blocks, "")
        if not head.strip():
            raise InputError("the file is empty")
        reader = read_vcd if _VCD_KEYWORD.search(head, 0, 4096) else read_table
        try:
            capture = reader(chain([head], blocks), file, options)
        except InputError as error:
            # Garbled headings may be the true cause.
            hint = "; ".join(filter(None, (error.hint, *notes))) or None
            raise InputError(error.message, error.location, hint) from None
        return replace(capture, notes=tuple(dict.fromkeys((*notes, *capture.notes))))
