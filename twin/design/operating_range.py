"""The range that a board must work over, and the board judged over it with one set of parts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from twin.analog.hardware import LedString
from twin.design.calculation import ChipCalculation, calculate, sink_current
from twin.design.operating_points import Conditions, with_vf
from twin.design.procedure import Procedure
from twin.design.requirements import Requirements, VoltageRange
from twin.sim.board import Board
from twin.sim.twin import Twin

_COLDEST = -40.0  # °C; the lowest rated ambient of every built-in chip
_RAMP_SECONDS = 10.0  # long enough for any ramp among the nominal inputs to end
_NO_LIMIT = 1e6  # amperes; formulas take no infinity


def powered_twin(board: Board, overrides: Mapping[str, Any]) -> Twin:
    """A twin with the nominal inputs on its pins, for formulas to read."""
    twin = Twin(board, **overrides)
    twin.set(board.nominal)
    if any(isinstance(value, Mapping) and "to" in value for value in board.nominal.values()):
        twin.advance(_RAMP_SECONDS)
    return twin


@dataclass(frozen=True)
class OperatingRange:
    """The supply and Vf that a board must work over, with their nominal values."""

    board: Board
    procedure: Procedure | None
    required: Requirements
    supply: VoltageRange
    supply_nom: float
    vf: VoltageRange
    vf_nom: float

    def conditions(self, twin: Twin) -> Iterator[Conditions]:
        """The nominal point, and then the extremes that differ from it."""
        ambient, nominal = self.required.ambient, (self.supply_nom, self.vf_nom)
        yield Conditions("nominal", *nominal, ambient)
        heaviest, lightest = (self.supply[0], self.vf[1]), (self.supply[1], self.vf[0])
        for name, ends in (("low supply, high Vf", heaviest), ("high supply, low Vf", lightest)):
            if ends != nominal:
                yield Conditions(name, *ends, ambient)
        if min(self._foldbacks(twin).values(), default=1) < 1:
            yield Conditions("low supply, high Vf, cold", *heaviest, _COLDEST)

    def calculations(self, twin: Twin) -> list[ChipCalculation]:
        """The procedure for each chip of a `powered_twin`, at its current when cold."""
        if self.procedure is None:
            return []
        calculations = []
        for label, foldback in self._foldbacks(twin).items():
            variables_at = partial(self._board_variables, twin, foldback)
            runner = twin.runners[label]
            calculations.append(calculate(self.procedure, runner, variables_at, self.required))
        return calculations

    def _foldbacks(self, twin: Twin) -> dict[str, float]:
        """For each chip, the share of its cold current that is left when hot. It ends cold."""
        if self.procedure is None:
            return {}
        currents = []
        for ambient in (self.required.ambient, min(_COLDEST, self.required.ambient)):
            twin.set(TA=ambient)
            currents.append([sink_current(self.procedure, r) for r in twin.runners.values()])
        return {
            label: hot / cold if cold else 1.0
            for label, hot, cold in zip(twin.runners, *currents, strict=True)
        }

    def _board_variables(self, twin: Twin, foldback: float, current: float) -> dict[str, float]:
        def string_voltages(vf: float) -> list[float]:
            strings = with_vf(self.board, vf).strings
            return [_string_voltage(each, current) for each in strings for _ in each.pins]

        nominal = string_voltages(self.vf_nom)
        pins = [pin for string in self.board.strings for pin in string.pins]
        return {
            "source_min": self.supply[0],
            "supply_min": self.supply[0],
            "supply_nom": self.supply_nom,
            "supply_max": self.supply[1],
            "source_resistance": twin.parts.get("RSUPPLY", 0.0),
            "source_limit": min(twin.parts.get("ISUPPLY", _NO_LIMIT), _NO_LIMIT),
            "source_limited": twin.parts.get("ISUPPLY", _NO_LIMIT) < _NO_LIMIT,
            "input_capacitance": twin.parts.get("CIN", 0.0),
            "ambient": self.required.ambient,
            "foldback": foldback,
            "I_OUT": current * len(nominal) * len(self.board.chips),
            "string_min": min(string_voltages(self.vf[0])),
            "string_nom": max(nominal),
            "string_max": max(string_voltages(self.vf[1])),
            "mismatch": max(nominal) - sum(nominal) / len(nominal),
            "sinks": len(nominal),
            "last_pin": max(pins),
            "pin_mask": sum(2 ** (pin - 1) for pin in pins),
            "chips": len(self.board.chips),
            "sepic": self.board.stage == "sepic",
        }


def _string_voltage(string: LedString, sink_current: float) -> float:
    return string.series * (string.vf + string.rd * (sink_current * len(string.pins) - string.at))
