"""A chart's `limits` section, checked and compiled."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from twin.chart import Chart, compile_expression, compile_text
from twin.chart.formulas import Formula, TextFormula
from twin.documents import Text, locate
from twin.errors import InputError, map_collecting
from twin.expr.checker import ANY_TYPE
from twin.expr.tree import COMPARISONS, Expression, Node, Variation
from twin.names import fold, require
from twin.schema import validate
from twin.sim.limits.schema import LimitSchema

_BOUNDS = ("min", "max")
_CHIP_WIDE_MEASURES = ("pulse", "frequency", "change", "read", "unflagged", "asked")
_PULSE_FILTERS = ("ignore_under", "ignore_over", "gap_under", "gap_over")
# Each measure, and the keys that go with it besides `while`.
_MEASURES: dict[str, tuple[str, ...]] = {
    "value": (*_BOUNDS, "for"),
    "peak": (*_BOUNDS, "for"),
    "trough": (*_BOUNDS, "for"),
    "pulse": (*_BOUNDS, *_PULSE_FILTERS),
    "frequency": (*_BOUNDS, "periods", "ignore_over"),
    "change": ("since", "min"),
    "when": ("for",),
    "read": (),
    "unflagged": ("for",),
    "asked": (),
}
_KEY_UNITS = {"while": None, "since": None, "periods": ""}  # the others are bounds, or times
# What a limit may know of the board, though the chip cannot sense it. `Watcher` gives the values.
_BOARD_FACTS = {"chips": "", "fault_present": None, "supply_ramping": None}


@dataclass(frozen=True)
class Limit:
    """One datasheet limit: how (`measure`) to measure what (`subject`), in which `unit`.

    `formulas` has the compiled `subject`, `while` and bounds, and `wordings` the compiled texts
    `about` and `then`, each where the chart gives it. The other fields are as in the chart.
    """

    name: str
    kind: str
    about: str
    source: str
    assumed: str
    measure: str
    subject: str
    unit: str
    formulas: Mapping[str, Formula]
    wordings: Mapping[str, TextFormula]
    driven: bool = False

    @property
    def rule(self) -> str:
        """The limit in the chart's words."""
        rest = (f"{key} {f.expression}" for key, f in self.formulas.items() if key != "subject")
        return ", ".join([f"{self.measure} {self.subject}", *rest])

    @cached_property
    def pin(self) -> str | None:
        """The pin whose voltage it limits, if it is such a limit."""
        pin, _, reading = self.subject.partition(".")
        return pin if reading == "volts" else None

    @cached_property
    def _continuous(self) -> frozenset[str]:
        """The senses and supply pins that it reads, which may move between events."""
        return frozenset(n for f in self.formulas.values() for n in _moving(f.expression.node))

    @cached_property
    def _comparisons(self) -> tuple[Formula, ...]:
        """Each comparison that its formulas make of those."""
        nodes = (node for each in self.formulas.values() for node in each.expression.node.walk())
        found = dict.fromkeys(n for n in nodes if n.op in COMPARISONS and any(_moving(n)))
        return tuple(Formula(Expression("", node, None)) for node in found)

    @cached_property
    def per_channel(self) -> bool:
        """Whether it is checked for each LED channel."""
        return any(formula.per_channel for formula in self.formulas.values())


def _moving(node: Node) -> Iterator[str]:
    leaves = (each for each in node.walk() if each.op in ("sense", "pin"))
    return (each.name for each in leaves if each.variation == Variation.CONTINUOUS)


@lru_cache(maxsize=32)
def limits_of(chart: Chart) -> tuple[Limit, ...]:
    """Compile `chart`'s limits, one for each pin where an entry lists some, or raise InputError."""
    section = chart.limits or {}
    if not isinstance(section, dict):
        raise InputError("`limits` must map names to limits", locate(chart.data, "limits"))
    entries = map_collecting(lambda n: list(_expand(chart, str(n), section[n])), section, locate)
    return tuple(limit for entry in entries for limit in entry)


def board_facts(chart: Chart) -> dict[str, str | None]:
    """The unit of each further name that `chart`'s limits may read. The chart's own names win."""
    sections = (chart.params, chart.parts, chart.pins, chart.values, chart.counters)
    own = {fold(name) for each in (*sections, chart.comparators, chart.outputs) for name in each}
    return {name: unit for name, unit in _BOARD_FACTS.items() if fold(name) not in own}


