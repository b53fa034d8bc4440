"""Read text in any common encoding, and write files atomically."""

import codecs
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from twin.errors import InputError, Location, quoted

PathLike = str | os.PathLike[str]

MAX_TEXT_BYTES = 4 * 2**20

# The files that a command is going to write, with the option that names each.
_claimed: dict[Path, str] = {}

# What Western text has: lone signs, and short runs of the letters that Windows-1250 has too.
_WESTERN = re.compile(
    r"(?<![^\0-\x7f])[µ°±²³§©®×·€–—‘’“”„…](?![^\0-\x7f])"
    r"|(?<=[A-Za-z])[äöüßéáíóúçâîôëÄÖÜÉ]{1,2}|[äöüéáíóúÄÖÜÉ](?=[a-z]{2})"
)


def read_bytes(path: PathLike, limit: int = MAX_TEXT_BYTES) -> bytes:
    """The file's bytes, if there are no more than `limit`."""
    where = Location(str(path))
    check_unclaimed(path)
    try:
        if Path(path).is_dir():
            raise InputError("this is a folder, not a file", where)
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}", where) from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit / 2**20:g} MiB", where)
    return data


def read_text(path: PathLike, limit: int = MAX_TEXT_BYTES) -> str:
    """The file's text, with plain newlines."""
    return decode(read_bytes(path, limit), str(path))


def decode(data: bytes, file: str) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Windows-1252, with plain newlines.

    Bytes that may be in another code page give a `UnicodeWarning`.
    """
    for encoding in _likely_encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding, "twin.cp1252" if encoding == "utf-8-sig" else "strict")
            if "\0" not in text:
                if encoding == "utf-8-sig":
                    _warn_of_code_page(data, file)
                return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("this is not a text file", Location(file), "save it as UTF-8")


def doubtful_text(text: str) -> tuple[int, str] | None:
    """The first line of text read as Windows-1252 that may be in another code page, and why."""
    plain = _WESTERN.sub(lambda found: "x" * len(found[0]), text.replace("\xa0", " "))
    if not (odd := re.search(r"[^\0-\x7f]+[\w\x80-\xff]*", plain)):
        return None
    word = quoted(text[odd.start() : odd.end()], 20)
    reason = f"the text is not UTF-8, and {word}, read as Windows-1252, may be garbled"
    return text.count("\n", 0, odd.start()) + 1, reason


def _warn_of_code_page(data: bytes, file: str) -> None:
    escaped = data.decode("utf-8-sig", "surrogateescape")
    if re.search("[\udc80-\udcff]", escaped):
        strays = re.sub("[^\0-\x7f\udc80-\udcff]", "x", escaped).encode("ascii", "surrogateescape")
        if doubt := doubtful_text(strays.decode("cp1252", "replace")):
            message = f"{Location(file, doubt[0])}: {doubt[1]}; save the file as UTF-8"
            warnings.warn(message, UnicodeWarning, stacklevel=2)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are Windows-1252, in a whole file or one pasted symbol."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("twin.cp1252", _as_cp1252)


def encoding_of(head: bytes) -> str:
    """The encoding of a file that starts with `head`, which may end inside a character."""
    *preferred, last = _likely_encodings(head)
    for encoding in preferred:
        with suppress(UnicodeDecodeError):
            codecs.getincrementaldecoder(encoding)().decode(head)
            return encoding
    return last


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ("utf-32",)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if data[1:4:2] == b"\0\0":
        return ("utf-16-le",)
    if data[0:4:2] == b"\0\0":
        return ("utf-16-be",)
    return ("utf-8-sig", "cp1252")


@contextmanager
def atomic_write(path: PathLike, binary: bool = False) -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only if the block raises nothing.

    Text is UTF-8 and newlines are written as given. Missing folders are made.
    """
    try:
        target = Path(path)
        if target.is_dir():
            raise InputError("cannot write here: this is a folder", Location(str(path)))
        if is_stream(target):
            # To open a redirected /dev/stdout anew would empty the file behind it.
            descriptor = _descriptor(target)
            with _open(target if descriptor is None else os.dup(descriptor), "w", binary) as file:
                yield file
            return
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.tmp")
        try:
            with _open(temporary, "x", binary) as file:
                yield file
            with suppress(OSError):
                temporary.chmod(target.stat().st_mode)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(path, error) from None


def is_stream(path: Path) -> bool:
    """Whether this is a device, a pipe or an open descriptor, to be written to and not replaced."""
    return path.exists() and (not path.is_file() or _descriptor(path) is not None)


def _descriptor(path: Path) -> int | None:
    if numbered := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d+)", str(path)):
        return int(numbered[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(str(path))


def check_writable(path: PathLike) -> None:
    """Raise what `atomic_write` would at its start, and leave nothing behind."""
    try:
        target = Path(path)
        if target.is_dir():
            raise InputError("cannot write here: this is a folder", Location(str(path)))
        if is_stream(target):
            return
        if target.exists():
            # It may be write-protected; and Windows will not replace one that is open, as in Excel.
            target.open("r+b").close()
        folder = next(each for each in target.resolve().parents if each.exists())
        probe = folder / f".{os.urandom(4).hex()}.tmp"
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise _cannot_write(path, error) from None
    except StopIteration:
        raise InputError(
            "cannot write the file: there is no such drive", Location(str(path))
        ) from None


@contextmanager
def claim_output(path: PathLike, option: str) -> Iterator[None]:
    """Keep `path` for this option. In the block, to read it or claim it again is an error.

    That finds an input however it is named, as by the `extends` of another file.
    """
    check_writable(path)
    target = Path(path).resolve()
    if is_stream(Path(path)):  # it loses nothing
        yield
        return
    if other := _claimant(target):
        raise would_replace(path, option, f"the output of {other}")
    _claimed[target] = option
    try:
        yield
    finally:
        del _claimed[target]


def check_unclaimed(path: PathLike) -> None:
    """Refuse to take as an input a file that an output is going to replace."""
    if option := _claimant(path):
        raise would_replace(path, option, "an input of this run")


def would_replace(path: PathLike, option: str, what: str) -> InputError:
    """The error for an output whose name is taken."""
    hint = f"give {option} a file name of its own"
    return InputError(f"{option} would replace {what}", Location(str(path)), hint)


def _claimant(path: PathLike) -> str | None:
    for target, option in _claimed.items():
        # Only the file system knows whether it ignores case.
        with suppress(OSError, ValueError):
            if target == Path(path) or target.samefile(path):
                return option
    return None


def _cannot_write(path: PathLike, error: OSError) -> InputError:
    hint = "is it open in another program?" if isinstance(error, PermissionError) else None
    return InputError(
        f"cannot write the file: {error.strerror or error}", Location(str(path)), hint
    )


def write_text(path: PathLike, text: str) -> None:
    """Write `text` as UTF-8, atomically."""
    with atomic_write(path) as file:
        file.write(text)


def _open(path: Path | int, mode: str, binary: bool) -> IO[Any]:
    if binary:
        return open(path, mode + "b")  # noqa: PTH123 (Path.open takes no descriptor)
    return open(path, mode, encoding="utf-8", errors="backslashreplace", newline="")  # noqa: PTH123
