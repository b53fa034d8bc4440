"""The ways a board can break. Each changes the circuit and nothing else."""

from typing import NamedTuple

from twin.analog.hardware import SHORT_OHMS, Hardware
from twin.units import OPEN_OHMS


class FaultKind(NamedTuple):
    """A kind of fault. `per_chip` is false for one in the stage, which chips share."""

    about: str
    arguments: tuple[str, ...] = ()
    per_chip: bool = False


KINDS = {
    "string_open": FaultKind("an LED string is open", ("channel",), True),
    "pin_to_ground": FaultKind("an LED pin is shorted to ground", ("channel",), True),
    "leds_shorted": FaultKind("LEDs in a string are shorted", ("channel", "count"), True),
    "overload": FaultKind("a resistance loads VOUT", ("resistance",)),
    "vout_short": FaultKind("VOUT is shorted to ground"),
    "switch_short": FaultKind("the switch node is shorted to ground"),
    "input_switch_short": FaultKind("the input switch's drain is shorted to ground"),
    "diode_open": FaultKind("the diode is open"),
    "diode_short": FaultKind("the diode is shorted"),
    "inductor_open": FaultKind("the inductor is open"),
    "inductor_short": FaultKind("the inductor is shorted"),
    "ovp_open": FaultKind("the OVP pin is cut off from VOUT", per_chip=True),
    "iset_short": FaultKind("the ISET pin is shorted to ground", per_chip=True),
    "iset_open": FaultKind("the ISET resistor is open", per_chip=True),
    "fset_short": FaultKind("the FSET pin is shorted to ground", per_chip=True),
    "fset_open": FaultKind("the FSET resistor is open", per_chip=True),
}

_NEED_AN_INDUCTOR = ("switch_short", "diode_", "inductor_")
SEEN_THROUGH = {
    "ovp_open": "VOVP",
    **dict.fromkeys(("iset_short", "iset_open"), "R_ISET_PIN"),
    **dict.fromkeys(("fset_short", "fset_open"), "R_FSET_PIN"),
}
"""The faults that change nothing but one sense. A chip without that sense has no such pin."""


class FaultSite(NamedTuple):
    """Where a fault is. Chips count from 0 and channels from 1; channel 0 is none."""

    kind: str
    chip: int = 0
    channel: int = 0


Faults = dict[FaultSite, float]
"""The faults that are present, each with its size: a count of LEDs, a resistance, or 0."""


def applicable_faults(hardware: Hardware) -> list[str]:
    """The kinds of fault whose parts this board has."""
    kinds = [k for k in KINDS if k not in SEEN_THROUGH or SEEN_THROUGH[k] in hardware.senses]
    if hardware.stage in ("pump", "linear"):
        kinds = [kind for kind in kinds if not kind.startswith(_NEED_AN_INDUCTOR)]
    if hardware.chips[0].components.disconnect_resistance <= 0 or hardware.stage == "linear":
        kinds.remove("input_switch_short")
    return kinds


def output_shunt(faults: Faults) -> float:
    """The conductance that faults put from VOUT to ground."""
    short = 1 / SHORT_OHMS if FaultSite("vout_short") in faults else 0.0
    overload = faults.get(FaultSite("overload"))
    return short + (0.0 if overload is None else 1 / max(overload, SHORT_OHMS))


def setting_resistance(pin: str, chip: int, fitted: float, faults: Faults) -> float:
    """What the "iset" or "fset" pin sees to ground."""
    if FaultSite(f"{pin}_short", chip) in faults:
        return SHORT_OHMS
    return OPEN_OHMS if FaultSite(f"{pin}_open", chip) in faults else max(fitted, SHORT_OHMS)