def _expand(chart: Chart, name: str, data: object) -> Iterator[Limit]:
    written = validate(LimitSchema, data)
    fields = {info.alias or key: key for key, info in LimitSchema.model_fields.items()}
    given = {key: v for key, field in fields.items() if (v := getattr(written, field)) is not None}
    measure = _measure_of(name, given)
    if not (written.source or written.assumed):
        raise InputError(f"the limit '{name}' has no source", hint="add `source` or `assumed`")
    if written.pins is None:
        yield from _compile_entry(chart, name, measure, given)
    for pin in written.pins or ():
        pin_name = require(pin, chart.pins, "pin")
        filled = {
            key: Text(re.sub(r"\bPIN\b", pin_name, v), v.location) if isinstance(v, Text) else v
            for key, v in given.items()
        }
        yield from _compile_entry(chart, f"{name}.{pin_name}", measure, filled)


def _compile_entry(chart: Chart, name: str, measure: str, given: Mapping[str, Any]) -> list[Limit]:
    """A pin that has locked to a clock shows no edges, so a second limit reads its frequency."""
    limit = _compile(chart, name, measure, given)
    pin = limit.subject
    if measure != "frequency" or not chart.pins[pin].clock_timeout or not given.keys() & _BOUNDS:
        return [limit]
    also = f" and ({given['while']})" if "while" in given else ""
    locked = {**given, "value": f"{pin}.frequency", "while": f"{pin}.clocked{also}"}
    unlocked = {**given, "while": f"not {pin}.clocked{also}"}
    return [_compile(chart, name, "frequency", unlocked), _compile(chart, name, "value", locked)]


def _measure_of(name: str, given: Mapping[str, Any]) -> str:
    found = [key for key in _MEASURES if key in given]
    if len(found) != 1:
        raise InputError(f"the limit '{name}' needs exactly one of {', '.join(_MEASURES)}")
    measure, is_spread = found[0], given["kind"] == "spread"
    for key in (*_BOUNDS, "for", "periods", "since", *_PULSE_FILTERS):
        if key in given and key not in _MEASURES[measure]:
            raise InputError(f"`{key}` does not go with `{measure}`", locate(given[key]))
    bounds = sum(key in given for key in _BOUNDS)
    if measure == "change" and not given.keys() >= {"since", "min"}:
        raise InputError(f"the limit '{name}' needs `since` and `min`")
    if measure == "asked" and given["kind"] != "starved":
        raise InputError("`asked` goes with the kind `starved`")
    forbids_any_clock = "periods" in given and not is_spread
    if "min" in _MEASURES[measure] and bounds < 1 + is_spread and not forbids_any_clock:
        raise InputError(f"the limit '{name}' needs `min` {'and' if is_spread else 'or'} `max`")
    if measure in ("peak", "trough") and not is_spread:
        raise InputError(f"`{measure}` goes with the kind `spread`", hint="use `value`")
    return measure


def _compile(chart: Chart, name: str, measure: str, given: Mapping[str, Any]) -> Limit:
    def formula(text: str, unit: str | None) -> Formula:
        by_channel = measure not in _CHIP_WIDE_MEASURES
        return compile_expression(chart, text, unit, per_channel=by_channel, extra=facts)

    subject, formulas, facts = given[measure], {}, board_facts(chart)
    unit = {"pulse": "s", "change": "s", "frequency": "Hz", "asked": "A"}.get(measure, "")
    if measure == "frequency":
        subject = require(subject, chart.pins, "pin")
        formulas["subject"] = formula(_high_condition(chart, subject), None)
    elif measure in ("pulse", "change", "when"):
        formulas["subject"] = formula(subject, None)
    elif measure == "asked":
        formulas["subject"] = formula(subject, unit)
    elif measure != "read":
        formulas["subject"] = formula(subject, ANY_TYPE)
        if formulas["subject"].unit is None:
            raise InputError(f"`{measure}` takes a quantity", locate(subject), "use `when`")
        unit = formulas["subject"].unit or ""
    for key in ("while", *_MEASURES[measure]):
        if key in given:
            wanted = unit if key in _BOUNDS else _KEY_UNITS.get(key, "s")
            formulas[key] = formula(given[key], wanted)
    per_channel = any(each.per_channel for each in formulas.values())
    wordings = {
        key: compile_text(chart, given[key], per_channel=per_channel, extra=facts)
        for key in ("about", "then")
        if key in given
    }
    described = name, given["kind"], str(given["about"]).rstrip(",")
    cited = given["source"], given["assumed"]
    limit = Limit(*described, *cited, measure, subject, unit, formulas, wordings, given["driven"])
    if limit.driven and not limit.pin:
        raise InputError("`driven` goes with the voltage of a pin", hint="write value: PIN.volts")
    return limit


def _high_condition(chart: Chart, name: str) -> str:
    pin = chart.pins[name]
    if pin.kind == "logic":
        return name
    if pin.high is None:
        raise InputError(f"the pin {name} has no `high` level, so it has no frequency")
    return f"{name} >= ({pin.high})"
