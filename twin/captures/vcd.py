"""Value change dumps, as simulators and logic analysers really write them.

Neither existing library fits: one panics on bad input and accepts a cut file silently, and the
other refuses the extensions of GHDL and sigrok.
"""

import math
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from twin.captures import bounds
from twin.captures.model import FLOATING, Capture, Channel, Floats, ReadOptions, grid_period
from twin.errors import InputError, Location, quoted
from twin.units import parse_quantity

_LEVELS = dict.fromkeys("0lL", 0.0) | dict.fromkeys("1hH", 1.0) | dict.fromkeys("zZ", FLOATING)
_LEVELS |= dict.fromkeys("xXuUwW-", math.nan)
_WEAK_LEVELS = str.maketrans("lLhH", "0011")
_PREFIXES = {"": 0, "m": -3, "u": -6, "µ": -6, "n": -9, "p": -12, "f": -15, "a": -18, "z": -21}
_REALS = ("real", "realtime", "shortreal", "real_parameter")
_MARKERS = ("$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end")
_MAX_NAME_LENGTH = 4096


@dataclass
class _Net:
    is_bit: bool
    names: list[str] = field(default_factory=list)
    ticks: "array[float]" = field(default_factory=lambda: array("d"))
    values: "array[float]" = field(default_factory=lambda: array("d"))


def read_vcd(blocks: Iterator[str], file: str, options: ReadOptions) -> Capture:
    """Bits are digital channels; reals and vectors are analog; strings are left out."""
    dump = _VcdParser(blocks, file)
    dump.read_header()
    tick = options.time_unit or dump.timescale
    if not tick:
        raise InputError("the VCD has no $timescale", hint="give --time-unit")
    dump.read_changes()
    channels = [channel for net in dump.nets.values() for channel in _channels(net, tick)]
    if not channels:
        raise InputError("the VCD holds no signal with a value")
    channels.sort(key=lambda channel: dump.order[channel.name])
    stamps = _seconds(dump.stamps, tick)
    period = dump.sample_period or max(tick, grid_period(stamps))
    start, end = float(stamps[0]), float(stamps[-1])
    notes, is_guess = tuple(dump.notes), not dump.sample_period
    return Capture(file, "VCD", start, end, period, tuple(channels), notes, is_guess)


def _seconds(ticks: "array[float]", tick: float) -> Floats:
    # Dividing by 1e9 gives the float nearest to the decimal time; multiplying by 1e-9 does not.
    return np.frombuffer(ticks) / float(f"{1 / tick:.15g}")


def _channels(net: _Net, tick: float) -> list[Channel]:
    if not net.values:
        return []
    times, values = _seconds(net.ticks, tick), np.frombuffer(net.values)
    if net.is_bit:
        channel = Channel.digital("", times, values)
    else:
        channel = Channel("", "analog", times, values, held=True)
    return [replace(channel, name=name) for name in net.names]


