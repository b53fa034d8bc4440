"""sigrok's `.sr`: a zip of an INI file and raw samples."""

import configparser
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from twin.captures import bounds
from twin.captures.model import Capture, Channel, Progress, ReadOptions
from twin.errors import InputError
from twin.files import decode
from twin.units import parse_quantity

_BLOCK = 2**21
_FORMAT_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, configparser.Error)
_BUILTIN_ERRORS = (EOFError, RuntimeError, ValueError, KeyError, OverflowError)


def read_sigrok(stream: BinaryIO, file: str, options: ReadOptions, progress: Progress) -> Capture:
    """Read both versions of the format: one member for a stream, or numbered chunks."""
    try:
        with zipfile.ZipFile(stream) as archive:
            return _SessionReader(archive, file, progress).read(options)
    except (*_FORMAT_ERRORS, *_BUILTIN_ERRORS) as error:
        raise InputError(f"the sigrok session is damaged: {error}") from None


class _SessionReader:
    def __init__(self, archive: zipfile.ZipFile, file: str, progress: Progress) -> None:
        self.archive, self.progress, self.file = archive, progress, file
        self.size = sum(member.file_size for member in archive.infolist())
        self.done = 0
        bounds.refuse_above(bounds.MAX_UNZIPPED_BYTES, self.size, "bytes once unzipped")
        if "metadata" not in archive.namelist():
            hint = "from Saleae Logic or a spreadsheet, export the raw data as CSV"
            raise InputError("this zip file is not a sigrok session", hint=hint)
        bounds.refuse_above(2**20, self.bytes_in(["metadata"]), "bytes of metadata")
        metadata = configparser.ConfigParser(interpolation=None, strict=False)
        metadata.read_string(decode(archive.read("metadata"), file))
        devices = [name for name in metadata.sections() if name.startswith("device")]
        if len(devices) != 1:
            raise InputError(f"the session holds {len(devices)} devices; one is needed")
        self.device = dict(metadata[devices[0]])

    def read(self, options: ReadOptions) -> Capture:
        rate = parse_quantity(self.device.get("samplerate", 0), "Hz")
        period = options.sample_period or (1 / rate if rate > 0 else 0)
        if not period:
            raise InputError("the session states no sample rate", hint="give --sample-rate")
        logic, logic_count = self.logic(period)
        analog = self.analog(period)
        count = max([logic_count, *(len(channel.values) for channel in analog)])
        if not count:
            raise InputError("the session holds no samples")
        end = (count - 1) * period
        return Capture(self.file, "sigrok session", 0, end, period, (*logic, *analog))

    def logic(self, period: float) -> tuple[list[Channel], int]:
        probes, width = self.numbered("probe"), int(self.device.get("unitsize", 1))
        members = self.members(self.device.get("capturefile", "logic-1"))
        if not probes or not self.bytes_in(members):
            return [], 0
        bits = 8 * width
        if not 0 < bits <= bounds.MAX_COLUMNS or not 0 < min(probes) <= max(probes) <= bits:
            raise ValueError(f"its probes do not fit samples of {width} bytes")
        edges: dict[int, list[NDArray[np.intp]]] = {number: [] for number in probes}
        count = changes = 0
        first = last = np.zeros((1, width), np.uint8)
        for block in self.blocks(members, width):
            samples = np.frombuffer(block, np.uint8).reshape(-1, width)
            if not count:
                first = last = samples[:1]
            flips = samples ^ np.concatenate([last, samples[:-1]])
            rows = np.flatnonzero(flips.ravel() != 0) // width
            rows = rows[np.diff(rows, prepend=-1) > 0]
            for number, found in edges.items():
                byte, bit = divmod(number - 1, 8)
                found.append(count + rows[flips[rows, byte] & (1 << bit) != 0])
                changes += len(found[-1])
                bounds.refuse_above(bounds.MAX_CHANGES, changes, "changes")
            count, last = count + len(samples), samples[-1:]
        channels = []
        for number, name in probes.items():
            byte, bit = divmod(number - 1, 8)
            times = np.concatenate([[0], *edges.pop(number)]) * period
            levels = (np.arange(len(times), dtype=np.float64) + (int(first[0, byte]) >> bit)) % 2
            channels.append(Channel(name, "digital", times, levels, held=True))
        return channels, count

    def analog(self, period: float) -> list[Channel]:
        names = self.numbered("analog")
        members = {number: self.members(f"analog-1-{number}") for number in names}
        counts = [self.bytes_in(each) // 4 for each in members.values()]
        bounds.refuse_above(bounds.MAX_SAMPLES, sum(counts), "analog samples")
        streams = {
            number: np.frombuffer(b"".join(self.blocks(each, 4)), "<f4").astype(np.float64)
            for number, each in members.items()
        }
        times = np.arange(max(map(len, streams.values()), default=0), dtype=np.float64) * period
        return [
            Channel(names[number], "analog", times[: len(values)], values)
            for number, values in streams.items()
            if len(values)
        ]

    def numbered(self, prefix: str) -> dict[int, str]:
        keys = (re.fullmatch(rf"{prefix}([0-9]+)", key) for key in self.device)
        names = {int(key[1]): self.device[key[0]].replace("\\s", " ") for key in keys if key}
        bounds.refuse_above(bounds.MAX_COLUMNS, len(names), "channels")
        return dict(sorted(names.items()))

    def members(self, stem: str) -> list[str]:
        names = self.archive.namelist()
        if stem in names:
            return [stem]
        count = sum(name.startswith(f"{stem}-") for name in names)
        return [f"{stem}-{chunk}" for chunk in range(1, count + 1)]

    def bytes_in(self, members: list[str]) -> int:
        return sum(self.archive.getinfo(name).file_size for name in members)

    def blocks(self, members: list[str], width: int) -> Iterator[bytes]:
        """The members' bytes end to end, in whole samples."""
        remainder = b""
        for name in members:
            with self.archive.open(name) as member:
                while block := member.read(_BLOCK):
                    self.done += len(block)
                    self.progress(self.done / self.size)
                    block = remainder + block
                    whole = len(block) - len(block) % width
                    remainder = block[whole:]
                    if whole:
                        yield block[:whole]
