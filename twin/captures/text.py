"""A text capture as a stream of whole lines, so that a large one is never in memory as text."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from twin.captures import bounds
from twin.captures.model import Progress
from twin.errors import InputError, Location, quoted
from twin.files import doubtful_text, encoding_of

_BLOCK = 2**20
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950")
# A heading has too few letters for statistics, but one of these words shows its code page.
_TELLING_WORDS = re.compile(
    r"\b(?:[Čč]as\b|Kanał|[Вв]ремя|[Кк]анал|Χρόνος)|時間|时间|시간|通道|채널|チャンネル|[(\[]μ[sVA][)\]]"
)


def choose_encoding(head: bytes, given: str | None) -> tuple[str, list[str]]:
    """The encoding of a file that starts with `head`, and a warning if that is in doubt."""
    if given:
        try:
            "".encode(given).decode(given)
            codecs.getincrementaldecoder(given)("replace").decode(head)
        except (LookupError, ValueError):
            message = f"cannot read this file in the encoding {quoted(given)}"
            raise InputError(message, hint="name one such as cp1251, cp932 or gbk") from None
        return "utf-8-sig" if codecs.lookup(given).name == "utf-8" else given, []
    encoding = encoding_of(head)
    if encoding != "cp1252" or not (doubt := doubtful_text(head.decode(encoding, "replace"))):
        return encoding, []
    shown = [page for page in _CODE_PAGES if _TELLING_WORDS.search(head.decode(page, "replace"))]
    if len(shown) == 1:
        return shown[0], [f"the text is not UTF-8, and is read as {shown[0]} by its words"]
    return encoding, [f"line {doubt[0]}: {doubt[1]}; if so, name its code page with --encoding"]


def text_blocks(
    stream: BinaryIO, encoding: str, size: int, file: str, progress: Progress
) -> Iterator[str]:
    """Blocks of about a megabyte. Each ends with a newline, unless the file does not."""
    where = Location(file)
    text = io.TextIOWrapper(stream, encoding, errors="replace")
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
