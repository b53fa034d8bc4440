"""What a column's heading says: its name, its unit, and whether it is a time."""

import re
from dataclasses import dataclass

from twin.errors import InputError
from twin.names import fold
from twin.units import read_quantity

INDEX = "index"
COUNTS = "counts"

_TIME_NAMES = {"time", "timestamp", "times", "elapsedtime", "timetags", "timesamplerate", "zeit"}
_TIME_NAMES |= {"temps", "tiempo", "tempo", "tijd", "tid", "czas", "čas", "aika", "время"}
_TIME_NAMES |= {"时间", "時間", "시간", "relativetime"}
_INDEX_NAMES = {"index", "sample", "samples", "samplenumber", "sequence", "nr", "no", "point"}
_INDEX_NAMES |= {"number", "sampleindex", "sampleinbuffer", "sampleinwindow"}
_UNIT_WORDS = {"voltage": "V", "ampere": "A", "amperes": "A", "watt": "W", "hertz": "Hz"}
_UNIT_WORDS |= {"vdc": "V", "vac": "V", "adc": "A", "aac": "A", "vrms": "V"}
_UNIT_WORDS |= {"秒": "s", "毫秒": "ms", "微秒": "us", "纳秒": "ns", "ミリ秒": "ms"}
_CYRILLIC_UNIT = re.compile("(мк|[мн])?([сВА])")
_FROM_CYRILLIC = dict(zip(("мк", *"мнсВА"), "umnsVA", strict=True))
_COUNT_WORDS = {
    "count",
    "counts",
    "adccount",
    "adccounts",
    "adccode",
    "code",
    "codes",
    "lsb",
    "raw",
}
_PREFIX_WORDS = {"milli": "m", "micro": "u", "nano": "n", "pico": "p", "kilo": "k"}
_OTHER_UNITS = {"db", "dbm", "dbv", "dbu", "deg", "div"}
_NO_UNIT = {"", "value", "logic", "unknown", "none", "u"}
_SPICE_PROBE = re.compile(r"(V|I[a-z]?)\(.+\)", re.I)
_UNIT_SUFFIX = re.compile(r"(.*?) ?(?:[(（](.{1,15})[)）]|[\[［](.{1,15})[\]］])")
# Only the usual spelling, since `Channel_A` and `top/en` are names.
_PLAIN_UNIT = r"[pnuµμmkMG]?(?:[VAWsΩ]|Hz|Ohm)|°C|[Vv]olts?|[Aa]mps?|[Ss]econds?|counts"
_WORDED_UNIT = re.compile(rf"([^/]*?)(?:(?:^| )in | ?/ ?)({_PLAIN_UNIT})")
_JOINED_UNIT = re.compile(r".+[_ ]([nuµμm][VA])|CH[0-9](m?[VA])")
# A unit in any case and place. Too loose to convert by, for `M A` or `MV` may be milli or mega.
_LIKE_UNIT = re.compile(
    r"(?<![^\W\d_])(?:(?:[nuµμmk] ?|milli|micro|nano|kilo|(?<= in ))"
    r"(?:[VAWs]|volts?|amps?|amperes?|secs?|seconds?)(?:pp|pk|rms|dc)?|counts|lsb|raw)(?![^\W_])",
    re.I,
)
_TIME_SUFFIX = re.compile(r"(.+?)(?: in | ?/ ?|[_ ])(\w{1,15})")


@dataclass(frozen=True)
class ColumnLabel:
    """A column's name, and the factor that takes its cells to `unit`.

    `unread_unit` is what stands in the place of a unit and is not understood.
    """

    name: str
    unit: str = ""
    scale: float = 1.0
    unread_unit: str = ""

    @property
    def is_named_time(self) -> bool:
        return fold(self.name) in _TIME_NAMES

    @property
    def mentions_time(self) -> bool:
        """Whether a word of the name is `time`, as in `Time CH1` or `Relative Time`."""
        return not _TIME_NAMES.isdisjoint(re.findall(r"[^\W\d_]+", self.name.casefold()))

    @property
    def is_index(self) -> bool:
        is_named = fold(self.name) in _INDEX_NAMES or self.name.endswith("#")
        return self.unit == INDEX or (not self.unit and is_named)


def is_time_heading(cell: str) -> bool:
    """Whether a heading names a time, or has the unit of one."""
    label = read_label(cell)
    return label.is_named_time or label.unit == "s"


def split_unit(text: str) -> tuple[str, str]:
    """The name and the unit in `name (unit)`, `name [unit]`, `name in unit` or `name / unit`."""
    if parts := _UNIT_SUFFIX.fullmatch(text):
        return parts[1], parts[2] or parts[3]
    if parts := _WORDED_UNIT.fullmatch(text):
        return parts[1], parts[2]
    return text, ""


def unit_mentioned(text: str) -> str:
    """What looks like a unit anywhere in `text`, or nothing."""
    found = _LIKE_UNIT.search(text)
    return found[0] if found else ""


def read_unit(cell: str) -> tuple[str, float] | None:
    """The unit and factor that a cell such as `(mV)` or `Volt` states, or None if it is a name."""
    text = cell.strip("()[]（）［］ ").removesuffix(" DC")
    if text.lower() in _NO_UNIT:
        return "", 1.0
    if text.lower() in ("sequence", "sample", "samples"):
        return INDEX, 1.0
    if fold(text) in _COUNT_WORDS:
        return COUNTS, 1.0
    if parts := _CYRILLIC_UNIT.fullmatch(text):
        text = "".join(_FROM_CYRILLIC[part] for part in parts.groups() if part)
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
    name, unit, unread = heading, None, ""
    before, written = split_unit(heading)
    if (probe := _SPICE_PROBE.fullmatch(heading)) and probe[1].lower() != "in":
        inner = heading[len(probe[1]) :]
        # I(mA) is a unit; I(R1) and V(a) are SPICE's names.
        prefixed = re.fullmatch(r"V\([munµμk]V\)|(?i:I\([munµμ]A\))", heading)
        unit = read_unit(inner) if prefixed else ("V" if probe[1] in "Vv" else "A", 1.0)
    elif written:
        if (unit := read_unit(written)) and unit[0]:
            name = before
        elif not unit and fold(before) in _TIME_NAMES:
            # Keysight's `Time Tags (Channel 1)` names a channel, not a unit.
            name, unread = before, "" if re.match("ch", written, re.I) else written
    elif parts := _JOINED_UNIT.fullmatch(heading):
        unit = read_unit(parts[1] or parts[2])
    elif (parts := _TIME_SUFFIX.fullmatch(heading)) and fold(parts[1]) in (*_TIME_NAMES, "t"):
        if (suffix := read_unit(parts[2])) and suffix[0] == "s":
            name, unit = parts[1], suffix
    elif len(heading) > 1 and (alone := read_unit(heading)) and alone[0] == "s":
        unit = alone
    stated = read_unit(unit_cell)
    if stated and stated[0]:
        return ColumnLabel(name, *stated)
    if unit and unit[0]:
        return ColumnLabel(name, *unit)
    unread = unread or unit_mentioned(heading)
    return ColumnLabel(name, unread_unit=unread if stated else unit_cell.strip("()[] "))
