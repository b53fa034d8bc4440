"""SPICE raw files, text and binary, from ngspice, LTspice, Xyce and QSPICE.

A file is a series of plots. Each has a header of `Key: value` lines and a list of variables, then
a row for each point. The well-kept reader, spicelib, is under the GPL.
"""

import codecs
import mmap
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from twin.captures import bounds
from twin.captures.model import Capture, Channel, Floats, Progress, ReadOptions, grid_period
from twin.captures.runs import chosen_run, runs_of
from twin.captures.text import choose_encoding
from twin.errors import InputError, quoted

_CHUNK = 2**22
_VARIABLE = re.compile(r"^(?:Variables:)?[ \t]*[0-9]+[ \t]+(\S.*)", re.M)
_UNITS = {"voltage": "V", "current": "A", "power": "W", "temperature": "°C", "time": "s"}


@dataclass(frozen=True)
class _Plot:
    """One analysis. Its rows lie between the file offsets `start` and `end`."""

    fields: dict[str, str]
    variables: list[tuple[str, str]]  # name and type
    points: int
    is_binary: bool
    start: int
    end: int

    @property
    def flags(self) -> list[str]:
        return self.fields.get("flags", "").lower().split()

    @property
    def is_transient(self) -> bool:
        return self.variables[0][1] == "time" and "complex" not in self.flags

    @property
    def from_ltspice(self) -> bool:
        command = self.fields.get("command", "").lower()
        return "ltspice" in command or (not command and "forward" in self.flags)


def is_spice_raw(head: bytes) -> bool:
    """Whether a file that starts with `head` is a raw file, in 8 or 16 bits a character."""
    text = head.replace(b"\0", b"")
    return all(re.search(rb"[\r\n]%b" % key, text) for key in (b"Plotname:", rb"No\. Variables:"))


def read_spice_raw(
    stream: BinaryIO, file: str, options: ReadOptions, progress: Progress
) -> Capture:
    """Read the transient analysis in a raw file. `options.run` chooses one of several."""
    notes: list[str] = []
    with mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        raw = _RawFile(data, options, progress, notes)
        plots = list(raw.plots())
        runs: list[tuple[_Plot, Floats]] = []
        for plot in plots:
            if plot.is_transient:
                columns = raw.columns(plot)
                runs += [(plot, columns[:, rows]) for rows in runs_of(columns[0])]
    if not runs:
        names = ", ".join(dict.fromkeys(quoted(each.fields["plotname"]) for each in plots[:4]))
        hint = "save a transient analysis (.tran)"
        raise InputError(f"the file holds {names}, and no waveform over time", hint=hint)
    if options.run is None and len(runs) > 1:
        raise InputError(f"the file holds {len(runs)} runs", hint="choose one with --run")
    plot, (times, *values) = chosen_run(runs, options.run)
    if len(times) < 2 or not times[-1] > times[0] or not values:
        raise InputError("the analysis holds no signal over time", hint="did the simulation fail?")
    channels = tuple(
        Channel(name, "analog", times, column, _UNITS.get(kind.rpartition("_")[2], ""))
        for (name, kind), column in zip(plot.variables[1:], values, strict=True)
    )
    timing = (float(times[0]), float(times[-1]), grid_period(times))
    return Capture(file, "SPICE raw", *timing, channels, tuple(notes), period_is_guess=True)


