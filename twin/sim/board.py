"""A board: a chip or several, a power stage, LED strings and part values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from twin.analog.hardware import LedString
from twin.chart import Chart, load_chart
from twin.documents import MergeRules, locate, read_documents
from twin.errors import InputError, Location, quoted
from twin.files import PathLike
from twin.library import find
from twin.names import fold, match, require
from twin.schema import validate
from twin.sim.board_schema import BoardFile, Leds, StringEntry
from twin.sim.values import bounded, whole_number

_MAX_CHIPS = 16
_MAX_IN_SERIES = 1000
_LED_UNITS = {"vf": ("V", 1e-3, 1e3), "at": ("A", 0.0, 100.0), "rd": ("Ω", 0.0, 1e6)}
_MERGED_SECTIONS = ("parts", "straps", "nominal", "wires", "assumed", "design")


@dataclass(frozen=True)
class Board:
    """A checked board file. Each chip has the same chart and the same strings."""

    name: str
    chart: Chart
    stage: str
    strings: tuple[LedString, ...]
    title: str = ""
    source: str = ""
    path: Path | None = None
    chips: tuple[str, ...] = ("",)
    parts: Mapping[str, Any] = field(default_factory=dict)
    unused: tuple[int, ...] = ()
    straps: Mapping[str, Any] = field(default_factory=dict)
    nominal: Mapping[str, Any] = field(default_factory=dict)
    wires: Mapping[str, str] = field(default_factory=dict)
    assumed: Mapping[str, str] = field(default_factory=dict)
    design: Mapping[str, Any] = field(default_factory=dict)
    location: Location | None = field(default=None, compare=False)

    def fitted_strings(
        self, leds: Mapping[str, Any] | None = None, unused: Iterable[Any] | None = None
    ) -> tuple[LedString, ...]:
        """The strings with other LEDs, and without the unused channels."""
        changes = _led_values(leds or {})
        left_out = self.unused if unused is None else _channels(unused, self.chart)
        strings = (
            each._replace(pins=tuple(pin for pin in each.pins if pin not in left_out), **changes)
            for each in self.strings
        )
        return tuple(
            _checked_leds(each, locate(list((leds or {}).values())))
            for each in strings
            if each.pins
        )


def load_board(name_or_path: PathLike, relative_to: PathLike | None = None) -> Board:
    """Read a built-in board or a board file, whose path starts from `relative_to`."""
    path = find("board", name_or_path, relative_to)
    written, chip_folder, where = _read(path, ())
    if written.chip is None or written.stage is None or written.strings is None:
        missing = [key for key in ("chip", "stage", "strings") if getattr(written, key) is None]
        raise InputError(f"a board needs {' and '.join(missing)}", where, "or extend another board")
    chart = load_chart(written.chip, chip_folder)
    return Board(
        name=str(written.board or path.stem),
        chart=chart,
        stage=written.stage,
        strings=_strings(written.strings, written.leds, chart),
        title=str(written.title or ""),
        source=str(written.source or ""),
        path=path,
        location=where,
        chips=_labels(written.chips),
        unused=_channels(written.unused or (), chart),
        **{key: getattr(written, key) for key in _MERGED_SECTIONS},
    )


def _read(path: Path, extended_by: tuple[Path, ...]) -> tuple[BoardFile, Path, Location]:
    """The file merged over any that it extends, and the folder of the one that names the chip."""
    document, *others = read_documents(path)
    if others:
        raise InputError("a board file holds one board", others[0].location, "remove the ---")
    written, where = validate(BoardFile, document), document.locate("stage")
    if written.extends is None:
        return written, path.parent, where
    base_path = find("board", written.extends, path)
    seen = (*extended_by, path.resolve())
    if base_path.resolve() in seen:
        raise InputError("the board extends itself", written.extends.location)
    base, chip_folder, _ = _read(base_path, seen)
    own = {key: getattr(written, key) for key in written.model_fields_set}
    own |= {key: overlaid(getattr(base, key), getattr(written, key)) for key in _MERGED_SECTIONS}
    own["design"] |= _joined_tolerances(base.design, written.design)
    own["leds"] = base.leds.model_copy(update=_given(written.leds))
    own |= {"board": written.board, "title": written.title}  # the base's describe the base
    return base.model_copy(update=own), path.parent if written.chip else chip_folder, where


def _joined_tolerances(base: Mapping[Any, Any], own: Mapping[Any, Any]) -> dict[str, Any]:
    """A board keeps the tolerances that it inherits, where other design keys are replaced whole."""
    under, over = (each.get(match("tolerances", each) or "") for each in (base, own))
    if isinstance(under, Mapping) and isinstance(over, Mapping):
        return {str(match("tolerances", own)): overlaid(under, over)}
    return {}


def overlaid(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """The entries of `under` that `over` does not name in any spelling, then those of `over`."""
    return MergeRules(names="replace").merge(under, over)


def merged_options(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    """Two sets of `Twin` keywords as one. Parts, parameters and the like merge name by name."""
    merged = {**under, **over}
    for key in under.keys() & over.keys():
        if isinstance(under[key], Mapping) and isinstance(over[key], Mapping | None):
            merged[key] = overlaid(under[key], over[key] or {})
    return merged


def _labels(written: Iterable[str] | None) -> tuple[str, ...]:
    labels: list[str] = []
    for label in written or ():
        if not label.isidentifier() or fold(label) in map(fold, labels):
            message = f"{quoted(label)} cannot label a chip"
            raise InputError(message, locate(label), "use distinct names such as U1 and U2")
        if len(labels) == _MAX_CHIPS:
            raise InputError(f"a board has at most {_MAX_CHIPS} chips", locate(label))
        labels.append(str(label))
    return tuple(labels) if len(labels) > 1 else ("",)


def _channels(written: Iterable[Any], chart: Chart) -> tuple[int, ...]:
    if isinstance(written, str) or not isinstance(written, Iterable):
        raise InputError("expected a list of channels", locate(written), "as in [4]")
    return tuple(whole_number(each, "a channel", 1, chart.channels) for each in written)


def _given(leds: Leds) -> dict[str, Any]:
    return {key: value for key in Leds.model_fields if (value := getattr(leds, key)) is not None}


def _led_values(written: Mapping[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for spelling, value in written.items():
        key = require(spelling, Leds.model_fields, "LED property")
        if key == "series":
            values[key] = whole_number(value, key, 1, _MAX_IN_SERIES)
        else:
            values[key] = bounded(value, key, *_LED_UNITS[key])
    return values


def _strings(written: str | list[StringEntry], leds: Leds, chart: Chart) -> tuple[LedString, ...]:
    entries: list[tuple[list[Any], dict[str, Any]]]
    if isinstance(written, str):
        count = whole_number(written, "the number of strings", 1, chart.channels)
        entries = [([pin], {}) for pin in range(1, count + 1)]
    else:
        entries = [(list(entry.pins), _given(entry)) for entry in written]
    strings: list[LedString] = []
    taken: set[int] = set()
    for pins, own in entries:
        where = locate(pins) or locate(written)
        values = _led_values(_given(leds) | own)
        if missing := [key for key in Leds.model_fields if key not in values]:
            hint = "as in leds: {series: 7, vf: 3.2 V, at: 150 mA, rd: 1.5 Ω}"
            raise InputError(f"the LEDs need {', '.join(missing)}", where, hint)
        channels = _channels(pins, chart)
        for channel in channels:
            if channel in taken:
                raise InputError(f"channel {channel} is named twice", where)
            taken.add(channel)
        strings.append(
            _checked_leds(LedString(channels, **values), locate((_given(leds) | own)["rd"]))
        )
    return tuple(strings)


def _checked_leds(string: LedString, where: Location | None) -> LedString:
    if string.rd * string.at >= string.vf:
        message = "rd × at is not less than vf, so these LEDs would conduct at 0 V"
        raise InputError(message, where, "check the units: at: 150 mA, rd: 1.5 Ω")
    return string
