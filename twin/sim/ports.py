"""The description of a board's inputs and outputs."""

from typing import Literal, NamedTuple


class Port(NamedTuple):
    """A signal of a board. A logic one is 0 or 1; an analog one is in `unit`."""

    name: str
    direction: Literal["input", "output"]
    kind: Literal["logic", "analog"]
    unit: str = ""
    clockable: bool = False
    """A fast clock costs nothing here, and shows as `<name>.frequency` and `<name>.duty`."""
    may_float: bool = False
    """It can be set to `open`."""
    forceable: bool = False
    """An output that can also be set, until it is set to `auto`."""
    stepped: bool = False
    """An output that holds still between events."""
