"""Where each quantity stands in the circuit's flat list of values."""

from functools import cache
from typing import NamedTuple

VIN, VBAT, TA, VOUT, IIN, ISENSE, ISWITCH, VCOMP, FAULT, INDUCTOR, COMP_CHARGE = range(11)
_SHARED = ("VIN", "VBAT", "TA", "VOUT", "IIN", "ISENSE", "ISWITCH", "VCOMP", "FAULT")
_STATE = ("inductor", "comp_charge")
_OF_A_CHIP = ("TJ", "tj_goal", "VDD", "VOVP", "VGATE", "R_ISET_PIN", "R_FSET_PIN", "FAULT_PULLED")
_OF_A_PIN = ("VLED", "ISINK", "ILED")
TJ, TJ_GOAL = 0, 1  # from the first of a chip's slots

# How far from a straight line a value may be, however small it is.
_VOLTS = 1e-3
_SLACK = {
    **dict.fromkeys(("VOUT", "VOVP"), 5e-3),
    **dict.fromkeys(("IIN", "ISINK", "ILED"), 2e-5),
    **dict.fromkeys(("ISENSE", "ISWITCH", "inductor"), 2e-3),
    **dict.fromkeys(("TJ", "TA"), 0.03),
    "tj_goal": 1.0,
}


class Slots(NamedTuple):
    """The layout for a whole board."""

    chips: tuple[dict[str, int], ...]
    names: tuple[str, ...]
    slack: tuple[float, ...]


def of_chip(index: int, channels: int) -> dict[str, int]:
    """The slots that a chip can sense, by name. A pin's is that of channel 1."""
    first = len(_SHARED + _STATE) + index * (len(_OF_A_CHIP) + len(_OF_A_PIN) * channels)
    own = {name: slot for slot, name in enumerate(_SHARED)}
    own |= {name: first + offset for offset, name in enumerate(_OF_A_CHIP)}
    return own | {name: first + len(_OF_A_CHIP) + n * channels for n, name in enumerate(_OF_A_PIN)}


@cache
def lay_out(chips: int, channels: int) -> Slots:
    names, kinds = [*_SHARED, *_STATE], [*_SHARED, *_STATE]
    pins = [(kind, str(channel)) for kind in _OF_A_PIN for channel in range(1, channels + 1)]
    for index in range(chips):
        for kind, channel in [*((kind, "") for kind in _OF_A_CHIP), *pins]:
            names.append(f"{index}.{kind}{channel}")
            kinds.append(kind)
    slack = tuple(_SLACK.get(kind, _VOLTS) for kind in kinds)
    return Slots(tuple(of_chip(index, channels) for index in range(chips)), tuple(names), slack)
