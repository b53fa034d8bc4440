"""The source that feeds the stage, with its leads and the board's input capacitor."""

import math
from typing import NamedTuple

_MIN_OHMS = 1e-3
# A supply in current limit has an output capacitor of its own, and an average needs some.
_MIN_FARADS = 1e-6


class Supply(NamedTuple):
    """With no resistance and no limit it is ideal, and the capacitor has no effect."""

    resistance: float = 0.0
    current_limit: float = math.inf
    input_capacitance: float = 0.0

    @property
    def is_ideal(self) -> bool:
        return self.resistance <= 0 and self.current_limit == math.inf

    @property
    def capacitance(self) -> float:
        return max(self.input_capacitance, _MIN_FARADS)

    def current(self, source: float, supplied: float) -> float:
        """What the source gives. It takes current back too, within the same limit."""
        unlimited = (source - supplied) / max(self.resistance, _MIN_OHMS)
        return min(max(unlimited, -self.current_limit), self.current_limit)

    def steady_voltage(self, source: float, watts: float) -> float | None:
        """What reaches a board that takes this power; None if the source cannot give it."""
        discriminant = source * source - 4 * self.resistance * watts
        if discriminant < 0:
            return None
        volts = (source + math.sqrt(discriminant)) / 2
        return volts if watts <= volts * self.current_limit else None
