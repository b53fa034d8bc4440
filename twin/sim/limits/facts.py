"""What a limit may know of the board, though no chip can sense it."""

from twin.analog.circuit import Circuit
from twin.analog.faults import FaultSite

_SHORTS = ("vout_short", "switch_short", "input_switch_short", "diode_short", "inductor_short")
_DEAD_SHORT_OHMS = 1.0  # assumed: from 12 V, twice the highest current limit of any example


class BoardFacts:
    """`values` is changed in place, so formulas can keep hold of it."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self.values: dict[str, float] = {"chips": len(circuit.hardware.chips)}
        self.update()

    def update(self) -> None:
        """Call this after a stimulus, and at each event while a supply ramps."""
        faults, overload = self._circuit.faults, FaultSite("overload")
        shorted = any(site.kind in _SHORTS for site in faults)
        overloaded = overload in faults and faults[overload] <= _DEAD_SHORT_OHMS
        self.values["fault_present"] = bool(faults)
        self.values["dead_short"] = shorted or overloaded
        inputs, now = self._circuit._sources.inputs, self._circuit.now
        self.values["supply_ramping"] = max(inputs["VIN"].end_ns, inputs["VBAT"].end_ns) > now
