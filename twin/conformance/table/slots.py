"""Where each value that a monitor reads comes from."""

from typing import NamedTuple

# Each physical fault, and what it belongs to.
FAULTS = {
    **dict.fromkeys(("string_open", "pin_to_ground", "leds_shorted"), "channel"),
    **dict.fromkeys(("iset_short", "iset_open", "fset_short", "fset_open", "ovp_open"), "chip"),
    **dict.fromkeys(("overload", "vout_short", "switch_short", "input_switch_short"), "board"),
    **dict.fromkeys(("diode_open", "diode_short", "inductor_open", "inductor_short"), "board"),
}
# The argument that gives a fault's size, and its unit.
FAULT_SIZES = {"leds_shorted": ("count", ""), "overload": ("resistance", "Ω")}


class Slot(NamedTuple):
    """One entry of the list `v` that generated code reads. Entry 0 is the time in seconds."""

    kind: str  # time, signal, pin, fault or buildup
    name: str = ""
    member: str = ""  # of a pin, such as value or slope; of a fault, present or size
    chip: str = ""
    channel: int = 0


class Slots:
    """The slots that a table uses, in the order in which it first asks for them."""

    def __init__(self) -> None:
        self.indexes = {Slot("time"): 0}
        self.buildups: dict[int, tuple[str, str]] = {}

    def read(self, slot: Slot) -> str:
        """Code for a slot's value."""
        return f"v[{self.indexes.setdefault(slot, len(self.indexes))}]"

    def buildup(self, rate: str, stock: str) -> str:
        """Code for the most that a stock plus the integral of a rate has risen."""
        slot = Slot("buildup", rate, stock)
        code = self.read(slot)
        self.buildups[self.indexes[slot]] = (rate, stock)
        return code
