"""The instrument's settings, from above or beside the table."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

from twin.captures.tables.labels import read_unit, split_unit, unit_mentioned
from twin.errors import InputError, quoted
from twin.names import fold
from twin.units import parse_quantity


class Key(Enum):
    """What a setting means. The value matches its names, without case or punctuation."""

    INTERVAL = (
        "increment|dt|delta[tx]|sampling|(sample|sampling|time|horizontal|[txh])"
        "(interval|period|inc|incr|increment|step|spacing|resolution)"
    )
    RATE = "(sample|sampling|acquisition|scan)(rate|freq|frequency)"
    START = "[tx]0|x(org|origin|zero|start)|hoffset|start"
    X_UNIT = "(horizontal|time|[xh])units?|xunitlabel|xdimension"
    Y_UNIT = "(vertical|[yv])?units?|yunitlabel"
    SOURCE = "source|channel(name|data)?|ch|(trace|signal)name"
    NAME = "name"  # of a channel, if nothing else names it
    PER_DIVISION = "verticalscale|vscale|(volts?|v)(per)?div"
    PER_COUNT = "y(inc|incr|increment|mult)|vresolution|voltageperadcvalue|(volts?|v)per(count|lsb)"
    ZERO_COUNT = "y(ref|reference|off)"
    ZERO_VALUE = "y(org|origin|zero)|voffset"
    VOLT_BASE = "voltbase"
    TIME_BASE = "timebase"
    DATA_MARK = "waveformdata"
    # These say how the screen was set, or nothing about the signal.
    OTHER = (
        "(record|memory)length|label|serialnumber|firmware(version)?|model|data|mode|points"
        "|horizontal(old)?(scale|position|offset|delay|mode)|vertical(position|pos|offset)"
        "|verticalunits(extend)?div|probe(attenuation|ratio|type)?|endofheader"
    )


_REMARK = "remark"
_NUMERIC = re.compile(r"[-+(.x×]*[0-9]")
_PAIR = re.compile(r"[#%;/ ]*([^:=]{1,40})[:=] *(.+)")
_SOUNDS_LIKE_TIMING = re.compile("interval|period|rate|increment|step|freq|resolution|clock|div")
_SOUNDS_LIKE_SCALE = re.compile("scal|gain|factor|mult|coeff|sensitiv|lsb|adc|perdiv|unit|slope")
_SOUNDS_LIKE_FACTOR = re.compile("gain|factor|mult|coeff|slope|scaling")
_SOUNDS_LIKE_THINNING = re.compile("decimat|downsampl|subsampl|sparsing")
_CHANNEL = re.compile(r"\[?(?:channel|ch|c) ?([0-9]{1,2})(?![^\W_])[\]:]?", re.I)


@lru_cache(maxsize=4096)
def key_of(cell: str) -> Key | None:
    """The setting that a cell names, if any. A unit or a channel's name may be part of it."""
    name = fold(split_unit(re.sub(r"\(.{0,20}\)|^CH ?[0-9]+[ _]", "", cell[:80], flags=re.I))[0])
    return next((key for key in Key if re.fullmatch(key.value, name)), None)


def channel_number(text: str) -> int | None:
    """The number in a text that starts as `CH2`, `C2` or `[Channel 2]` does."""
    found = _CHANNEL.match(text)
    return int(found[1]) if found else None


@dataclass(frozen=True)
class Setting:
    """One value as written. `unit` is what its name or the cell after it adds.

    `channel` is the number of the channel that it is said to be about.
    """

    name: str
    text: str
    unit: str = ""
    position: int | None = None
    channel: int | None = None

    def __str__(self) -> str:
        return quoted(f"{self.name}: {self.text}")

    def number(self, unit: str) -> float | None:
        """The value in `unit`, or None if it is not one clear quantity of that kind."""
        text = re.sub("[()]", "", self.text).removesuffix("/div")
        if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+\D*", text):
            return None  # a thousand or one: neither is safe to assume
        if text[-1:].isdigit():
            text = f"{text} {self.unit}".strip()
        with suppress(InputError):
            return parse_quantity(re.sub(r"(Sa?/s|[sS]ps)$", "Hz", text).replace(",", "."), unit)
        return None