class _VcdParser:
    def __init__(self, blocks: Iterator[str], file: str) -> None:
        self.file = file
        self.nets: dict[str, _Net] = {}
        self.order: dict[str, int] = {}
        self.stamps = array("d")
        self.timescale = self.sample_period = 0.0
        self.notes: list[str] = []
        self.block, self.lines_before = "", 0
        self.words: Iterator[str] = iter(())
        self.tokens = self.split(blocks)

    def split(self, blocks: Iterator[str]) -> Iterator[str]:
        count = 0
        for block in blocks:
            self.lines_before += self.block.count("\n")
            self.block, words = block, block.split()
            count += len(words)
            bounds.refuse_above(2 * bounds.MAX_CHANGES, count, "words")
            self.words = iter(words)
            yield from self.words

    def error(self, message: str, hint: str | None = None) -> InputError:
        """An error at the word last read. Lines are counted only now, to keep reading fast."""
        read = len(self.block.split()) - len(list(self.words))
        word = next(islice(re.finditer(r"\S+", self.block), max(read - 1, 0), None), None)
        line = self.lines_before + self.block.count("\n", 0, word.start() if word else 0) + 1
        return InputError(message, Location(self.file, line), hint)

    def section(self, keyword: str) -> list[str]:
        words: list[str] = []
        for word in self.tokens:
            if word.endswith("$end"):
                return [*words, word[:-4]] if word != "$end" else words
            if len(words) < 1000:
                words.append(word)
        raise self.error(f"the file ends inside {quoted(keyword)}", "was it cut short?")

    def read_header(self) -> None:
        scopes: list[str] = []
        for keyword in self.tokens:
            if not keyword.startswith("$") or keyword == "$end":
                continue  # sigrok-cli prints "META samplerate: ..." before the header
            words = self.section(keyword)
            if keyword == "$enddefinitions":
                return
            if keyword == "$scope":
                scopes.append(" ".join(words[1:]))
                bounds.refuse_above(bounds.MAX_SCOPE_DEPTH, len(scopes), "nested scopes")
            elif keyword == "$upscope":
                del scopes[-1:]
            elif keyword == "$var":
                self.declare(scopes, words)
            elif keyword == "$timescale":
                self.timescale = self.read_timescale("".join(words))
            elif rate := re.search(r"channels at ([0-9.]+ ?[kMG]?Hz)", " ".join(words)):
                try:
                    self.sample_period = 1 / parse_quantity(rate[1], "Hz")
                except (InputError, ZeroDivisionError):
                    self.sample_period = 0.0
        raise self.error("the file ends before $enddefinitions", "was it cut short?")

    def read_timescale(self, text: str) -> float:
        parts = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{0,9})?)?([munµpfaz]?)s(?:ec)?", text.lower())
        if not parts:
            raise self.error(f"cannot read the timescale {quoted(text)}", "write it as `1 ns`")
        return float(f"{parts[1] or 1}e{_PREFIXES[parts[2]]}")

    def declare(self, scopes: list[str], words: list[str]) -> None:
        if len(words) < 4 or not words[1].isdecimal() or "$var" in words:
            raise self.error("a $var needs a type, a width, an identifier and a name")
        kind, width, code, *reference = words
        leaf = re.sub(r"\[-?[0-9]+:-?[0-9]+\]$", "", " ".join(reference).replace(" [", "["))
        name = ".".join([*filter(None, scopes), leaf])
        bounds.refuse_above(_MAX_NAME_LENGTH, len(name), "characters in a name")
        bounds.refuse_above(bounds.MAX_CHANNELS, max(len(self.nets), len(self.order)), "channels")
        net = self.nets.setdefault(code, _Net(width == "1" and kind not in _REALS))
        if name not in net.names[-8:]:
            net.names.append(name)
        self.order.setdefault(name, len(self.order))

    def read_changes(self) -> None:
        nets, tokens, stamps = self.nets, self.tokens, self.stamps
        now, word = -math.inf, ""
        try:
            for word in tokens:
                first = word[0]
                if first == "#":
                    before, now = now, float(word[1:])
                    if not before <= now < math.inf:
                        raise ValueError(f"time goes back from {before:.0f} to {word[1:20]}")
                    stamps.append(now)
                    continue
                if first in _LEVELS:
                    value, code = _LEVELS[first], word[1:] or next(tokens)
                elif first in "bB":
                    value, code = _vector(word[1:]), next(tokens)
                elif first in "rR":
                    value, code = float(word[1:]), next(tokens)
                else:
                    self.skip(word)
                    continue
                if not stamps:
                    stamps.append(now := 0.0)
                net = nets[code]
                net.ticks.append(now)
                net.values.append(value)
        except InputError:
            raise
        except (KeyError, ValueError, StopIteration) as cause:
            error = self.error(_error_message(cause, word))
            last_line = self.lines_before + self.block.count("\n") + 1
            if error.location != Location(self.file, last_line):
                raise error from None
            self.notes.append(f"line {last_line} is cut short; the capture ends before it")

    def skip(self, word: str) -> None:
        if word[0] in "sS":
            self.nets[next(self.tokens)]
        elif word[0] != "$" or word in ("$var", "$scope", "$timescale", "$enddefinitions"):
            raise ValueError
        elif word not in _MARKERS:
            self.section(word)


def _vector(bits: str) -> float:
    if len(bits) == 1 and bits in _LEVELS:
        return _LEVELS[bits]
    if bits.strip("01xXzZuUwWlLhH-"):
        raise ValueError
    try:
        return float(int(bits.translate(_WEAK_LEVELS).replace("-", "x"), 2))
    except (ValueError, OverflowError):
        return math.nan


def _error_message(cause: Exception, word: str) -> str:
    if isinstance(cause, KeyError):
        return f"{quoted(word)} changes {quoted(cause.args[0])}, which no $var declares"
    if str(cause).startswith("time goes back"):
        return str(cause)
    return f"cannot read {quoted(word)} as a time or a value change"