class _RawFile:
    def __init__(
        self, data: mmap.mmap, options: ReadOptions, progress: Progress, notes: list[str]
    ) -> None:
        self.data, self.options, self.progress, self.notes = data, options, progress, notes
        # Keywords and numbers are ASCII, in one byte each or, from LTspice XVII on, in two.
        self.codec = "latin-1"
        if b"\0" in data[:4]:
            is_big = data[:2] == codecs.BOM_UTF16_BE or data[0] == 0
            self.codec = "utf-16-be" if is_big else "utf-16-le"

    def find(self, text: str, start: int, end: int) -> int:
        """Where `text` is, or `end`."""
        position = self.data.find(text.encode(self.codec), start, end)
        return end if position < 0 else position

    def plots(self) -> Iterator[_Plot]:
        """Each plot in turn."""
        size = len(self.data)
        position = self.find("Plotname:", 0, size)
        while True:
            plot = self._plot(position)
            yield plot
            if (position := self.find("Plotname:", plot.end, size)) == size:
                return

    def _plot(self, position: int) -> _Plot:
        size = len(self.data)
        reach = min(size, position + 256 * bounds.MAX_CHANNELS)
        listed = self.find("No. Variables:", position, reach)
        text_mark = self.find("Values:", listed, reach)
        mark = self.find("Binary:", listed, text_mark)
        if mark == reach:
            raise InputError("the file ends before its values", hint="was it cut short?")
        start = min(size, self.find("\n", mark, reach) + len("\n".encode(self.codec)))
        header, _, variables = self._text(position, mark).partition("\nVariables:")
        pairs = (line.partition(":") for line in header.split("\n"))
        fields = {key.strip().lower(): value.strip() for key, _, value in pairs}
        rows = (
            re.split(r"\s*\t\s*" if "\t" in row else " +", row.strip())
            for row in _VARIABLE.findall(variables)
        )
        found = [(row[0], (row[1].lower().split() or [""])[0]) for row in rows if len(row) > 1]
        counts = [fields.get(key, "") for key in ("no. variables", "no. points")]
        if "plotname" not in fields or not all(re.fullmatch("[0-9]{1,18}", n) for n in counts):
            raise InputError("the header does not say how many variables and points there are")
        if not found or len(found) != int(counts[0]):
            raise InputError(f"the header counts {counts[0]} variables, and lists {len(found)}")
        bounds.refuse_above(bounds.MAX_CHANNELS, len(found), "signals")
        end = self.find("Plotname:", start, size)
        if end < size:
            title = self.data.rfind("Title:".encode(self.codec), max(start, end - 4096), end)
            end = title if title >= 0 else end
        return _Plot(fields, found, int(counts[1]), mark < text_mark, start, end)

    def _text(self, start: int, end: int) -> str:
        head, encoding = self.data[start:end], self.codec
        if encoding == "latin-1":
            encoding, notes = choose_encoding(head, self.options.encoding)
            self.notes += [note for note in notes if note not in self.notes]
        return head.decode(encoding, "replace").replace("\r\n", "\n")

    def columns(self, plot: _Plot) -> Floats:
        """A row of the result for each variable, with the times first."""
        columns = self._binary(plot) if plot.is_binary else self._values(plot)
        count = columns.shape[1]
        if count < plot.points:
            self.notes.append(f"the file is cut short, at {count} of its {plot.points} points")
        if plot.from_ltspice:
            # LTspice marks compressed points by their sign, and counts from where saving began.
            columns[0] = np.abs(columns[0]) + _offset(plot)
        if not np.isfinite(columns[0]).all():
            raise InputError("the times are not numbers", hint="is the file damaged?")
        return columns

    def _binary(self, plot: _Plot) -> Floats:
        signals, size = len(plot.variables) - 1, plot.end - plot.start
        width = 4 if plot.from_ltspice and "double" not in plot.flags else 8
        # Other programs write in LTspice's manner without saying so, or the reverse.
        if plot.points and size == plot.points * (8 + (12 - width) * signals):
            width = 12 - width
        row = np.dtype([("time", "<f8"), ("values", f"<f{width}", (signals,))])
        # A simulator that is stopped leaves the count of points at 0.
        count = min(plot.points or size, size // row.itemsize)
        bounds.refuse_above(bounds.MAX_SAMPLES, count * (signals + 1), "samples")
        if (extra := size - count * row.itemsize) >= row.itemsize:
            self.notes.append(f"{extra} bytes after the last counted point are ignored")
        columns = np.empty((signals + 1, count))
        if "fastaccess" in plot.flags:
            if count < plot.points:
                raise InputError("the file is cut short, so its later variables are lost")
            position = plot.start
            for index, kind in enumerate(["<f8", *[f"<f{width}"] * signals]):
                end = position + count * np.dtype(kind).itemsize
                columns[index], position = np.frombuffer(self.data[position:end], kind), end
                self.progress(end / len(self.data))
            return columns
        step = max(1, _CHUNK // row.itemsize)
        for first in range(0, count, step):
            last = min(first + step, count)
            start, end = (plot.start + index * row.itemsize for index in (first, last))
            rows = np.frombuffer(self.data[start:end], row)
            columns[0, first:last], columns[1:, first:last] = rows["time"], rows["values"].T
            self.progress(end / len(self.data))
        return columns

    def _values(self, plot: _Plot) -> Floats:
        width = len(plot.variables) + 1  # each point starts with its number
        wanted = plot.points * width or plot.end
        parts, count, start = [np.empty(0)], 0, plot.start
        while start < plot.end and count < wanted:
            end = self.find("\n", min(start + _CHUNK, plot.end), plot.end)
            text = self.data[start:end].decode(self.codec, "replace")
            words = text.split()
            if end == len(self.data) and len(words) > width and not text[-1].isspace():
                # With no newline after it, a number shorter than the one above it was cut.
                last, above = (words[index].lstrip("-") for index in (-1, -1 - width))
                if "e" in above.lower() and len(last) < len(above):
                    words.pop()
            if len(words) >= wanted - count + width:
                self.notes.append("the text after the last counted point is ignored")
            parts.append(_numbers(words[: wanted - count], count, width))
            count, start = count + len(parts[-1]), end
            bounds.refuse_above(bounds.MAX_SAMPLES, count, "samples")
            self.progress(end / len(self.data))
        rows = np.concatenate(parts)[: count - count % width].reshape(-1, width)
        numbers = rows[:, 0]
        if len(wrong := np.flatnonzero((np.diff(numbers) != 1) & (numbers[1:] != 0))):
            raise InputError(f"point {wrong[0]} does not have {width - 1} values, or is missing")
        return np.ascontiguousarray(rows[:, 1:].T)


def _numbers(words: list[str], before: int, width: int) -> Floats:
    values = np.empty(len(words))
    try:
        values[:] = list(map(float, words))
    except ValueError:
        for index, word in enumerate(words, start=before):
            try:
                float(word)
            except ValueError:
                message = f"{quoted(word)} in point {index // width} is not a number"
                raise InputError(message) from None
    return values


def _offset(plot: _Plot) -> float:
    text = plot.fields.get("offset", "0")
    try:
        return float(text)
    except ValueError:
        raise InputError(f"the header's offset, {quoted(text)}, is not a number") from None
