"""Every key of a chart file. The reader and the JSON Schema both follow this one table."""

from __future__ import annotations

from twin.chart.shapes import Json, Key, ListOf, MapOf, Raw, Record, Scalar, Shape

VERSION = 1

TEXT = Scalar("text")
EXPRESSION = Scalar("expression")
QUANTITY = Scalar("quantity")
INTEGER = Scalar("integer")
FLAG = Scalar("flag")


def _one_of(*choices: str) -> Scalar:
    return Scalar("text", choices)


_NOTES = {
    "about": Key(TEXT, "What it is, for the reader."),
    "source": Key(TEXT, "The section, table or figure of the datasheet."),
    "assumed": Key(TEXT, "Why this is an assumption and not the datasheet's word."),
}
_EACH = Key(_one_of("channel"), "One copy for each channel.")
_ALIASES = Key(ListOf(TEXT), "Other names for it.")
_UNIT_OR_CONDITION = Key(TEXT, 'Its unit; "" for a plain number. Without one it is a condition.')


def _record(name: str, keys: dict[str, Key], shorthand: str | None = None) -> Record:
    return Record(name, keys | _NOTES, shorthand)


READING = _record("reading", {"choices": Key(ListOf(TEXT), "The first is the default.")})
PARAM = _record(
    "param",
    {
        "min": Key(QUANTITY, "The published minimum."),
        "typ": Key(QUANTITY, "The typical value, which also serves a corner that is not given."),
        "max": Key(QUANTITY, "The published maximum."),
        "aliases": _ALIASES,
    },
    "typ",
)
PART = _record(
    "part",
    {
        "unit": Key(TEXT, 'Its unit; "" for a plain number.'),
        "default": Key(QUANTITY, "Its value where the board gives none; may be 'open'."),
        "aliases": _ALIASES,
    },
)
PIN = _record(
    "pin",
    {
        "kind": Key(_one_of("supply", "logic", "voltage"), "How the chart reads it."),
        "low": Key(EXPRESSION, "At or below this voltage it is low."),
        "high": Key(EXPRESSION, "At or above this voltage it is high."),
        "default": Key(QUANTITY, "Its level until something sets it."),
        "may_float": Key(FLAG, "It may be left open."),
        "needs": Key(TEXT, "A part that must be fitted for the pin to exist."),
        "clock_timeout": Key(EXPRESSION, "It takes a clock, lost after this long with no edge."),
    },
)
SENSE = _record(
    "sense",
    {
        "unit": _UNIT_OR_CONDITION,
        "each": _EACH,
        "stepped": Key(FLAG, "It changes only in steps, so any expression may read it."),
    },
)
VALUE = _record("value", {"is": Key(EXPRESSION, "Its definition.")}, "is")
TABLE = _record(
    "table",
    {
        "rows": Key(MapOf(QUANTITY), "Key and value."),
        "interpolate": Key(FLAG, "Draw straight lines between the rows."),
    },
)
COUNTER = _record(
    "counter",
    {
        "initial": Key(INTEGER, "Its first value; min if not given."),
        "min": Key(INTEGER, "Its least value; 0 if not given."),
        "max": Key(INTEGER, "Its greatest value."),
        "wraps": Key(FLAG, "Past one end it goes on from the other; otherwise it stops there."),
        "each": _EACH,
    },
)
COMPARATOR = _record(
    "comparator",
    {
        "sets": Key(EXPRESSION, "The condition that makes it true."),
        "clears": Key(EXPRESSION, "The condition that makes it false; 'not sets' if not given."),
        "for": Key(EXPRESSION, "How long 'sets' must hold."),
        "clears_for": Key(EXPRESSION, "How long 'clears' must hold."),
        "delay": Key(EXPRESSION, "A transport delay on both edges; short pulses survive."),
        "each": _EACH,
    },
    "sets",
)
OUTPUT = _record(
    "output",
    {
        "default": Key(EXPRESSION, "Its value while no active state sets it."),
        "unit": _UNIT_OR_CONDITION,
        "each": _EACH,
        "traced": Key(FLAG, "It is a signal of the twin."),
        "combine": Key(_one_of("all", "any", "min", "max"), "How several regions' values merge."),
    },
)
TRANSITION = _record(
    "transition",
    {
        "to": Key(TEXT, "A state of the same region. Without it, no state is left."),
        "on": Key(TEXT, "A raised event, or NAME.rises or NAME.falls of a comparator or pin."),
        "if": Key(EXPRESSION, "A condition that must hold."),
        "after": Key(EXPRESSION, "The least time since this state was entered."),
        "do": Key(ListOf(TEXT), "Assignments to counters, such as 'n = n + 1'."),
        "raise": Key(ListOf(TEXT), "Events for the next microstep."),
        "why": Key(TEXT, "The timeline's words; {expression} shows a value."),
    },
)
STATE = _record(
    "state",
    {
        "kind": Key(_one_of("latched", "auto_restart"), "The kind of fault that it stands for."),
        "final": Key(FLAG, "It is meant to have no way out."),
        "outputs": Key(MapOf(EXPRESSION), "Outputs that it sets while active."),
        "entry": Key(ListOf(TEXT), "Assignments to counters on entering."),
        "exit": Key(ListOf(TEXT), "Assignments to counters on leaving."),
        "transitions": Key(ListOf(TRANSITION), "Ways out, in the order of priority."),
    },
)
_NESTING = {
    "initial": Key(TEXT, "The state inside that is entered first; the first if not given."),
    "states": Key(MapOf(STATE), "The states inside."),
}
STATE.keys.update(_NESTING)
REGION = _record("region", {"each": _EACH, **_NESTING})
INVARIANT = _record(
    "invariant",
    {
        "when": Key(EXPRESSION, "Where 'holds' or 'at_rest' applies; everywhere if not given."),
        "holds": Key(EXPRESSION, "True whenever the chart has settled."),
        "at_rest": Key(EXPRESSION, "True once it has settled and every timer has run out."),
        "stays": Key(EXPRESSION, "Once true, it ends only when 'until' is true."),
        "until": Key(EXPRESSION, "What may end 'stays'; nothing, if not given."),
        "each": _EACH,
    },
    "holds",
)

