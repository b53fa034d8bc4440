"""Where each quantity stands in the circuit's flat list of values."""

from functools import cache
from typing import NamedTuple

VIN, VBAT, TA, VOUT, IIN, ISENSE, ISWITCH, VCOMP, FAULT, VSUPPLIED, AVALANCHE = range(11)
SOURCE, INDUCTOR, COMP_CHARGE = range(11, 14)
_SHARED = (
    *("VIN", "VBAT", "TA", "VOUT", "IIN", "ISENSE", "ISWITCH", "VCOMP", "FAULT"),
    *("VSUPPLIED", "P_AVALANCHE", "VSOURCE", "IL"),
)
_STATE = ("comp_charge",)
_PER_CHIP = ("TJ", "tj_final", "VDD", "VOVP", "VGATE", "R_ISET_PIN", "R_FSET_PIN", "FAULT_PULLED")
_PER_PIN = ("VLED", "ISINK", "ILED")
TJ, TJ_FINAL = 0, 1  # from the first of a chip's slots

# The error allowed in a value, on top of the relative one.
_DEFAULT_TOLERANCE = 1e-3
_ABSOLUTE_TOLERANCES = {
    **dict.fromkeys(("VOUT", "VOVP"), 5e-3),
    **dict.fromkeys(("IIN", "ISINK", "ILED"), 2e-5),
    **dict.fromkeys(("ISENSE", "ISWITCH", "IL"), 2e-3),
    **dict.fromkeys(("TJ", "TA"), 0.03),
    "tj_final": 1.0,
    "P_AVALANCHE": 0.05,
}


class Slots(NamedTuple):
    """The layout for a whole board."""

    chips: tuple[dict[str, int], ...]
    state: dict[str, int]
    """The quantities from which all others follow, by the names that snapshots use."""
    tolerances: tuple[float, ...]


def chip_slots(index: int, channels: int) -> dict[str, int]:
    """The slots that a chip can sense, by name. A pin's is that of channel 1."""
    first = len(_SHARED + _STATE) + index * (len(_PER_CHIP) + len(_PER_PIN) * channels)
    own = {name: slot for slot, name in enumerate(_SHARED)}
    own |= {name: first + offset for offset, name in enumerate(_PER_CHIP)}
    return own | {name: first + len(_PER_CHIP) + n * channels for n, name in enumerate(_PER_PIN)}


@cache
def lay_out(chips: int, channels: int) -> Slots:
    per_pin = [kind for kind in _PER_PIN for _ in range(channels)]
    kinds = [*_SHARED, *_STATE, *[*_PER_CHIP, *per_pin] * chips]
    of_chips = tuple(chip_slots(index, channels) for index in range(chips))
    state = {"VOUT": VOUT, "inductor_current": INDUCTOR, "comp_capacitor_voltage": COMP_CHARGE}
    state["VSUPPLIED"] = VSUPPLIED
    state |= {f"TJ[{chip}]": own["TJ"] for chip, own in enumerate(of_chips, 1)}
    tolerances = tuple(_ABSOLUTE_TOLERANCES.get(kind, _DEFAULT_TOLERANCE) for kind in kinds)
    return Slots(of_chips, state, tolerances)
