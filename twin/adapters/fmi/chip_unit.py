"""The FMU of a chip alone: its variables, and the C that ties them to the generated chart."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from twin.adapters.c.chip import CChip
from twin.adapters.fmi.binaries import NATIVE
from twin.adapters.fmi.variables import Role, Value, Variable, pin_variables, setting_variables
from twin.chart.c.text import number, string
from twin.chart.model import CORNERS, Pin
from twin.names import match
from twin.sim.stimuli import LOW, Clock, Level

_SOURCES = ("fmu_model.h", "fmu_layer.c", "fmu_chip.h", "fmu_chip.c")
_PIN_ROLES = {"": "PIN", "open": "PIN_OPEN", "frequency": "PIN_HERTZ", "duty": "PIN_DUTY"}
_AS_FITTED = -1.0


class _Row(NamedTuple):
    """A variable and its `fmu_variable`, as native/fmu_chip.h has that. Places are C lvalues."""

    variable: Variable
    role: str
    place: str = ""
    other: str = ""
    words: str = ""
    corners: tuple[float, ...] = (0.0, 0.0, 0.0)
    counts_to_a_unit: float = 0.0


class ChipUnit:
    """`options` are those that `chip` was made with."""

    def __init__(self, chip: CChip, options: Mapping[str, Any]) -> None:
        self.chip, self.chart, self.runner = chip, chip.chart, chip.runners[0]
        self._field = chip.program.emit.field
        self._rows = [*self._inputs(), *self._parameters(options), *self._results()]
        self.variables: list[Variable] = []
        taken: set[str] = set()
        for row in self._rows:
            name = row.variable.name
            while name in taken:  # a part called VOUT, or LED1 beside an LED for each channel
                name = f"{'part' if row.role == 'PART' else row.variable.causality}.{name}"
            taken.add(name)
            self.variables.append(row.variable._replace(name=name))

    def sources(self, identifier: str, guid: str) -> dict[str, str]:
        """The files of the FMU's `sources` folder, of which all.c includes the others."""
        program, rows, states, texts = self.chip.program, [], {}, 0
        for reference, (row, variable) in enumerate(zip(self._rows, self.variables, strict=True)):
            start, text = variable.start, "NULL"
            if row.role == "STATE":
                start, states[reference] = 0, row.place
            elif isinstance(start, str):
                text = string(start)
                start, texts = texts, texts + 1
            kind = string(variable.name), f"FMU_{variable.type.upper()}", f"FMU_{row.role}"
            places = ("", "") if row.role == "STATE" else (row.place, row.other)
            values = number(row.counts_to_a_unit or float(start)), text, string(row.words)
            corners = "{" + ", ".join(map(number, row.corners)) + "}"
            rows.append((*kind, *(self._offset(row, each) for each in places), *values, corners))
        known = {"name": self.chip.name, "identifier": identifier, "guid": guid, "texts": texts}
        return {
            **self.chip.files(),
            **{name: (NATIVE / name).read_text("ascii") for name in _SOURCES},
            "all.c": program.render(NATIVE / "all.c.j2", rows=rows, states=states, **known),
        }

    def _offset(self, row: _Row, place: str) -> str:
        struct = "settings" if row.role in ("PART", "PARAM", "READING") else "chip"
        member = place.removeprefix("chip->")
        return f"offsetof({self.chip.program.prefix}_{struct}, {member})" if place else "0"

    def _copies(self, struct: str, name: str, per_channel: bool) -> Iterator[tuple[str, str]]:
        """The variable's name and the place in C, for each channel."""
        for channel in self.chip.program.layout.channels(per_channel):
            place = self._field(struct, name, per_channel, str((channel or 1) - 1))
            yield f"{name}{channel or ''}", place

    def _inputs(self) -> Iterator[_Row]:
        for pin in self.chart.pins.values():
            if pin.kind == "supply":
                yield from self._senses(pin.name, "V", pin.about or "the supply", False)
            else:
                yield from self._pin(pin)
        for each in self.chart.senses.values():
            about = each.about or "sensed in the host's circuit"
            yield from self._senses(each.name, each.unit, about, each.per_channel)

    def _pin(self, pin: Pin) -> Iterator[_Row]:
        strap = self.chip.straps.get(pin.name, LOW)
        level: Value | None = 0.0
        if isinstance(strap, Level):
            level = strap.value
            if pin.kind == "logic" and level is not None:
                threshold = self.runner.pin_settings[pin.name].high
                by_volts = level > 1.65 if threshold is None else level >= threshold
                level = by_volts if strap.high is None else strap.high
        clock = strap if isinstance(strap, Clock) else None
        takes_clock = pin.kind == "logic" or bool(pin.clock_timeout or clock)
        start = (clock.frequency, clock.duty) if clock else (0.0, 0.0) if takes_clock else None
        places = self._field("in", pin.name), self._field("pin", pin.name)
        unit = None if pin.kind == "logic" else "V"
        for variable in pin_variables(pin.name, unit, level, pin.may_float, start):
            yield _Row(variable, _PIN_ROLES[variable.name.partition(".")[2]], *places)

    def _senses(self, name: str, unit: str | None, about: str, each: bool) -> Iterator[_Row]:
        strap = self.chip.straps.get(name)
        start = (strap.value if isinstance(strap, Level) else None) or 0.0
        role, fitted = "SENSE", ""
        if constant := self.chip.fitted_senses.get(name):
            role, fitted, start = "FITTED_SENSE", self._field("circuit", constant), _AS_FITTED
            about += "; if negative, as the board's parts have it"
        for shown, place in self._copies("in", name, each):
            value = bool(start) if unit is None else start
            yield _Row(Variable(shown, "pin", name, value, about, unit or ""), role, place, fitted)

    def _parameters(self, options: Mapping[str, Any]) -> Iterator[_Row]:
        chart, runner = self.chart, self.runner
        for name, part in chart.parts.items():
            variable = Variable(name, "parts", name, runner.parts[name], part.about, part.unit)
            yield _Row(variable, "PART", self._field("part", name))
        for variable in setting_variables(runner, options):
            name = variable.target
            if variable.role == "params":
                param = chart.params[name]
                # The C reads fewer spellings than we do, so it gets the plainest.
                start = match(str(variable.start), CORNERS) or ""
                is_number = variable.start and not start
                if is_number or runner.params[name] != param.at(start or runner.corner):
                    start = repr(runner.params[name])
                corners = tuple(map(param.at, CORNERS))
                place = self._field("param", name)
                yield _Row(variable._replace(start=start), "PARAM", place, "", param.unit, corners)
            elif variable.role == "readings":
                words = _words(chart.readings[name].choices)
                yield _Row(variable, "READING", self._field("reading", name), words=words)
            else:
                yield _Row(variable, name.upper(), words=_words(CORNERS))

    def _results(self) -> Iterator[_Row]:
        chart, names = self.chart, self.chip.program.names
        for name, output in chart.outputs.items():
            about = output.about or "the value at the end of the step"
            for shown, place in self._copies("out", name, output.per_channel):
                yield _Row(_result(shown, "signal", output.unit, about), "OUTPUT", place)
        flag = chart.outputs.get("flag")
        if flag and flag.unit is None and not flag.per_channel:
            line = _result("FAULT", "signal", None, "false while the chip pulls the line low")
            yield _Row(line, "INVERTED_OUTPUT", self._field("out", "flag"))
        for pin in chart.pins.values():
            if pin.pulled_low_by:
                line = _result(pin.line, "signal", None, "low while the host or the chip pulls")
                yield _Row(line, "OUTPUT", self._field("comparator", pin.line))
        about = "when a timer or a clock next acts, if no input changes; 1e30 for never"
        yield _Row(_result("next_deadline", "signal", "s", about), "DEADLINE")
        for name, value in chart.circuit.items():
            about = value.about or "a constant for the host's circuit"
            constant = _result(f"circuit.{name}", "constant", value.expression.unit, about)
            yield _Row(constant, "OUTPUT", self._field("circuit", name))
        for name, counter in chart.counters.items():
            for shown, place in self._copies("counter", name, counter.per_channel):
                count = _result(shown, "signal", counter.unit, counter.about)
                if not counter.traced:
                    count = count._replace(name=f"counter.{shown}", role="state")
                yield _Row(count, "COUNTER", place, counts_to_a_unit=1e9 if counter.unit else 1.0)
        for name, region in chart.regions.items():
            for shown, place in self._copies("state", name, region.per_channel):
                state = Variable(f"state.{shown}", "state", shown, "", "the active state")
                yield _Row(state, "STATE", f"{names.state_namer(name)}({place})")


def _result(name: str, role: Role, unit: str | None, about: str) -> Variable:
    return Variable(name, role, name, False if unit is None else 0.0, about, unit or "")


def _words(choices: tuple[str, ...]) -> str:
    return "".join(f"{each}\n" for each in choices)