_SECTIONS: dict[str, tuple[Shape, str]] = {
    "version": (INTEGER, "The version of this format; 1 if not given."),
    "chip": (TEXT, "The chip's name."),
    "title": (TEXT, "What the chip is, in one line."),
    "datasheet": (TEXT, "The document that 'source' refers to."),
    "channels": (INTEGER, "How many copies 'each: channel' makes."),
    "extends": (TEXT, "A chip, by name or path, of which this is a variant."),
    "include": (ListOf(TEXT), "Shared parts, by name or path."),
    "readings": (MapOf(READING), "Contradictions in the datasheet, and the ways to read them."),
    "params": (MapOf(PARAM), "The chip's numbers."),
    "parts": (MapOf(PART), "Components that a board gives."),
    "pins": (MapOf(PIN), "Inputs."),
    "senses": (MapOf(SENSE), "What the chip measures in the circuit."),
    "values": (MapOf(VALUE), "Named expressions."),
    "tables": (MapOf(TABLE), "Lookup tables, called as name(key)."),
    "counters": (MapOf(COUNTER), "Whole numbers that transitions change."),
    "comparators": (MapOf(COMPARATOR), "Conditions with hysteresis, filters and delays."),
    "outputs": (MapOf(OUTPUT), "What the chip drives."),
    "circuit": (MapOf(VALUE), "Constants for the analog model."),
    "regions": (MapOf(REGION), "State machines that run in parallel."),
    "limits": (Raw(), "Ratings that a run is watched against."),
    "errata": (Raw(), "Slips and silences in the datasheet."),
    "design": (Raw(), "Design rules for a board."),
    "invariants": (MapOf(INVARIANT), "What `twin prove` must show."),
}
CHART = Record("chart", {name: Key(*row) for name, row in _SECTIONS.items()})


class ChartSchema:
    """Gives the JSON Schema the way that the other formats' pydantic models do."""

    @staticmethod
    def model_json_schema() -> Json:
        """The JSON Schema of a chart or a shared part."""
        definitions: Json = {}
        CHART.schema(definitions)
        return {**definitions.pop(CHART.name), "type": "object", "$defs": definitions}
