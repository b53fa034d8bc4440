"""What one run of a campaign found."""

from dataclasses import dataclass, field

VERDICTS = (
    "error",
    "dangerous",
    "false_trip",
    "undetected",
    "brief",
    "protected",
    "detected",
    "healthy",
)
"""The worst first."""
NO_FAULT = "none"


@dataclass(frozen=True)
class Row:
    """The result of one fault, in one phase, at one corner. The campaign guide explains each field.

    Times are in seconds, `peak_vout` in volts, `peak_iled` and `peak_iin` in amperes, and `peak_tj`
    in °C. `light` is a fraction of the fault-free light.
    """

    id: str
    fault: str
    place: str
    phase: str
    corner: str
    verdict: str
    detected: bool = False
    latency: float | None = None
    fault_line: str = ""
    reaction: str = ""
    reaction_time: float | None = None
    end_state: str = ""
    lit: list[str] = field(default_factory=list)
    strings: int = 0
    light: float | None = None
    peak_vout: float | None = None
    peak_iled: float | None = None
    peak_iin: float | None = None
    peak_tj: float | None = None
    ratings: list[str] = field(default_factory=list)
    hazards: list[str] = field(default_factory=list)
    recovery: list[str] = field(default_factory=list)
    injected: float | None = None
    simulated: float | None = None
    extrapolated: bool = False
    note: str = ""

    @property
    def dangers(self) -> list[str]:
        """The ratings exceeded, and then the other hazards."""
        return [*self.ratings, *self.hazards]

    @property
    def protected(self) -> bool:
        """Whether a chip with no FAULT pin ends in a fault state, which is all that it can do."""
        return self.fault_line == "no pin" and self.end_state != "normal"

    @property
    def missed(self) -> bool:
        """Whether there was a fault, and neither did FAULT fall for it nor was it `protected`."""
        return self.fault != NO_FAULT and not self.detected and not self.protected
