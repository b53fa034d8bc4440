"""What a column's heading says: its name, its unit, and whether it is a time."""

import re
from dataclasses import dataclass

from twin.errors import InputError
from twin.names import fold
from twin.units import read_quantity

INDEX = "index"

_TIME_NAMES = {"time", "timestamp", "times", "elapsedtime", "timetags", "timesamplerate", "zeit"}
_TIME_NAMES |= {"temps", "tiempo", "tempo", "tijd", "tid", "czas", "čas", "aika", "время"}
_TIME_NAMES |= {"时间", "時間", "시간"}
_INDEX_NAMES = {"index", "sample", "samples", "samplenumber", "sequence", "nr", "no", "point"}
_UNIT_WORDS = {"voltage": "V", "ampere": "A", "amperes": "A", "watt": "W", "hertz": "Hz"}
_UNIT_WORDS |= {"vdc": "V", "vac": "V", "adc": "A", "aac": "A", "vrms": "V"}
_PREFIX_WORDS = {"milli": "m", "micro": "u", "nano": "n", "pico": "p", "kilo": "k"}
_OTHER_UNITS = {"db", "dbm", "dbv", "dbu", "deg", "div"}
_NO_UNIT = {"", "value", "logic", "unknown", "none", "u"}
_SPICE_PROBE = re.compile(r"(V|I[a-z]?)\(.+\)", re.I)
_UNIT_SUFFIX = re.compile(r"(.*?) ?(?:\((.{1,15})\)|\[(.{1,15})\])")
_TIME_SUFFIX = re.compile(r"(.+?)(?: in | ?/ ?|[_ ])(\w{1,15})")


@dataclass(frozen=True)
class ColumnLabel:
    """A column's name, and the factor that takes its cells to `unit`."""

    name: str
    unit: str = ""
    scale: float = 1.0

    @property
    def is_named_time(self) -> bool:
        return fold(self.name) in _TIME_NAMES

    @property
    def is_index(self) -> bool:
        return self.unit == INDEX or (not self.unit and fold(self.name) in _INDEX_NAMES)


def read_unit(cell: str) -> tuple[str, float] | None:
    """The unit and factor that a cell such as `(mV)` or `Volt` states, or None if it is a name."""
    text = cell.strip("()[] ").removesuffix(" DC")
    if text.lower() in _NO_UNIT:
        return "", 1.0
    if text.lower() in ("sequence", "sample", "samples"):
        return INDEX, 1.0
    if text.lower() in _OTHER_UNITS or text == "%":
        return text, 1.0
    if not text[0].isalpha() and text[0] != "°":
        return None
    text = _UNIT_WORDS.get(fold(text), text)
    for word, prefix in _PREFIX_WORDS.items():
        text = re.sub(f"^{word}", prefix, text, flags=re.I)
    try:
        scale, unit = read_quantity(f"1 {text}")
    except InputError:
        return None
    return (unit, scale) if unit else None


def read_label(heading: str, unit_cell: str = "") -> ColumnLabel:
    """A label from a heading such as `CH1(mV)`, and the cell under it in a row of units."""
    heading = " ".join(heading.split())[:200]
    name, unit = heading, None
    if (probe := _SPICE_PROBE.fullmatch(heading)) and probe[1].lower() != "in":
        inner = heading[len(probe[1]) :]
        # I(mA) is a unit; I(R1) and V(a) are SPICE's names.
        prefixed = re.fullmatch(r"\([munµ][AV]\)", inner)
        unit = read_unit(inner) if prefixed else ("V" if probe[1] in "Vv" else "A", 1.0)
    elif parts := _UNIT_SUFFIX.fullmatch(heading):
        if (unit := read_unit(parts[2] or parts[3])) and unit[0]:
            name = parts[1]
    elif (parts := _TIME_SUFFIX.fullmatch(heading)) and fold(parts[1]) in (*_TIME_NAMES, "t"):
        if unit := read_unit(parts[2]):
            name = parts[1]
    elif re.fullmatch(r"CH[0-9]m?[VA]", heading):
        unit = read_unit(heading[3:])
    elif len(heading) > 1 and (alone := read_unit(heading)) and alone[0] == "s":
        unit = alone
    stated = read_unit(unit_cell)
    return ColumnLabel(name, *(stated if stated and stated[0] else unit or ("", 1.0)))
