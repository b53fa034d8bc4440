"""The instrument's settings, from above or beside the table."""

import re
from collections.abc import Iterable

from twin.errors import InputError
from twin.names import fold
from twin.units import parse_quantity

_INTERVALS: tuple[str, ...]
_INTERVALS = ("increment", "tinc", "xinc", "xincr", "xincrement", "sampleinterval", "deltat", "dt")
_INTERVALS += ("samplinginterval", "sampleperiod", "samplingperiod", "timeinterval")
_RATES = ("samplerate", "samplingrate")
_STARTS = ("t0", "xorg", "xorigin", "xzero", "start")
X_UNITS = ("horizontalunits", "horizontalunit", "xunits", "xunit")
Y_UNITS = ("verticalunits", "verticalunit", "yunits", "yunit")
SOURCES = ("source", "channel", "channelname", "channeldata")
KEYS = {*_INTERVALS, *_RATES, *_STARTS, *X_UNITS, *Y_UNITS, *SOURCES, "recordlength", "label"}
KEYS |= {"verticalscale", "horizontalscale", "serialnumber", "firmwareversion", "model", "data"}


class InstrumentSettings:
    """Values by normalised key. A key has several values when each channel has its own."""

    def __init__(self) -> None:
        self.values: dict[str, list[str]] = {}

    def add(self, key: str, values: Iterable[str]) -> None:
        """Record a setting. Siglent's `CH1:V CH2:V` is two values."""
        found = self.values.setdefault(fold(re.sub(r"\(.{0,20}\)", "", key)), [])
        for value in filter(None, values):
            found += re.findall(r"\b(?:CH|C)[0-9]: ?(\S+)", value) or [value]

    def add_row(self, cells: list[str]) -> None:
        """Record `key,value,...`, and any cell that reads `key = value` or `key: value`."""
        for cell in cells:
            if pair := re.fullmatch(r"[#%;/ ]*([^:=]{1,40})[:=] *(.+)", cell):
                self.add(pair[1], [pair[2]])
        starts = [i for i, cell in enumerate(cells) if i == 0 or fold(cell) in KEYS]
        for start, end in zip(starts, [*starts[1:], len(cells)], strict=True):
            self.add(cells[start], cells[start + 1 : end])

    def texts(self, keys: tuple[str, ...]) -> list[str]:
        """The values of the first of `keys` that has any."""
        return next((self.values[key] for key in keys if self.values.get(key)), [])

    @property
    def interval(self) -> float | None:
        """The time between samples."""
        interval, rate = self._number(_INTERVALS, "s"), self._number(_RATES, "Hz")
        if interval and interval > 0:
            return interval
        return 1 / rate if rate and rate > 0 else None

    @property
    def start(self) -> float:
        """The time of sample 0."""
        return self._number(_STARTS, "s") or 0.0

    def _number(self, keys: tuple[str, ...], unit: str) -> float | None:
        for key in keys:
            for text in self.values.get(key, [])[:1]:
                if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+\D*", text):
                    continue  # a thousand or one: neither is safe to assume
                try:
                    return parse_quantity(re.sub(r"Sa?/s$", "Hz", text).replace(",", "."), unit)
                except InputError:
                    continue
        return None
