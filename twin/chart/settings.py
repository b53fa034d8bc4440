"""One chip on one board: its params at a corner, its parts and its readings."""

from collections.abc import Mapping
from typing import NamedTuple

from twin.chart.model import CORNERS, Chart, Param, Part
from twin.documents import locate
from twin.errors import InputError, Problem, collecting
from twin.names import match, require
from twin.units import OPEN_OHMS, format_quantity, parse_quantity

NEVER_NEGATIVE = ("Ω", "F", "H", "Hz", "s", "°C/W")

Overrides = Mapping[str, object] | None


class PinSettings(NamedTuple):
    """A pin with its expressions evaluated. `clock_timeout` is in nanoseconds."""

    kind: str
    low: float | None
    high: float | None
    default: str | None
    may_float: bool
    clock_timeout: int | None
    fitted: bool


class ChipSettings:
    """Resolves overrides against a chart, and reports all that are wrong at once."""

    def __init__(
        self, chart: Chart, corner: str, params: Overrides, parts: Overrides, readings: Overrides
    ) -> None:
        self.chart = chart
        self.corner = corner if corner in CORNERS else require(corner, CORNERS, "corner")
        self.params = {name: param.at(self.corner) for name, param in chart.params.items()}
        self.readings = {name: each.choices[0] for name, each in chart.readings.items()}
        self._parts = {name: part.default for name, part in chart.parts.items()}
        self.notices: list[str] = []
        problems: list[Problem] = []
        setters = (self._set_param, params), (self._set_part, parts), (self._set_reading, readings)
        for setter, overrides in setters:
            for name, value in (overrides or {}).items():
                with collecting(problems, locate(value) or locate(name)):
                    setter(name, value)
        if problems:
            raise InputError.of(problems)
        self.parts = {name: value for name, value in self._parts.items() if value is not None}
        if missing := [name for name in chart.parts if name not in self.parts]:
            message = f"the {chart.name} needs a value for {', '.join(missing)}"
            raise InputError(message, locate(dict(parts or {})), "give it under the board's parts")

    def fixed(self) -> tuple[float, ...]:
        """The values in the order that generated code expects."""
        choices = (self.chart.readings[name].choices.index(c) for name, c in self.readings.items())
        return (*self.params.values(), *self.parts.values(), *choices)

    def is_fitted(self, part: str | None) -> bool:
        """Whether a part is there: a resistor that is not open, or any other that is not 0."""
        if part is None:
            return True
        value = self.parts[part]
        return value < OPEN_OHMS if self.chart.parts[part].unit == "Ω" else value != 0

    def _set_param(self, name: str, value: object) -> None:
        param = self.chart.params[canonical_name(name, self.chart.params, "parameter")]
        if isinstance(value, str) and (corner := match(value, CORNERS)):
            self.params[param.name] = param.at(corner)
            return
        number = self.params[param.name] = _quantity(param, value)
        low, high = param.at("min"), param.at("max")
        slack = 1e-9 * abs(param.typ)
        if not low - slack <= number <= high + slack:
            given = [(corner, getattr(param, corner)) for corner in CORNERS]
            known = ", ".join(f"{c} {show_param(param, v)}" for c, v in given if v is not None)
            shown = show_param(param, number)
            self.notices.append(
                f"{param.name} = {shown} is outside the datasheet's range ({known})"
            )

    def _set_part(self, name: str, value: object) -> None:
        part = self.chart.parts[canonical_name(name, self.chart.parts, "part")]
        self._parts[part.name] = _quantity(part, value)

    def _set_reading(self, name: str, value: object) -> None:
        reading = self.chart.readings[require(name, self.chart.readings, "reading")]
        what = f"choice for {reading.name}:"
        self.readings[reading.name] = require(str(value), reading.choices, what)


def canonical_name(name: str, known: Mapping[str, Param | Part], what: str) -> str:
    """The chart's own name for a param or part, from any spelling of it or of an alias."""
    if name in known:
        return name
    names = {alias: item.name for item in known.values() for alias in (*item.aliases, item.name)}
    return match(str(name), known) or names[require(name, names, what)]


def show_param(param: Param, number: float) -> str:
    """A value of a param, the way that the chart writes it."""
    if param.percent:
        return format_quantity(number * 100, "%")
    return format_quantity(number, param.unit)


def _quantity(item: Param | Part, value: object) -> float:
    try:
        number = parse_quantity(value, item.unit)
    except InputError as error:
        raise InputError(f"{item.name}: {error.message}", hint=error.hint) from None
    if number < 0 and item.unit in NEVER_NEGATIVE:
        raise InputError(f"{item.name} cannot be negative, but is {value}")
    return number
