"""A chart's `terms` section: the datasheet's words for the chart's names."""

from collections.abc import Mapping, Sequence

from twin.chart.model import Chart
from twin.documents import locate
from twin.errors import InputError, Problem, collecting
from twin.expr.tree import Expression
from twin.names import require
from twin.prove.modes import is_built_in

Terms = Mapping[str, Sequence[str]]
"""By name: a phrase and perhaps its opposite, or for a reading a phrase for each choice."""

# The names by which every chart speaks to the circuit.
_COMMON: Terms = {
    "flag": ("FAULT low", "FAULT released"),
    "BOOST": ("boost on", "boost off"),
    "INPUT_SWITCH": ("input switch on", "input switch off"),
    "sink_on": ("sink on", "sink off"),
    "steers": ("steers VOUT", "does not steer VOUT"),
    "comp_runs": ("COMP driven", "COMP held"),
    "comp_reset": ("COMP discharged", "COMP free"),
    "sink_current": ("sink current",),
    "probe_current": ("detection current",),
    "supply_current": ("supply current",),
    "switch_limit": ("switch limit",),
    "ramp_rate": ("VOUT ramp",),
    "dim_level": ("dimming level",),
    "R_ISET_PIN": ("R(ISET)",),
    "R_FSET_PIN": ("R(FSET)",),
}
COMMON_MEANINGS = {
    "BOOST": "the chip lets the converter switch",
    "INPUT_SWITCH": "the chip drives the input disconnect switch on",
    "FSW": "the switching frequency",
    "CLKOUT": "the frequency at the clock output",
    "VDD": "the bias rail",
    "VOUT": "the output voltage",
    "VLED": "an LED pin's voltage",
    "VCOMP": "the COMP pin's voltage",
    "TJ": "the die temperature",
    "TA": "the ambient temperature",
    "supply_current": "what the chip draws from its supply",
}


def terms_of(chart: Chart) -> Terms:
    """The common terms and the chart's own, or InputError with all that is wrong with those.

    A built-in term is left out if the chart that inherits it has removed what it names.
    """
    if "terms" not in chart.derived:
        chart.derived["terms"] = {**_COMMON, **_read(chart)}
    terms: Terms = chart.derived["terms"]
    return terms


def condition_key(text: str) -> str:
    """A condition as `terms` names it: as it is written, whatever the spacing."""
    return " ".join(text.split())


def guards_of(chart: Chart) -> dict[str, Expression]:
    """Each transition's `if`, by its key."""
    guards = (each.guard for each in chart.transitions.values())
    return {condition_key(guard.text): guard for guard in guards if guard}


def _read(chart: Chart) -> Terms:
    sections = (chart.comparators, chart.values, chart.outputs, chart.senses, chart.counters)
    known = [name for section in (*sections, chart.tables, chart.readings) for name in section]
    known += [f"{name}.{state}" for name, each in chart.regions.items() for state in each.by_name]
    known += [event for each in chart.transitions.values() for event in each.raises]
    terms: dict[str, Sequence[str]] = {}
    problems: list[Problem] = []
    for written, phrases in (chart.data.get("terms") or {}).items():
        with collecting(problems, locate(written)):
            name = condition_key(written)
            if " " not in name:
                name = require(written, known, "name")
            elif name not in guards_of(chart):
                hint = "copy the transition's whole `if`"
                raise InputError(f"no transition has the condition '{name}'", hint=hint)
            most = len(chart.readings[name].choices) if name in chart.readings else 2
            least = most if name in chart.readings else 1
            if not least <= len(phrases) <= most or not all(map(str.strip, phrases)):
                wanted = "for each choice" if name in chart.readings else "and at most its opposite"
                raise InputError(f"the term '{name}' takes one phrase {wanted}")
            terms[name] = tuple(map(str, phrases))
    if own := [each for each in problems if not is_built_in(each.location)]:
        raise InputError.of(own)
    return terms
