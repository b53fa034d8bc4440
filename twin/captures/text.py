"""A text capture as a stream of whole lines, so that a large one is never in memory as text."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from twin.captures import bounds
from twin.captures.model import Progress
from twin.errors import InputError, Location
from twin.files import encoding_of

_BLOCK = 2**20


def text_blocks(stream: BinaryIO, size: int, file: str, progress: Progress) -> Iterator[str]:
    """Blocks of about a megabyte. Each ends with a newline, unless the file does not."""
    head, where = stream.read(_BLOCK), Location(file)
    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding_of(head), errors="replace")
    while block := text.read(_BLOCK):
        rest = text.readline(bounds.MAX_LINE_CHARACTERS + 1)
        bounds.refuse_above(bounds.MAX_LINE_CHARACTERS, len(rest), "characters a line", where)
        # Instruments pad the last disk sector with zeros, and old ones end with Ctrl-Z.
        block = (block + rest).rstrip("\0\x1a")
        if "\0" in block:
            hint = "export it as CSV or VCD; an instrument's own binary format cannot be read"
            raise InputError("this is not a text file", where, hint)
        yield block
        progress(stream.tell() / size)
