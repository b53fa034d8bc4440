"""Which of a chart's supply pins feeds the chip, and which the power stage."""

from twin.chart import Chart
from twin.errors import InputError

CHIP_RAIL, STAGE_RAIL = "VIN", "VBAT"
"""The circuit's names for its two rails. A board with one supply has only the first."""


def rails(chart: Chart) -> dict[str, str]:
    """The circuit's rail for each supply pin."""
    pins = [pin for pin in chart.pins.values() if pin.kind == "supply"]
    if len(pins) > 2:
        hint = "the circuit has two rails, the chip's and the stage's; make this kind: voltage"
        raise InputError(f"{pins[2].name} is a third supply pin", pins[2].location, hint)
    if len(pins) < 2:
        return {pin.name: STAGE_RAIL if pin.name == STAGE_RAIL else CHIP_RAIL for pin in pins}
    feeding = [pin for pin in pins if pin.feeds] or [pin for pin in pins if pin.name == STAGE_RAIL]
    if len(feeding) != 1:
        message = f"either {pins[0].name} or {pins[1].name} must feed the stage"
        hint = "add 'feeds: stage' to the one that the LED current comes from"
        raise InputError(message, pins[1].location, hint)
    return {pin.name: STAGE_RAIL if pin is feeding[0] else CHIP_RAIL for pin in pins}


def stage_supply(chart: Chart) -> str:
    """The pin whose supply feeds the power stage."""
    pins = {rail: name for name, rail in rails(chart).items()}
    return pins.get(STAGE_RAIL) or pins.get(CHIP_RAIL, CHIP_RAIL)
