"""Every single fault that a board can have."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from twin.analog.faults import KINDS
from twin.campaign.dut import BoardUnderTest
from twin.units import format_quantity

_OVERLOADS = {"light": 1, "heavy": 10}  # times the LEDs' own current
_SHORTED_LED_COUNTS = (1, 2)


@dataclass(frozen=True)
class Fault:
    """A kind of fault, its size and its place. `args` are those of `Twin.inject`."""

    kind: str
    args: Mapping[str, Any]
    size: str = ""

    @property
    def family(self) -> str:
        """The name without the place, as in `leds_shorted-x2`."""
        return f"{self.kind}-{self.size}" if self.size else self.kind

    @property
    def place(self) -> str:
        """The chip and the channel, as in `U2-ch3`, where it has them."""
        channel = f"ch{self.args['channel']}" if "channel" in self.args else ""
        return "-".join(filter(None, (self.args.get("chip"), channel)))

    @property
    def name(self) -> str:
        return f"{self.family}-{self.place}" if self.place else self.family

    @property
    def site(self) -> dict[str, Any]:
        """The arguments of `Twin.clear`."""
        return {key: self.args[key] for key in ("channel", "chip") if key in self.args}

    def excludes(self, other: Self) -> bool:
        """Whether the two cannot coexist: two sizes of one fault, or one part open and shorted."""
        parts = {fault.kind.removesuffix("_open").removesuffix("_short") for fault in (self, other)}
        return len(parts) == 1 and self.place == other.place


def catalogue(dut: BoardUnderTest) -> list[Fault]:
    """Every fault of the board, with overloads sized to its LED current."""
    return [
        Fault(kind, {**args, **({"chip": chip} if chip else {})}, size)
        for kind, arguments in dut.build().faults.items()
        for chip in (dut.board.chips if KINDS[kind].per_chip else [""])
        for size, args in _variants(dut, kind, arguments)
    ]


def _variants(
    dut: BoardUnderTest, kind: str, arguments: tuple[str, ...]
) -> Iterator[tuple[str, dict[str, Any]]]:
    strings = dut.board.fitted_strings()
    if "resistance" in arguments:
        for size, times in _OVERLOADS.items():
            ohms = dut.baseline.vout / (times * sum(dut.baseline.currents))
            yield size, {"resistance": format_quantity(ohms, "Ω", 2)}
    elif "count" in arguments:
        for count in _SHORTED_LED_COUNTS:
            for string in (each for each in strings if count < each.series):
                yield f"x{count}", {"channel": string.pins[0], "count": count}
        yield from [("all", {"channel": each.pins[0], "count": "all"}) for each in strings]
    elif kind == "string_open":
        yield from [("", {"channel": each.pins[0]}) for each in strings]
    elif "channel" in arguments:  # an unused pin can be grounded too
        yield from [("", {"channel": pin + 1}) for pin in range(dut.board.chart.channels)]
    else:
        yield "", {}
