"""Every key of a chart file. Validation and the editors' JSON Schema both follow these models."""

from typing import Any, Literal

from twin.chart.fields import Flag, Integer, ListOf, Named, Record, Scalar, Scalars, key

VERSION = 1


class ElementSchema(Record):
    about: Scalar = key("What it is, for the reader.")
    source: Scalar = key("The section, table or figure of the datasheet.")
    assumed: Scalar = key("Why this is an assumption and not the datasheet's word.")


class ReadingSchema(ElementSchema):
    choices: Scalars = key("The first is the default.")


class ParamSchema(ElementSchema):
    shorthand = "typ"
    min: Scalar = key("The published minimum.")
    typ: Scalar = key("The typical value, which also serves a corner that is not given.")
    max: Scalar = key("The published maximum.")
    aliases: Scalars = key("Other names for it.")


class PartSchema(ElementSchema):
    unit: Scalar = key('Its unit; "" for a plain number.')
    default: Scalar = key("Its value where the board gives none; may be 'open'.")
    aliases: Scalars = key("Other names for it.")


class PinSchema(ElementSchema):
    kind: Literal["supply", "logic", "voltage"] = key("How the chart reads it.")
    low: Scalar = key("At or below this voltage it is low.")
    high: Scalar = key("At or above this voltage it is high.")
    default: Scalar = key("Its level until something sets it.")
    may_float: Flag = key("It may be left open.")
    needs: Scalar = key("A part that must be fitted for the pin to exist.")
    clock_timeout: Scalar = key("It takes a clock, lost after this long with no edge.")
    pulled_low_by: Scalar = key("An output that pulls this open-drain pin low.")
    feeds: Literal["stage"] = key("Of two supply pins, this one feeds the power stage.")


class SenseSchema(ElementSchema):
    unit: Scalar = key('Its unit; "" for a plain number. Without one it is a condition.')
    each: Literal["channel"] = key("One copy for each channel.")
    stepped: Flag = key("It changes only in steps, so any expression may read it.")


class ValueSchema(ElementSchema):
    shorthand = "is"
    is_: Scalar = key("Its definition.", "is")


class TableSchema(ElementSchema):
    rows: Named[Scalar] = key("Key and value.")
    interpolate: Flag = key("Draw straight lines between the rows.")


class CounterSchema(ElementSchema):
    initial: Integer = key("Its first value; min if not given.")
    min: Integer = key("Its least value; 0 if not given.")
    max: Integer = key("Its greatest value.")
    wraps: Flag = key("Past one end it goes on from the other; otherwise it stops there.")
    bits: Integer = key("The width of a register: it runs from 0, and wraps.")
    unit: Literal["s"] = key("It holds a time, to the nanosecond.")
    traced: Flag = key("It is a signal of the twin.")
    each: Literal["channel"] = key("One copy for each channel.")


class ComparatorSchema(ElementSchema):
    shorthand = "sets"
    sets: Scalar = key("The condition that makes it true.")
    clears: Scalar = key("The condition that makes it false; 'not sets' if not given.")
    for_: Scalar = key("How long 'sets' must hold.", "for")
    clears_for: Scalar = key("How long 'clears' must hold.")
    delay: Scalar = key("A transport delay on both edges; short pulses survive.")
    each: Literal["channel"] = key("One copy for each channel.")


class OutputSchema(ElementSchema):
    default: Scalar = key("Its value while no active state sets it.")
    unit: Scalar = key('Its unit; "" for a plain number. Without one it is a condition.')
    each: Literal["channel"] = key("One copy for each channel.")
    traced: Flag = key("It is a signal of the twin.")
    combine: Literal["all", "any", "min", "max"] = key("How several regions' values merge.")


class TransitionSchema(ElementSchema):
    to: Scalar = key("A state of the same region. Without it, no state is left.")
    on: Scalar = key("A raised event, or NAME.rises or NAME.falls of a comparator or pin.")
    if_: Scalar = key("A condition that must hold.", "if")
    after: Scalar = key("The least time since this state was entered.")
    do: Scalars = key("Assignments to counters, such as 'n = n + 1'.")
    raise_: Scalars = key("Events for the next microstep.", "raise")
    why: Scalar = key("The timeline's words; {expression} shows a value.")


class StateSchema(ElementSchema):
    kind: Literal["latched", "auto_restart"] = key("The kind of fault that it stands for.")
    final: Flag = key("It is meant to have no way out.")
    outputs: Named[Scalar] = key("Outputs that it sets while active.")
    entry: Scalars = key("Assignments to counters on entering.")
    exit: Scalars = key("Assignments to counters on leaving.")
    transitions: ListOf[TransitionSchema] = key("Ways out, in the order of priority.")
    initial: Scalar = key("The state inside that is entered first; the first if not given.")
    states: Named["StateSchema"] = key("The states inside.")


class RegionSchema(ElementSchema):
    each: Literal["channel"] = key("One copy for each channel.")
    initial: Scalar = key("The state inside that is entered first; the first if not given.")
    states: Named[StateSchema] = key("The states inside.")


class InvariantSchema(ElementSchema):
    shorthand = "holds"
    when: Scalar = key("Where 'holds' or 'at_rest' applies; everywhere if not given.")
    holds: Scalar = key("True whenever the chart has settled.")
    at_rest: Scalar = key("True once it has settled and every timer has run out.")
    stays: Scalar = key("Once true, it ends only when 'until' is true.")
    until: Scalar = key("What may end 'stays'; nothing, if not given.")
    each: Literal["channel"] = key("One copy for each channel.")


class ModeSchema(ElementSchema):
    shorthand = "when"
    title: Scalar = key("Its name in the summary.")
    when: Scalar = key("The chip is in the first mode whose condition holds.")
    before: Scalar = key("The mode that it goes ahead of, for one that a variant adds.")


class ChartSchema(Record):
    version: Integer = key("The version of this format; 1 if not given.")
    chip: Scalar = key("The chip's name.")
    title: Scalar = key("What the chip is, in one line.")
    datasheet: Scalar = key("The document that 'source' refers to.")
    channels: Integer = key("How many copies 'each: channel' makes.")
    extends: Scalar = key("A chip, by name or path, of which this is a variant.")
    include: Scalars = key("Shared parts, by name or path.")
    readings: Named[ReadingSchema] = key(
        "Contradictions in the datasheet, and the ways to read them."
    )
    params: Named[ParamSchema] = key("The chip's numbers.")
    parts: Named[PartSchema] = key("Components that a board gives.")
    pins: Named[PinSchema] = key("Inputs.")
    senses: Named[SenseSchema] = key("What the chip measures in the circuit.")
    values: Named[ValueSchema] = key("Named expressions.")
    tables: Named[TableSchema] = key("Lookup tables, called as name(key).")
    counters: Named[CounterSchema] = key("Whole numbers that transitions change.")
    comparators: Named[ComparatorSchema] = key("Conditions with hysteresis, filters and delays.")
    outputs: Named[OutputSchema] = key("What the chip drives.")
    circuit: Named[ValueSchema] = key("Constants for the analog model.")
    regions: Named[RegionSchema] = key("State machines that run in parallel.")
    limits: Any = key("Ratings that a run is watched against.")
    errata: Any = key("Slips and silences in the datasheet.")
    design: Any = key("Design rules for a board.")
    invariants: Named[InvariantSchema] = key("What `twin prove` must show.")
    modes: Named[ModeSchema] = key("The boxes of `twin diagram --summary`.")
    terms: Named[Scalars] = key("What diagrams call a name: a phrase, or that and its opposite.")
