"""Checks of what a chart connects to the circuit, where a slip would give a dead board."""

from collections.abc import Collection, Iterator

from twin.analog.hardware import Components, Drive
from twin.analog.slots import chip_slots
from twin.chart import Chart
from twin.chart.model import Counter, Element, Output, Value
from twin.errors import InputError, Location, Problem, collecting, quoted
from twin.expr.dimensions import PLAIN, describe, dimension_of
from twin.names import suggest
from twin.sim.supply_pins import rails

PER_CHANNEL = ("sink_on", "steers", "sink_current")

STAGE_NEEDS = {
    "boost": ("BOOST", "FSW", "inductance", "output_capacitance"),
    "sepic": ("BOOST", "FSW", "inductance", "output_capacitance"),
    "pump": ("PUMP", "output_capacitance"),
    "linear": (),
}
_CONSTANT_NEEDS = {
    "disconnect_resistance": ("INPUT_SWITCH",),
    "gate_capacitance": ("gate_current", "gate_voltage"),
    "comp_capacitance": ("comp_source", "comp_sink", "comp_gain", "comp_ceiling"),
}
_SENSE_NEEDS = {
    "VGATE": ("INPUT_SWITCH", "gate_voltage"),
    "VCOMP": ("comp_gain", "comp_ceiling"),
    "R_ISET_PIN": ("iset_resistance",),
    "R_FSET_PIN": ("fset_resistance",),
    "TJ": ("thermal_resistance",),
}
_MEANINGS = {
    "BOOST": "true while the converter may switch",
    "PUMP": "the pump's gain, or 0 while it is off",
    "FSW": "the switching frequency",
    "INPUT_SWITCH": "true while the input switch is on",
    "sink_on": "true while a channel's sink is on",
    "steers": "true for each pin that the loop regulates",
    "sink_current": "what each sink takes",
    "regulation_voltage": "where the loop holds the lowest pin",
    "dropout_voltage": "the least voltage at which a sink holds its current",
    "gate_voltage": "the input switch's full gate drive",
    "thermal_resistance": "from the die to the ambient",
}
_UNITS = {
    "H": ("inductance",),
    "F": ("capacitance",),
    "Ω": ("resistance",),
    "V": ("voltage", "drop", "rail", "clamp", "comp_offset", "comp_ceiling", "VDD"),
    "A": ("current", "source", "comp_sink", "limit"),
    "s": ("time", "time_constant", "pre_boost"),
    "Hz": ("FSW", "dim_slew"),
    "S": ("comp_gain",),
    "V/s": ("ramp_rate",),
}


def check_chart(chart: Chart) -> None:
    """Raise InputError with all that is wrong, for the stage that the chart seems to be for."""
    problems = [*_wrong_units(chart)]
    with collecting(problems):
        check_names(chart)
    if stage := intended_stage(chart):
        problems += [*stage_needs(chart, stage), *other_needs(chart, _given(chart))]
    if problems:
        raise InputError.of(problems)


def intended_stage(chart: Chart) -> str | None:
    """pump, boost (or SEPIC) or linear, by the names that it gives; None for logic alone."""
    names = {*chart.circuit, *chart.outputs}
    if not chart.circuit and "sink_current" not in names:
        return None
    if "PUMP" in names:
        return "pump"
    if names & {"BOOST", "inductance"}:
        return "boost"
    return "linear"


def check_names(chart: Chart) -> None:
    """Refuse names that the circuit lacks, and signals whose names are taken."""
    problems = [*_unknown_names(chart), *_taken_names(chart)]
    with collecting(problems):
        rails(chart)
    if problems:
        raise InputError.of(problems)


def stage_needs(chart: Chart, stage: str, zeros_too: bool = True) -> Iterator[Problem]:
    """What the chart leaves out, without which no string lights on this kind of stage.

    With `zeros_too`, also what it gives but never as other than 0.
    """
    given, needs = _given(chart), list(STAGE_NEEDS[stage])
    declared = {*chart.outputs, *chart.circuit}
    if "bleeder_resistance" not in given or declared & {"sink_on", "sink_current"}:
        needs += ["sink_on", "sink_current"]
    if stage == "linear":
        needs += [] if "regulation_voltage" in declared else ["dropout_voltage"]
    elif "regulates" in given or "regulates" not in declared:
        needs += ["regulation_voltage"]
        needs += ["steers"] if "steers" in declared or "sink_on" not in needs else []
    if not zeros_too:
        given = {*chart.circuit, *(name for name in chart.outputs if name in Drive._fields)}
    yield from _missing(chart, f"a {stage} stage", needs, given)
    if not any(pin.kind == "supply" for pin in chart.pins.values()):
        hint = "add one under pins, as in VIN: {kind: supply}"
        yield Problem(f"a {stage} stage needs a supply pin", _place(chart, "pins"), hint)