class InstrumentSettings:
    """Settings by meaning. There are several of one kind when each channel has its own."""

    def __init__(self) -> None:
        self._known: dict[Key, list[Setting]] = {}
        self._unknown: list[Setting] = []
        self._block: int | None = None

    def __getitem__(self, key: Key) -> list[Setting]:
        return self._known.get(key, [])

    def __contains__(self, key: Key) -> bool:
        return key in self._known

    def add_row(self, cells: Sequence[str], is_aligned: bool = False) -> None:
        """Record `key,value,...`, and any cell that reads `key = value` or `key: value`.

        In a row that `is_aligned`, each value stands above the column that it is about.
        """
        filled = [cell for cell in cells if cell]
        if filled and re.search(r"\bin ", filled[0]) and unit_mentioned(filled[0]):
            self._unknown.append(Setting(_REMARK, filled[0]))
        if len(filled) == 1 and (_CHANNEL.fullmatch(filled[0]) or filled[0].startswith("[")):
            self._block = channel_number(filled[0])
        for cell in cells:
            if pair := _PAIR.fullmatch(cell):
                self._add(pair[1], [pair[2]], None)
        starts = [
            index
            for index, (cell, after) in enumerate(zip(cells, [*cells[1:], ""], strict=False))
            if cell and (cell == cells[0] or key_of(cell) or _is_factor(cell, after))
        ]
        for start, end in zip(starts, [*starts[1:], len(cells)], strict=False):
            self._add(cells[start], cells[start + 1 : end], start + 1 if is_aligned else None)

    def _add(self, name: str, cells: Sequence[str], first: int | None) -> None:
        name, key = name.strip(": \t"), key_of(name)
        found = self._known.setdefault(key, []) if key else self._unknown
        unit = split_unit(name)[1]
        filled = [(index, cell) for index, cell in enumerate(cells) if cell]
        if len(filled) == 2 and filled[0][1][-1].isdigit() and _is_unit(filled[1][1]):
            unit = filled.pop()[1]
        if key is Key.SOURCE and filled:
            is_block = len(filled) == 1 and first in (None, 1)
            self._block = channel_number(filled[0][1]) if is_block else None
        channel = channel_number(name) or (self._block if len(filled) == 1 else None)
        for index, cell in filled:
            # Siglent's `CH1:V CH2:V` is two values.
            parts = re.findall(r"\b(?:CH|C)([0-9]): ?(\S+)", cell)
            found += [Setting(name, text, unit, None, int(number)) for number, text in parts]
            if not parts:
                position = None if first is None else first + index
                found.append(Setting(name, cell, unit, position, channel))

    def _timing(self) -> list[tuple[Setting, float | None]]:
        """Each statement of the sample interval, and the seconds that it clearly means."""
        stated: list[tuple[Setting, float | None]] = []
        for each in self[Key.INTERVAL]:
            interval = each.number("s")
            stated.append((each, interval if interval and interval > 0 else None))
        if not any(interval for _, interval in stated):
            for each in self[Key.RATE]:
                rate = each.number("Hz")
                stated.append((each, 1 / rate if rate and rate > 0 else None))
        return stated

    @property
    def interval(self) -> float | None:
        """The time between samples, if the channels agree on it."""
        values = [value for _, value in self._timing() if value]
        return (
            values[0] if values and math.isclose(min(values), max(values), rel_tol=1e-6) else None
        )

    def why_no_interval(self) -> str:
        """Why `interval` is None, as a clause."""
        timing = self._timing()
        if any(value for _, value in timing):
            return "the channels have different sample rates"
        unread = [each for each, _ in timing] or self._unread(_SOUNDS_LIKE_TIMING)
        if unread:
            return f"{unread[0]} is not understood as a sample rate"
        return "the file states no sample rate"

    def doubt_about_interval(self) -> str | None:
        """What in the settings contradicts `interval`, as a clause."""
        interval = self.interval or 0.0
        for each in self[Key.RATE][:1]:
            if (rate := each.number("Hz")) and not 0.98 < rate * interval < 1.02:
                return f"the file also says {each}"
        if any(each.text[-1].isdigit() and not each.unit for each in self[Key.INTERVAL]):
            for each in self[Key.X_UNIT][:1]:
                if (unit := read_unit(each.text)) and unit[1] != 1:
                    return f"the interval has no unit, and the file also says {each}"
            for each in (*self._unknown, *self[Key.Y_UNIT]):
                unit = read_unit(unit_mentioned(each.text))
                if unit and unit[0] == "s" and unit[1] != 1 and not re.search("[0-9]", each.text):
                    return f"the interval has no unit, and the file also says {each}"
        for each in self._unread(_SOUNDS_LIKE_THINNING):
            if each.number("") not in (0, 1):
                return f"the file also says {each}"
        return None

    @property
    def start(self) -> float:
        """The time of sample 0."""
        starts = sorted(self[Key.START], key=lambda each: fold(each.name) == "start")
        return next((time for each in starts if (time := each.number("s")) is not None), 0.0)

    @property
    def unread_scale(self) -> Setting | None:
        """A setting that is not understood, and may say how to scale the values."""
        others = (
            each
            for each in self._unknown
            if re.fullmatch("[0-9]+[- ]?bits?", each.text, re.I)
            or (each.name == _REMARK and re.search(r"\bin [nuµμmk][VAW]\b", each.text))
        )
        return next(iter(self._unread(_SOUNDS_LIKE_SCALE)), None) or next(others, None)

    def unread_factor(self, channel: int | None) -> Setting | None:
        """A gain other than 1, which even values with a unit may be waiting for."""
        for each in self._unread(_SOUNDS_LIKE_FACTOR):
            is_anothers = channel and each.channel and each.channel != channel
            if not (
                is_anothers or each.number("") == 1 or _SOUNDS_LIKE_THINNING.search(fold(each.name))
            ):
                return each
        return None

    def _unread(self, words: re.Pattern[str]) -> list[Setting]:
        numeric = (each for each in self._unknown if _NUMERIC.match(each.text))
        return [each for each in numeric if words.search(fold(each.name))]


def _is_factor(name: str, value: str) -> bool:
    return bool(_NUMERIC.match(value) and _SOUNDS_LIKE_FACTOR.search(fold(name)))


def _is_unit(cell: str) -> bool:
    return bool(re.fullmatch(r"[kMG]?(Sa?/s|[sS]ps)", cell) or (read_unit(cell) or [""])[0])
