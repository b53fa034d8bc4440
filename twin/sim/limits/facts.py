"""What a limit may know of the board, though no chip can sense it."""

import math

from twin.analog.circuit import Circuit
from twin.analog.faults import FaultSite
from twin.analog.slots import SOURCE
from twin.chart import Runner
from twin.chart.formulas import Formula

_SHORTS = ("vout_short", "switch_short", "input_switch_short", "diode_short", "inductor_short")
OVERCURRENT_FACTOR = 1.5
"""Assumed: a stage's parts are sized for its switch limit, with this much to spare."""


class BoardFacts:
    """`values` is changed in place, so formulas can keep hold of it.

    `runner` is the chip that drives the stage.
    """

    def __init__(self, circuit: Circuit, runner: Runner) -> None:
        self._circuit = circuit
        self.switch_limit = _highest_switch_limit(runner)
        self.values: dict[str, float] = {"chips": len(circuit.hardware.chips)}
        self.update()

    def update(self) -> None:
        """Call this after a stimulus, and at each event while a supply ramps."""
        circuit, faults = self._circuit, self._circuit.faults
        shorted = any(site.kind in _SHORTS for site in faults)
        if (ohms := faults.get(FaultSite("overload"))) is not None:
            shorted |= circuit.values[SOURCE] >= OVERCURRENT_FACTOR * self.switch_limit * ohms
        self.values["fault_present"] = bool(faults)
        self.values["dead_short"] = shorted
        self.values["supply_ramping"] = circuit.supply_is_ramping


def _highest_switch_limit(runner: Runner) -> float:
    """In amperes, over all states: soft start may command less."""
    chart, name = runner.chart, "switch_limit"
    if name not in chart.outputs:
        return runner.circuit.get(name, math.inf)
    states = (state for region in chart.regions.values() for state in region.by_name.values())
    written = [chart.outputs[name].default, *(s.outputs[name] for s in states if name in s.outputs)]
    return max(float(Formula(each).bind(runner)()) for each in written)
