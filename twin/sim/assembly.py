"""Putting a board together: its chips, its circuit and the wires between the chips."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from twin.analog.circuit import Circuit
from twin.analog.hardware import Hardware
from twin.chart.settings import PinSettings
from twin.documents import Text, locate
from twin.errors import InputError, Problem, quoted
from twin.names import require
from twin.sim.board import Board, overlaid
from twin.sim.chip import Chip
from twin.sim.connections import STAGE_NEEDS, check_names, intended_stage, stage_needs
from twin.sim.pins import InputPin
from twin.sim.supply_parts import chart_parts, supply_of
from twin.sim.supply_pins import CHIP_RAIL, STAGE_RAIL, rails

_NEGLIGIBLE = 1e-12


class Wire(NamedTuple):
    """A chip's clock or logic output that drives another chip's pin."""

    source: Chip
    output: str
    pin: InputPin


class Assembly(NamedTuple):
    chips: list[Chip]
    circuit: Circuit
    wires: list[Wire]
    fault_input: InputPin
    """What the rest of the system does to the FAULT line."""

    @property
    def pins(self) -> dict[str, InputPin]:
        own = {c.prefix + name: pin for c in self.chips for name, pin in c.pins.items()}
        return own | {"FAULT_EXT": self.fault_input}


def assemble(board: Board, options: Mapping[str, Any]) -> Assembly:
    """`options` are the keywords of `Twin`."""
    for key in ("parts", "leds", "params", "readings"):
        if not isinstance(options.get(key) or {}, Mapping):
            raise InputError(f"{key} must map names to values, not be {quoted(options[key])}")
    _check_chart(board)
    strings = board.fitted_strings(options.get("leds"), options.get("unused"))
    chips = []
    written: dict[str, Any] = {}
    for index, label in enumerate(board.chips):
        settings: dict[str, Any] = {
            key: _for_chip(options.get(key) or {}, label, board)
            for key in ("parts", "params", "readings")
        }
        settings["parts"] = overlaid(_for_chip(board.parts, label, board), settings["parts"])
        written = written or settings["parts"]
        settings["parts"] = chart_parts(board.chart, settings["parts"])
        settings["corner"] = options.get("corner") or "typ"
        chips.append(Chip(board.chart, label, index, strings, settings))
    _check_values(board, chips[0], options.get("parts") or {})
    rail = STAGE_RAIL if STAGE_RAIL in rails(board.chart).values() else CHIP_RAIL
    supply = supply_of(written, chips[0].runner.parts)
    fitted = tuple(chip.hardware for chip in chips)
    hardware = Hardware(board.stage, rail, fitted, supply, frozenset(board.chart.senses))
    wires = [_wire(pin, output, chips) for pin, output in board.wires.items()]
    first = fitted[0].components
    low, high = first.flag_low_voltage, first.flag_high_voltage
    line = InputPin("FAULT_EXT", PinSettings("logic", low, high, None, False, None, True), [], {})
    return Assembly(chips, Circuit(hardware, tuple(c.drive() for c in chips)), wires, line)


def _for_chip(values: Mapping[str, Any], label: str, board: Board) -> dict[str, Any]:
    """The values that apply to one chip: those for all, and then those with its prefix."""
    if not label:
        return dict(values)
    shared: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for name, value in values.items():
        prefix, dot, rest = str(name).partition(".")
        if not dot:
            shared[name] = value
        elif require(prefix, board.chips, "chip", locate(name)) == label:
            own[Text(rest, locate(name))] = value
    return overlaid(shared, own)


def _check_chart(board: Board) -> None:
    check_names(board.chart)
    problems = list(stage_needs(board.chart, board.stage, zeros_too=False))
    if problems and (stage := intended_stage(board.chart)) != board.stage.replace("sepic", "boost"):
        message = f"the {board.chart.name} cannot drive a {board.stage} stage"
        hint = f"its chart is for stage: {stage}" if stage else None
        problems.insert(0, Problem(message, board.location, hint))
    if problems:
        raise InputError.of(problems)


def _check_values(board: Board, chip: Chip, parts: Mapping[str, Any]) -> None:
    """Refuse a constant that the stage needs and that this board's parts make 0."""
    for name in STAGE_NEEDS[board.stage]:
        if chip.runner.circuit.get(name, 1.0) < _NEGLIGIBLE and name not in board.chart.outputs:
            written = board.chart.circuit[name]
            part = str(written.expression)
            where = locate(overlaid(board.parts, parts), part) or written.location
            raise InputError(f"{part} is too small: the stage needs its {name}", where)


def _wire(pin_name: str, output_name: str, chips: list[Chip]) -> Wire:
    pins = {f"{chip.label}.{name}": pin for chip in chips for name, pin in chip.pins.items()}
    outputs = {
        f"{chip.label}.{name}": (chip, name)
        for chip in chips
        for name, output in chip.runner.chart.outputs.items()
        if output.traced and output.unit in (None, "Hz") and not output.per_channel
    }
    source, output = outputs[require(output_name, outputs, "clock or logic output")]
    return Wire(source, output, pins[require(pin_name, pins, "pin")])