def other_needs(chart: Chart, fitted: Collection[str]) -> Iterator[Problem]:
    """What the chart's senses, and its constants that are `fitted`, cannot work without."""
    given = _given(chart)
    for name, needs in _CONSTANT_NEEDS.items():
        if name in fitted:
            yield from _missing(chart, name, needs, given, chart.circuit[name])
    for name, needs in _SENSE_NEEDS.items():
        if name in chart.senses:
            yield from _missing(chart, f"the sense {name}", needs, given, chart.senses[name])


def _given(chart: Chart) -> set[str]:
    """The constants and commands that can be other than 0."""
    if "given" not in chart.derived:
        chart.derived["given"] = _find_given(chart)
    given: set[str] = chart.derived["given"]
    return given


def _find_given(chart: Chart) -> set[str]:
    states = [state for region in chart.regions.values() for state in region.by_name.values()]
    values = [(name, each.expression) for name, each in chart.circuit.items()]
    values += [(name, each.default) for name, each in chart.outputs.items()]
    values += [setting for state in states for setting in state.outputs.items()]
    return {
        name
        for name, value in values
        if name in chart.circuit or name in Drive._fields
        if value.node.op not in ("number", "bool") or value.node.number
    }


def _missing(
    chart: Chart, who: str, needs: Collection[str], given: set[str], at: Element | None = None
) -> Iterator[Problem]:
    for name in (each for each in needs if each not in given):
        what = f"{who} needs {name}" + (f" ({_MEANINGS[name]})" if name in _MEANINGS else "")
        command = chart.outputs.get(name) if name in Drive._fields else None
        if written := command or chart.circuit.get(name):
            never = "false" if command and command.unit is None else "0"
            yield Problem(f"{what}, which is always {never}", written.location)
            continue
        unit = f", in {_unit(name)}" if _unit(name) else ""
        section = "outputs, or circuit if it never changes" if name in Drive._fields else "circuit"
        where = at.location if at else _place(chart, "circuit")
        yield Problem(what, where, f"add it under {section}{unit}")


def _place(chart: Chart, section: str) -> Location | None:
    keys = (getattr(key, "location", None) for key in chart.data if key == section)
    return next(keys, None) or (Location(str(chart.path)) if chart.path else None)


def _unit(name: str) -> str | None:
    """The unit of a constant or command, which the end of its name tells."""
    if name == "thermal_resistance":
        return "°C/W"
    return next((unit for unit, ends in _UNITS.items() if name.endswith(ends)), None)


def _wrong_units(chart: Chart) -> Iterator[Problem]:
    """A plain number passes for any unit, as it did in release 0.1.0."""
    written: list[Value | Output] = [*chart.circuit.values(), *chart.outputs.values()]
    for element in written:
        value = element.expression if isinstance(element, Value) else element.default
        is_known = element.name in (*Components._fields, *Drive._fields)
        unit, found = _unit(element.name), value.node.dimension
        if is_known and unit and found not in (PLAIN, dimension_of(unit)):
            message = f"{element.name} is {describe(found)}, but must be in {unit}"
            hint = f"add 'unit: {unit}'" if found is None else None
            yield Problem(message, element.location, hint)


def _unknown_names(chart: Chart) -> Iterator[Problem]:
    known, senses = (*Components._fields, *Drive._fields), chip_slots(0, 1)
    for name, value in chart.circuit.items():
        if name not in known:
            yield Problem(
                f"the circuit has no {quoted(name)}", value.location, suggest(name, known)
            )
    for name, sense in chart.senses.items():
        if name not in senses:
            yield Problem(
                f"the circuit has no {quoted(name)}", sense.location, suggest(name, senses)
            )
    pulling = {pin.pulled_low_by for pin in chart.pins.values()}
    for name, output in chart.outputs.items():
        if name in Components._fields and not output.traced:
            hint = "move it under circuit"
            yield Problem(f"{name} cannot change during a run", output.location, hint)
        elif name not in Drive._fields and not output.traced and name not in pulling:
            message = f"the output {quoted(name)} drives nothing in the circuit and is not traced"
            yield Problem(message, output.location, suggest(name, Drive._fields))
        elif output.per_channel and name in Drive._fields and name not in PER_CHANNEL:
            hint = f"of the commands, only {', '.join(PER_CHANNEL)} can"
            yield Problem(f"{name} cannot differ by channel", output.location, hint)


def _taken_names(chart: Chart) -> Iterator[Problem]:
    """Signals that would hide one another."""
    channels = range(1, chart.channels + 1)
    signals = ["VOUT", "IIN", "TA", "TJ", *(f"{k}{n}" for k in ("ILED", "VLED") for n in channels)]
    signals += ["FAULT", "FAULT_EXT"] if "flag" in chart.outputs else []
    own: list[tuple[str, Element]] = list(chart.pins.items())
    traceable: list[Output | Counter] = [*chart.outputs.values(), *chart.counters.values()]
    for each in traceable:
        suffixes = map(str, channels) if each.per_channel else [""]
        own += [(each.name + suffix, each) for suffix in suffixes if each.traced]
    for name, element in own:
        if name in signals:
            message = f"the twin already has a signal named {name}"
            yield Problem(message, element.location, "give this another name")
        signals.append(name)
