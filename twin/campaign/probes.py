"""The faults of the fault matrix, as things done to any board."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from twin.analog.faults import KINDS
from twin.campaign.dut import BoardUnderTest
from twin.design.operating_points import supply_rail
from twin.sim.steps import Action, Clear, Inject, Set
from twin.units import format_quantity

_HOT = "200 °C"
_BROWN_OUT = "2 V"
_RAMP = "4 ms"


class Upset(NamedTuple):
    """A fault with its arguments, or else inputs that are set to `args` and later to `restored`."""

    text: str
    fault: str
    args: Mapping[str, Any]
    restored: Mapping[str, Any] = {}

    @property
    def is_load(self) -> bool:
        """Whether it overloads the converter."""
        return self.fault in ("overload", "vout_short")

    @property
    def is_pull(self) -> bool:
        """Whether it pulls FAULT low itself."""
        return "FAULT_EXT" in self.args

    def stimuli(self, at_ns: int) -> list[Action]:
        return [Inject(at_ns, self.fault, self.args) if self.fault else Set(at_ns, self.args)]

    def undoing(self, at_ns: int) -> list[Action]:
        site = {key: self.args[key] for key in ("channel", "chip") if key in self.args}
        return [Clear(at_ns, self.fault, site) if self.fault else Set(at_ns, self.restored)]


Upsets = Callable[[BoardUnderTest], Iterator[Upset]]


class Probe(NamedTuple):
    """`upsets` gives ever stronger ones; none if the board cannot have the fault.

    `rows` are the ids that fault tables give to the row for it.
    """

    title: str
    rows: tuple[str, ...]
    upsets: Upsets
    phase: str = "running"


def _fault(kind: str, text: str) -> Upsets:
    def upsets(dut: BoardUnderTest) -> Iterator[Upset]:
        arguments = dut.build().faults.get(kind)
        if arguments is None:
            return
        string, chip = dut.board.fitted_strings()[0], next(iter(dut.board.chips))
        count = max(string.series - 1, 1)
        values = {"channel": string.pins[0], "count": count}
        args: dict[str, Any] = {key: values[key] for key in arguments if key in values}
        args |= {"chip": chip} if chip and KINDS[kind].per_chip else {}
        yield Upset(text.format(**values, series=string.series), kind, args)

    return upsets


def _overloads(dut: BoardUnderTest) -> Iterator[Upset]:
    for step in range(16):
        ohms = dut.baseline.vout / sum(dut.baseline.currents) / 0.5 / 1.35**step
        resistance = format_quantity(ohms, "Ω", 2)
        yield Upset(f"{resistance} across VOUT", "overload", {"resistance": resistance})


def _surges(dut: BoardUnderTest) -> Iterator[Upset]:
    supply = supply_rail(dut.board)
    for step in range(1, 9) if supply in dut.inputs else ():
        volts = format_quantity(dut.baseline.vout * (1 + 0.15 * step), "V", 2)
        there, back = ({supply: {"to": to, "over": _RAMP}} for to in (volts, dut.inputs[supply]))
        yield Upset(f"{supply} up to {volts}", "", there, back)


def _input(name: str, value: object, text: str, rest: object = None) -> Upsets:
    def upsets(dut: BoardUnderTest) -> Iterator[Upset]:
        ports = dut.build().ports
        port = name if name in ports else f"{next(iter(dut.board.chips))}.{name}"
        if port in ports:
            yield Upset(text, "", {port: value}, {port: dut.inputs.get(port, rest)})

    return upsets


PROBES = (
    Probe(
        "String open",
        ("open_string", "open_string_flagged", "open_led", "open_led_low_supply"),
        _fault("string_open", "string {channel} opened"),
    ),
    Probe(
        "LEDs shorted",
        ("partial_short", "partial_short_flag_clears", "partial_short_flag_latches", "led_short"),
        _fault("leds_shorted", "{count} of {series} shorted"),
    ),
    Probe(
        "LED pin at GND, at start",
        ("pin_short",),
        _fault("pin_to_ground", "LED{channel} grounded"),
        "before_start",
    ),
    Probe("LED pin at GND, running", (), _fault("pin_to_ground", "LED{channel} grounded")),
    Probe("Overvoltage", ("overvoltage",), _surges),
    Probe(
        "OVP pin open",
        ("undervoltage", "undervoltage_retries"),
        _fault("ovp_open", "ROVP cut off"),
    ),
    Probe("Overload", ("overcurrent", "cycle_limit"), _overloads),
    Probe("Output shorted", ("output_short",), _fault("vout_short", "VOUT grounded")),
    Probe("Diode shorted", ("secondary_limit",), _fault("diode_short", "boost diode shorted")),
    Probe(
        "Input overcurrent",
        ("input_overcurrent",),
        _fault("input_switch_short", "switch drain grounded"),
    ),
    Probe("ISET shorted", ("iset_shorted",), _fault("iset_short", "ISET grounded")),
    Probe(
        "ISET open, at start",
        ("setting_open",),
        _fault("iset_open", "RISET left out"),
        "before_start",
    ),
    Probe(
        "FSET shorted",
        ("fset_shorted", "fset_shorted_opens"),
        _fault("fset_short", "FSET grounded"),
    ),
    Probe("Overtemperature", ("overtemperature",), _input("TJ", _HOT, f"TJ at {_HOT}", "25 °C")),
    Probe("VIN undervoltage", ("uvlo",), _input("VIN", _BROWN_OUT, f"VIN at {_BROWN_OUT}")),
    Probe("FAULT pulled low", ("external_fault",), _input("FAULT_EXT", 0, "by another device", 1)),
)
